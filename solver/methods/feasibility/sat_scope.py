"""The flights that a few aircraft could fly: restricted to find routes, or relaxed for a proof."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from math import inf

from solver.methods.feasibility.intentions import may_fly, planned_minutes
from solver.methods.feasibility.network import Network
from solver.methods.feasibility.pin_terms import Fault, Flown, PinTerms
from solver.methods.feasibility.settings import SETTINGS
from solver.methods.feasibility.tail import Tail
from solver.model.clock import DAY, Moment
from solver.model.flights import Flight, FlightKey
from solver.model.situation import Situation
from solver.problem.lines import UNNUMBERED
from solver.problem.slots import SlotQuota


@dataclass(eq=False, slots=True)
class Node:
    """A flight that the model may fly, with its first and last departure."""

    flight: Flight
    """The flight, at its planned speed unless it is frozen."""
    earliest: Moment
    latest: Moment
    minutes: dict[str, int]
    """The shortest duration on each of the scope's aircraft that may fly it."""
    frozen: bool = False
    outside_from: Moment | None = None
    """The first moment at which an aircraft outside the scope could fly it, if any could."""


@dataclass(slots=True)
class Scope:
    """The aircraft and the flights that a CP-SAT model decides."""

    tails: list[Tail]
    nodes: list[Node]
    fixed: Flown
    """The flights that are not nodes, and are known to be flown like this."""
    is_relaxed: bool
    """If true, every valid plan is a solution. If false, every solution is meant to be a valid plan."""
    held: Flown = field(default_factory=dict)
    """The nodes' flights in the routing that is being mended."""
    used: Counter[SlotQuota] = field(default_factory=Counter)
    """How much of each slot the aircraft outside the scope use."""


def home(situation: Situation, key: FlightKey) -> str | None:
    """Return the aircraft whose flight it is, or was before it was cancelled."""
    status = situation.statuses.get(key)
    return (status and status.reference.aircraft) or situation.instance.rotations.get(key)


def restricted(
    network: Network, terms: PinTerms, flown: Flown, names: set[str], faults: Sequence[Fault]
) -> Scope:
    """Return the scope of these aircraft in which every other aircraft keeps its route."""
    situation = network.situation
    tails = [tail for name, tail in network.tails.items() if name in names]
    held = {
        key: line for key, line in flown.items() if line.aircraft in names and not situation.has_left(key)
    }
    lines = {key: line for key, line in held.items() if not situation.is_frozen(key)}
    for key, status in situation.statuses.items():
        if not (status.frozen or key in flown) and home(situation, key) in names:
            lines[key] = status.reference
    added = [node for node in _added(terms, names) if node.flight.key in held or node.flight.key not in flown]
    for node in added:
        lines.pop(node.flight.key, None)
    nodes = [_node(situation, line, tails) for line in lines.values()]
    for node in nodes:
        if (line := held.get(node.flight.key)) and line.aircraft:
            node.minutes[line.aircraft] = line.duration
        if len(nodes) > SETTINGS.few_flights and not any(
            c.flies for c in terms.claims.get(node.flight.key, ())
        ):
            node.latest = min(node.latest, max(node.earliest, node.flight.departure) + SETTINGS.further_delay)
    nodes += [*added, *_required_stops(tails)]
    nodes += _ferries(network, terms, tails, nodes, faults)
    fixed = {key: line for key, line in flown.items() if key not in held}
    free = (line for key, line in fixed.items() if not situation.is_frozen(key))
    used = Counter(quota for line in free for quota in network.slots.used_by(line, line.departure))
    return Scope(tails, nodes, fixed, False, held, used)


def relaxed(network: Network, terms: PinTerms, names: set[str]) -> Scope:
    """Return the scope of these aircraft in which every other is free to help, and uses no slot."""
    situation, cruise = network.situation, network.instance.cruise
    tails = [tail for name, tail in network.tails.items() if name in names]
    others = [tail for name, tail in network.tails.items() if name not in names]
    nodes = [
        _node(situation, status.reference, tails)
        for key, status in situation.statuses.items()
        if not status.frozen and home(situation, key) in names
    ]
    for node in nodes:
        flight = node.flight
        if cruise:
            for name in node.minutes:
                node.minutes[name] -= cruise.largest_whole_cut(flight.key.number, name)
        able = (tail for tail in others if may_fly(network.instance, tail.name, flight))
        ready = min((_there_by(network, tail, flight.origin) for tail in able), default=inf)
        node.outside_from = None if ready == inf else int(ready)
    nodes += [*_added(terms, names), *_required_stops(tails)]
    frozen = (flight for route in situation.frozen_routes.values() for flight in route)
    keys = {node.flight.key for node in nodes}
    return Scope(tails, nodes, {flight.key: flight for flight in frozen if flight.key not in keys}, True)


def least_minutes(network: Network, tail: Tail, origin: str, destination: str) -> float:
    """Return a lower bound on the minutes of any way of flying there, at any speed."""
    cruise = network.instance.cruise
    share_cut = cruise.aircraft[tail.name].largest_cut if cruise and tail.name in cruise.aircraft else 0.0
    return network.least_minutes(tail, destination)[origin] * (1 - share_cut)


def _there_by(network: Network, tail: Tail, airport: str) -> float:
    ground = min(tail.aircraft.turn_round, tail.aircraft.transit)
    ready = max(network.situation.clock, tail.start.landed + ground)
    if tail.start.airport == airport:
        return ready
    return ready + least_minutes(network, tail, tail.start.airport, airport) + ground


def _node(situation: Situation, line: Flight, tails: Sequence[Tail]) -> Node:
    instance, status = situation.instance, situation.statuses.get(line.key)
    minutes = planned_minutes(instance, line)
    earliest = status.earliest if status else max(situation.clock, line.key.day * DAY)
    able = {tail.name: minutes for tail in tails if may_fly(instance, tail.name, line)}
    return Node(replace(line, arrival=line.departure + minutes), earliest, situation.latest(line.key), able)


def _required_stops(tails: Sequence[Tail]) -> Iterator[Node]:
    for tail in tails:
        for stop in tail.required_stops:
            if isinstance(stop, Flight):
                yield Node(stop, stop.departure, stop.departure, {tail.name: stop.duration}, frozen=True)


def _added(terms: PinTerms, names: set[str]) -> Iterator[Node]:
    for line in dict.fromkeys(terms.added.values()):
        if line.aircraft in names and line.key not in terms.situation.statuses:
            yield Node(line, line.departure, line.departure, {line.aircraft or "": line.duration})


def _ferries(
    network: Network, terms: PinTerms, tails: Sequence[Tail], nodes: Sequence[Node], faults: Sequence[Fault]
) -> list[Node]:
    """Return ferries to the airports where an aircraft is needed, from those where one is likely to be."""
    instance, troubled = network.instance, {key for fault in faults for key in fault.flights}
    needed = [node.flight for node in nodes if any(c.flies for c in terms.claims.get(node.flight.key, ()))]
    needed.sort(key=lambda flight: flight.key not in troubled)
    targets = [flight.origin for flight in needed]
    targets[1:1] = [section.target for tail in tails for section in tail.sections if section.target]
    sources = [tail.start.airport for tail in tails] + [flight.destination for flight in needed]
    sources += [node.flight.destination for node in nodes]
    longest = max(tail.aircraft.range for tail in tails)

    def minutes(pair: tuple[str, str]) -> float:
        distance = instance.distances.get(pair)
        is_barred = distance is None or pair[0] == pair[1] or terms.barring(*pair)
        return distance.minutes if distance and not is_barred and distance.minutes <= longest else inf

    ways = [(source, target) for target in dict.fromkeys(targets) for source in dict.fromkeys(sources)]
    pairs = [pair for pair in ways if minutes(pair) < inf]
    for source, target in (way for way in ways[: SETTINGS.ferries] if way[0] != way[1]):
        via = min(instance.airports, key=lambda via: minutes((source, via)) + minutes((via, target)))
        if minutes((source, via)) + minutes((via, target)) < inf:
            pairs += [(source, via), (via, target)]
    clock, once = network.situation.clock, list(dict.fromkeys(pairs))
    twice = (once + once)[: SETTINGS.ferries + len(tails)]  # Two aircraft may need the same ferry.
    return [
        _node(network.situation, Flight(UNNUMBERED, *pair, clock, clock, 0, None), tails) for pair in twice
    ]
