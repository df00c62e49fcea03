"""Created flights and their numbers, and the flight lines of a plan."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count

from solver.model.clock import DAY, Moment
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Instance
from solver.model.pins import AddFlight
from solver.model.situation import Situation
from solver.problem.ground_periods import UNDATED

UNNUMBERED = FlightKey(-1, UNDATED)
"""The key of a created flight that has no number or date yet. Any number below zero is provisional."""


def created_flight(
    instance: Instance, number: int, origin: str, destination: str, departure: Moment, aircraft: str | None
) -> Flight | None:
    """Returns a new flight, dated on the day that it leaves, or None if no flying time is known for it."""
    distance = instance.distances.get((origin, destination))
    if distance is None or origin == destination:
        return None
    key = FlightKey(number, departure // DAY)
    return Flight(key, origin, destination, departure, departure + distance.minutes, 0, aircraft)


def used_numbers(situation: Situation, keys: Iterable[FlightKey] = ()) -> set[int]:
    """Returns the flight numbers of the timetable, the parent plan, the pins and these ``keys``."""
    pinned = (pin.line.key for pin in situation.pins if isinstance(pin, AddFlight))
    return {*situation.instance.timetable, *(key.number for key in (*situation.statuses, *pinned, *keys))}


def unused_numbers(situation: Situation, keys: Iterable[FlightKey] = ()) -> Iterator[int]:
    """Returns numbers for created flights.

    In ROADEF they start at a round thousand, so that they stand out. An airline's day names them by their
    distance from the timetable's last number, so there they follow it at once.
    """
    used, last = used_numbers(situation, keys), max(situation.instance.timetable, default=0)
    first = last + 1 if situation.instance.airline else (last // 1000 + 1) * 1000
    return (number for number in count(first if first < 2**30 else 1) if number not in used)


def numbered(situation: Situation, flights: Iterable[Flight]) -> list[Flight]:
    """Returns the flights in the same order, with provisional numbers replaced in order of departure."""
    lines = list(flights)
    places = [place for place, line in enumerate(lines) if line.key.number < 0]
    numbers = unused_numbers(situation, (line.key for line in lines)) if places else ()
    for place, number in zip(sorted(places, key=lambda place: lines[place].departure), numbers, strict=False):
        lines[place] = replace(lines[place], key=FlightKey(number, lines[place].departure // DAY))
    return lines


def plan_lines(situation: Situation, flights: Iterable[Flight]) -> tuple[Flight, ...]:
    """Returns the lines of a plan that flies these flights: the timetable's in order, then the created ones.

    A scheduled flight that is not flown stands as planned, with no aircraft. Of two flights with one key,
    the later one counts.
    """
    flown = {flight.key: flight for flight in numbered(situation, flights)}
    scheduled = [
        flown.pop(key) if key in flown else replace(planned, aircraft=None)
        for key, planned in situation.instance.schedule.items()
    ]
    return (*scheduled, *sorted(flown.values(), key=lambda flight: flight.key))


def with_frozen(situation: Situation, flights: Iterable[Flight]) -> Iterator[Flight]:
    """Yields every frozen flight that is flown, and then these flights."""
    for route in situation.frozen_routes.values():
        yield from route
    yield from flights
