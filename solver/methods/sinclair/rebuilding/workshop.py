"""What every step of the search does: edit routes, seat passengers again, and keep the edit if it pays."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from solver.methods.draft.draft import SeatedGroup
from solver.methods.draft.rebooking import rebook
from solver.methods.draft.sitting import Sitting
from solver.methods.draft.wants import Wants
from solver.model.flights import Flight
from solver.problem.departures import timed
from solver.problem.money import HALF_CENT
from solver.problem.trips import Service

_REFUSALS = 6
"""Passengers in a row who gain nothing by a flight, before it is offered to no more."""


class Workshop:
    def __init__(self, sitting: Sitting) -> None:
        self.draft, self.airside, self.rng = sitting.draft, sitting.draft.airside, sitting.rng
        self.instance, self.wants = sitting.task.situation.instance, Wants(sitting.draft)
        self._budget = sitting.budget

    def attempt(self, edit: Callable[..., object], *arguments: Any) -> bool:
        """Makes the edit, and takes it back unless it lowers the cost."""
        self._budget.check()
        mark, cost = self.draft.mark(), self.draft.cost
        edit(*arguments)
        if self.draft.cost < cost - HALF_CENT:
            return True
        self.draft.undo(mark)
        return False

    def fly(self, wishes: Mapping[str, Sequence[Flight]]) -> bool:
        """Gives the aircraft these flights, as soon as each can leave, if that is valid."""
        routes = timed(self.airside, wishes)
        if routes is None:
            return False
        _, new = self.airside.difference(routes)
        retimed = [flight for flight in new if self._is_news(flight)]
        self.reseat(self.draft.reroute(routes))
        for flight in retimed:
            self._offer(self.draft.services[flight.key])
        return True

    def _is_news(self, flight: Flight) -> bool:
        before = self.airside.flown.get(flight.key)
        return before is None or before.departure != flight.departure

    def reseat(self, groups: Iterable[SeatedGroup]) -> None:
        """By shortest paths, the dearest passengers first."""
        for group in sorted(groups, key=lambda group: -group.cost):
            rebook(self.draft, group)

    def _offer(self, service: Service) -> None:
        flight, refusals = service.flight, 0
        for group, hop in self.wants.on((flight.origin, flight.destination)):
            if refusals == _REFUSALS or sum(service.load) == sum(service.seats):
                return
            least = group.journey.delay_cost(flight.arrival + hop.minutes_after)
            if hop.ready <= flight.departure and least < group.cost and group.count:
                refusals = 0 if rebook(self.draft, group) else refusals + 1
