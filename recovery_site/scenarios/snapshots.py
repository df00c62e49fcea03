"""A scenario frozen as JSON, and the solver's input made from it.

Runs and plans keep a snapshot, so editing a scenario never changes them. Stored snapshots outlive
the code: a change of shape needs a new ``FORMAT`` and a reader for the old one.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any, TypeAlias

from recovery_site.instances.models import Instance
from recovery_site.timestamps import read_day, read_moment, write_day, write_moment
from solver.model.disruptions import CapacityChange, Disruptions, FlightDisruption, Outage
from solver.model.flights import FlightKey
from solver.model.instance import Instance as ParsedInstance
from solver.model.instance import Period, Weights
from solver.model.options import Prices

FORMAT = 1

Entry: TypeAlias = FlightDisruption | Outage | CapacityChange
Snapshot: TypeAlias = Mapping[str, Any]


def take_snapshot(
    window: Period,
    weights: Mapping[str, float],
    prices: Mapping[str, float],
    rules: str,
    entries: Iterable[Entry],
) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "window": _write_period(window),
        "weights": dict(weights),
        "prices": dict(prices),
        "rules": rules,
        "disruptions": [write_entry(entry) for entry in entries],
    }


def build_instance(instance_row: Instance, snapshot: Snapshot) -> ParsedInstance:
    """The uploaded airline with the snapshot's window, weights and disruptions."""
    if snapshot["format"] != FORMAT:
        raise ValueError(f"This scenario was stored in format {snapshot['format']}, by a newer Skymend.")
    parsed = instance_row.parsed()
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
