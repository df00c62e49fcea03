"""The routes while they are being repaired: which aircraft holds which flights and slots."""

from math import inf

from solver.methods.feasibility.moves import Move, Route
from solver.methods.feasibility.network import Network
from solver.methods.feasibility.settings import SETTINGS
from solver.methods.feasibility.tail import Tail
from solver.model.flights import Flight
from solver.problem.lines import plan_lines, with_frozen
from solver.problem.slots import Quota


class RouteAssignment:
    """The moves of each aircraft. Each move is also listed among the holders of its quotas."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.routes: dict[str, Route] = dict.fromkeys(network.tails, ())
        """The route of each aircraft. One that awaits repair has the moves that it still holds."""
        self.protected: set[str] = set()
        """The aircraft that nothing may be taken from."""

    def assign(self, name: str, route: Route) -> Route:
        """Give the aircraft this route, whether or not there is room, and return what it held before."""
        before, self.routes[name] = self.routes[name], route
        for move in before:
            for quota in move.quotas:
                quota.holders.remove(move)
        for move in route:
            for quota in move.quotas:
                quota.holders.append(move)
        return before

    def claim(self, move: Move) -> None:
        """Add a move to its aircraft's holding, if there is room for it."""
        if all(quota.free > 0 for quota in move.quotas):
            self.routes[move.aircraft] += (move,)
            for quota in move.quotas:
                quota.holders.append(move)

    def price_to_take(self, quota: Quota) -> float:
        """Return the price for an aircraft that may take from others: the harm to the one that gives way."""
        beyond_room = -quota.free
        if beyond_room < 0:
            return 0.0
        harms = sorted(self._harm(move) for move in quota.holders)
        return harms[beyond_room] if quota.room else inf

    def least_harm(self, quota: Quota) -> float:
        """Return the least harm that taking the quota from one of its holders would do."""
        return min(map(self._harm, quota.holders), default=0.0)

    def _harm(self, move: Move) -> float:
        if move.aircraft in self.protected:
            return inf
        has_stops = bool(self.network.tails[move.aircraft].required_stops)
        return move.candidate.loss + SETTINGS.displacement_price * self.network.unit * has_stops

    def make_room(self, route: Route) -> list[Tail]:
        """Take from others what an assigned route needs, and return the aircraft that gave way."""
        displaced = []
        for move in route:
            # The flight's own quota comes first, since its old aircraft then gives up the slots too.
            for quota in move.quotas:
                while quota.free < 0:
                    lost = min(quota.holders, key=self._harm)
                    self.assign(
                        lost.aircraft, tuple(kept for kept in self.routes[lost.aircraft] if kept != lost)
                    )
                    displaced.append(self.network.tails[lost.aircraft])
        return displaced

    def flights(self) -> tuple[Flight, ...]:
        """Return the flight lines of the plan with these routes."""
        situation = self.network.situation
        lines = (move.line for route in self.routes.values() for move in route)
        return plan_lines(situation, with_frozen(situation, lines))
