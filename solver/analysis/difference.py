"""The flights on which two plans for one airline disagree."""

from collections.abc import Container, Hashable, Iterable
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
    sides = list(before), list(after)
    inherited = {_name(flight) for side in sides for flight in side if not flight.is_new}
    old, new = ({_identity(flight, inherited): flight for flight in side} for side in sides)
    differences = [
        FlightDifference(flight, old.get(identity), new.get(identity))
        for identity, flight in (old | new).items()
        if _decision(old.get(identity)) != _decision(new.get(identity))
    ]
    return sorted(differences, key=lambda each: (each.flight.start, each.flight.number))


def _identity(flight: FlightRow, inherited: Container[Hashable]) -> Hashable:
    """Each plan numbers its created flights in its own way, so those are known by what they do.

    One that a plan has from its parent keeps its number, like a scheduled flight.
    """
    if _name(flight) in inherited:
        return _name(flight)
    return flight.origin, flight.destination, _decision(flight)


def _name(flight: FlightRow) -> Hashable:
    return flight.id, flight.origin, flight.destination


def _decision(flight: FlightRow | None) -> Hashable:
    return (flight.aircraft, flight.departure, flight.arrival) if flight and flight.aircraft else None
