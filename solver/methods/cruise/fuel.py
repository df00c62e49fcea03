"""The convex cost of cutting a cruise, and the polygon of tangents below it."""

from collections.abc import Iterable
from itertools import pairwise
from math import floor
from typing import NamedTuple

from solver.methods.cruise.network import Network
from solver.methods.cruise.settings import SETTINGS
from solver.model.cruise import Engines

_SAME_CUT = 1e-4
"""Two cuts that differ by fewer minutes than this count as one."""


class FuelCurve(NamedTuple):
    """The extra fuel cost of one sector with one kind of engines, by the minutes cut from its cruise."""

    minutes: float
    base_cost: float
    exponent: float
    largest_cut: float
    worthwhile_cut: float
    """The cut, in minutes, up to which the sector's own delay costs more than the fuel to avoid it."""

    def cost(self, cut: float) -> float:
        """Returns the extra fuel cost of cutting this many minutes."""
        return self.base_cost * ((self.minutes / (self.minutes - cut)) ** self.exponent - 1)

    def slope(self, cut: float) -> float:
        """Returns the cost of a further minute at this cut."""
        return self.exponent * (self.cost(cut) + self.base_cost) / (self.minutes - cut)

    def whole_cuts(self) -> list[tuple[float, float]]:
        """Returns each possible cut in whole minutes, with its cost."""
        return [(cut, self.cost(cut)) for cut in range(1, int(self.largest_cut) + 1)]

    def corners(self, touching: Iterable[float]) -> list[tuple[float, float]]:
        """Returns the cut and cost at each corner but (0, 0) of the polygon of tangents at these cuts."""
        if not self.largest_cut:
            return []
        inner = (cut for cut in (*touching, self.worthwhile_cut) if cut < self.largest_cut)
        cuts = sorted({*(share * self.largest_cut for share in SETTINGS.first_tangents), *inner})
        corners = [self._crossing(left, right) for left, right in pairwise(cuts)]
        return [*corners, (self.largest_cut, self.cost(self.largest_cut))]

    def _crossing(self, left: float, right: float) -> tuple[float, float]:
        """Returns the point at which the tangents at two cuts cross."""
        width, bend = right - left, self.slope(right) - self.slope(left)
        if width < _SAME_CUT or bend <= 0:
            return left, self.cost(left)
        step = (self.slope(right) * width - self.cost(right) + self.cost(left)) / bend
        step = min(max(step, 0.0), width)
        return left + step, self.cost(left) + step * self.slope(left)


_NO_CUT = FuelCurve(1.0, 0.0, 1.0, 0.0, 0.0)


def fuel_curve(network: Network, number: int, engines: Engines) -> FuelCurve:
    """Returns the fuel curve of a sector that is flown with these engines."""
    sector = network.sectors[number]
    if sector.cruise is None or not engines.largest_cut:
        return _NO_CUT
    (minutes, base_cost), exponent = sector.cruise, engines.exponent
    largest = (
        floor(minutes * engines.largest_cut + 1e-9)
        if network.whole_minutes
        else minutes * engines.largest_cut
    )
    if not sector.delay_cost:
        return FuelCurve(minutes, base_cost, exponent, largest, 0.0)
    # At this cut, the slope of the curve equals the cost of a minute's delay.
    balance = minutes * (1 - (exponent * base_cost / (minutes * sector.delay_cost)) ** (1 / (exponent + 1)))
    return FuelCurve(minutes, base_cost, exponent, largest, min(max(balance, 0.0), largest))
