"""What stage 1 hands on: the lines of a plan, made from the flights that are flown."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from solver.model.clock import DAY
from solver.model.flights import Flight, FlightKey
from solver.model.pins import AddFlight
from solver.model.situation import Situation

UNNUMBERED = FlightKey(0, 0)
"""The key of a ferry until its line is made."""


@dataclass(frozen=True, slots=True)
class Routing:
    flights: tuple[Flight, ...]
    """A line for every scheduled flight, cancelled ones as planned with no aircraft, and the created ones."""
    note: str
    """What the repair and the MIP did."""


def plan_lines(situation: Situation, flights: Iterable[Flight]) -> tuple[Flight, ...]:
    """The timetable's order, and then the created flights. Frozen flights need not be given."""
    given = [flight for flight in flights if flight.aircraft is not None]
    flown = {flight.key: flight for route in situation.frozen_routes.values() for flight in route}
    flown |= {flight.key: flight for flight in given if flight.key != UNNUMBERED}
    taken = [*situation.instance.timetable, *(key.number for key in (*flown, *situation.standings))]
    taken += [pin.line.key.number for pin in situation.pins if isinstance(pin, AddFlight)]
    lines = [
        flown.pop(key) if key in flown else replace(planned, aircraft=None)
        for key, planned in situation.instance.schedule.items()
    ]
    lines += flown.values()
    used, number = set(taken), max(situation.instance.timetable, default=0)
    for ferry in sorted((one for one in given if one.key == UNNUMBERED), key=lambda one: one.departure):
        number += 1
        while number in used:
            number += 1
        lines.append(replace(ferry, key=FlightKey(number, ferry.departure // DAY)))
    return tuple(lines)
