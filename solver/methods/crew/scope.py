"""The part of a plan that one model decides afresh. Everything else stays as it is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from solver.methods.crew.crew_plan import CrewPlan
from solver.model.clock import Moment
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Period

COPIES = range(0, 181, 30)
"""The paper's seven delays, in minutes."""


@dataclass(frozen=True)
class Scope:
    """The crews, aircraft and flights of one family that a model may change."""

    family: str
    crews: Sequence[str]
    """These crews share out their own flights, and those that are open or ``uncrewed``."""
    period: Period
    """The period in which they may deadhead on any flight."""
    tails: Sequence[str] = ()
    """These aircraft share out their own flights, and those that are open."""
    departures: Mapping[FlightKey, Sequence[Moment]] = field(default_factory=dict)
    """The open flights, which may be cancelled or leave at any of these times."""
    uncrewed: Sequence[FlightKey] = ()


def crews_of(crew_plan: CrewPlan, family: str) -> list[str]:
    return [name for name, crew in crew_plan.problem.roster.data.crews.items() if crew.family == family]


def tails_of(crew_plan: CrewPlan, family: str) -> list[str]:
    return [name for name, aircraft in crew_plan.problem.instance.fleet.items() if aircraft.family == family]


def changeable(crew_plan: CrewPlan, family: str) -> list[Flight]:
    """Returns the family's flights that a plan may change, whether they are flown or not."""
    problem = crew_plan.problem
    flights = (flight for key, flight in crew_plan.flights.items() if not problem.situation.is_frozen(key))
    return [flight for flight in flights if problem.aircraft(flight).family == family]


def whole_fleet(crew_plan: CrewPlan, family: str, until: Moment | None = None) -> Scope:
    """Returns the paper's scope: the whole family. Flights from ``until`` on keep their times."""
    problem = crew_plan.problem
    departures = {}
    for flight in changeable(crew_plan, family):
        earliest = problem.freedom(flight).earliest
        if until is None or earliest < until:
            present = [flight.departure] if flight.aircraft else []
            departures[flight.key] = sorted({*present, *(earliest + delay for delay in COPIES)})
    uncrewed = [flight.key for flight in crew_plan.uncrewed if problem.aircraft(flight).family == family]
    crews, tails = crews_of(crew_plan, family), tails_of(crew_plan, family)
    return Scope(family, crews, problem.instance.window, tails, departures, uncrewed)
