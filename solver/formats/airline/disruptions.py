"""``disruptions.csv``: a row for each disruption, whose ``kind`` says which other columns it needs."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from solver.formats.airline import names, values
from solver.formats.airline.disruption_cells import LONGEST_DELAY, Context
from solver.formats.airline.headers import AIRCRAFT_HEADERS, LEG_COLUMNS, Columns
from solver.formats.airline.tables import Fields, HeadedTable, write_fields
from solver.formats.airline.times import show_date
from solver.formats.limits import MAX_COUNT
from solver.formats.problems import LineError, quoted
from solver.formats.text import cells
from solver.model.clock import HOUR
from solver.model.crew import CrewAbsence
from solver.model.disruptions import (
    ARRIVAL_KINDS,
    MOVEMENT_KINDS,
    UNCHANGED,
    CapacityChange,
    DepartureSlot,
    Disruptions,
    FlightDisruption,
    Movement,
    Outage,
    OutageEnd,
)
from solver.model.diversions import known_airport
from solver.model.flights import FlightKey
from solver.model.instance import Instance
from solver.model.maintenance import CheckDue, StationClosure

COLUMNS: Columns = {
    "kind": "type disruption event",
    "flight": LEG_COLUMNS["flight"],
    "date": LEG_COLUMNS["date"],
    "origin": "from orig dep",
    "aircraft": AIRCRAFT_HEADERS,
    "airport": "station apt",
    "crew": "",
    "start": "starttime begin since time ctot slot from",
    "end": "endtime until till to",
    "minutes": "delay delayminutes mins",
    "departures": "deps",
    "arrivals": "arrs",
    "spread": "",
    "cause": "reason",
}
_OTHER_KINDS = {
    "cancel": "cancellation",
    "cancelled": "cancellation",
    "departure_slot": "slot",
    "ctot": "slot",
    "aog": "outage",
}


class Kind(NamedTuple):
    """One kind of row."""

    field: str
    """The field of ``Disruptions`` that holds its entries."""
    read: Callable[[Context, Fields], Iterable[Any]]
    """Returns the entries of a row."""
    write: Callable[[Context, Any], dict[str, object] | None] | None
    """Returns an entry's cells, or None if the entry is of another kind. A kind without it is only read."""


def _delay(day: Context, row: Fields) -> list[FlightDisruption]:
    minutes = cells.minutes(row["minutes"], "the minutes of the delay", 0, LONGEST_DELAY)
    return [FlightDisruption(day.legs.of_row(row), minutes, day.cause(row))]


def _show_delay(day: Context, entry: FlightDisruption) -> dict[str, object] | None:
    return None if entry.delay is None else {**day.flight(entry.flight), "minutes": entry.delay}


def _cancellation(day: Context, row: Fields) -> list[FlightDisruption]:
    return [FlightDisruption(day.legs.of_row(row), None, day.cause(row))]


def _show_cancellation(day: Context, entry: FlightDisruption) -> dict[str, object] | None:
    return day.flight(entry.flight) if entry.delay is None else None


def _slot(day: Context, row: Fields) -> list[DepartureSlot]:
    flight = day.instance.schedule[day.legs.of_row(row)]
    time = day.moment(row, "start", flight.origin, flight.departure - 2 * HOUR)
    slot = DepartureSlot(flight.key, time, day.cause(row, "atc"))
    if slot.latest < flight.departure:
        day.warn("the slot is over before the scheduled departure, so the flight can only be cancelled")
    return [slot]


def _show_slot(day: Context, entry: DepartureSlot) -> dict[str, object]:
    origin = day.instance.schedule[entry.flight].origin
    return {**day.flight(entry.flight), "start": day.times.show(entry.time, origin)}


def _outage(day: Context, row: Fields) -> list[Outage]:
    aircraft = day.times.aircraft(row["aircraft"])
    return [Outage(aircraft, *day.period(row, day.place_of(row, aircraft)), day.cause(row))]


def _show_outage(day: Context, entry: Outage) -> dict[str, object]:
    return {
        "aircraft": entry.aircraft,
        **day.show_period(entry, day.times.whereabouts(entry.aircraft, entry.start)),
    }


def _outage_end(day: Context, row: Fields) -> list[OutageEnd]:
    aircraft = day.times.aircraft(row["aircraft"])
    if row["start"]:
        start, end = day.period(row, day.place_of(row, aircraft))
        return [OutageEnd(aircraft, end, start)]
    airport = day.place_of(Fields(row, start=row["end"]), aircraft) if row["end"] else ""
    return [OutageEnd(aircraft, day.moment(row, "end", airport))]


def _show_outage_end(day: Context, entry: OutageEnd) -> dict[str, object]:
    period = day.show_period(entry, day.times.whereabouts(entry.aircraft, entry.start or entry.end))
    return {"aircraft": entry.aircraft, **period, **({} if entry.start else {"start": None})}


def _movement(kind: str, day: Context, row: Fields) -> list[Movement]:
    """Reads a movement. A flight that a plan created is named by its designator and its date in UTC."""
    created, date = day.naming.created_number(row["flight"]), day.legs.date(row["date"])
    flight = None
    if created is not None and date is not None:
        key = FlightKey(created, date)
    else:
        flight = day.instance.schedule[key := day.legs.of_row(row)]
    airport = values.airport(row["airport"], "the airport of the diversion") if kind == "diversion" else ""
    if airport and airport not in day.instance.airports and known_airport(airport) is None:
        raise LineError(f"airport {airport} is not known; give its IATA code, or add it to {names.STATIONS}")
    if flight and airport == flight.destination:
        raise LineError(f"{airport} is the flight's own destination")
    aircraft = day.times.aircraft(row["aircraft"]) if kind == "off_block" and row["aircraft"] else ""
    movement = Movement(key, kind, 0, airport, aircraft, day.cause(row))
    after = flight.departure - 2 * HOUR if flight else None
    return [replace(movement, time=day.moment(row, "start", _place_of_time(day, movement), after))]


def _show_movement(kind: str, day: Context, entry: Movement) -> dict[str, object] | None:
    if entry.kind != kind:
        return None
    named: dict[str, object] = {
        "flight": day.instance.naming.designator(entry.flight),
        "date": show_date(entry.flight.day),
    }
    if entry.flight in day.instance.rotations:
        named = day.flight(entry.flight)
    start = day.times.show(entry.time, _place_of_time(day, entry))
    return {**named, "start": start, "airport": entry.airport, "aircraft": entry.aircraft}


def _place_of_time(day: Context, movement: Movement) -> str:
    flight = day.instance.schedule.get(movement.flight)
    if movement.airport or flight is None:
        return movement.airport
    return flight.destination if movement.kind in ARRIVAL_KINDS else flight.origin


def _capacity(day: Context, row: Fields) -> list[CapacityChange]:
    """Reads a capacity. A percentage for one direction and a number for the other give two entries."""
    airport = day.times.airport(row["airport"] or row["origin"])
    start, end = day.period(row, airport)
    written = [values.given(row[field]) for field in ("departures", "arrivals")]
    if not any(written):
        raise LineError("a capacity needs its departures or its arrivals, as a number an hour or as 50%")
    spread, cause = values.yes_or_no(row["spread"], "spread"), day.cause(row)
    changes = []
    for percent in sorted({cell.endswith("%") for cell in written if cell}):
        departures, arrivals = (
            cells.whole(cell.removesuffix("%").strip(), "the capacity", 0, 100 if percent else MAX_COUNT)
            if cell and cell.endswith("%") == percent
            else UNCHANGED
            for cell in written
        )
        changes.append(CapacityChange(airport, start, end, departures, arrivals, percent, spread, cause))
    return changes


def _show_capacity(day: Context, entry: CapacityChange) -> dict[str, object]:
    departures, arrivals = (
        None if limit == UNCHANGED else f"{limit}{'%' * entry.percent}" for limit in entry.movements
    )
    limits = {"departures": departures, "arrivals": arrivals, "spread": "yes" if entry.spread else None}
    return {"airport": entry.airport, **day.show_period(entry, entry.airport), **limits}


def _closure(day: Context, row: Fields) -> list[CapacityChange]:
    return _capacity(day, Fields(row, departures="0", arrivals="0"))


def _check_due(day: Context, row: Fields) -> list[CheckDue]:
    if day.instance.maintenance is None:
        raise LineError(f"this disruption needs the stations of {names.MAINTENANCE}, which is missing")
    aircraft = day.times.aircraft(row["aircraft"])
    return [CheckDue(aircraft, day.moment(row, "start", day.place_of(row, aircraft)))]


def _show_check_due(day: Context, entry: CheckDue) -> dict[str, object]:
    airport = day.times.whereabouts(entry.aircraft, entry.start)
    return {"aircraft": entry.aircraft, "start": day.times.show(entry.start, airport)}


def _station_closure(day: Context, row: Fields) -> list[StationClosure]:
    airport, maintenance = day.times.airport(row["airport"]), day.instance.maintenance
    if maintenance is None or airport not in maintenance.stations:
        raise LineError(f"{airport} is no station in {names.MAINTENANCE}; the kind closure closes an airport")
    return [StationClosure(airport, *day.period(row, airport))]


def _show_station_closure(day: Context, entry: StationClosure) -> dict[str, object]:
    return {"airport": entry.airport, **day.show_period(entry, entry.airport)}


def _crew_absence(day: Context, row: Fields) -> list[CrewAbsence]:
    crews = day.instance.crew.crews if day.instance.crew else {}
    if (crew := crews.get(row["crew"]) or crews.get(row["crew"].replace(" ", "-"))) is None:
        raise LineError(f"crew {quoted(row['crew'])} is not in {names.ROSTER}")
    return [CrewAbsence(crew.name, *day.period(row, day.times.airport(row["airport"] or crew.base)))]


def _show_crew_absence(day: Context, entry: CrewAbsence) -> dict[str, object]:
    base = day.instance.crew.crews[entry.crew].base if day.instance.crew else ""
    return {"crew": entry.crew, **day.show_period(entry, base)}


KINDS = {
    "delay": Kind("flights", _delay, _show_delay),
    "cancellation": Kind("flights", _cancellation, _show_cancellation),
    "slot": Kind("departure_slots", _slot, _show_slot),
    "outage": Kind("outages", _outage, _show_outage),
    "capacity": Kind("capacity_changes", _capacity, _show_capacity),
    "closure": Kind("capacity_changes", _closure, None),
    "check_due": Kind("checks_due", _check_due, _show_check_due),
    "station_closure": Kind("station_closures", _station_closure, _show_station_closure),
    "crew_absence": Kind("crew_absences", _crew_absence, _show_crew_absence),
    "outage_end": Kind("outage_ends", _outage_end, _show_outage_end),
    **{
        kind: Kind("movements", partial(_movement, kind), partial(_show_movement, kind))
        for kind in MOVEMENT_KINDS
    },
}


def read_disruptions(table: HeadedTable, instance: Instance) -> Disruptions:
    """Returns the instance's disruptions with those of the table added. Errors are left in the table."""
    day = Context(instance, table)
    found: defaultdict[str, list[Any]] = defaultdict(list)

    def add(row: Fields) -> None:
        name = row["kind"].lower().replace(" ", "_").replace("-", "_")
        kind = KINDS[cells.choice(_OTHER_KINDS.get(name, name), "the kind", tuple(KINDS))]
        found[kind.field] += kind.read(day, row)

    table.read(add)
    given = instance.disruptions
    return replace(given, **{field: (*getattr(given, field), *entries) for field, entries in found.items()})


def render_disruptions(instance: Instance) -> bytes:
    """Returns the file. It has its header even if nothing is disrupted, for rows to be added."""
    day, rows = Context(instance) if len(instance.disruptions) else None, []
    for field in dict.fromkeys(kind.field for kind in KINDS.values()):
        for entry in getattr(instance.disruptions, field):
            for name, kind in KINDS.items():
                if day and kind.field == field and kind.write and (row := kind.write(day, entry)):
                    rows.append({"kind": name, "cause": getattr(entry, "cause", ""), **row})
    return write_fields(tuple(COLUMNS), rows)
