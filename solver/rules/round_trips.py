"""The promise of the ``operations`` profile: a round trip still goes where it was meant to."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from solver.model.clock import Moment
from solver.model.flights import Flight
from solver.model.instance import Booking, Instance
from solver.model.plan import Plan, Trip
from solver.model.situation import Situation
from solver.rules.context import CheckContext
from solver.rules.findings import Violation, breach, for_airline
from solver.rules.wording import party


class TurningPoint(NamedTuple):
    """The stop at which a round trip stays before it heads home."""

    leg: int
    """The index of the booked leg after the stop."""
    airport: str
    departure: Moment
    """That leg's planned departure."""


def turning_point(instance: Instance, booking: Booking) -> TurningPoint | None:
    """Returns a round trip's longest booked stop, the first on a tie, or None for any other booking."""
    flights = [instance.schedule[leg.flight] for leg in booking.legs]
    if len(flights) < 2 or flights[0].origin != flights[-1].destination:
        return None
    leg = max(range(1, len(flights)), key=lambda leg: flights[leg].departure - flights[leg - 1].arrival)
    return TurningPoint(leg, flights[leg].origin, flights[leg].departure)


def broken_round_trips(situation: Situation, plan: Plan) -> list[Violation]:
    """Returns the round trips that come home without their stay. They do not make a plan invalid."""
    return [violation for _, violation in _without_stay(situation, plan)]


def newly_broken_round_trips(situation: Situation, plan: Plan) -> list[tuple[Trip, Violation]]:
    """Returns the broken round trips, except for as many passengers as the parent plan had already broken."""
    excused: dict[int, int] = {}
    broken = []
    for trip, violation in _without_stay(situation, plan):
        if trip.booking not in excused:
            excused[trip.booking] = _already_without_stay(situation, trip.booking)
        excused[trip.booking] -= trip.count
        if excused[trip.booking] < 0:
            broken.append((trip, violation))
    return broken


def _without_stay(situation: Situation, plan: Plan) -> Iterator[tuple[Trip, Violation]]:
    naming = situation.instance.naming
    for _, trip, booking, flights in CheckContext(situation, plan).journeys:
        turn = turning_point(situation.instance, booking)
        if turn and _comes_home(situation.instance, booking, flights) and not _stays(turn, flights):
            message = (
                f"{party(trip)} is a round trip with a stay at {turn.airport} until "
                f"{naming.time(turn.departure, turn.airport)}, but the plan brings it home without that stay."
            )
            finding = breach("round_trip", None, message, flights=[leg.flight for leg in trip.legs])
            if situation.instance.airline:
                (finding,) = for_airline([finding], naming)
            yield trip, finding.violation


def _already_without_stay(situation: Situation, number: int) -> int:
    """Counts the booking's passengers who are home without their stay, or have none in the parent plan."""
    instance, booking = situation.instance, situation.instance.bookings[number]
    turn, passengers = turning_point(instance, booking), 0
    for count, flown, ahead in situation.parties[number]:
        flights = [situation.statuses[leg.flight].reference for leg in flown + ahead]
        if turn and (ahead or _comes_home(instance, booking, flights)) and not _stays(turn, flights):
            passengers += count
    return passengers


def _comes_home(instance: Instance, booking: Booking, flights: Sequence[Flight]) -> bool:
    return bool(flights) and flights[-1].destination == instance.schedule[booking.legs[0].flight].origin


def _stays(turn: TurningPoint, flights: Sequence[Flight]) -> bool:
    return any(
        before.destination == turn.airport and after.departure >= turn.departure
        for before, after in pairwise(flights)
    )
