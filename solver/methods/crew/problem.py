"""The data that holds throughout a run: the rules, and the price of each decision."""

from dataclasses import replace

from solver.model.constraints import FlightConstraints, PlanConstraints
from solver.model.flights import Flight
from solver.model.instance import Aircraft
from solver.model.options import Options
from solver.model.situation import Situation
from solver.problem.demand import Demand
from solver.problem.duties import CrewRules
from solver.problem.duty_tables import DutyTables
from solver.problem.pricing import FlightPricing


class CrewProblem:
    """The situation as the paper's model sees it."""

    def __init__(self, situation: Situation, options: Options) -> None:
        self.situation, self.options, self.instance = situation, options, situation.instance
        self.demand = Demand(situation, options)
        self.constraints = PlanConstraints(situation)
        self.crew_rules = CrewRules(situation)
        self.duty_tables = DutyTables(self.crew_rules)
        self.roster = self.crew_rules.roster
        self.weight = situation.instance.costs.weights.operating
        self.pricing = FlightPricing(situation, options)
        self._added = {line.key for line in self.constraints.added}

    def reference(self, flight: Flight) -> Flight:
        """Returns the line that the flight's changes count from. A created flight is its own."""
        status = self.situation.statuses.get(flight.key)
        return status.reference if status else flight

    def aircraft(self, flight: Flight) -> Aircraft:
        """Returns the aircraft that flies the flight, or that would have flown it."""
        name = flight.aircraft or self.reference(flight).aircraft or self.instance.rotations[flight.key]
        return self.instance.fleet[name]

    def freedom(self, flight: Flight) -> FlightConstraints:
        """Returns what the flight may do. A cut in its cruise binds it to its present aircraft."""
        if self.situation.is_frozen(flight.key) or flight.key in self._added:
            flies = flight.aircraft is not None
            return FlightConstraints(flight.departure, flight.departure, flight.aircraft, flies, not flies)
        given = self.constraints.flights.get(
            flight.key, FlightConstraints(flight.departure, self.instance.window.end)
        )
        planned = self.instance.schedule.get(flight.key, flight)
        return given if flight.duration == planned.duration else replace(given, aircraft=flight.aircraft)

    def is_swap(self, flight: Flight, aircraft: str) -> bool:
        """Says whether flying the flight on this aircraft counts as a swap."""
        return not self.pricing.is_new(flight.key) and aircraft != self.reference(flight).aircraft
