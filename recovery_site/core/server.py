"""The web server behind ``skymend serve``."""

import socket
import sys
from typing import Any

import waitress
from django.conf import settings
from django.urls import reverse

from recovery_site.core.spooling import Channel
from recovery_site.wsgi import application

_LARGEST_REQUEST = 256 * 2**20
"""The largest body of a request, in bytes."""
# A browser keeps up to six connections open, and waitress counts the idle ones too.
_MOST_CONNECTIONS = 2000
_IDLE_SECONDS = 30
_FILES_A_CONNECTION = 2
_OTHER_FILES = 100
"""The number of open files that are kept free for everything but connections."""
_EVERY_ADDRESS = {"0.0.0.0", "::"}


def listen(host: str, port: int) -> tuple[Any, str]:
    """Returns a server and its address.

    The server holds its port, but answers only once ``run`` is called.
    """
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    listener = socket.create_server((host, port), family=family)
    name = socket.gethostname() if host in _EVERY_ADDRESS else f"[{host}]" if ":" in host else host
    settings.ALLOWED_HOSTS.append(name)
    reverse("instances:home")  # This imports every view now, to spare the first visitor the wait.
    server = waitress.create_server(
        application,
        sockets=[listener],
        threads=8,
        ident="Skymend",
        max_request_body_size=_LARGEST_REQUEST,
        connection_limit=_make_room_for_connections(),
        channel_timeout=_IDLE_SECONDS,
        cleanup_interval=5,
        # The default, select, cannot watch a file whose number is above 1023.
        asyncore_use_poll=True,
        # An answer is in memory already. Copying it to a temporary file would fail on a full disk.
        outbuf_overflow=sys.maxsize,
        **_proxy(),
    )
    server.channel_class = Channel
    return server, f"http://{name}:{listener.getsockname()[1]}/"


def _make_room_for_connections() -> int:
    """Raises the process's limit on open files as far as needed and allowed. Returns how many then fit."""
    if sys.platform == "win32":
        return 500  # Windows has no poll, and its select watches 512 sockets at most.
    import resource

    wanted = _MOST_CONNECTIONS * _FILES_A_CONNECTION + _OTHER_FILES
    present, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    files = wanted if most == resource.RLIM_INFINITY else min(wanted, most)
    if present != resource.RLIM_INFINITY and present < files:
        resource.setrlimit(resource.RLIMIT_NOFILE, (files, most))
    return max(files - _OTHER_FILES, files // 2) // _FILES_A_CONNECTION


def _proxy() -> dict[str, Any]:
    """Returns the Waitress settings that trust only the proxy about a visitor's address and scheme."""
    if settings.PROXY_ADDRESS is None:
        return {}
    return {
        "trusted_proxy": settings.PROXY_ADDRESS,
        "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto",
    }
