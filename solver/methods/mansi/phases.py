"""The constructive and the destructive phase of Algorithm 1."""

from collections.abc import Iterator, Sequence

from solver.methods.draft.draft import SeatedGroup
from solver.methods.draft.linked import LinkedMaster
from solver.methods.draft.sitting import Sitting
from solver.methods.draft.wants import Pair, Want, Wants
from solver.methods.draft.whole import solve_whole
from solver.methods.mansi.detours import Detour, Detours
from solver.methods.mansi.routes import Interval, RouteSearch, intervals

_COSTLY_DRAWN = 6
_RESEATED = 60
_WANTS_PER_PAIR = 40
_INTERVALS_PER_PAIR = 2
_INTERVALS_AT_RANDOM = 3
_CIRCUITS = 6
_TRIPS = 3
_MOST_NODES = 20
_MIP_SECONDS = 1.0


class Phases:
    def __init__(self, sitting: Sitting) -> None:
        self._sitting, self._draft, self._rng = sitting, sitting.draft, sitting.rng
        self._wants = Wants(sitting.draft)

    def construct(self) -> None:
        """Steps 1.1 to 1.3: routes for idle aircraft, trips for costly passengers, and their assignment."""
        wanted = self._wanted()
        search, detours = RouteSearch(self._draft, self._wants, wanted), []
        for interval in self._promising(wanted):
            self._sitting.budget.check()
            detours += search.detours(interval)
        served = dict.fromkeys((f.origin, f.destination) for detour in detours for f in detour.flights)
        groups = [want.group for pair in served for want in wanted.get(pair, ())]
        self._assign(detours, groups + self._draft.costly(self._rng, _RESEATED))

    def destroy(self, by_force: bool) -> None:
        """Steps 2.1 and 2.2: empty circuits go where that pays. ``by_force``, one goes in any case."""
        circuits = sorted(self._circuits(), key=lambda circuit: self._load(circuit) + self._rng.random() / 2)
        self._assign(circuits[: 1 if by_force else _CIRCUITS], (), by_force and bool(circuits))

    def _assign(
        self, offered: Sequence[Detour], groups: Sequence[SeatedGroup], by_force: bool = False
    ) -> None:
        detours, budget = Detours(self._draft, offered, groups), self._sitting.budget
        if by_force:
            detours.insist_on(0)
        detours.model.add_searched_trips(_TRIPS, budget)
        if detours.model.columns:
            search = self._sitting.at_most(_MIP_SECONDS)
            detours.apply(
                solve_whole(LinkedMaster(detours.model), search, budget, _MOST_NODES, must_gain=not by_force)
            )

    def _wanted(self) -> dict[Pair, list[Want]]:
        """The airport pairs of some costly passengers, both ways, with all who could use a flight there."""
        drawn = self._draft.costly(self._rng, _COSTLY_DRAWN)
        pairs = [self._rng.choice(hops).pair for group in drawn if (hops := self._wants.of(group))]
        both_ways = dict.fromkeys(way for there, back in pairs for way in ((there, back), (back, there)))
        return {pair: wants[:_WANTS_PER_PAIR] for pair in both_ways if (wants := self._wants.on(pair))}

    def _promising(self, wanted: dict[Pair, list[Want]]) -> list[Interval]:
        """For each pair, idle aircraft on the spot before others; and a few more, for their end positions."""
        idle, distances = list(intervals(self._draft)), self._draft.situation.instance.distances
        self._rng.shuffle(idle)
        chosen = idle[:_INTERVALS_AT_RANDOM]
        for (origin, destination), wants in wanted.items():
            if distance := distances.get((origin, destination)):
                ready = self._rng.choice(wants).hop.ready
                tails = self._draft.airside.tails
                fitting = [
                    interval
                    for interval in idle
                    if interval.closes >= max(interval.opens, ready) + distance.minutes
                    and tails[interval.aircraft].aircraft.range >= distance.minutes
                ]
                fitting.sort(key=lambda i: (i.airport != origin, max(0, i.opens - ready) // 180))
                chosen += fitting[:_INTERVALS_PER_PAIR]
        return list(dict.fromkeys(chosen))

    def _circuits(self) -> Iterator[Detour]:
        """Of a sample of the aircraft. As in the paper, those that are due for maintenance keep theirs."""
        airside = self._draft.airside
        names = [name for name, tail in airside.tails.items() if airside.routes[name] and not tail.intervals]
        for name in self._rng.sample(names, min(len(names), 5 * _CIRCUITS)):
            tail, route = airside.tails[name], airside.routes[name]
            for first, last in tail.circuits(route):
                if tail.can_fly((circuit := Detour(name, first, last, ())).within(route)):
                    yield circuit

    def _load(self, circuit: Detour) -> float:
        """The share of its seats that are taken."""
        flights = self._draft.airside.routes[circuit.aircraft][circuit.first : circuit.last]
        services = [self._draft.services[flight.key] for flight in flights]
        return sum(sum(s.load) for s in services) / max(1, sum(sum(s.seats) for s in services))
