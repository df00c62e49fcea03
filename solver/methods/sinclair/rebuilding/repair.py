"""The repair phase (section 4.1.2): cancelled flights put back, and new ones for waiting passengers."""

from collections.abc import Iterator, Sequence

from solver.methods.draft.draft import SeatedGroup
from solver.methods.draft.wants import Pair, Want
from solver.methods.sinclair.rebuilding.workshop import Workshop
from solver.model.clock import HOUR, Moment
from solver.model.flights import Flight
from solver.problem.departures import DepartureFinder, eager

_GAPS_TIMED = 6
_TRIED = 2
_LONGEST_PUSH = HOUR
"""By which new flights may delay the next one of their aircraft."""
_LONGEST_SEQUENCE = 6


def reinsert(shop: Workshop, cancelled: Flight) -> None:
    """Gives an aircraft on the spot the longest path of cancelled flights that begins with this one."""
    airside, pair = shop.airside, (cancelled.origin, cancelled.destination)
    gaps = [
        (name, place)
        for name, place, ferry in _gaps(shop, pair, cancelled.departure, list(airside.routes))
        if not ferry and airside.tails[name].may_take(cancelled)
    ]
    for name, place in gaps[:_TRIED]:
        route = airside.routes[name]
        for sequence in _sequences(shop, name, place, cancelled):
            if shop.attempt(shop.fly, {name: [*route[:place], *sequence, *route[place:]]}):
                return


def _sequences(shop: Workshop, name: str, place: int, first: Flight) -> list[list[Flight]]:
    """Each goes on with the next cancelled flight from where it lands. The longest that fit come first."""
    airside, timing = shop.airside, DepartureFinder(shop.airside)
    tail, route = airside.tails[name], airside.routes[name]
    closes = route[place].departure + _LONGEST_PUSH if place < len(route) else shop.instance.window.end
    path: list[Flight] = []
    fitting, options = [], [first]
    while options and len(path) < _LONGEST_SEQUENCE:
        before = path[-1] if path else tail.before(route, place)
        flight = next(filter(None, (timing.placed(tail, before, option) for option in options)), None)
        if flight is None or flight.arrival > closes:
            break
        path.append(flight)
        if place == len(route) or flight.destination == first.origin:
            fitting.append(list(path))
        taken = {flown.key for flown in path}
        onward = (f for code in shop.instance.airports for f in airside.cancelled(flight.destination, code))
        options = [f for f in onward if f.key not in taken and tail.may_take(f)]
        options = sorted(options, key=lambda f: abs(f.departure - flight.arrival))[:_GAPS_TIMED]
    return fitting[::-1][:_TRIED]


def create_for(shop: Workshop, group: SeatedGroup, among: Sequence[str] | None = None) -> bool:
    """A direct flight for these passengers and those like them."""
    hops = shop.wants.of(group)
    if not hops:
        return False
    hop = shop.rng.choice(hops)
    return create(shop, hop.pair, hop.ready, shop.wants.on(hop.pair), among)


def create(
    shop: Workshop,
    pair: Pair,
    ready: Moment,
    wants: Sequence[Want],
    among: Sequence[str] | None = None,
    waiting: Sequence[SeatedGroup] = (),
) -> bool:
    """Tries the aircraft that promise most. The ``waiting`` groups look for trips over the new flights."""
    airside, offers = shop.airside, []
    for name, place, _ in _gaps(shop, pair, ready, list(among or airside.routes))[:_GAPS_TIMED]:
        for flights in _excursions(shop, name, place, pair, ready):
            own = next(flight for flight in flights if (flight.origin, flight.destination) == pair)
            worth = shop.wants.worth(wants, own, sum(airside.tails[name].aircraft.seats))
            if (loss := airside.cost(flights) - worth) < 0:
                route = airside.routes[name]
                offers.append((loss, {name: [*route[:place], *flights, *eager(airside, route[place:])]}))

    def fly(wishes: dict[str, list[Flight]]) -> None:
        if shop.fly(wishes):
            shop.reseat(waiting)

    return any(shop.attempt(fly, wishes) for _, wishes in sorted(offers, key=lambda offer: offer[0])[:_TRIED])


def _gaps(shop: Workshop, pair: Pair, ready: Moment, names: list[str]) -> list[tuple[str, int, int]]:
    """Aircraft, place in the route and minutes of ferrying, for each ground time that could hold the flight.

    Those that could leave soonest come first, a minute of ferrying counting as two.
    """
    distances, found = shop.instance.distances, []
    if pair not in distances:
        return []
    minutes = distances[pair].minutes
    for name in names:
        tail, route = shop.airside.tails[name], shop.airside.routes[name]
        for place in range(len(route) + 1 if minutes <= tail.aircraft.range else 0):
            is_last = place == len(route)
            closes = shop.instance.window.end if is_last else route[place].departure + _LONGEST_PUSH
            needed = minutes if is_last else 2 * (minutes + tail.aircraft.turn_round)
            if closes - ready < minutes:
                continue
            airport, free = tail.airport_at(route, place), tail.ready(tail.before(route, place))
            if airport != pair[0] and (airport, pair[0]) not in distances:
                continue
            ferry = (
                0 if airport == pair[0] else distances[airport, pair[0]].minutes + tail.aircraft.turn_round
            )
            leaves = max(ready, max(free, shop.airside.situation.clock) + ferry)
            if leaves + (minutes if airport == pair[1] else needed) <= closes:
                found.append((leaves + 2 * ferry + shop.rng.random() * 2 * HOUR, name, place, ferry))
    return [(name, place, ferry) for _, name, place, ferry in sorted(found)]


def _excursions(shop: Workshop, name: str, place: int, pair: Pair, ready: Moment) -> Iterator[list[Flight]]:
    """To the origin if need be, the flight itself, and back unless the route may end there."""
    tail, route, timing = shop.airside.tails[name], shop.airside.routes[name], DepartureFinder(shop.airside)
    home = airport = tail.airport_at(route, place)
    ferry = shop.instance.distances.get((home, pair[0]))
    sets_out = ready - (ferry.minutes + tail.aircraft.turn_round + HOUR if ferry else 0)
    flights: list[Flight] = []
    for stop, (destination, wish) in enumerate(((pair[0], sets_out), (pair[1], ready), (home, ready))):
        if destination == airport:
            continue
        before = flights[-1] if flights else tail.before(route, place)
        flight = timing.between(tail, before, airport, destination, wish, tuple(flights))
        if flight is None:
            return
        timing.take(flight)
        flights, airport = [*flights, flight], destination
        if stop and (airport == home or place == len(route)):
            yield flights
