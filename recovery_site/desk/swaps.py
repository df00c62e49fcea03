"""Swap candidates for a flight of a live day."""

from typing import Any

from django.core.exceptions import ValidationError

from recovery_site.desk.models import LiveDay
from recovery_site.desk.picture import picture_of
from solver import live
from solver.model import FlightKey
from solver.rules import counted


def swap_candidates(day: LiveDay, flight: FlightKey) -> list[dict[str, Any]]:
    """Returns the aircraft that could take the flight over, the best first, with what each would gain."""
    picture = picture_of(day)
    if ("swaps", flight) not in picture.derived:
        try:
            picture.derived["swaps", flight] = live.swap_candidates(picture.trials, flight)
        except ValueError as error:
            raise ValidationError({"flight": str(error)}) from None
    naming, origin = picture.situation.instance.naming, picture.situation.statuses[flight].reference.origin
    return [
        each._asdict()
        | {
            "rest": True,
            "origin": origin,
            "text": f"Leaves at {naming.clock(each.departure, origin)}, {_gain(each)}.",
        }
        for each in picture.derived["swaps", flight]
    ]


def _gain(candidate: live.SwapCandidate) -> str:
    minutes, flights = candidate.minutes_saved, candidate.flights_saved
    delay = f"{'saves' if minutes > 0 else 'adds'} {counted(abs(minutes), 'minute')} of delay"
    delay = delay if minutes else "saves no delay"
    return f"{delay}, and lets {counted(flights, 'more flight')} fly" if flights > 0 else delay
