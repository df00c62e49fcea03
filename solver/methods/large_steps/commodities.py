"""Commodities, which are Sinclair's groups of passengers split until each trip costs all members the same."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass

from solver.methods.large_steps.trip_pricer import lower_legs
from solver.methods.large_steps.working_plan import SeatedGroup
from solver.problem.demand import Journey
from solver.problem.trips import Path


@dataclass(eq=False, slots=True)
class Commodity:
    """Passengers whom the model treats as interchangeable."""

    journey: Journey
    """Any one of their journeys. These differ only in the cost of losing a passenger."""
    groups: list[SeatedGroup]
    count: int

    def shares(self, seats: Mapping[Path, int], lost: Mapping[int, int]) -> Iterator[tuple[int, Path, int]]:
        """Share out the seats on each trip, yielding the index of a journey, a trip and a number.

        ``lost`` gives the passengers of each journey who are not carried. Passengers keep their trip where
        they can.
        """
        free, waiting = Counter(seats), Counter[int]()
        for group in self.groups:
            waiting[group.index] += group.count
        for index in waiting:
            if passengers := lost.get(index, 0):
                waiting[index] -= passengers
                yield index, (), passengers
        held = [(group.index, group.path, group.count) for group in self.groups]
        for index, path, most in (*held, *((index, path, self.count) for index in waiting for path in seats)):
            if passengers := min(most, waiting[index], free[path]):
                waiting[index] -= passengers
                free[path] -= passengers
                yield index, path, passengers


def commodities_of(groups: Iterable[SeatedGroup]) -> list[Commodity]:
    """Sort groups of passengers into commodities."""
    alike: dict[Hashable, list[SeatedGroup]] = {}
    for group in groups:
        alike.setdefault(_likeness(group.journey), []).append(group)
    return [Commodity(same[0].journey, same, sum(group.count for group in same)) for same in alike.values()]


def _likeness(journey: Journey) -> Hashable:
    return (
        (journey.origin, journey.destination, journey.ready, journey.due, journey.cabin),
        (journey.delay_rate, journey.band, journey.limited, lower_legs(journey)),
        journey.turn and (journey.turn, journey.turn_ready, bool(journey.flown)),
        journey.protected and journey.booked,
    )
