"""How a change of capacity meets the limits that already hold: the airport's bands and earlier changes.

In a ROADEF file a later line replaces those limits, and so may raise them. ``strictest_lines`` writes a
change as lines that never do.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.model.capacity import ARRIVALS, DEPARTURES, DIRECTIONS, Capacity, Limit, Slot, touched_hours
from solver.model.clock import HOUR, Moment
from solver.model.disruptions import UNCHANGED, CapacityChange, Disruptions
from solver.model.instance import Instance
from solver.model.naming import ROADEF_NAMING, Naming
from solver.model.options import Reading


class LimitPeriod(NamedTuple):
    """A period in which an airport has the same hourly limits. A direction may be ``UNCHANGED``."""

    start: Moment
    end: Moment
    departures: int
    arrivals: int

    def __str__(self) -> str:
        return self.shown(ROADEF_NAMING, None)

    def shown(self, naming: Naming, airport: str | None) -> str:
        period = f"from {naming.time(self.start, airport)} to {naming.time(self.end, airport)}"
        return f"{show_limits(self.departures, self.arrivals)} {period}"


def show_limits(departures: int, arrivals: int) -> str:
    if departures == arrivals == 0:
        return "closed"
    limits = zip(DIRECTIONS, (departures, arrivals), strict=True)
    given = [f"{direction} {movements}" for direction, movements in limits if movements != UNCHANGED]
    return f"{' and '.join(given)} an hour" if given else "no further limit"


def raised_limits(
    instance: Instance, earlier: Iterable[CapacityChange], change: CapacityChange, reading: Reading = "plain"
) -> list[LimitPeriod]:
    """Returns the limits in the change's period that are stricter than it, and that its line would raise."""
    if change.is_restriction:
        return []
    capacity = _capacity(instance, earlier, change.airport, reading)
    raised = []
    for hour, limits in _hours(capacity, change):
        for start, end in _periods(hour, limits):
            own = _tightened(replace(hour, start=start, end=end), limits)
            departures, arrivals = (
                held if held < wanted else UNCHANGED
                for held, wanted in zip(own.movements, change.movements, strict=True)
            )
            raised.append(CapacityChange(change.airport, start, end, departures, arrivals))
    found = _joined(line for line in raised if line.movements != (UNCHANGED, UNCHANGED))
    return [LimitPeriod(line.start, line.end, *line.movements) for line in found]


def strictest_lines(
    instance: Instance, earlier: Iterable[CapacityChange], change: CapacityChange, reading: Reading
) -> list[CapacityChange]:
    """Returns lines to follow the earlier ones, so that both their limits and the change's hold.

    A change that raises nothing comes back as it is. Hours to which it adds nothing get no line.
    """
    if change.is_restriction:
        return [change]
    capacity = _capacity(instance, earlier, change.airport, reading)
    first, last = capacity.hours.start * HOUR, capacity.hours.stop * HOUR
    lines, restored = [replace(change, end=min(change.end, first))], []
    for hour, limits in _hours(capacity, change):
        line = _tightened(hour, limits)
        if line != hour and _adds_nothing(hour, limits):
            continue
        lines.append(line)
        parts = (replace(line, start=start, end=end) for start, end in _periods(hour, limits)[1:])
        restored += [stricter for part in parts if (stricter := _tightened(part, limits)) != part]
    lines.append(replace(change, start=max(change.start, last)))
    return _joined(line for line in lines if line.start < line.end) + restored


def hourly_lines(instance: Instance, restriction: CapacityChange) -> list[CapacityChange]:
    """Returns a percentage or a spread capacity as plain movements an hour, which a ROADEF file can hold."""
    if not restriction.percent:
        return [replace(restriction, spread=False)]
    alone = Disruptions(capacity_changes=(replace(restriction, spread=False),))
    airport = {restriction.airport: replace(instance.airports[restriction.airport], curfew=None)}
    capacity = Capacity(replace(instance, airports=airport, disruptions=alone), "plain")
    lines = []
    for hour, limits in _hours(capacity, restriction):
        departures, arrivals = (
            UNCHANGED if share == UNCHANGED else min(_holding(hour, held))
            for share, held in zip(restriction.movements, limits, strict=True)
        )
        lines.append(CapacityChange(hour.airport, hour.start, hour.end, departures, arrivals))
    return _joined(lines)


_Limits = tuple[list[Limit], list[Limit]]
"""The limits of one hour, for departures and for arrivals."""


def _capacity(
    instance: Instance, earlier: Iterable[CapacityChange], airport: str, reading: Reading
) -> Capacity:
    changes = tuple(change for change in earlier if change.airport == airport and not change.is_restriction)
    alone = replace(
        instance,
        airports={airport: replace(instance.airports[airport], curfew=None)},
        disruptions=Disruptions(capacity_changes=changes),
    )
    return Capacity(alone, reading)


def _hours(capacity: Capacity, change: CapacityChange) -> Iterator[tuple[CapacityChange, _Limits]]:
    """Yields the part of the change in each clock hour, with the limits that the hour has without it."""
    for hour in touched_hours(change, capacity.hours):
        part = replace(change, start=max(change.start, hour * HOUR), end=min(change.end, (hour + 1) * HOUR))
        departures, arrivals = (Slot(change.airport, hour, way) for way in (DEPARTURES, ARRIVALS))
        yield part, (capacity.limits(departures), capacity.limits(arrivals))


def _periods(line: CapacityChange, limits: _Limits) -> list[tuple[Moment, Moment]]:
    """Returns the line's own period, and then those of the limits within it, the longest first."""
    within = {
        (limit.start, limit.end)
        for limit in (*limits[DEPARTURES], *limits[ARRIVALS])
        if line.start <= limit.start and limit.end <= line.end
    }
    return sorted({(line.start, line.end), *within}, key=lambda period: (period[0] - period[1], period))


def _holding(line: CapacityChange, limits: Sequence[Limit]) -> list[int]:
    """Returns the limits that bind the whole of the line's period."""
    return [limit.movements for limit in limits if limit.start <= line.start and line.end <= limit.end]


def _tightened(line: CapacityChange, limits: _Limits) -> CapacityChange:
    departures, arrivals = (
        min([own, *_holding(line, held)]) for own, held in zip(line.movements, limits, strict=True)
    )
    return replace(line, departures=departures, arrivals=arrivals)


def _adds_nothing(line: CapacityChange, limits: _Limits) -> bool:
    return all(
        own == UNCHANGED or any(movements <= own for movements in _holding(line, held))
        for own, held in zip(line.movements, limits, strict=True)
    )


def _joined(lines: Iterable[CapacityChange]) -> list[CapacityChange]:
    """Returns the lines, merging each into the one before it if it continues that with equal limits."""
    joined: list[CapacityChange] = []
    for line in lines:
        last = joined[-1] if joined else None
        if (
            last
            and (last.movements, last.cause) == (line.movements, line.cause)
            and last.start <= line.start <= last.end
        ):
            joined[-1] = replace(last, end=max(last.end, line.end))
        else:
            joined.append(line)
    return joined
