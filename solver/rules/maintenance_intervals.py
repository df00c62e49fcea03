"""Each aircraft's flying between one maintenance visit and the next, recounted from a plan."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from solver.model.clock import Moment
from solver.model.flights import Flight
from solver.model.instance import Instance
from solver.model.maintenance import Allowance, Counters, PlannedVisit
from solver.model.plan import Plan

COUNTER_NAMES = ("flying time", "cycles", "calendar time")
"""The names of the three counters, in the order of ``Allowance``."""


@dataclass(frozen=True, slots=True)
class MaintenanceInterval:
    """An aircraft's flights from one visit to the next. The first and last intervals lack one visit."""

    aircraft: str
    counters: Counters | None
    opened_by: PlannedVisit | None
    closed_by: PlannedVisit | None
    flights: tuple[Flight, ...]
    check_due: Moment | None
    """The first moment in it at which a disruption calls for a check."""

    def left(self, flights: Sequence[Flight], moment: Moment) -> Allowance:
        """Returns the allowance left at a moment after these flights, which is negative beyond a limit."""
        counters = self.counters
        assert counters is not None
        minutes, cycles, serviced = (
            (0, 0, self.opened_by.end)
            if self.opened_by
            else (counters.minutes_used, counters.cycles_used, counters.last_visit)
        )
        return Allowance(
            counters.limit.minutes - minutes - sum(flight.duration for flight in flights),
            counters.limit.cycles - cycles - len(flights),
            counters.limit.calendar - (moment - serviced),
        )


def maintenance_intervals(instance: Instance, plan: Plan) -> Iterator[MaintenanceInterval]:
    """Yields each aircraft's intervals in order of time. One with no limits, checks or visits has none."""
    limits = instance.maintenance.counters if instance.maintenance else {}
    visits: defaultdict[str, list[PlannedVisit]] = defaultdict(list)
    for visit in sorted(plan.visits, key=lambda visit: visit.start):
        visits[visit.aircraft].append(visit)
    checks: defaultdict[str, list[Moment]] = defaultdict(list)
    for due in instance.disruptions.checks_due:
        if due.start < instance.window.end:
            checks[due.aircraft].append(due.start)
    for name in instance.fleet:
        if name in limits or name in visits or name in checks:
            route = plan.routes.get(name, ())
            for before, after in zip([None, *visits[name]], [*visits[name], None], strict=True):
                flights = tuple(flight for flight in route if _leaves_between(flight, before, after))
                due_at = min((at for at in checks[name] if _arises_between(at, before, after)), default=None)
                yield MaintenanceInterval(name, limits.get(name), before, after, flights, due_at)


def place_at(instance: Instance, plan: Plan, aircraft: str, moment: Moment) -> str:
    """Returns the airport to which the flights that leave before this moment bring the aircraft."""
    before = [flight for flight in plan.routes.get(aircraft, ()) if flight.departure < moment]
    return before[-1].destination if before else instance.fleet[aircraft].start_airport


def show_counter(counter: int, amount: int) -> str:
    """Returns an amount of a counter in words, such as ``3 cycles`` or ``2:05 hours of flying time``."""
    if COUNTER_NAMES[counter] == "cycles":
        return f"{amount} cycle{'' if amount == 1 else 's'}"
    return f"{amount // 60}:{amount % 60:02} hours of {COUNTER_NAMES[counter]}"


def _leaves_between(flight: Flight, before: PlannedVisit | None, after: PlannedVisit | None) -> bool:
    return (not before or flight.departure >= before.start) and (not after or flight.departure < after.start)


def _arises_between(moment: Moment, before: PlannedVisit | None, after: PlannedVisit | None) -> bool:
    """Says whether a check falls due between two visits. One that is under way does not satisfy it."""
    return (not before or moment > before.start) and (not after or moment <= after.start)
