"""The part of a draft that one model decides afresh. Everything else stays as it is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from solver.methods.crew.draft import CrewPlan
from solver.model.clock import Moment
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Period

COPIES = range(0, 181, 30)
"""The paper's seven delays."""


@dataclass(frozen=True)
class Scope:
    family: str
    crews: Sequence[str]
    """They share out the flights that they have, and those that are open or ``uncrewed``."""
    period: Period
    """In which they may deadhead on any flight."""
    tails: Sequence[str] = ()
    """They share out the flights that they have, and those that are open."""
    departures: Mapping[FlightKey, Sequence[Moment]] = field(default_factory=dict)
    """The open flights, which may be cancelled or leave at any of these times."""
    uncrewed: Sequence[FlightKey] = ()


def crews_of(draft: CrewPlan, family: str) -> list[str]:
    return [name for name, crew in draft.terms.roster.data.crews.items() if crew.family == family]


def tails_of(draft: CrewPlan, family: str) -> list[str]:
    return [name for name, aircraft in draft.terms.instance.fleet.items() if aircraft.family == family]


def changeable(draft: CrewPlan, family: str) -> list[Flight]:
    """Flown or not."""
    terms = draft.terms
    flights = (flight for key, flight in draft.flights.items() if not terms.situation.is_frozen(key))
    return [flight for flight in flights if terms.aircraft(flight).family == family]


def whole_fleet(draft: CrewPlan, family: str, until: Moment | None = None) -> Scope:
    """The paper's model: every aircraft and crew. Flights due out from ``until`` on keep their times."""
    terms = draft.terms
    departures = {}
    for flight in changeable(draft, family):
        earliest = terms.freedom(flight).earliest
        if until is None or earliest < until:
            drafted = [flight.departure] if flight.aircraft else []
            departures[flight.key] = sorted({*drafted, *(earliest + delay for delay in COPIES)})
    uncrewed = [flight.key for flight in draft.uncrewed if terms.aircraft(flight).family == family]
    crews, tails = crews_of(draft, family), tails_of(draft, family)
    return Scope(family, crews, terms.instance.window, tails, departures, uncrewed)
