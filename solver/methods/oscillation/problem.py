"""A situation with its airports, aircraft and flights numbered for the kernels."""

from collections.abc import Mapping
from dataclasses import replace

from solver.methods.oscillation.kernels.state import NEVER
from solver.model.clock import DAY, Moment
from solver.model.constraints import PlanConstraints
from solver.model.flights import Flight, FlightKey
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import FlightStatus, Situation
from solver.problem.availability import kept_visits, settled_flights
from solver.problem.demand import Demand
from solver.problem.duties import CrewRules
from solver.rules import change_kinds


class Problem:
    """The input of the search, in which each airport, aircraft and flight has the index of its row.

    The routes of the ``first`` plan are valid. Its trips, visits and duties may be invalid or missing, unless
    ``keeps_visits`` asks that its visits stay as they are and get no others.
    """

    def __init__(
        self, situation: Situation, options: Options, demand: Demand, first: Plan, keeps_visits: bool = False
    ) -> None:
        instance = situation.instance
        self.situation, self.options, self.demand, self.first = situation, options, demand, first
        self.constraints = PlanConstraints(situation)
        self.midnight = instance.window.start // DAY * DAY
        self.airports = {code: index for index, code in enumerate(instance.airports)}
        self.fleet = sorted(instance.fleet.values(), key=lambda aircraft: aircraft.is_shuttle)
        self.working_tails = sum(not aircraft.is_shuttle for aircraft in self.fleet)
        self.tails: dict[str | None, int] = {
            aircraft.name: index for index, aircraft in enumerate(self.fleet)
        }
        self.statuses = self._pinned_statuses()
        self.flights = {key: index for index, key in enumerate(self.statuses)}
        self.first_free = [len(settled_flights(situation, route)) for route in self.routes(first)]
        self.keeps_visits = keeps_visits
        self.kept_visits = first.visits if keeps_visits else kept_visits(situation)
        self.has_maintenance = bool(
            instance.maintenance or instance.disruptions.checks_due or self.kept_visits
        )
        self.crew_rules = CrewRules(situation) if instance.crew else None
        self.crews = {name: index for index, name in enumerate(instance.crew.crews if instance.crew else ())}

    @property
    def has_gaps_to_mind(self) -> bool:
        """Whether flights need crews or movable visits."""
        return self.has_maintenance or self.crew_rules is not None

    def time(self, moment: Moment) -> int:
        """Return the moment on the kernels' clock, which has 32 bits."""
        return max(-NEVER, min(moment - self.midnight, NEVER))

    @property
    def pinned_changes(self) -> int:
        """The number of changes that the pins themselves make."""
        usual = self.situation.statuses
        pinned = [status for key, status in self.statuses.items() if status is not usual.get(key)]
        return sum(len(change_kinds(self.situation, status.reference)) for status in pinned)

    def routes(self, plan: Plan) -> list[tuple[Flight, ...]]:
        """Return the plan's route for each aircraft but the shuttles, by index."""
        return [plan.routes.get(aircraft.name, ()) for aircraft in self.fleet[: self.working_tails]]

    def is_frozen(self, key: FlightKey) -> bool:
        """Return whether the rules or a pin fix the flight."""
        return key in self.statuses and self.statuses[key].frozen

    def _pinned_statuses(self) -> Mapping[FlightKey, FlightStatus]:
        """Returns the flights' statuses, in which a flight that a pin cancels or adds is frozen."""
        statuses = dict(self.situation.statuses)
        for key, status in statuses.items():
            if not status.frozen and self.constraints.flights[key].must_cancel:
                statuses[key] = FlightStatus(replace(status.reference, aircraft=None), True, status.earliest)
        for line in self.constraints.added:
            statuses[line.key] = FlightStatus(line, True, line.departure)
        return statuses
