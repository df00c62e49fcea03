"""What an improvement of a valid plan may do with each of its flights."""

from dataclasses import replace

from solver.model.constraints import FlightConstraints, PlanConstraints
from solver.model.flights import Flight, FlightKey
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.pricing import FlightPricing


class FlightTerms:
    """The prices, and the freedom that the rules, the pins and the plan leave to each flight."""

    def __init__(self, situation: Situation, options: Options, plan: Plan) -> None:
        self._instance, self._statuses = situation.instance, situation.statuses
        self.pricing = FlightPricing(situation, options)
        self.pins = PlanConstraints(situation)
        self._of_created = FlightConstraints(situation.clock, situation.instance.window.end)
        self._flight_constraints = dict(self.pins.flights)
        added = {_movement(line) for line in self.pins.added}
        self.fixed = {
            key: flight
            for key, flight in plan.flown.items()
            if situation.is_frozen(key) or not self.has_usual_duration(flight) or _movement(flight) in added
        }
        """The flights that stay exactly as they are: frozen, sped up, or added by a pin."""
        for key, status in self._statuses.items():
            if status.frozen:
                self._flight_constraints[key] = replace(self._of_created, must_cancel=True)
        for key, flight in self.fixed.items():
            self._flight_constraints[key] = FlightConstraints(
                flight.departure, flight.departure, flight.aircraft, True
            )

    def constraints(self, key: FlightKey) -> FlightConstraints:
        """Returns the times and the aircraft that the flight may have."""
        return self._flight_constraints.get(key, self._of_created)

    def is_created(self, key: FlightKey) -> bool:
        """Returns whether this plan created the flight with no pin, so that its number may change."""
        return key not in self._flight_constraints

    def has_usual_duration(self, flight: Flight) -> bool:
        """Returns whether the flight is flown at its planned speed."""
        planned = self._instance.schedule.get(flight.key)
        return planned is None or planned.duration == flight.duration


def _movement(flight: Flight) -> tuple[str, str, int, str | None]:
    return flight.origin, flight.destination, flight.departure, flight.aircraft
