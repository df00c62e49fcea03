"""The constructive and the destructive phase of Algorithm 1."""

from collections.abc import Iterator, Sequence

from solver.methods.large_steps.step_run import StepRun
from solver.methods.large_steps.unmet_demand import Pair, Request, UnmetDemand
from solver.methods.large_steps.working_plan import SeatedGroup
from solver.methods.mansi.detours import Detour, DetourModel
from solver.methods.mansi.routes import IdleInterval, RouteSearch, idle_intervals
from solver.methods.mansi.settings import MansiSettings
from solver.model.flights import Flight


class Phases:
    """The two phases, each of which offers detours to the assignment MIP and applies its choice."""

    def __init__(self, run: StepRun, settings: MansiSettings) -> None:
        self._run, self._working, self._rng = run, run.working, run.rng
        self._settings, self._unmet = settings, UnmetDemand(run.working)

    def construct(self, deleted: Sequence[Flight] = ()) -> None:
        """Offer new routes to idle aircraft and new trips to costly passengers (steps 1.1 to 1.3).

        If flights have just been ``deleted`` by force, their aircraft and their airport pairs come first.
        """
        wanted = self._wanted([(flight.origin, flight.destination) for flight in deleted])
        search, detours = RouteSearch(self._working, self._unmet, wanted, self._settings), []
        for interval in self._promising(wanted, deleted):
            self._run.budget.check()
            detours += search.detours(interval)
        served = dict.fromkeys((f.origin, f.destination) for detour in detours for f in detour.flights)
        groups = [request.group for pair in served for request in wanted.get(pair, ())]
        self._assign(detours, groups + self._working.draw_costly(self._rng, self._settings.groups_reseated))

    def destroy(self) -> None:
        """Delete nearly empty circuits where that pays (steps 2.1 and 2.2)."""
        circuits = sorted(
            self._circuits(), key=lambda circuit: self._load_factor(circuit) + self._rng.random() / 2
        )
        self._assign(circuits[: self._settings.circuits_offered], ())

    def destroy_by_force(self) -> list[Flight]:
        """Delete a circuit and some that leave its airport at about its time, and return their flights."""
        chosen, routing = self._related_circuits(), self._working.routing
        deleted = [flight for circuit in chosen for flight in self._flights(circuit)]
        shorter = {each.aircraft: each.within(routing.routes[each.aircraft]) for each in chosen}
        if any(group.journey.must_travel for group in self._aboard(deleted)) or not routing.can_take(shorter):
            return []
        self._working.reroute(shorter)
        return deleted

    def _related_circuits(self) -> list[Detour]:
        """Draw a circuit, preferring a costly one, and add near ones of other aircraft."""
        longest = self._settings.most_flights
        starts = {c: self._flights(c)[0] for c in self._circuits() if c.last - c.first <= longest}
        if not starts:
            return []
        [drawn] = self._rng.choices(list(starts), [self._harm(circuit) for circuit in starts])
        near = [circuit for circuit, flight in starts.items() if flight.origin == starts[drawn].origin]
        near.sort(key=lambda each: abs(starts[each].departure - starts[drawn].departure) * self._rng.random())
        chosen = {drawn.aircraft: drawn}
        for circuit in near[: self._rng.randint(1, self._settings.forced_deletions)]:
            chosen.setdefault(circuit.aircraft, circuit)
        return list(chosen.values())

    def _assign(self, offered: Sequence[Detour], groups: Sequence[SeatedGroup]) -> None:
        detours, budget = DetourModel(self._working, offered, groups), self._run.budget
        detours.model.add_searched_trips(self._settings.trips_per_group, budget)
        if detours.model.columns:
            search = self._run.at_most(self._settings.phase_seconds)
            detours.solve(search, budget, self._settings.phase_nodes)

    def _wanted(self, given: Sequence[Pair]) -> dict[Pair, list[Request]]:
        """Draw airport pairs that costly passengers need, and return the requests in both directions."""
        number = self._settings.groups_drawn_after_deleting if given else self._settings.groups_drawn
        drawn = self._working.draw_costly(self._rng, number)
        pairs = [*given] + [self._rng.choice(legs).pair for group in drawn if (legs := self._unmet.of(group))]
        both_ways = dict.fromkeys(way for there, back in pairs for way in ((there, back), (back, there)))
        return {
            pair: requests[: self._settings.requests_per_pair]
            for pair in both_ways
            if (requests := self._unmet.on(pair))
        }

    def _promising(self, wanted: dict[Pair, list[Request]], deleted: Sequence[Flight]) -> list[IdleInterval]:
        """Choose idle intervals for each pair, preferring aircraft at its origin, and a few at random."""
        idle, distances = (
            list(idle_intervals(self._working, self._settings.shortest_flight)),
            self._working.situation.instance.distances,
        )
        self._rng.shuffle(idle)
        freed = [
            interval
            for interval in idle
            for flight in deleted
            if flight.aircraft == interval.aircraft and interval.opens <= flight.departure <= interval.closes
        ]
        chosen = freed or idle[: self._settings.intervals_at_random]
        for (origin, destination), requests in wanted.items():
            if distance := distances.get((origin, destination)):
                ready = self._rng.choice(requests).leg.ready
                tails = self._working.routing.tails
                fitting = [
                    interval
                    for interval in idle
                    if interval.closes >= max(interval.opens, ready) + distance.minutes
                    and tails[interval.aircraft].aircraft.range >= distance.minutes
                ]
                fitting.sort(
                    key=lambda i: (i.airport != origin, max(0, i.opens - ready) // self._settings.equal_wait)
                )
                chosen += fitting[: self._settings.intervals_per_pair]
        return list(dict.fromkeys(chosen))

    def _circuits(self) -> Iterator[Detour]:
        """Yield the circuits of some aircraft. As in the paper, those due for maintenance keep theirs."""
        routing = self._working.routing
        names = [name for name, tail in routing.tails.items() if routing.routes[name] and not tail.intervals]
        for name in self._rng.sample(names, min(len(names), self._settings.aircraft_sampled)):
            tail, route = routing.tails[name], routing.routes[name]
            for first, last in tail.circuits(route):
                if tail.can_fly((circuit := Detour(name, first, last, ())).within(route)):
                    yield circuit

    def _flights(self, circuit: Detour) -> Sequence[Flight]:
        return self._working.routing.routes[circuit.aircraft][circuit.first : circuit.last]

    def _aboard(self, flights: Sequence[Flight]) -> Iterator[SeatedGroup]:
        for flight in flights:
            yield from self._working.aboard[self._working.services[flight.key]]

    def _harm(self, circuit: Detour) -> float:
        """Return the cost of the circuit's passengers, plus a constant that gives every circuit a chance."""
        least = self._settings.least_harm * self._working.demand.money_unit
        return least + sum(group.count * group.cost for group in self._aboard(self._flights(circuit)))

    def _load_factor(self, circuit: Detour) -> float:
        services = [self._working.services[flight.key] for flight in self._flights(circuit)]
        return sum(sum(s.load) for s in services) / max(1, sum(sum(s.seats) for s in services))
