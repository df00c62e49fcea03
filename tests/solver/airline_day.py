"""Tiny airline days built by hand, with real airports. Times are ISO, with their offsets."""

from dataclasses import replace
from datetime import datetime
from itertools import permutations

from solver.model.airline import AirlineData
from solver.model.clock import DAY, day_from
from solver.model.disruptions import Disruptions
from solver.model.flights import FlightKey, Leg
from solver.model.instance import (
    Airport,
    Booking,
    Distance,
    Instance,
    Period,
    Position,
    Settings,
    TimetableLine,
)
from solver.model.zones import utc_moment
from tests.solver.small_airline import COSTS, tail

AIRPORTS = {
    code: Airport(code, (), zone=zone, position=Position(north, east), country=country)
    for code, zone, north, east, country in (
        ("JFK", "America/New_York", 40.64, -73.78, "US"),
        ("BOS", "America/New_York", 42.36, -71.01, "US"),
        ("LAX", "America/Los_Angeles", 33.94, -118.41, "US"),
        ("FRA", "Europe/Berlin", 50.03, 8.56, "DE"),
        ("FCO", "Europe/Rome", 41.80, 12.24, "IT"),
        ("LIS", "Europe/Lisbon", 38.78, -9.14, "PT"),
        ("HEL", "Europe/Helsinki", 60.32, 24.96, "FI"),
        ("TFS", "Atlantic/Canary", 28.04, -16.57, "ES"),
        ("IST", "Europe/Istanbul", 41.26, 28.74, "TR"),
        ("ADL", "Australia/Adelaide", -34.95, 138.53, "AU"),
    )
}


def utc(text):
    return utc_moment(datetime.fromisoformat(text))


def airline_day(*legs, airports=None, rights=None, disruptions=None, **changes):
    """Each leg is like ``"XY1 JFK-BOS 2026-03-10T08:00-04:00 a"``. It takes an hour, and has 10 passengers.

    ``airports`` gives other fields for some codes. Legs and bookings are numbered from 1.
    """
    timetable, rotations, fleet = {}, {}, {}
    for number, leg in enumerate(legs, 1):
        designator, route, leaves, aircraft = leg.split()
        origin, destination = route.split("-")
        day, minute = divmod(utc(leaves), DAY)
        date = day_from(datetime.fromisoformat(leaves))
        timetable[number] = TimetableLine(
            number, origin, destination, minute, minute + 60, 0, designator, date
        )
        rotations[FlightKey(number, day)] = aircraft
        fleet.setdefault(aircraft, tail(aircraft, origin))
    days = [key.day for key in rotations]
    instance = Instance(
        window=Period((min(days) - 1) * DAY, (max(days) + 2) * DAY),
        costs=replace(COSTS, rights=rights or COSTS.rights),
        airports={code: replace(usual, **(airports or {}).get(code, {})) for code, usual in AIRPORTS.items()},
        distances={pair: Distance(60, "D") for pair in permutations(AIRPORTS, 2)},
        timetable=timetable,
        fleet=fleet,
        rotations=rotations,
        bookings={key.number: Booking(key.number, "A", 100.0, 10, (Leg(key, "E"),)) for key in rotations},
        positions={},
        disruptions=disruptions or Disruptions(),
        settings=Settings(rules="plain"),
        airline=AirlineData(),
    )
    return replace(instance, **changes)


def leg(instance, number=1):
    return next(flight for flight in instance.schedule.values() if flight.key.number == number)


def disrupted(instance, **entries):
    return replace(instance, disruptions=Disruptions(**{kind: tuple(some) for kind, some in entries.items()}))
