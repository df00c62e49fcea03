"""What a flight's crew has to do with its delay or its cancellation."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from solver.control.causes import Cause, CauseKind, Lead
from solver.control.evidence import Evidence
from solver.model.clock import Moment
from solver.model.crew import Duty, duties_by_crew
from solver.model.flights import Flight, FlightKey
from solver.model.roster import Roster, report_of


class _FlownDuty(NamedTuple):
    crew: str
    report: Moment
    flights: list[Flight]
    sectors: int
    before: "_FlownDuty | None"
    """The crew's previous duty in the plan."""


class CrewLeads:
    """Finds the causes that lie in the plan's duties. Without crew data it finds nothing."""

    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence
        self._roster = Roster(evidence.situation) if evidence.situation.instance.crew else None
        self._aboard: defaultdict[FlightKey, list[_FlownDuty]] = defaultdict(list)
        duties = self._roster.with_reports(evidence.plan.duties, evidence.flown) if self._roster else []
        for crew, own in duties_by_crew(duties).items():
            flown = None
            for duty in own:
                flights = [evidence.flown[key] for key, _ in duty.legs if key in evidence.flown]
                flown = _FlownDuty(crew, report_of(duty), flights, _sectors(duty), flown)
                for flight in flights:
                    self._aboard[flight.key].append(flown)

    def waits(self, flight: Flight, possible: Moment) -> list[tuple[Moment, Lead]]:
        """Returns each moment before which a crew on board could not leave, with the cause, in order."""
        found = [wait for duty in self._aboard[flight.key] for wait in self._waits_of(duty, flight, possible)]
        return sorted((wait for wait in found if wait[0] <= flight.departure), key=lambda wait: wait[0])

    def later_reports(self, flight: Flight) -> Iterator[tuple[Moment, Lead]]:
        """Yields how late a duty's first flight must leave for the whole duty to fit within its limit."""
        for duty in self._aboard[flight.key]:
            if self._roster and duty.flights[0] is flight:
                report = duty.flights[-1].arrival - self._longest(
                    duty.crew, duty.report, flight, duty.sectors
                )
                briefing = self._roster.briefing(self._roster.rules_of(duty.crew), flight.key)
                yield report + briefing, Lead((Cause("crew_limit", flight.key, crew=duty.crew),))

    def obstacles(self, reference: Flight) -> Iterator[Lead]:
        """Yields what kept a cancelled flight's own crew from working it: an absence, or its duty limit."""
        duty = self._expected_duty(reference.key)
        if self._roster is None or duty is None:
            return
        for absence in self._roster.absences.get(duty.crew, ()):
            if reference.arrival > absence.start and reference.departure < absence.end:
                yield Lead(
                    (
                        Cause(
                            "crew_absence",
                            reference.key,
                            start=absence.start,
                            end=absence.end,
                            crew=duty.crew,
                        ),
                    )
                )
        if self._runs_out_of_hours(duty, reference.key):
            yield Lead((Cause("crew_limit", reference.key, crew=duty.crew),))

    def not_brought_in(self, reference: Flight) -> Iterator[Lead]:
        """Yields the cancellation of the flight that was to bring a cancelled flight's crew."""
        if duty := self._expected_duty(reference.key):
            keys = [leg.flight for leg in duty.legs]
            for key in keys[: keys.index(reference.key)][-1:]:
                if key not in self._evidence.flown and key in self._evidence.expected:
                    cause = Cause(
                        "crew_not_there", reference.key, (key,), airport=reference.origin, crew=duty.crew
                    )
                    yield self._evidence.from_cancelled(cause, key)

    def _waits_of(self, duty: _FlownDuty, flight: Flight, possible: Moment) -> Iterator[tuple[Moment, Lead]]:
        assert self._roster is not None
        roster, name = self._roster, duty.crew
        rules, crew, place = roster.rules_of(name), roster.data.crews[name], duty.flights.index(flight)
        for absence in roster.absences.get(name, ()):
            if possible + flight.duration > absence.start:
                cause = Cause("crew_absence", flight.key, start=absence.start, end=absence.end, crew=name)
                yield absence.end, Lead((cause,))
        if place:
            last = duty.flights[place - 1]
            sit_time = 0 if last.aircraft == flight.aircraft else rules.sit_time
            yield last.arrival + sit_time, self._after("crew_connection", flight, name, last)
            return
        briefing = roster.briefing(rules, flight.key)
        if duty.before and duty.before.flights:
            last = duty.before.flights[-1]
            rest = rules.rest_after(last.arrival - duty.before.report, last.destination == crew.base)
            yield last.arrival + rest + briefing, self._after("crew_rest", flight, name, last)
        status = roster.status(name)
        reports = [status.earliest_report, status.rested]
        if crew.earlier and duty.before is None:
            length = crew.earlier.end - crew.earlier.start
            reports.append(crew.earlier.end + rules.rest_after(length, crew.start_airport == crew.base))
        if report := max((each for each in reports if each <= duty.report), default=0):
            cause = Cause("crew_report", flight.key, airport=flight.origin, start=report, crew=name)
            yield report + briefing, Lead((cause,))

    def _after(self, kind: CauseKind, flight: Flight, crew: str, last: Flight) -> Lead:
        return self._evidence.from_late(Cause(kind, flight.key, (last.key,), crew=crew), last)

    def _expected_duty(self, key: FlightKey) -> Duty | None:
        roster = self._roster
        duties = roster.reference.get(roster.crew_of.get(key, ""), ()) if roster else ()
        return next((duty for duty in duties if any(leg.flight == key for leg in duty.legs)), None)

    def _runs_out_of_hours(self, duty: Duty, key: FlightKey) -> bool:
        """Returns whether the duty would be too long by this flight, if its cancelled legs were flown."""
        evidence, statuses = self._evidence, self._evidence.situation.statuses
        keys = [leg.flight for leg in duty.legs if leg.flight in statuses]
        kept = next((each for each in self._aboard.get(keys[0], ()) if each.crew == duty.crew), None)
        if kept is None:
            return False
        landed = 0
        for each in keys[: keys.index(key) + 1]:
            line = evidence.flown.get(each) or statuses[each].reference
            turn = evidence.fleet[line.aircraft].turn_round if line.aircraft else 0
            landed = (
                line.arrival if each in evidence.flown else max(line.departure, landed + turn) + line.duration
            )
        sectors = sum(leg.cabin is None for leg in duty.legs[: keys.index(key) + 1])
        return landed - kept.report > self._longest(duty.crew, kept.report, kept.flights[0], sectors)

    def _longest(self, crew: str, report: Moment, first: Flight, sectors: int) -> int:
        assert self._roster is not None
        minute = self._roster.local_minute(report, first.origin)
        return self._roster.rules_of(crew).longest_duty(minute, sectors)


def _sectors(duty: Duty) -> int:
    return sum(leg.cabin is None for leg in duty.legs)
