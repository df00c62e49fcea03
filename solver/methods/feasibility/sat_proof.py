"""Proves that pins conflict, from a relaxation of the rules around a few aircraft.

Their own flights keep every rule but the official date test. Any other aircraft may take such a flight over
if it could be there. All else that they might fly, ferries and others' flights, is a *jump*: it takes the
shortest flying time, leaves and lands in hours that are not closed, and counts as one change.
"""

from collections import defaultdict
from math import ceil, inf

from ortools.sat.python.cp_model import INFEASIBLE, IntVar

from solver.methods.feasibility.intentions import may_fly
from solver.methods.feasibility.network import Network
from solver.methods.feasibility.pin_terms import Clash, PinTerms
from solver.methods.feasibility.sat_model import Choice, RoutingProgram, Stop
from solver.methods.feasibility.sat_pins import Holds, bind, changes
from solver.methods.feasibility.sat_scope import Scope, least_minutes
from solver.methods.feasibility.sat_solving import solve
from solver.model.capacity import ARRIVALS, DEPARTURES
from solver.stopping.budget import Budget


def refute(network: Network, terms: PinTerms, scope: Scope, budget: Budget, effort: float) -> Clash | None:
    """Return pins that cannot hold together, or None. Each is an assumption, so that CP-SAT names them."""
    program = RoutingProgram(network, scope)
    model = program.model
    assumed: defaultdict[int, IntVar] = defaultdict(lambda: model.new_bool_var(""))
    jumps = _Jumps(program)
    program.close_routes()
    bind(program, terms, assumed.__getitem__)
    jumps.bind(terms, assumed.__getitem__)
    for place, most in terms.most_changes.items():
        made = [change for choice in program.choices for change in changes(program, choice).values()]
        model.add(sum(made) + sum(jumps.taken.values()) <= most).only_enforce_if(assumed[place])
    model.add_assumptions(assumed.values())
    status, solver = solve(model, budget, effort, seed=0)
    if status != INFEASIBLE:
        return None
    needed = set(solver.sufficient_assumptions_for_infeasibility())
    places = sorted(place for place, holds in assumed.items() if holds.index in needed)
    return Clash(tuple(places)) if places else None


class _Jumps:
    """The variables and constraints of the jumps."""

    def __init__(self, program: RoutingProgram) -> None:
        self._program, self._model = program, program.model
        self._ground = min(min(t.aircraft.turn_round, t.aircraft.transit) for t in program.scope.tails)
        self._least: dict[tuple[str, str], float] = {}
        self.taken = {stop: self._model.new_bool_var("") for stop in program.stops}
        """For each stop, whether a jump follows it."""
        landings = {choice: self._moment(choice.flight.origin, ARRIVALS) for choice in program.choices}
        for stop in program.stops:
            self._offer(stop, landings)
        for choice in program.choices:
            self._keep_visit_in_reach(choice)

    def bind(self, terms: PinTerms, holds: Holds) -> None:
        """Bar the jumps that the pins rule out."""
        model = self._model
        for place, name in terms.closed_routes.items():
            for stop, jumps in self.taken.items():
                if name in stop.on:
                    model.add_bool_or([~holds(place), ~stop.on[name], ~jumps])
        for barring in self._barring_all(terms):
            for jumps in self.taken.values():
                model.add_bool_or([~jumps, *(~holds(place) for place in barring)])

    def _barring_all(self, terms: PinTerms) -> list[list[int]]:
        """Return the sets of pins that leave no flight to jump on."""
        program, situation = self._program, terms.situation
        inside = {choice.flight.key for choice in program.choices}
        others = [
            status.reference
            for key, status in situation.statuses.items()
            if not (status.frozen or key in inside)
            and any(may_fly(situation.instance, name, status.reference) for name in program.tails)
        ]
        no_ferries = [place for place, pair in terms.not_created.items() if pair is None]
        if not others:
            return [[place] for place in no_ferries]
        if all(flight.aircraft is not None for flight in others):
            return [[place, no_swaps] for place in no_ferries for no_swaps in terms.no_swaps]
        return []

    def _moment(self, airport: str, direction: int) -> tuple[IntVar, IntVar]:
        """Return the moment of a movement, and the literal under which the airport must be open for it."""
        program = self._program
        first, last = program.network.situation.clock, program.network.instance.window.end
        moment, is_made = self._model.new_int_var(first, max(first, last), ""), self._model.new_bool_var("")
        quotas = program.network.slots.during(airport, direction, first, last)
        program.avoid(moment, [(q.limit.start, q.limit.end) for q in quotas if not q.room], is_made)
        return moment, is_made

    def _offer(self, stop: Stop, landings: dict[Choice, tuple[IntVar, IntVar]]) -> None:
        model, ways = self._model, []
        leaves, does_leave = self._moment(stop.airport, DEPARTURES)
        model.add_implication(self.taken[stop], does_leave)
        model.add(leaves >= stop.landed + self._ground).only_enforce_if(does_leave)
        for after, (lands, does_land) in landings.items():
            minutes = self._minutes(stop.airport, after.flight.origin)
            if after is not stop and minutes < inf and not stop.on.keys().isdisjoint(after.on):
                ways.append(self._program.join(stop, after))
                model.add_implication(ways[-1], does_land)
                model.add(lands >= leaves + ceil(minutes - 1e-6)).only_enforce_if(ways[-1])
        if isinstance(stop, Choice):
            lands, does_land = landings[stop]
            model.add(stop.departure >= lands + self._ground_before(stop)).only_enforce_if(does_land)
        if stop.before_visit:  # A jump may also end at the visit, with no flight after it.
            ways.append(model.new_bool_var(""))
            stop.onward.append(ways[-1])
        model.add(sum(ways) == self.taken[stop])

    def _ground_before(self, choice: Choice) -> int:
        if choice.flight.previous_leg:
            return self._ground
        return min((self._program.tails[name].aircraft.turn_round for name in choice.on), default=0)

    def _minutes(self, origin: str, destination: str) -> float:
        if (origin, destination) not in self._least:
            network, tails = self._program.network, self._program.scope.tails
            self._least[origin, destination] = min(
                least_minutes(network, t, origin, destination) for t in tails
            )
        return self._least[origin, destination]

    def _keep_visit_in_reach(self, choice: Choice) -> None:
        """Leave time to fly to the visit and back, since it may lie unseen within a jump."""
        model, flight = self._model, choice.flight
        for name, is_before in choice.before_visit.items():
            if (visit := self._program.tails[name].fixed_visit) is None:
                continue
            there, back = (
                0 if origin == to else int(min(self._minutes(origin, to), visit.end)) + self._ground
                for origin, to in ((flight.destination, visit.airport), (visit.airport, flight.origin))
            )
            model.add(choice.arrival + there <= visit.start).only_enforce_if(is_before)
            model.add(choice.departure >= visit.end + back).only_enforce_if(choice.on[name], ~is_before)
