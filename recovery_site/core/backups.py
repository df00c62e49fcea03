"""A backup is the whole database at one instant, as a gzipped SQLite file, whichever database is in use."""

import gzip
import os
import shutil
import sqlite3
import zlib
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from django.apps import apps
from django.conf import settings
from django.core.management.color import no_style
from django.db import DEFAULT_DB_ALIAS, DatabaseError, connection, connections, transaction
from django.db.backends.sqlite3.base import DatabaseWrapper
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Model
from django.utils import timezone

from recovery_site.accounts.models import SitePolicy
from recovery_site.core.schema import UnusableData, applied_migrations, migrate

_COPY = "backup"
_ROWS_AT_A_TIME = 20
"""The number of rows that are read at once. It is small, since a row may hold a whole file."""


def back_up(path: Path) -> None:
    """Writes a backup without changing the site.

    The file appears whole or not at all, and only its owner can read it.
    """
    is_sqlite = connection.vendor == "sqlite"
    if (is_sqlite and not Path(connection.settings_dict["NAME"]).exists()) or not _is_ours(DEFAULT_DB_ALIAS):
        raise UnusableData("there is no Skymend data there")
    with TemporaryDirectory(prefix=".skymend-", dir=path.parent) as folder:
        copy, packed = Path(folder, "copy"), Path(folder, "packed")
        (_copy_sqlite if is_sqlite else _copy_postgresql)(copy)
        _pack(copy, packed)
        packed.replace(path)


def restore(path: Path) -> None:
    """Replaces the site's data with a backup.

    It uses one transaction, so a running site sees the old data or the new, and a failure changes nothing.
    """
    with TemporaryDirectory(prefix=".skymend-", dir=settings.DATA_DIR) as folder:
        copy = Path(folder, "copy")
        _unpack(path, copy)
        with _opened(copy):
            _check_copy()
            migrate(_COPY)
            SitePolicy.objects.using(_COPY).update_or_create(pk=1, defaults={"restored": timezone.now()})
            _replace_rows(apps.get_models(include_auto_created=True), _COPY, DEFAULT_DB_ALIAS)


def _copy_sqlite(path: Path) -> None:
    connection.ensure_connection()
    with closing(sqlite3.connect(path)) as copy:
        connection.connection.backup(copy)


def _copy_postgresql(path: Path) -> None:
    """Copies the server's tables to a SQLite file. Just before an upgrade, they are an older release's."""
    with _opened(path):
        state = MigrationExecutor(connections[_COPY]).migrate(
            list(applied_migrations(DEFAULT_DB_ALIAS).items())
        )
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            _replace_rows(state.apps.get_models(include_auto_created=True), DEFAULT_DB_ALIAS, _COPY)


def _pack(source: Path, target: Path) -> None:
    target.touch(mode=0o600)
    with source.open("rb") as plain, target.open("wb") as file:
        with gzip.GzipFile("skymend.sqlite3", "wb", compresslevel=3, fileobj=file) as packed:
            shutil.copyfileobj(plain, packed)
        file.flush()
        os.fsync(file.fileno())


def _unpack(source: Path, target: Path) -> None:
    try:
        with gzip.open(source) as packed, target.open("wb") as plain:
            shutil.copyfileobj(packed, plain)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise UnusableData(f"it is damaged, or not a Skymend backup ({error})") from error


@contextmanager
def _opened(path: Path) -> Iterator[None]:
    """Opens a SQLite file as the Django database ``_COPY`` for the length of a block."""
    described = {DEFAULT_DB_ALIAS: {"ENGINE": "django.db.backends.sqlite3", "NAME": path}}
    connections[_COPY] = DatabaseWrapper(connections.configure_settings(described)[DEFAULT_DB_ALIAS], _COPY)
    try:
        yield
    finally:
        connections[_COPY].close()
        del connections[_COPY]


def _is_ours(alias: str) -> bool:
    return "runs_run" in connections[alias].introspection.table_names()


def _check_copy() -> None:
    try:
        with connections[_COPY].cursor() as cursor:
            is_sound = cursor.execute("PRAGMA quick_check").fetchone() == ("ok",) and _is_ours(_COPY)
    except DatabaseError:
        is_sound = False
    if not is_sound:
        raise UnusableData("it is damaged, or not a Skymend backup")


def _replace_rows(models: Sequence[type[Model]], source: str, target: str) -> None:
    """Replaces the target's rows with the source's.

    Any order works, as foreign keys are checked at commit.
    """
    database = connections[target]
    models = [model for model in models if not model._meta.proxy]
    tables = [database.ops.quote_name(model._meta.db_table) for model in models]
    with transaction.atomic(target), database.cursor() as cursor:
        if database.vendor == "postgresql":
            cursor.execute(f"LOCK TABLE {', '.join(tables)} IN EXCLUSIVE MODE")  # Readers can go on.
        for model, table in zip(models, tables, strict=True):
            cursor.execute(f"DELETE FROM {table}")
            _insert_rows(model, source, target)
        for statement in database.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)


def _insert_rows(model: type[Model], source: str, target: str) -> None:
    """Copies a model's rows raw, as ``loaddata`` does, so that each keeps its time of creation."""
    for row in model._base_manager.using(source).order_by("pk").iterator(_ROWS_AT_A_TIME):
        row.save_base(raw=True, force_insert=True, using=target)
