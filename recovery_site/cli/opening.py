"""Opening the site's data for a command. Django is imported late, so that other commands start quickly."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from recovery_site.cli.messages import Refusal

data_dir_option = click.option(
    "--data-dir",
    type=click.Path(file_okay=False, path_type=Path),
    envvar="SKYMEND_DATA_DIR",
    default="data",
    show_default=True,
    help="The folder that holds the secret key, and the database unless that is PostgreSQL.",
)


def open_site(data_dir: Path, migrate: bool = True) -> None:
    """Sets Django up on a data folder. A child worker inherits the folder through the environment."""
    os.environ["SKYMEND_DATA_DIR"] = str(data_dir.resolve())
    os.environ["DJANGO_SETTINGS_MODULE"] = "recovery_site.settings"
    import django
    from django.core.exceptions import ImproperlyConfigured

    try:
        with storing(f"cannot use the data folder {data_dir}"):
            django.setup()
    except ImproperlyConfigured as error:
        raise Refusal(str(error)) from error
    if migrate:
        from recovery_site.core.schema import bring_up_to_date

        with storing(f"cannot use {place_of_data(data_dir)}"):
            bring_up_to_date()


def place_of_data(data_dir: Path) -> str:
    from django.db import connection

    if connection.vendor == "sqlite":
        return f"the data folder {data_dir}"
    return f"the PostgreSQL database {connection.settings_dict['NAME']}"


@contextmanager
def storing(failure: str = "cannot save that") -> Iterator[None]:
    """Turns trouble with the disk or the database into a refusal of one line."""
    from sqlite3 import Error as SqliteError

    from django.db import Error

    from recovery_site.core.schema import UnusableData

    try:
        yield
    except (OSError, Error, SqliteError, UnusableData) as error:
        raise Refusal(f"{failure}: {' '.join(str(error).split())}") from error
