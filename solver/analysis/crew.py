"""A plan's crews as rows for a chart, and each change to their work with its reason and its deadline."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.analysis.flights import flight_id
from solver.model.clock import Moment
from solver.model.crew import CrewLeg, working_crews
from solver.model.flights import Flight, FlightKey
from solver.model.plan import Plan
from solver.model.roster import Roster
from solver.model.situation import Situation
from solver.rules.context import CheckContext
from solver.rules.crew_cost import Account, accounts
from solver.rules.duties import TimedDuty, last_airport, timed_duties_of
from solver.rules.duty_faults import duty_faults
from solver.rules.wording import named, period


class CrewRow(NamedTuple):
    """The four amounts are unweighted, and add up to the crew's charge."""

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
    crew: str
    start: Moment
    """Of the briefing."""
    end: Moment
    latest_end: Moment
    """By the duty limit."""
    flying: int
    flying_limit: int


class CrewLegRow(NamedTuple):
    crew: str
    flight: str
    """As ``FlightRow.id``."""
    number: int
    origin: str
    destination: str
    departure: Moment
    arrival: Moment
    aircraft: str
    is_deadhead: bool
    is_new: bool
    """The crew's planned duties do not have this leg."""


class AbsenceRow(NamedTuple):
    crew: str
    start: Moment
    end: Moment


class CrewChange(NamedTuple):
    crew: str
    kind: str
    """``called out``, ``works``, ``deadheads``, ``taken off`` or ``sent home``."""
    flight: str | None
    action: str
    reason: str
    due: Moment
    """When the crew must know: a briefing's length before the flight, and never in the past."""


class CrewTables(NamedTuple):
    crews: list[CrewRow]
    duties: list[DutyRow]
    legs: list[CrewLegRow]
    absences: list[AbsenceRow]
    changes: list[CrewChange]
    """They count from the plan being flown, if there is one. The most urgent come first."""


def crew_tables(situation: Situation, plan: Plan) -> CrewTables:
    """Empty without crew data. The plan need not be valid."""
    tables = CrewTables([], [], [], [], [])
    if situation.instance.crew is None:
        return tables
    story = _Story(situation, plan)
    from_planned = _Story(situation.opening, plan) if situation.parent else story
    for account in accounts(story.roster, plan, story.flown):
        changes = list(story.changes(account))
        is_changed = bool(changes) if from_planned is story else any(from_planned.changes(account))
        tables.crews.append(_crew_row(account, is_changed))
        tables.duties.extend(_duty_row(account, timed) for timed in account.timed_duties)
        tables.legs.extend(from_planned.leg_rows(account))
        tables.changes.extend(changes)
    absences = situation.instance.disruptions.crew_absences
    tables.absences.extend(AbsenceRow(absence.crew, absence.start, absence.end) for absence in absences)
    tables.changes.sort(key=lambda change: change.due)
    return tables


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
    return DutyRow(account.crew.name, timed.start, timed.end, latest_end, timed.flying, timed.flying_limit)


def _legs(account: Account) -> list[tuple[CrewLeg, Flight]]:
    return [pair for timed in account.timed_duties for pair in zip(timed.legs, timed.flights, strict=True)]


class _Story:
    """A plan's duties beside those that its changes count from."""

    def __init__(self, situation: Situation, plan: Plan) -> None:
        self._situation, self.roster = situation, Roster(situation)
        self.flown = CheckContext(situation, plan).flown
        self._crew_of = working_crews(plan.duties)
        self._gained: dict[str, FlightKey] = {}
        for key, crew in self._crew_of.items():
            if self.roster.crew_of.get(key) != crew:
                self._gained.setdefault(crew, key)

    def leg_rows(self, account: Account) -> Iterator[CrewLegRow]:
        had = self._had(account)
        for leg, flight in _legs(account):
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
            )

    def changes(self, account: Account) -> Iterator[CrewChange]:
        name, legs, had = account.crew.name, _legs(account), self._had(account)
        if account.crew.is_reserve and legs and not had:
            first = next((flight for leg, flight in legs if leg.cabin is None), legs[0][1])
            action = f"Call out reserve {name} at {legs[0][1].origin}."
            yield self._change(account, "called out", legs[0][1], action, self._why_new_crew(first.key))
        for place, (leg, flight) in enumerate(legs):
            if leg not in had and leg.cabin is None:
                action = f"Crew {name} works flight {named(flight)}."
                yield self._change(account, "works", flight, action, self._why_new_crew(flight.key))
            elif leg not in had:
                action = f"Crew {name} deadheads on flight {named(flight)}."
                yield self._change(account, "deadheads", flight, action, _why_deadhead(legs[place:]))
        yield from self._taken_off(account, had)
        if account.bill.sent_home:
            yield self._sent_home(account)

    def _had(self, account: Account) -> list[CrewLeg]:
        return [leg for duty in self.roster.reference.get(account.crew.name, ()) for leg in duty.legs]

    def _taken_off(self, account: Account, had: list[CrewLeg]) -> Iterator[CrewChange]:
        kept = {leg.flight for leg, _ in _legs(account)}
        for key, cabin in had:
            status = self._situation.statuses.get(key)
            if key in kept or status is None:
                continue
            if key not in self.flown:
                reason = "The flight is cancelled."
            else:
                reason = self._why_new_crew(key) if cabin is None else "The deadhead is no longer needed."
            action = f"Crew {account.crew.name} comes off flight {named(status.reference)}."
            yield self._change(account, "taken off", status.reference, action, reason)

    def _sent_home(self, account: Account) -> CrewChange:
        crew, timed_duties = account.crew, account.timed_duties
        end = last_airport(crew, timed_duties)
        return CrewChange(
            crew.name,
            "sent home",
            None,
            f"Send crew {crew.name} home from {end} to {crew.base}.",
            f"Its work ends at {end}, which is neither its base nor an overnight airport.",
            max([self._situation.clock, *(timed.end for timed in timed_duties)]),
        )

    def _change(self, account: Account, kind: str, flight: Flight, action: str, reason: str) -> CrewChange:
        due = max(self._situation.clock, flight.departure - account.rules.briefing)
        return CrewChange(account.crew.name, kind, flight_id(flight.key), action, reason, due)

    def _why_new_crew(self, key: FlightKey) -> str:
        roster = self.roster
        if (key, self._crew_of.get(key)) in roster.pinned:
            return "A pin gives the flight to this crew."
        if (name := roster.crew_of.get(key)) not in roster.data.crews:
            return "The flight had no crew." if key in self._situation.statuses else "The flight is created."
        assert name is not None
        if obstacle := self._obstacle(name, self.flown[key]):
            return obstacle
        if name in self._gained:
            return f"Crew {name}, which had the flight, is needed for flight {self._gained[name]}."
        return f"Crew {name}, which had the flight, could have kept it; the plan fits it into another duty."

    def _obstacle(self, name: str, flight: Flight) -> str | None:
        """What the crew would have run into by keeping its duties, up to the end of this flight's."""
        crew = self.roster.data.crews[name]
        timed_duties = timed_duties_of(self.roster, crew, self.roster.reference[name], self.flown)
        timed_duties = timed_duties[
            : 1 + next(place for place, timed in enumerate(timed_duties) if flight in timed.flights)
        ]
        for absence in self.roster.absences.get(name, ()):
            if any(
                f.arrival > absence.start and f.departure < absence.end
                for s in timed_duties
                for f in s.flights
            ):
                return f"Crew {name} is unavailable {period(absence.start, absence.end)}."
        for fault in duty_faults(self.roster, crew, timed_duties):
            if not all(map(self.roster.has_left, fault.flights)):
                return f"Its planned duty no longer works. {fault.message}"
        return None


def _why_deadhead(ahead: list[tuple[CrewLeg, Flight]]) -> str:
    if flight := next((flight for leg, flight in ahead if leg.cabin is None), None):
        return f"It takes the crew towards {flight.origin}, to work flight {flight.key}."
    return f"It takes the crew to {ahead[-1][1].destination}, where its work ends."
