"""The five steps of the improvement phase (section 4.1.3)."""

from bisect import bisect_left
from collections.abc import Iterator

from solver.methods.large_steps.rebooking import rebook
from solver.methods.large_steps.unmet_demand import Request, UsefulLeg
from solver.methods.large_steps.working_plan import SeatedGroup
from solver.methods.sinclair.rebuilding.editor import PlanEditor
from solver.methods.sinclair.rebuilding.repair import create, create_for
from solver.model.clock import Moment
from solver.model.flights import Flight
from solver.model.timing import leaving_at
from solver.problem.departures import DepartureFinder, eager
from solver.problem.trips import Service, by_departure, can_travel


def delay_for(editor: PlanEditor, group: SeatedGroup) -> None:
    """Delay a flight for passengers who would just miss it (step 1)."""
    for service, ready in _just_missed(editor, group):
        route = editor.routing.routes.get(service.aircraft or "")
        if route and service.flight in route:
            flights = [leaving_at(f, ready) if f == service.flight else f for f in route]
            if editor.attempt(_wait, editor, {service.aircraft or "": flights}, group):
                return


def _wait(editor: PlanEditor, proposed: dict[str, list[Flight]], group: SeatedGroup) -> None:
    if editor.fly(proposed):
        rebook(editor.working, group)


def _just_missed(editor: PlanEditor, group: SeatedGroup) -> list[tuple[Service, Moment]]:
    """Return the last flights to the destination that leave too early, each with the time it would need."""
    journey, flown = group.journey, editor.routing.flown
    places = [(journey.origin, journey.ready)]
    places += [
        (flight.destination, flight.arrival + editor.instance.connections[flight.destination])
        for key, _ in journey.booked[:-1]
        if (flight := flown.get(key))
    ]
    missed = []
    for airport, ready in places:
        services = editor.working.timetable.between[airport].get(journey.destination, [])
        place = bisect_left(services, ready, key=by_departure)
        if place and ready - services[place - 1].departure <= editor.settings.longest_wait:
            missed.append((services[place - 1], ready))
    return missed


def destroy_and_create(editor: PlanEditor, name: str) -> None:
    """Delete a loop or the rest of a rotation, and create flights for costly passengers (step 2)."""
    route = editor.routing.routes[name]
    slices = list(editor.routing.tails[name].circuits(route))
    if not slices:
        return
    first, last = min(
        editor.rng.choices(slices, k=2),
        key=lambda s: editor.passengers(route[s[0] : s[1]]),
    )
    if editor.rng.random() < editor.settings.cut_rest_chance:
        last = len(route)
    journeys = [
        group.index
        for flight in route[first:last]
        for group in editor.working.aboard[editor.working.services[flight.key]]
    ]
    if editor.fly({name: [*route[:first], *eager(editor.routing, route[last:])]}):
        left = [
            p
            for index in dict.fromkeys(journeys)
            for p in editor.working.groups[index].values()
            if p.cost > 0
        ]
        for group in sorted(left, key=lambda group: -group.count * group.cost)[
            : editor.settings.groups_served_again
        ]:
            if group.count:
                create_for(editor, group)
        for group in editor.working.draw_costly(editor.rng, 1):
            create_for(editor, group, [name])


def go_via(editor: PlanEditor, group: SeatedGroup) -> None:
    """Combine free seats and a new flight into a trip by way of another airport (step 3)."""
    journey = group.journey
    if journey.turn is not None or journey.origin == journey.destination:
        return
    legs = list(_other_airports(editor, group))
    if legs:
        leg = min(editor.rng.choices(legs, k=3), key=lambda leg: leg.ready + leg.minutes_after)
        alike = [request.group for request in editor.unmet.on((journey.origin, journey.destination))]
        requests = [Request(other, leg) for other in alike if other.journey.ready <= journey.ready]
        create(editor, leg.pair, leg.ready, requests, waiting=[request.group for request in requests])


def _other_airports(editor: PlanEditor, group: SeatedGroup) -> Iterator[UsefulLeg]:
    journey, between, distances = group.journey, editor.working.timetable.between, editor.instance.distances
    for airport in editor.instance.airports:
        there, onward = (
            distances.get((journey.origin, airport)),
            distances.get((airport, journey.destination)),
        )
        if there is None or onward is None:
            continue
        if out := _first_with_room(between[journey.origin].get(airport, []), journey.ready):
            yield UsefulLeg((airport, journey.destination), out.arrival + out.connection, 0, None)
        lands = journey.ready + there.minutes
        if home := _first_with_room(
            between[airport].get(journey.destination, []), lands + editor.instance.connections[airport]
        ):
            yield UsefulLeg((journey.origin, airport), journey.ready, home.arrival - lands, None)


def _first_with_room(services: list[Service], ready: Moment) -> Service | None:
    later = services[bisect_left(services, ready, key=by_departure) :]
    return next((service for service in later if sum(service.load) < sum(service.seats)), None)


def shift_later(editor: PlanEditor, group: SeatedGroup) -> None:
    """Give a group the seats of passengers who are due later, and rebook those (step 4)."""
    working, journey = editor.working, group.journey
    services = working.timetable.between[journey.origin].get(journey.destination, [])
    first = bisect_left(services, journey.ready, key=by_departure)
    for service in services[first : first + editor.settings.flights_tried]:
        path = ((service, journey.cabin),)
        if group.count and can_travel(journey, path) and working.trip_cost(journey, path) < group.cost:
            seated = [
                other
                for other in working.aboard[service]
                if path[0] in other.path and other.index != group.index
            ]
            if seated:
                latest = max(seated, key=lambda other: (other.journey.due, -other.journey.delay_rate))
                editor.attempt(_take_seats, editor, group, latest, service)


def _take_seats(editor: PlanEditor, group: SeatedGroup, other: SeatedGroup, service: Service) -> None:
    passengers = min(group.count, other.count)
    displaced = editor.working.move(other, (), passengers)
    editor.working.move(group, ((service, group.journey.cabin),), passengers)
    rebook(editor.working, displaced)


def reposition(editor: PlanEditor, name: str) -> None:
    """Ferry an aircraft at the end of its route to an airport that is short of its kind (step 5)."""
    routing = editor.routing
    tail, route = routing.tails[name], routing.routes[name]
    savings = {code: routing.positions.saving(tail.aircraft, code) for code in editor.instance.positions}
    short = [code for code, saving in savings.items() if saving > 0 and code != routing.end(name)]
    for code in sorted(short, key=lambda code: -savings[code])[: editor.settings.airports_tried]:
        before, clock = tail.before(route, len(route)), routing.situation.clock
        ferry = DepartureFinder(routing).between(tail, before, routing.end(name), code, clock)
        if ferry and editor.attempt(editor.fly, {name: [*route, ferry]}):
            return
