"""Each group of passengers, with the trip that it booked beside the one that it gets."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from solver.analysis.flights import flight_id
from solver.model.flights import Leg
from solver.model.instance import Booking, Instance
from solver.model.plan import Plan, Trip
from solver.rules import Charge, Outcome, component_weight, trip_outcomes

OUTCOMES = ("late", "rebooked", "other cabin", "stranded", "not travelling", "as booked")


class TripRow(NamedTuple):
    """One line of the plan. A booking that is split has a row for each part."""

    booking: int
    passengers: int
    booked: int
    origin: str
    destination: str
    booked_legs: str
    """As text, since a large plan's rows load several times faster flat. See ``parse_legs``."""
    legs: str
    outcome: str
    """One of ``OUTCOMES``. Rebooked passengers are on other flights, and may be late as well."""
    delay: int | None
    """Minutes after the booked arrival; None for those who do not arrive."""
    cost: float
    """The group's share of the official total, weights included."""


class Seat(NamedTuple):
    flight: str
    """The id of a ``FlightRow``. An invalid plan may name a flight that has none."""
    cabin: str

    @property
    def number(self) -> str:
        return self.flight.rsplit("-", 3)[0]


def parse_legs(text: str) -> list[Seat]:
    words = text.split()
    return [Seat(*pair) for pair in zip(words[::2], words[1::2], strict=True)]


def trip_rows(instance: Instance, plan: Plan, charges: Iterable[Charge]) -> list[TripRow]:
    """In the order of ``plan.trips``."""
    costs: defaultdict[int | None, float] = defaultdict(float)
    for charge in charges:
        costs[charge.trip] += charge.amount * component_weight(charge.component, instance.costs.weights)
    outcomes = trip_outcomes(instance, plan)
    return [
        _row(instance, trip, outcomes[place], costs.get(place, 0.0)) for place, trip in enumerate(plan.trips)
    ]


def _row(instance: Instance, trip: Trip, outcome: Outcome, cost: float) -> TripRow:
    booking = instance.bookings.get(trip.booking)
    return TripRow(
        booking=trip.booking,
        passengers=trip.count,
        booked=booking.count if booking else 0,
        origin=instance.schedule[booking.legs[0].flight].origin if booking else "",
        destination=instance.schedule[booking.legs[-1].flight].destination if booking else "",
        booked_legs=write_legs(booking.legs) if booking else "",
        legs=write_legs(trip.legs),
        outcome=_in_words(outcome, trip, booking),
        delay=outcome.delay if outcome.status == "arrives" else None,
        cost=round(cost, 2),
    )


def write_legs(legs: Iterable[Leg]) -> str:
    return " ".join(f"{flight_id(leg.flight)} {leg.cabin}" for leg in legs)


def _in_words(outcome: Outcome, trip: Trip, booking: Booking | None) -> str:
    if outcome.status == "cancelled" or booking is None:
        return "not travelling"
    if outcome.status == "stranded":
        return "stranded"
    if [leg.flight for leg in trip.legs] != [leg.flight for leg in booking.legs]:
        return "rebooked"
    if outcome.delay:
        return "late"
    return "as booked" if trip.legs == booking.legs else "other cabin"
