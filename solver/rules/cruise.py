"""Rules on flights that are flown faster than planned, and the fuel that this takes."""

from collections.abc import Iterator

from solver.model.cruise import CruiseData
from solver.model.flights import Flight
from solver.model.pins import KeepSpeed
from solver.rules.context import CheckContext
from solver.rules.cost import Charge
from solver.rules.findings import Finding, Force, Official, breach
from solver.rules.wording import counted


def findings(context: CheckContext) -> Iterator[Finding]:
    """Yields a finding for each cut in flying time, since the official checker refuses even a legal one."""
    naming = context.naming
    for data, flight, cut in _cuts(context):
        opening = f"Flight {naming.leg(flight)} is {counted(cut, 'minute')} shorter than planned"
        if fault := _fault(context, data, flight, cut):
            rule, message, force = fault[0], f"{opening}, but {fault[1]}.", Force.BINDING
        else:
            rule, force = "cruise_cut", Force.WAIVED
            message = f"{opening}. The cruise data allows that, but it makes the plan not an official one."
        yield breach(
            rule, Official.FLIGHT, message, flights=[flight.key], aircraft=[flight.aircraft], force=force
        )


def charges(context: CheckContext) -> Iterator[Charge]:
    """Yields the fuel cost of each cut. Of a cut beyond the limit, only the part within it is charged."""
    for data, flight, cut in _cuts(context):
        number, aircraft = flight.key.number, flight.aircraft or ""
        if allowed := min(cut, data.largest_whole_cut(number, aircraft)):
            yield Charge("fuel", data.extra_fuel(number, aircraft, allowed), flight.key)


def is_cut(context: CheckContext, flight: Flight) -> bool:
    """Says whether the plan speeds the flight up, on an instance that has cruise data."""
    return context.instance.cruise is not None and _minutes_cut(context, flight) > 0


def _minutes_cut(context: CheckContext, flight: Flight) -> int:
    """Returns the minutes that the plan cuts. A reported early arrival or a diversion is no cut."""
    line, news = context.instance.timetable.get(flight.key.number), context.situation.news.get(flight.key)
    if line is None or (news and news.arrival is not None and context.is_as_flown(flight)):
        return 0
    return line.arrival - line.departure - flight.duration


def _cuts(context: CheckContext) -> Iterator[tuple[CruiseData, Flight, int]]:
    if (data := context.instance.cruise) is not None:
        for flight in context.operated:
            if (cut := _minutes_cut(context, flight)) > 0:
                yield data, flight, cut


def _fault(context: CheckContext, data: CruiseData, flight: Flight, cut: int) -> tuple[str, str] | None:
    """Returns the name of the rule that the cut breaks and the reason, or None if the cut is legal."""
    situation, aircraft = context.situation, context.instance.fleet[flight.aircraft or ""]
    if KeepSpeed(flight.key) in situation.pins:
        return "pin_speed", "it is pinned to its planned speed"
    if situation.has_left(flight.key):
        is_as_flown = flight.duration == situation.statuses[flight.key].reference.duration
        return None if is_as_flown else ("cut_after_leaving", "it has left, so its speed cannot change")
    largest = 0 if aircraft.is_shuttle else data.largest_whole_cut(flight.key.number, aircraft.name)
    if cut > largest:
        limit = f"can cut {counted(largest, 'minute')} from it at most" if largest else "cannot speed it up"
        return "cut_too_long", f"{aircraft.name} {limit}"
    if flight.duration <= aircraft.range < flight.duration + cut:
        return "cut_for_range", f"speed does not bring it within the range of {aircraft.name}"
    return None
