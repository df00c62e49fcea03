"""The recovery network: every way in which an aircraft can fly, wait and be maintained.

Algorithm 1 of the paper. From the initial state, each state that is reached is extended by each flight
and visit that can follow, as early as it can. Unlike there, waiting has arcs of its own, which keeps
the number of arcs in proportion to the number of nodes.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from solver.methods.maintenance.graph import (
    END,
    FIXED_VISIT,
    FLIGHT,
    FROZEN_FLIGHT,
    PINNED_VISIT,
    VISIT,
    WAIT,
)
from solver.methods.maintenance.planes import NEVER, Plane
from solver.methods.maintenance.routes import Service
from solver.methods.maintenance.scope import Scope
from solver.model.clock import Moment
from solver.model.flights import Flight
from solver.model.maintenance import PlannedVisit
from solver.model.timing import ground_minutes
from solver.problem.availability import RequiredStop, stop_airport, stop_start

_ANY_LEG = 1
"""A number that stands for a flight's previous leg when the aircraft has not flown that leg."""

_ARRIVED, _HANGAR, _GATE, _ONWARD_GATE, _SINK = range(5)
"""The places at which an aircraft waits. A further leg has its own gate, as its ground time differs."""


class State(NamedTuple):
    """A node of the network. When the nodes are sorted, every arc leads forward."""

    time: Moment
    stand: int
    airport: str
    stops_done: int
    landed: Moment = 0
    """This field and the next are set only for an aircraft that has just arrived."""
    last_number: int = 0


class Step(NamedTuple):
    """An arc of the network, from the node ``tail`` to the node ``head``."""

    tail: State
    head: State
    kind: int = WAIT
    subject: int = 0
    start: Moment = 0
    end: Moment = 0
    cost: float = 0.0


class RecoveryNetwork:
    """The network that aircraft share if they differ only in their counters and where they start."""

    def __init__(self, scope: Scope, planes: Sequence[Plane]) -> None:
        self._scope, self._plane = scope, planes[0]
        instance, aircraft = scope.fleet.situation.instance, planes[0].aircraft
        self.services = scope.offered[aircraft.name]
        self.airports = {code: number for number, code in enumerate(instance.airports)}
        self.steps: list[Step] = []
        self.sink = State(NEVER, _SINK, "", 0)
        self._stops = self._plane.required_stops
        self._closes = [min(instance.window.end, at) for at in (*map(stop_start, self._stops), NEVER)]
        self._stations = {
            code: station
            for code, station in scope.fleet.stations.items()
            if station.serves(aircraft.family) and scope.settings.threshold is not None
        }
        self._visit_starts = {code: scope.visit_starts[code] for code in self._stations}
        self._list_flights()
        self._unflown_at = {plane.airport for plane in planes if plane.landed == -NEVER}
        self._hangars = {*self._stations, *(d.airport for d in self._stops if not isinstance(d, Flight))}
        self._onward = {code for stand, code in self._leaving if stand == _ONWARD_GATE}
        self._onward.update(d.origin for d in self._stops if isinstance(d, Flight) and d.previous_leg)
        self._reached: set[State] = set()
        self._pending: list[State] = []
        self._tried: set[tuple[State, int]] = set()
        self._first_at: dict[tuple[int, str, int], Moment] = {}
        self.sources = [self._arrive(p.airport, p.free, 0, p.landed, p.last_number) for p in planes]
        while self._pending:
            state = self._pending.pop()
            (self._leave_arrival if state.stand == _ARRIVED else self._leave_stand)(state)
        self.states = sorted({self.sink, *self._reached, *(step.tail for step in self.steps)})
        self._add_waiting()

    def _list_flights(self) -> None:
        self._leaving: defaultdict[tuple[int, str], list[int]] = defaultdict(list)
        self._barred = [self._plane.barred(each.line.duration, each.line.key.day) for each in self.services]
        self._earliest = [service.constraints.earliest for service in self.services]
        self._latest = [self._scope.latest[service] for service in self.services]
        self._longest = max((b - a for a, b in zip(self._earliest, self._latest, strict=True)), default=0)
        for number in sorted(range(len(self.services)), key=self._earliest.__getitem__):
            line = self.services[number].line
            self._leaving[_gate_for(line), line.origin].append(number)

    def _reach(self, state: State) -> State:
        if state not in self._reached:
            self._reached.add(state)
            self._pending.append(state)
        return state

    def _arrive(self, airport: str, free: Moment, done: int, landed: Moment, last_number: int = 0) -> State:
        """Return the node after a flight or a visit. It is the gate if that is the only way on."""
        if airport in self._hangars or airport in self._onward:
            number = last_number if airport in self._onward else 0
            return self._reach(State(free, _ARRIVED, airport, done, landed, number))
        return self._reach(State(max(free, landed + self._plane.aircraft.turn_round), _GATE, airport, done))

    def _leave_arrival(self, state: State) -> None:
        free, _, airport, done, landed, last_number = state
        aircraft = self._plane.aircraft
        stands = [(max(free, landed + aircraft.turn_round), _GATE)]
        if airport in self._hangars:
            stands += [(start, _HANGAR) for start in self._next_in_hangar(state)]
        # The official checker crashes on a route that starts with a further leg.
        if airport in self._onward and (last_number or airport not in self._unflown_at):
            stands.append((max(free, landed + ground_minutes(aircraft, 0, _ANY_LEG)), _ONWARD_GATE))
        self.steps += [Step(state, self._reach(State(*stand, airport, done))) for stand in stands]
        if last_number:
            self._transit(state, max(free, landed + aircraft.transit))
        if airport in self._stations and (landed == free or state in self.sources):
            self._visit(state, _rounded_up(free, self._scope.settings.step))

    def _next_in_hangar(self, state: State) -> list[Moment]:
        """Return the first moment at which waiting in the hangar could end, if there is one."""
        starts = self._visit_starts.get(state.airport, [])
        first = bisect_left(starts, state.time)
        stop = self._next_stop(state)
        due = [stop_start(stop)] if stop and stop_start(stop) >= state.time else []
        return sorted(starts[first : first + 1] + due)[:1]

    def _transit(self, state: State, ready: Moment) -> None:
        for number in self._leaving.get((_ONWARD_GATE, state.airport), ()):
            if self.services[number].line.previous_leg == state.last_number:
                for departure in {ready, *self._departures(number)}:
                    if departure >= ready:
                        self._fly(state, number, departure)
        stop = self._next_stop(state)
        if isinstance(stop, Flight) and stop.previous_leg == state.last_number and ready <= stop.departure:
            self._do(state, stop)

    def _leave_stand(self, state: State) -> None:
        time, stand, airport, done, *_ = state
        settings, flights = self._scope.settings, self._leaving.get((stand, airport), [])
        index = partial(bisect_left, flights, key=self._earliest.__getitem__)
        for number in flights[index(time - self._longest) : index(time)]:
            if time <= self._latest[number]:
                is_long = time - self._earliest[number] > settings.long_delay
                departure = min(
                    _rounded_up(time, settings.long_step if is_long else settings.step), self._latest[number]
                )
                self._fly(State(departure, stand, airport, done), number, departure)
        if time < (before := self._first_at.get((stand, airport, done), NEVER + 1)):
            self._first_at[stand, airport, done] = time
            self._wait_for_more(state, range(time, before))

    def _wait_for_more(self, state: State, moments: range) -> None:
        """Add the arcs of all that an aircraft at this stand could wait for in these moments."""
        _, stand, airport, done, *_ = state
        for number in self._leaving.get((stand, airport), ()):
            if self._latest[number] >= moments.start and self._earliest[number] < moments.stop:
                for departure in filter(moments.__contains__, self._departures(number)):
                    self._fly(state._replace(time=departure), number, departure)
        if stand == _HANGAR and airport in self._stations:
            for start in filter(moments.__contains__, self._visit_starts[airport]):
                self._visit(state._replace(time=start), start)
        if stop := self._next_stop(state):
            if stop_start(stop) in moments and stand == (
                _gate_for(stop) if isinstance(stop, Flight) else _HANGAR
            ):
                self._do(state._replace(time=stop_start(stop)), stop)
        elif stand == _GATE and done == len(self._stops) and NEVER in moments:
            self.steps.append(Step(state._replace(time=NEVER), self.sink, END, self.airports[airport]))

    def _departures(self, number: int) -> list[Moment]:
        return self._scope.departures[self.services[number]] + [
            min(end, NEVER) for _, end in self._barred[number]
        ]

    def _fly(self, tail: State, number: int, departure: Moment) -> None:
        if tail.stand != _ARRIVED:
            if (tail, number) in self._tried:
                return
            self._tried.add((tail, number))
        service: Service = self.services[number]
        line, done = service.line, tail.stops_done
        arrival = departure + line.duration
        if not (
            self._earliest[number] <= departure <= self._latest[number] and arrival <= self._closes[done]
        ):
            return
        if any(start <= departure < end for start, end in self._barred[number]):
            return
        if self._scope.can_leave(service, departure):
            head = self._arrive(line.destination, arrival, done, arrival, line.key.number)
            cost = self._scope.fleet.costs.departure_cost(service, departure)
            self.steps.append(Step(tail, head, FLIGHT, number, departure, arrival, cost))

    def _visit(self, tail: State, start: Moment) -> None:
        station, fixed = self._stations[tail.airport], self._plane.aircraft.maintenance
        end = start + station.minutes
        meets_fixed = fixed is not None and start < fixed.end and fixed.start < end
        if end <= self._closes[tail.stops_done] and not meets_fixed and self._scope.can_start(station, start):
            head = self._after_visit(tail, start, end)
            cost = self._scope.fleet.visit_cost(tail.airport, start)
            self.steps.append(Step(tail, head, VISIT, self.airports[tail.airport], start, end, cost))

    def _after_visit(self, tail: State, start: Moment, end: Moment) -> State:
        """Return the node after a visit. It is the gate if possible, as two visits in a row gain nothing."""
        if tail.airport in self._onward or self._next_stop(tail):
            return self._arrive(tail.airport, end, tail.stops_done, start)
        ready = max(end, start + self._plane.aircraft.turn_round)
        return self._reach(State(ready, _GATE, tail.airport, tail.stops_done))

    def _next_stop(self, state: State) -> RequiredStop | None:
        """Return the next required stop if it starts where the aircraft is."""
        stop = self._stops[state.stops_done] if state.stops_done < len(self._stops) else None
        return stop if stop and stop_airport(stop) == state.airport else None

    def _do(self, tail: State, stop: RequiredStop) -> None:
        done = tail.stops_done + 1
        if isinstance(stop, Flight):
            head = self._arrive(stop.destination, stop.arrival, done, stop.arrival, stop.key.number)
            self.steps.append(Step(tail, head, FROZEN_FLIGHT, 0, stop.departure, stop.arrival))
        else:
            head = self._arrive(stop.airport, stop.end, done, stop.start)
            kind = PINNED_VISIT if isinstance(stop, PlannedVisit) else FIXED_VISIT
            self.steps.append(Step(tail, head, kind, 0, stop.start, stop.end))

    def _add_waiting(self) -> None:
        stands = defaultdict(list)
        for state in self.states:
            if state.stand != _ARRIVED:
                stands[state[1:4]].append(state)
        self.steps += [Step(*pair) for states in stands.values() for pair in pairwise(states)]


def _gate_for(flight: Flight) -> int:
    return _ONWARD_GATE if flight.previous_leg else _GATE


def _rounded_up(moment: Moment, step: int) -> Moment:
    return -(-moment // step) * step
