"""Each aircraft's initial state, and the duties that it must be brought to."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from solver.methods.feasibility.moves import Candidate, Move
from solver.methods.feasibility.tail import Tail
from solver.methods.maintenance.routes import Route
from solver.methods.maintenance.stints import NEVER, checks_of, counters_of
from solver.model.clock import DAY, Moment
from solver.model.flights import Flight
from solver.model.instance import Visit
from solver.model.maintenance import PlannedVisit
from solver.model.pins import KeepVisit
from solver.model.situation import Situation

Duty: TypeAlias = Flight | Visit | PlannedVisit
"""A frozen flight that has not left, the fixed visit, or a pinned visit."""


def kept_visits(situation: Situation) -> tuple[PlannedVisit, ...]:
    """Those that have begun, and those that are pinned."""
    planned = situation.parent.visits if situation.parent else ()
    pinned = [pin.visit for pin in situation.pins if isinstance(pin, KeepVisit)]
    return tuple(dict.fromkeys([*(visit for visit in planned if visit.start < situation.clock), *pinned]))


def duty_start(duty: Duty) -> Moment:
    return duty.departure if isinstance(duty, Flight) else duty.start


def duty_airport(duty: Duty) -> str:
    return duty.origin if isinstance(duty, Flight) else duty.airport


class Plane:
    def __init__(self, situation: Situation, tail: Tail, kept: Sequence[PlannedVisit]) -> None:
        self._tail, self._window_end = tail, situation.instance.window.end
        self.aircraft = aircraft = tail.aircraft
        self.name = name = aircraft.name
        self.counters, self.checks = counters_of(situation, name), checks_of(situation, name)
        self.has_periods_out = bool(situation.outages[name] or aircraft.maintenance)
        clock, frozen = situation.clock, situation.frozen_routes[name]
        past = [flight for flight in frozen if flight.departure < clock]
        visits = sorted((visit for visit in kept if visit.aircraft == name), key=duty_start)
        begun = [visit for visit in visits if visit.start < clock]
        fixed = situation.open_visit(aircraft)
        ahead: list[Duty] = [*frozen[len(past) :], *visits[len(begun) :]]
        self.minutes_before_fixed = NEVER
        if fixed and fixed.start >= clock:
            ahead.append(fixed)
            self.minutes_before_fixed = fixed.minutes_left - sum(flight.duration for flight in past)
        self.duties = tuple(sorted(ahead, key=duty_start))
        self.airport = past[-1].destination if past else aircraft.start_airport
        self.landed = past[-1].arrival if past else -NEVER
        self.last_number = past[-1].key.number if past else 0
        self.free = max(clock, self.landed, begun[-1].end if begun else clock)
        self._is_in_hangar = bool(begun) and begun[-1].end > clock
        self._count(past, begun[-1] if begun else None)

    def _count(self, past: Sequence[Flight], visit: PlannedVisit | None) -> None:
        counters = self.counters
        since = visit.start if visit else -NEVER
        flown = [flight for flight in past if flight.departure >= since]
        minutes, cycles = (0, 0) if visit else (counters.minutes_used, counters.cycles_used)
        self.minutes = counters.limit.minutes - minutes - sum(flight.duration for flight in flown)
        self.cycles = counters.limit.cycles - cycles - len(flown)
        self.land_by = (visit.end if visit else counters.last_visit) + counters.limit.calendar
        self.check_due = self.check_after(since)

    @property
    def sure_reserve(self) -> int:
        """In flying minutes. A check or a frozen flight can leave the aircraft grounded with less."""
        may_end_short = self.checks or any(isinstance(duty, Flight) for duty in self.duties)
        return 0 if may_end_short else self.counters.reserve.minutes

    def check_after(self, visit_start: Moment) -> Moment:
        return next((moment for moment in self.checks if moment > visit_start), NEVER)

    def can_keep(self, route: Route) -> bool:
        """Whether a route that was made without a thought for maintenance needs none."""
        flights = [service.line for service, _ in route.legs]
        flights += [duty for duty in self.duties if isinstance(duty, Flight)]
        reserve = self.counters.reserve
        return (
            not (self._is_in_hangar or any(isinstance(duty, PlannedVisit) for duty in self.duties))
            and self.check_due == NEVER
            and sum(flight.duration for flight in flights) + reserve.minutes <= self.minutes
            and len(flights) + reserve.cycles <= self.cycles
            and self._window_end + reserve.calendar <= self.land_by
        )

    def barred(self, flight: Flight) -> Iterator[tuple[Moment, Moment]]:
        """The departures that outages and the fixed visit rule out: each from, and to just before."""
        yield from self._tail.barred_by_outages(flight.duration, flight.key.day)
        if visit := self.aircraft.maintenance:
            # Officially, a flight dated before the visit's day comes before it, whenever it leaves.
            never_after = self._tail.by_date and flight.key.day < visit.start // DAY
            yield visit.start - flight.duration + 1, NEVER if never_after else visit.end

    def passes_date_test(self, route: Route) -> bool:
        """The official test of the fixed visit, which only a whole route can be put to."""
        if self.aircraft.maintenance is None:
            return True
        lines = [(service.line, departure) for service, departure in route.legs]
        return self._tail.passes_date_test(
            tuple(
                Move(self.name, Candidate(line.origin, line.destination, line.duration, at, line), at, ())
                for line, at in lines
            )
        )

    def final_airport(self, route: Route) -> str:
        landings = [(duty.arrival, duty.destination) for duty in self.duties if isinstance(duty, Flight)]
        landings += [(departure, service.line.destination) for service, departure in route.legs[-1:]]
        return max(landings)[1] if landings else self.airport
