"""A scenario frozen as JSON, and the solver's input made from it.

Runs and plans keep a snapshot, so editing a scenario never changes them. Stored snapshots outlive
the code: a change of shape needs a new ``FORMAT`` and a reader for the old one.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any, TypeAlias

from recovery_site.instances.models import Instance
from recovery_site.timestamps import read_day, read_moment, write_day, write_moment
from solver.model.clock import Moment
from solver.model.disruptions import CapacityChange, Disruptions, FlightDisruption, Outage
from solver.model.flights import FlightKey
from solver.model.instance import Instance as ParsedInstance
from solver.model.instance import Period, Weights
from solver.model.options import Prices

FORMAT = 2
"""Format 1 has no pins, parent or clock."""

Entry: TypeAlias = FlightDisruption | Outage | CapacityChange
Snapshot: TypeAlias = Mapping[str, Any]


def take_snapshot(
    window: Period,
    weights: Mapping[str, float],
    prices: Mapping[str, float],
    rules: str,
    entries: Iterable[Entry],
    *,
    pins: Iterable[Mapping[str, Any]],
    parent: int | None,
    now: Moment | None,
) -> dict[str, Any]:
    """``pins`` are in their stored form, and ``parent`` is the number of the plan that is being flown."""
    return {
        "format": FORMAT,
        "window": _write_period(window),
        "weights": dict(weights),
        "prices": dict(prices),
        "rules": rules,
        "disruptions": [write_entry(entry) for entry in entries],
        "pins": list(pins),
        "parent": parent,
        "now": None if now is None else write_moment(now),
    }


def upgraded(snapshot: Snapshot) -> dict[str, Any]:
    """In today's format."""
    if snapshot["format"] > FORMAT:
        raise ValueError(f"This scenario was stored in format {snapshot['format']}, by a newer Skymend.")
    return {"pins": [], "parent": None, "now": None, **snapshot, "format": FORMAT}


def without_pins(snapshot: Snapshot) -> dict[str, Any]:
    return upgraded(snapshot) | {"pins": []}


def snapshot_now(snapshot: Snapshot) -> Moment | None:
    return read_moment(snapshot["now"]) if snapshot.get("now") else None


def snapshot_clock(snapshot: Snapshot) -> Moment:
    """What left before this is past."""
    return max(_read_period(snapshot["window"]).start, snapshot_now(snapshot) or 0)


def same_trouble(one: Snapshot, other: Snapshot) -> bool:
    """Plans for the two can be compared by their cost, whatever each was pinned to."""
    return without_pins(one) == without_pins(other)


def build_instance(instance_row: Instance, snapshot: Snapshot) -> ParsedInstance:
    """The uploaded airline with the snapshot's window, weights and disruptions."""
    snapshot, parsed = upgraded(snapshot), instance_row.parsed()
    entries = [_read_entry(entry) for entry in snapshot["disruptions"]]
    return replace(
        parsed,
        window=_read_period(snapshot["window"]),
        costs=replace(parsed.costs, weights=Weights(**snapshot["weights"])),
        disruptions=grouped(entries),
    )


def snapshot_prices(snapshot: Snapshot) -> Prices:
    return Prices(**snapshot["prices"])


def grouped(entries: Sequence[Entry]) -> Disruptions:
    return Disruptions(
        tuple(entry for entry in entries if isinstance(entry, FlightDisruption)),
        tuple(entry for entry in entries if isinstance(entry, Outage)),
        tuple(entry for entry in entries if isinstance(entry, CapacityChange)),
    )


def entries_of(disruptions: Disruptions) -> list[Entry]:
    return [*disruptions.flights, *disruptions.outages, *disruptions.capacity_changes]


def write_entry(entry: Entry) -> dict[str, Any]:
    """The shape that the API also takes and gives."""
    if isinstance(entry, FlightDisruption):
        flight = {"flight": entry.flight.number, "date": write_day(entry.flight.day)}
        if entry.delay is None:
            return {"kind": "cancellation", **flight}
        return {"kind": "delay", **flight, "minutes": entry.delay}
    kind = "outage" if isinstance(entry, Outage) else "capacity"
    return {"kind": kind, **asdict(entry), **_write_period(Period(entry.start, entry.end))}


def _read_entry(entry: Mapping[str, Any]) -> Entry:
    if entry["kind"] == "outage":
        return Outage(entry["aircraft"], *_read_period(entry))
    if entry["kind"] == "capacity":
        return CapacityChange(entry["airport"], *_read_period(entry), entry["departures"], entry["arrivals"])
    return FlightDisruption(FlightKey(entry["flight"], read_day(entry["date"])), entry.get("minutes"))


def _write_period(period: Period) -> dict[str, str]:
    return {"start": write_moment(period.start), "end": write_moment(period.end)}


def _read_period(period: Mapping[str, Any]) -> Period:
    return Period(read_moment(period["start"]), read_moment(period["end"]))
