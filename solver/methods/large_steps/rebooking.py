"""The search for cheaper trips for the passengers of a working plan."""

from collections.abc import Container, Iterator

from solver.methods.large_steps.working_plan import SeatedGroup, WorkingPlan
from solver.model.flights import CABINS
from solver.problem.money import HALF_CENT
from solver.problem.trip_search import cheapest_trips
from solver.problem.trips import Path, Service


def best_trips(
    working: WorkingPlan, group: SeatedGroup, below: float, most: int = 1, avoiding: Container[Service] = ()
) -> list[Path]:
    """Returns trips that cost less than ``below``, cheapest first. The group's own seats count as free."""
    for service, cabin in group.path:
        service.load[cabin] -= group.count
    found = cheapest_trips(working.demand, working.timetable, group.journey, below, most, avoiding)
    for service, cabin in group.path:
        service.load[cabin] += group.count
    return found


def rebook(working: WorkingPlan, group: SeatedGroup) -> bool:
    """Moves passengers to cheaper trips while there are seats, and says whether it moved any."""
    before = group.count
    while group.count and (found := best_trips(working, group, group.cost - HALF_CENT)):
        rooms = [service.room(cabin) for service, cabin in found[0] if (service, cabin) not in group.path]
        working.move(group, found[0], min([group.count, *rooms]))
    return group.count < before


def in_each_cabin(path: Path) -> Iterator[Path]:
    """Yields the trip itself, and then the same flights in each cabin, where they have that cabin."""
    yield path
    for cabin in range(len(CABINS)):
        yield tuple([(service, cabin if service.seats[cabin] else own) for service, own in path])
