"""The aircraft types, and where the aircraft are wanted in the end. The figures are made up."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from solver.model.instance import Aircraft, Seats, WantedAircraft

LONG_HAUL = "Widebody"
"""The name of the long-haul family."""


class AircraftType(NamedTuple):
    model: str
    family: str
    seats: Seats
    range: int
    hourly_cost: float
    turn_round: int
    transit: int


_A319 = AircraftType("A319", "Airbus", Seats(0, 12, 126), 330, 2300.0, 35, 30)
_A320 = AircraftType("A320", "Airbus", Seats(0, 18, 144), 330, 2500.0, 40, 30)
_A320_DENSE = _A320._replace(seats=Seats(0, 0, 180))
_A321 = AircraftType("A321", "Airbus", Seats(0, 24, 176), 330, 2900.0, 45, 35)
_E170 = AircraftType("E170", "Embraer", Seats(0, 6, 70), 180, 1400.0, 30, 25)
_E190 = AircraftType("E190", "Embraer", Seats(0, 8, 92), 210, 1700.0, 30, 25)
_CRJ700 = AircraftType("CRJ700", "Bombardier", Seats(0, 0, 70), 150, 1300.0, 25, 20)
_A330 = AircraftType("A330", LONG_HAUL, Seats(8, 36, 210), 720, 6200.0, 90, 60)

# This mix is repeated through the fleet. It starts with two of a family, so the smallest airline can swap.
_MIX = (
    *(_A320, _A319, _E190, _E170, _A321, _A320_DENSE, _A319, _E190, _CRJ700, _A320),
    *(_CRJ700, _A330, _A320, _E170, _A319, _A321, _E190, _A320_DENSE, _CRJ700, _A320),
)


def new_fleet(size: int, hubs: list[str]) -> list[Aircraft]:
    """Returns aircraft that stand at their hubs, with no maintenance due. Every hub gets the whole mix."""
    built: Counter[str] = Counter()
    fleet = []
    for place in range(size):
        kind = _MIX[place % len(_MIX)]
        built[kind.model] += 1
        hub = hubs[place // len(_MIX) % len(hubs)]
        fleet.append(Aircraft(f"{kind.model}#{built[kind.model]}", *kind, hub, None))
    return fleet


def end_positions(fleet: Iterable[Aircraft]) -> dict[str, tuple[WantedAircraft, ...]]:
    """Returns the aircraft wanted at each airport for the next day: those that started there."""
    wanted: defaultdict[str, Counter[tuple[str, Seats]]] = defaultdict(Counter)
    for aircraft in fleet:
        wanted[aircraft.start_airport][aircraft.model, aircraft.seats] += 1
    return {
        airport: tuple(WantedAircraft(model, seats, count) for (model, seats), count in counts.items())
        for airport, counts in wanted.items()
    }
