"""Each change to a crew's work, with its reason and its deadline."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.analysis.flights import flight_id
from solver.model.clock import Moment
from solver.model.crew import CrewLeg, working_crews
from solver.model.flights import Flight, FlightKey
from solver.model.naming import Naming
from solver.model.plan import Plan
from solver.model.roster import Roster, report_of
from solver.model.situation import Situation
from solver.rules.context import CheckContext
from solver.rules.crew_cost import Account
from solver.rules.duties import TimedDuty, last_airport, timed_duties_of
from solver.rules.duty_faults import duty_faults
from solver.rules.wording import counted


class CrewChange(NamedTuple):
    """Something that a crew must be told, or that its captain must confirm."""

    crew: str
    kind: str
    """``called out``, ``works``, ``deadheads``, ``taken off``, ``report``, ``extension`` or ``sent home``."""
    flight: str | None
    action: str
    reason: str
    due: Moment
    """When the crew must know. It is never in the past."""


def flown_legs(account: Account) -> list[tuple[CrewLeg, Flight]]:
    """Returns each of the crew's legs with its flight, in order."""
    return [pair for timed in account.timed_duties for pair in zip(timed.legs, timed.flights, strict=True)]


class CrewChanges:
    """Compares a plan's duties with those that its changes count from."""

    def __init__(self, situation: Situation, plan: Plan) -> None:
        self._situation, self.roster = situation, Roster(situation)
        self._naming = situation.instance.naming
        self.flown = CheckContext(situation, plan).flown
        self._crew_of = working_crews(plan.duties)
        self._gained: dict[str, FlightKey] = {}
        for key, crew in self._crew_of.items():
            if self.roster.crew_of.get(key) != crew:
                self._gained.setdefault(crew, key)

    def of(self, account: Account) -> Iterator[CrewChange]:
        """Yields the changes to one crew's work."""
        name, legs, had = account.crew.name, flown_legs(account), self.had(account)
        if account.crew.is_reserve and legs and not had:
            first = next((flight for leg, flight in legs if leg.cabin is None), legs[0][1])
            airport = legs[0][1].origin
            report = next(timed.start for timed in account.timed_duties if timed.flights)
            action = (
                f"Call out reserve {name} at {airport}, to report at {self._naming.time(report, airport)}."
            )
            yield self._change(account, "called out", legs[0][1], action, self._why_new_crew(first.key))
        for place, (leg, flight) in enumerate(legs):
            if leg not in had and leg.cabin is None:
                action = f"Crew {name} works flight {self._naming.leg(flight)}."
                yield self._change(account, "works", flight, action, self._why_new_crew(flight.key))
            elif leg not in had:
                action = f"Crew {name} deadheads on flight {self._naming.leg(flight)}."
                yield self._change(
                    account, "deadheads", flight, action, _why_deadhead(self._naming, legs[place:])
                )
        yield from self._taken_off(account, had)
        for timed in account.timed_duties:
            if timed.flights and not self.roster.has_left(timed.flights[-1].key):
                yield from self._new_times(account, timed)
        if account.bill.sent_home:
            yield self._sent_home(account)

    def had(self, account: Account) -> list[CrewLeg]:
        """Returns the legs that the crew had before this plan."""
        return [leg for duty in self.roster.reference.get(account.crew.name, ()) for leg in duty.legs]

    def _taken_off(self, account: Account, had: list[CrewLeg]) -> Iterator[CrewChange]:
        kept = {leg.flight for leg, _ in flown_legs(account)}
        for key, cabin in had:
            status = self._situation.statuses.get(key)
            if key in kept or status is None:
                continue
            if key not in self.flown:
                reason = "The flight is cancelled."
            else:
                reason = self._why_new_crew(key) if cabin is None else "The deadhead is no longer needed."
            action = f"Crew {account.crew.name} comes off flight {self._naming.leg(status.reference)}."
            yield self._change(account, "taken off", status.reference, action, reason)

    def _new_times(self, account: Account, timed: TimedDuty) -> Iterator[CrewChange]:
        """Yields the report that the crew must be told of, and the extension that somebody must confirm."""
        name, rules = account.crew.name, account.rules
        own = self.roster.reference.get(name, ())
        near = [duty for duty in own if abs(report_of(duty) - timed.start) < rules.rest + rules.notice]
        before = min(near, key=lambda duty: abs(report_of(duty) - timed.start), default=None)
        told = before.report if before else None
        is_call_out = account.crew.is_reserve and not own and timed.flights[0] == flown_legs(account)[0][1]
        if timed.start != told and timed.start >= self._situation.clock and not is_call_out:
            yield self._new_report(account, timed, told)
        if timed.duty.extension > (before.extension if before else 0):
            yield self._extension(account, timed)

    def _new_report(self, account: Account, timed: TimedDuty, told: Moment | None) -> CrewChange:
        naming, name, first = self._naming, account.crew.name, timed.flights[0]
        instead = "" if told is None else f", and not at {naming.time(told, first.origin)}"
        action = f"Tell crew {name} to report at {first.origin} at {naming.time(timed.start, first.origin)}"
        leaves = naming.clock(first.departure, first.origin)
        reason = f"Its first flight is {naming.leg(first)}, which leaves at {leaves}."
        due = max(self._situation.clock, min(timed.start, told or timed.start) - account.rules.notice)
        return CrewChange(name, "report", flight_id(first.key), f"{action}{instead}.", reason, due)

    def _extension(self, account: Account, timed: TimedDuty) -> CrewChange:
        naming, last, minutes = self._naming, timed.flights[-1], counted(timed.duty.extension, "minute")
        action = f"Confirm an extension of {minutes} with the captain of crew {account.crew.name}."
        limit = naming.time(timed.start + (timed.duty_limit or 0), last.destination)
        lands = naming.clock(last.arrival, last.destination)
        reason = f"The duty reaches its limit at {limit}, and flight {naming.leg(last)} lands at {lands}."
        return self._change(account, "extension", last, action, reason)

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
            other = self._naming.flight(self._gained[name])
            return f"Crew {name}, which had the flight, is needed for flight {other}."
        return f"Crew {name}, which had the flight, could have kept it; the plan fits it into another duty."

    def _obstacle(self, name: str, flight: Flight) -> str | None:
        """Returns what the crew would have run into by keeping its duties up to that of this flight."""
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
                period = self._naming.period(absence.start, absence.end, flight.origin)
                return f"Crew {name} is unavailable {period}."
        for fault in duty_faults(self.roster, crew, timed_duties):
            if not all(map(self.roster.has_left, fault.flights)):
                return f"Its planned duty no longer works. {fault.message}"
        return None


def _why_deadhead(naming: Naming, ahead: list[tuple[CrewLeg, Flight]]) -> str:
    if flight := next((flight for leg, flight in ahead if leg.cabin is None), None):
        return f"It takes the crew towards {flight.origin}, to work flight {naming.flight(flight.key)}."
    return f"It takes the crew to {ahead[-1][1].destination}, where its work ends."
