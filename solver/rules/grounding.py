"""The warning that an aircraft stays on the ground for want of maintenance, and why it gets none."""

from collections.abc import Iterator

from solver.model.clock import Moment
from solver.model.flights import Flight
from solver.model.maintenance import Station
from solver.rules.context import CheckContext
from solver.rules.findings import Finding, Force, breach
from solver.rules.maintenance_intervals import MaintenanceInterval, place_at, show_counter
from solver.rules.wording import counted


def grounding(context: CheckContext, interval: MaintenanceInterval) -> Iterator[Finding]:
    """Warns if an aircraft is grounded in its last interval, and does not merely pass flights to others."""
    naming = context.naming
    ends = [flight.arrival for flight in interval.flights] + (
        [interval.opened_by.end] if interval.opened_by else []
    )
    since = max([context.situation.clock, interval.check_due or 0, *ends])
    lost = _lost_flights(context, interval.aircraft, since)
    if need := _need(context, interval, lost):
        place = place_at(context.instance, context.plan, interval.aircraft, since)
        obstacle = _obstacle(context, interval, place, since)
        if (
            obstacle
            or _need(context, interval, [])
            or any(flight.key not in context.flown for flight in lost)
        ):
            why = obstacle or "A station is within reach, but the plan gives it no visit."
            message = (
                f"{interval.aircraft} is grounded at {place} from {naming.time(since, place)}: {need}. {why}"
            )
            yield breach("grounded", None, message, aircraft=[interval.aircraft], force=Force.SETTLED)


def _need(context: CheckContext, interval: MaintenanceInterval, lost: list[Flight]) -> str | None:
    if interval.check_due is not None:
        return "it needs a check before its next flight"
    if interval.counters is None:
        return None
    end, reserve = context.instance.window.end, interval.counters.reserve
    now, then = interval.left(interval.flights, end), interval.left([*interval.flights, *lost], end)
    for counter, kept in enumerate(reserve):
        if now[counter] < kept:
            return f"it is {show_counter(counter, kept - now[counter])} short of its end allowance"
        if then[counter] < kept:
            spare = show_counter(counter, now[counter] - kept)
            return f"it has {spare} to spare, too little for the {counted(len(lost), 'flight')} ahead of it"
    return None


def _lost_flights(context: CheckContext, aircraft: str, since: Moment) -> list[Flight]:
    """Returns the aircraft's own flights from ``since`` on that are cancelled or given to other aircraft."""
    flown = context.flown
    return [
        flight
        for key, status in context.situation.statuses.items()
        if (flight := status.reference).aircraft == aircraft
        and status.earliest >= since
        and (key not in flown or flown[key].aircraft != aircraft)
    ]


def _obstacle(context: CheckContext, interval: MaintenanceInterval, place: str, since: Moment) -> str | None:
    """Returns what keeps the aircraft from every station, if anything does."""
    instance = context.instance
    family = instance.fleet[interval.aircraft].family
    everywhere = instance.maintenance.stations.values() if instance.maintenance else ()
    stations = {each.airport: each for each in everywhere if each.serves(family) and each.bays}
    if not stations:
        return f"No station serves the {family} family."
    if place in stations:
        if _has_room(context, stations[place], since):
            return None
        return f"The station at {place} is closed or full whenever a visit would fit in the window."
    elsewhere = f"{place} has no station for it"
    if interval.check_due is not None:
        return f"{elsewhere}, and it may not fly to one."
    ways = [(way.minutes, code) for code in stations if (way := instance.distances.get((place, code)))]
    if not ways:
        return f"{elsewhere}, and no route leads from there to one."
    minutes, nearest = min(ways)
    away = f"{elsewhere}. The nearest, {nearest}, is {counted(minutes, 'minute')} away"
    left = interval.left(interval.flights, since + minutes)
    if left.minutes < minutes or left.cycles < 1 or left.calendar < 0:
        return f"{away}, which is more than its limits allow."
    return None


def _has_room(context: CheckContext, station: Station, since: Moment) -> bool:
    instance = context.instance
    visits = [visit for visit in context.plan.visits if visit.airport == station.airport]
    closures = [each for each in instance.disruptions.station_closures if each.airport == station.airport]
    free_for = 0
    for minute in range(since, instance.window.end):
        is_shut = any(closure.start <= minute < closure.end for closure in closures)
        is_full = sum(visit.start <= minute < visit.end for visit in visits) >= station.bays
        free_for = 0 if is_shut or is_full or not station.is_open(minute, minute + 1) else free_for + 1
        if free_for == station.minutes:
            return True
    return False
