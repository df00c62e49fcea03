"""A plan's routes with a controller's edits applied. Unlike a method's routes, they may break rules."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import replace

from solver.analysis.baseline import expected_flights
from solver.control.edit_kinds import Add, Cancel, Edit, Restore, Retime, Swap
from solver.model.clock import DAY, Moment
from solver.model.flights import Flight, FlightKey
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.model.timing import leaving_at
from solver.problem.lines import created_flight, used_numbers
from solver.problem.rolling import Rolling


class EditedRoutes:
    """The routes as the edits decide them. Knock-on delays are not stored, so undoing an edit leaves none."""

    def __init__(self, situation: Situation, plan: Plan, edits: Iterable[Edit]) -> None:
        self._situation, self._instance, self._plan = situation, situation.instance, plan
        if unknown := plan.routes.keys() - self._instance.fleet.keys():
            raise ValueError(f"This plan cannot be edited: {min(unknown)} is not in the fleet.")
        if len(plan.flown) < sum(map(len, plan.routes.values())):
            raise ValueError("This plan cannot be edited: it flies a flight twice.")
        self._routes = {name: list(plan.routes.get(name, ())) for name in self._instance.fleet}
        self.decided = dict(plan.flown)
        """The flights that fly, each at the time decided for it."""
        self._cancelled: dict[FlightKey, Flight] = {}
        self.timed: set[FlightKey] = set()
        """The flights whose departure an edit chose."""
        self.placed: set[FlightKey] = set()
        """The flights whose aircraft an edit chose, without those that only follow in an exchange."""
        self.restored: set[FlightKey] = set()
        for edit in edits:
            self._apply(edit)

    def flown_routes(self) -> dict[str, list[Flight]]:
        """Return the routes with their knock-on delays."""
        trusted = {key for key, flight in self.decided.items() if flight == self._plan.flown.get(key)}
        untouched = {
            flight.key
            for name, route in self._routes.items()
            if tuple(route) == self._plan.routes.get(name)
            for flight in route
        }
        fixed = self.timed | untouched
        rolling = Rolling(self._situation, self._plan.visits, fixed=fixed, trusted=trusted, cancels=False)
        return rolling.fly(self._routes)

    def _apply(self, edit: Edit) -> None:
        match edit:
            case Retime(key, departure):
                self._retime(self._flying(key), departure)
            case Swap(key, aircraft, rest):
                self._swap(self._flying(key), self._usable(aircraft), rest)
                self.placed.add(key)
            case Cancel(key):
                self._cancelled[key] = self._remove(self._flying(key))
                self.timed.discard(key)
                self.restored.discard(key)
            case Restore():
                self._restore(edit)
            case Add():
                self._add(edit)

    def _retime(self, flight: Flight, departure: Moment) -> None:
        route = self._routes[flight.aircraft or ""]
        self.decided[flight.key] = route[route.index(flight)] = self._leaving_at(flight, departure)
        self.timed.add(flight.key)

    def _swap(self, flight: Flight, aircraft: str, rest: bool) -> None:
        own = flight.aircraft or ""
        if own == aircraft:
            raise ValueError(f"Flight {self._name(flight.key)} is already on {aircraft}.")
        flown, place = self.flown_routes(), self._routes[own].index(flight)
        leaving = flown[own][place]
        if not rest:
            self._insert(replace(self._remove(flight), aircraft=aircraft), _place(flown[aircraft], leaving))
            return
        given, taken = (
            self._routes[own][place:],
            self._routes[aircraft][self._meeting(flown, aircraft, leaving) :],
        )
        for each in (*given, *taken):
            self._remove(self._flying(each.key))
        for name, flights in ((aircraft, given), (own, taken)):
            for each in flights:
                self._insert(replace(each, aircraft=name), len(self._routes[name]))

    def _meeting(self, flown: dict[str, list[Flight]], aircraft: str, flight: Flight) -> int:
        """Return the place in the aircraft's route of its nearest stop in time at the flight's origin."""
        route, start = flown[aircraft], self._instance.fleet[aircraft].start_airport
        gaps = {}
        for place in range(len(route), -1, -1):
            if (route[place - 1].destination if place else start) == flight.origin:
                lands = route[place - 1].arrival if place else flight.departure
                leaves = route[place].departure if place < len(route) else flight.departure
                gaps[place] = max(0, lands - flight.departure, flight.departure - leaves)
            if place and route[place - 1].departure < self._situation.clock:
                break
        if not gaps:
            raise ValueError(
                f"{aircraft} does not come to {flight.origin}, so the routes cannot be exchanged."
            )
        return min(gaps, key=gaps.__getitem__)

    def _restore(self, edit: Restore) -> None:
        key = edit.flight
        if key in self.decided:
            raise ValueError(f"Flight {self._name(key)} is not cancelled.")
        self._require_free(key)
        flight = self._cancelled.get(key) or self._as_it_stood(key)
        aircraft = self._usable(edit.aircraft or flight.aircraft or "")
        flight, route = replace(flight, aircraft=aircraft), self.flown_routes()[aircraft]
        if edit.departure is None:
            # Among flights that are late, its place is where it was planned.
            expected = {**self._instance.schedule, **expected_flights(self._situation)}
            planned = expected.get(key, flight).departure
            place = sum(expected.get(other.key, other).departure <= planned for other in route)
        else:
            flight = self._leaving_at(flight, edit.departure)
            place = _place(route, flight)
            self.timed.add(key)
        self._insert(flight, place)
        self.restored.add(key)
        if edit.aircraft:
            self.placed.add(key)

    def _as_it_stood(self, key: FlightKey) -> Flight:
        status = self._situation.statuses.get(key)
        if status is None:
            raise ValueError(f"There is no flight {self._name(key)}.")
        aircraft = status.reference.aircraft or self._instance.rotations.get(key)
        return leaving_at(status.reference, status.earliest, aircraft)

    def _add(self, edit: Add) -> None:
        departure, aircraft = self._ahead(edit.departure, edit.origin), self._usable(edit.aircraft)
        # Stored edits name an added flight by this number, so it must stay the next after the highest.
        highest = max(used_numbers(self._situation, (*self.decided, *self._cancelled)), default=0)
        number = max(highest + 1, edit.least_number or 0)
        flight = created_flight(self._instance, number, edit.origin, edit.destination, departure, aircraft)
        if flight is None:
            raise ValueError(f"No flying time is known from {edit.origin} to {edit.destination}.")
        self._insert(flight, _place(self.flown_routes()[aircraft], flight))
        self.timed.add(flight.key)

    def _insert(self, flight: Flight, place: int) -> None:
        self._routes[flight.aircraft or ""].insert(place, flight)
        self.decided[flight.key] = flight

    def _remove(self, flight: Flight) -> Flight:
        self._routes[flight.aircraft or ""].remove(flight)
        self.placed.discard(flight.key)
        return self.decided.pop(flight.key)

    def _flying(self, key: FlightKey) -> Flight:
        self._require_free(key)
        if key in self.decided:
            return self.decided[key]
        if key in self._situation.statuses or key in self._cancelled:
            raise ValueError(f"Flight {self._name(key)} is cancelled.")
        raise ValueError(f"There is no flight {self._name(key)}.")

    def _require_free(self, key: FlightKey) -> None:
        if not self._situation.is_frozen(key):
            return
        fixed = self._situation.statuses[key].reference
        if fixed.aircraft is None:
            why = "it is cancelled for good"
        elif self._instance.fleet[fixed.aircraft].is_shuttle:
            why = "it is a ground shuttle"
        elif fixed.departure < self._situation.clock:
            why = f"it left at {self._instance.naming.departure(fixed)}"
        else:
            why = "the roadef rules fix a delayed flight. The plain rules let it move"
        raise ValueError(f"Flight {self._name(key)} cannot be changed: {why}.")

    def _usable(self, aircraft: str) -> str:
        if aircraft not in self._instance.fleet:
            raise ValueError(f"{aircraft} is not in the fleet.")
        if self._instance.fleet[aircraft].is_shuttle:
            raise ValueError(f"{aircraft} is a ground shuttle, and takes no other flight.")
        return aircraft

    def _leaving_at(self, flight: Flight, departure: Moment) -> Flight:
        """Returns the flight at this departure. A plan's files cannot hold a time before its date."""
        if self._ahead(departure, flight.origin) < flight.key.day * DAY:
            raise ValueError(
                f"Flight {self._name(flight.key)} cannot leave before its date. Cancel it, and add a flight."
            )
        return leaving_at(flight, departure)

    def _ahead(self, departure: Moment, airport: str) -> Moment:
        start, end = self._situation.clock, self._instance.window.end
        if not start <= departure <= end:
            time = self._instance.naming.time
            raise ValueError(f"A flight must leave between {time(start, airport)} and {time(end, airport)}.")
        return departure

    def _name(self, key: FlightKey) -> str:
        return self._instance.naming.flight(key)


def _place(route: list[Flight], flight: Flight) -> int:
    return bisect_right(route, flight.departure, key=lambda other: other.departure)
