"""``skymend backup`` and ``skymend restore``."""

from pathlib import Path

import click

from recovery_site.cli.messages import Refusal
from recovery_site.cli.opening import data_dir_option, open_site, place_of_data, storing


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--replace", is_flag=True, help="Write over FILE if it exists.")
@data_dir_option
def backup(file: Path, replace: bool, data_dir: Path) -> None:
    """Copy all of the site's data to FILE. The site may be running."""
    if file.exists() and not replace:
        raise Refusal(f"{file} exists. Give another name, or --replace.")
    open_site(data_dir, migrate=False)
    from recovery_site.core import backups

    with storing(f"cannot back up {place_of_data(data_dir)} to {file}"):
        backups.back_up(file)
    click.echo(f"Backed up {place_of_data(data_dir)} to {file}.")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--replace", is_flag=True, help="Give up the accounts and the work that are there now.")
@data_dir_option
def restore(file: Path, replace: bool, data_dir: Path) -> None:
    """Replace the site's data with the backup FILE. The site may be running."""
    open_site(data_dir)
    from django.contrib.auth.models import User

    from recovery_site.core import backups

    with storing(f"nothing was restored from {file}"):
        if User.objects.exists() and not replace:
            raise Refusal(
                f"{place_of_data(data_dir)} has accounts. Give --replace to lose them and their work."
            )
        backups.restore(file)
    click.echo(f"Restored {file} to {place_of_data(data_dir)}.")
