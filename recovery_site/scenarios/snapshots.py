"""A scenario frozen as JSON, and the solver's input made from it.

Runs and plans keep a snapshot, so editing a scenario never changes them. Stored snapshots outlive
the code: a change of shape needs a new ``FORMAT`` and a reader for the old one.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import MISSING, asdict, fields, replace
from typing import Any, TypeAlias

from recovery_site.core.timestamps import read_day, read_moment, write_day, write_moment
from recovery_site.instances.data import Choices, with_data
from recovery_site.instances.models import Instance
from solver.model import (
    MOVEMENT_KINDS,
    CapacityChange,
    CheckDue,
    CrewAbsence,
    DepartureSlot,
    Disruptions,
    FlightDisruption,
    FlightKey,
    Moment,
    Movement,
    Outage,
    OutageEnd,
    Period,
    Prices,
    StationClosure,
    Weights,
)
from solver.model import Instance as ParsedInstance

FORMAT = 3
"""Format 1 has no pins, parent, clock or choice of further data. Format 2 has only the first four prices."""

FlightEntry: TypeAlias = FlightDisruption | DepartureSlot | Movement
Entry: TypeAlias = FlightEntry | Outage | OutageEnd | CapacityChange | CheckDue | StationClosure | CrewAbsence
Snapshot: TypeAlias = Mapping[str, Any]

TIMED_KINDS: dict[str, Any] = {
    "outage": Outage,
    "outage_end": OutageEnd,
    "capacity": CapacityChange,
    "check_due": CheckDue,
    "station_closure": StationClosure,
    "crew_absence": CrewAbsence,
}
"""The entries that are not about one flight. Snapshots, rows and the API use their fields' own names."""

_KIND_NAMES = {entry_type: kind for kind, entry_type in TIMED_KINDS.items()}
_MOMENTS = ("start", "end")


def take_snapshot(
    window: Period,
    weights: Mapping[str, float],
    prices: Mapping[str, Any],
    rules: str,
    entries: Iterable[Entry],
    *,
    pins: Iterable[Mapping[str, Any]],
    parent: int | None,
    now: Moment | None,
    data: Choices,
) -> dict[str, Any]:
    """Returns a snapshot in today's format.

    ``pins`` are in their stored form, and ``parent`` is the number of the plan that is being flown.
    """
    return {
        "format": FORMAT,
        "window": _write_period(window),
        "weights": dict(weights),
        "prices": write_prices(read_prices(prices)),
        "rules": rules,
        "disruptions": [write_entry(entry) for entry in entries],
        "pins": list(pins),
        "parent": parent,
        "now": None if now is None else write_moment(now),
        "data": dict(data),
    }


def upgraded(snapshot: Snapshot) -> dict[str, Any]:
    """Returns the snapshot in today's format."""
    if snapshot["format"] > FORMAT:
        raise ValueError(f"This scenario was stored in format {snapshot['format']}, by a newer Skymend.")
    defaults: dict[str, Any] = {"pins": [], "parent": None, "now": None, "data": {}}
    return {**defaults, **snapshot, "format": FORMAT, "prices": write_prices(snapshot_prices(snapshot))}


def without_pins(snapshot: Snapshot) -> dict[str, Any]:
    return upgraded(snapshot) | {"pins": []}


def snapshot_window(snapshot: Snapshot) -> Period:
    return _read_period(snapshot["window"])


def snapshot_now(snapshot: Snapshot) -> Moment | None:
    return read_moment(snapshot["now"]) if snapshot.get("now") else None


def snapshot_clock(snapshot: Snapshot) -> Moment:
    """Returns the snapshot's clock, or else the start of its window. Flights before that time have left."""
    return max(snapshot_window(snapshot).start, snapshot_now(snapshot) or 0)


def same_trouble(one: Snapshot, other: Snapshot) -> bool:
    """Returns whether two snapshots are equal but for their pins, so that their plans' costs compare."""
    return without_pins(one) == without_pins(other)


def build_instance(instance_row: Instance, snapshot: Snapshot) -> ParsedInstance:
    """Returns the uploaded airline with the snapshot's window, weights, disruptions and further data."""
    snapshot, parsed = upgraded(snapshot), instance_row.parsed()
    entries = [read_entry(entry) for entry in snapshot["disruptions"]]
    return replace(
        with_data(instance_row, parsed, snapshot["data"]),
        window=_read_period(snapshot["window"]),
        costs=replace(parsed.costs, weights=Weights(**snapshot["weights"])),
        disruptions=grouped(entries),
    )


def snapshot_prices(snapshot: Snapshot) -> Prices:
    return read_prices(snapshot["prices"])


def read_prices(stored: Mapping[str, Any]) -> Prices:
    """Returns stored prices. Those stored before there was a choice stay flights-only, as they were."""
    return Prices(**{"flights_only": True, **stored})


def write_prices(prices: Prices) -> dict[str, Any]:
    """Returns the prices as scenarios and snapshots store them, without those that take their default."""
    return {name: value for name, value in asdict(prices).items() if value is not None}


def grouped(entries: Sequence[Entry]) -> Disruptions:
    return Disruptions(
        tuple(entry for entry in entries if isinstance(entry, FlightDisruption)),
        tuple(entry for entry in entries if isinstance(entry, Outage)),
        tuple(entry for entry in entries if isinstance(entry, CapacityChange)),
        tuple(entry for entry in entries if isinstance(entry, CheckDue)),
        tuple(entry for entry in entries if isinstance(entry, StationClosure)),
        tuple(entry for entry in entries if isinstance(entry, CrewAbsence)),
        tuple(entry for entry in entries if isinstance(entry, DepartureSlot)),
        tuple(entry for entry in entries if isinstance(entry, Movement)),
        tuple(entry for entry in entries if isinstance(entry, OutageEnd)),
    )


def entries_of(disruptions: Disruptions) -> list[Entry]:
    return [entry for group in fields(disruptions) for entry in getattr(disruptions, group.name)]


def kind_of(entry: Entry) -> str:
    if isinstance(entry, FlightDisruption):
        return "cancellation" if entry.delay is None else "delay"
    if isinstance(entry, Movement):
        return entry.kind
    return "slot" if isinstance(entry, DepartureSlot) else _KIND_NAMES[type(entry)]


def timed_fields(kind: str) -> tuple[str, ...]:
    """Returns the fields that an entry of this kind must have."""
    return tuple(field.name for field in fields(TIMED_KINDS[kind]) if field.default is MISSING)


def timed_values(entry: Entry) -> dict[str, Any]:
    """Returns an entry's fields, without those that have their default."""
    values = ((field, getattr(entry, field.name)) for field in fields(entry))
    return {field.name: value for field, value in values if value != field.default}


def timed_entry(kind: str, values: Mapping[str, Any]) -> Entry:
    """Makes an entry from those of the values that its kind has."""
    names = (field.name for field in fields(TIMED_KINDS[kind]))
    return TIMED_KINDS[kind](**{name: values[name] for name in names if name in values})


def flight_entry(kind: str, flight: FlightKey, values: Mapping[str, Any]) -> FlightEntry:
    """Makes an entry about one flight. The time of a slot or a movement is the value ``start``."""
    cause = {"cause": values["cause"]} if values.get("cause") else {}
    if kind in MOVEMENT_KINDS:
        airport = values["airport"] if kind == "diversion" else ""
        aircraft = values.get("aircraft", "") if kind == "off_block" else ""
        return Movement(flight, kind, values["start"], airport, aircraft, **cause)
    if kind == "slot":
        return DepartureSlot(flight, values["start"], **cause)
    return FlightDisruption(flight, values["minutes"] if kind == "delay" else None, **cause)


def flight_values(entry: FlightEntry) -> dict[str, Any]:
    """Returns the values from which ``flight_entry`` makes the entry."""
    cause = {"cause": entry.cause} if entry.cause else {}
    if isinstance(entry, Movement):
        places = {"airport": entry.airport, "aircraft": entry.aircraft}
        return {"start": entry.time, **{name: value for name, value in places.items() if value}, **cause}
    if isinstance(entry, DepartureSlot):
        return {"start": entry.time, **cause}
    return cause if entry.delay is None else {"minutes": entry.delay, **cause}


def write_entry(entry: Entry) -> dict[str, Any]:
    """Returns an entry as a snapshot holds it."""
    if isinstance(entry, FlightEntry):
        values = {"flight": entry.flight.number, "date": write_day(entry.flight.day), **flight_values(entry)}
    else:
        values = timed_values(entry)
    moments = {name: write_moment(values[name]) for name in _MOMENTS if name in values}
    return {"kind": kind_of(entry), **values, **moments}


def read_entry(entry: Mapping[str, Any]) -> Entry:
    """Returns the entry that ``write_entry`` has written."""
    values = {**entry, **{name: read_moment(entry[name]) for name in _MOMENTS if name in entry}}
    if entry["kind"] in TIMED_KINDS:
        return timed_entry(entry["kind"], values)
    return flight_entry(entry["kind"], FlightKey(entry["flight"], read_day(entry["date"])), values)


def _write_period(period: Period) -> dict[str, str]:
    return {"start": write_moment(period.start), "end": write_moment(period.end)}


def _read_period(period: Mapping[str, Any]) -> Period:
    return Period(read_moment(period["start"]), read_moment(period["end"]))
