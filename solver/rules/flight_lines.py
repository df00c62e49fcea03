"""Rules on the plan's flight lines: one for each scheduled flight, changed only as allowed."""

from collections.abc import Iterator

from solver.model.clock import DAY
from solver.model.flights import Flight
from solver.model.naming import Naming
from solver.model.situation import Situation
from solver.rules.context import CheckContext, airports
from solver.rules.cruise import is_cut
from solver.rules.findings import Finding, Force, Official, breach
from solver.rules.wording import counted


def frozen_flights(context: CheckContext) -> Iterator[Finding]:
    """Checks that departed flights, shuttles and flights that the disruption fixes stay as they are."""
    naming = context.naming
    opening = context.situation.opening
    official = Situation(opening.instance) if context.is_plain else opening
    yield from _past_flights(context)
    for key, status in official.statuses.items():
        if not status.frozen or (key in context.situation.news and context.situation.has_left(key)):
            continue
        fixed, flight = status.reference, context.flown.get(key)
        if flight is not None and key in context.repeated:
            flown = [line for line in context.repeated[key] if line.aircraft in context.routes]
            flight = next((line for line in flown if not _is_kept(fixed, line)), flight)
        if _is_kept(fixed, flight) or (flight is not None and _is_only_faster(context, fixed, flight)):
            continue
        yield breach(
            "frozen_flight",
            Official.FIXED_FLIGHTS,
            f"Flight {naming.leg(fixed)} {_why_frozen(context, fixed)}, "
            f"but in the plan it {_operation(naming, flight)}.",
            flights=[key],
            aircraft=[fixed.aircraft],
            force=Force.BINDING if opening.is_frozen(key) else Force.WAIVED,
        )


def _past_flights(context: CheckContext) -> Iterator[Finding]:
    """Checks that the flights that have left since the window opened stay as they were flown."""
    naming = context.naming
    situation = context.situation
    if not situation.has_moved_on:
        return
    for key, status in situation.statuses.items():
        flown, flight = status.reference, context.flown.get(key)
        is_news = key in situation.news and situation.has_left(key)
        if not status.frozen or (status == situation.opening.statuses.get(key) and not is_news):
            continue
        if flight is None or not _is_kept(flown, flight) or airports(flight) != airports(flown):
            message = (
                f"Flight {naming.leg(flown)} left at {naming.departure(flown)} on {flown.aircraft}, "
                f"but in the plan it {_operation(naming, flight)}."
            )
            yield breach("past_changed", None, message, flights=[key], aircraft=[flown.aircraft])


def _is_kept(fixed: Flight, flight: Flight | None) -> bool:
    if flight is None:
        return fixed.aircraft is None
    same_times = (flight.departure, flight.arrival) == (fixed.departure, fixed.arrival)
    return same_times and flight.aircraft == fixed.aircraft


def _is_only_faster(context: CheckContext, fixed: Flight, flight: Flight) -> bool:
    """Says whether the flight differs only by flying faster, which the rules on cuts then judge."""
    return is_cut(context, flight) and (flight.departure, flight.aircraft) == (
        fixed.departure,
        fixed.aircraft,
    )


def _why_frozen(context: CheckContext, fixed: Flight) -> str:
    if fixed.aircraft is None:
        return "is cancelled by the disruption"
    if context.instance.fleet[fixed.aircraft].is_shuttle:
        reason = "is a shuttle"
    elif fixed.departure < context.instance.window.start:
        reason = "is due out before the recovery window"
    else:
        reason = "has a delay that the official rules fix"
    return f"{reason}, so it {_operation(context.naming, fixed)}"


def _operation(naming: Naming, flight: Flight | None) -> str:
    if flight is None:
        return "is not flown"
    return f"leaves at {naming.departure(flight)} on {flight.aircraft}"


def timetable_kept(context: CheckContext) -> Iterator[Finding]:
    """Checks that a timetable number keeps its airports, its duration and its previous leg."""
    naming = context.naming
    for flight in context.operated:
        line = context.instance.timetable.get(flight.key.number)
        if line is None:
            continue
        if airports(flight) != (line.origin, line.destination):
            rule, fault = "flight_airports", f"must fly from {line.origin} to {line.destination}"
        elif flight.duration != line.arrival - line.departure and not is_cut(context, flight):
            planned = counted(line.arrival - line.departure, "minute")
            rule, fault = "flight_duration", f"takes {planned} in the timetable, not {flight.duration}"
        elif flight.previous_leg != line.previous_leg:
            rule, fault = (
                "previous_leg",
                f"must name {line.previous_leg and naming.short(line.previous_leg)} as its previous leg",
            )
        else:
            continue
        if not context.is_as_flown(flight):
            yield breach(rule, Official.FLIGHT, f"Flight {naming.leg(flight)} {fault}.", flights=[flight.key])


def earliest_departures(context: CheckContext) -> Iterator[Finding]:
    """Checks that no flight leaves before its planned time, nor an unfrozen one before its earliest time.

    Where the flight's slot is what holds it, the rule on slots reports the fault.
    """
    naming = context.naming
    statuses, imposed = context.situation.statuses, context.situation.opening.statuses
    for flight in context.operated:
        line, status = context.instance.timetable.get(flight.key.number), statuses.get(flight.key)
        if line is None:
            continue
        planned = flight.key.day * DAY + line.departure
        earliest = status.earliest if status and not status.frozen else planned
        slot = context.situation.departure_slots.get(flight.key)
        if (
            flight.departure >= earliest
            or (slot and slot.earliest == earliest)
            or context.is_as_flown(flight)
        ):
            continue
        report = Official.FLIGHT if flight.departure < planned else None
        if (
            report is None
            and status
            and imposed[flight.key].reference.departure > max(planned, flight.departure)
        ):
            report = Official.FIXED_FLIGHTS  # it ignores an imposed delay
        yield breach(
            "early_departure",
            report,
            f"Flight {naming.leg(flight)} leaves at {naming.departure(flight)}, "
            f"but cannot leave before {naming.time(earliest, flight.origin)}.",
            flights=[flight.key],
        )


def departure_slots(context: CheckContext) -> Iterator[Finding]:
    """Checks that a flight with a departure slot leaves within the slot's window, or is cancelled."""
    naming = context.naming
    for key, slot in context.situation.departure_slots.items():
        flight = context.flown.get(key)
        if flight is not None and not slot.earliest <= flight.departure <= slot.latest:
            message = (
                f"Flight {naming.leg(flight)} leaves at {naming.departure(flight)}, but its slot lets it "
                f"leave only {naming.period(slot.earliest, slot.latest, flight.origin)}."
            )
            yield breach("departure_slot", None, message, flights=[key], force=context.force_on([key]))


def swaps_within_family(context: CheckContext) -> Iterator[Finding]:
    """Checks that a flight keeps its family of aircraft, unless the airline allows that change of type."""
    naming = context.naming
    fleet = context.instance.fleet
    for flight in context.operated:
        scheduled = context.instance.rotations.get(flight.key)
        if scheduled is None or flight.aircraft is None:
            continue
        wanted, given = fleet[scheduled].family, fleet[flight.aircraft].family
        if not context.instance.allows_family(wanted, given):
            yield breach(
                "swap_family",
                Official.SWAP,
                f"Flight {naming.leg(flight)} needs an aircraft of the {wanted} family, "
                f"but {flight.aircraft} is of the {given} family.",
                flights=[flight.key],
                aircraft=[flight.aircraft],
                force=Force.SETTLED if context.is_as_flown(flight) else Force.BINDING,
            )


def known_aircraft(context: CheckContext) -> Iterator[Finding]:
    naming = context.naming
    for flight in context.plan.flights:
        if flight.aircraft is not None and flight.aircraft not in context.instance.fleet:
            message = f"Flight {naming.leg(flight)} is given to {flight.aircraft}, which is not in the fleet."
            yield breach("unknown_aircraft", None, message, flights=[flight.key])


def cancelled_lines(context: CheckContext) -> Iterator[Finding]:
    """Checks that only scheduled flights are cancelled, and that their lines keep airports and duration."""
    naming = context.naming
    for flight in context.plan.flights:
        if flight.aircraft is not None:
            continue
        planned = context.instance.schedule.get(flight.key)
        if planned is None:
            message = f"Flight {naming.leg(flight)} is cancelled, but it was never scheduled."
            yield breach(
                "cancelled_not_scheduled", Official.CANCELLED_CREATION, message, flights=[flight.key]
            )
        elif airports(flight) != airports(planned) or flight.duration != planned.duration:
            message = (
                f"Cancelled flight {naming.leg(planned)} of {counted(planned.duration, 'minute')} is "
                "written as "
                f"{flight.origin}-{flight.destination} of {flight.duration}, which distorts the cost."
            )
            yield breach("cancelled_line_altered", None, message, flights=[flight.key])


def no_missing_lines(context: CheckContext) -> Iterator[Finding]:
    """Checks that every flight has a line. A frozen flight that must fly is left to ``frozen_flights``."""
    naming = context.naming
    for key, status in context.situation.opening.statuses.items():
        if key not in context.lines and (not status.frozen or status.reference.aircraft is None):
            message = (
                f"Flight {naming.leg(status.reference)} is missing: the plan neither flies nor cancels it."
            )
            yield breach("missing_flight_line", None, message, flights=[key])


def no_duplicate_lines(context: CheckContext) -> Iterator[Finding]:
    naming = context.naming
    for key, lines in context.repeated.items():
        tails = sorted({line.aircraft for line in lines if line.aircraft and line.aircraft in context.routes})
        if len(tails) > 1:
            message = f"Flight {naming.flight(key)} is given to more than one aircraft: {', '.join(tails)}."
            yield breach("flight_on_two_aircraft", Official.FLIGHT, message, flights=[key], aircraft=tails)
        else:
            message = f"Flight {naming.flight(key)} is in the plan {len(lines)} times."
            yield breach("duplicate_flight_line", None, message, flights=[key])
