"""What the editor refuses. Each refusal is a ``ValidationError`` that names its field."""

import re

from django.core.exceptions import ValidationError

from recovery_site.instances import display
from recovery_site.scenarios.needs import lacking
from recovery_site.scenarios.snapshots import Entry, FlightEntry
from recovery_site.scenarios.wording import show_period
from solver.formats import MAX_DAYS_FROM_WINDOW, MAX_WINDOW_DAYS
from solver.model import (
    DAY,
    HOUR,
    UNCHANGED,
    CapacityChange,
    CheckDue,
    DepartureSlot,
    FlightDisruption,
    Instance,
    Moment,
    Movement,
    OutageEnd,
    Period,
    Situation,
    known_airport,
    show_day,
)

LONGEST_DELAY = 7 * DAY
_EARLIEST_MOVEMENT = 3 * HOUR
"""Nothing happens to a flight longer than this before it is due out."""
_DIRECTIONS = ("departures", "arrivals")


def check_entry(situation: Situation, entry: Entry) -> None:
    """Raises ``ValidationError`` if an entry cannot be right.

    That includes a period which misses the window, since it is nearly always a mistyped date.
    """
    if isinstance(entry, FlightDisruption):
        return
    if isinstance(entry, Movement):
        _check_movement(situation, entry)
        return
    if isinstance(entry, OutageEnd):
        _check_outage_end(situation.instance, entry)
        return
    if isinstance(entry, DepartureSlot):
        _check_slot(situation.instance, entry)
        return
    if isinstance(entry, CapacityChange):
        _check_limits(entry)
    if faults := lacking(situation.instance, entry):
        raise ValidationError(faults)
    if isinstance(entry, CheckDue):
        _check_not_past(situation, entry)
        return
    _check_order(Period(entry.start, entry.end))
    window = situation.instance.window
    if entry.end <= window.start or entry.start >= window.end:
        raise ValidationError({"start": f"This lies outside the recovery window, {show_period(*window)}."})
    too_far = f"This is more than {MAX_DAYS_FROM_WINDOW} days from the recovery window."
    if entry.start < window.start - MAX_DAYS_FROM_WINDOW * DAY:
        raise ValidationError({"start": too_far})
    if entry.end > window.end + MAX_DAYS_FROM_WINDOW * DAY:
        raise ValidationError({"end": too_far})


def already_left(situation: Situation, entry: Entry) -> str | None:
    """Says when the flight of a piece of news left, if it has."""
    if (
        isinstance(entry, Movement)
        or not isinstance(entry, FlightEntry)
        or not situation.has_left(entry.flight)
    ):
        return None
    flight = situation.statuses[entry.flight].reference
    when = display.of(situation.instance).time(flight.departure, flight.origin)
    where = "in the plan that is being flown" if situation.parent else "before the recovery window"
    return f"This flight left at {when}, {where}."


def check_window(airline: Instance, window: Period, now: Moment | None) -> None:
    _check_order(window)
    if now is not None and not window.start <= now < window.end:
        raise ValidationError(
            {"start": f"The window must include the clock, {display.of(airline).time(now)}."}
        )
    if window.end - window.start > MAX_WINDOW_DAYS * DAY:
        raise ValidationError({"end": f"A window lasts {MAX_WINDOW_DAYS} days at most."})
    days = [key.day for key in airline.rotations] or [airline.window.start // DAY]
    if window.end <= min(days) * DAY or window.start >= (max(days) + 1) * DAY:
        flown = f"{show_day(min(days))} to {show_day(max(days))}"
        if airline.airline is not None:
            departures = [flight.departure for flight in airline.schedule.values()]
            flown = display.of(airline).period(min(departures), max(departures))
        raise ValidationError({"start": f"This window misses the schedule, which runs from {flown}."})


def _check_movement(situation: Situation, movement: Movement) -> None:
    airline = situation.instance
    flight = airline.schedule.get(movement.flight) or situation.statuses[movement.flight].reference
    due = display.of(airline).time(flight.departure, flight.origin)
    if not -_EARLIEST_MOVEMENT <= movement.time - flight.departure <= LONGEST_DELAY:
        raise ValidationError({"start": f"This cannot be right for a flight that is due out at {due}."})
    if movement.kind != "diversion":
        return
    if movement.airport == flight.destination:
        raise ValidationError({"airport": f"{movement.airport} is where this flight is bound for."})
    is_possible = (
        known_airport(movement.airport) if airline.airline else re.fullmatch("[A-Z]{3}", movement.airport)
    )
    if movement.airport not in airline.airports and not is_possible:
        raise ValidationError({"airport": f"There is no airport “{movement.airport}”. Give its IATA code."})


def _check_outage_end(airline: Instance, revised: OutageEnd) -> None:
    if not airline.window.start < revised.end <= airline.window.end + MAX_DAYS_FROM_WINDOW * DAY:
        window = display.of(airline).period(*airline.window)
        raise ValidationError({"end": f"This is too far from the recovery window, {window}."})


def _check_slot(airline: Instance, slot: DepartureSlot) -> None:
    flight = airline.schedule[slot.flight]
    due = display.of(airline).time(flight.departure, flight.origin)
    if slot.latest < flight.departure:
        raise ValidationError({"start": f"This slot closes before the flight is due out, at {due}."})
    if slot.time > flight.departure + LONGEST_DELAY:
        raise ValidationError({"start": f"This is over a week after the flight is due out, at {due}."})


def _check_limits(change: CapacityChange) -> None:
    if change.movements == (UNCHANGED, UNCHANGED):
        raise ValidationError(
            dict.fromkeys(_DIRECTIONS, "Give a limit on departures, on arrivals or on both.")
        )
    for direction, limit in zip(_DIRECTIONS, change.movements, strict=True):
        if change.percent and limit > 100:
            raise ValidationError({direction: "A percentage is 100 at most."})


def _check_not_past(situation: Situation, due: CheckDue) -> None:
    ahead = situation.clock, situation.instance.window.end
    if not ahead[0] <= due.start < ahead[1]:
        raise ValidationError({"start": f"Give a time in what is left of the window, {show_period(*ahead)}."})


def _check_order(period: Period) -> None:
    if period.end <= period.start:
        raise ValidationError({"end": "The end must come after the start."})
