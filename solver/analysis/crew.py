"""A plan's crews as rows for a chart: their duties, their legs and their cost."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from solver.analysis.crew_changes import CrewChange, CrewChanges, flown_legs
from solver.analysis.crew_hours import crew_outlook
from solver.analysis.flights import flight_id
from solver.model.clock import Moment
from solver.model.crew import CrewLeg
from solver.model.flights import FlightKey
from solver.model.instance import Instance
from solver.model.plan import Plan
from solver.model.roster import Roster
from solver.model.situation import Situation
from solver.rules.crew_cost import Account, accounts
from solver.rules.duties import TimedDuty, last_airport


class CrewRow(NamedTuple):
    """A crew and its cost. The five amounts are unweighted, and add up to the crew's charge."""

    name: str
    family: str
    base: str
    is_reserve: bool
    status: str
    """``unchanged`` or ``changed`` from the roster. A reserve is ``on standby`` or ``called out``."""
    last_airport: str
    pay: float
    reserve: float
    deadheads: float
    sent_home: float
    extensions: float = 0.0


class DutyRow(NamedTuple):
    """A duty against its limits."""

    crew: str
    start: Moment
    """When the crew reports."""
    end: Moment
    latest_end: Moment
    """When the duty limit is reached, without an extension. It is ``end`` for a duty outside the rules."""
    flying: int
    flying_limit: int
    origin: str = ""
    """The airport where the crew reports."""
    sectors: int = 0
    extension: int = 0
    """The minutes of extension that the captain is asked for."""
    is_outside_rules: bool = False


class CrewLegRow(NamedTuple):
    crew: str
    flight: str
    """The ``FlightRow.id`` of the flight."""
    number: int
    origin: str
    destination: str
    departure: Moment
    arrival: Moment
    aircraft: str
    is_deadhead: bool
    is_new: bool
    """Whether the crew's planned duties lack this leg."""
    latest_departure: Moment | None = None
    """The last departure that this crew's duty limit allows, if it is still to work the flight."""


class AbsenceRow(NamedTuple):
    crew: str
    start: Moment
    end: Moment


class CrewTables(NamedTuple):
    crews: list[CrewRow]
    duties: list[DutyRow]
    legs: list[CrewLegRow]
    absences: list[AbsenceRow]
    changes: list[CrewChange]
    """The changes from the plan being flown, or else from the roster. The most urgent come first."""


def crew_tables(situation: Situation, plan: Plan) -> CrewTables:
    """Returns the rows of any plan, valid or not. They are empty without crew data."""
    tables = CrewTables([], [], [], [], [])
    if situation.instance.crew is None:
        return tables
    from_last = CrewChanges(situation, plan)
    from_planned = CrewChanges(situation.opening, plan) if situation.parent else from_last
    latest = crew_outlook(situation, plan).latest_departures
    for account in accounts(from_last.roster, plan, from_last.flown):
        changes = list(from_last.of(account))
        is_changed = bool(changes) if from_planned is from_last else any(from_planned.of(account))
        tables.crews.append(_crew_row(account, is_changed))
        tables.duties.extend(_duty_row(account, timed) for timed in account.timed_duties)
        tables.legs.extend(_leg_rows(account, from_planned.had(account), latest))
        tables.changes.extend(changes)
    absences = situation.instance.disruptions.crew_absences
    tables.absences.extend(AbsenceRow(absence.crew, absence.start, absence.end) for absence in absences)
    tables.changes.sort(key=lambda change: change.due)
    return tables


def with_sliding_reports(instance: Instance, plan: Plan) -> Plan:
    """Returns the plan with a report for each duty that has none: one briefing before its first flight."""
    if instance.crew is None:
        return plan
    return replace(plan, duties=Roster(Situation(instance, parent=plan)).duties if plan.duties else ())


def _crew_row(account: Account, is_changed: bool) -> CrewRow:
    crew, _, timed_duties, bill = account
    if crew.is_reserve:
        status = "called out" if any(timed.legs for timed in timed_duties) else "on standby"
    else:
        status = "changed" if is_changed else "unchanged"
    return CrewRow(
        crew.name, crew.family, crew.base, crew.is_reserve, status, last_airport(crew, timed_duties), *bill
    )


def _duty_row(account: Account, timed: TimedDuty) -> DutyRow:
    latest_end = timed.end if timed.duty_limit is None else timed.start + timed.duty_limit
    origin = timed.flights[0].origin if timed.flights else account.crew.start_airport
    return DutyRow(
        account.crew.name,
        timed.start,
        timed.end,
        latest_end,
        timed.flying,
        timed.flying_limit,
        origin,
        timed.sectors,
        timed.duty.extension,
        timed.duty_limit is None,
    )


def _leg_rows(
    account: Account, had: list[CrewLeg], latest: Mapping[FlightKey, Moment]
) -> Iterator[CrewLegRow]:
    for leg, flight in flown_legs(account):
        yield CrewLegRow(
            account.crew.name,
            flight_id(flight.key),
            flight.key.number,
            flight.origin,
            flight.destination,
            flight.departure,
            flight.arrival,
            flight.aircraft or "",
            leg.cabin is not None,
            leg not in had,
            None if leg.cabin else latest.get(flight.key),
        )
