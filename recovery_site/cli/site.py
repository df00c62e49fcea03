"""The commands that run the site. Django is imported late, so that the other commands start quickly."""

import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from recovery_site.cli.messages import Refusal
from recovery_site.cli.opening import data_dir_option, open_site, place_of_data, storing

if TYPE_CHECKING:
    from django.contrib.auth.models import User


@click.command()
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 takes any free port."
)
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@data_dir_option
def serve(port: int, host: str, data_dir: Path) -> None:
    """Run the site and a worker."""
    open_site(data_dir)
    from recovery_site.core.server import listen
    from recovery_site.runs.supervisor import supervised_worker

    try:
        server, address = listen(host, port)
    except (OSError, ValueError) as error:
        raise Refusal(
            f"cannot listen on {host}, port {port}: {error}. Try another --port or --host."
        ) from error
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    with supervised_worker():
        place = place_of_data(data_dir.resolve())
        click.echo(f"Skymend is at {address}\nIts data is in {place}. Ctrl-C stops it.")
        server.run()


@click.command()
@data_dir_option
@click.option("--supervised", is_flag=True, hidden=True, help="Stop when standard input closes.")
def worker(data_dir: Path, supervised: bool) -> None:
    """Run a worker alone."""
    open_site(data_dir, migrate=not supervised)
    from recovery_site.runs.worker import work

    work(until_input_closes=supervised)


@click.group()
def user() -> None:
    """Manage the site's accounts."""


@user.command()
@click.argument("name")
@click.option("--admin", is_flag=True, help="Let the account turn sign-up on and off.")
@data_dir_option
@storing()
def add(name: str, admin: bool, data_dir: Path) -> None:
    """Make an account, and print its API token as the last line."""
    open_site(data_dir)
    from django.contrib.auth.models import User
    from django.core.exceptions import ValidationError

    from recovery_site.accounts.models import ApiToken
    from recovery_site.accounts.registration import register

    account = User(username=name, is_staff=admin)
    account.set_unusable_password()
    try:
        account.full_clean()
    except ValidationError as error:
        raise Refusal(" ".join(error.messages)) from error
    if sys.stdin.isatty():
        _ask_for_password(account)
    else:
        click.echo(f"{name} cannot sign in to the pages until `skymend user password` is run.", err=True)
    _, secret = ApiToken.issue(register(account), "Made with the account")
    click.echo(f"Made the account {name}. Its API token, shown this once:", err=True)
    click.echo(secret)


@user.command()
@click.argument("name")
@data_dir_option
@storing()
def password(name: str, data_dir: Path) -> None:
    """Give an account a new password."""
    open_site(data_dir)
    from django.contrib.auth.models import User

    account = User.objects.filter(username=name).first()
    if account is None:
        raise Refusal(f"there is no account called {name} in {place_of_data(data_dir)}")
    _ask_for_password(account)
    account.save()
    click.echo(f"{name} has a new password.")


def _ask_for_password(account: "User") -> None:
    from django.contrib.auth.password_validation import validate_password
    from django.core.exceptions import ValidationError

    typed = click.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
    try:
        validate_password(typed, account)
    except ValidationError as error:
        raise Refusal(" ".join(error.messages)) from error
    account.set_password(typed)
