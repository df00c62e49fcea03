"""A plan beside another, or beside what the airline really did, under one measure."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from solver.model.airline import Actual
from solver.model.clock import DAY, HOUR, Moment
from solver.model.disruptions import CapacityChange
from solver.model.flights import Flight
from solver.model.instance import Instance
from solver.model.plan import Plan

MINUTES_FOR_A_FLIGHT = 180
"""What a cancelled or a created flight adds to the score."""
MEASURE = (
    "The score is the minutes of departure delay, plus "
    f"{MINUTES_FOR_A_FLIGHT} for each flight cancelled or created."
)
CAVEATS = (
    "A lower score shows that the plan is of a sensible kind. It does not show that the airline could have "
    "done better.",
    "The solver knows the whole disruption in advance, and may use the first minute of each hour. It meets "
    "no de-icing and no everyday delays, nor the airline's real crews.",
    "The airline's flights, cancellations and delays are real. The planned rotations are reconstructed, and "
    "the passengers are synthetic. The data has no international legs and no ferry flights.",
)

_STORM_DEPARTURES = 20
_STORM_SHARE = 1 / 3
"""A storm has hit an airport where over this share of enough departures was cancelled or an hour late."""


class Performance(NamedTuple):
    """What became of the flights that were due to leave from some moment on."""

    cancelled: int
    created: int
    delayed: int
    delay_minutes: int
    longest_delay: int

    @property
    def score(self) -> int:
        return self.delay_minutes + MINUTES_FOR_A_FLIGHT * (self.cancelled + self.created)


@dataclass(frozen=True, slots=True)
class Comparison:
    """Two outcomes of the same flights."""

    plan: Performance
    other: Performance
    flights: int
    """The scheduled flights that were compared."""
    caveats: tuple[str, ...] = ()
    """The caveats that must be shown wherever the figures are."""

    def rows(self) -> list[tuple[str, int, int]]:
        """Returns each figure's label, the plan's value and the other's."""
        labels = (
            "Flights cancelled",
            "Flights created",
            "Flights delayed",
            "Minutes of delay",
            "Longest delay, minutes",
        )
        return [
            *zip(labels, self.plan, self.other, strict=True),
            ("Score", self.plan.score, self.other.score),
        ]


def has_actuals(instance: Instance) -> bool:
    """Says whether it is known what really happened on this day."""
    return bool(instance.airline and instance.airline.actuals)


def compare_with_actuals(instance: Instance, plan: Plan, now: Moment | None = None) -> Comparison:
    """Sets a plan beside what really became of the flights that were due to leave from ``now`` on.

    Raises ``ValueError`` if that is not known.
    """
    pairs = list(_with_actuals(instance, now))
    delays = [_real_delay(flight, actual) for flight, actual in pairs]
    ours = _of_plan(instance, plan, [flight for flight, _ in pairs], now)
    return Comparison(ours, _performance(delays, 0), len(pairs), (MEASURE, *CAVEATS))


def compare_plans(instance: Instance, plan: Plan, other: Plan, now: Moment | None = None) -> Comparison:
    """Sets two plans side by side, for the flights that were due to leave from ``now`` on."""
    flights = _due(instance, now)
    ours, theirs = (_of_plan(instance, each, flights, now) for each in (plan, other))
    return Comparison(ours, theirs, len(flights), (MEASURE,))


def with_storm(instance: Instance, start: Moment) -> Instance:
    """Returns the day with its real storm as hourly limits, for 24 hours from the hour of ``start``.

    Each airport that was badly hit may have no more movements in an hour than the airline really made there.
    Raises ``ValueError`` if it is not known what happened.
    """
    start -= start % HOUR
    due, upset, made = Counter[str](), Counter[str](), Counter[tuple[str, int, int]]()
    for flight, actual in _with_actuals(instance, None):
        delay = _real_delay(flight, actual)
        if start <= flight.departure < start + DAY:
            due[flight.origin] += 1
            upset[flight.origin] += delay is None or delay >= HOUR
        if delay is not None:
            # What was due before the start flies as scheduled in every plan.
            departure = flight.departure + (delay if flight.departure >= start else 0)
            made[flight.origin, departure // HOUR, 0] += 1
            made[flight.destination, (departure + flight.duration) // HOUR, 1] += 1
        elif flight.departure < start:
            made[flight.destination, flight.arrival // HOUR, 1] += 1
    hit = [
        code
        for code in sorted(due)
        if due[code] >= _STORM_DEPARTURES and upset[code] > _STORM_SHARE * due[code]
    ]
    limits = (
        CapacityChange(
            code, hour * HOUR, (hour + 1) * HOUR, made[code, hour, 0], made[code, hour, 1], cause="weather"
        )
        for code in hit
        for hour in range(start // HOUR, (start + DAY) // HOUR)
    )
    changes = (*instance.disruptions.capacity_changes, *limits)
    return replace(instance, disruptions=replace(instance.disruptions, capacity_changes=changes))


def _due(instance: Instance, now: Moment | None) -> list[Flight]:
    return [flight for flight in instance.schedule.values() if now is None or flight.departure >= now]


def _with_actuals(instance: Instance, now: Moment | None) -> Iterator[tuple[Flight, Actual]]:
    if instance.airline is None or not instance.airline.actuals:
        raise ValueError("it is not known what really happened on this day; only a BTS file tells that")
    actuals = instance.airline.actuals
    return ((flight, actuals[flight.key]) for flight in _due(instance, now) if flight.key in actuals)


def _real_delay(flight: Flight, actual: Actual) -> int | None:
    """Returns the minutes by which a flight left late, or None if it was cancelled."""
    return None if actual.cancelled else max(0, (actual.departure or flight.departure) - flight.departure)


def _of_plan(instance: Instance, plan: Plan, flights: Iterable[Flight], now: Moment | None) -> Performance:
    flown = plan.flown
    delays = [
        max(0, flown[each.key].departure - each.departure) if each.key in flown else None for each in flights
    ]
    created = [flight for key, flight in flown.items() if key not in instance.rotations]
    return _performance(delays, sum(now is None or flight.departure >= now for flight in created))


def _performance(delays: list[int | None], created: int) -> Performance:
    late = [delay for delay in delays if delay]
    return Performance(delays.count(None), created, len(late), sum(late), max(late, default=0))
