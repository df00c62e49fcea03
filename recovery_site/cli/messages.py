"""Warnings and refusals, on standard error."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from solver.formats import InputError, Problem, Question

NOT_VALID = 1
"""The exit status for an invalid plan, or none."""

_ADVICE = {
    "dates": ", or give --dates day-first or --dates month-first",
    "zones": ", or give skymend import --zone AIRPORT=ZONE",
    "carrier": ", with skymend import --carrier, --from and --to",
}
"""How each kind of question is answered on the command line."""


class Refusal(click.ClickException):
    """An error of input or usage, which ends the command with status 2."""

    exit_code = 2


def warn(problem: Problem) -> None:
    click.echo(f"{click.style('Warning:', fg='yellow')} {problem}", err=True)


@contextmanager
def reading() -> Iterator[None]:
    """Turns bad input into a refusal that lists every error."""
    try:
        yield
    except InputError as error:
        heading = f"the input has {len(error.problems)} errors\n" if len(error.problems) > 1 else ""
        advice = _ADVICE.get(error.argument, "") if isinstance(error, Question) else ""
        raise Refusal(f"{heading}{error}{advice}") from error


@contextmanager
def writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Refusal(f"cannot write to {folder}: {error.strerror or error}") from error
