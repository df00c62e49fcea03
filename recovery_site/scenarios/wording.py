"""A disruption in a controller's words."""

from typing import NamedTuple

from recovery_site.scenarios.snapshots import Entry
from solver.formats import reads_differently
from solver.model import (
    DAY,
    CheckDue,
    CrewAbsence,
    FlightDisruption,
    Instance,
    Moment,
    Outage,
    StationClosure,
    show_limits,
    show_moment,
    show_time,
)


class Description(NamedTuple):
    verb: str
    subject: str
    detail: str
    difference: str | None
    """How the two readings of the rules differ on it, if they do."""

    def __str__(self) -> str:
        return f"{self.subject} {self.verb}, {self.detail}"


def describe(airline: Instance, entry: Entry) -> Description:
    match entry:
        case CheckDue(aircraft, start):
            detail = f"before any flight from {show_moment(start)}"
            return Description("to check", f"Aircraft {aircraft}", detail, None)
        case StationClosure(airport, start, end):
            return Description("closed", f"Station {airport}", show_period(start, end), None)
        case CrewAbsence(crew, start, end):
            return Description("unavailable", f"Crew {crew}", show_period(start, end), None)
    difference = reads_differently(airline, entry)
    if isinstance(entry, FlightDisruption):
        return Description(*_flight_words(airline, entry), difference)
    period = show_period(entry.start, entry.end)
    if isinstance(entry, Outage):
        return Description("grounded", f"Aircraft {entry.aircraft}", period, difference)
    if entry.departures == entry.arrivals == 0:
        return Description("closed", f"Airport {entry.airport}", period, difference)
    limits = show_limits(*entry.movements)
    return Description("limited", f"Airport {entry.airport}", f"{period}: {limits}", difference)


def show_period(start: Moment, end: Moment) -> str:
    return f"{show_moment(start)} to {_show_later(end, start)}"


def _flight_words(airline: Instance, entry: FlightDisruption) -> tuple[str, str, str]:
    line = airline.timetable[entry.flight.number]
    planned = entry.flight.day * DAY + line.departure
    subject = f"Flight {line.number} {line.origin}\N{EN DASH}{line.destination}"
    due = f"due out {show_moment(planned)}"
    if entry.delay is None:
        return "cancelled", subject, due
    return (
        "delayed",
        subject,
        f"{due}, now {_show_later(planned + entry.delay, planned)} (+{entry.delay} min)",
    )


def _show_later(moment: Moment, earlier: Moment) -> str:
    return show_time(moment) if moment // DAY == earlier // DAY else show_moment(moment)
