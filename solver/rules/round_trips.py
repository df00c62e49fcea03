"""The promise of the ``operations`` profile: a round trip still goes where it was meant to."""

from itertools import pairwise
from typing import NamedTuple

from solver.model.clock import Moment, show_moment
from solver.model.instance import Booking, Instance
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules.findings import Violation, breach
from solver.rules.review import Review
from solver.rules.wording import party


class TurningPoint(NamedTuple):
    leg: int
    """The index of the booked leg after the stop."""
    airport: str
    departure: Moment
    """That leg's planned departure."""


def turning_point(instance: Instance, booking: Booking) -> TurningPoint | None:
    """The longest booked stop (the first on a tie) of a booking that ends where it starts, else None."""
    flights = [instance.schedule[leg.flight] for leg in booking.legs]
    if len(flights) < 2 or flights[0].origin != flights[-1].destination:
        return None
    leg = max(range(1, len(flights)), key=lambda leg: flights[leg].departure - flights[leg - 1].arrival)
    return TurningPoint(leg, flights[leg].origin, flights[leg].departure)


def broken_round_trips(situation: Situation, plan: Plan) -> list[Violation]:
    """The trips that come home without their stay. The official rules allow them, so ``valid`` does too."""
    broken = []
    for _, trip, booking, flights in Review(situation, plan).journeys:
        turn = turning_point(situation.instance, booking)
        if turn is None or not flights:
            continue
        comes_home = flights[-1].destination == situation.instance.schedule[booking.legs[0].flight].origin
        stays = any(
            before.destination == turn.airport and after.departure >= turn.departure
            for before, after in pairwise(flights)
        )
        if comes_home and not stays:
            message = (
                f"{party(trip)} is a round trip with a stay at {turn.airport} until "
                f"{show_moment(turn.departure)}, but the plan brings it home without that stay."
            )
            broken.append(
                breach("round_trip", None, message, flights=[leg.flight for leg in trip.legs]).violation
            )
    return broken
