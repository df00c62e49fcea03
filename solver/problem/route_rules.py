"""The routes that one aircraft may fly in place of its route in a valid plan."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from solver.model.flights import Flight
from solver.model.instance import Aircraft
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.availability import Availability, settled_flights
from solver.problem.flight_terms import FlightTerms
from solver.problem.ground_periods import first_clear

Route: TypeAlias = tuple[Flight, ...]
"""An aircraft's flights after its past, in order of departure."""


class RouteRules(Availability):
    """An aircraft's availability under a plan's visits, with the pins and the flights that it may take."""

    def __init__(self, situation: Situation, terms: FlightTerms, plan: Plan, aircraft: Aircraft) -> None:
        past = settled_flights(situation, plan.routes.get(aircraft.name, ()))
        super().__init__(situation, aircraft, plan.visits, past)
        self._terms, self._instance, self._clock = terms, situation.instance, situation.clock
        self._is_closed = self.name in terms.pins.closed_routes
        self.is_unrestricted = not (self.periods or self.intervals or self._is_closed)

    def may_take(self, flight: Flight) -> bool:
        """Returns whether the aircraft's family, range and airports, and the pins, let it fly the flight."""
        constraints, instance = self._terms.constraints(flight.key), self._instance
        if constraints.must_cancel or flight.duration > self.aircraft.range:
            return False
        if not self.aircraft.may_use(flight.origin, flight.destination):
            return False
        if constraints.aircraft != self.name and (constraints.aircraft is not None or self._is_closed):
            return False
        if scheduled := instance.rotations.get(flight.key):
            return instance.allows_family(instance.fleet[scheduled].family, self.aircraft.family)
        is_created = self._terms.is_created(flight.key)
        return not is_created or self._terms.pins.may_create(flight.origin, flight.destination)

    def may_fly(self, flight: Flight) -> bool:
        """Returns whether the aircraft may fly the flight at its time, whatever the rest of the route is."""
        if fixed := self._terms.fixed.get(flight.key):
            return (fixed.aircraft, fixed.departure) == (self.name, flight.departure)
        constraints = self._terms.constraints(flight.key)
        return (
            max(constraints.earliest, self._clock) <= flight.departure <= constraints.latest
            and flight.arrival <= self._instance.window.end
            and self.may_take(flight)
            and (self.is_unrestricted or self._is_available_for(flight))
        )

    def _is_available_for(self, flight: Flight) -> bool:
        if first_clear(self.periods, flight.duration, flight.key.day, flight.departure) > flight.departure:
            return False
        return not any(each.covers(flight) and flight.arrival > each.land_by for each in self.intervals)

    def can_fly(self, route: Sequence[Flight]) -> bool:
        """Returns whether the route keeps every rule that does not involve other aircraft."""
        before, airport = self.last, self.airport_at(route, 0)
        for flight in route:
            is_ready = self.ready(before, flight.previous_leg) <= flight.departure
            if not (is_ready and flight.origin == airport and self.may_fly(flight)):
                return False
            before, airport = flight, flight.destination
        return self.is_unrestricted or self.keeps_maintenance(route)

    def circuits(self, route: Sequence[Flight]) -> Iterator[tuple[int, int]]:
        """Yields the slices that may be cancelled, and that return to where they began or end the route."""
        for first, leaving in enumerate(route):
            for last in range(first, len(route)):
                if self._terms.constraints(route[last].key).must_fly:
                    break
                if route[last].destination == leaving.origin or last == len(route) - 1:
                    yield first, last + 1
                    break
