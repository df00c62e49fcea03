"""Plans that need no search: the one in which nobody acts, and those cut back until they are valid."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import replace
from itertools import chain

from solver.model.constraints import PlanConstraints
from solver.model.crew import Duty
from solver.model.flights import Flight, FlightKey
from solver.model.maintenance import PlannedVisit
from solver.model.options import FLIGHTS_ONLY, Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.model.timing import leaving_at
from solver.problem.availability import kept_visits
from solver.problem.crew_rolling import Crewed
from solver.problem.demand import Demand
from solver.problem.duties import CrewRules
from solver.problem.lines import plan_lines
from solver.problem.nobody_acts import next_free_seats, rolled_day, standing_routes
from solver.problem.rolling import Routes
from solver.rules.checker import check_without_passengers
from solver.rules.findings import Violation

_FLIGHTS_CHECKED = 20_000
"""The most flights checked in all rounds of cutting a plan back, so that a large day gets fewer rounds."""
_FEWEST_ROUNDS, _MOST_ROUNDS = 4, 24
"""The bounds on the number of those rounds."""


class Fallback:
    """Makes plans without a search. Each method returns None, or valid flights, visits and duties."""

    def __init__(self, situation: Situation, demand: Demand | None = None) -> None:
        """``demand`` is that of the ``operations`` profile, if the caller has it already."""
        self._situation, self._demand = situation, demand
        self._constraints = PlanConstraints(situation)
        self._crew_rules = CrewRules(situation) if situation.instance.crew else None
        self._duties = self._crew_rules.roster.duties if self._crew_rules else ()
        self._visits = situation.parent.visits if situation.parent else ()
        self._bound_visits = kept_visits(situation)

    def nobody_acts(self) -> Plan | None:
        """Returns the plan in which delays roll down each route, and every crew stays on its flights."""
        plan = self._rolled(standing_routes(self._situation), self._visits, self._duties)
        return None if check_without_passengers(self._situation, plan) else self._with_passengers(plan)

    def timetable_cut_back(self) -> Plan | None:
        """Returns the flights as they stand and as they are pinned, without those that break a rule."""
        visits = tuple(dict.fromkeys([*self._visits, *self._bound_visits]))
        return self._cut_back(self._pinned_routes(), visits, self._duties)

    def least_flying(self) -> Plan | None:
        """Cancels every flight that has not left, unless it must fly or leads to such a flight or a visit."""
        routes = rolled_day(self._situation, self._pinned_routes(), self._bound_visits).routes
        least = {name: self._needed(name, route) for name, route in routes.items()}
        return self._cut_back(least, self._bound_visits, self._duties)

    def cut_back(self, plan: Plan) -> Plan | None:
        """Returns the plan without the flights that break a rule, such as those that have no crew."""
        routes = {name: plan.routes.get(name, ()) for name in self._situation.instance.fleet}
        return self._cut_back(routes, plan.visits, plan.duties)

    def _cut_back(
        self, routes: Routes, visits: Sequence[PlannedVisit], duties: Sequence[Duty]
    ) -> Plan | None:
        """Cancels flights until the plan is valid: single ones at first, later the rest of the route too."""
        size = max(1, len(self._situation.statuses))
        rounds = min(max(_FLIGHTS_CHECKED // size, _FEWEST_ROUNDS), _MOST_ROUNDS)
        for done in range(rounds):
            plan = self._rolled(routes, visits, duties)
            violations = check_without_passengers(self._situation, plan)
            if not violations:
                return self._with_passengers(plan)
            blamed = self._flights_at_fault(plan, violations)
            visits = self._visits_without_fault(plan, violations)
            if not (blamed or len(visits) < len(plan.visits)):
                return None
            routes = {
                name: self._shortened(plan.routes.get(name, ()), blamed, to_the_end=2 * done >= rounds)
                for name in routes
            }
        return None

    def _rolled(self, routes: Routes, visits: Sequence[PlannedVisit], duties: Sequence[Duty]) -> Plan:
        crewed = Crewed(self._crew_rules, duties) if self._crew_rules else None
        day = rolled_day(self._situation, routes, visits, crewed)
        return Plan(plan_lines(self._situation, chain(*day.routes.values())), (), tuple(visits), day.duties)

    def _with_passengers(self, plan: Plan) -> Plan:
        self._demand = self._demand or Demand(self._situation, Options(prices=FLIGHTS_ONLY))
        return replace(plan, trips=self._demand.trips(next_free_seats(self._situation, self._demand, plan)))

    def _pinned_routes(self) -> Routes:
        situation, flights = self._situation, list(self._constraints.added)
        for key, status in situation.statuses.items():
            flight, constraints = status.reference, self._constraints.flights[key]
            if status.frozen:
                flights.append(flight)
            elif not constraints.must_cancel:
                usual = flight.aircraft or (
                    situation.instance.rotations.get(key) if constraints.must_fly else None
                )
                departure = (
                    constraints.earliest if constraints.earliest == constraints.latest else flight.departure
                )
                flights.append(replace(leaving_at(flight, departure), aircraft=constraints.aircraft or usual))
        return standing_routes(situation, flights)

    def _must_fly(self, key: FlightKey) -> bool:
        constraints = self._constraints.flights.get(key)
        is_added = any(line.key == key for line in self._constraints.added)
        return (
            is_added or self._situation.is_frozen(key) or (constraints is not None and constraints.must_fly)
        )

    def _needed(self, name: str, route: Sequence[Flight]) -> list[Flight]:
        """Returns the flights that must fly, and those that take the aircraft to them and to its visits."""
        fixed = self._situation.open_visit(self._situation.instance.fleet[name])
        starts = [visit.start for visit in self._bound_visits if visit.aircraft == name]
        starts += [fixed.start] if fixed else []
        last_before = {sum(flight.departure < start for flight in route) - 1 for start in starts}
        needed: list[Flight] = []
        way: list[Flight] = []
        for place, flight in enumerate(route):
            way.append(flight)
            origins = [each.origin for each in way]
            if not self._must_fly(flight.key) and flight.destination in origins:
                del way[origins.index(flight.destination) :]
            if self._must_fly(flight.key) or place in last_before:
                needed, way = needed + way, []
        return needed

    def _flights_at_fault(self, plan: Plan, violations: Iterable[Violation]) -> set[FlightKey]:
        """Returns, for each violation, its last flight that may be cancelled, or else the last before it."""
        blamed = set()
        for violation in violations:
            named = [plan.flown[key] for key in violation.flights if key in plan.flown]
            earlier = [
                other
                for flight in named
                for other in plan.routes[flight.aircraft or ""]
                if other.departure < flight.departure
            ]
            for flights in (named, earlier):
                if free := [flight for flight in flights if not self._must_fly(flight.key)]:
                    blamed.add(max(free, key=lambda flight: flight.departure).key)
                    break
        return blamed

    def _visits_without_fault(self, plan: Plan, violations: Iterable[Violation]) -> list[PlannedVisit]:
        """Returns the visits to keep. A violation about a visit names its aircraft and no flight."""
        faulty = {name for violation in violations if not violation.flights for name in violation.aircraft}
        return [visit for visit in plan.visits if visit in self._bound_visits or visit.aircraft not in faulty]

    def _shortened(self, route: Sequence[Flight], blamed: Set[FlightKey], to_the_end: bool) -> list[Flight]:
        kept, is_cut = [], False
        for flight in route:
            is_cut = flight.key in blamed or (is_cut and to_the_end)
            if not is_cut or self._must_fly(flight.key):
                kept.append(flight)
        return kept
