"""Arguments and options that several commands share."""

from pathlib import Path

import click

from solver.formats import cells
from solver.formats.problems import LineError, quoted
from solver.model.clock import Moment
from solver.model.options import READINGS

instance_argument = click.argument("instance_path", metavar="INSTANCE", type=click.Path(path_type=Path))

out_option = click.option(
    "--out",
    required=True,
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder to write to. It is made if need be.",
)

rules_option = click.option(
    "--rules",
    type=click.Choice(READINGS),
    default="roadef",
    help="roadef also satisfies the official checker; plain takes times as written.",
)

pins_option = click.option(
    "--pins",
    "pins_path",
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="What the plan must keep, one pin a line, such as: never-cancel 4302 01/03/08.",
)

from_option = click.option(
    "--from",
    "parent_path",
    metavar="PLAN",
    type=click.Path(path_type=Path),
    help="The plan that is being flown. Changes count against it.",
)


def _moment(_context: click.Context, _option: click.Parameter, text: str | None) -> Moment | None:
    if text is None:
        return None
    words = text.replace("T", " ").split()
    if len(words) != 2:
        raise click.BadParameter(f'expected a date and a time, as "dd/mm/yy hh:mm", not {quoted(text)}')
    try:
        return cells.moment(*words)
    except LineError as error:
        raise click.BadParameter(str(error)) from error


now_option = click.option(
    "--now",
    metavar='"dd/mm/yy hh:mm"',
    callback=_moment,
    help="The clock. What has left by then stays as it was flown.",
)
