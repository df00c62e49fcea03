"""The flights on which two plans for one airline disagree."""

from collections.abc import Container, Hashable, Iterable
from typing import NamedTuple

from solver.analysis.flights import FlightRow


class FlightDifference(NamedTuple):
    """A flight on which two plans differ. A side is None if only the other plan created the flight."""

    flight: FlightRow
    """The flight in either plan, which gives its number and its route."""
    before: FlightRow | None
    after: FlightRow | None


def differing_flights(before: Iterable[FlightRow], after: Iterable[FlightRow]) -> list[FlightDifference]:
    """Returns the flights on which two plans differ, in order of departure."""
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
    """Returns a key for matching flights. Created ones go by route, aircraft and times, not by number.

    One that a plan has from its parent keeps its number, like a scheduled flight.
    """
    if _name(flight) in inherited:
        return _name(flight)
    return flight.origin, flight.destination, _decision(flight)


def _name(flight: FlightRow) -> Hashable:
    return flight.id, flight.origin, flight.destination


def _decision(flight: FlightRow | None) -> Hashable:
    return (flight.aircraft, flight.departure, flight.arrival) if flight and flight.aircraft else None
