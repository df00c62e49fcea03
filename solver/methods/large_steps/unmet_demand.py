"""The flights that would help costly passengers, and an estimate of what each would save."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from solver.methods.large_steps.working_plan import SeatedGroup, WorkingPlan
from solver.model.clock import Moment
from solver.model.flights import Flight, FlightKey
from solver.problem.demand import Journey
from solver.problem.passenger_prices import LONGEST_DELAY

Pair: TypeAlias = tuple[str, str]
"""An origin and a destination."""


class UsefulLeg(NamedTuple):
    """A flight that a journey could use, either straight to its destination or in place of a booked leg."""

    pair: Pair
    ready: Moment
    minutes_after: int
    """The minutes from its landing to the end of the journey."""
    instead_of: FlightKey | None


class Request(NamedTuple):
    """A costly group of passengers, with a flight that it could use."""

    group: SeatedGroup
    leg: UsefulLeg


class UnmetDemand:
    """An index of the costly passengers of a working plan by the airport pairs that they could fly."""

    def __init__(self, working: WorkingPlan) -> None:
        self._working, self._schedule = working, working.situation.instance.schedule
        self._journeys: defaultdict[Pair, list[tuple[int, UsefulLeg]]] = defaultdict(list)
        for index, journey in enumerate(working.demand.journeys):
            for leg in self._useful_legs(journey):
                self._journeys[leg.pair].append((index, leg))

    def _useful_legs(self, journey: Journey) -> Iterator[UsefulLeg]:
        if journey.protected:
            return
        if journey.turn is None and journey.origin != journey.destination:
            yield UsefulLeg((journey.origin, journey.destination), journey.ready, 0, None)
        if len(journey.booked) > 1:
            for key, _ in journey.booked:
                if flight := self._schedule.get(key):
                    ready, pair = max(journey.ready, flight.departure), (flight.origin, flight.destination)
                    yield UsefulLeg(pair, ready, journey.due - flight.arrival, key)

    def of(self, group: SeatedGroup) -> list[UsefulLeg]:
        """Return the flights that a group could use and that the plan lacks or flies late."""
        return [leg for leg in self._useful_legs(group.journey) if self._is_missed(leg)]

    def on(self, pair: Pair) -> list[Request]:
        """Return the requests for a flight between two airports, the costliest passengers first."""
        requests = [
            Request(group, leg)
            for index, leg in self._journeys.get(pair, ())
            for group in self._working.groups[index].values()
            if group.cost > 0 and self._is_missed(leg)
        ]
        return sorted(requests, key=lambda request: -request.group.cost)

    def _is_missed(self, leg: UsefulLeg) -> bool:
        flight = self._working.routing.flown.get(leg.instead_of) if leg.instead_of else None
        return flight is None or flight.departure > leg.ready

    def worth(self, requests: Sequence[Request], flight: Flight, seats: int) -> float:
        """Estimate what those who fit on the flight would save, if the rest of their trips went as booked."""
        saved = 0.0
        for group, leg in requests:
            journey, arrival = group.journey, flight.arrival + leg.minutes_after
            if leg.ready > flight.departure or (journey.limited and arrival > journey.due + LONGEST_DELAY):
                continue
            if (saving := group.cost - journey.delay_cost(arrival)) > 0:
                saved += saving * min(seats, group.count)
                seats -= group.count
                if seats <= 0:
                    break
        return saved
