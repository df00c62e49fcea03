"""A diversion puts an aircraft, its crew and its passengers at another airport, from which they go on."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import TypeVar

from solver.model.clock import DAY, Moment
from solver.model.crew import CrewLeg
from solver.model.entitlements import kilometres
from solver.model.flight_news import FlightNews
from solver.model.flights import Flight, FlightKey, Leg
from solver.model.instance import Airport, Distance, Instance, Position
from solver.model.plan import Plan, Trip
from solver.model.zones import world_airports

_TAXI_AND_CLIMB = 35
"""The minutes that a flight takes beyond its distance at cruising speed."""
_CRUISE = 13.5
"""A jet's speed, in kilometres a minute."""
_NEARBY = 45
"""The minutes from a diversion's airport to the flight's destination, where no position is known."""

_AnyLeg = TypeVar("_AnyLeg", Leg, CrewLeg)


def known_airport(code: str) -> Airport | None:
    """Returns the airport with this IATA code, without limits, or None if there is none."""
    row = world_airports().get(code)
    if row is None:
        return None
    return Airport(
        code, (), zone=row["tz"], position=Position(row["lat"], row["lon"]), country=row["country"]
    )


def with_diversion_airports(instance: Instance) -> Instance:
    """Returns the instance with every airport that a flight diverts to, and flying times to and from it."""
    airports, added = dict(instance.airports), dict[tuple[str, str], Distance]()
    for movement in instance.disruptions.movements:
        if movement.kind != "diversion":
            continue
        code, line = movement.airport, instance.timetable.get(movement.flight.number)
        if code not in airports:
            airports[code] = (known_airport(code) if instance.airline else None) or Airport(code, ())
        for other in airports:
            for pair in ((code, other), (other, code)):
                if other != code and pair not in instance.distances and pair not in added:
                    beside = instance.distances.get((line.destination, other)) if line else None
                    added[pair] = _distance(airports[code], airports[other], beside)
    if not added:
        return instance
    return replace(instance, airports=airports, distances={**instance.distances, **added})


def timetable_plan(instance: Instance) -> Plan:
    """Returns the plan in which every flight, passenger and crew goes as scheduled."""
    trips = (
        Trip(each.id, each.kind, each.price, each.count, each.legs) for each in instance.bookings.values()
    )
    duties = instance.crew.duties if instance.crew else ()
    return Plan(tuple(instance.schedule.values()), tuple(trips), duties=duties)


def with_diversions(
    instance: Instance, parent: Plan | None, news: Mapping[FlightKey, FlightNews], clock: Moment
) -> tuple[Plan | None, list[FlightKey]]:
    """Returns the plan being flown with the diversions that it does not know yet, and their onward flights.

    A diverted flight gets a created flight on to its destination, with everybody who was aboard. A
    diversion that the plan knows and the news no longer reports is taken out of it.
    """
    if parent is None and not any(known.diverted_to for known in news.values()):
        return None, []
    plan, onward = parent or timetable_plan(instance), []
    for stale in list(_wrongly_diverted(instance, plan, news)):
        plan = _undiverted(instance, plan, stale)
    for key, known in news.items():
        line = plan.flown.get(key) or instance.schedule.get(key)
        if line is not None and known.diverted_to not in ("", line.destination):
            flown = known.as_flown(line, clock)
            further = _onward_flight(instance, plan, flown, line.destination)
            plan = _diverted(instance, plan, flown, further)
            onward.append(further.key)
    return plan, onward


def _distance(alternate: Airport, other: Airport, from_destination: Distance | None) -> Distance:
    """Estimates a flying time. Without positions, the alternate is taken to be next to the destination."""
    if alternate.position is None or other.position is None:
        return from_destination or Distance(_NEARBY, "D")
    minutes = _TAXI_AND_CLIMB + round(kilometres(alternate.position, other.position) / _CRUISE)
    return Distance(minutes, from_destination.leg_type if from_destination else "D")


def _wrongly_diverted(
    instance: Instance, plan: Plan, news: Mapping[FlightKey, FlightNews]
) -> Iterator[Flight]:
    for key, line in plan.flown.items():
        planned = instance.schedule.get(key)
        if planned is None or line.destination == planned.destination:
            continue
        if key not in news or news[key].diverted_to != line.destination:
            yield line


def _undiverted(instance: Instance, plan: Plan, line: Flight) -> Plan:
    """Sends the flight to its scheduled destination, and drops the created flight that followed it."""
    planned = instance.schedule[line.key]
    later = [each for each in plan.routes[line.aircraft or ""] if each.departure > line.departure]
    dropped = later[0].key if later and later[0].key not in instance.schedule else None
    direct = replace(line, destination=planned.destination, arrival=line.departure + planned.duration)

    def kept(legs: Sequence[_AnyLeg]) -> tuple[_AnyLeg, ...]:
        return tuple(leg for leg in legs if leg.flight != dropped)

    return replace(
        plan,
        flights=tuple(direct if each == line else each for each in plan.flights if each.key != dropped),
        trips=tuple(replace(trip, legs=kept(trip.legs)) for trip in plan.trips),
        duties=tuple(replace(duty, legs=legs) for duty in plan.duties if (legs := kept(duty.legs))),
    )


def _onward_flight(instance: Instance, plan: Plan, flown: Flight, destination: str) -> Flight:
    """Returns the onward flight, which leaves once aircraft and passengers are ready, under a new number."""
    aircraft = instance.fleet[flown.aircraft or ""]
    departure = flown.arrival + max(aircraft.turn_round, instance.connections[flown.destination])
    arrival = departure + instance.distances[flown.destination, destination].minutes
    number = max(chain(instance.timetable, (key.number for key in plan.flown))) + 1
    key = FlightKey(number, departure // DAY)
    return Flight(key, flown.destination, destination, departure, arrival, 0, aircraft.name)


def _diverted(instance: Instance, plan: Plan, flown: Flight, onward: Flight) -> Plan:
    def going_on(legs: Sequence[_AnyLeg]) -> Iterator[_AnyLeg]:
        for leg in legs:
            yield leg
            if leg.flight == flown.key:
                yield leg._replace(flight=onward.key)

    def trip_of(trip: Trip) -> Trip:
        keys = [leg.flight for leg in trip.legs]
        if flown.key not in keys or trip.booking not in instance.bookings:
            return trip
        goal = instance.schedule[instance.bookings[trip.booking].legs[-1].flight].destination
        is_home = goal == flown.destination
        legs = trip.legs[: keys.index(flown.key) + 1] if is_home else tuple(going_on(trip.legs))
        return replace(trip, legs=legs)

    duties = plan.duties or (instance.crew.duties if instance.crew else ())
    return replace(
        plan,
        flights=(*(each for each in plan.flights if each.key != flown.key), flown, onward),
        trips=tuple(map(trip_of, plan.trips)),
        duties=tuple(replace(duty, legs=tuple(going_on(duty.legs))) for duty in duties),
    )
