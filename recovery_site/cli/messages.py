"""Warnings and refusals, on standard error."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from solver.formats import InputError, Problem, Question

NOT_VALID = 1
"""The exit status for an invalid plan, or none."""


class Refusal(click.ClickException):
    """Bad input or usage."""

    exit_code = 2


def warn(problem: Problem) -> None:
    click.echo(f"{click.style('Warning:', fg='yellow')} {problem}", err=True)


@contextmanager
def reading() -> Iterator[None]:
    """Turn bad input into a refusal that lists every error."""
    try:
        yield
    except InputError as error:
        heading = f"the input has {len(error.problems)} errors\n" if len(error.problems) > 1 else ""
        is_about_dates = isinstance(error, Question) and error.argument == "dates"
        advice = ", or give --dates day-first or --dates month-first" if is_about_dates else ""
        raise Refusal(f"{heading}{error}{advice}") from error


@contextmanager
def writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Refusal(f"cannot write to {folder}: {error.strerror or error}") from error
