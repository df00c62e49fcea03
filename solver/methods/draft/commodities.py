"""Passengers who can be modelled as one: Sinclair's groups, narrowed until every trip costs them alike."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass

from solver.methods.draft.draft import SeatedGroup
from solver.model.flights import CABINS, Leg
from solver.problem.demand import Journey
from solver.problem.trips import Path


@dataclass(eq=False, slots=True)
class Commodity:
    journey: Journey
    """Any of theirs. Only what it costs to lose a passenger differs among them."""
    groups: list[SeatedGroup]
    count: int

    def shares(self, seats: Mapping[Path, int], lost: Mapping[int, int]) -> Iterator[tuple[int, Path, int]]:
        """Journey, trip and number, from the commodity's seats and each journey's lost. Who can stay does."""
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
    alike: dict[Hashable, list[SeatedGroup]] = {}
    for group in groups:
        alike.setdefault(_likeness(group.journey), []).append(group)
    return [Commodity(same[0].journey, same, sum(group.count for group in same)) for same in alike.values()]


def lower_legs(journey: Journey) -> tuple[Leg, ...]:
    """The booked seats below the booking's best cabin, which are no downgrade."""
    return tuple([leg for leg in journey.booking.legs if leg.cabin != CABINS[journey.cabin]])


def _likeness(journey: Journey) -> Hashable:
    return (
        (journey.origin, journey.destination, journey.ready, journey.due, journey.cabin),
        (journey.delay_rate, journey.band, journey.limited, lower_legs(journey)),
        journey.turn and (journey.turn, journey.turn_ready, bool(journey.flown)),
        journey.protected and journey.booked,
    )
