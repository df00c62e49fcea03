"""From routes that keep the rules to routes that keep the pins too, or to a proof that none do."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from solver.methods.feasibility.lines import Routing
from solver.methods.feasibility.network import Network
from solver.methods.feasibility.pins.neighbours import neighbourhood
from solver.methods.feasibility.pins.refuting import refute
from solver.methods.feasibility.pins.rerouting import reroute
from solver.methods.feasibility.pins.scope import relaxed, restricted
from solver.methods.feasibility.pins.terms import Clash, Fault, Terms, badness
from solver.model.flights import Flight
from solver.model.options import Options
from solver.model.plan import Plan
from solver.rules import check_flights
from solver.rules.wording import counted
from solver.stopping.budget import Budget

_SIZES = (1, 2, 4, 8, 16, 32)
"""Aircraft in the neighbourhood, for one fruitless try after another."""
_ROUNDS = 4
"""Through all the sizes with no gain, before giving up."""
_EFFORT = 0.1
"""For each aircraft, in the first round."""
_MOST_FLIGHTS_IN_A_PROOF = 160


def mend(terms: Terms, routing: Routing, options: Options, budget: Budget) -> Routing | Clash:
    """A large-neighbourhood search by CP-SAT. Where it gains nothing, it tries a proof and then widens."""
    search = _Search(terms, routing.flights, options, budget)
    fleet = len(terms.situation.instance.fleet)
    sizes = sorted({min(size, fleet) for size in _SIZES})
    fruitless = 0
    while search.faults and fruitless < _ROUNDS * len(sizes) and not budget.is_spent():
        rounds, step = divmod(fruitless, len(sizes))
        names = search.draw(sizes[step])
        effort = _EFFORT * (1 + len(names)) * 2**rounds
        if search.improve(names, effort):
            fruitless = max(0, step - 1)
        elif clash := search.refute(names, effort):
            return clash
        else:
            fruitless += 1
    if search.faults:
        return Clash(tuple(sorted({fault.place for fault in search.faults})), proved=False)
    return Routing(search.lines, f"{routing.note} CP-SAT met the pins in {counted(search.solves, 'solve')}.")


class _Search:
    def __init__(self, terms: Terms, lines: tuple[Flight, ...], options: Options, budget: Budget) -> None:
        self._terms, self._budget = terms, budget
        self._unpinned = replace(terms.situation, pins=())
        self._network = Network(terms.situation, options.prices)
        self._random = Random(options.seed)
        self.lines, self._flown = lines, Plan(lines, ()).flown
        self.faults: Sequence[Fault] = terms.faults(self._flown)
        self.solves = 0

    def draw(self, size: int) -> set[str]:
        return neighbourhood(self._network, self._terms, self._flown, self.faults, size, self._random)

    def improve(self, names: set[str], effort: float) -> bool:
        self.solves += 1
        scope = restricted(self._network, self._terms, self._flown, names, self.faults)
        seed = self._random.getrandbits(30)
        lines = reroute(self._network, self._terms, scope, self._is_gain, self._budget, effort, seed)
        # The model only comes near the official maintenance test, so the checker has the last word.
        if lines is None or not self._is_gain(lines) or check_flights(self._unpinned, lines):
            return False
        self.lines, self._flown = lines, Plan(lines, ()).flown
        self.faults = self._terms.faults(self._flown)
        return True

    def _is_gain(self, lines: tuple[Flight, ...]) -> bool:
        return badness(self._terms.faults(Plan(lines, ()).flown)) < badness(self.faults)

    def refute(self, names: set[str], effort: float) -> Clash | None:
        if self._budget.is_spent():
            return None
        scope = relaxed(self._network, self._terms, names)
        if len(scope.nodes) > _MOST_FLIGHTS_IN_A_PROOF:
            return None
        return refute(self._network, self._terms, scope, self._budget, effort)
