"""Arguments and options that several commands share."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import click

from solver.formats import LineError, cells, dates, quoted
from solver.model import READINGS, Moment, moment_from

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
    is_eager=True,  # --now is read in this order, so this comes first.
    help="The order of day and month, for files that leave it in doubt and for --now.",
)

rules_option = click.option(
    "--rules",
    type=click.Choice(READINGS),
    show_default="roadef, unless the instance names its rules; an airline's own day is always plain",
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


HAS_OFFSET = "skymend.clock_has_offset"
"""The key in the context's ``meta`` that says whether the clock was given with an offset."""


def read_clock(context: click.Context, _option: click.Parameter, text: str | None) -> Moment | None:
    """Reads an ISO time with an offset, or a date and a time on the instance's own clock."""
    if text is None:
        return None
    with suppress(ValueError, OverflowError):
        if (when := datetime.fromisoformat(text.strip())).tzinfo and 2000 <= when.year < 2100:
            context.meta[HAS_OFFSET] = True
            return moment_from(when.astimezone(UTC))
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
    metavar="TIME",
    callback=read_clock,
    help='The clock, as 2026-03-10T07:10-05:00 or "dd/mm/yy hh:mm". '
    "What has left by then stays as it was flown.",
)
