"""Each group of passengers, with the trip that it booked beside the one that it gets."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.analysis.flights import flight_id
from solver.model.flights import Leg
from solver.model.instance import Booking
from solver.model.plan import Plan, Trip
from solver.model.situation import Party, Situation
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
    """The booked legs as text for ``parse_legs``. Flat rows load several times faster for a large plan."""
    legs: str
    outcome: str
    """One of ``OUTCOMES``. Rebooked passengers are on other flights, and may be late as well."""
    delay: int | None
    """Minutes after the booked arrival; None for those who do not arrive."""
    cost: float
    """The group's share of the official total, weights included."""
    left_out: bool = False
    """Whether the plan has no line for these passengers. It is then invalid, and its cost misses them."""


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


def trip_rows(situation: Situation, plan: Plan, charges: Iterable[Charge]) -> list[TripRow]:
    """Returns a row for each of ``plan.trips`` in order, and then for the passengers that it leaves out."""
    instance = situation.instance
    costs: defaultdict[int | None, float] = defaultdict(float)
    for charge in charges:
        costs[charge.trip] += charge.amount * component_weight(charge.component, instance.costs.weights)
    missing = tuple(_left_out(situation, plan))
    whole = replace(plan, trips=(*plan.trips, *missing)) if missing else plan
    return [
        _row(situation, trip, _as_flown(plan, trip, outcome), costs.get(place, 0.0), place >= len(plan.trips))
        for place, (trip, outcome) in enumerate(zip(whole.trips, trip_outcomes(instance, whole), strict=True))
    ]


def _left_out(situation: Situation, plan: Plan) -> Iterator[Trip]:
    """Yields trips for the passengers whom the plan omits. They stay where departed flights took them."""
    placed: Counter[int] = Counter()
    for trip in plan.trips:
        placed[trip.booking] += trip.count
    short: dict[int, list[Trip]] = {
        number: []
        for number, booking in situation.instance.bookings.items()
        if placed[number] < booking.count
    }
    for trip in plan.trips:
        if trip.booking in short:
            short[trip.booking].append(trip)
    for number, trips in short.items():
        booking = situation.instance.bookings[number]
        missing = booking.count - max(0, placed[number])
        for flown, count in _unmentioned(situation.parties[number], trips).most_common():
            if (passengers := min(count, missing)) > 0:
                missing -= passengers
                yield Trip(number, booking.kind, booking.price, passengers, flown, not flown)


def _unmentioned(parties: Iterable[Party], trips: Sequence[Trip]) -> Counter[tuple[Leg, ...]]:
    """Counts the passengers of one booking who have no trip, by the legs that they have flown."""
    waiting: Counter[tuple[Leg, ...]] = Counter()
    for party in parties:
        waiting[party.flown] += party.count
    for trip in trips:
        ways = [flown for flown in waiting if trip.legs[: len(flown)] == flown]
        if ways:
            waiting[max(ways, key=len)] -= trip.count
    return waiting


def _as_flown(plan: Plan, trip: Trip, outcome: Outcome) -> Outcome:
    """Returns the outcome, but as stranded or cancelled if an invalid plan does not fly one of the legs."""
    for place, leg in enumerate(trip.legs):
        if leg.flight not in plan.flown:
            return Outcome("stranded" if place else "cancelled")
    return outcome


def _row(situation: Situation, trip: Trip, outcome: Outcome, cost: float, left_out: bool) -> TripRow:
    instance = situation.instance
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
        left_out=left_out,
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
