"""A situation numbered for the kernels."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import takewhile

from solver.model.clock import DAY
from solver.model.flights import Flight, FlightKey
from solver.model.leeway import Leeway
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation, Standing
from solver.problem.demand import Demand
from solver.rules import change_kinds


class Problem:
    def __init__(self, situation: Situation, options: Options, demand: Demand, first: Plan) -> None:
        """The flights and visits of ``first`` are valid. Its trips need not be, nor be there at all."""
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
        self.first_free = [len(list(takewhile(self._is_past, route))) for route in self.routes(first)]

    @property
    def pinned_changes(self) -> int:
        """Those that the pins themselves make."""
        usual = self.situation.standings
        pinned = [standing for key, standing in self.standings.items() if standing is not usual.get(key)]
        return sum(len(change_kinds(self.situation, standing.reference)) for standing in pinned)

    def routes(self, plan: Plan) -> list[tuple[Flight, ...]]:
        return [plan.routes.get(aircraft.name, ()) for aircraft in self.fleet[: self.working_tails]]

    def is_frozen(self, key: FlightKey) -> bool:
        return key in self.standings and self.standings[key].frozen

    def _pinned_standings(self) -> Mapping[FlightKey, Standing]:
        """To the search, a flight that is pinned as cancelled or as added is frozen so."""
        standings = dict(self.situation.standings)
        for key, standing in standings.items():
            if not standing.frozen and self.leeway.flights[key].must_cancel:
                standings[key] = Standing(replace(standing.reference, aircraft=None), True, standing.earliest)
        for line in self.leeway.added:
            standings[line.key] = Standing(line, True, line.departure)
        return standings

    def _is_past(self, flight: Flight) -> bool:
        """Nothing is ever put before such a flight, even if a delay has moved it into the window."""
        planned = self.situation.instance.schedule.get(flight.key, flight)
        return self.situation.is_frozen(flight.key) and planned.departure < self.situation.clock
