"""The flights that the repair sets out to fly: as they stand, or as a given plan and the pins have them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from solver.model.clock import DAY, Moment
from solver.model.constraints import PlanConstraints
from solver.model.flights import Flight
from solver.model.instance import Instance
from solver.model.plan import Plan
from solver.model.situation import FlightStatus, Situation


class Intention(NamedTuple):
    """A flight that the repair should fly, with the first and the last departure that it may have."""

    line: Flight
    """The flight as it is meant to be flown. A cancelled one that could be restored has no aircraft."""
    earliest: Moment
    latest: Moment
    only: str | None = None
    """The one aircraft that may fly it."""
    must_fly: bool = False


def as_they_stand(situation: Situation) -> Iterator[Intention]:
    """Yield the flights that are not frozen, with all the freedom that the rules give. Pins are ignored."""
    instance = situation.instance
    for status in situation.statuses.values():
        if not status.frozen:
            line = status.reference
            uncut = replace(line, arrival=line.departure + planned_minutes(instance, line))
            yield Intention(uncut, status.earliest, situation.latest(line.key))


def as_guided(situation: Situation, constraints: PlanConstraints, start: Plan | None) -> Iterator[Intention]:
    """Yield the flights as ``start`` has them, or else as they stand, changed as far as the pins require.

    A cancelled flight stays cancelled, and no flight leaves before its reference unless ``start`` has it so.
    """
    for key, status in situation.statuses.items():
        line = status.reference if start is None else start.flown.get(key)
        if not status.frozen and (intention := _within_pins(situation.instance, constraints, status, line)):
            yield intention
    for line in constraints.added:
        yield Intention(line, line.departure, line.departure, line.aircraft, must_fly=True)
    if start is not None:
        yield from _created(situation, constraints, start)


def planned_minutes(instance: Instance, flight: Flight) -> int:
    """Return the flight's duration at its planned speed."""
    planned = instance.schedule.get(flight.key)
    return planned.duration if planned else instance.distances[flight.origin, flight.destination].minutes


def may_fly(instance: Instance, name: str | None, flight: Flight) -> bool:
    """Return whether the aircraft has a family and a range that suit the flight, and may use its airports."""
    aircraft, scheduled = instance.fleet.get(name or ""), instance.rotations.get(flight.key)
    if aircraft is None or aircraft.is_shuttle or planned_minutes(instance, flight) > aircraft.range:
        return False
    if not aircraft.may_use(flight.origin, flight.destination):
        return False
    return scheduled is None or instance.allows_family(instance.fleet[scheduled].family, aircraft.family)


def _within_pins(
    instance: Instance, constraints: PlanConstraints, status: FlightStatus, line: Flight | None
) -> Intention | None:
    reference = status.reference
    free = constraints.flights[reference.key]
    if free.must_cancel or not (free.must_fly or (line and line.aircraft)):
        return None
    line = line or reference
    name = line.aircraft
    if name in constraints.closed_routes or not may_fly(instance, name, reference):
        name = reference.aircraft or instance.rotations.get(reference.key)
    name = free.aircraft or name
    departure = max(free.earliest, line.departure if line.departure <= free.latest else reference.departure)
    minutes, only = planned_minutes(instance, reference), free.aircraft
    largest_cut = instance.cruise.largest_whole_cut(line.key.number, name or "") if instance.cruise else 0
    if 0 < minutes - line.duration <= largest_cut and not free.keeps_speed:
        minutes, only = line.duration, name
    guided = replace(reference, departure=departure, arrival=departure + minutes, aircraft=name)
    earliest = max(free.earliest, min(departure, reference.departure))
    return Intention(guided, earliest, free.latest, only, free.must_fly)


def _created(situation: Situation, constraints: PlanConstraints, start: Plan) -> Iterator[Intention]:
    """Yield the flights that ``start`` created, as far as the rules and the pins allow them."""
    instance = situation.instance
    known = [*constraints.added, *(status.reference for status in situation.statuses.values())]
    keys = {line.key for line in known}
    routes = {line.key.number: (line.origin, line.destination) for line in known}
    for key, line in start.flown.items():
        pair = line.origin, line.destination
        if key in keys or key.number in instance.timetable or pair not in instance.distances:
            continue
        is_lawful = routes.setdefault(key.number, pair) == pair and may_fly(instance, line.aircraft, line)
        if is_lawful and constraints.may_create(*pair):
            departure = max(line.departure, situation.clock, key.day * DAY)
            arrival = departure + planned_minutes(instance, line)
            guided = Flight(key, *pair, departure, arrival, 0, line.aircraft)
            yield Intention(guided, departure, instance.window.end)
