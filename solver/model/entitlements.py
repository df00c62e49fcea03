"""Which of the passengers' rights apply to each booking, given its length and the disruptions' causes."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from math import asin, cos, radians, sin, sqrt

from solver.model.clock import DAY, Moment
from solver.model.disruptions import EXTRAORDINARY_CAUSES, UNCHANGED
from solver.model.flights import Flight, FlightKey, Leg
from solver.model.instance import Airport, Booking, Instance, Position
from solver.model.rights import EU_COUNTRIES, DelayStep, Entitlement

_EARTH_RADIUS = 6371.0
"""The earth's mean radius, in kilometres."""
_KNOCK_ON = DAY
"""The minutes for which a disruption is taken to affect the later flights of the same aircraft."""


class Entitlements:
    """Gives each booking the index of its entitlement in ``table``.

    The table has the instance's rights, and then the variants of them that its bookings need. Each entry has
    all its amounts for a delay in ``delay_steps``. A booking's entry is the same in every plan.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._rights = instance.costs.rights
        self.table = [_owed(band, False, 0.0) for band in self._rights]
        self._indexes = {(band, False, 0.0): band for band in range(len(self._rights))}
        causes = set(_causes(instance))
        self._all_excused = bool(causes) and causes <= EXTRAORDINARY_CAUSES
        is_mixed = not self._all_excused and bool(causes & EXTRAORDINARY_CAUSES)
        self._excused = _excused_flights(instance) if is_mixed else {}
        terms_of = cache(self._terms)  # Many bookings share their legs.
        self.bands = {
            number: self._index(*terms_of(booking.legs), booking.price)
            for number, booking in instance.bookings.items()
        }
        """The index in ``table`` for each booking's number."""

    def of(self, booking: Booking) -> Entitlement:
        return self.table[self.bands[booking.id]]

    def _terms(self, legs: tuple[Leg, ...]) -> tuple[int, bool]:
        """Returns the index of the last of the rights that fits, and whether compensation is excused."""
        flights = [self._instance.schedule[leg.flight] for leg in legs]
        band = len(self._rights) - 1
        while band and not self._fits(self._rights[band], flights):
            band -= 1
        return band, self._is_excused(flights)

    def _index(self, band: int, is_excused: bool, fare: float) -> int:
        variant = band, is_excused, fare if self._rights[band].refund else 0.0
        if variant not in self._indexes:
            self._indexes[variant] = len(self.table)
            self.table.append(_owed(self._rights[band], *variant[1:]))
        return self._indexes[variant]

    def _fits(self, band: Entitlement, flights: list[Flight]) -> bool:
        if sum([flight.arrival - flight.departure for flight in flights]) < band.flying_minutes:
            return False
        if not band.kilometres and band.scope == "any":
            return True
        origin, destination = self._ends(flights)
        countries = {origin.country, destination.country}
        if band.scope == "international" and len(countries) == 1:
            return False
        if band.scope == "beyond_eu" and countries <= EU_COUNTRIES:
            return False
        return not band.kilometres or kilometres(origin.position, destination.position) > band.kilometres

    def _ends(self, flights: list[Flight]) -> tuple[Airport, Airport]:
        """Returns the trip's origin and final destination, or the farthest stop of a round trip."""
        airports = self._instance.airports
        origin, stops = airports[flights[0].origin], [airports[flight.destination] for flight in flights]
        if stops[-1] is not origin:
            return origin, stops[-1]
        return origin, max(stops, key=lambda stop: kilometres(origin.position, stop.position))

    def _is_excused(self, flights: list[Flight]) -> bool:
        """Says whether extraordinary causes, and no others, affect the booked flights."""
        if not self._excused:
            return self._all_excused
        return {self._excused[flight.key] for flight in flights if flight.key in self._excused} == {True}


def kilometres(one: Position | None, other: Position | None) -> float:
    """Returns the great-circle distance, or zero if a position is not known."""
    if one is None or other is None:
        return 0.0
    north, east = radians(other.latitude - one.latitude), radians(other.longitude - one.longitude)
    scale = cos(radians(one.latitude)) * cos(radians(other.latitude))
    return 2 * _EARTH_RADIUS * asin(min(1.0, sqrt(sin(north / 2) ** 2 + scale * sin(east / 2) ** 2)))


def _owed(band: Entitlement, is_excused: bool, fare: float) -> Entitlement:
    steps = [*band.delay_steps, *(() if is_excused else band.compensation_steps)]
    if band.refund and fare:
        steps.append(DelayStep(band.refund.after, band.refund.share * fare))
    return Entitlement(band.flying_minutes, 0.0 if is_excused else band.cancellation, tuple(sorted(steps)))


def _causes(instance: Instance) -> Iterator[str]:
    given = instance.disruptions
    for entries in (given.flights, given.departure_slots, given.outages, given.capacity_changes):
        yield from (entry.cause for entry in entries)
    if given.checks_due or given.station_closures or given.crew_absences:
        yield "other"


def _excused_flights(instance: Instance) -> dict[FlightKey, bool]:
    """Says, for each flight that a disruption affects, whether all that affect it are extraordinary."""
    routes = defaultdict(list)
    for flight in instance.schedule.values():
        routes[flight.aircraft].append(flight)
    excused: dict[FlightKey, bool] = {}
    for aircraft, start, end, cause in _affected_periods(instance):
        for flight in routes[aircraft]:
            if start < flight.arrival and flight.departure < end + _KNOCK_ON:
                excused[flight.key] = excused.get(flight.key, True) and cause in EXTRAORDINARY_CAUSES
    return excused


def _affected_periods(instance: Instance) -> Iterator[tuple[str | None, Moment, Moment, str]]:
    """Yields each aircraft that a disruption meets in the schedule, with the period and the cause."""
    given = instance.disruptions
    yield from ((outage.aircraft, outage.start, outage.end, outage.cause) for outage in given.outages)
    yield from ((due.aircraft, due.start, due.start, "technical") for due in given.checks_due)
    for flight, cause in _affected_flights(instance):
        yield flight.aircraft, flight.departure, flight.arrival, cause


def _affected_flights(instance: Instance) -> Iterator[tuple[Flight, str]]:
    given, schedule = instance.disruptions, instance.schedule
    for entries in (given.flights, given.departure_slots):
        yield from ((schedule[entry.flight], entry.cause) for entry in entries if entry.flight in schedule)
    changes = defaultdict(list)
    for change in given.capacity_changes:
        changes[change.airport].append(change)
    for flight in schedule.values():
        ends = (flight.origin, flight.departure), (flight.destination, flight.arrival)
        for direction, (airport, moment) in enumerate(ends):
            for change in changes[airport]:
                if change.start <= moment < change.end and change.movements[direction] != UNCHANGED:
                    yield flight, change.cause
    duties = instance.crew.duties if instance.crew else ()
    for absence in given.crew_absences:
        worked = (schedule[leg.flight] for duty in duties if duty.crew == absence.crew for leg in duty.legs)
        for flight in worked:
            if flight.arrival > absence.start and flight.departure < absence.end:
                yield flight, "crew"
