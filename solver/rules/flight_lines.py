"""Rules on the plan's flight lines: one for each scheduled flight, changed only as allowed."""

from collections.abc import Iterator

from solver.model.clock import DAY
from solver.model.flights import Flight
from solver.model.naming import Naming
from solver.model.situation import Situation
from solver.rules.cruise import is_cut
from solver.rules.findings import Finding, Force, Official, breach
from solver.rules.review import Review, airports
from solver.rules.wording import counted


def frozen_flights(review: Review) -> Iterator[Finding]:
    """What has left, shuttles and what the disruption fixes stay exactly as they are."""
    naming = review.naming
    opening = review.situation.opening
    official = Situation(review.instance) if review.is_plain else opening
    yield from _past_flights(review)
    for key, standing in official.standings.items():
        if not standing.frozen:
            continue
        fixed, flight = standing.reference, review.flown.get(key)
        if flight is not None and key in review.repeated:
            flown = [line for line in review.repeated[key] if line.aircraft in review.routes]
            flight = next((line for line in flown if not _is_kept(fixed, line)), flight)
        if _is_kept(fixed, flight) or (flight is not None and _is_only_faster(review, fixed, flight)):
            continue
        yield breach(
            "frozen_flight",
            Official.FIXED_FLIGHTS,
            f"Flight {naming.leg(fixed)} {_why_frozen(review, fixed)}, "
            f"but in the plan it {_operation(naming, flight)}.",
            flights=[key],
            aircraft=[fixed.aircraft],
            force=Force.BINDING if opening.is_frozen(key) else Force.WAIVED,
        )


def _past_flights(review: Review) -> Iterator[Finding]:
    """Those that have left since the window opened."""
    naming = review.naming
    situation = review.situation
    if not situation.has_moved_on:
        return
    for key, standing in situation.standings.items():
        flown, flight = standing.reference, review.flown.get(key)
        if not standing.frozen or standing == situation.opening.standings.get(key):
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


def _is_only_faster(review: Review, fixed: Flight, flight: Flight) -> bool:
    """The rules on cuts say whether it may be."""
    return is_cut(review, flight) and (flight.departure, flight.aircraft) == (fixed.departure, fixed.aircraft)


def _why_frozen(review: Review, fixed: Flight) -> str:
    if fixed.aircraft is None:
        return "is cancelled by the disruption"
    if review.instance.fleet[fixed.aircraft].is_shuttle:
        reason = "is a shuttle"
    elif fixed.departure < review.instance.window.start:
        reason = "is due out before the recovery window"
    else:
        reason = "has a delay that the official rules fix"
    return f"{reason}, so it {_operation(review.naming, fixed)}"


def _operation(naming: Naming, flight: Flight | None) -> str:
    if flight is None:
        return "is not flown"
    return f"leaves at {naming.departure(flight)} on {flight.aircraft}"


def timetable_kept(review: Review) -> Iterator[Finding]:
    """A timetable number keeps its airports, its duration and its previous leg."""
    naming = review.naming
    for flight in review.operated:
        line = review.instance.timetable.get(flight.key.number)
        if line is None:
            continue
        if airports(flight) != (line.origin, line.destination):
            rule, fault = "flight_airports", f"must fly from {line.origin} to {line.destination}"
        elif flight.duration != line.arrival - line.departure and not is_cut(review, flight):
            planned = counted(line.arrival - line.departure, "minute")
            rule, fault = "flight_duration", f"takes {planned} in the timetable, not {flight.duration}"
        elif flight.previous_leg != line.previous_leg:
            rule, fault = (
                "previous_leg",
                f"must name {line.previous_leg and naming.short(line.previous_leg)} as its previous leg",
            )
        else:
            continue
        yield breach(rule, Official.FLIGHT, f"Flight {naming.leg(flight)} {fault}.", flights=[flight.key])


def earliest_departures(review: Review) -> Iterator[Finding]:
    """No flight leaves before its planned time, nor a free one before it is able to.

    Where the flight's slot is what holds it, the rule on slots reports the fault.
    """
    naming = review.naming
    standings, imposed = review.situation.standings, review.situation.opening.standings
    for flight in review.operated:
        line, standing = review.instance.timetable.get(flight.key.number), standings.get(flight.key)
        if line is None:
            continue
        planned = flight.key.day * DAY + line.departure
        earliest = standing.earliest if standing and not standing.frozen else planned
        slot = review.situation.departure_slots.get(flight.key)
        if flight.departure >= earliest or (slot and slot.earliest == earliest):
            continue
        report = Official.FLIGHT if flight.departure < planned else None
        if (
            report is None
            and standing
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


def departure_slots(review: Review) -> Iterator[Finding]:
    """A flight with a departure slot leaves within the slot's window, or is cancelled."""
    naming = review.naming
    for key, slot in review.situation.departure_slots.items():
        flight = review.flown.get(key)
        if flight is not None and not slot.earliest <= flight.departure <= slot.latest:
            message = (
                f"Flight {naming.leg(flight)} leaves at {naming.departure(flight)}, but its slot lets it "
                f"leave only {naming.period(slot.earliest, slot.latest, flight.origin)}."
            )
            yield breach("departure_slot", None, message, flights=[key], force=review.force_on([key]))


def swaps_within_family(review: Review) -> Iterator[Finding]:
    """A flight keeps its family of aircraft, unless the airline allows that change of type."""
    naming = review.naming
    fleet = review.instance.fleet
    for flight in review.operated:
        scheduled = review.instance.rotations.get(flight.key)
        if scheduled is None or flight.aircraft is None:
            continue
        wanted, given = fleet[scheduled].family, fleet[flight.aircraft].family
        if not review.instance.allows_family(wanted, given):
            yield breach(
                "swap_family",
                Official.SWAP,
                f"Flight {naming.leg(flight)} needs an aircraft of the {wanted} family, "
                f"but {flight.aircraft} is of the {given} family.",
                flights=[flight.key],
                aircraft=[flight.aircraft],
            )


def known_aircraft(review: Review) -> Iterator[Finding]:
    naming = review.naming
    for flight in review.plan.flights:
        if flight.aircraft is not None and flight.aircraft not in review.instance.fleet:
            message = f"Flight {naming.leg(flight)} is given to {flight.aircraft}, which is not in the fleet."
            yield breach("unknown_aircraft", None, message, flights=[flight.key])


def cancelled_lines(review: Review) -> Iterator[Finding]:
    """Only a scheduled flight is cancelled, and with its airports and duration, which the cost reads."""
    naming = review.naming
    for flight in review.plan.flights:
        if flight.aircraft is not None:
            continue
        planned = review.instance.schedule.get(flight.key)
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


def no_missing_lines(review: Review) -> Iterator[Finding]:
    """A frozen flight that has to fly is left to its own rule."""
    naming = review.naming
    for key, standing in review.situation.opening.standings.items():
        if key not in review.lines and (not standing.frozen or standing.reference.aircraft is None):
            message = (
                f"Flight {naming.leg(standing.reference)} is missing: the plan neither flies nor cancels it."
            )
            yield breach("missing_flight_line", None, message, flights=[key])


def no_duplicate_lines(review: Review) -> Iterator[Finding]:
    naming = review.naming
    for key, lines in review.repeated.items():
        tails = sorted({line.aircraft for line in lines if line.aircraft and line.aircraft in review.routes})
        if len(tails) > 1:
            message = f"Flight {naming.flight(key)} is given to more than one aircraft: {', '.join(tails)}."
            yield breach("flight_on_two_aircraft", Official.FLIGHT, message, flights=[key], aircraft=tails)
        else:
            message = f"Flight {naming.flight(key)} is in the plan {len(lines)} times."
            yield breach("duplicate_flight_line", None, message, flights=[key])
