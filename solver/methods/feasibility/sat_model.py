"""The rules on routes as a CP-SAT model: each flight has a minute, an aircraft and a flight before it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, Domain, IntVar, LinearExpr, LiteralT

from solver.methods.feasibility.network import Network
from solver.methods.feasibility.sat_scope import Node, Scope
from solver.methods.feasibility.tail import Tail
from solver.model.capacity import ARRIVALS, DEPARTURES
from solver.model.clock import DAY, Moment
from solver.model.timing import ground_minutes
from solver.problem.ground_periods import NEVER
from solver.problem.lines import UNNUMBERED
from solver.problem.slots import SlotQuota


class Stop:
    """The variables of an aircraft on the ground: at the start of its route, or after a flight."""

    def __init__(self, model: CpModel, airport: str, landed: LinearExpr | int) -> None:
        self.airport, self.landed = airport, landed
        self.on: dict[str, IntVar] = {}
        """For each aircraft, whether it is the one that is here."""
        self.before_visit: dict[str, IntVar] = {}
        """For each aircraft with a visit ahead, whether it is here and has not had the visit yet."""
        self.tail = model.new_int_var(0, 10_000, "")
        self.is_due = model.new_bool_var("")
        """Whether the aircraft has a visit ahead at another airport."""
        self.onward: list[IntVar] = []


class Choice(Stop):
    """The variables of one node: whether it is flown, when, and by which aircraft."""

    def __init__(self, model: CpModel, node: Node, window_end: Moment) -> None:
        self.node, self.flight = node, node.flight
        self.flies, self.is_before_visit = model.new_bool_var(""), model.new_bool_var("")
        self.departure = model.new_int_var(node.earliest, max(node.earliest, node.latest), "")
        last = max(node.earliest, window_end) + node.flight.duration
        self.arrival = model.new_int_var(node.earliest, last, "")
        self.outside: list[IntVar] = []
        """It holds one literal if an aircraft outside the scope may fly the flight, and else none."""
        self.inward: list[IntVar] = []
        super().__init__(model, node.flight.destination, self.arrival)


class Link(NamedTuple):
    """The possibility that one aircraft goes on from a stop to a flight."""

    before: Stop
    after: Choice
    is_taken: IntVar


class RoutingProgram:
    """The model of a scope. The caller may add further links, and must then call ``close_routes``."""

    def __init__(self, network: Network, scope: Scope) -> None:
        self.network, self.scope, self.model = network, scope, CpModel()
        self.tails = {tail.name: tail for tail in scope.tails}
        self._numbers = {name: number for number, name in enumerate(self.tails)}
        self.choices = [self._choice(node) for node in scope.nodes]
        self.starts = {name: self._start(tail) for name, tail in self.tails.items()}
        self.stops: list[Stop] = [*self.starts.values(), *self.choices]
        self.links = list(self._links())
        self._keep_allowances()
        self._keep_slots()

    def close_routes(self) -> None:
        """Balance the ways into and out of every stop. Time runs on along a route, so none is a loop."""
        for choice in self.choices:
            self.model.add(sum(choice.inward) == sum(choice.on.values()))
        for stop in self.stops:
            self.model.add(sum(stop.onward) <= sum(stop.on.values()))
            self.model.add_bool_or([~stop.is_due, *stop.onward])

    def join(self, before: Stop, after: Choice) -> IntVar:
        """Return a new literal that says that the same aircraft goes on to this flight."""
        is_taken = self.model.new_bool_var("")
        self.model.add(before.tail == after.tail).only_enforce_if(is_taken)
        before.onward.append(is_taken)
        after.inward.append(is_taken)
        return is_taken

    def avoid(self, moment: IntVar, periods: Iterable[tuple[Moment, Moment]], *when: LiteralT) -> None:
        """Keep the moment out of these half-open periods whenever all the literals in ``when`` hold."""
        if barred := [[start, end - 1] for start, end in periods if start < end]:
            allowed = Domain.from_intervals(barred).complement()
            self.model.add_linear_expression_in_domain(moment, allowed).only_enforce_if(when)

    def _start(self, tail: Tail) -> Stop:
        model = self.model
        stop = Stop(model, tail.start.airport, max(tail.start.landed, 0))
        stop.on[tail.name] = model.new_constant(1)
        if tail.fixed_visit:
            stop.before_visit[tail.name] = stop.on[tail.name]
        self._identify(stop)
        return stop

    def _choice(self, node: Node) -> Choice:
        model, window_end = self.model, self.network.instance.window.end
        choice = Choice(model, node, window_end)
        for name in node.minutes:
            self._offer(choice, self.tails[name])
        if node.outside_from is not None:
            choice.outside.append(model.new_bool_var(""))
            model.add(choice.departure >= node.outside_from).only_enforce_if(choice.outside)
        model.add(sum([*choice.on.values(), *choice.outside]) == choice.flies)
        model.add(sum(choice.before_visit.values()) == choice.is_before_visit)
        self._identify(choice)
        self._time(choice)
        if node.frozen:
            model.add(choice.flies == 1)
        else:
            model.add(choice.arrival <= window_end).only_enforce_if(choice.flies)
        return choice

    def _identify(self, stop: Stop) -> None:
        self.model.add(stop.tail == sum(self._numbers[name] * is_on for name, is_on in stop.on.items()))
        visits = ((self.tails[name].fixed_visit, is_before) for name, is_before in stop.before_visit.items())
        self.model.add(
            stop.is_due == sum(due for visit, due in visits if visit and visit.airport != stop.airport)
        )

    def _time(self, choice: Choice) -> None:
        planned, minutes = choice.flight.duration, choice.arrival - choice.departure
        cut = sum((planned - choice.node.minutes[name]) * is_on for name, is_on in choice.on.items())
        if self.scope.is_relaxed and self.network.instance.cruise and not choice.node.frozen:
            self.model.add_linear_constraint(minutes, 1, planned)
            self.model.add(minutes >= planned - cut - planned * sum(choice.outside))
        else:
            self.model.add(minutes == planned - cut)

    def _offer(self, choice: Choice, tail: Tail) -> None:
        model, node, key = self.model, choice.node, choice.flight.key
        is_on = choice.on[tail.name] = model.new_bool_var("")
        if not node.frozen:
            self.avoid(choice.departure, tail.barred(node.minutes[tail.name], key.day), is_on)
        if tail.fixed_visit:
            is_before = choice.before_visit[tail.name] = model.new_bool_var("")
            model.add_implication(is_before, is_on)
            model.add(choice.arrival <= tail.fixed_visit.start).only_enforce_if(is_before)
            model.add(choice.departure >= tail.fixed_visit.end).only_enforce_if(is_on, ~is_before)
        if self._risks_date_test(node, tail):
            model.add(is_on == choice.before_visit.get(tail.name, 0))

    def _risks_date_test(self, node: Node, tail: Tail) -> bool:
        """Say whether the official test would take the flight to precede the visit, because of its date."""
        visit, key = tail.dated_visit, node.flight.key
        if self.scope.is_relaxed or visit is None or key == UNNUMBERED:
            return False
        held = self.scope.held.get(key)
        has_passed = held is not None and held.aircraft == tail.name and held.departure >= visit.start
        return key.day < visit.start // DAY and not has_passed

    def _links(self) -> Iterator[Link]:
        landing: defaultdict[str, list[Stop]] = defaultdict(list)
        for stop in self.stops:
            landing[stop.airport].append(stop)
        for after in self.choices:
            usual = self._turned_by(after, follows_on=False)
            for before in landing[after.flight.origin]:
                if before is not after and not before.on.keys().isdisjoint(after.on):
                    yield from self._link(before, after, usual)

    def _link(self, before: Stop, after: Choice, usual: LinearExpr) -> Iterator[Link]:
        previous_leg = after.flight.previous_leg
        if isinstance(before, Choice):
            if before.node.earliest >= after.node.latest:
                return
            follows_on = previous_leg and previous_leg == before.flight.key.number
            in_time = before.arrival <= (self._turned_by(after, follows_on=True) if follows_on else usual)
        else:
            tail = self.tails[next(iter(before.on))]
            if (ready := tail.ready_at(tail.start, previous_leg)) == NEVER:
                return
            in_time = after.departure >= max(ready, 0)
        is_taken = self.join(before, after)
        self.model.add(in_time).only_enforce_if(is_taken)
        self.model.add_bool_or([~is_taken, ~before.is_due, after.is_before_visit])
        yield Link(before, after, is_taken)

    def _turned_by(self, choice: Choice, follows_on: bool) -> LinearExpr:
        """Return the last moment at which the flight's aircraft may land from the flight before."""
        previous_leg = choice.flight.previous_leg
        last_number = previous_leg if follows_on else 0
        grounds = {
            name: ground_minutes(self.tails[name].aircraft, last_number, previous_leg) for name in choice.on
        }
        least = min(grounds.values(), default=0)
        more = [(ground - least) * choice.on[name] for name, ground in grounds.items() if ground > least]
        return choice.departure - least - sum(more)

    def _keep_allowances(self) -> None:
        for name, tail in self.tails.items():
            if tail.fixed_visit:
                before = [choice for choice in self.choices if name in choice.before_visit]
                minutes = sum(choice.node.minutes[name] * choice.before_visit[name] for choice in before)
                self.model.add(minutes <= tail.fixed_visit.minutes_left - tail.start.minutes)

    def _keep_slots(self) -> None:
        """Limit the use of each slot. Frozen flights are already taken off its room."""
        slots = self.network.slots
        users: defaultdict[SlotQuota, list[tuple[IntVar, IntVar]]] = defaultdict(list)
        for choice in self.choices:
            node, flight = choice.node, choice.flight
            ends = (
                (flight.origin, DEPARTURES, choice.departure),
                (flight.destination, ARRIVALS, choice.arrival),
            )
            for airport, direction, moment in () if node.frozen else ends:
                closed = []
                for quota in slots.during(airport, direction, node.earliest, node.latest + flight.duration):
                    if quota.room > self.scope.used[quota]:
                        users[quota].append((moment, choice.flies))
                    else:
                        closed.append((quota.limit.start, quota.limit.end))
                self.avoid(moment, closed, choice.flies)
        for quota, moments in users.items():
            if len(moments) > (room := quota.room - self.scope.used[quota]):
                takes = [self.model.new_bool_var("") for _ in moments]
                for (moment, flies), takes_one in zip(moments, takes, strict=True):
                    self.avoid(moment, [(quota.limit.start, quota.limit.end)], flies, ~takes_one)
                self.model.add(sum(takes) <= room)
