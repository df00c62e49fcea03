"""The options that choose the crews' rules, and reading an instance under them."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from recovery_site.cli.messages import warn
from solver.formats import DateOrder, Problem, is_about_planned_duty, planned_duty_warnings, read_instance
from solver.model import DUTY_RULE_SETS, Instance, with_duty_rules

Command = TypeVar("Command", bound=Callable[..., Any])

_MOST_WARNINGS = 20


def duty_rules_options(command: Command) -> Command:
    """Gives a command the parameters ``duty_rules`` and ``extensions``."""
    extensions = click.option(
        "--allow-extensions/--no-extensions",
        "extensions",
        default=None,
        help="Whether a plan may ask a captain to extend a duty, as a priced last resort.",
    )
    rule_set = click.option(
        "--duty-rules",
        type=click.Choice(DUTY_RULE_SETS),
        show_default="paper, unless crew_rules.csv names a rule set",
        help="The crews' limits: the research paper's, 14 CFR 117 or EASA ORO.FTL. None is certified.",
    )
    return rule_set(extensions(command))


def read_under_duty_rules(
    path: Path, dates: DateOrder | None, duty_rules: str | None, extensions: bool | None
) -> Instance:
    """Reads an instance, and warns of the planned duties that are illegal under the chosen rules."""
    if duty_rules is None and extensions is None:
        return read_instance(path, warn, dates)
    held: list[Problem] = []
    read = read_instance(
        path, lambda each: (held.append if is_about_planned_duty(each) else warn)(each), dates
    )
    instance = with_duty_rules(read, duty_rules, extensions)
    if instance.crew is None:
        message = "there are no crews for the duty rules to bind; skymend augment --with crew makes some"
        warn(Problem(path.name, None, message))
    warnings = held if instance.crew == read.crew else planned_duty_warnings(instance)
    for warning in warnings[:_MOST_WARNINGS]:
        warn(warning)
    if len(warnings) > _MOST_WARNINGS:
        warn(Problem(warnings[0].file, None, f"the planned duties break {len(warnings):,} rules in all"))
    return instance
