"""The state in which each aircraft starts the search for routes and maintenance visits."""

from collections.abc import Sequence

from solver.methods.maintenance.routes import Route
from solver.model.clock import Moment
from solver.model.flights import Flight
from solver.model.instance import Aircraft
from solver.model.maintenance import PlannedVisit
from solver.model.situation import Situation
from solver.problem.availability import Availability, stop_start
from solver.problem.maintenance_intervals import UNLIMITED, checks_of, counters_of

NEVER = 2 * UNLIMITED
"""A moment after everything, which fits in the 32 bits of the pricing kernels."""


class Plane(Availability):
    """An aircraft at the clock, with what is left of its counters. ``kept`` are the visits that must stay."""

    def __init__(self, situation: Situation, aircraft: Aircraft, kept: Sequence[PlannedVisit]) -> None:
        super().__init__(situation, aircraft, kept)
        # The network reaches a kept visit as a required stop, so it needs no period for it.
        self.periods = tuple(period for period in self.periods if period.cause not in self.visits)
        self.counters, self.checks = counters_of(situation, self.name), checks_of(situation, self.name)
        clock, last = situation.clock, self.last
        begun = max((visit for visit in self.visits if visit.start < clock), key=stop_start, default=None)
        flown = sum(flight.duration for flight in self.past)
        self.minutes_before_fixed = self.fixed_visit.minutes_left - flown if self.fixed_visit else NEVER
        self.airport = self.airport_at((), 0)
        self.landed, self.last_number = (last.arrival, last.key.number) if last else (-NEVER, 0)
        self.free = max(clock, self.landed, begun.end if begun else clock)
        self._is_in_hangar = begun is not None and begun.end > clock
        self._count(self.past, begun)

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
        """The flying minutes that every route leaves. A check or a frozen flight can use up the reserve."""
        may_end_short = self.checks or any(isinstance(stop, Flight) for stop in self.required_stops)
        return 0 if may_end_short else self.counters.reserve.minutes

    def check_after(self, visit_start: Moment) -> Moment:
        """Return when the next check falls due after a visit that starts then."""
        return next((moment for moment in self.checks if moment > visit_start), NEVER)

    def can_keep(self, route: Route) -> bool:
        """Return whether the aircraft can fly the route with no movable visit at all."""
        flights = [service.line for service, _ in route.legs]
        flights += [stop for stop in self.required_stops if isinstance(stop, Flight)]
        reserve = self.counters.reserve
        return (
            not (self._is_in_hangar or any(isinstance(stop, PlannedVisit) for stop in self.required_stops))
            and self.check_due == NEVER
            and sum(flight.duration for flight in flights) + reserve.minutes <= self.minutes
            and len(flights) + reserve.cycles <= self.cycles
            and self.situation.instance.window.end + reserve.calendar <= self.land_by
        )

    def keeps_dates(self, route: Route) -> bool:
        """Return whether the route, with the frozen flights, passes the official test of the fixed visit."""
        lines = (service.flown(self.name, departure) for service, departure in route.legs)
        return not self.dated_visit or self.passes_date_test([*self.frozen, *lines])

    def final_airport(self, route: Route) -> str:
        """Return where the route and the frozen flights leave the aircraft."""
        landings = [
            (stop.arrival, stop.destination) for stop in self.required_stops if isinstance(stop, Flight)
        ]
        landings += [(departure, service.line.destination) for service, departure in route.legs[-1:]]
        return max(landings)[1] if landings else self.airport
