"""The bars of a Gantt chart, which the site and a notebook both draw."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from solver.analysis.flights import FlightRow
from solver.model.clock import Moment

_LOOKS = {
    "swapped and delayed": "both",
    "delayed by the disruption": "late",
    "cancelled by the disruption": "cancelled",
    "dropped": "cancelled",
    "early": "delayed",
}
"""The chart's name for a status, where it has another."""


class Bar(NamedTuple):
    """A flight in the row of an aircraft, either as it was planned or as it is flown."""

    lane: Literal["planned", "flown"]
    aircraft: str
    start: Moment
    end: Moment


def look_of(flight: FlightRow) -> str:
    """Returns the name of the colours in which the flight is drawn."""
    is_both = flight.status == "swapped" and flight.is_late
    return "both" if is_both else _LOOKS.get(flight.status, flight.status)


def bars_of(flight: FlightRow) -> Iterator[Bar]:
    """Yields the flight's bars. One that only the last plan had is drawn as planned where that had it."""
    if flight.status == "dropped":
        aircraft, start, end = flight.previous_aircraft, flight.previous_departure, flight.previous_arrival
    else:
        aircraft, start, end = flight.scheduled_aircraft, flight.scheduled_departure, flight.scheduled_arrival
    if aircraft and start and end:
        yield Bar("planned", aircraft, start, end)
    if flight.aircraft and flight.departure and flight.arrival:
        yield Bar("flown", flight.aircraft, flight.departure, flight.arrival)
