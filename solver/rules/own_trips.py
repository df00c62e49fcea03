"""Which passengers a plan takes off their own trips, and which of those it had no reason to move.

A passenger's own trip is the booked one, or that of the plan being flown.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from solver.model.clock import HOUR, Moment
from solver.model.flights import CABINS, OUTBOUND, Flight, Leg
from solver.model.instance import Booking
from solver.model.objective_terms import LEAST_GAIN
from solver.model.plan import Trip
from solver.model.situation import Party
from solver.rules.context import CheckContext
from solver.rules.crew import deadheads

_LONGEST, _LONGEST_INTERCONTINENTAL = 18 * HOUR, 36 * HOUR


class Moved(NamedTuple):
    """Passengers who are not on the trip that they expected."""

    booking: Booking
    party: Party
    passengers: int
    trip: Trip


class OwnTrips:
    """Compares the passengers' trips in a plan with those that they expected."""

    def __init__(self, context: CheckContext) -> None:
        self._context, self._situation = context, context.situation

    @cached_property
    def moved(self) -> list[Moved]:
        """Everybody who is rebooked or not carried. Those who had no trip and still have none are not."""
        trips = defaultdict(list)
        for trip in self._context.plan.trips:
            trips[trip.booking].append(trip)
        moved: list[Moved] = []
        for number, parties in self._situation.parties.items():
            own, (_, flown, ahead) = trips[number], parties[0]
            if not (len(own) == len(parties) == 1 and own[0].legs == flown + ahead):
                moved += _matched(self._context.instance.bookings[number], parties, own)
        return moved

    def bumped(self, but_for_must_arrive: bool = False) -> Iterator[Moved]:
        """Yields those whose own trip works and has seats for all, and who gain too little by the move.

        With ``but_for_must_arrive``, a seat may go to a passenger whom the rules forbid to strand.
        """
        for moved in self.moved:
            own = self._arrival(moved.booking, moved.party)
            if own is None or self._is_sooner(moved, own):
                continue
            if not any(self._is_oversold(leg, but_for_must_arrive) for leg in moved.party.ahead):
                yield moved

    @cached_property
    def expected(self) -> Counter[Leg]:
        """The passengers who expect each seat."""
        seats: Counter[Leg] = Counter()
        for parties in self._situation.parties.values():
            for count, _, ahead in parties:
                for leg in ahead:
                    seats[leg] += count
        return seats

    def _arrival(self, booking: Booking, party: Party) -> Moment | None:
        """Returns when the party would arrive on its own trip, or None if the flights do not allow it."""
        instance, flown = self._context.instance, self._context.flown
        flights = [flown[key] for key, _ in party.flown[-1:] + party.ahead if key in flown]
        if not party.ahead or len(flights) < len(party.flown[-1:] + party.ahead):
            return None
        first, last = flights[-len(party.ahead)], flights[-1]
        booked = instance.schedule[booking.legs[-1].flight]
        earliest = (
            self._situation.clock
            if party.flown
            else max(self._situation.clock, instance.schedule[booking.legs[0].flight].departure)
        )
        if first.departure < earliest or last.destination != booked.destination:
            return None
        for before, after in pairwise(flights):
            if after.departure < before.arrival + instance.connections[after.origin]:
                return None
        is_limited = booking.kind == OUTBOUND and (
            not party.flown or self._situation.must_arrive(party.flown)
        )
        too_late = is_limited and last.arrival - booked.arrival > self._longest_delay(
            flights[-len(party.ahead) :]
        )
        return None if too_late else last.arrival

    def _longest_delay(self, flights: Sequence[Flight]) -> int:
        types = {self._context.instance.leg_type(flight.origin, flight.destination) for flight in flights}
        return _LONGEST_INTERCONTINENTAL if "I" in types else _LONGEST

    def _is_sooner(self, moved: Moved, own_arrival: Moment) -> bool:
        last = self._context.flown.get(moved.trip.legs[-1].flight) if moved.trip.legs else None
        goal = self._context.flown[moved.party.ahead[-1].flight].destination
        arrives = (
            last is not None and last.destination == goal and len(moved.trip.legs) > len(moved.party.flown)
        )
        return arrives and last is not None and last.arrival <= own_arrival - LEAST_GAIN

    def _is_oversold(self, leg: Leg, but_for_must_arrive: bool) -> bool:
        aircraft = self._context.instance.fleet[self._context.flown[leg.flight].aircraft or ""]
        taken = (
            self.expected[leg] + self._deadheads.get(leg, 0) + but_for_must_arrive * self._must_arrive[leg]
        )
        return not aircraft.is_shuttle and taken > aircraft.seats[CABINS.index(leg.cabin)]

    @cached_property
    def _deadheads(self) -> dict[Leg, int]:
        return dict(deadheads(self._context))

    @cached_property
    def _must_arrive(self) -> Counter[Leg]:
        seats: Counter[Leg] = Counter()
        for moved in self.moved:
            if self._situation.must_arrive(moved.party.flown):
                seats.update(dict.fromkeys(moved.trip.legs, moved.passengers))
        return seats


def _matched(booking: Booking, parties: Sequence[Party], trips: Sequence[Trip]) -> Iterator[Moved]:
    """Gives each party the lines with its own trip first, and then the others that began as it did."""
    waiting, free = [party.count for party in parties], [trip.count for trip in trips]
    for as_expected in (True, False):
        for line, trip in enumerate(trips):
            for place, party in enumerate(parties):
                expected = party.flown + party.ahead if as_expected else party.flown
                fits = trip.legs == expected if as_expected else trip.legs[: len(expected)] == expected
                if fits and (passengers := min(waiting[place], free[line])):
                    waiting[place] -= passengers
                    free[line] -= passengers
                    if not as_expected:
                        yield Moved(booking, party, passengers, trip)
