"""What the settings take from outside: environment variables and the data folder."""

import logging
import os
import secrets
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit

import dj_database_url
from django.core.exceptions import ImproperlyConfigured

_PACKAGE = Path(__file__).resolve().parent
_LOCK_SECONDS = 20


def flag(name: str) -> bool:
    return os.environ.get(name, "").lower() in {"1", "true", "yes", "on"}


def words(name: str) -> list[str]:
    """A list separated by commas."""
    return os.environ.get(name, "").replace(",", " ").split()


def address(name: str, *schemes: str) -> SplitResult | None:
    """A refusal does not repeat the value, which may hold a password."""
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
    """PostgreSQL if there is a URL for it, and else a file in the data folder."""
    if address("SKYMEND_DATABASE_URL", "postgresql", "postgres"):
        server = dj_database_url.config("SKYMEND_DATABASE_URL", conn_max_age=600, conn_health_checks=True)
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
    """Redis if there is a URL for it, and else a table of the database."""
    if address("SKYMEND_REDIS_URL", "redis", "rediss", "unix"):
        return {
            "BROKER": "dramatiq.brokers.redis.RedisBroker",
            "OPTIONS": {"url": os.environ["SKYMEND_REDIS_URL"]},
        }
    return {"BROKER": "recovery_site.runs.broker.DatabaseBroker"}


def data_folder() -> Path:
    folder = Path(os.environ.get("SKYMEND_DATA_DIR") or "data").resolve()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def secret_key(folder: Path) -> str:
    """The installation's own key, made on first start and readable by its owner alone."""
    path = folder / "secret_key"
    if not path.exists():
        # Written aside and then moved, so that a crash cannot leave half a key.
        with tempfile.NamedTemporaryFile("w", dir=folder, delete=False) as draft:
            draft.write(secrets.token_urlsafe(50))
        Path(draft.name).replace(path)
    return path.read_text().strip()


def assets_folder(name: str) -> Path:
    """``templates`` or ``static``: inside the package in a wheel, beside it in a checkout."""
    packaged = _PACKAGE / f"_{name}"
    return packaged if packaged.is_dir() else _PACKAGE.parent / name
