"""Telling the user how an entry meets the scenario's other entries and the airports' own limits."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from recovery_site.scenarios.limits import Limits, Overlap
from recovery_site.scenarios.models import Disruption, Scenario
from recovery_site.scenarios.snapshots import FlightEntry
from recovery_site.scenarios.wording import describe
from solver.model import CapacityChange, FlightDisruption, Instance

_PERIODS_SHOWN = 4
_ON_STRICTER_LIMITS = {
    Overlap.STRICTEST: "Stricter limits still hold: {}.",
    Overlap.RAISES: "This raises stricter limits: {}.",
    Overlap.LATER: (
        "This lifts stricter limits, since it is read as a later line of a file: {}. "
        "To keep them, remove this entry and add it again."
    ),
}


class Remark(NamedTuple):
    text: str
    is_warning: bool
    """Whether the entry overrides something without the user having chosen that."""


def remarks_on(scenario: Scenario, rows: Sequence[Disruption]) -> dict[int | None, Remark]:
    """Returns the remark on each row that needs one, by its id. An unsaved row is under None."""
    airline = scenario.airline()
    limits = Limits(airline, scenario.reading)
    remarks: dict[int | None, Remark] = {}
    latest = {row.entry.flight: row for row in rows if isinstance(row.entry, FlightDisruption)}
    for row in rows:
        entry = row.entry
        if isinstance(entry, FlightDisruption) and latest[entry.flight] is not row:
            remarks[row.pk] = Remark("A later entry for this flight counts instead of this one.", True)
        elif isinstance(entry, CapacityChange):
            if stricter := limits.stricter_than(entry):
                listed = _listed([period.shown(airline.naming, entry.airport) for period in stricter])
                text = _ON_STRICTER_LIMITS[Overlap(row.overlap)].format(listed)
                remarks[row.pk] = Remark(text, row.overlap == Overlap.LATER)
            limits.add(entry, row.overlap)
    return remarks


def warnings_of(scenario: Scenario) -> list[str]:
    rows = list(scenario.disruptions.all())
    return warnings_in(scenario.airline(), rows, remarks_on(scenario, rows))


def warnings_in(
    airline: Instance, rows: Iterable[Disruption], remarks: Mapping[int | None, Remark]
) -> list[str]:
    return [
        f"{describe(airline, row.entry)}. {remark.text}"
        for row in rows
        if (remark := remarks.get(row.pk)) and remark.is_warning
    ]


def replaced_by(new: Disruption, rows: Iterable[Disruption]) -> list[Disruption]:
    """Returns the rows that a new one replaces: earlier news of the same flight, or an identical entry."""
    entry = new.entry
    if isinstance(entry, FlightEntry):
        # A slot and a delay both hold, so neither replaces the other.
        kinds = ("delay", "cancellation") if isinstance(entry, FlightDisruption) else (new.kind,)
        same_kind = (row for row in rows if row.kind in kinds)
        return [row for row in same_kind if (row.flight, row.day) == entry.flight]
    return [row for row in rows if (row.entry, row.overlap) == (entry, new.overlap)]


def _listed(periods: Sequence[str]) -> str:
    more = len(periods) - _PERIODS_SHOWN
    return "; ".join(periods[:_PERIODS_SHOWN]) + (f"; and {more} more" if more > 0 else "")
