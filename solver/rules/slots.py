"""The rules that airports' curfews, and their limits on departures and arrivals, are kept."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from solver.model.capacity import ARRIVALS, DEPARTURES, DIRECTIONS, Limit, Slot, movements_of
from solver.model.clock import DAY, HOUR, Moment, show_time
from solver.model.disruptions import UNCHANGED
from solver.model.flights import FlightKey
from solver.model.zones import to_local
from solver.rules.context import CheckContext
from solver.rules.findings import Finding, Force, Official, breach
from solver.rules.wording import counted

_Movement = tuple[Moment, FlightKey]


def airport_capacity(context: CheckContext) -> Iterator[Finding]:
    capacity = context.situation.capacity
    movements = _movements(context)
    for slot in _impossible_slots(context):
        movements.setdefault(slot, [])
    for place, moves in movements.items():
        slot = Slot(*place)
        if slot.hour not in capacity.hours:
            continue
        official, plain = capacity.official_limit(slot), capacity.plain_limits(slot)
        refused = official is not None and len(moves) > official.movements
        for limit in plain:
            if len(moves) > limit.movements and len(keys := _within(limit, moves)) > limit.movements:
                yield _overfull(context, slot, limit, keys, refused, context.force_on(keys))
        if official is not None and refused and official not in plain:
            remark = " That is how the official checker reads the airport's changes of capacity."
            yield _overfull(
                context, slot, official, _within(official, moves), refused, context.quirk_force, remark
            )


def curfews(context: CheckContext) -> Iterator[Finding]:
    """Checks that nothing takes off or lands while an airport's own clocks show a time within its curfew."""
    naming, instance = context.naming, context.instance
    closing = {code: airport for code, airport in instance.airports.items() if airport.curfew}
    for flight in context.operated if closing else ():
        for slot, moment in movements_of(flight, flight.departure):
            airport = closing.get(slot.airport)
            if airport is None or airport.curfew is None or instance.fleet[flight.aircraft or ""].is_shuttle:
                continue
            start, end = airport.curfew
            if (to_local(moment, airport.zone) - start) % DAY < (end - start) % DAY:
                message = (
                    f"Flight {naming.leg(flight)} {'leaves' if slot.direction == DEPARTURES else 'lands'} "
                    f"at {naming.time(moment, airport.code)}, but {airport.code} has a curfew "
                    f"from {show_time(start)} to {show_time(end)} local time."
                )
                force = context.force_on([flight.key])
                yield breach("curfew", None, message, flights=[flight.key], slots=[slot], force=force)


def bands_on_the_hour(context: CheckContext) -> Iterator[Finding]:
    """Reports capacity data for which the official checker accepts no plan at all."""
    yield from _limits_left_unchanged(context)
    for airport in context.instance.airports.values():
        for band in airport.bands:
            if band.end % HOUR:
                message = (
                    f"A capacity band of {airport.code} ends at {show_time(band.end)}, not on the hour. "
                    "The official checker crashes on this, whatever the plan."
                )
                yield breach("band_off_the_hour", Official.CRASH, message, force=context.quirk_force)


def _limits_left_unchanged(context: CheckContext) -> Iterator[Finding]:
    """Reports each change of capacity that leaves a direction as it was, which is officially unreadable."""
    changes = context.instance.disruptions.capacity_changes
    for airport in dict.fromkeys(change.airport for change in changes if UNCHANGED in change.movements):
        message = (
            f"A change of capacity at {airport} leaves a limit as it was, with -1. "
            "The official checker takes that as a limit below zero, and refuses every plan."
        )
        yield breach("limit_left_unchanged", Official.SLOTS, message, force=Force.WAIVED)


def _movements(context: CheckContext) -> dict[tuple[str, int, int], list[_Movement]]:
    """Returns the movements in each slot. The keys are plain tuples, which are quicker to make."""
    movements = defaultdict(list)
    for name, route in context.routes.items():
        if context.instance.fleet[name].is_shuttle:
            continue
        for flight in route:
            movements[flight.origin, flight.departure // HOUR, DEPARTURES].append(
                (flight.departure, flight.key)
            )
            movements[flight.destination, flight.arrival // HOUR, ARRIVALS].append(
                (flight.arrival, flight.key)
            )
    return movements


def _impossible_slots(context: CheckContext) -> Iterator[Slot]:
    """Yields the slots of airports with a negative limit, which fails even with no traffic."""
    instance = context.instance
    codes = [
        airport.code
        for airport in instance.airports.values()
        if any(min(band.departures, band.arrivals) < -1 for band in airport.bands)
    ]
    changes = instance.disruptions.capacity_changes
    codes += [change.airport for change in changes if min(change.departures, change.arrivals) < -1]
    for code in codes:
        for hour in context.situation.capacity.hours:
            yield from (Slot(code, hour, DEPARTURES), Slot(code, hour, ARRIVALS))


def _within(limit: Limit, movements: Sequence[_Movement]) -> list[FlightKey]:
    return [key for moment, key in sorted(movements) if limit.start <= moment < limit.end]


def _overfull(
    context: CheckContext,
    slot: Slot,
    limit: Limit,
    flights: Sequence[FlightKey],
    refused: bool,
    force: Force,
    remark: str = "",
) -> Finding:
    naming = context.naming
    allowed = counted(limit.movements, DIRECTIONS[slot.direction].removesuffix("s"))
    numbers = f": {', '.join(map(naming.designator, flights))}" if flights else ""
    message = (
        f"{slot.airport} allows {allowed} {naming.period(limit.start, limit.end, slot.airport)}, "
        f"but has {counted(len(flights), 'flight')}{numbers}.{remark}"
    )
    report = Official.SLOTS if refused else None
    return breach("airport_capacity", report, message, flights=flights, slots=[slot], force=force)
