"""Which of a plan's tasks stand or fall together."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import chain, pairwise, product
from math import inf

from solver.analysis.baseline import expected_flights
from solver.analysis.flights import flight_id
from solver.control.action import Task
from solver.control.further_actions import visits_of
from solver.control.reasons import Reason
from solver.control.slot_trades import SlotTrade
from solver.model.flights import Flight, FlightKey
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.model.timing import ground_time

_WAITS_FOR_A_FLIGHT = frozenset({"late_aircraft", "awaited_aircraft", "crew_connection", "crew_rest"})
_CONCERNS_A_VISIT = frozenset({"visit", "to_visit", "stays_for_visit"})
_LARGEST_TRADE = 40
"""Trades of slots join groups up to so many tasks. In a storm they would otherwise join them all."""


def tied_tasks(
    situation: Situation,
    plan: Plan,
    found: Sequence[Reason],
    takers: Mapping[FlightKey, FlightKey],
    tasks: Sequence[Task],
) -> list[list[Task]]:
    """Returns the tasks in groups. Undoing only a part of a group would break a route or a duty.

    Args:
        situation: What the plan answers.
        plan: The plan whose tasks these are.
        found: The plan's reasons.
        takers: The result of ``slots_given_up``. A flight that is cancelled for want of an
            ordinary slot is tied to the one that takes it.
        tasks: The tasks to group.
    """
    subjects = {subject for task in tasks for subject in task.subjects}
    ties = [task.subjects for task in tasks] + list(_detours(situation, plan))
    given_up = [each.flight for each in found if each.kind == "cancelled" and each.cause.kind == "full_slot"]
    freed = ((flight_id(key), flight_id(takers[key])) for key in given_up if key in takers)
    pairs = chain(_waits(found), _brought_forward(situation, plan), freed)
    ties += [pair for pair in pairs if subjects.issuperset(pair)]
    leader = _leaders(ties)
    groups: defaultdict[str, list[Task]] = defaultdict(list)
    for task in tasks:
        groups[leader[task.subjects[0]]].append(task)
    return list(groups.values())


def with_trades(
    groups: Sequence[list[Task]], trades: Iterable[SlotTrade]
) -> tuple[list[list[Task]], dict[FlightKey, FlightKey]]:
    """Joins the group of each flight that takes a slot to the group of one that gives it up.

    Returns:
        The groups, and the giver of each taker that has no task or whose group could not be joined.
    """
    joined = dict(enumerate(map(list, groups)))
    place_of = {task.action.flight: place for place, tasks in joined.items() for task in tasks}
    used: set[tuple[object, FlightKey]] = set()
    apart: dict[FlightKey, FlightKey] = {}
    for taker, givers, quota in trades:
        own = place_of.get(flight_id(taker))
        places = {key: place_of[flight_id(key)] for key in givers if flight_id(key) in place_of}
        free = [
            (place != own, len(joined[place]), key)
            for key, place in places.items()
            if (quota, key) not in used
        ]
        if not free:
            continue
        is_other, size, giver = min(free)
        used.add((quota, giver))
        if own is None or (is_other and len(joined[own]) + size > _LARGEST_TRADE):
            apart[taker] = giver
        elif is_other:
            moved = joined.pop(places[giver])
            joined[own] += moved
            place_of |= {task.action.flight: own for task in moved}
    return list(joined.values()), apart


def routes_of(flights: Iterable[Flight]) -> dict[str, list[Flight]]:
    """Returns each aircraft's flights in order of departure."""
    routes: defaultdict[str, list[Flight]] = defaultdict(list)
    for flight in sorted(flights, key=lambda flight: flight.departure):
        routes[flight.aircraft or ""].append(flight)
    return routes


def _detours(situation: Situation, plan: Plan) -> Iterator[tuple[str, ...]]:
    """Yields the flights that an aircraft gains and loses before it can join its old route again."""
    before, after = routes_of(expected_flights(situation).values()), routes_of(plan.flown.values())
    for name in sorted(before.keys() | after.keys()):
        old, new, aircraft = before.get(name, []), after.get(name, []), situation.instance.fleet.get(name)
        kept = {flight.key for flight in old} & {flight.key for flight in new}
        for lost, gained in zip(_between(old, kept), _between(new, kept), strict=True):
            meetings = sorted(_meetings(lost, gained, aircraft.turn_round if aircraft else 0))
            detours: defaultdict[int, list[str]] = defaultdict(list)
            for flight in lost + gained:
                detours[bisect_right(meetings, flight.departure)].append(flight_id(flight.key))
            yield from map(tuple, detours.values())


def _between(route: Sequence[Flight], kept: Set[FlightKey]) -> list[list[Flight]]:
    """Returns the runs of flights before, between and after the kept ones."""
    runs: list[list[Flight]] = [[]]
    for flight in route:
        if flight.key in kept:
            runs.append([])
        else:
            runs[-1].append(flight)
    return runs


def _meetings(lost: Sequence[Flight], gained: Sequence[Flight], turn: int) -> Iterator[float]:
    """Yields the moments at which both runs have the aircraft ready at the same airport."""
    for (airport, lands, leaves), (other, other_lands, other_leaves) in product(_stays(lost), _stays(gained)):
        if airport == other and max(lands, other_lands) + turn <= min(leaves, other_leaves):
            yield min(leaves, other_leaves)


def _stays(run: Sequence[Flight]) -> list[tuple[str, float, float]]:
    """Returns the airport, the arrival and the departure of each stay on the ground."""
    airports = [flight.origin for flight in run[:1]] + [flight.destination for flight in run]
    arrivals, departures = [-inf, *(each.arrival for each in run)], [*(each.departure for each in run), inf]
    return list(zip(airports, arrivals, departures, strict=False))


def slots_given_up(
    situation: Situation, plan: Plan, unattended: Plan, found: Sequence[Reason]
) -> dict[FlightKey, FlightKey]:
    """Returns each flight that gives up a slot which it could have had, with a late flight that takes it."""
    retimed, takers = {reason.flight for reason in found if reason.kind == "retimed"}, {}
    for reason in found:
        flown, otherwise = plan.flown.get(reason.flight), unattended.flown.get(reason.flight)
        if otherwise is None or (flown and flown.departure <= otherwise.departure):
            continue
        for cause in reason.nearest_causes:
            for key in sorted(retimed.intersection(cause.flights)) if cause.direction else ():
                stood = situation.statuses[key].reference
                moment = stood.departure if cause.direction == "departures" else stood.arrival
                if moment < (cause.start or 0):
                    takers[reason.flight] = key
    return takers


def _waits(found: Sequence[Reason]) -> Iterator[tuple[str, ...]]:
    """Yields each delayed flight with the flight that it waits for, and each change with its visit."""
    for reason in found:
        for cause in reason.nearest_causes:
            if cause.kind in _WAITS_FOR_A_FLIGHT and reason.kind == "retimed":
                yield flight_id(reason.flight), flight_id(cause.flights[0])
            elif cause.kind in _CONCERNS_A_VISIT:
                yield flight_id(reason.flight), visits_of(cause.aircraft or "")


def _brought_forward(situation: Situation, plan: Plan) -> Iterator[tuple[str, ...]]:
    """Yields each flight that is brought forward with the flight before it, if it needs that one's change."""
    for name, route in routes_of(plan.flown.values()).items():
        aircraft = situation.instance.fleet.get(name)
        for inbound, flight in pairwise(route):
            before, stood = situation.statuses.get(inbound.key), situation.statuses.get(flight.key)
            if not (aircraft and before and stood and flight.departure < stood.reference.departure):
                continue
            was_ready = before.reference.arrival + ground_time(aircraft, inbound, flight)
            if before.reference.aircraft != name or was_ready > flight.departure:
                yield flight_id(inbound.key), flight_id(flight.key)


def _leaders(ties: Iterable[Sequence[str]]) -> dict[str, str]:
    """Returns, for each subject, the one that stands for all those that ties connect it with."""
    neighbours: defaultdict[str, list[str]] = defaultdict(list)
    for first, *others in ties:
        neighbours[first] += others
        for other in others:
            neighbours[other].append(first)
    leader: dict[str, str] = {}
    for start in neighbours:
        reached = [start]
        while reached:
            if (subject := reached.pop()) not in leader:
                leader[subject] = start
                reached += neighbours[subject]
    return leader
