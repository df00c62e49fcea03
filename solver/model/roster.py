"""The crews in a situation: the duties that changes count from, and what of them can no longer change."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from solver.model.clock import DAY, Moment
from solver.model.crew import Crew, CrewAbsence, Duty, DutyRules, duties_by_crew, working_crews
from solver.model.flights import Flight, FlightKey
from solver.model.pins import KeepCrew, KeepDuties
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.model.zones import to_local


class CrewStatus(NamedTuple):
    """What the clock has settled about a crew's next duty."""

    earliest_report: Moment
    """No duty that has yet to begin may have a report before this."""
    called: Moment | None = None
    """The report for which the crew has set out or arrived, and which can no longer be put back."""
    rested: Moment = 0
    """The first report of a called crew that is sent away again, and so needs a full rest."""

    def next_report(self, latest: Moment) -> Moment:
        """Returns when the next duty starts, if its first flight needs the crew by ``latest``."""
        return latest if self.called is None or latest >= self.rested else min(self.called, latest)


class Roster:
    """The crews' side of a situation, which the checker and the methods both start from."""

    def __init__(self, situation: Situation) -> None:
        instance, parent = situation.instance, situation.parent
        data = instance.crew
        assert data is not None
        self.instance, self.data, self.has_left = instance, data, situation.has_left
        self._situation = situation
        self._statuses: dict[str, CrewStatus] = {}
        planned = tuple(self._reported(data.duties, instance.schedule))
        self.planned = duties_by_crew(planned)
        """Each crew's planned duties, in order and with their reports."""
        self.duties = (
            tuple(self._reported(parent.duties, parent.flown)) if parent and parent.duties else planned
        )
        """The duties of the plan that is being flown, or else the planned ones, with their reports."""
        self.reference = duties_by_crew(self.duties)
        for own in (*self.planned.values(), *self.reference.values()):
            own.sort(key=report_of)
        self.crew_of = working_crews(self.duties)
        self.absences: defaultdict[str, list[CrewAbsence]] = defaultdict(list)
        for absence in instance.disruptions.crew_absences:
            self.absences[absence.crew].append(absence)
        self.kept = {pin.crew for pin in situation.pins if isinstance(pin, KeepDuties)}
        """The crews that work no flight but their own."""
        self.pinned_by_user = [(pin.flight, pin.crew) for pin in situation.pins if isinstance(pin, KeepCrew)]
        self.pinned_by_user += [(key, crew) for key, crew in self.crew_of.items() if crew in self.kept]

    def rules_of(self, crew: str) -> DutyRules:
        return self.data.rules[self.data.crews[crew].family]

    def local_minute(self, moment: Moment, airport: str) -> int:
        """Returns the minutes after midnight that the airport's clocks show at this moment."""
        known = self.instance.airports.get(airport)
        return to_local(moment, known.zone if known else "") % DAY

    def briefing(self, rules: DutyRules, key: FlightKey) -> int:
        """Returns the minutes before this flight at which a duty that begins with it starts."""
        return self._planned_briefings.get(key, rules.briefing)

    @cached_property
    def pinned(self) -> list[tuple[FlightKey, str]]:
        """The flights that only one crew may work, because of a pin or as they are outside the rules."""
        return [*self.pinned_by_user, *self.outside_crews.items()]

    @cached_property
    def outside(self) -> Mapping[FlightKey, int]:
        """The flights that are too long for any legal duty, each with the flying of its planned duty.

        They need more pilots than the rules here know of. Their duties may fly that much, and have no limit.
        """
        instance, found = self.instance, {}
        for key, flight in instance.schedule.items():
            rules = self.data.rules.get(instance.fleet[flight.aircraft or ""].family)
            if rules and self._is_too_long(rules, flight):
                found[key] = flight.duration
        for duty in self.data.duties if found else ():
            worked = [leg.flight for leg in duty.legs if leg.cabin is None]
            flying = sum(instance.schedule[key].duration for key in worked)
            found.update((key, flying) for key in worked if key in found)
        return found

    @cached_property
    def outside_crews(self) -> Mapping[FlightKey, str]:
        """The crew that each flight outside the rules keeps, unless it is absent or a pin names another."""
        chosen = dict(self.pinned_by_user)
        crews = ((key, self.crew_of.get(key)) for key in self.outside if key not in chosen)
        return {key: crew for key, crew in crews if crew is not None and not self.absences.get(crew)}

    def past(self, crew: str) -> list[Duty]:
        """Returns the crew's duties in order, cut down to the legs that have left."""
        parts = (
            (duty, tuple(leg for leg in duty.legs if self.has_left(leg.flight)))
            for duty in self.reference.get(crew, ())
        )
        return [replace(duty, legs=legs) for duty, legs in parts if legs]

    def status(self, crew: str) -> CrewStatus:
        """Returns when the crew's next duty may start."""
        if crew not in self._statuses:
            self._statuses[crew] = self._status(self.data.crews[crew])
        return self._statuses[crew]

    def with_reports(self, duties: Iterable[Duty], flown: Mapping[FlightKey, Flight]) -> list[Duty]:
        """Returns a plan's duties in order of crew and time, with a report for each one that has none.

        Duties of unknown crews, and those with no flown leg, are left out.
        """
        found = []
        for crew, own in duties_by_crew(duty for duty in duties if duty.crew in self.data.crews).items():
            firsts = [
                (next((flown[key] for key, _ in duty.legs if key in flown), None), duty) for duty in own
            ]
            is_next = True
            for first, duty in sorted(((f, d) for f, d in firsts if f), key=lambda pair: pair[0].departure):
                begun = self.begun_at(duty)
                if duty.report is None:
                    latest = first.departure - self.briefing(self.rules_of(crew), first.key)
                    ahead = self.status(crew).next_report(latest) if is_next else latest
                    duty = replace(duty, report=ahead if begun is None else begun)
                is_next &= begun is not None
                found.append(duty)
        return found

    def with_moved_reports(self, before: Plan, after: Mapping[FlightKey, Flight]) -> tuple[Duty, ...]:
        """Returns a plan's duties for other flight times. A report follows its first flight if it may."""

        def leaves(duty: Duty, flown: Mapping[FlightKey, Flight]) -> Moment | None:
            return next((flown[key].departure for key, _ in duty.legs if key in flown), None)

        moved = {duty for duty in before.duties if leaves(duty, before.flown) != leaves(duty, after)}
        cleared = [replace(duty, report=None) if duty in moved else duty for duty in before.duties]
        reported = {duty: duty for duty in self.with_reports(cleared, after)}
        return tuple(reported.get(duty, duty) if duty in moved else duty for duty in before.duties)

    def begun_at(self, duty: Duty) -> Moment | None:
        """Returns when the crew really reported for a duty of which a leg has left, and otherwise None."""
        left = {leg.flight for leg in duty.legs if self.has_left(leg.flight)}
        own = self.reference.get(duty.crew, ()) if left else ()
        return next((other.report for other in own if any(key in left for key, _ in other.legs)), None)

    @cached_property
    def _planned_briefings(self) -> dict[FlightKey, int]:
        """The minutes of briefing before each duty's first flight, where the airline gives the report."""
        schedule, found = self.instance.schedule, {}
        for duty in self.data.duties:
            if duty.report is not None and duty.legs and not self._goes_on_from_earlier(duty):
                first = schedule[duty.legs[0].flight]
                found[first.key] = max(0, first.departure - duty.report)
        return found

    def _reported(self, duties: Iterable[Duty], flights: Mapping[FlightKey, Flight]) -> Iterator[Duty]:
        for duty in duties:
            first = next((flights[key] for key, _ in duty.legs if key in flights), None)
            if first and duty.crew in self.data.crews:
                usual = first.departure - self.rules_of(duty.crew).briefing
                yield duty if duty.report is not None else Duty(duty.crew, duty.legs, usual, duty.extension)

    def _is_too_long(self, rules: DutyRules, flight: Flight) -> bool:
        minute = self.local_minute(flight.departure - self.briefing(rules, flight.key), flight.origin)
        longest = min(rules.most_flying(minute), rules.longest_duty(minute, 1) - rules.briefing)
        return flight.duration > longest

    def _goes_on_from_earlier(self, duty: Duty) -> bool:
        crew = self.data.crews[duty.crew]
        if crew.earlier is None:
            return False
        start, end, _ = crew.earlier
        return report_of(duty) < end + self._rest(crew, end - start, crew.start_airport)

    def _rest(self, crew: Crew, length: int, airport: str) -> int:
        return self.data.rules[crew.family].rest_after(length, airport == crew.base)

    def _status(self, crew: Crew) -> CrewStatus:
        clock, own = self._situation.clock, self.reference.get(crew.name, [])
        begun = max(
            (place for place, duty in enumerate(own, 1) if self.begun_at(duty) is not None), default=0
        )
        airport, free = self._free_after(crew, own[begun - 1]) if begun else (crew.start_airport, 0)
        ahead = [duty for duty in own[begun:] if not self._goes_on_from_earlier(duty)]
        notice = self.data.rules[crew.family].notice
        called = [duty for duty in ahead if free <= report_of(duty) < clock + notice]
        if not called:
            return CrewStatus(max(clock, free, self._rest_owed(crew, own[:begun], ahead)))
        duty = next((duty for duty in called if self._still_to_fly(duty)), called[-1])
        report, statuses = report_of(duty), self._situation.statuses
        ends = (statuses[key].reference.arrival for key, _ in duty.legs if key in statuses)
        released = max(report, clock if self._still_to_fly(duty) else min(clock, max(ends, default=clock)))
        rested = released + self._rest(crew, released - report, airport)
        if rested <= clock:
            return CrewStatus(clock)
        return CrewStatus(max(min(clock, report), free), report, rested)

    def _free_after(self, crew: Crew, duty: Duty) -> tuple[str, Moment]:
        """Returns where a duty that has begun leaves the crew, and when it has rested if it flies no more.

        A crew that is waiting for another leg of the duty has not begun to rest, and may yet leave its base.
        """
        statuses = self._situation.statuses
        last = [statuses[key].reference for key, _ in duty.legs if self.has_left(key)][-1]
        if not self._still_to_fly(duty):
            rest = self._rest(crew, last.arrival - report_of(duty), last.destination)
            return last.destination, last.arrival + rest
        end = max(last.arrival, self._situation.clock)
        return last.destination, end + self.rules_of(crew.name).rest_after(
            end - report_of(duty), at_base=False
        )

    def _still_to_fly(self, duty: Duty) -> bool:
        statuses = self._situation.statuses
        ahead = (statuses[key] for key, _ in duty.legs if key in statuses and not self.has_left(key))
        return any(status.reference.aircraft is not None for status in ahead)

    def _rest_owed(self, crew: Crew, begun: list[Duty], ahead: list[Duty]) -> Moment:
        """Returns when a crew is free again if the plan being flown released it or put back its report."""
        situation, rules = self._situation, self.data.rules[crew.family]
        missed = [
            report
            for report in map(report_of, self.planned.get(crew.name, ()) if situation.parent else ())
            if report < situation.clock and all(report_of(duty) + rules.rest < report for duty in begun)
        ]
        if not missed:
            return 0
        released = max(missed[-1], self.instance.window.start)
        return min([released + rules.rest, *map(report_of, ahead)])


def report_of(duty: Duty) -> Moment:
    """Returns the report of a duty that has one, as all those from a ``Roster`` do."""
    assert duty.report is not None
    return duty.report
