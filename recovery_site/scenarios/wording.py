"""A disruption in a controller's words."""

from typing import NamedTuple

from recovery_site.instances import display
from recovery_site.instances.display import Display
from recovery_site.scenarios.snapshots import Entry
from solver.formats import reads_differently
from solver.model import (
    ARRIVAL_KINDS,
    DAY,
    UNCHANGED,
    CapacityChange,
    CheckDue,
    CrewAbsence,
    DepartureSlot,
    FlightDisruption,
    Instance,
    Moment,
    Movement,
    Outage,
    OutageEnd,
    StationClosure,
    show_limits,
)

CAUSE_NAMES = {
    "weather": "weather",
    "atc": "air traffic control",
    "technical": "technical",
    "crew": "crew",
    "other": "other",
}
_MOVEMENT_VERBS = {
    "estimate": "expected to leave",
    "off_block": "off block",
    "arrival_estimate": "expected to arrive",
    "on_block": "on block",
    "return_to_gate": "back at the gate",
    "diversion": "diverted",
    "held": "waited at the gate",
}
_BEFORE_THE_TIME = {"diversion": "landing", "return_to_gate": "at", "held": "until"}
"""The word that introduces the time of a movement which the schedule has no time for."""


class Description(NamedTuple):
    verb: str
    subject: str
    detail: str
    difference: str | None
    """How the two rule sets differ on it, if they do."""

    def __str__(self) -> str:
        return f"{self.subject} {self.verb}, {self.detail}"


def describe(airline: Instance, entry: Entry) -> Description:
    """Returns an entry in words, with flights and times as the user has chosen to see them."""
    difference = None
    if airline.airline is None and isinstance(entry, FlightDisruption | Outage | CapacityChange):
        difference = reads_differently(airline, entry)
    elif airline.airline is None and isinstance(entry, Movement | OutageEnd):
        difference = "the roadef rules do not cover news of this kind"
    return in_words(airline, display.of(airline), entry)._replace(difference=difference)


def in_words(airline: Instance, shown: Display, entry: Entry) -> Description:
    """Returns an entry in the words of a given display, without comparing the two rule sets."""
    verb, subject, detail = _words(airline, shown, entry)
    if cause := getattr(entry, "cause", ""):
        detail += f"; cause: {CAUSE_NAMES.get(cause, cause)}"
    return Description(verb, subject, detail, None)


def show_period(start: Moment, end: Moment, airport: str | None = None) -> str:
    """Returns a period as the present request's pages show it."""
    return display.current().period(start, end, airport)


def _words(airline: Instance, shown: Display, entry: Entry) -> tuple[str, str, str]:
    match entry:
        case CheckDue(aircraft, start):
            return "to check", f"Aircraft {aircraft}", f"before any flight from {shown.time(start)}"
        case StationClosure(airport, start, end):
            return "closed", f"Station {airport}", shown.period(start, end, airport)
        case CrewAbsence(crew, start, end):
            return "unavailable", f"Crew {crew}", shown.period(start, end)
        case Outage(aircraft, start, end):
            return "grounded", f"Aircraft {aircraft}", shown.period(start, end)
        case OutageEnd(aircraft, end):
            return "has a new end to its outage", f"Aircraft {aircraft}", shown.time(end)
        case Movement():
            return _movement_words(airline, shown, entry)
        case CapacityChange(airport, start, end, 0, 0):
            return "closed", f"Airport {airport}", shown.period(start, end, airport)
        case CapacityChange(airport, start, end):
            return "limited", f"Airport {airport}", f"{shown.period(start, end, airport)}: {_limits(entry)}"
    return _flight_words(airline, shown, entry)


def _limits(change: CapacityChange) -> str:
    limits = show_limits(*change.movements)
    if change.percent:
        shares = zip(("departures", "arrivals"), change.movements, strict=True)
        given = " and ".join(f"{way} {share}%" for way, share in shares if share != UNCHANGED)
        limits = f"{given} of the usual"
    return f"{limits}, spread over the hour" if change.spread else limits


def _movement_words(airline: Instance, shown: Display, movement: Movement) -> tuple[str, str, str]:
    verb, subject = _MOVEMENT_VERBS[movement.kind], f"Flight {shown.designator(movement.flight.number)}"
    verb += f" to {movement.airport}" if movement.airport else ""
    aircraft = f", with {movement.aircraft}" if movement.aircraft else ""
    line = airline.timetable.get(movement.flight.number)
    if line is None:
        return verb, subject, shown.time(movement.time, movement.airport) + aircraft
    arrives = movement.kind in ARRIVAL_KINDS
    when = shown.time(movement.time, movement.airport or (line.destination if arrives else line.origin))
    late = movement.time - movement.flight.day * DAY - (line.arrival if arrives else line.departure)
    word = _BEFORE_THE_TIME.get(movement.kind)
    detail = f"{word} {when}" if word else f"{when} ({late:+} min)"
    return verb, f"{subject} {line.origin}\N{EN DASH}{line.destination}", detail + aircraft


def _flight_words(
    airline: Instance, shown: Display, entry: FlightDisruption | DepartureSlot
) -> tuple[str, str, str]:
    line = airline.timetable[entry.flight.number]
    planned = entry.flight.day * DAY + line.departure
    subject = f"Flight {shown.designator(line.number)} {line.origin}\N{EN DASH}{line.destination}"
    due = f"due out {shown.time(planned, line.origin)}"

    def later(moment: Moment) -> str:
        return shown.later(moment, planned, line.origin)

    if isinstance(entry, DepartureSlot):
        window = f"leaves from {later(entry.earliest)} to {later(entry.latest)}"
        return "given a slot", subject, f"{due}, slot {later(entry.time)} ({window})"
    if entry.delay is None:
        return "cancelled", subject, due
    return "delayed", subject, f"{due}, now {later(planned + entry.delay)} (+{entry.delay} min)"
