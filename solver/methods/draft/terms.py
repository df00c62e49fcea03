"""What may become of each flight, and what flying it adds to the profile's objective."""

from dataclasses import replace

from solver.model.flights import Flight, FlightKey
from solver.model.leeway import FlightLeeway, Leeway
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.pricing import FlightPricing


class Terms:
    def __init__(self, situation: Situation, options: Options, plan: Plan) -> None:
        self._instance, self._standings = situation.instance, situation.standings
        self.pricing = FlightPricing(situation, options)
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


def _movement(flight: Flight) -> tuple[str, str, int, str | None]:
    return flight.origin, flight.destination, flight.departure, flight.aircraft
