"""The duty rules as all methods use them: which leg a crew may fly next, when it reports, what it costs."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from solver.model.clock import HOUR, Moment
from solver.model.crew import CrewLeg, Duty
from solver.model.flights import Flight, FlightKey
from solver.model.roster import Roster, report_of
from solver.model.situation import Situation
from solver.problem.crew_state import (
    CrewState,
    OpenDuty,
    deadheads,
    extension_fees,
    extension_of,
    overrun,
    paid_minutes,
)
from solver.problem.cumulative import UNLIMITED, MinutesLeft, last_report, minutes_left

_SHORT_DELAY = HOUR
"""A report is not put back by this many minutes or fewer, unless the rules or the pay call for it."""


class Pairing(NamedTuple):
    """All the work that a plan gives to one crew."""

    duties: tuple[Duty, ...]
    """The duties with their reports and extensions, past ones too."""
    cost: float
    """The cost beyond the planned duties, before the weight of operating costs is applied."""
    dropped: tuple[CrewLeg, ...] = ()
    """The legs that were asked for, but that the crew may not fly."""


class CrewRules:
    """The duty rules of a situation. Pins and seats for deadheads are left to the caller."""

    def __init__(self, situation: Situation) -> None:
        self.situation, self.roster = situation, Roster(situation)
        self._starts: dict[str, CrewState] = {}
        self._planned: dict[str, CrewState] = {}

    def start(self, crew: str) -> CrewState:
        """Returns the crew's state after the flights that have left."""
        if crew not in self._starts:
            statuses, past = self.situation.statuses, self.roster.past(crew)
            flights = {key: statuses[key].reference for duty in past for key, _ in duty.legs}
            self._starts[crew] = self.replayed(crew, past, flights)._replace(has_reported=False)
        return self._starts[crew]

    def planned(self, crew: str) -> CrewState:
        """Returns the crew's state after all its planned duties, with the flights on time."""
        if crew not in self._planned:
            duties = self.roster.planned.get(crew, ())
            self._planned[crew] = self.replayed(crew, duties, self.roster.instance.schedule)
        return self._planned[crew]

    def replayed(self, name: str, duties: Iterable[Duty], flights: Mapping[FlightKey, Flight]) -> CrewState:
        """Returns the state after these duties, which have their reports, whether or not they are legal."""
        *_, last = self.replay(name, duties, flights)
        return last

    def replay(
        self, name: str, duties: Iterable[Duty], flights: Mapping[FlightKey, Flight]
    ) -> Iterator[CrewState]:
        """Yields the crew's state before these duties, and then after each of their legs."""
        crew = self.roster.data.crews[name]
        state = CrewState(crew, crew.start_airport)
        if crew.earlier:
            start, end, flying = crew.earlier
            minute = self.roster.local_minute(start, crew.start_airport)
            state = state._replace(duty=OpenDuty(start, minute, end, flying, int(flying > 0)))
        yield state
        for duty in duties:
            goes_on = state.last is None and report_of(duty) < self.rested_at(state)
            for place, leg in enumerate(duty.legs):
                report = None if place or goes_on else duty.report
                state = self.moved(state, leg, flights[leg.flight], report)
                yield state

    def after(self, state: CrewState, leg: CrewLeg, flight: Flight) -> CrewState | None:
        """Returns the state after one more leg, or None if it is illegal. The crew rests wherever it can."""
        return self.after_report(state, leg, flight, self.report_for(state, flight))

    def report_for(self, state: CrewState, flight: Flight) -> Moment | None:
        """Returns the report of a new duty that begins with this flight, or None if the old one goes on."""
        if state.duty:
            free = max(self.rested_at(state), self.roster.status(state.crew.name).earliest_report)
            if self._latest_report(state, flight) < free or not self.may_rest(state):
                return None
        return self.new_report(state, flight)

    def new_report(self, state: CrewState, flight: Flight) -> Moment:
        """Returns when a duty starts that begins with this flight."""
        latest = self._latest_report(state, flight)
        return latest if state.has_reported else self.roster.status(state.crew.name).next_report(latest)

    def after_report(
        self, state: CrewState, leg: CrewLeg, flight: Flight, report: Moment | None
    ) -> CrewState | None:
        """Returns what ``after`` does, but with a given report. With None, the leg joins the open duty."""
        if not self.can_board(state, leg, flight) or (
            report is not None and not self._may_report(state, report)
        ):
            return None
        state = self.moved(state, leg, flight, report)
        return state if self._is_within_limits(state, works=leg.cabin is None) else None

    def moved(self, state: CrewState, leg: CrewLeg, flight: Flight, report: Moment | None) -> CrewState:
        """Returns the state after one more leg, without asking whether it is legal."""
        duty, finished = state.duty, state.finished
        if report is not None:
            duty, finished = (
                OpenDuty(report, self.roster.local_minute(report, flight.origin), report),
                state.duties,
            )
        assert duty is not None
        works = leg.cabin is None
        duty = OpenDuty(
            duty.report,
            duty.minute,
            flight.arrival,
            duty.flying + flight.duration * works,
            duty.sectors + works,
            max(duty.outside, self.roster.outside.get(flight.key, 0) * works),
            (*duty.legs, leg),
        )
        has_reported = state.has_reported or report is not None
        return CrewState(state.crew, flight.destination, flight, duty, finished, has_reported)

    def can_board(self, state: CrewState, leg: CrewLeg, flight: Flight) -> bool:
        """Says whether the crew is at the airport in time, is not absent, and may fly the aircraft."""
        crew = state.crew
        if flight.origin != state.airport:
            return False
        if leg.cabin is None and self.roster.instance.fleet[flight.aircraft or ""].family != crew.family:
            return False
        if state.duty and flight.departure < state.duty.end + self.sit_time(state, flight):
            return False
        absences = self.roster.absences.get(crew.name, ())
        return not any(flight.arrival > each.start and flight.departure < each.end for each in absences)

    def sit_time(self, state: CrewState, flight: Flight) -> int:
        """Returns the minutes that the crew needs on the ground before this flight."""
        stays_aboard = state.last is not None and state.last.aircraft == flight.aircraft
        return 0 if stays_aboard else self.roster.rules_of(state.crew.name).sit_time

    def spare_duty(self, state: CrewState, extension: int = 0) -> int:
        """Returns how many minutes later the open duty could end. They are negative beyond a limit."""
        duty, rules = state.duty, self.roster.rules_of(state.crew.name)
        own = extension - overrun(rules, duty) if duty and not duty.outside else UNLIMITED
        return min(own, self._cumulative_left(state).duty)

    def spare_flying(self, state: CrewState) -> int:
        """Returns the minutes that the crew could still fly in this duty, negative beyond a limit."""
        duty, rules = state.duty, self.roster.rules_of(state.crew.name)
        own = (duty.outside or rules.most_flying(duty.minute)) - duty.flying if duty else UNLIMITED
        return min(own, self._cumulative_left(state).flying)

    def may_rest(self, state: CrewState) -> bool:
        """Says whether the crew may rest where it is."""
        overnight = self.roster.rules_of(state.crew.name).overnight
        return state.last is None or state.airport == state.crew.base or state.airport in overnight

    def rested_at(self, state: CrewState) -> Moment:
        """Returns when the rest after the open duty is over. It is 0 for a crew that has not worked."""
        if (duty := state.duty) is None:
            return 0
        rules = self.roster.rules_of(state.crew.name)
        return duty.end + rules.rest_after(duty.end - duty.report, state.airport == state.crew.base)

    def longest_extension(self, state: CrewState) -> int:
        """Returns the minutes by which the open duty may be extended."""
        rules = self.roster.rules_of(state.crew.name)
        had_long = any(extension_of(rules, duty) > rules.short_extension for duty in state.finished)
        return (
            min(rules.extension, rules.short_extension)
            if had_long or state.crew.has_extended
            else rules.extension
        )

    def pairing(self, crew: str, legs: Iterable[CrewLeg], flights: Mapping[FlightKey, Flight]) -> Pairing:
        """Gives legal duties, reports and extensions to a crew's legs.

        Args:
            crew: The name of the crew.
            legs: The legs that have not left, in order. Those that are not legal are dropped.
            flights: The plan's line of each of these legs.
        """
        state, dropped = self.start(crew), []
        for leg in legs:
            if (further := self.after(state, leg, flights[leg.flight])) is None:
                dropped.append(leg)
            state = further or state
        return Pairing(self.duties(state, flights), self.cost(state), tuple(dropped))

    def legs_ahead(self, duties: Iterable[Duty], flown: Mapping[FlightKey, Flight]) -> list[CrewLeg]:
        """Returns the legs of one crew's duties that are flown and have not left, in order."""
        has_left = self.roster.has_left
        ahead = (
            [leg for leg in duty.legs if leg.flight in flown and not has_left(leg.flight)] for duty in duties
        )
        in_order = sorted(filter(None, ahead), key=lambda legs: flown[legs[0].flight].departure)
        return [leg for legs in in_order for leg in legs]

    def duties(self, state: CrewState, flights: Mapping[FlightKey, Flight]) -> tuple[Duty, ...]:
        """Returns the duties that lead to this state, keeping the crew's reports through short delays."""
        name = state.crew.name
        rules = self.roster.rules_of(name)
        for told in map(report_of, self.roster.reference.get(name, ())):
            reports = [duty.report for duty in state.duties]
            kept = [told if 0 < report - told <= _SHORT_DELAY else report for report in reports]
            other = self._with_reports(state, kept, flights) if kept != reports else None
            if other and self.cost(other) == self.cost(state):
                state = other
        return tuple(
            Duty(name, duty.legs, duty.report, extension_of(rules, duty))
            for duty in state.duties
            if duty.legs
        )

    def cost(self, state: CrewState) -> float:
        """Returns what the crew costs beyond its planned duties, if its work ends in this state."""
        crew = state.crew
        rules, planned = self.roster.rules_of(crew.name), self.planned(crew.name)
        extra = paid_minutes(rules, state.duties) - paid_minutes(rules, planned.duties)
        may_stay = state.airport in (crew.base, planned.airport) or state.airport in rules.overnight
        return (
            rules.hourly_pay * max(0.0, extra) / HOUR
            + rules.reserve_cost * (crew.is_reserve and state.last is not None)
            + rules.deadhead_cost * len(deadheads(state) - deadheads(planned))
            + rules.send_home_cost * (not may_stay)
            + extension_fees(rules, state.duties)
        )

    def _with_reports(
        self, state: CrewState, reports: Sequence[Moment], flights: Mapping[FlightKey, Flight]
    ) -> CrewState | None:
        """Returns the state after the same legs with other reports, or None if that is illegal."""
        other = self.start(state.crew.name)
        begun, has_left = len(other.duties), self.roster.has_left
        for index, (duty, report) in enumerate(zip(state.duties, reports, strict=True)):
            for place, leg in enumerate(leg for leg in duty.legs if not has_left(leg.flight)):
                opens = place == 0 and index >= begun
                if not (
                    further := self.after_report(other, leg, flights[leg.flight], report if opens else None)
                ):
                    return None
                other = further
        return other

    def _latest_report(self, state: CrewState, flight: Flight) -> Moment:
        return flight.departure - self.roster.briefing(self.roster.rules_of(state.crew.name), flight.key)

    def _may_report(self, state: CrewState, report: Moment) -> bool:
        crew = state.crew
        status = self.roster.status(crew.name)
        if report < max(self.rested_at(state), status.earliest_report) or not self.may_rest(state):
            return False
        if not state.has_reported and status.next_report(report) != report:
            return False
        worked = [*crew.history, *(duty.work for duty in state.duties)]
        return report <= last_report(self.roster.rules_of(crew.name), worked, report)

    def _is_within_limits(self, state: CrewState, works: bool) -> bool:
        if works and self.spare_flying(state) < 0:
            return False
        return self.spare_duty(state) >= 0 or self.spare_duty(state, self.longest_extension(state)) >= 0

    def _cumulative_left(self, state: CrewState) -> MinutesLeft:
        rules = self.roster.rules_of(state.crew.name)
        if not rules.cumulative or state.duty is None:
            return MinutesLeft(UNLIMITED, UNLIMITED)
        return minutes_left(
            rules, [*state.crew.history, *(duty.work for duty in state.duties)], state.duty.end
        )
