"""The passengers as the stages see them: what is left of each booking, and what its trips cost.

These terms are worked out apart from the checker's, so that each is a test of the other.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.clock import HOUR, Moment
from solver.model.flights import CABINS, LEG_TYPES, MIN_CONNECTION, OUTBOUND, Leg
from solver.model.instance import Booking
from solver.model.options import Profile
from solver.model.plan import Plan, Trip
from solver.model.situation import Situation
from solver.passenger_terms import HOTEL, MEAL, UNTYPED
from solver.rules import turning_point

_CABIN_RANK = {cabin: rank for rank, cabin in enumerate(CABINS)}
_TYPE_RANK: dict[str | None, int] = {leg_type: rank for rank, leg_type in enumerate(LEG_TYPES)}


class Journey(NamedTuple):
    """The part of a booking that is still to fly. Money is per passenger, and weighted."""

    booking: Booking
    flown: tuple[Leg, ...]
    origin: str
    destination: str
    ready: Moment
    due: Moment
    cabin: int
    delay_rate: float
    meal_after: int
    lost_cost: float
    limited: bool
    """It may not arrive more than 18 or 36 hours late."""
    turn: str | None
    """An airport that it must still go to, and leave no earlier than ``turn_ready``."""
    turn_ready: Moment
    turn_place: int
    """Which of the booked legs still to fly leaves ``turn``."""
    passengers: int
    booked: tuple[Leg, ...]
    """The legs still to fly that these passengers expect. They keep them wherever they can."""
    protected: bool = False
    """A pin keeps them on the booked legs."""
    must_arrive: bool = False
    """No valid plan leaves them where they are."""


class Group(NamedTuple):
    """Passengers of one journey who travel together; with no legs, they are not carried."""

    journey: int
    passengers: int
    legs: tuple[Leg, ...]


class Demand:
    def __init__(self, situation: Situation, profile: Profile) -> None:
        self._situation = situation
        self._honest_round_trips = profile == "operations"
        instance = situation.instance
        weights = instance.costs.weights
        self.meal_cost = weights.operating * MEAL
        self.hotel_cost = weights.operating * HOTEL
        self.journeys: list[Journey] = []
        self._finished: list[Trip] = []
        for booking in instance.bookings.values():
            flown = situation.flown_part(booking)
            if len(flown) == len(booking.legs) or not booking.count:
                self._finished.append(_trip(booking, booking.count, flown, cancelled=not flown))
            else:
                self.journeys.append(self._journey(booking, flown))

    def leg_type(self, origin: str, destination: str) -> int:
        return _TYPE_RANK.get(self._situation.instance.leg_type(origin, destination), UNTYPED)

    def downgrade_fees(self) -> NDArray[np.float64]:
        """By booked cabin, cabin given and the leg's type."""
        costs = self._situation.instance.costs
        fees = np.zeros((len(CABINS), len(CABINS), UNTYPED + 1))
        for (booked, given, leg_type), fee in costs.downgrading.items():
            if leg_type in _TYPE_RANK and _CABIN_RANK[given] > _CABIN_RANK[booked]:
                fees[_CABIN_RANK[booked], _CABIN_RANK[given], _TYPE_RANK[leg_type]] = (
                    costs.weights.passenger * fee
                )
        return fees

    def trips(self, groups: Iterable[Group]) -> tuple[Trip, ...]:
        """A plan's lines. Stranded ones come last, or the official cost overcharges those after them."""
        lines = list(self._finished)
        stranded: list[Trip] = []
        for index, passengers, legs in sorted(groups):
            journey = self.journeys[index]
            trip = _trip(journey.booking, passengers, journey.flown + legs, cancelled=not legs)
            (stranded if journey.flown and not legs else lines).append(trip)
        lines.sort(key=lambda trip: trip.booking)
        return (*lines, *stranded)

    def groups(self, plan: Plan) -> Iterator[Group]:
        """The reverse of ``trips``."""
        indexes = {journey.booking.id: index for index, journey in enumerate(self.journeys)}
        for trip in plan.trips:
            if (index := indexes.get(trip.booking)) is not None:
                yield Group(index, trip.count, trip.legs[len(self.journeys[index].flown) :])

    def _journey(self, booking: Booking, flown: tuple[Leg, ...]) -> Journey:
        instance = self._situation.instance
        costs = instance.costs
        planned = [instance.schedule[leg.flight] for leg in booking.legs]
        cabin = min([_CABIN_RANK[leg.cabin] for leg in booking.legs])
        trip_type = max(
            [_TYPE_RANK.get(instance.leg_type(leg.origin, leg.destination), 0) for leg in planned]
        )
        fare = CABINS[cabin], LEG_TYPES[trip_type]
        compensation, meal_after = _entitlement(sum([leg.arrival - leg.departure for leg in planned]))
        leaves_home = booking.kind == OUTBOUND and not flown
        goodwill = costs.outbound_cancellation if leaves_home else costs.inbound_cancellation
        origin, ready = self._whereabouts(booking, flown)
        turn, turn_ready, turn_place = self._turn_ahead(booking, len(flown))
        if turn_place == 0:
            turn, ready = None, max(ready, turn_ready)
        return Journey(
            booking,
            flown,
            origin,
            planned[-1].destination,
            ready,
            planned[-1].arrival,
            cabin,
            costs.weights.passenger * costs.delay_per_minute[fare],
            meal_after,
            costs.weights.operating * (booking.price + compensation)
            + costs.weights.passenger * goodwill[fare],
            leaves_home,
            turn,
            turn_ready,
            turn_place,
            booking.count,
            booking.legs[len(flown) :],
        )

    def _whereabouts(self, booking: Booking, flown: tuple[Leg, ...]) -> tuple[str, Moment]:
        instance = self._situation.instance
        if flown:
            last = self._situation.standings[flown[-1].flight].reference
            return last.destination, max(instance.window.start, last.arrival + MIN_CONNECTION)
        first = instance.schedule[booking.legs[0].flight]
        return first.origin, max(instance.window.start, first.departure)

    def _turn_ahead(self, booking: Booking, legs_flown: int) -> tuple[str | None, Moment, int]:
        instance = self._situation.instance
        point = (
            turning_point(instance, booking) if self._honest_round_trips and len(booking.legs) > 1 else None
        )
        if point is None or point[0] < legs_flown:
            return None, instance.window.start, 0
        place, airport, departure = point
        return airport, departure, place - legs_flown


def _entitlement(flying_minutes: int) -> tuple[float, int]:
    """The compensation for a cancellation, and the delay beyond which a meal is due."""
    if flying_minutes < 120:
        return 250.0, 2 * HOUR
    return (400.0, 3 * HOUR) if flying_minutes < 270 else (600.0, 4 * HOUR)


def _trip(booking: Booking, count: int, legs: tuple[Leg, ...], cancelled: bool) -> Trip:
    return Trip(booking.id, booking.kind, booking.price, count, legs, cancelled)
