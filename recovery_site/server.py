"""The web server behind ``skymend serve``."""

import socket
from typing import Any

import waitress
from django.conf import settings
from django.urls import reverse

from recovery_site.wsgi import application

_LARGEST_REQUEST = 256 * 2**20
_EVERY_ADDRESS = {"0.0.0.0", "::"}


def listen(host: str, port: int) -> tuple[Any, str]:
    """A server that has its port but answers only once ``run`` is called, and the address to open."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    listener = socket.create_server((host, port), family=family)
    name = socket.gethostname() if host in _EVERY_ADDRESS else f"[{host}]" if ":" in host else host
    settings.ALLOWED_HOSTS.append(name)
    reverse("instances:home")  # imports every view now, so that the first visitor does not wait for it
    server = waitress.create_server(
        application,
        sockets=[listener],
        threads=8,
        ident="Skymend",
        max_request_body_size=_LARGEST_REQUEST,
        **_proxy(),
    )
    return server, f"http://{name}:{listener.getsockname()[1]}/"


def _proxy() -> dict[str, Any]:
    """Only the proxy is believed about a visitor's address and scheme. Waitress drops anybody else's word."""
    if settings.PROXY_ADDRESS is None:
        return {}
    return {
        "trusted_proxy": settings.PROXY_ADDRESS,
        "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto",
    }
