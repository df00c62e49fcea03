"""The choice of what one model decides, which is some aircraft over a period."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from random import Random
from typing import NamedTuple

from solver.methods.large_steps.working_plan import WorkingPlan
from solver.methods.sinclair.integrated.settings import IntegratedSettings
from solver.model.clock import HOUR, Moment
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Period
from solver.model.plan import Plan
from solver.model.timing import leaving_at
from solver.problem.departures import eager
from solver.problem.routing import EditableRouting


class Span(NamedTuple):
    """The flights ``route[first:last]`` of an aircraft, which are decided again."""

    aircraft: str
    first: int
    last: int


class Subproblem(NamedTuple):
    """The spans that one model decides, the period that they cover, and the flights on offer."""

    spans: list[Span]
    period: Period
    arcs: list[Flight]
    """The flights on offer, each at one departure time. Their ``aircraft`` field is ignored."""


def whole(routing: EditableRouting) -> Subproblem:
    """Return the paper's problem, in which each flight has one time and is flown or cancelled."""
    period = Period(routing.situation.clock, routing.instance.window.end)
    spans = [Span(name, 0, len(route)) for name, route in routing.routes.items()]
    return Subproblem(spans, period, released(routing, spans) + _cancelled(routing, spans, period))


def released(routing: EditableRouting, spans: Iterable[Span]) -> list[Flight]:
    """Return the flights of these spans."""
    return [flight for name, first, last in spans for flight in routing.routes[name][first:last]]


def around_trouble(
    working: WorkingPlan, rng: Random, size: int, other_plans: Sequence[Plan], settings: IntegratedSettings
) -> Subproblem:
    """Draw a subproblem of about ``size`` flights around costly passengers or a costly flight."""
    routing = working.routing
    seeds = _seeds(working, rng, settings.passenger_seed_chance)
    moment = seeds[0].departure if seeds else routing.situation.clock
    start = max(routing.situation.clock, moment - rng.choice(settings.hours_before) * HOUR)
    period = Period(start, min(routing.instance.window.end, moment + rng.choice(settings.hours_after) * HOUR))
    spans = _neighbours(routing, rng, seeds, period, size)
    flights = released(routing, spans) + _cancelled(routing, spans, period)
    arcs = _at_other_times(routing, spans, flights, other_plans, settings)
    return Subproblem(spans, period, arcs + _substitutes(routing, spans, flights))


def _seeds(working: WorkingPlan, rng: Random, passenger_chance: float) -> list[Flight]:
    routing = working.routing
    for group in working.draw_costly(rng, 1) if rng.random() < passenger_chance else ():
        flights = [routing.situation.statuses[leg.flight].reference for leg in group.journey.booked]
        flights = [routing.flown.get(flight.key, flight) for flight in flights]
        flights += [service.flight for service, _ in group.path]
        if seeds := [flight for flight in flights if flight.aircraft in routing.routes]:
            return seeds
    flights = [flight for route in routing.routes.values() for flight in route]
    drawn = rng.sample(flights, min(len(flights), 1 if routing.terms.pricing.terms.credits else 12))
    return sorted(drawn, key=lambda flight: -routing.cost([flight]))[:1]


def _neighbours(
    routing: EditableRouting, rng: Random, seeds: list[Flight], period: Period, size: int
) -> list[Span]:
    """Add the aircraft that are most often on the ground with those chosen, preferring the same family."""
    spans = {name: span for name in routing.routes if (span := _span(routing, name, period))}
    ground_times = {name: _ground_times(routing, span, period) for name, span in spans.items()}
    at: defaultdict[str, list[tuple[str, Moment, Moment]]] = defaultdict(list)
    for name, own in ground_times.items():
        for airport, lands, leaves in own:
            at[airport].append((name, lands, leaves))
    noise = {name: rng.random() for name in spans}
    affinity = dict.fromkeys(spans, 0.001) | {
        s.aircraft: 1e9 for s in seeds if s.aircraft and s.aircraft in spans
    }
    chosen: list[Span] = []
    while affinity and sum(1 + last - first for _, first, last in chosen) < size:
        name = max(affinity, key=lambda name: affinity[name] * noise[name])
        del affinity[name]
        chosen.append(spans[name])
        family = routing.tails[name].aircraft.family
        for airport, lands, leaves in ground_times[name]:
            for other, comes, goes in at[airport]:
                if other in affinity and comes <= leaves + HOUR and lands <= goes + HOUR:
                    affinity[other] += 1.0 if routing.tails[other].aircraft.family == family else 0.2
    return chosen


def _ground_times(routing: EditableRouting, span: Span, period: Period) -> list[tuple[str, Moment, Moment]]:
    tail, route = routing.tails[span.aircraft], routing.routes[span.aircraft]
    return [
        (
            tail.airport_at(route, place),
            max(period.start, tail.ready(tail.before(route, place))),
            route[place].departure if place < len(route) else period.end,
        )
        for place in range(span.first, span.last + 1)
    ]


def _span(routing: EditableRouting, name: str, period: Period) -> Span | None:
    """Return an aircraft's flights in the period, widened so as not to separate the legs around a transit."""
    tail, route = routing.tails[name], routing.routes[name]

    def is_transit(place: int) -> bool:
        return 0 < place < len(route) and route[place].departure < tail.ready(route[place - 1])

    first, last = (sum(flight.departure < moment for flight in route) for moment in period)
    while is_transit(first):
        first -= 1
    while is_transit(last):
        last += 1
    is_held = first == last < len(route) and route[last].departure < tail.ready(tail.before(route, last))
    return None if is_held else Span(name, first, last)


def _cancelled(routing: EditableRouting, spans: Sequence[Span], period: Period) -> list[Flight]:
    """Return the cancelled flights of the period that were planned for these aircraft."""
    names = {span.aircraft for span in spans}
    flights = (f for planned in routing.scheduled.values() for f in planned if f.aircraft in names)
    due = eager(routing, (flight for flight in flights if flight.key not in routing.flown))
    return [flight for flight in due if period.start <= flight.departure < period.end]


def _at_other_times(
    routing: EditableRouting,
    spans: Sequence[Span],
    flights: list[Flight],
    other_plans: Sequence[Plan],
    settings: IntegratedSettings,
) -> list[Flight]:
    """Offer each flight at its present and earliest times, as in other plans, and as aircraft come in."""
    arcs: dict[tuple[FlightKey, Moment], Flight] = {}
    times = Counter[FlightKey]()
    landings: list[tuple[Moment, str]] = []
    turn = max(routing.tails[span.aircraft].aircraft.turn_round for span in spans) if spans else 0

    def offer(flight: Flight, departure: Moment) -> None:
        if (flight.key, departure) not in arcs and times[flight.key] < settings.most_copies:
            arcs[flight.key, departure] = arc = leaving_at(flight, departure)
            times[flight.key] += 1
            own = routing.tails.get(flight.aircraft or "")
            heappush(landings, (arc.arrival + (own.aircraft.turn_round if own else turn), arc.destination))

    leaving: defaultdict[str, list[tuple[Flight, Moment]]] = defaultdict(list)
    for flight, first in zip(flights, eager(routing, flights), strict=True):
        offer(flight, flight.departure)
        if flight.key not in routing.terms.fixed:
            is_created = routing.terms.is_created(flight.key)
            leaving[flight.origin].append(
                (flight, flight.departure - settings.longest_advance if is_created else first.departure)
            )
            offer(flight, first.departure)
            for plan in () if is_created else other_plans:
                offer(flight, plan.flown.get(flight.key, flight).departure)
    for name, first_place, _ in spans:
        tail, route = routing.tails[name], routing.routes[name]
        heappush(landings, (tail.ready(tail.before(route, first_place)), tail.airport_at(route, first_place)))
    while landings:
        ready, airport = heappop(landings)
        for flight, earliest in leaving[airport]:
            if (
                max(earliest, flight.departure - settings.longest_advance)
                < ready
                <= flight.departure + settings.longest_push
            ):
                offer(flight, ready)
    return list(arcs.values())


def _substitutes(routing: EditableRouting, spans: Sequence[Span], flights: Sequence[Flight]) -> list[Flight]:
    """Where cancelling earns a credit, offer another family a created flight in a scheduled one's place."""
    families = {routing.tails[span.aircraft].aircraft.family for span in spans}
    if not routing.terms.pricing.terms.credits or len(families) == 1:
        return []
    scheduled = [
        f for f in flights if f.key in routing.instance.schedule and f.key not in routing.terms.fixed
    ]
    return [twin for f in scheduled if (twin := routing.created(f.origin, f.destination, f.departure))]
