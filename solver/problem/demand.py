"""The passengers as the methods see them: what is left of each booking, and what its trips cost.

These terms are worked out apart from the checker's, so that each is a test of the other.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from solver.model.clock import HOUR, Moment
from solver.model.default_prices import objective_terms
from solver.model.flights import CABINS, LEG_TYPES, OUTBOUND, Flight, Leg
from solver.model.instance import Booking
from solver.model.objective_terms import NOT_CARRIED_COUNTS_AS
from solver.model.options import Options
from solver.model.pins import ProtectBooking
from solver.model.plan import Plan, Trip
from solver.model.rights import DelayStep
from solver.model.situation import Party, Situation
from solver.problem.money import money_unit, prohibitive_price
from solver.problem.passenger_prices import UNTYPED, delay_price
from solver.rules import TurningPoint, turning_point

CABIN_RANK = {cabin: rank for rank, cabin in enumerate(CABINS)}
_TYPE_RANK: dict[str | None, int] = {leg_type: rank for rank, leg_type in enumerate(LEG_TYPES)}


class Journey(NamedTuple):
    """What some passengers of a booking still have to fly. Amounts are weighted, and for one passenger."""

    booking: Booking
    flown: tuple[Leg, ...]
    origin: str
    destination: str
    ready: Moment
    """The first moment at which they can board a flight."""
    due: Moment
    """The booked arrival, from which their delay counts."""
    cabin: int
    """The index of the best cabin that they booked."""
    delay_rate: float
    """The price of each minute of delay."""
    band: int
    """The index of their entitlement in ``Demand.delay_steps``."""
    delay_steps: tuple[DelayStep, ...]
    lost_cost: float
    """The cost of not carrying a passenger."""
    loss: float
    """The same as ``lost_cost``, but prohibitive where a valid plan must carry them."""
    limited: bool
    """Whether they may not arrive more than 18 hours late, or 36 with an intercontinental leg."""
    turn: str | None
    """The airport that a round trip must still go to, and may leave no earlier than ``turn_ready``."""
    turn_ready: Moment
    turn_place: int
    """The index, among the booked legs still to fly, of the one that leaves ``turn``."""
    passengers: int
    booked: tuple[Leg, ...]
    """The legs still to fly that these passengers expect. They keep them wherever they can.

    They are the parent plan's if there is one, and none where that plan left the passengers behind.
    Downgrades still count against ``booking.legs``.
    """
    protected: bool
    """Whether a pin keeps them on the booked legs."""
    must_arrive: bool
    """Whether the official rules forbid leaving them where they are."""

    @property
    def must_travel(self) -> bool:
        return self.protected or self.must_arrive

    def delay_cost(self, arrival: Moment) -> float:
        """Returns the cost of one passenger who reaches the destination at this time."""
        return delay_price(arrival - self.due, self.delay_rate, self.delay_steps)


class PassengerGroup(NamedTuple):
    """Passengers of one journey who travel together. With no legs, they are not carried."""

    journey: int
    passengers: int
    legs: tuple[Leg, ...]


class Demand:
    """The journeys of all passengers who have not yet arrived, and the prices that they share."""

    def __init__(self, situation: Situation, options: Options) -> None:
        self._situation = situation
        self._honest_round_trips = options.profile == "operations"
        instance = situation.instance
        weight = instance.costs.weights.operating
        self.terms = objective_terms(situation, options)
        self.connections = instance.connections
        self.delay_steps = [
            tuple(DelayStep(after, weight * amount) for after, amount in band.delay_steps)
            for band in situation.entitlements.table
        ]
        """The weighted steps of each entitlement."""
        self.downgrade_fees = self._downgrade_fees()
        """The weighted fees by booked cabin, cabin given and leg type."""
        self.money_unit = money_unit(instance, options.prices)
        self.prohibitive = prohibitive_price(instance, options.prices)
        self.journeys: list[Journey] = []
        self._finished: list[Trip] = []
        self._indexes: dict[int, list[int]] = {}
        self._protected = {pin.booking for pin in situation.pins if isinstance(pin, ProtectBooking)}
        for number, booking in instance.bookings.items():
            for party in situation.parties[number]:
                if self._has_arrived(booking, party) or not party.count:
                    self._finished.append(_trip(booking, party.count, party.flown, cancelled=not party.flown))
                else:
                    self._indexes.setdefault(number, []).append(len(self.journeys))
                    self.journeys.append(self._journey(booking, party))

    def leg_type(self, origin: str, destination: str) -> int:
        return _TYPE_RANK.get(self._situation.instance.leg_type(origin, destination), UNTYPED)

    def minutes_via(self, stop: str, destination: str) -> int:
        """Returns about how long it takes to connect at ``stop`` and fly on to the destination."""
        distance = self._situation.instance.distances.get((stop, destination))
        return max(1, self.connections[stop] + (distance.minutes if distance else 0))

    def _downgrade_fees(self) -> list[list[list[float]]]:
        costs = self._situation.instance.costs
        fees = np.zeros((len(CABINS), len(CABINS), UNTYPED + 1))
        for (booked, given, leg_type), fee in costs.downgrading.items():
            if leg_type in _TYPE_RANK and CABIN_RANK[given] > CABIN_RANK[booked]:
                fees[CABIN_RANK[booked], CABIN_RANK[given], _TYPE_RANK[leg_type]] = (
                    costs.weights.passenger * fee
                )
        return fees.tolist()

    def trips(self, groups: Iterable[PassengerGroup]) -> tuple[Trip, ...]:
        """Returns a plan's lines. Stranded ones come last, or the official cost overcharges later lines."""
        lines = list(self._finished)
        stranded: list[Trip] = []
        for index, passengers, legs in sorted(groups):
            journey = self.journeys[index]
            trip = _trip(journey.booking, passengers, journey.flown + legs, cancelled=not legs)
            (stranded if journey.flown and not legs else lines).append(trip)
        lines.sort(key=lambda trip: trip.booking)
        return (*lines, *stranded)

    def groups(self, plan: Plan) -> Iterator[PassengerGroup]:
        """Yields the groups that a plan's lines describe, leaving out any line that fits no journey."""
        room = [journey.passengers for journey in self.journeys]
        rebooked = []
        for trip in plan.trips:
            indexes = self._indexes.get(trip.booking)
            if indexes and all(leg.flight in plan.flown and leg.cabin in CABIN_RANK for leg in trip.legs):
                # Parts of a booking may have come the same way, so each first gets the trip that it expects.
                groups = list(self._share_out(trip, trip.count, indexes, room, as_booked=len(indexes) > 1))
                yield from groups
                if len(indexes) > 1:
                    rebooked.append((trip, trip.count - sum(group.passengers for group in groups), indexes))
        for trip, count, indexes in rebooked:
            yield from self._share_out(trip, count, indexes, room, as_booked=False)

    def _share_out(
        self, trip: Trip, count: int, indexes: list[int], room: list[int], as_booked: bool
    ) -> Iterator[PassengerGroup]:
        for index in indexes:
            journey, passengers = self.journeys[index], min(count, room[index])
            flown, ahead = trip.legs[: len(journey.flown)], trip.legs[len(journey.flown) :]
            if passengers <= 0 or flown != journey.flown or (as_booked and ahead != journey.booked):
                continue
            if not (ahead and self._situation.has_left(ahead[0].flight)):
                room[index] -= passengers
                count -= passengers
                yield PassengerGroup(index, passengers, ahead)

    def _has_arrived(self, booking: Booking, party: Party) -> bool:
        if party.ahead or not party.flown:
            return False
        destination = self._situation.instance.schedule[booking.legs[-1].flight].destination
        return self._flight(party.flown[-1]).destination == destination

    def _flight(self, leg: Leg) -> Flight:
        return self._situation.statuses[leg.flight].reference

    def _journey(self, booking: Booking, party: Party) -> Journey:
        instance, flown = self._situation.instance, party.flown
        costs = instance.costs
        planned = [instance.schedule[leg.flight] for leg in booking.legs]
        cabin = min([CABIN_RANK[leg.cabin] for leg in booking.legs])
        trip_type = max(
            [_TYPE_RANK.get(instance.leg_type(leg.origin, leg.destination), 0) for leg in planned]
        )
        fare = CABINS[cabin], LEG_TYPES[trip_type]
        entitlements = self._situation.entitlements
        band = entitlements.bands[booking.id]
        leaves_home = booking.kind == OUTBOUND and not flown
        goodwill = costs.outbound_cancellation if leaves_home else costs.inbound_cancellation
        origin, ready = self._whereabouts(booking, flown)
        turn, turn_ready, turn_place = self._turn_ahead(booking, party)
        if turn_place == 0:
            turn, ready = None, max(ready, turn_ready)
        must_arrive = self._situation.must_arrive(flown)
        protected = booking.id in self._protected and bool(party.ahead)
        lost_cost = costs.weights.operating * (booking.price + entitlements.table[band].cancellation)
        lost_cost += costs.weights.passenger * (goodwill[fare] - self._past_downgrades(booking, flown, cabin))
        lost_cost += self.terms.passenger_delay * NOT_CARRIED_COUNTS_AS / HOUR
        lost_cost += self.terms.rebook if party.ahead else 0.0
        return Journey(
            booking,
            flown,
            origin,
            planned[-1].destination,
            ready,
            planned[-1].arrival,
            cabin,
            costs.weights.passenger * costs.delay_per_minute[fare] + self.terms.passenger_delay / HOUR,
            band,
            self.delay_steps[band],
            lost_cost,
            self.prohibitive if protected or must_arrive else lost_cost,
            leaves_home or (must_arrive and booking.kind == OUTBOUND),
            turn,
            turn_ready,
            turn_place,
            party.count,
            party.ahead,
            protected,
            must_arrive,
        )

    def _past_downgrades(self, booking: Booking, flown: tuple[Leg, ...], cabin: int) -> float:
        """Returns the fees for legs already flown. They are charged on arrival, so stranding saves them."""
        instance, fees = self._situation.instance, 0.0
        for leg in flown:
            if leg not in booking.legs and CABIN_RANK[leg.cabin] > cabin:
                flight = self._flight(leg)
                leg_type = instance.leg_type(flight.origin, flight.destination) or ""
                fees += instance.costs.downgrading.get((CABINS[cabin], leg.cabin, leg_type), 0.0)
        return fees

    def _whereabouts(self, booking: Booking, flown: tuple[Leg, ...]) -> tuple[str, Moment]:
        clock = self._situation.clock
        if flown:
            last = self._flight(flown[-1])
            return last.destination, max(clock, last.arrival + self.connections[last.destination])
        first = self._situation.instance.schedule[booking.legs[0].flight]
        return first.origin, max(clock, first.departure)

    def _turn_ahead(self, booking: Booking, party: Party) -> tuple[str | None, Moment, int]:
        instance, legs = self._situation.instance, party.flown + party.ahead
        no_turn = None, instance.window.start, 0
        point = (
            turning_point(instance, booking) if self._honest_round_trips and len(booking.legs) > 1 else None
        )
        if point is None:
            return no_turn
        place = point.leg if legs == booking.legs else self._turn_among(legs, point)
        if place is not None:
            return (
                (point.airport, point.departure, place - len(party.flown))
                if place >= len(party.flown)
                else no_turn
            )
        if party.ahead:  # the parent plan has already given up the stay
            return no_turn
        is_there = bool(party.flown) and self._flight(party.flown[-1]).destination == point.airport
        return point.airport, point.departure, 0 if is_there else 1

    def _turn_among(self, legs: tuple[Leg, ...], point: TurningPoint) -> int | None:
        for place in range(1, len(legs)):
            flight = self._flight(legs[place])
            if flight.origin == point.airport and flight.departure >= point.departure:
                return place
        return None


def _trip(booking: Booking, count: int, legs: tuple[Leg, ...], cancelled: bool) -> Trip:
    return Trip(booking.id, booking.kind, booking.price, count, legs, cancelled)
