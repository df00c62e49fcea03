"""Arguments and options that several commands share."""

import re
from pathlib import Path

import click

from solver.formats import LineError, cells, dates, quoted
from solver.model import READINGS, Moment

instance_argument = click.argument("instance_path", metavar="INSTANCE", type=click.Path(path_type=Path))

out_option = click.option(
    "--out",
    required=True,
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder to write to. It is made if need be.",
)

dates_option = click.option(
    "--dates",
    type=click.Choice(dates.DATE_ORDERS),
    is_eager=True,  # --now is read by it.
    help="The order of day and month, for files that leave it in doubt and for --now.",
)

rules_option = click.option(
    "--rules",
    type=click.Choice(READINGS),
    show_default="roadef, unless the instance names its rules",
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


def _moment(context: click.Context, _option: click.Parameter, text: str | None) -> Moment | None:
    if text is None:
        return None
    words = re.sub(r"(?<=\d)T", " ", text).split()
    if context.params.get("dates") == dates.MONTH_FIRST:
        words = dates.swapped("--now", words)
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
