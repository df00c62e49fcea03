"""The plan that the crew method works on, in which a flight may still lack its crew."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from solver.methods.crew.problem import CrewProblem
from solver.model.crew import CrewLeg, Duty, duties_by_crew, working_crews
from solver.model.flights import Flight, FlightKey, Leg
from solver.model.maintenance import PlannedVisit
from solver.model.plan import Plan
from solver.problem.demand import PassengerGroup
from solver.problem.reseating import Reseating, deadhead_seats


@dataclass(frozen=True, eq=False)
class CrewPlan:
    """Flights, passengers, duties and visits. It never changes: each step makes a new one."""

    problem: CrewProblem
    flights: Mapping[FlightKey, Flight]
    """Every flight, the cancelled ones too."""
    groups: Sequence[PassengerGroup]
    duties: tuple[Duty, ...]
    visits: tuple[PlannedVisit, ...] = ()

    @classmethod
    def of(cls, problem: CrewProblem, plan: Plan, duties: Iterable[Duty]) -> "CrewPlan":
        """Return the plan's flights, passengers and visits, with these duties."""
        flights = {flight.key: flight for flight in plan.flights}
        return cls(problem, flights, list(problem.demand.groups(plan)), tuple(duties), plan.visits)

    @classmethod
    def undecided(cls, problem: CrewProblem) -> "CrewPlan":
        """Return the flights as the disruption leaves them, with passengers and crews as planned."""
        flights = {key: status.reference for key, status in problem.situation.statuses.items()}
        groups = [
            PassengerGroup(index, one.passengers, one.booked)
            for index, one in enumerate(problem.demand.journeys)
        ]
        return cls(problem, flights, groups, problem.roster.duties)

    def before_rebooking(self) -> "CrewPlan":
        """Return a copy in which passengers booked on a single leg are back on it, to be rebooked."""
        journeys = self.problem.demand.journeys
        groups = [
            group._replace(legs=booked) if len(booked := journeys[group.journey].booked) == 1 else group
            for group in self.groups
        ]
        return replace(self, groups=groups)

    def reseated(self) -> "CrewPlan":
        """Return a copy in which the passengers who have lost their seats take the best free ones."""
        flights = Plan(tuple(self.ahead.values()), (), duties=self.duties)
        return replace(
            self, groups=Reseating(self.problem.instance, self.problem.demand, flights).seat(self.groups)
        )

    def plan(self) -> Plan:
        """Return it as a plan, whether or not every flight has a crew."""
        return Plan(
            tuple(self.flights.values()), self.problem.demand.trips(self.groups), self.visits, self.duties
        )

    @cached_property
    def ahead(self) -> Mapping[FlightKey, Flight]:
        """The flights that are flown and have not left, in order of departure."""
        has_left = self.problem.roster.has_left
        flights = [flight for key, flight in self.flights.items() if flight.aircraft and not has_left(key)]
        return {flight.key: flight for flight in sorted(flights, key=lambda flight: flight.departure)}

    @cached_property
    def routes(self) -> Mapping[str, list[Flight]]:
        """The flights of each aircraft that have not left."""
        routes: dict[str, list[Flight]] = {name: [] for name in self.problem.instance.fleet}
        for flight in self.ahead.values():
            routes[flight.aircraft or ""].append(flight)
        return routes

    @cached_property
    def legs(self) -> Mapping[str, list[CrewLeg]]:
        """The legs of each crew that have not left."""
        given = duties_by_crew(self.duties)
        return {
            name: [leg for duty in given.get(name, ()) for leg in duty.legs if leg.flight in self.ahead]
            for name in self.problem.roster.data.crews
        }

    @cached_property
    def crew_of(self) -> Mapping[FlightKey, str]:
        """The crew that works each flight."""
        return working_crews(self.duties)

    @cached_property
    def uncrewed(self) -> list[Flight]:
        """The flights ahead that need a crew and have none."""
        aircraft = self.problem.aircraft
        return [f for key, f in self.ahead.items() if key not in self.crew_of and not aircraft(f).is_shuttle]

    def deadheads(self, but: Iterable[str] = ()) -> Counter[Leg]:
        """Count the seats that crews take as passengers, except the crews in ``but``."""
        left_out = set(but)
        return deadhead_seats(
            self.problem.instance, (duty for duty in self.duties if duty.crew not in left_out)
        )
