"""The flights on which two plans for one airline disagree."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from solver.analysis.flights import FlightRow


class FlightDifference(NamedTuple):
    """A side is None where that plan does not have the flight: the other one created it."""

    flight: FlightRow
    """Either side, for the number and the route."""
    before: FlightRow | None
    after: FlightRow | None


def differing_flights(before: Iterable[FlightRow], after: Iterable[FlightRow]) -> list[FlightDifference]:
    """In order of departure."""
    old, new = ({_identity(flight): flight for flight in flights} for flights in (before, after))
    differences = [
        FlightDifference(flight, old.get(identity), new.get(identity))
        for identity, flight in (old | new).items()
        if _decision(old.get(identity)) != _decision(new.get(identity))
    ]
    return sorted(differences, key=lambda each: (each.flight.start, each.flight.number))


def _identity(flight: FlightRow) -> Hashable:
    """Each plan numbers its created flights in its own way, so those are known by what they do."""
    if flight.scheduled_aircraft is None:
        return flight.origin, flight.destination, _decision(flight)
    return flight.id


def _decision(flight: FlightRow | None) -> Hashable:
    return flight and (flight.aircraft, flight.departure, flight.arrival)
