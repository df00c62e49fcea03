"""What the settings take from outside: environment variables and the data folder."""

import logging
import os
import secrets
import tempfile
from ipaddress import ip_address
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import dj_database_url
from django.core.exceptions import ImproperlyConfigured
from django.http.request import split_domain_port

_PACKAGE = Path(__file__).resolve().parents[1]
_LOCK_SECONDS = 20
"""How long a write waits for a database lock before it fails."""
_YES, _NO = {"1", "true", "yes", "on"}, {"", "0", "false", "no", "off"}


def flag(name: str) -> bool:
    value = os.environ.get(name, "").strip().lower()
    if value not in _YES | _NO:
        raise ImproperlyConfigured(f"{name} must be 1 or 0, not {value!r}")
    return value in _YES


def time_zone() -> str:
    name = os.environ.get("SKYMEND_TIME_ZONE", "").strip() or "UTC"
    try:
        if name != "UTC":
            ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ImproperlyConfigured(
            f"SKYMEND_TIME_ZONE must name a time zone, such as Europe/Paris or UTC, not {name!r}"
        ) from None
    return name


def allowed_hosts() -> list[str]:
    """Returns the allowed host names. It refuses a scheme or a port, which Django would never match."""
    hosts = os.environ.get("SKYMEND_ALLOWED_HOSTS", "").replace(",", " ").split()
    for host in hosts:
        name, port = split_domain_port(host)
        if host != "*" and (port or not name):
            raise ImproperlyConfigured(
                "SKYMEND_ALLOWED_HOSTS must list names such as desk.example.com, .example.com or [::1], "
                f"with no scheme or port, not {host!r}"
            )
    return hosts


def public_address() -> SplitResult | None:
    public = address("SKYMEND_PUBLIC_URL", "https")
    if public and (not split_domain_port(public.netloc)[0] or public.path.strip("/") or public.query):
        raise ImproperlyConfigured(
            "SKYMEND_PUBLIC_URL must be a host name with no path, such as https://skymend.example.com"
        )
    return public


def proxy_address() -> str:
    """Returns the proxy's IP address in its standard form, since Waitress compares addresses as text."""
    value = os.environ.get("SKYMEND_PROXY_ADDRESS", "").strip() or "127.0.0.1"
    try:
        return value if value == "*" else str(ip_address(value))
    except ValueError:
        raise ImproperlyConfigured(
            f"SKYMEND_PROXY_ADDRESS must be one IP address, such as 127.0.0.1, not {value!r}"
        ) from None


def address(name: str, *schemes: str) -> SplitResult | None:
    """Returns the URL in an environment variable, or None. An error omits it, as it may hold a password."""
    if not os.environ.get(name):
        return None
    try:
        parts = urlsplit(os.environ[name])
        _ = parts.port
    except ValueError:
        raise ImproperlyConfigured(f"{name} is not a URL. Percent-encode the signs in a password.") from None
    if parts.scheme not in schemes:
        raise ImproperlyConfigured(f"{name} must begin with {schemes[0]}://")
    return parts


def log_level() -> str:
    level = (os.environ.get("SKYMEND_LOG_LEVEL") or "INFO").upper()
    if level not in logging.getLevelNamesMapping():
        raise ImproperlyConfigured("SKYMEND_LOG_LEVEL must be DEBUG, INFO, WARNING or ERROR")
    return level


def database(folder: Path) -> dict[str, Any]:
    """Returns the database settings: PostgreSQL if it has a URL, or else SQLite in the data folder."""
    if address("SKYMEND_DATABASE_URL", "postgresql", "postgres"):
        server = dj_database_url.config("SKYMEND_DATABASE_URL", conn_max_age=600, conn_health_checks=True)
        if not server.get("NAME") and "service" not in (server.get("OPTIONS") or {}):
            raise ImproperlyConfigured(
                "SKYMEND_DATABASE_URL must end with the database's name, as in /skymend"
            )
        patience = {"connect_timeout": 10, "options": f"-c lock_timeout={_LOCK_SECONDS}s"}
        return {**server, "OPTIONS": patience | (server.get("OPTIONS") or {})}
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": folder / "skymend.sqlite3",
        # The site and the workers write at once: readers never wait, and writers take turns.
        "OPTIONS": {
            "init_command": "PRAGMA journal_mode=WAL",
            "transaction_mode": "IMMEDIATE",
            "timeout": _LOCK_SECONDS,
        },
    }


def broker() -> dict[str, Any]:
    """Returns the broker settings: Redis if it has a URL, or else a table of the database."""
    if address("SKYMEND_REDIS_URL", "redis", "rediss", "unix"):
        _check_redis_options(os.environ["SKYMEND_REDIS_URL"])
        return {
            "BROKER": "dramatiq.brokers.redis.RedisBroker",
            "OPTIONS": {"url": os.environ["SKYMEND_REDIS_URL"]},
        }
    return {"BROKER": "recovery_site.runs.broker.DatabaseBroker"}


def _check_redis_options(url: str) -> None:
    """Refuses a URL with options that the Redis client does not know. It opens no socket."""
    from redis import ConnectionPool, RedisError

    try:
        ConnectionPool.from_url(url).make_connection()
    except (ValueError, TypeError, RedisError) as error:
        raise ImproperlyConfigured(f"SKYMEND_REDIS_URL has an option that cannot be used: {error}") from None


def data_folder() -> Path:
    folder = Path(os.environ.get("SKYMEND_DATA_DIR") or "data").resolve()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def secret_key(folder: Path) -> str:
    """Returns the installation's secret key, which is made on first start and only its owner can read."""
    path = folder / "secret_key"
    if not path.exists():
        # The key is written to another file and then moved, so that a crash cannot leave half a key.
        with tempfile.NamedTemporaryFile("w", dir=folder, delete=False) as draft:
            draft.write(secrets.token_urlsafe(50))
        Path(draft.name).replace(path)
    key = path.read_text(errors="replace").strip()
    if not key:
        raise ImproperlyConfigured(
            f"{path} is empty. Delete it to have a new key made, which signs everybody out."
        )
    return key


def assets_folder(name: str) -> Path:
    """Returns the folder ``templates`` or ``static``. A wheel has it in the package, a checkout beside it."""
    packaged = _PACKAGE / f"_{name}"
    return packaged if packaged.is_dir() else _PACKAGE.parent / name
