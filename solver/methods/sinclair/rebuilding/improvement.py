"""The five steps of the improvement phase (section 4.1.3)."""

from bisect import bisect_left
from collections.abc import Iterator

from solver.methods.draft.draft import SeatedGroup
from solver.methods.draft.rebooking import rebook
from solver.methods.draft.wants import Hop, Want
from solver.methods.sinclair.rebuilding.repair import create, create_for
from solver.methods.sinclair.rebuilding.workshop import Workshop
from solver.model.clock import HOUR, Moment
from solver.model.flights import Flight
from solver.model.timing import leaving_at
from solver.problem.departures import DepartureFinder, eager
from solver.problem.trips import Service, by_departure, can_travel

_LONGEST_WAIT = 3 * HOUR
_PARCELS_SERVED_AGAIN = 2
_SERVICES_TRIED = 3


def delay_for(shop: Workshop, group: SeatedGroup) -> None:
    """Step 1: a flight waits for passengers who would just miss it."""
    for service, ready in _just_missed(shop, group):
        route = shop.airside.routes.get(service.aircraft or "")
        if route and service.flight in route:
            flights = [leaving_at(f, ready) if f == service.flight else f for f in route]
            if shop.attempt(_wait, shop, {service.aircraft or "": flights}, group):
                return


def _wait(shop: Workshop, wishes: dict[str, list[Flight]], group: SeatedGroup) -> None:
    if shop.fly(wishes):
        rebook(shop.draft, group)


def _just_missed(shop: Workshop, group: SeatedGroup) -> list[tuple[Service, Moment]]:
    """The last flights to their destination, from where they are and from where their booked legs land."""
    journey, flown = group.journey, shop.airside.flown
    places = [(journey.origin, journey.ready)]
    places += [
        (flight.destination, flight.arrival + shop.instance.connections[flight.destination])
        for key, _ in journey.booked[:-1]
        if (flight := flown.get(key))
    ]
    missed = []
    for airport, ready in places:
        services = shop.draft.timetable.between[airport].get(journey.destination, [])
        place = bisect_left(services, ready, key=by_departure)
        if place and ready - services[place - 1].departure <= _LONGEST_WAIT:
            missed.append((services[place - 1], ready))
    return missed


def destroy_and_create(shop: Workshop, name: str) -> None:
    """Step 2: a loop or the rest of a rotation goes, and its aircraft flies for whoever needs it most."""
    route = shop.airside.routes[name]
    slices = list(shop.airside.tails[name].circuits(route))
    if not slices:
        return
    first, last = min(
        shop.rng.choices(slices, k=2),
        key=lambda s: sum(sum(shop.draft.services[flight.key].load) for flight in route[s[0] : s[1]]),
    )
    if shop.rng.random() < 0.1:
        last = len(route)
    journeys = [
        group.index
        for flight in route[first:last]
        for group in shop.draft.aboard[shop.draft.services[flight.key]]
    ]
    if shop.fly({name: [*route[:first], *eager(shop.airside, route[last:])]}):
        left = [
            p for index in dict.fromkeys(journeys) for p in shop.draft.groups[index].values() if p.cost > 0
        ]
        for group in sorted(left, key=lambda group: -group.count * group.cost)[:_PARCELS_SERVED_AGAIN]:
            if group.count:
                create_for(shop, group)
        for group in shop.draft.costly(shop.rng, 1):
            create_for(shop, group, [name])


def go_via(shop: Workshop, group: SeatedGroup) -> None:
    """Step 3: free seats to another airport and a new flight from there, or the other way round."""
    journey = group.journey
    if journey.turn is not None or journey.origin == journey.destination:
        return
    hops = list(_other_airports(shop, group))
    if hops:
        hop = min(shop.rng.choices(hops, k=3), key=lambda hop: hop.ready + hop.minutes_after)
        alike = [want.group for want in shop.wants.on((journey.origin, journey.destination))]
        wants = [Want(other, hop) for other in alike if other.journey.ready <= journey.ready]
        create(shop, hop.pair, hop.ready, wants, waiting=[want.group for want in wants])


def _other_airports(shop: Workshop, group: SeatedGroup) -> Iterator[Hop]:
    journey, between, distances = group.journey, shop.draft.timetable.between, shop.instance.distances
    for airport in shop.instance.airports:
        there, onward = (
            distances.get((journey.origin, airport)),
            distances.get((airport, journey.destination)),
        )
        if there is None or onward is None:
            continue
        if out := _first_with_room(between[journey.origin].get(airport, []), journey.ready):
            yield Hop((airport, journey.destination), out.arrival + out.connection, 0, None)
        lands = journey.ready + there.minutes
        if home := _first_with_room(
            between[airport].get(journey.destination, []), lands + shop.instance.connections[airport]
        ):
            yield Hop((journey.origin, airport), journey.ready, home.arrival - lands, None)


def _first_with_room(services: list[Service], ready: Moment) -> Service | None:
    later = services[bisect_left(services, ready, key=by_departure) :]
    return next((service for service in later if sum(service.load) < sum(service.seats)), None)


def shift_later(shop: Workshop, group: SeatedGroup) -> None:
    """Step 4: later passengers between the same airports move to a still later trip, and these get in."""
    draft, journey = shop.draft, group.journey
    services = draft.timetable.between[journey.origin].get(journey.destination, [])
    first = bisect_left(services, journey.ready, key=by_departure)
    for service in services[first : first + _SERVICES_TRIED]:
        path = ((service, journey.cabin),)
        if group.count and can_travel(journey, path) and draft.trip_cost(journey, path) < group.cost:
            seated = [
                other
                for other in draft.aboard[service]
                if path[0] in other.path and other.index != group.index
            ]
            if seated:
                latest = max(seated, key=lambda other: (other.journey.due, -other.journey.delay_rate))
                shop.attempt(_take_seats, shop, group, latest, service)


def _take_seats(shop: Workshop, group: SeatedGroup, other: SeatedGroup, service: Service) -> None:
    passengers = min(group.count, other.count)
    displaced = shop.draft.move(other, (), passengers)
    shop.draft.move(group, ((service, group.journey.cabin),), passengers)
    rebook(shop.draft, displaced)


def reposition(shop: Workshop, name: str) -> None:
    """Step 5: a last flight takes the aircraft to an airport that is short of its kind."""
    airside = shop.airside
    tail, route = airside.tails[name], airside.routes[name]
    savings = {code: airside.positions.saving(tail.aircraft, code) for code in shop.instance.positions}
    short = [code for code, saving in savings.items() if saving > 0 and code != airside.end(name)]
    for code in sorted(short, key=lambda code: -savings[code])[:_SERVICES_TRIED]:
        before, clock = tail.before(route, len(route)), airside.situation.clock
        ferry = DepartureFinder(airside).between(tail, before, airside.end(name), code, clock)
        if ferry and shop.attempt(shop.fly, {name: [*route, ferry]}):
            return
