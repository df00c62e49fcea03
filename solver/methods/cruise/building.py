"""A situation in the terms of the paper's model, with as many of its rules and pins as those can say."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

from solver.methods.cruise.network import (
    ANY_LOAD,
    PLANNED_SPEED,
    Airframe,
    ConnectingGroup,
    Network,
    Route,
    Sector,
)
from solver.methods.cruise.tails import is_in_time, own_tail
from solver.model.clock import Moment
from solver.model.constraints import PlanConstraints
from solver.model.cruise import CruiseData
from solver.model.flights import CABINS, Flight, FlightKey, Leg
from solver.model.instance import Aircraft
from solver.model.plan import Trip
from solver.model.situation import Situation
from solver.model.timing import ground_time


class _Grounding(NamedTuple):
    """An outage or a visit, and the place in the route of the first flight after it."""

    start: Moment
    end: Moment
    place: int


def trips_of(situation: Situation) -> list[tuple[Trip, tuple[Leg, ...]]]:
    """Returns the passengers' itineraries before this recovery, each with the legs already boarded."""
    instance, trips = situation.instance, []
    for number, parties in situation.parties.items():
        booking = instance.bookings[number]
        destination = instance.schedule[booking.legs[-1].flight].destination
        for count, flown, ahead in parties:
            legs = flown + ahead
            arrives = bool(legs) and situation.statuses[legs[-1].flight].reference.destination == destination
            trips.append((Trip(number, booking.kind, booking.price, count, legs, not arrives), flown))
    return trips


def network_for(situation: Situation, *, cuts: bool = True, whole_minutes: bool = False) -> Network:
    """Returns the paper's model of a situation with cruise data. Without ``cuts``, speeds stay as planned."""
    data = situation.instance.cruise
    assert data is not None
    builder = _Builder(situation, data if cuts else replace(data, aircraft={}))
    parties, lost = builder.parties()
    costs = data.costs
    network = Network(
        tuple(builder.sectors),
        tuple(builder.routes),
        parties,
        lost,
        costs.flight_delay,
        costs.swap,
        whole_minutes,
    )
    return _within_reach(network)


def _within_reach(network: Network) -> Network:
    """Widens each time limit that a route misses even at full speed, since the model cannot cancel."""
    sectors = list(network.sectors)
    for airframe, numbers in network.routes:
        fastest = own_tail(network, numbers.start, airframe)
        pushed = own_tail(network, numbers.start, airframe._replace(engines=PLANNED_SPEED))
        for fast, slow in zip(fastest.reaches, pushed.reaches, strict=True):
            if not is_in_time(network, fast.sector, fast.departure, fast.arrival):
                sector = sectors[fast.sector]
                latest, land_by = max(sector.latest, slow.departure), max(sector.land_by, slow.arrival)
                sectors[fast.sector] = replace(sector, latest=latest, land_by=land_by)
    return replace(network, sectors=tuple(sectors))


class _Builder:
    def __init__(self, situation: Situation, data: CruiseData) -> None:
        self._situation, self._data = situation, data
        self._instance, self._constraints = situation.instance, PlanConstraints(situation).flights
        self._zero = situation.instance.window.start
        self._trips = [trip for trip, _ in trips_of(situation)]
        self._delay_costs = self._passenger_delay_costs()
        self.sectors: list[Sector] = []
        self.routes: list[Route] = []
        for name, flights in self._flights_by_aircraft().items():
            self._add_aircraft(self._instance.fleet[name], flights)

    def parties(self) -> tuple[tuple[ConnectingGroup, ...], tuple[ConnectingGroup, ...]]:
        """Returns the groups whose flights are all flown, and then the others."""
        numbers = {sector.key: number for number, sector in enumerate(self.sectors)}
        whole: list[ConnectingGroup] = []
        lost: list[ConnectingGroup] = []
        for place, trip in enumerate(self._trips):
            if not trip.legs or not trip.count:
                continue
            cabins = tuple((numbers[key], CABINS.index(cabin)) for key, cabin in trip.legs if key in numbers)
            spill_cost = self._data.costs.spill[min(CABINS.index(leg.cabin) for leg in trip.legs)]
            party = ConnectingGroup(place, cabins, trip.count, spill_cost)
            (whole if len(cabins) == len(trip.legs) else lost).append(party)
        return tuple(whole), tuple(lost)

    def _passenger_delay_costs(self) -> defaultdict[FlightKey, float]:
        by_cabin = dict(zip(CABINS, self._data.costs.passenger_delay, strict=True))
        costs: defaultdict[FlightKey, float] = defaultdict(float)
        for trip in self._trips:
            for key, cabin in trip.legs:
                costs[key] += trip.count * by_cabin[cabin]
        return costs

    def _flights_by_aircraft(self) -> dict[str, list[Flight]]:
        flights = defaultdict(list)
        for key, status in self._situation.statuses.items():
            is_cancelled = self._constraints[key].must_cancel and not status.frozen
            if status.reference.aircraft is not None and not is_cancelled:
                flights[status.reference.aircraft].append(status.reference)
        return flights

    def _add_aircraft(self, aircraft: Aircraft, flights: Sequence[Flight]) -> None:
        """Adds an aircraft's route. Each settled flight is a route by itself, so it binds only passengers."""
        has_left = self._situation.has_left
        settled = [flight for flight in flights if aircraft.is_shuttle or has_left(flight.key)]
        for flight in settled:
            airframe = Airframe(aircraft.name, aircraft.family, PLANNED_SPEED, ANY_LOAD, 0, 0, inf)
            self._add_route(airframe, [self._settled_sector(flight)])
        if ahead := [flight for flight in flights if flight not in settled]:
            last = max(settled, key=lambda flight: flight.arrival, default=None)
            self._add_route(self._airframe(aircraft), list(self._open_sectors(aircraft, last, ahead)))

    def _add_route(self, airframe: Airframe, sectors: list[Sector]) -> None:
        self.routes.append(Route(airframe, range(len(self.sectors), len(self.sectors) + len(sectors))))
        self.sectors += sectors

    def _airframe(self, aircraft: Aircraft) -> Airframe:
        engines = self._data.aircraft.get(aircraft.name, PLANNED_SPEED)
        limits = aircraft.turn_round, aircraft.transit, aircraft.range, aircraft.barred_airports
        return Airframe(aircraft.name, aircraft.family, engines, aircraft.seats, *limits)

    def _planned(self, flight: Flight) -> Flight:
        """Returns the flight as scheduled. One that the parent plan created is returned as it is."""
        return self._instance.schedule.get(flight.key, flight)

    def _settled_sector(self, flight: Flight) -> Sector:
        departure = flight.departure - self._zero
        return Sector(
            key=flight.key,
            origin=flight.origin,
            destination=flight.destination,
            connection=self._situation.instance.connections[flight.origin],
            route=len(self.routes),
            duration=flight.duration,
            cruise=None,
            due=self._planned(flight).arrival - self._zero,
            delay_cost=self._data.costs.flight_delay + self._delay_costs[flight.key],
            earliest=departure,
            latest=departure,
            land_by=departure + flight.duration,
            own_aircraft_from=departure,
            last_number=0,
            previous_leg=flight.previous_leg,
            may_swap=False,
            only_aircraft=flight.aircraft,
        )

    def _open_sectors(
        self, aircraft: Aircraft, last: Flight | None, flights: list[Flight]
    ) -> Iterator[Sector]:
        groundings = self._groundings(aircraft, flights)
        for place, (before, flight) in enumerate(zip([last, *flights], flights, strict=False)):
            free = [self._situation.clock, *(one.end for one in groundings if one.place == place)]
            if place == 0 and last is not None:
                free.append(last.arrival + ground_time(aircraft, last, flight))
            ahead = [one.start for one in groundings if one.place > place]
            is_there = flight.origin == (before.destination if before else aircraft.start_airport)
            yield replace(
                self._free_sector(flight),
                land_by=min([self._instance.window.end, *ahead]) - self._zero,
                own_aircraft_from=max(free) - self._zero,
                last_number=before.key.number if before else 0,
                may_swap=is_there and not ahead and not flight.previous_leg,
            )

    def _free_sector(self, flight: Flight) -> Sector:
        constraints = self._constraints[flight.key]
        sector = replace(
            self._settled_sector(flight),
            duration=self._planned(flight).duration,
            cruise=None if constraints.keeps_speed else self._data.flights.get(flight.key.number),
        )
        if self._situation.is_frozen(flight.key):
            return sector
        # A flight that the parent plan holds stays held: passengers may have been moved onto it.
        earliest = max(constraints.earliest, min(flight.departure, constraints.latest)) - self._zero
        latest = constraints.latest - self._zero
        return replace(sector, earliest=earliest, latest=latest, only_aircraft=constraints.aircraft)

    def _groundings(self, aircraft: Aircraft, flights: list[Flight]) -> list[_Grounding]:
        """Returns the visits and outages ahead, each with its place in the route.

        A visit keeps its planned place. An outage holds back the flights that cannot land before it.
        """
        situation = self._situation
        planned_visits = situation.parent.visits if situation.parent else ()
        visits = [situation.open_visit(aircraft), *(v for v in planned_visits if v.aircraft == aircraft.name)]
        due = [self._planned(flight).arrival for flight in flights]
        expected = [flight.arrival for flight in flights]
        periods = [(visit.start, visit.end, due) for visit in visits if visit]
        periods += [(outage.start, outage.end, expected) for outage in situation.outages[aircraft.name]]
        return [
            _Grounding(start, end, next((i for i, at in enumerate(arrivals) if at > start), len(flights)))
            for start, end, arrivals in periods
            if end > situation.clock
        ]
