"""What flying, delaying, swapping and cancelling each flight costs, with passengers where a plan has them.

The method itself has no passengers, so their costs become prices on flights. Nobody is rebooked here.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import count, pairwise
from math import inf

from solver.methods.maintenance.routes import FORBIDDEN, Service
from solver.model.clock import DAY, Moment, started_hours
from solver.model.flights import CABINS, MIN_CONNECTION, Flight, FlightKey, Leg
from solver.model.instance import Aircraft, Seats
from solver.model.leeway import FlightLeeway, Leeway
from solver.model.options import Options, Prices
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.demand import Demand, Group, Journey
from solver.problem.passenger_terms import HOTEL_AFTER

_MISSED_CONNECTION = 0.5
"""As a share of the cost of not travelling, since many catch a later flight."""
_FREE_CHANGES = Prices(cancel=0, create=0, swap=0, retime=0)


@dataclass(slots=True)
class _Load:
    """The passengers of a flight. Their costs are keyed by the departure at which they set in."""

    cabins: Counter[str] = field(default_factory=Counter)
    worth: float = 0.0
    per_minute_after: defaultdict[Moment, float] = field(default_factory=lambda: defaultdict(float))
    once_after: defaultdict[Moment, float] = field(default_factory=lambda: defaultdict(float))
    once_before: defaultdict[Moment, float] = field(default_factory=lambda: defaultdict(float))
    least_seats: Seats = field(default=Seats(0, 0, 0))


class Tariff:
    def __init__(self, situation: Situation, options: Options, base: Plan, demand: Demand) -> None:
        """With no trips in ``base``, passengers are taken to be on their booked flights."""
        self._situation, self._base, self._demand = situation, base, demand
        self._credits = options.profile == "challenge"
        self._prices = _FREE_CHANGES if self._credits else options.prices
        self.leeway = Leeway(situation)
        self.services = {service.line.key: service for service in self._open_flights()}
        known = [*situation.instance.timetable, *(key.number for key in self.services)]
        self._numbers = count(max([0, *known, *(key.number for key in situation.standings)]) + 1)
        self._loads: defaultdict[FlightKey, _Load] = defaultdict(_Load)
        self._departure_costs: dict[tuple[Service, Moment], float] = {}
        self._aircraft_costs: dict[tuple[Service, str], float] = {}
        self._downgrade = float(demand.downgrade_fees()[1, 2].max())
        booked = (Group(place, each.passengers, each.booked) for place, each in enumerate(demand.journeys))
        for journey, passengers, legs in demand.groups(base) if base.trips else booked:
            self._board(demand.journeys[journey], passengers, legs)
        for service in self.services.values():
            service.cancel_cost = self._cancel_cost(service)

    def ferry(self, aircraft: str, origin: str, destination: str, earliest: Moment) -> Service | None:
        """A new flight for this aircraft, if the pins and the distance table allow one."""
        instance = self._situation.instance
        distance = instance.distances.get((origin, destination))
        if distance is None or origin == destination or not self.leeway.may_create(origin, destination):
            return None
        key = FlightKey(next(self._numbers), earliest // DAY)
        line = Flight(key, origin, destination, earliest, earliest + distance.minutes, 0, aircraft)
        return Service(line, FlightLeeway(earliest, instance.window.end), is_new=True)

    def departure_cost(self, service: Service, departure: Moment) -> float:
        if (cost := self._departure_costs.get((service, departure))) is None:
            load = self._loads[service.line.key]
            cost = self._departure_costs[service, departure] = (
                self._prices.retime * (not service.is_new and departure != service.line.departure)
                + sum(rate * (departure - at) for at, rate in load.per_minute_after.items() if departure > at)
                + sum(amount for at, amount in load.once_after.items() if departure > at)
                + sum(amount for at, amount in load.once_before.items() if departure < at)
            )
        return cost

    def aircraft_cost(self, service: Service, name: str) -> float:
        """Infinite for an aircraft that may not fly it."""
        if (cost := self._aircraft_costs.get((service, name))) is None:
            aircraft = self._situation.instance.fleet[name]
            allowed = self._may_fly(service, aircraft)
            cost = (
                self._flying_cost(service, aircraft) + self._crowding(service, aircraft) if allowed else inf
            )
            self._aircraft_costs[service, name] = cost
        return cost

    def _open_flights(self) -> Iterator[Service]:
        situation, flown = self._situation, self._base.flown
        for key, standing in situation.standings.items():
            if not standing.frozen:
                line = standing.reference
                # The base plan's speed is kept. A flight that the parent cancels may be flown after all.
                arrival = line.departure + flown.get(key, line).duration
                aircraft = line.aircraft or situation.instance.rotations[key]
                is_new = line.aircraft is None
                yield Service(
                    replace(line, arrival=arrival, aircraft=aircraft), self.leeway.flights[key], is_new
                )
        for key, line in flown.items():
            if key not in situation.standings:
                pinned = FlightLeeway(line.departure, line.departure, line.aircraft, must_fly=True)
                free = FlightLeeway(line.departure, situation.instance.window.end)
                yield Service(line, pinned if line in self.leeway.added else free, is_new=True)

    def _board(self, journey: Journey, passengers: int, legs: Iterable[Leg]) -> None:
        flown, worth = self._base.flown, passengers * journey.lost_cost
        flights = []
        for key, cabin in legs:
            self._loads[key].cabins[cabin] += passengers
            self._loads[key].worth += worth
            flights.append(flown.get(key) or self._situation.standings[key].reference)
            if journey.protected or (journey.must_arrive and self._base.trips):
                self._protect(flights[-1])
        for inbound, onward in pairwise(flights):
            if (slack := onward.departure - inbound.arrival - MIN_CONNECTION) >= 0:
                self._loads[inbound.key].once_after[inbound.departure + slack] += _MISSED_CONNECTION * worth
                self._loads[onward.key].once_before[onward.departure - slack] += _MISSED_CONNECTION * worth
        if flights:
            load, on_time = self._loads[flights[-1].key], journey.due - flights[-1].duration
            load.per_minute_after[on_time] += passengers * journey.delay_rate
            load.once_after[on_time + journey.meal_after] += passengers * self._demand.meal_cost
            load.once_after[on_time + HOTEL_AFTER] += passengers * self._demand.hotel_cost

    def _protect(self, flight: Flight) -> None:
        """The base plan's time and seats are known to carry those who must travel, so they are kept."""
        if (service := self.services.get(flight.key)) and flight.aircraft:
            at = flight.departure
            service.leeway = replace(service.leeway, earliest=at, latest=at, must_fly=True)
            self._loads[flight.key].least_seats = self._situation.instance.fleet[flight.aircraft].seats

    def _cancel_cost(self, service: Service) -> float:
        if service.leeway.must_fly:
            return FORBIDDEN
        credit = self._scheduled_cost(service) if self._credits else 0.0
        return self._loads[service.line.key].worth - credit + (0 if service.is_new else self._prices.cancel)

    def _may_fly(self, service: Service, aircraft: Aircraft) -> bool:
        line, leeway = service.line, service.leeway
        assert line.aircraft is not None
        least_seats = self._loads[line.key].least_seats
        return (
            not leeway.must_cancel
            and leeway.aircraft in (None, aircraft.name)
            and (aircraft.name == line.aircraft or aircraft.name not in self.leeway.closed_routes)
            and not (service.is_new and not leeway.must_fly and aircraft.name in self.leeway.closed_routes)
            and aircraft.family == self._situation.instance.fleet[line.aircraft].family
            and line.duration <= aircraft.range
            and all(seats >= least for seats, least in zip(aircraft.seats, least_seats, strict=True))
        )

    def _flying_cost(self, service: Service, aircraft: Aircraft) -> float:
        dearer = self._hours_cost(service, aircraft) - self._scheduled_cost(service)
        swap = self._prices.swap if aircraft.name != service.line.aircraft else 0.0
        return (dearer if self._credits else max(0.0, dearer)) + (
            self._prices.create if service.is_new else swap
        )

    def _scheduled_cost(self, service: Service) -> float:
        instance = self._situation.instance
        name = instance.rotations.get(service.line.key)
        return self._hours_cost(service, instance.fleet[name]) if name else 0.0

    def _hours_cost(self, service: Service, aircraft: Aircraft) -> float:
        weight = self._situation.instance.costs.weights.operating
        return weight * started_hours(service.line.duration) * aircraft.hourly_cost

    def _crowding(self, service: Service, aircraft: Aircraft) -> float:
        """Those who find no seat, and those who find none above economy."""
        load = self._loads[service.line.key]
        passengers = load.cabins.total()
        left_behind = max(0, passengers - sum(aircraft.seats))
        downgraded = passengers - load.cabins[CABINS[-1]] - aircraft.seats.first - aircraft.seats.business
        return load.worth * left_behind / max(1, passengers) + max(0, downgraded) * self._downgrade
