"""A whole synthetic airline, put together from its parts."""

from dataclasses import replace
from itertools import permutations
from random import Random

from solver.generate.bookings import sell_seats
from solver.generate.costs import cost_tables
from solver.generate.days import DAYS, FIRST_DAY, WINDOW
from solver.generate.fleet import end_positions, new_fleet
from solver.generate.network import Network, distance, network_for
from solver.generate.slots import airports_for
from solver.generate.timetable import Planner
from solver.generate.troubles import draw_troubles
from solver.model.disruptions import Disruptions
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Instance
from solver.model.situation import Situation

DEMO_AIRCRAFT = 40
"""The size of the synthetic demo's fleet."""
MIN_AIRCRAFT = 2
MAX_AIRCRAFT = 10_000


def generate_instance(aircraft: int = DEMO_AIRCRAFT, seed: int = 0) -> Instance:
    """Returns a synthetic airline over two days, with a closed hub, a broken aircraft and late flights.

    Without its disruptions the timetable is valid and costs nothing. With them a valid recovery exists.

    Args:
        aircraft: The size of the fleet, from 2 to 10,000.
        seed: Equal seeds give equal airlines of one size.
    """
    if not MIN_AIRCRAFT <= aircraft <= MAX_AIRCRAFT:
        raise ValueError(f"the airline must have from {MIN_AIRCRAFT} to {MAX_AIRCRAFT:,} aircraft")
    random = Random(seed)
    network = network_for(aircraft)
    bare = _scheduled_airline(aircraft, network, random)
    flights = list(bare.schedule.values())
    visits, disruptions = draw_troubles(bare.fleet, _first_day(bare), network.hubs, random)
    airports = airports_for([*flights, *_delayed_flights(replace(bare, disruptions=disruptions))])
    return replace(
        bare,
        airports=airports,
        distances={(here, there): distance(here, there) for here, there in permutations(airports, 2)},
        fleet={name: replace(tail, maintenance=visits.get(name)) for name, tail in bare.fleet.items()},
        bookings=sell_seats(flights, bare.fleet, network.hubs, random),
        disruptions=disruptions,
    )


def _scheduled_airline(size: int, network: Network, random: Random) -> Instance:
    """Returns the fleet and its flights, with no slots, passengers or disruptions yet."""
    planner = Planner(network, random)
    days = {tail: planner.day_of(tail) for tail in new_fleet(size, network.hubs)}
    fleet = {tail.name: replace(tail, start_airport=lines[0].origin) for tail, lines in days.items()}
    return Instance(
        window=WINDOW,
        costs=cost_tables(),
        airports={},
        distances={},
        timetable={line.number: line for lines in days.values() for line in lines},
        fleet=fleet,
        rotations={
            FlightKey(line.number, day): tail.name
            for tail, lines in days.items()
            for day in DAYS
            for line in lines
        },
        bookings={},
        positions=end_positions(fleet.values()),
        disruptions=Disruptions(),
    )


def _first_day(instance: Instance) -> dict[str, list[Flight]]:
    flights: dict[str, list[Flight]] = {name: [] for name in instance.fleet}
    for key, name in instance.rotations.items():
        if key.day == FIRST_DAY:
            flights[name].append(instance.schedule[key])
    return flights


def _delayed_flights(instance: Instance) -> list[Flight]:
    """Returns the delayed flights at their new times. They cannot move, so they need slots there too."""
    statuses = Situation(instance).statuses
    return [statuses[entry.flight].reference for entry in instance.disruptions.flights]
