"""What flying, delaying, swapping and cancelling each flight costs, with passengers where a plan has them.

The method itself has no passengers, so their costs become prices on flights. Nobody is rebooked here.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

from solver.methods.maintenance.routes import Service
from solver.methods.maintenance.settings import DEFAULTS
from solver.model.clock import Moment
from solver.model.constraints import FlightConstraints, PlanConstraints
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Aircraft, Seats
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.demand import Demand, PassengerGroup
from solver.problem.lines import created_flight, unused_numbers
from solver.problem.loads import Loads
from solver.problem.pricing import FlightPricing
from solver.problem.trips import NO_SEATS


class FlightCosts:
    """The flights that are open to a decision, and the cost of each choice about them."""

    def __init__(self, situation: Situation, options: Options, base: Plan, demand: Demand) -> None:
        """If ``base`` has no trips, passengers are taken to be on their booked flights."""
        self._situation, self._base = situation, base
        self._pricing = FlightPricing(situation, options)
        self.forbidden = self._pricing.prohibitive
        """The price of what no valid plan does, such as leaving an aircraft without a route."""
        self.constraints = PlanConstraints(situation)
        self.services = {service.line.key: service for service in self._open_flights()}
        self._numbers = unused_numbers(situation, self.services)
        self._least_seats: dict[FlightKey, Seats] = {}
        self._departure_costs: dict[tuple[Service, Moment], float] = {}
        self._aircraft_costs: dict[tuple[Service, str], float] = {}
        booked = (
            PassengerGroup(place, each.passengers, each.booked) for place, each in enumerate(demand.journeys)
        )
        groups = list(demand.groups(base) if base.trips else booked)
        self._loads = Loads(
            demand, groups, self._line, self.services, missed_share=DEFAULTS.missed_connection
        )
        for index, _, legs in groups:
            journey = demand.journeys[index]
            for leg in legs if journey.protected or (journey.must_arrive and base.trips) else ():
                self._protect(self._line(leg.flight))
        for service in self.services.values():
            service.cancel_cost = self._cancel_cost(service)

    def ferry(self, aircraft: str, origin: str, destination: str, earliest: Moment) -> Service | None:
        """Returns a new flight for this aircraft, if the pins and the distance table allow one."""
        instance = self._situation.instance
        line = created_flight(instance, next(self._numbers), origin, destination, earliest, aircraft)
        if line is None or not self.constraints.may_create(origin, destination):
            return None
        return Service(line, FlightConstraints(earliest, instance.window.end), is_new=True)

    def departure_cost(self, service: Service, departure: Moment) -> float:
        """Returns what leaving at this time costs, for the flight and its passengers."""
        if (cost := self._departure_costs.get((service, departure))) is None:
            line = service.line
            passengers = self._loads.cost_at(line.key, departure, departure + line.duration)
            cost = self._departure_costs[service, departure] = (
                self._pricing.timing(line, departure) + passengers
            )
        return cost

    def aircraft_cost(self, service: Service, name: str) -> float:
        """Returns the cost of the flight on this aircraft, which is infinite if it may not fly it."""
        if (cost := self._aircraft_costs.get((service, name))) is None:
            aircraft = self._situation.instance.fleet[name]
            cost = inf
            if self._may_fly(service, aircraft):
                crowding = self._loads.overflow_cost(service.line.key, aircraft)
                cost = self._pricing.assigning(service.line, aircraft) + crowding
            self._aircraft_costs[service, name] = cost
        return cost

    def _open_flights(self) -> Iterator[Service]:
        situation, flown = self._situation, self._base.flown
        for key, status in situation.statuses.items():
            if not status.frozen:
                line = status.reference
                # The base plan's speed is kept. A flight that the parent cancels may be flown after all.
                arrival = line.departure + flown.get(key, line).duration
                aircraft = line.aircraft or situation.instance.rotations[key]
                is_new = line.aircraft is None
                yield Service(
                    replace(line, arrival=arrival, aircraft=aircraft), self.constraints.flights[key], is_new
                )
        for key, line in flown.items():
            if key not in situation.statuses:
                pinned = FlightConstraints(line.departure, line.departure, line.aircraft, must_fly=True)
                free = FlightConstraints(line.departure, situation.instance.window.end)
                yield Service(line, pinned if line in self.constraints.added else free, is_new=True)

    def _line(self, key: FlightKey) -> Flight:
        return self._base.flown.get(key) or self._situation.statuses[key].reference

    def _protect(self, flight: Flight) -> None:
        """Keeps the flight's time and seats from the base plan, which carry those who must travel."""
        if (service := self.services.get(flight.key)) and flight.aircraft:
            at = flight.departure
            service.constraints = replace(service.constraints, earliest=at, latest=at, must_fly=True)
            self._least_seats[flight.key] = self._situation.instance.fleet[flight.aircraft].seats

    def _cancel_cost(self, service: Service) -> float:
        if service.constraints.must_fly:
            return self.forbidden
        return self._loads.loss(service.line.key) + self._pricing.cancelling(service.line)

    def _may_fly(self, service: Service, aircraft: Aircraft) -> bool:
        line, constraints = service.line, service.constraints
        assert line.aircraft is not None
        least_seats = self._least_seats.get(line.key, NO_SEATS)
        return (
            not constraints.must_cancel
            and constraints.aircraft in (None, aircraft.name)
            and (aircraft.name == line.aircraft or aircraft.name not in self.constraints.closed_routes)
            and not (
                service.is_new
                and not constraints.must_fly
                and aircraft.name in self.constraints.closed_routes
            )
            and aircraft.family == self._situation.instance.fleet[line.aircraft].family
            and line.duration <= aircraft.range
            and aircraft.may_use(line.origin, line.destination)
            and all(seats >= least for seats, least in zip(aircraft.seats, least_seats, strict=True))
        )
