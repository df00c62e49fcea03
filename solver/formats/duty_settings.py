"""The settings of the duty rules as words, the same in both kinds of ``crew_rules.csv``."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from itertools import pairwise
from typing import Any

from solver.formats.airline.names import CREWS, ROSTER
from solver.formats.problems import LineError, Problem, quoted
from solver.formats.text import cells
from solver.model.clock import DAY, HOUR
from solver.model.crew import CumulativeLimit, DutyRules, ReportBand
from solver.model.duty_rules import DUTY_RULE_SETS, LIMIT_SETTINGS, RULE_SETS
from solver.model.instance import Instance
from solver.problem.duty_tables import MOST_SECTORS
from solver.rules.duty_faults import planned_faults

SETTINGS = tuple(field.name for field in fields(DutyRules))
LISTS = ("overnight", "flying_table", "duty_table", "cumulative")
"""The settings whose value is any number of words."""
ILLEGAL_AS_PLANNED = "the duty is illegal as planned, so a plan must mend it."
"""The start of a reader's warning about a planned duty."""

_LONGEST = 7 * DAY
_ABOVE_ZERO = ("flying_limit", "duty_limit", "crew_size")
_BAND = re.compile(r"([01]?\d|2[0-3]):([0-5]\d)=(.+)", re.ASCII)
_CUMULATIVE = re.compile(r"(duty|flying)=([^/]+)/([1-9]\d{0,2})d", re.ASCII)


def planned_duty_warnings(instance: Instance) -> list[Problem]:
    """Returns a warning for each rule that a planned duty breaks, with no line of a file."""
    file = ROSTER if instance.airline else CREWS
    faults = planned_faults(instance) if instance.crew else ()
    return [Problem(file, None, f"{ILLEGAL_AS_PLANNED} {fault.message}") for fault in faults]


def is_about_planned_duty(warning: Problem) -> bool:
    """Says whether a reader's warning depends on the duty rules."""
    return warning.message.startswith(ILLEGAL_AS_PLANNED)


def changed_rules(changes: Mapping[str, Any]) -> DutyRules:
    """Returns the rule set that ``rule_set`` names, or the paper's, with the other settings changed."""
    return replace(RULE_SETS[changes.get("rule_set", "paper")], **changes)


def read_setting(setting: str, words: Sequence[str], instance: Instance) -> Any:
    """Returns a setting's value, or raises ``LineError``. Any but the ``LISTS`` has exactly one word."""
    if setting == "overnight":
        if unknown := [word for word in words if word not in instance.airports]:
            raise LineError(f"airport {quoted(unknown[0])} is not among the airports")
        return frozenset(words)
    if setting == "cumulative":
        return tuple(map(_cumulative_limit, words))
    if setting in LISTS:
        return _table(setting, words)
    (word,), default = words, getattr(DutyRules(), setting)
    if setting == "rule_set":
        return cells.choice(word, "rule_set", DUTY_RULE_SETS)
    if isinstance(default, bool):
        return cells.choice(word, setting, ("yes", "no")) == "yes"
    if isinstance(default, int):
        return cells.minutes(word, setting, int(setting in _ABOVE_ZERO), _LONGEST)
    value = cells.amount(word, setting)
    if setting == "duty_share" and value > 1:
        raise LineError(f"duty_share must be from 0 to 1, not {quoted(word)}")
    return value


def show_setting(rules: DutyRules, setting: str) -> list[str]:
    """Returns the words that ``read_setting`` reads this value from."""
    value = getattr(rules, setting)
    if setting == "overnight":
        return sorted(value)
    if setting == "cumulative":
        return [f"{kind}={_hours(minutes)}/{period // DAY}d" for kind, minutes, period in value]
    if setting in LISTS:
        return [f"{_hours(start):0>5}={'/'.join(map(_hours, limits))}" for start, limits in value]
    return [("no", "yes")[value] if isinstance(value, bool) else str(value)]


def is_worth_writing(rules: DutyRules, setting: str) -> bool:
    """Says whether a setting is in use, or differs from its rule set."""
    value = getattr(rules, setting)
    if setting not in LIMIT_SETTINGS or value != getattr(RULE_SETS[rules.rule_set], setting):
        return True
    replaced_by = {"flying_limit": rules.flying_table, "duty_limit": rules.duty_table}
    return bool(value) and not replaced_by.get(setting)


def _hours(minutes: int) -> str:
    return f"{minutes // HOUR}:{minutes % HOUR:02}"


def _table(setting: str, words: Sequence[str]) -> tuple[ReportBand, ...]:
    bands = []
    most, example = (1, "05:00=9:00") if setting == "flying_table" else (MOST_SECTORS, "06:00=13:00/12:30")
    for word in words:
        if (match := _BAND.fullmatch(word)) is None:
            raise LineError(f"a row of {setting} is written as {example}, not {quoted(word)}")
        limits = tuple(cells.minutes(cell, "a limit", 1, _LONGEST) for cell in match[3].split("/"))
        if len(limits) > most:
            raise LineError(
                f"{quoted(word)} has more limits than the {most} that a row of {setting} can have"
            )
        if any(more > fewer for fewer, more in pairwise(limits)):
            raise LineError(f"a limit cannot rise with the number of sectors, as it does in {quoted(word)}")
        bands.append(ReportBand(int(match[1]) * HOUR + int(match[2]), limits))
    if len({band.start for band in bands}) < len(bands):
        raise LineError(f"{setting} has two rows for the same time of report")
    return tuple(sorted(bands))


def _cumulative_limit(word: str) -> CumulativeLimit:
    if (match := _CUMULATIVE.fullmatch(word)) is None:
        raise LineError(
            f"a cumulative limit is written as duty=60:00/7d or flying=100:00/28d, not {quoted(word)}"
        )
    period = int(match[3]) * DAY
    minutes = cells.minutes(match[2], "a cumulative limit", 1, period)
    return CumulativeLimit("duty" if match[1] == "duty" else "flying", minutes, period)
