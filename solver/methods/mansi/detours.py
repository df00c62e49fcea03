"""The assignment MIP of section 4.3, in which each aircraft takes at most one route in each interval."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import inf
from typing import NamedTuple

from solver.methods.large_steps.assignment import AssignmentModel, Name
from solver.methods.large_steps.integer import solve_integer
from solver.methods.large_steps.linked import LinkedMaster
from solver.methods.large_steps.working_plan import SeatedGroup, WorkingPlan
from solver.problem.route_rules import Route
from solver.stopping.budget import Budget


class Detour(NamedTuple):
    """Flights that replace ``route[first:last]`` of an aircraft, and fit the flights on either side."""

    aircraft: str
    first: int
    last: int
    flights: Route

    def within(self, route: Route) -> Route:
        """Return the route with this detour in place."""
        return (*route[: self.first], *self.flights, *route[self.last :])


class DetourModel:
    """The assignment model that chooses between some detours and the flights that they replace."""

    def __init__(
        self, working: WorkingPlan, detours: Sequence[Detour], others: Iterable[SeatedGroup] = ()
    ) -> None:
        self._routes, self._tails, self._detours = working.routing.routes, working.routing.tails, detours
        places = dict.fromkeys((d.aircraft, place) for d in detours for place in range(d.first, d.last))
        self.model = AssignmentModel(working, [self._routes[name][place] for name, place in places], others)
        for name, place in places:
            self.model.bounds["place", name, place] = 1, 1
            flights, rows = [self._routes[name][place]], {("place", name, place): 1.0}
            self.model.add_flying(("keep", name, place), self._tails[name], flights, rows)
            self.model.start["keep", name, place] = 1.0
        for number, detour in enumerate(detours):
            self.model.add_flying(
                ("detour", number), self._tails[detour.aircraft], detour.flights, self._rows(detour)
            )

    def _rows(self, detour: Detour) -> dict[Name, float]:
        """Return a detour's rows. It uses up the flights that it replaces and the ground times by them."""
        name, first, last, _ = detour
        tail, route = self._tails[name], self._routes[name]
        rows = defaultdict[Name, float](float, {("place", name, place): 1.0 for place in range(first, last)})
        for place in range(first, last + 1):
            self.model.bounds["ground", name, place] = -inf, 1
            rows["ground", name, place] = 1.0
        for flights, sign in ((detour.within(route), 1), (route, -1)) if last == len(route) else ():
            for row in self.model.ending(tail, tail.airport_at(flights, len(flights))):
                rows[row] += sign
        return rows

    def solve(self, search: Budget, budget: Budget, most_nodes: int) -> None:
        """Solve the model as ``solve_integer`` does, and put the solution, if any, into the working plan."""
        values = solve_integer(LinkedMaster(self.model), search, budget, most_nodes)
        if values is None:
            return
        chosen = [detour for number, detour in enumerate(self._detours) if ("detour", number) in values]
        routes: dict[str, Route] = {}
        for detour in sorted(chosen, key=lambda detour: -detour.first):
            routes[detour.aircraft] = detour.within(
                routes.get(detour.aircraft, self._routes[detour.aircraft])
            )
        self.model.apply(routes, values)
