"""Bringing a database up to this release's tables."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.files import locks
from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.migrations.loader import MigrationLoader

_LOCK_NUMBER = int.from_bytes(b"skymend")


class UnusableData(Exception):
    """Raised for a database or a backup that this release cannot use, and so leaves unchanged."""


def bring_up_to_date() -> None:
    """Migrates the database under a lock, so that processes on one machine or several take turns."""
    with _server_lock() if connection.vendor == "postgresql" else _folder_lock():
        migrate(DEFAULT_DB_ALIAS)


def migrate(alias: str) -> None:
    applied_migrations(alias)
    call_command("migrate", database=alias, interactive=False, verbosity=0)


def applied_migrations(alias: str) -> dict[str, str]:
    """Returns each app's last applied migration. Raises ``UnusableData`` if a newer release applied any."""
    loader = MigrationLoader(connections[alias])
    if set(loader.applied_migrations) - set(loader.disk_migrations):
        raise UnusableData("it was written by a newer Skymend")
    return dict(sorted(loader.applied_migrations))


@contextmanager
def _folder_lock() -> Iterator[None]:
    with (settings.DATA_DIR / "upgrade.lock").open("w") as file:
        locks.lock(file, locks.LOCK_EX)
        yield


@contextmanager
def _server_lock() -> Iterator[None]:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SET lock_timeout = 0")
            cursor.execute("SELECT pg_advisory_lock(%s)", [_LOCK_NUMBER])
        yield
    finally:
        connection.close()  # This releases the lock and resets the timeout.
