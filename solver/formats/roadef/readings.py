"""Where a disruption means one thing under ``roadef`` and another under ``plain``."""

from dataclasses import replace

from solver.model.capacity import (
    ARRIVALS,
    DEPARTURES,
    Capacity,
    Slot,
    officially_covered_hours,
    touched_hours,
)
from solver.model.clock import DAY, HOUR, show_day, show_moment, show_time
from solver.model.disruptions import CapacityChange, Disruptions, FlightDisruption, Outage
from solver.model.instance import Instance


def reads_differently(instance: Instance, entry: FlightDisruption | Outage | CapacityChange) -> str | None:
    """Returns what ``roadef`` forbids beyond the entry's plain meaning, or None if the readings agree.

    The entry is judged alone, and need not be among the instance's disruptions.
    """
    if isinstance(entry, FlightDisruption):
        return _delay(instance, entry)
    if isinstance(entry, Outage):
        return _outage(instance, entry)
    return _capacity_change(instance, entry)


def _delay(instance: Instance, entry: FlightDisruption) -> str | None:
    if entry.delay is None or instance.fleet[instance.rotations[entry.flight]].is_shuttle:
        return None
    planned = entry.flight.day * DAY + instance.timetable[entry.flight.number].departure
    if planned + entry.delay < instance.window.start:
        return None
    return (
        "the flight has not left when the window opens: under roadef rules it is fixed at its delayed time, "
        "under plain rules it can still be delayed further, swapped or cancelled"
    )


def _outage(instance: Instance, outage: Outage) -> str | None:
    first_day = show_day(outage.start // DAY)
    if outage.start // DAY == outage.end // DAY:
        return (
            f"under roadef rules {outage.aircraft} is grounded for all of {first_day}, "
            f"under plain rules only from {show_time(outage.start)} to {show_time(outage.end)}"
        )
    if outage.end < instance.window.end:
        return (
            f"under roadef rules a flight of {first_day} cannot wait for the aircraft to be back "
            "on a later date, under plain rules it can"
        )
    return None


def _capacity_change(instance: Instance, change: CapacityChange) -> str | None:
    alone = replace(
        instance,
        airports={change.airport: instance.airports[change.airport]},
        disruptions=Disruptions(capacity_changes=(change,)),
    )
    capacity = Capacity(alone, "roadef")
    officially = officially_covered_hours(change, instance.window.start, capacity.hours)
    hours = [
        hour
        for hour in sorted({*officially, *touched_hours(change, capacity.hours)})
        if any(_is_stricter(capacity, Slot(change.airport, hour, way)) for way in (DEPARTURES, ARRIVALS))
    ]
    if not hours:
        return None
    return (
        f"under roadef rules {change.airport} has tighter limits than this says in {len(hours)} "
        f"hour{'s' * (len(hours) > 1)} from {show_moment(hours[0] * HOUR)} to "
        f"{show_moment((hours[-1] + 1) * HOUR)}, under plain rules the times count as written"
    )


def _is_stricter(capacity: Capacity, slot: Slot) -> bool:
    """Says whether the official limit forbids something that the plain ones allow."""
    official = capacity.official_limit(slot)
    return official is not None and not any(
        limit.end - limit.start == HOUR and limit.movements <= official.movements
        for limit in capacity.plain_limits(slot)
    )
