"""The repair phase (section 4.1.2), which puts cancelled flights back and creates new ones."""

from collections.abc import Iterator, Sequence

from solver.methods.large_steps.unmet_demand import Pair, Request
from solver.methods.large_steps.working_plan import SeatedGroup
from solver.methods.sinclair.rebuilding.editor import PlanEditor
from solver.model.clock import HOUR, Moment
from solver.model.flights import Flight
from solver.problem.departures import DepartureFinder, eager


def reinsert(editor: PlanEditor, cancelled: Flight) -> None:
    """Give an aircraft at a cancelled flight's origin a sequence of cancelled flights that begins with it."""
    routing, pair = editor.routing, (cancelled.origin, cancelled.destination)
    gaps = [
        (name, place)
        for name, place, ferry in _ground_times(editor, pair, cancelled.departure, list(routing.routes))
        if not ferry and routing.tails[name].may_take(cancelled)
    ]
    for name, place in gaps[: editor.settings.repairs_tried]:
        route = routing.routes[name]
        for sequence in _sequences(editor, name, place, cancelled):
            if editor.attempt(editor.fly, {name: [*route[:place], *sequence, *route[place:]]}):
                return


def _sequences(editor: PlanEditor, name: str, place: int, first: Flight) -> list[list[Flight]]:
    """Return sequences of cancelled flights that fit at this place in a route, the longest first."""
    routing, timing = editor.routing, DepartureFinder(editor.routing)
    tail, route = routing.tails[name], routing.routes[name]
    closes = (
        route[place].departure + editor.settings.longest_push
        if place < len(route)
        else editor.instance.window.end
    )
    path: list[Flight] = []
    fitting, options = [], [first]
    while options and len(path) < editor.settings.longest_sequence:
        before = path[-1] if path else tail.before(route, place)
        flight = next(filter(None, (timing.placed(tail, before, option) for option in options)), None)
        if flight is None or flight.arrival > closes:
            break
        path.append(flight)
        if place == len(route) or flight.destination == first.origin:
            fitting.append(list(path))
        taken = {flown.key for flown in path}
        onward = (f for code in editor.instance.airports for f in routing.cancelled(flight.destination, code))
        options = [f for f in onward if f.key not in taken and tail.may_take(f)]
        options = sorted(options, key=lambda f: abs(f.departure - flight.arrival))[
            : editor.settings.onward_flights_tried
        ]
    return fitting[::-1][: editor.settings.repairs_tried]


def create_for(editor: PlanEditor, group: SeatedGroup, among: Sequence[str] | None = None) -> bool:
    """Try to create a flight for a group and others like it, and tell whether that lowered the cost."""
    legs = editor.unmet.of(group)
    if not legs:
        return False
    leg = editor.rng.choice(legs)
    return create(editor, leg.pair, leg.ready, editor.unmet.on(leg.pair), among)


def create(
    editor: PlanEditor,
    pair: Pair,
    ready: Moment,
    requests: Sequence[Request],
    among: Sequence[str] | None = None,
    waiting: Sequence[SeatedGroup] = (),
) -> bool:
    """Try a new flight with the most promising aircraft, and tell whether that lowered the cost.

    ``among`` limits the aircraft. The ``waiting`` groups are rebooked afterwards.
    """
    routing, offers = editor.routing, []
    for name, place, _ in _ground_times(editor, pair, ready, list(among or routing.routes))[
        : editor.settings.ground_times_tried
    ]:
        for flights in _excursions(editor, name, place, pair, ready):
            own = next(flight for flight in flights if (flight.origin, flight.destination) == pair)
            worth = editor.unmet.worth(requests, own, sum(routing.tails[name].aircraft.seats))
            if (loss := routing.cost(flights) - worth) < 0:
                route = routing.routes[name]
                offers.append((loss, {name: [*route[:place], *flights, *eager(routing, route[place:])]}))

    def fly(proposed: dict[str, list[Flight]]) -> None:
        if editor.fly(proposed):
            editor.reseat(waiting)

    return any(
        editor.attempt(fly, proposed)
        for _, proposed in sorted(offers, key=lambda offer: offer[0])[: editor.settings.repairs_tried]
    )


def _ground_times(
    editor: PlanEditor, pair: Pair, ready: Moment, names: list[str]
) -> list[tuple[str, int, int]]:
    """Return the aircraft, place in the route and ferry minutes of each ground time that fits a flight.

    Those that could leave soonest come first, with some randomness. A minute of ferrying counts as two more.
    """
    distances, found = editor.instance.distances, []
    if pair not in distances:
        return []
    minutes = distances[pair].minutes
    for name in names:
        tail, route = editor.routing.tails[name], editor.routing.routes[name]
        for place in range(len(route) + 1 if minutes <= tail.aircraft.range else 0):
            is_last = place == len(route)
            closes = (
                editor.instance.window.end
                if is_last
                else route[place].departure + editor.settings.longest_push
            )
            needed = minutes if is_last else 2 * (minutes + tail.aircraft.turn_round)
            if closes - ready < minutes:
                continue
            airport, free = tail.airport_at(route, place), tail.ready(tail.before(route, place))
            if airport != pair[0] and (airport, pair[0]) not in distances:
                continue
            ferry = (
                0 if airport == pair[0] else distances[airport, pair[0]].minutes + tail.aircraft.turn_round
            )
            leaves = max(ready, max(free, editor.routing.situation.clock) + ferry)
            if leaves + (minutes if airport == pair[1] else needed) <= closes:
                found.append((leaves + 2 * ferry + editor.rng.random() * 2 * HOUR, name, place, ferry))
    return [(name, place, ferry) for _, name, place, ferry in sorted(found)]


def _excursions(
    editor: PlanEditor, name: str, place: int, pair: Pair, ready: Moment
) -> Iterator[list[Flight]]:
    """Yield the flight with a ferry to its origin if needed, and a way back unless the route may end."""
    tail, route, timing = (
        editor.routing.tails[name],
        editor.routing.routes[name],
        DepartureFinder(editor.routing),
    )
    home = airport = tail.airport_at(route, place)
    ferry = editor.instance.distances.get((home, pair[0]))
    sets_out = ready - (ferry.minutes + tail.aircraft.turn_round + HOUR if ferry else 0)
    flights: list[Flight] = []
    for stop, (destination, desired) in enumerate(((pair[0], sets_out), (pair[1], ready), (home, ready))):
        if destination == airport:
            continue
        before = flights[-1] if flights else tail.before(route, place)
        flight = timing.between(tail, before, airport, destination, desired, tuple(flights))
        if flight is None:
            return
        timing.take(flight)
        flights, airport = [*flights, flight], destination
        if stop and (airport == home or place == len(route)):
            yield flights
