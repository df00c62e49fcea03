"""A recovery plan, line for line, so that anybody's plan can be held, valid or not."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from solver.model.crew import Duty
from solver.model.flights import Flight, FlightKey, Leg
from solver.model.maintenance import PlannedVisit


@dataclass(frozen=True, slots=True)
class Trip:
    """Some passengers of a booking, and the legs that they take."""

    booking: int
    kind: str
    price: float
    count: int
    legs: tuple[Leg, ...]
    cancelled: bool = False
    """Whether the line says ``cancelled``, so that the passengers go no further than their legs, if any."""
    legs_after_cancelled: int = 0
    """How many of the legs stand after that word, which no valid plan has."""


@dataclass(frozen=True)
class Plan:
    """A recovery plan's flights, trips, visits and duties. The official cost depends on the trips' order."""

    flights: tuple[Flight, ...]
    trips: tuple[Trip, ...]
    visits: tuple[PlannedVisit, ...] = ()
    duties: tuple[Duty, ...] = ()

    def __repr__(self) -> str:
        counts = f"{len(self.flown):,} of {len(self.flights):,} flights flown, {len(self.trips):,} trips"
        return f"<Plan: {counts}>"

    @cached_property
    def flown(self) -> Mapping[FlightKey, Flight]:
        return {flight.key: flight for flight in self.flights if flight.aircraft is not None}

    @cached_property
    def routes(self) -> Mapping[str, tuple[Flight, ...]]:
        """Each aircraft's flights in order of departure. An idle aircraft has no entry."""
        routes: dict[str, list[Flight]] = {}
        for flight in sorted(self.flights, key=lambda flight: flight.departure):
            if flight.aircraft is not None:
                routes.setdefault(flight.aircraft, []).append(flight)
        return {aircraft: tuple(route) for aircraft, route in routes.items()}
