"""Synthetic schedules like those of Bierlaire, Eggenberg and Salani: a charter fleet's round trips.

As in the paper, a minute's delay costs 10, a cancellation about 17,000, half of the airports have a
station, and aircraft start with about 60% of their flying hours used.
"""

from collections import Counter
from dataclasses import replace
from random import Random
from typing import NamedTuple

from solver.generate.costs import cost_tables
from solver.generate.days import FIRST_DAY
from solver.generate.fleet import end_positions
from solver.model.clock import DAY, HOUR
from solver.model.disruptions import CapacityChange, Disruptions, Outage
from solver.model.flights import OUTBOUND, FlightKey, Leg
from solver.model.instance import (
    Aircraft,
    Airport,
    Booking,
    CapacityBand,
    Distance,
    Instance,
    Period,
    Seats,
    TimetableLine,
)
from solver.model.maintenance import Allowance, Counters, MaintenanceData, Station

TROUBLES = ("late", "grounded", "closure")
_BASES = ("BS1", "BS2")
_RESORTS = tuple(f"R{number:02}" for number in range(1, 11))
_START = FIRST_DAY * DAY
_PASSENGERS, _DELAY_PER_MINUTE = 20, 0.5
_LIMIT, _RESERVE = Allowance(80 * HOUR, 40, 14 * DAY), Allowance(2 * HOUR, 1, 0)


class Size(NamedTuple):
    aircraft: int
    days: int
    flights: int


SIZES = (Size(10, 1, 36), Size(10, 2, 76), Size(10, 4, 148), Size(10, 5, 184), Size(16, 7, 242))


def schedule(size: Size, trouble: str, seed: int) -> Instance:
    random = Random(f"{size} {trouble} {seed}")
    minutes = {(base, resort): random.randrange(80, 200, 5) for base in _BASES for resort in _RESORTS}
    minutes |= {(resort, base): length for (base, resort), length in minutes.items()}
    fleet = [
        Aircraft(f"P{number + 1}", "A320", "Airbus", Seats(0, 0, 180), 300, 2500.0, 40, 40, base, None)
        for number in range(size.aircraft)
        for base in [_BASES[number % 3 == 2]]
    ]
    shifts = [(aircraft, day) for aircraft in fleet for day in range(size.days)]
    trips = Counter(random.sample(2 * shifts, size.flights // 2))
    timetable: dict[int, TimetableLine] = {}
    rotations: dict[FlightKey, str] = {}
    for aircraft, day in shifts:
        ready = random.randrange(6 * HOUR, 9 * HOUR, 5)
        for _ in range(trips[aircraft, day]):
            resort = random.choice(_RESORTS)
            for leg in ((aircraft.start_airport, resort), (resort, aircraft.start_airport)):
                number = len(timetable) + 1
                timetable[number] = TimetableLine(number, *leg, ready, ready + minutes[leg], 0)
                rotations[FlightKey(number, FIRST_DAY + day)] = aircraft.name
                ready += minutes[leg] + aircraft.turn_round + random.randrange(0, 45, 5)
    costs = cost_tables()
    return Instance(
        window=Period(_START + 5 * HOUR, _START + size.days * DAY + 4 * HOUR),
        costs=replace(costs, delay_per_minute=dict.fromkeys(costs.delay_per_minute, _DELAY_PER_MINUTE)),
        airports={code: Airport(code, (CapacityBand(4, 4, 0, DAY),)) for code in _BASES + _RESORTS},
        distances={leg: Distance(length, "D") for leg, length in minutes.items()},
        timetable=timetable,
        fleet={aircraft.name: aircraft for aircraft in fleet},
        rotations=rotations,
        bookings={
            key.number: Booking(
                key.number, OUTBOUND, random.randrange(50, 150), _PASSENGERS, (Leg(key, "E"),)
            )
            for key in rotations
        },
        positions=end_positions(fleet),
        disruptions=_disruptions(trouble, [aircraft.name for aircraft in fleet], size.days, random),
        maintenance=_maintenance(fleet, random),
    )


def _disruptions(trouble: str, names: list[str], days: int, random: Random) -> Disruptions:
    if trouble == "late":
        late = [(name, _START + random.randrange(9 * HOUR, 13 * HOUR, 5)) for name in random.sample(names, 3)]
        return Disruptions(outages=tuple(Outage(name, _START, until) for name, until in late))
    if trouble == "grounded":
        return Disruptions(outages=(Outage(random.choice(names), _START, _START + (days + 1) * DAY),))
    return Disruptions(
        capacity_changes=(CapacityChange(_BASES[0], _START + 11 * HOUR, _START + 16 * HOUR, 0, 0),)
    )


def _maintenance(fleet: list[Aircraft], random: Random) -> MaintenanceData:
    shares = {aircraft.name: random.uniform(0.3, 0.9) for aircraft in fleet}
    counters = {
        name: Counters(
            _LIMIT, int(share * _LIMIT.minutes), int(share * _LIMIT.cycles), _START - DAY, _RESERVE
        )
        for name, share in shares.items()
    }
    stations = [Station(code, 0, DAY, (), 3 * HOUR, 1000.0, 1) for code in _BASES]
    stations += [Station(code, 6 * HOUR, 22 * HOUR, (), 3 * HOUR, 1500.0, 1) for code in _RESORTS[:4]]
    return MaintenanceData(counters, {station.airport: station for station in stations})
