"""The rule sets that crews can fly under. The figures come from public copies, and certify nothing."""

from dataclasses import replace

from solver.model.clock import DAY, HOUR
from solver.model.crew import CumulativeLimit, DutyRules, ReportBand
from solver.model.instance import Instance

LONGEST_EXTENSION = 2 * HOUR
"""The extension that both 14 CFR 117.19 and ORO.FTL.205 leave to the captain."""

LIMIT_SETTINGS = (
    "rule_set",
    "flying_limit",
    "duty_limit",
    "flying_table",
    "duty_table",
    "rest",
    "rest_at_base",
    "rest_as_long_as_duty",
    "long_rest",
    "cumulative",
    "short_extension",
)
"""The fields of ``DutyRules`` that a rule set decides. The others are the airline's own."""

_TABLE_B = {
    0: (9, 9, 9, 9, 9, 9, 9),
    4: (10, 10, 10, 10, 9, 9, 9),
    5: (12, 12, 12, 12, 11.5, 11, 10.5),
    6: (13, 13, 12, 12, 11.5, 11, 10.5),
    7: (14, 14, 13, 13, 12.5, 12, 11.5),
    12: (13, 13, 13, 13, 12.5, 12, 11.5),
    13: (12, 12, 12, 12, 11.5, 11, 10.5),
    17: (12, 12, 11, 11, 10, 9, 9),
    22: (11, 11, 10, 10, 9, 9, 9),
    23: (10, 10, 10, 9, 9, 9, 9),
}
"""Table B of 14 CFR 117: the hours of duty by the hour of report, for one to seven segments."""

_EASA_HOURS = {
    5: 12,
    5.25: 12.25,
    5.5: 12.5,
    5.75: 12.75,
    6: 13,
    13.5: 12.75,
    14: 12.5,
    14.5: 12.25,
    15: 12,
    15.5: 11.75,
    16: 11.5,
    16.5: 11.25,
    17: 11,
}
"""ORO.FTL.205: the hours of duty by the hour of report, for one or two sectors."""


def _band(hour: float, *limits: float) -> ReportBand:
    return ReportBand(round(hour * HOUR), tuple(round(limit * HOUR) for limit in limits))


def _easa_band(hour: float, longest: float) -> ReportBand:
    """Returns a row of limits in which each sector after the second takes off half an hour, down to nine."""
    return _band(hour, *(max(9, longest - max(0, sectors - 2) / 2) for sectors in range(1, 11)))


RULE_SETS = {
    "paper": DutyRules(),
    "far117": DutyRules(
        rule_set="far117",
        flying_table=(_band(5, 9), _band(20, 8)),
        duty_table=tuple(_band(hour, *limits) for hour, limits in _TABLE_B.items()),
        long_rest=30 * HOUR,
        cumulative=(
            CumulativeLimit("duty", 60 * HOUR, 7 * DAY),
            CumulativeLimit("duty", 190 * HOUR, 28 * DAY),
            CumulativeLimit("flying", 100 * HOUR, 28 * DAY),
        ),
        short_extension=30,
    ),
    "easa": DutyRules(
        rule_set="easa",
        flying_limit=DAY,  # ORO.FTL limits the flying in one duty only through the duty's length.
        duty_table=tuple(_easa_band(hour, longest) for hour, longest in _EASA_HOURS.items()),
        rest_at_base=12 * HOUR,
        rest_as_long_as_duty=True,
        cumulative=(
            CumulativeLimit("duty", 60 * HOUR, 7 * DAY),
            CumulativeLimit("duty", 110 * HOUR, 14 * DAY),
            CumulativeLimit("duty", 190 * HOUR, 28 * DAY),
            CumulativeLimit("flying", 100 * HOUR, 28 * DAY),
        ),
    ),
}
DUTY_RULE_SETS = tuple(RULE_SETS)
RULE_SET_TITLES = {"paper": "the research paper's rules", "far117": "14 CFR 117", "easa": "EASA ORO.FTL"}


def known_rule_set(name: str) -> DutyRules:
    """Returns the rule set of this name, and raises ``ValueError`` if there is none."""
    if name not in RULE_SETS:
        raise ValueError(f"the duty rules must be one of {', '.join(RULE_SETS)}")
    return RULE_SETS[name]


def under_rule_set(rules: DutyRules, name: str) -> DutyRules:
    """Returns the rules with this rule set's limits. Rules that already follow it keep their changes."""
    if rules.rule_set == name:
        return rules
    standard = known_rule_set(name)
    return replace(rules, **{setting: getattr(standard, setting) for setting in LIMIT_SETTINGS})


def with_duty_rules(instance: Instance, name: str | None = None, extensions: bool | None = None) -> Instance:
    """Returns the instance with its crews under other rules. One without crews is returned as it is.

    Args:
        instance: The instance, which is not changed.
        name: ``paper``, ``far117`` or ``easa``. None keeps the instance's own limits.
        extensions: Whether a plan may ask captains to extend duties. None keeps the instance's own choice.
    """
    if name is not None:
        known_rule_set(name)
    if instance.crew is None or (name is None and extensions is None):
        return instance
    by_family = {}
    for family, rules in instance.crew.rules.items():
        longest = (
            rules.extension if extensions is None else (rules.extension or LONGEST_EXTENSION) * extensions
        )
        by_family[family] = replace(under_rule_set(rules, name or rules.rule_set), extension=longest)
    return replace(instance, crew=replace(instance.crew, rules=by_family))
