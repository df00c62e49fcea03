"""What holds throughout a run: who may do what, and the price of each decision."""

from dataclasses import replace

from solver.model.clock import started_hours
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Aircraft
from solver.model.leeway import FlightLeeway, Leeway
from solver.model.options import Options, Prices
from solver.model.roster import Roster
from solver.model.situation import Situation
from solver.problem.demand import Demand

_FREE = Prices(cancel=0, create=0, swap=0, retime=0)


class Terms:
    def __init__(self, situation: Situation, options: Options) -> None:
        self.situation, self.options, self.instance = situation, options, situation.instance
        self.demand = Demand(situation, options.profile)
        self.leeway = Leeway(situation)
        self.roster = Roster(situation)
        self.weight = situation.instance.costs.weights.operating
        self._earns_credits = options.profile == "challenge"
        self.prices = _FREE if self._earns_credits else options.prices
        self._added = {line.key for line in self.leeway.added}

    def reference(self, flight: Flight) -> Flight:
        """What its changes count from: itself, for one that the plan creates."""
        standing = self.situation.standings.get(flight.key)
        return standing.reference if standing else flight

    def aircraft(self, flight: Flight) -> Aircraft:
        """The one that flies it, or would have."""
        name = flight.aircraft or self.reference(flight).aircraft or self.instance.rotations[flight.key]
        return self.instance.fleet[name]

    def freedom(self, flight: Flight) -> FlightLeeway:
        """A cut in the cruise suits one aircraft, so it binds the flight to that one."""
        if self.situation.is_frozen(flight.key) or flight.key in self._added:
            flies = flight.aircraft is not None
            return FlightLeeway(flight.departure, flight.departure, flight.aircraft, flies, not flies)
        given = self.leeway.flights.get(flight.key, FlightLeeway(flight.departure, self.instance.window.end))
        planned = self.instance.schedule.get(flight.key, flight)
        return given if flight.duration == planned.duration else replace(given, aircraft=flight.aircraft)

    def is_created(self, key: FlightKey) -> bool:
        """Flying it counts as creating it: the parent plan, if there is one, does not fly it."""
        standing = self.situation.standings.get(key)
        return standing is None or standing.reference.aircraft is None

    def is_swap(self, flight: Flight, aircraft: str) -> bool:
        return not self.is_created(flight.key) and aircraft != self.reference(flight).aircraft

    def timing_price(self, flight: Flight) -> float:
        if self.is_created(flight.key):
            return self.prices.create
        return self.prices.retime * (flight.departure != self.reference(flight).departure)

    def cancelling_price(self, flight: Flight) -> float:
        if self._earns_credits:
            return -self._as_scheduled(flight)
        return self.prices.cancel * (not self.is_created(flight.key))

    def flying_price(self, flight: Flight, aircraft: Aircraft) -> float:
        """Without the price of a swap."""
        extra = self.weight * started_hours(flight.duration) * aircraft.hourly_cost - self._as_scheduled(
            flight
        )
        return extra if self._earns_credits else max(0.0, extra)

    def _as_scheduled(self, flight: Flight) -> float:
        name = self.instance.rotations.get(flight.key)
        hourly_cost = self.instance.fleet[name].hourly_cost if name else 0.0
        return self.weight * started_hours(flight.duration) * hourly_cost
