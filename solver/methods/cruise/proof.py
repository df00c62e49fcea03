"""Solves the paper's model to a proven gap, by tightening a small relaxation wherever it is too loose."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass

from solver.methods.cruise.network import Network, Swap
from solver.methods.cruise.push_back import waiting_for_aircraft
from solver.methods.cruise.relaxation import Relaxation
from solver.methods.cruise.schedule import Schedule, Wishes, realise
from solver.methods.cruise.scope import Scope
from solver.methods.cruise.settings import SETTINGS
from solver.methods.cruise.swaps import Offers, SwapMarket
from solver.methods.cruise.tails import TOLERANCE
from solver.problem.money import HALF_CENT
from solver.stopping.budget import Budget, OutOfTime


@dataclass(frozen=True, slots=True)
class Proof:
    """The best schedule found, and a lower bound on the cost of any."""

    schedule: Schedule
    bound: float

    @property
    def gap(self) -> float:
        """How far the cost is above the bound, as a share of the cost."""
        cost = self.schedule.cost
        return (cost - self.bound) / cost if cost > HALF_CENT else 0.0


def optimise(
    network: Network,
    budget: Budget,
    *,
    only: Collection[Swap] | None = None,
    gap: float = SETTINGS.gap,
    start: Wishes | None = None,
) -> Proof:
    """Returns the best schedule and bound that the budget allows. ``only`` limits the swaps to these."""
    search = _Tightening(network, only, gap)
    if start is not None:
        search.consider(start)
    with suppress(OutOfTime):
        search.close_gap(budget)
    return Proof(search.best, min(search.bound, search.best.cost))


class _Tightening:
    def __init__(self, network: Network, only: Collection[Swap] | None, gap: float) -> None:
        self._network, self._gap = network, gap
        self._scope = Scope(network)
        self._market = SwapMarket(self._scope, only)
        self.best = waiting_for_aircraft(network)
        self.bound = 0.0

    def consider(self, wishes: Wishes) -> None:
        schedule = realise(self._network, wishes)
        if schedule is not None and schedule.cost < self.best.cost:
            self.best = schedule

    def close_gap(self, budget: Budget) -> None:
        """Tightens until the gap closes. Linear rounds come first, since they find most for far less time."""
        linear = True
        while self.best.cost - self.bound > max(self._gap * self.best.cost, HALF_CENT):
            budget.check()
            has_grown = self._round(budget, linear)
            if not (has_grown or linear):
                return
            linear = has_grown

    def _round(self, budget: Budget, linear: bool) -> bool:
        """Solves the relaxation once, and says whether that led to tightening it."""
        offers = self._market.offers(budget)
        relaxation = Relaxation(self._scope, offers, self.best.cost)
        budget.check()
        values, bound = relaxation.model.solve(budget, gap=self._gap / 2, linear=linear)
        self.bound = max(self.bound, bound)
        if values is None:
            return False
        departures = {number: values[variable] for number, variable in relaxation.departures.items()}
        arrivals = {number: values[variable] for number, variable in relaxation.arrivals.items()}
        cuts = {n: departures[n] + self._network.sectors[n].duration - arrivals[n] for n in arrivals}
        swaps = [swap for swap, variable in relaxation.swaps.items() if values[variable] > 0.5 + TOLERANCE]
        self.consider(Wishes(swaps, departures, cuts))
        size = self._scope.size
        self._scope.add_missed(arrivals, departures)
        for number, cut in cuts.items():
            if cut > TOLERANCE and not linear:
                self._scope.add_tangent(number, cut)
        has_raised = self._tighten_swaps(relaxation, offers, values, budget)
        return has_raised or self._scope.size > size

    def _tighten_swaps(
        self, relaxation: Relaxation, offers: Offers, values: Sequence[float], budget: Budget
    ) -> bool:
        """Adds the swaps in use to the scope. Raises the wildcards in use, and says if there were any."""
        for swap, variable in relaxation.swaps.items():
            if values[variable] > SETTINGS.taken and swap not in self._scope.swaps:
                self._scope.add_swap(swap, offers.swaps[swap])
        taken = [
            number for number, variable in relaxation.wildcards.items() if values[variable] > SETTINGS.taken
        ]
        for number in taken:
            budget.check()
            self._market.raise_price(
                number, max(self._network.swap_cost, SETTINGS.smallest_step * self.best.cost)
            )
        return bool(taken)
