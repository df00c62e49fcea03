"""Tiny airlines built by hand. Times are ``hh:mm`` or ``hh:mm+N`` from the midnight of ``TODAY``."""

from dataclasses import replace
from datetime import date
from itertools import permutations

from solver.model.clock import DAY, HOUR, day_from
from solver.model.disruptions import CapacityChange, Disruptions, FlightDisruption, Outage
from solver.model.flights import CABINS, LEG_TYPES, Flight, FlightKey, Leg
from solver.model.instance import (
    Aircraft,
    Airport,
    Booking,
    CapacityBand,
    CostTables,
    Distance,
    Instance,
    Period,
    PositionPenalties,
    Seats,
    TimetableLine,
    Visit,
    Weights,
)
from solver.model.plan import Plan, Trip

TODAY = day_from(date(2026, 3, 10))
CODES = ("ORY", "NCE", "TLS", "FCO", "JFK")
SEATS = Seats(2, 5, 20)


def at(text):
    clock, _, days = text.partition("+")
    hours, minutes = clock.split(":")
    return (TODAY + int(days or 0)) * DAY + int(hours) * HOUR + int(minutes)


def key(number, day=0):
    return FlightKey(number, TODAY + day)


def distance(origin, destination):
    if "JFK" in (origin, destination):
        return Distance(420, "I")
    return Distance(120, "C") if "FCO" in (origin, destination) else Distance(60, "D")


def flight(number, route, leaves, aircraft="a", *, minutes=None, previous=0, day=None):
    """Dated by its departure and as long as the distance says, unless told otherwise."""
    origin, destination = route.split("-")
    departure = at(leaves)
    arrival = departure + (minutes or distance(origin, destination).minutes)
    dated = departure // DAY - TODAY if day is None else day
    return Flight(key(number, dated), origin, destination, departure, arrival, previous, aircraft)


def tail(name="a", start="ORY", **changes):
    return replace(Aircraft(name, "A320", "Airbus", SEATS, 500, 1000.0, 40, 25, start, None), **changes)


def shuttle(name="bus"):
    return tail(name, model="Bus", family="TranspCom", seats=Seats(-1, -1, -1), hourly_cost=0.0)


def visit(airport, start, end, minutes_left=999):
    return Visit(airport, at(start), at(end), minutes_left)


def outage(start, end, aircraft="a"):
    return Outage(aircraft, at(start), at(end))


def limit(airport, start, end, departures=0, arrivals=0):
    return CapacityChange(airport, at(start), at(end), departures, arrivals)


def legs(text):
    """``"1E 2B+1"``: flight 1 in economy, then tomorrow's flight 2 in business."""
    parts = [word.partition("+") for word in text.split()]
    return tuple(Leg(key(int(seat[:-1]), int(day or 0)), seat[-1]) for seat, _, day in parts)


def booking(booked, number=1, count=10, kind="A"):
    return Booking(number, kind, 100.0, count, legs(booked))


def trip(taken="", number=1, count=10, kind="A", **changes):
    return replace(Trip(number, kind, 100.0, count, legs(taken), cancelled=not taken), **changes)


def _table(economy_domestic):
    """Times ten for each better cabin, and times two or three for the longer types."""
    return {
        (cabin, leg_type): economy_domestic * 10**better * longer
        for better, cabin in enumerate(reversed(CABINS))
        for longer, leg_type in enumerate(LEG_TYPES, 1)
    }


COSTS = CostTables(
    delay_per_minute=_table(1.0),
    outbound_cancellation=_table(200.0),
    inbound_cancellation=_table(700.0),
    downgrading={
        (*cabins, leg_type): price * longer
        for cabins, price in {"FB": 11.0, "FE": 50.0, "BE": 30.0}.items()
        for longer, leg_type in enumerate(LEG_TYPES, 1)
    },
    position=PositionPenalties(20000.0, 5000.0, 1000.0),
    weights=Weights(1.0, 1.0, 1.0),
)


def airline(*flights, fleet=None, bookings=(), delays=None, outages=(), limits=(), **changes):
    """The window runs from 10:00 today to 22:00 two days later. ``delays`` is by flight number."""
    timetable = {}
    for line in flights:
        midnight = line.key.day * DAY
        times = line.departure - midnight, line.arrival - midnight
        number = line.key.number
        timetable[number] = TimetableLine(number, line.origin, line.destination, *times, line.previous_leg)
    delayed = tuple(FlightDisruption(key(number), delay) for number, delay in (delays or {}).items())
    instance = Instance(
        window=Period(at("10:00"), at("22:00+2")),
        costs=COSTS,
        airports={code: Airport(code, (CapacityBand(9, 9, 0, DAY),)) for code in CODES},
        distances={pair: distance(*pair) for pair in permutations(CODES, 2)},
        timetable=timetable,
        fleet={aircraft.name: aircraft for aircraft in fleet or (tail("a"), tail("b"), tail("c", "NCE"))},
        rotations={line.key: line.aircraft for line in flights},
        bookings={booked.id: booked for booked in bookings},
        positions={},
        disruptions=Disruptions(delayed, tuple(outages), tuple(limits)),
    )
    return replace(instance, **changes)


def plan_for(instance, *lines, trips=None):
    """The schedule and the bookings as planned, but for these lines, which replace or add flights."""
    flights = {**instance.schedule, **{line.key: line for line in lines}}
    if trips is None:
        trips = [Trip(one.id, one.kind, one.price, one.count, one.legs) for one in instance.bookings.values()]
    return Plan(tuple(flights.values()), tuple(trips))


def later(line, minutes):
    return replace(line, departure=line.departure + minutes, arrival=line.arrival + minutes)


def on(line, aircraft):
    return replace(line, aircraft=aircraft)


def cancelled(line):
    return on(line, None)
