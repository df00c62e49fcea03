"""The routing being built: which aircraft holds which flights and slots."""

from math import inf

from solver.methods.feasibility.moves import Move, Route
from solver.methods.feasibility.network import Network
from solver.methods.feasibility.tail import Tail
from solver.model.flights import Flight
from solver.problem.lines import plan_lines, with_frozen
from solver.problem.slots import Quota

DUTY_SURCHARGE = 100_000.0
"""For taking from an aircraft that has a duty, since that may bring it into the conflict too."""


class Board:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.routes: dict[str, Route] = dict.fromkeys(network.tails, ())
        """For an aircraft that awaits repair, the moves that it still holds."""
        self.protected: set[str] = set()
        """The aircraft that nothing may be taken from."""

    def assign(self, name: str, route: Route) -> Route:
        """Returns what the aircraft held before."""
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
        if all(len(quota.holders) < quota.room for quota in move.quotas):
            self.routes[move.aircraft] += (move,)
            for quota in move.quotas:
                quota.holders.append(move)

    def toll(self, quota: Quota) -> float:
        """The price for an aircraft that may take from others: the harm to whoever would give way."""
        beyond_room = len(quota.holders) - quota.room
        if beyond_room < 0:
            return 0.0
        harms = sorted(self._harm(move) for move in quota.holders)
        return harms[beyond_room] if quota.room else inf

    def least_harm(self, quota: Quota) -> float:
        return min(map(self._harm, quota.holders), default=0.0)

    def _harm(self, move: Move) -> float:
        if move.aircraft in self.protected:
            return inf
        return move.candidate.loss + DUTY_SURCHARGE * self.network.unit * bool(
            self.network.tails[move.aircraft].required_stops
        )

    def make_room(self, route: Route) -> list[Tail]:
        """Take from others what an assigned route needs, and return the aircraft that gave way."""
        displaced = []
        for move in route:
            # The flight comes before its slots, which its old aircraft then gives up anyway.
            for quota in move.quotas:
                while len(quota.holders) > quota.room:
                    lost = min(quota.holders, key=self._harm)
                    self.assign(
                        lost.aircraft, tuple(kept for kept in self.routes[lost.aircraft] if kept != lost)
                    )
                    displaced.append(self.network.tails[lost.aircraft])
        return displaced

    def flights(self) -> tuple[Flight, ...]:
        situation = self.network.situation
        lines = (move.line for route in self.routes.values() for move in route)
        return plan_lines(situation, with_frozen(situation, lines))
