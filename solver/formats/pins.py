"""The file of pins: a word for the kind of pin, and then what it binds."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import assert_never

from solver.formats.airline.pins import AirlinePins
from solver.formats.limits import MAX_BYTES, MAX_ID, MAX_MINUTES
from solver.formats.problems import InputError, LineError, Problem, quoted, refusal
from solver.formats.text import cells
from solver.formats.text.lines import SKIPPED_REMARK, Cells, write_rows
from solver.formats.text.table import Table, conclude
from solver.model import pins
from solver.model.clock import DAY
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Instance
from solver.model.maintenance import PlannedVisit
from solver.model.pins import Pin
from solver.model.plan import Plan
from solver.model.situation import Situation

_HEADER = re.compile(r"'(kind|pins?|type)\b", re.IGNORECASE)
"""How the warning of a skipped header begins."""

_FIELDS = {
    "keep-flight": "NUMBER DATE",
    "keep-aircraft": "NUMBER DATE [AIRCRAFT]",
    "keep-time": "NUMBER DATE [TIME]",
    "keep-speed": "NUMBER DATE",
    "never-cancel": "NUMBER DATE",
    "cancel": "NUMBER DATE",
    "add-flight": "NUMBER DATE ORIGIN DESTINATION TIME AIRCRAFT",
    "keep-route": "AIRCRAFT",
    "protect-booking": "BOOKING",
    "no-created-flights": "",
    "no-created-between": "ORIGIN DESTINATION",
    "no-swaps": "",
    "longest-delay": "MINUTES",
    "most-changes": "COUNT",
    "keep-visit": "AIRCRAFT AIRPORT DATE TIME DATE TIME",
    "keep-crew": "NUMBER DATE CREW",
    "keep-duties": "CREW",
}


def read_pins(path: str | Path, instance: Instance, parent: Plan | None = None) -> tuple[Pin, ...]:
    """Reads a file of pins. Raises ``InputError`` if it cannot be read or has a mistake.

    Args:
        path: The file, which has a line for each pin.
        instance: The instance whose flights, aircraft, bookings and crews the pins name.
        parent: The plan that is being flown, if any. Pins may name its created flights, and an aircraft or
            a time that a pin leaves out is taken from it.
    """
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise refusal(str(path), f"cannot be read: {error.strerror}") from error
    if len(data) > MAX_BYTES:
        raise refusal(str(path), f"it has more than {MAX_BYTES:,} bytes, which is the limit")
    return parse_pins(data, instance, parent, str(path))


def parse_pins(
    data: bytes, instance: Instance, parent: Plan | None = None, name: str = "pins"
) -> tuple[Pin, ...]:
    """Returns the pins, or raises ``InputError``. An omitted aircraft or time is the flight's own."""
    table = Table(name, data, window=instance.window)
    rows = table.read(_Reader(instance, parent).pins_of)
    # A warning with a line number means that a row was skipped, and no pin may be lost unnoticed.
    skipped = [warning for warning in conclude([table]) if warning.line is not None]
    if lost := [one for one in skipped if not (_HEADER.match(one.message) or SKIPPED_REMARK in one.message)]:
        raise InputError(Problem(name, one.line, f"{one.message}; a comment starts with %") for one in lost)
    return tuple(pin for row in rows for pin in row)


def render_pins(given: Iterable[Pin], instance: Instance | None = None) -> bytes:
    """Returns the file. With an airline's day as ``instance``, it is in that airline's terms."""
    if instance is None or instance.airline is None:
        return write_rows(map(_row, given))
    airline = AirlinePins(instance)
    return write_rows(airline.named(pin, _row(pin)) for pin in given)


class _Reader:
    def __init__(self, instance: Instance, parent: Plan | None) -> None:
        self._instance = instance
        self._situation = Situation(instance, "plain", parent=parent)
        self._airline = AirlinePins(instance, parent) if instance.airline else None

    def pins_of(self, row: Cells) -> tuple[Pin, ...]:
        kind, fields = row[0].lower().replace("_", "-"), row[1:]
        if kind not in _FIELDS:
            raise LineError(f"{quoted(row[0])} is no kind of pin; the kinds are {', '.join(_FIELDS)}")
        names = _FIELDS[kind].split()
        if self._airline:
            fields = self._airline.numbered(kind, fields, names[:1] == ["NUMBER"])
        if not len(names) - _FIELDS[kind].count("[") <= len(fields) <= len(names):
            form = " ".join([kind, *names]).replace("NUMBER", "FLIGHT" if self._airline else "NUMBER")
            raise LineError(f"expected {form}, found {quoted(' '.join(row))}")
        if kind == "add-flight":
            return (pins.AddFlight(self._added(*fields)),)
        if names[:1] == ["NUMBER"]:
            return self._on_flight(kind, self._flight(*fields[:2]), *fields[2:])
        return (self._other(kind, fields),)

    def _on_flight(self, kind: str, flight: Flight, value: str | None = None) -> tuple[Pin, ...]:
        key = flight.key
        match kind:
            case "keep-flight":
                return *self._on_flight("keep-aircraft", flight), *self._on_flight("keep-time", flight)
            case "keep-aircraft":
                return (
                    pins.KeepAircraft(
                        key, self._aircraft(value) if value else self._flown(flight).aircraft or ""
                    ),
                )
            case "keep-time":
                return (
                    pins.KeepTime(
                        key, key.day * DAY + cells.time(value) if value else self._flown(flight).departure
                    ),
                )
            case "keep-speed":
                return (pins.KeepSpeed(key),)
            case "keep-crew":
                return (pins.KeepCrew(key, self._crew(value or "")),)
        return (pins.Cancel(key) if kind == "cancel" else pins.NeverCancel(key),)

    def _other(self, kind: str, fields: Cells) -> Pin:
        match kind:
            case "keep-route":
                return pins.KeepRoute(self._aircraft(fields[0]))
            case "protect-booking":
                return pins.ProtectBooking(self._booking(fields[0]))
            case "no-created-between":
                return pins.NoCreatedBetween(*map(self._airport, fields))
            case "longest-delay":
                return pins.LongestDelay(cells.minutes(fields[0], "the longest delay", highest=MAX_MINUTES))
            case "most-changes":
                return pins.MostChanges(cells.whole(fields[0], "the number of changes"))
            case "keep-visit":
                return pins.KeepVisit(self._visit(*fields))
            case "keep-duties":
                return pins.KeepDuties(self._crew(fields[0]))
        return pins.NoSwaps() if kind == "no-swaps" else pins.NoCreatedFlights()

    def _flight(self, number: str, day: str) -> Flight:
        key = cells.flight_key(number, day)
        if key not in self._situation.statuses:
            nor = "" if self._situation.parent is None else ", nor in the plan that is being flown"
            raise LineError(f"flight {self._instance.naming.flight(key)} is not in the schedule{nor}")
        return self._situation.statuses[key].reference

    def _added(self, number: str, day: str, origin: str, destination: str, time: str, name: str) -> Flight:
        key = FlightKey(cells.whole(number, "the flight number", 1, MAX_ID), cells.day(day))
        if key.number in self._instance.timetable:
            raise LineError(
                f"an added flight needs a number that is not in the timetable, as {key.number} is"
            )
        distance = self._instance.distances.get((self._airport(origin), self._airport(destination)))
        if distance is None:
            raise LineError(f"no flying time is known from {quoted(origin)} to {quoted(destination)}")
        leaves = cells.moment(day, time)
        return Flight(key, origin, destination, leaves, leaves + distance.minutes, 0, self._aircraft(name))

    def _visit(self, aircraft: str, airport: str, *period: str) -> PlannedVisit:
        if self._instance.maintenance is None:
            raise LineError("this instance has no maintenance data, so there is no visit to choose")
        place = self._aircraft(aircraft), self._airport(airport)
        return PlannedVisit(*place, *cells.period(list(period), "the visit"))

    def _aircraft(self, name: str) -> str:
        if name not in self._instance.fleet:
            raise LineError(f"aircraft {quoted(name)} is not in the fleet")
        return name

    def _airport(self, code: str) -> str:
        if code not in self._instance.airports:
            raise LineError(f"airport {quoted(code)} is not in the network")
        return code

    def _booking(self, cell: str) -> int:
        number = cells.any_whole(cell, "the booking")
        if number not in self._instance.bookings:
            raise LineError(f"there is no booking {number}")
        return number

    def _crew(self, name: str) -> str:
        if self._instance.crew is None:
            raise LineError("this instance has no crew data")
        if name not in self._instance.crew.crews:
            raise LineError(f"there is no crew {quoted(name)}")
        return name

    def _flown(self, flight: Flight) -> Flight:
        if flight.aircraft is None:
            name = self._instance.naming.flight(flight.key)
            raise LineError(f"flight {name} is cancelled, so it has no aircraft or time to keep")
        return flight


def _row(pin: Pin) -> str:
    match pin:
        case pins.KeepAircraft(key, aircraft):
            return f"keep-aircraft {_show_key(key)} {aircraft}"
        case pins.KeepTime(key, departure):
            return f"keep-time {_show_key(key)} {cells.show_offset(departure - key.day * DAY)}"
        case pins.KeepSpeed(key):
            return f"keep-speed {_show_key(key)}"
        case pins.NeverCancel(key):
            return f"never-cancel {_show_key(key)}"
        case pins.Cancel(key):
            return f"cancel {_show_key(key)}"
        case pins.AddFlight(line):
            leaves = cells.show_offset(line.departure - line.key.day * DAY)
            return (
                f"add-flight {_show_key(line.key)} {line.origin} {line.destination} {leaves} {line.aircraft}"
            )
        case pins.KeepRoute(aircraft):
            return f"keep-route {aircraft}"
        case pins.ProtectBooking(booking):
            return f"protect-booking {booking}"
        case pins.NoCreatedFlights():
            return "no-created-flights"
        case pins.NoCreatedBetween(origin, destination):
            return f"no-created-between {origin} {destination}"
        case pins.NoSwaps():
            return "no-swaps"
        case pins.LongestDelay(minutes):
            return f"longest-delay {minutes}"
        case pins.MostChanges(count):
            return f"most-changes {count}"
        case pins.KeepVisit(visit):
            return f"keep-visit {visit.aircraft} {visit.airport} {cells.show_period(visit.start, visit.end)}"
        case pins.KeepCrew(key, crew):
            return f"keep-crew {_show_key(key)} {crew}"
        case pins.KeepDuties(crew):
            return f"keep-duties {crew}"
    assert_never(pin)


def _show_key(key: FlightKey) -> str:
    return f"{key.number} {cells.show_date(key.day)}"
