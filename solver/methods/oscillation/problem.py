"""A situation with its airports, aircraft and flights numbered for the kernels."""

from collections.abc import Mapping
from dataclasses import replace

from solver.model.clock import DAY
from solver.model.flights import Flight, FlightKey
from solver.model.leeway import Leeway
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation, Standing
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
        self.leeway = Leeway(situation)
        self.midnight = instance.window.start // DAY * DAY
        self.airports = {code: index for index, code in enumerate(instance.airports)}
        self.fleet = sorted(instance.fleet.values(), key=lambda aircraft: aircraft.is_shuttle)
        self.working_tails = sum(not aircraft.is_shuttle for aircraft in self.fleet)
        self.tails: dict[str | None, int] = {
            aircraft.name: index for index, aircraft in enumerate(self.fleet)
        }
        self.standings = self._pinned_standings()
        self.flights = {key: index for index, key in enumerate(self.standings)}
        self.first_free = [len(settled_flights(situation, route)) for route in self.routes(first)]

    @property
    def pinned_changes(self) -> int:
        """The number of changes that the pins themselves make."""
        usual = self.situation.standings
        pinned = [standing for key, standing in self.standings.items() if standing is not usual.get(key)]
        return sum(len(change_kinds(self.situation, standing.reference)) for standing in pinned)

    def routes(self, plan: Plan) -> list[tuple[Flight, ...]]:
        """Return the plan's route for each aircraft but the shuttles, by index."""
        return [plan.routes.get(aircraft.name, ()) for aircraft in self.fleet[: self.working_tails]]

    def is_frozen(self, key: FlightKey) -> bool:
        """Return whether the rules or a pin fix the flight."""
        return key in self.standings and self.standings[key].frozen

    def _pinned_standings(self) -> Mapping[FlightKey, Standing]:
        """The search treats a flight that a pin cancels or adds as frozen."""
        standings = dict(self.situation.standings)
        for key, standing in standings.items():
            if not standing.frozen and self.leeway.flights[key].must_cancel:
                standings[key] = Standing(replace(standing.reference, aircraft=None), True, standing.earliest)
        for line in self.leeway.added:
            standings[line.key] = Standing(line, True, line.departure)
        return standings
