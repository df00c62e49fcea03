"""A situation with its airports, aircraft and flights numbered for the kernels."""

from collections.abc import Mapping
from dataclasses import replace

from solver.model.clock import DAY
from solver.model.constraints import PlanConstraints
from solver.model.flights import Flight, FlightKey
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import FlightStatus, Situation
from solver.problem.availability import settled_flights
from solver.problem.demand import Demand
from solver.rules import change_kinds


class Problem:
    """The input of the search, in which each airport, aircraft and flight has the index of its row.

    The flights and visits of the ``first`` plan are valid. Its trips may be invalid or missing.
    """

    def __init__(self, situation: Situation, options: Options, demand: Demand, first: Plan) -> None:
        instance = situation.instance
        self.situation, self.options, self.demand, self.first = situation, options, demand, first
        self.constraints = PlanConstraints(situation)
        self.midnight = instance.window.start // DAY * DAY
        self.airports = {code: index for index, code in enumerate(instance.airports)}
        self.fleet = sorted(instance.fleet.values(), key=lambda aircraft: aircraft.is_shuttle)
        self.working_tails = sum(not aircraft.is_shuttle for aircraft in self.fleet)
        self.tails: dict[str | None, int] = {
            aircraft.name: index for index, aircraft in enumerate(self.fleet)
        }
        self.statuses = self._pinned_statuses()
        self.flights = {key: index for index, key in enumerate(self.statuses)}
        self.first_free = [len(settled_flights(situation, route)) for route in self.routes(first)]

    @property
    def pinned_changes(self) -> int:
        """The number of changes that the pins themselves make."""
        usual = self.situation.statuses
        pinned = [status for key, status in self.statuses.items() if status is not usual.get(key)]
        return sum(len(change_kinds(self.situation, status.reference)) for status in pinned)

    def routes(self, plan: Plan) -> list[tuple[Flight, ...]]:
        """Return the plan's route for each aircraft but the shuttles, by index."""
        return [plan.routes.get(aircraft.name, ()) for aircraft in self.fleet[: self.working_tails]]

    def is_frozen(self, key: FlightKey) -> bool:
        """Return whether the rules or a pin fix the flight."""
        return key in self.statuses and self.statuses[key].frozen

    def _pinned_statuses(self) -> Mapping[FlightKey, FlightStatus]:
        """The search treats a flight that a pin cancels or adds as frozen."""
        statuses = dict(self.situation.statuses)
        for key, status in statuses.items():
            if not status.frozen and self.constraints.flights[key].must_cancel:
                statuses[key] = FlightStatus(replace(status.reference, aircraft=None), True, status.earliest)
        for line in self.constraints.added:
            statuses[line.key] = FlightStatus(line, True, line.departure)
        return statuses
