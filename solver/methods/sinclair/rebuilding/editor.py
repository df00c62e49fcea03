"""The operations that every step of the search is made of."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from solver.methods.large_steps.rebooking import rebook
from solver.methods.large_steps.step_run import StepRun
from solver.methods.large_steps.unmet_demand import UnmetDemand
from solver.methods.large_steps.working_plan import SeatedGroup
from solver.methods.sinclair.rebuilding.settings import RebuildingSettings
from solver.model.flights import Flight
from solver.problem.departures import timed
from solver.problem.money import HALF_CENT
from solver.problem.trips import Service


class PlanEditor:
    """An editor that changes routes, seats the passengers again, and keeps an edit only if it pays."""

    def __init__(self, run: StepRun, settings: RebuildingSettings) -> None:
        self.working, self.routing, self.rng = run.working, run.working.routing, run.rng
        self.instance, self.unmet = run.task.situation.instance, UnmetDemand(run.working)
        self.settings, self._budget = settings, run.budget

    def attempt(self, edit: Callable[..., object], *arguments: Any) -> bool:
        """Make the edit and tell whether it lowers the cost. If it does not, it is undone."""
        self._budget.check()
        mark, cost = self.working.mark(), self.working.cost
        edit(*arguments)
        if self.working.cost < cost - HALF_CENT:
            return True
        self.working.undo(mark)
        return False

    def fly(self, proposed: Mapping[str, Sequence[Flight]]) -> bool:
        """Give the aircraft these flights, each as early as it can leave, and tell whether that is valid."""
        routes = timed(self.routing, proposed)
        if routes is None:
            return False
        _, new = self.routing.difference(routes)
        retimed = [flight for flight in new if self._is_new_or_retimed(flight)]
        self.reseat(self.working.reroute(routes))
        for flight in retimed:
            self._offer(self.working.services[flight.key])
        return True

    def _is_new_or_retimed(self, flight: Flight) -> bool:
        before = self.routing.flown.get(flight.key)
        return before is None or before.departure != flight.departure

    def reseat(self, groups: Iterable[SeatedGroup]) -> None:
        """Move groups to their cheapest trips, the costliest passengers first."""
        for group in sorted(groups, key=lambda group: -group.cost):
            rebook(self.working, group)

    def passengers(self, flights: Iterable[Flight]) -> int:
        """Count the seats that are taken on these flights."""
        services = self.working.services
        return sum(sum(services[flight.key].load) for flight in flights if flight.key in services)

    def _offer(self, service: Service) -> None:
        flight, refusals = service.flight, 0
        for group, leg in self.unmet.on((flight.origin, flight.destination)):
            if refusals == self.settings.most_refusals or sum(service.load) == sum(service.seats):
                return
            least = group.journey.delay_cost(flight.arrival + leg.minutes_after)
            if leg.ready <= flight.departure and least < group.cost and group.count:
                refusals = 0 if rebook(self.working, group) else refusals + 1
