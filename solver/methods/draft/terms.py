"""What may become of each flight, and what flying it adds to the profile's objective."""

from dataclasses import replace

from solver.model.clock import started_hours
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Aircraft
from solver.model.leeway import FlightLeeway, Leeway
from solver.model.options import Options, Prices
from solver.model.plan import Plan
from solver.model.situation import Situation

_NO_PRICES = Prices(cancel=0.0, create=0.0, swap=0.0, retime=0.0)
_COUNTING = Prices(cancel=1.0, create=1.0, swap=1.0, retime=1.0)


class Terms:
    def __init__(self, situation: Situation, options: Options, plan: Plan) -> None:
        self._instance, self._standings = situation.instance, situation.standings
        self.earns_credits = options.profile == "challenge"
        self.prices = _NO_PRICES if self.earns_credits else options.prices
        self.pins = Leeway(situation)
        self._of_created = FlightLeeway(situation.clock, situation.instance.window.end)
        self._leeways = dict(self.pins.flights)
        added = {_movement(line) for line in self.pins.added}
        self.fixed = {
            key: flight
            for key, flight in plan.flown.items()
            if situation.is_frozen(key) or not self.has_usual_duration(flight) or _movement(flight) in added
        }
        """The flights that stay exactly as they are: frozen, sped up, or added by a pin."""
        for key, standing in self._standings.items():
            if standing.frozen:
                self._leeways[key] = replace(self._of_created, must_cancel=True)
        for key, flight in self.fixed.items():
            self._leeways[key] = FlightLeeway(flight.departure, flight.departure, flight.aircraft, True)

    def leeway(self, key: FlightKey) -> FlightLeeway:
        return self._leeways.get(key, self._of_created)

    def is_created(self, key: FlightKey) -> bool:
        """By this plan and of its own accord, so that the number means nothing."""
        return key not in self._leeways

    def has_usual_duration(self, flight: Flight) -> bool:
        planned = self._instance.schedule.get(flight.key)
        return planned is None or planned.duration == flight.duration

    def cost(self, flight: Flight, aircraft: Aircraft) -> float:
        """Of flying it at its time with this aircraft, against not flying it."""
        operating = self._instance.costs.weights.operating * self._operating_cost(flight, aircraft)
        return operating + self._priced_changes(flight, aircraft, self.prices)

    def changes(self, flight: Flight, aircraft: Aircraft) -> int:
        """Likewise, the number of changes: -1 for a flight as it should be, as that spares a cancellation."""
        return int(self._priced_changes(flight, aircraft, _COUNTING))

    def _operating_cost(self, flight: Flight, aircraft: Aircraft) -> float:
        hours, scheduled = started_hours(flight.duration), self._instance.rotations.get(flight.key)
        if scheduled is None or self.earns_credits:
            return hours * aircraft.hourly_cost
        return hours * max(0.0, aircraft.hourly_cost - self._instance.fleet[scheduled].hourly_cost)

    def _priced_changes(self, flight: Flight, aircraft: Aircraft, prices: Prices) -> float:
        standing = self._standings.get(flight.key)
        if standing is None or standing.reference.aircraft is None:
            return prices.create
        swapped = aircraft.name != standing.reference.aircraft
        retimed = flight.departure != standing.reference.departure
        return swapped * prices.swap + retimed * prices.retime - prices.cancel


def _movement(flight: Flight) -> tuple[str, str, int, str | None]:
    return flight.origin, flight.destination, flight.departure, flight.aircraft
