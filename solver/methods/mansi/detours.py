"""The assignment MIP of section 4.3: each aircraft takes at most one route in each of its intervals."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import inf
from typing import NamedTuple

from solver.methods.draft.assignment import Assignment, Name
from solver.methods.draft.draft import Draft, SeatedGroup
from solver.problem.route_rules import Route


class Detour(NamedTuple):
    """Flights in place of ``route[first:last]``. It fits the flights on either side as they stand."""

    aircraft: str
    first: int
    last: int
    flights: Route

    def within(self, route: Route) -> Route:
        return (*route[: self.first], *self.flights, *route[self.last :])


class Detours:
    def __init__(self, draft: Draft, detours: Sequence[Detour], others: Iterable[SeatedGroup] = ()) -> None:
        self._routes, self._tails, self._detours = draft.airside.routes, draft.airside.tails, detours
        places = dict.fromkeys((d.aircraft, place) for d in detours for place in range(d.first, d.last))
        self.model = Assignment(draft, [self._routes[name][place] for name, place in places], others)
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
        """It takes up the flights that it replaces, and the ground times around them."""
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

    def insist_on(self, number: int) -> None:
        """Leaves the model no choice about one detour."""
        name, first, _, _ = self._detours[number]
        self.model.bounds["ground", name, first] = 1, 1
        self.model.start.clear()

    def apply(self, values: Mapping[Name, float] | None) -> bool:
        if values is None:
            return False
        chosen = [detour for number, detour in enumerate(self._detours) if ("detour", number) in values]
        routes: dict[str, Route] = {}
        for detour in sorted(chosen, key=lambda detour: -detour.first):
            routes[detour.aircraft] = detour.within(
                routes.get(detour.aircraft, self._routes[detour.aircraft])
            )
        return self.model.apply(routes, values)
