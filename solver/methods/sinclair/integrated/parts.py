"""What one model decides: some aircraft over a period, and the flight arcs that they may take."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from random import Random
from typing import NamedTuple

from solver.methods.draft.draft import Draft
from solver.model.clock import HOUR, Moment
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Period
from solver.model.plan import Plan
from solver.model.timing import leaving_at
from solver.problem.departures import eager
from solver.problem.routing import EditableRouting

_MOST_TIMES = 4
"""At which one flight is offered."""
_LONGEST_PUSH = 90
_NEAR = 3 * HOUR


class Span(NamedTuple):
    """``route[first:last]`` of an aircraft is decided again."""

    aircraft: str
    first: int
    last: int


class Part(NamedTuple):
    spans: list[Span]
    period: Period
    arcs: list[Flight]
    """Their aircraft mean nothing."""


def whole(airside: EditableRouting) -> Part:
    """As in the paper, with the plan's flights at their times; and the cancelled ones at theirs."""
    period = Period(airside.situation.clock, airside.instance.window.end)
    spans = [Span(name, 0, len(route)) for name, route in airside.routes.items()]
    return Part(spans, period, released(airside, spans) + _cancelled(airside, spans, period))


def released(airside: EditableRouting, spans: Iterable[Span]) -> list[Flight]:
    return [flight for name, first, last in spans for flight in airside.routes[name][first:last]]


def around_trouble(draft: Draft, rng: Random, size: int, met: Sequence[Plan]) -> Part:
    """Of about so many flights, around a costly passenger or a flight that costs something."""
    airside = draft.airside
    seeds = _seeds(draft, rng)
    moment = seeds[0].departure if seeds else airside.situation.clock
    start = max(airside.situation.clock, moment - rng.choice((2, 4, 6)) * HOUR)
    period = Period(start, min(airside.instance.window.end, moment + rng.choice((6, 10, 16, 24)) * HOUR))
    spans = _neighbours(airside, rng, seeds, period, size)
    flights = released(airside, spans) + _cancelled(airside, spans, period)
    arcs = _at_other_times(airside, spans, flights, met)
    return Part(spans, period, arcs + _twins(airside, spans, flights))


def _seeds(draft: Draft, rng: Random) -> list[Flight]:
    airside = draft.airside
    for group in draft.costly(rng, 1) if rng.random() < 0.6 else ():
        flights = [airside.situation.standings[leg.flight].reference for leg in group.journey.booked]
        flights = [airside.flown.get(flight.key, flight) for flight in flights]
        flights += [service.flight for service, _ in group.path]
        if seeds := [flight for flight in flights if flight.aircraft in airside.routes]:
            return seeds
    flights = [flight for route in airside.routes.values() for flight in route]
    drawn = rng.sample(flights, min(len(flights), 1 if airside.terms.pricing.prices.credits else 12))
    return sorted(drawn, key=lambda flight: -airside.cost([flight]))[:1]


def _neighbours(
    airside: EditableRouting, rng: Random, seeds: list[Flight], period: Period, size: int
) -> list[Span]:
    """Grows by the aircraft that most often stand where the chosen ones do, of their family above all."""
    spans = {name: span for name in airside.routes if (span := _span(airside, name, period))}
    stands = {name: _stands(airside, span, period) for name, span in spans.items()}
    at: defaultdict[str, list[tuple[str, Moment, Moment]]] = defaultdict(list)
    for name, own in stands.items():
        for airport, lands, leaves in own:
            at[airport].append((name, lands, leaves))
    luck = {name: rng.random() for name in spans}
    ties = dict.fromkeys(spans, 0.001) | {
        s.aircraft: 1e9 for s in seeds if s.aircraft and s.aircraft in spans
    }
    chosen: list[Span] = []
    while ties and sum(1 + last - first for _, first, last in chosen) < size:
        name = max(ties, key=lambda name: ties[name] * luck[name])
        del ties[name]
        chosen.append(spans[name])
        family = airside.tails[name].aircraft.family
        for airport, lands, leaves in stands[name]:
            for other, comes, goes in at[airport]:
                if other in ties and comes <= leaves + HOUR and lands <= goes + HOUR:
                    ties[other] += 1.0 if airside.tails[other].aircraft.family == family else 0.2
    return chosen


def _stands(airside: EditableRouting, span: Span, period: Period) -> list[tuple[str, Moment, Moment]]:
    tail, route = airside.tails[span.aircraft], airside.routes[span.aircraft]
    return [
        (
            tail.airport_at(route, place),
            max(period.start, tail.ready(tail.before(route, place))),
            route[place].departure if place < len(route) else period.end,
        )
        for place in range(span.first, span.last + 1)
    ]


def _span(airside: EditableRouting, name: str, period: Period) -> Span | None:
    """It never begins or ends within a transit, where the flights on both sides belong together."""
    tail, route = airside.tails[name], airside.routes[name]

    def is_transit(place: int) -> bool:
        return 0 < place < len(route) and route[place].departure < tail.ready(route[place - 1])

    first, last = (sum(flight.departure < moment for flight in route) for moment in period)
    while is_transit(first):
        first -= 1
    while is_transit(last):
        last += 1
    is_held = first == last < len(route) and route[last].departure < tail.ready(tail.before(route, last))
    return None if is_held else Span(name, first, last)


def _cancelled(airside: EditableRouting, spans: Sequence[Span], period: Period) -> list[Flight]:
    """Those of the period that were meant for these aircraft."""
    names = {span.aircraft for span in spans}
    flights = (f for planned in airside.scheduled.values() for f in planned if f.aircraft in names)
    due = eager(airside, (flight for flight in flights if flight.key not in airside.flown))
    return [flight for flight in due if period.start <= flight.departure < period.end]


def _at_other_times(
    airside: EditableRouting, spans: Sequence[Span], flights: list[Flight], met: Sequence[Plan]
) -> list[Flight]:
    """Each flight as it is, at its earliest, as other plans have it, and as soon as an aircraft is in."""
    arcs: dict[tuple[FlightKey, Moment], Flight] = {}
    times = Counter[FlightKey]()
    landings: list[tuple[Moment, str]] = []
    turn = max(airside.tails[span.aircraft].aircraft.turn_round for span in spans) if spans else 0

    def offer(flight: Flight, departure: Moment) -> None:
        if (flight.key, departure) not in arcs and times[flight.key] < _MOST_TIMES:
            arcs[flight.key, departure] = arc = leaving_at(flight, departure)
            times[flight.key] += 1
            own = airside.tails.get(flight.aircraft or "")
            heappush(landings, (arc.arrival + (own.aircraft.turn_round if own else turn), arc.destination))

    leaving: defaultdict[str, list[tuple[Flight, Moment]]] = defaultdict(list)
    for flight, first in zip(flights, eager(airside, flights), strict=True):
        offer(flight, flight.departure)
        if flight.key not in airside.terms.fixed:
            is_created = airside.terms.is_created(flight.key)
            leaving[flight.origin].append(
                (flight, flight.departure - _NEAR if is_created else first.departure)
            )
            offer(flight, first.departure)
            for plan in () if is_created else met:
                offer(flight, plan.flown.get(flight.key, flight).departure)
    for name, first_place, _ in spans:
        tail, route = airside.tails[name], airside.routes[name]
        heappush(landings, (tail.ready(tail.before(route, first_place)), tail.airport_at(route, first_place)))
    while landings:
        ready, airport = heappop(landings)
        for flight, earliest in leaving[airport]:
            if max(earliest, flight.departure - _NEAR) < ready <= flight.departure + _LONGEST_PUSH:
                offer(flight, ready)
    return list(arcs.values())


def _twins(airside: EditableRouting, spans: Sequence[Span], flights: Sequence[Flight]) -> list[Flight]:
    """Where cancelling earns a credit, another family may fly a created flight in a scheduled one's place."""
    families = {airside.tails[span.aircraft].aircraft.family for span in spans}
    if not airside.terms.pricing.prices.credits or len(families) == 1:
        return []
    scheduled = [
        f for f in flights if f.key in airside.instance.schedule and f.key not in airside.terms.fixed
    ]
    return [twin for f in scheduled if (twin := airside.created(f.origin, f.destination, f.departure))]
