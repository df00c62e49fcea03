"""Who is on one flight: by cabin, by connection, and who was booked on it and is not."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from solver.analysis.fleet import AircraftRow
from solver.analysis.flights import FlightRow
from solver.analysis.trips import TripRow, parse_legs
from solver.model.flights import CABINS, MIN_CONNECTION

_CABIN_NAMES = ("first", "business", "economy")


class CabinLoad(NamedTuple):
    cabin: str
    booked: int
    passengers: int
    seats: int | None


class Connection(NamedTuple):
    flight: FlightRow
    """The other flight."""
    passengers: int
    minutes: int | None
    """The minutes on the ground between the two flights, or None if an invalid plan cancels either."""

    @property
    def is_missed(self) -> bool:
        return self.minutes is None or self.minutes < MIN_CONNECTION


class Manifest(NamedTuple):
    flight: FlightRow
    cabins: list[CabinLoad]
    inbound: list[Connection]
    onward: list[Connection]
    aboard: list[TripRow]
    displaced: list[TripRow]
    """The groups that were booked on the flight but are not on it."""


def manifest(
    flight: FlightRow,
    flights: Mapping[str, FlightRow],
    trips: Iterable[TripRow],
    fleet: Iterable[AircraftRow],
) -> Manifest:
    """Returns a flight's cabin loads, connections and passengers."""
    # Looking in the text first spares parsing the legs of every other trip.
    near = [trip for trip in trips if flight.id in trip.legs or flight.id in trip.booked_legs]
    aboard = [trip for trip in near if _cabin_on(flight, trip.legs)]
    booked = [trip for trip in near if _cabin_on(flight, trip.booked_legs)]
    aircraft = next((row for row in fleet if row.name == flight.aircraft), None)
    return Manifest(
        flight,
        _cabin_loads(flight, aircraft, booked, aboard),
        *_connections(flight, flights, aboard),
        aboard=aboard,
        displaced=[trip for trip in booked if not _cabin_on(flight, trip.legs)],
    )


def _cabin_on(flight: FlightRow, legs: str) -> str | None:
    return next((leg.cabin for leg in parse_legs(legs) if leg.flight == flight.id), None)


def _cabin_loads(
    flight: FlightRow, aircraft: AircraftRow | None, booked: Sequence[TripRow], aboard: Sequence[TripRow]
) -> list[CabinLoad]:
    bookings = {trip.booking: trip for trip in booked}.values()
    return [
        CabinLoad(
            name,
            sum(trip.booked for trip in bookings if _cabin_on(flight, trip.booked_legs) == cabin),
            sum(trip.passengers for trip in aboard if _cabin_on(flight, trip.legs) == cabin),
            getattr(aircraft, name) if aircraft else None,
        )
        for cabin, name in zip(CABINS, _CABIN_NAMES, strict=True)
    ]


def _connections(
    flight: FlightRow, flights: Mapping[str, FlightRow], aboard: Iterable[TripRow]
) -> tuple[list[Connection], list[Connection]]:
    """Returns the inbound and the onward connections, each with the shortest first."""
    counts: Counter[tuple[FlightRow, FlightRow]] = Counter()
    for trip in aboard:
        for first, second in pairwise(parse_legs(trip.legs)):
            if first.flight in flights and second.flight in flights:
                counts[flights[first.flight], flights[second.flight]] += trip.passengers
    pairs = sorted(counts, key=lambda pair: _ground_time(*pair) or 0)
    return (
        [Connection(pair[0], counts[pair], _ground_time(*pair)) for pair in pairs if pair[1] == flight],
        [Connection(pair[1], counts[pair], _ground_time(*pair)) for pair in pairs if pair[0] == flight],
    )


def _ground_time(first: FlightRow, second: FlightRow) -> int | None:
    return None if first.arrival is None or second.departure is None else second.departure - first.arrival
