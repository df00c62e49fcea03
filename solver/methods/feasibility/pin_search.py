"""Turns routes that keep the rules into routes that keep the pins too, or proves that none do."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from solver.methods.feasibility.network import Network
from solver.methods.feasibility.pin_neighbourhood import neighbourhood
from solver.methods.feasibility.pin_terms import Clash, Fault, PinTerms, badness
from solver.methods.feasibility.result import Routing
from solver.methods.feasibility.sat_proof import refute
from solver.methods.feasibility.sat_rerouting import reroute
from solver.methods.feasibility.sat_scope import relaxed, restricted
from solver.methods.feasibility.settings import SETTINGS
from solver.model.flights import Flight
from solver.model.options import Options
from solver.model.plan import Plan
from solver.rules import check_flights
from solver.rules.wording import counted
from solver.stopping.budget import Budget


def mend(terms: PinTerms, routing: Routing, options: Options, budget: Budget) -> Routing | Clash:
    """Run a large-neighbourhood search with CP-SAT. Where it gains nothing, try a proof and then widen."""
    search = _PinSearch(terms, routing.flights, options, budget)
    fleet = len(terms.situation.instance.fleet)
    sizes = sorted({min(size, fleet) for size in SETTINGS.neighbourhood_sizes})
    fruitless = 0
    while search.faults and fruitless < SETTINGS.fruitless_rounds * len(sizes) and not budget.is_spent():
        rounds, step = divmod(fruitless, len(sizes))
        names = search.draw(sizes[step])
        effort = SETTINGS.effort_per_aircraft * (1 + len(names)) * 2**rounds
        if search.improve(names, effort):
            fruitless = max(0, step - 1)
        elif clash := search.refute(names, effort):
            return clash
        else:
            fruitless += 1
    if search.faults:
        return Clash(tuple(sorted({fault.place for fault in search.faults})), proved=False)
    return Routing(search.lines, f"{routing.note} CP-SAT met the pins in {counted(search.solves, 'solve')}.")


class _PinSearch:
    """The best flight lines so far, with the pins that they still break."""

    def __init__(self, terms: PinTerms, lines: tuple[Flight, ...], options: Options, budget: Budget) -> None:
        self._terms, self._budget = terms, budget
        self._unpinned = replace(terms.situation, pins=())
        self._network = Network(terms.situation, options.prices)
        self._random = Random(options.seed)
        self.lines, self._flown = lines, Plan(lines, ()).flown
        self.faults: Sequence[Fault] = terms.faults(self._flown)
        self.solves = 0

    def draw(self, size: int) -> set[str]:
        """Return about ``size`` aircraft to reroute for one of the broken pins."""
        return neighbourhood(self._network, self._terms, self._flown, self.faults, size, self._random)

    def improve(self, names: set[str], effort: float) -> bool:
        """Reroute these aircraft, and return whether that left fewer faults."""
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
        """Return pins that are proved not to hold together, judging by these aircraft, or None."""
        if self._budget.is_spent():
            return None
        scope = relaxed(self._network, self._terms, names)
        if len(scope.nodes) > SETTINGS.flights_in_proof:
            return None
        return refute(self._network, self._terms, scope, self._budget, effort)
