"""One crew's duties, worked out from the times of the flights: their length, their limits and their pay."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from solver.model.clock import HOUR, Moment
from solver.model.crew import Crew, CrewLeg, Duty, DutyRules
from solver.model.flights import Flight, FlightKey
from solver.model.roster import Roster, report_of


class TimedDuty(NamedTuple):
    """A duty with its times and limits. It takes in the crew's earlier work if no rest lies between them."""

    duty: Duty
    legs: tuple[CrewLeg, ...]
    """The legs of the duty that are flown."""
    flights: tuple[Flight, ...]
    start: Moment
    end: Moment
    flying: int
    sectors: int = 0
    """The number of flights that the crew works."""
    flying_limit: int = 0
    duty_limit: int | None = None
    """The limit without an extension. It is None for a duty with a flight that is outside the rules."""


def timed_duties_of(
    roster: Roster, crew: Crew, duties: Iterable[Duty], flown: Mapping[FlightKey, Flight]
) -> list[TimedDuty]:
    """Returns the crew's duties in order. Earlier work that a rest has ended comes first, with no legs."""
    timed_duties = []
    for duty in roster.with_reports(duties, flown):
        legs = tuple(leg for leg in duty.legs if leg.flight in flown)
        flights = tuple(flown[leg.flight] for leg in legs)
        worked = [flown[leg.flight].duration for leg in legs if leg.cabin is None]
        timed_duties.append(
            TimedDuty(duty, legs, flights, report_of(duty), flights[-1].arrival, sum(worked), len(worked))
        )
    if earlier := crew.earlier:
        rest = roster.rules_of(crew.name).rest_after(
            earlier.end - earlier.start, crew.start_airport == crew.base
        )
        if timed_duties and (first := timed_duties[0]).start - earlier.end < rest:
            flying, sectors = first.flying + earlier.flying, first.sectors + bool(earlier.flying)
            timed_duties[0] = first._replace(start=earlier.start, flying=flying, sectors=sectors)
        else:
            timed_duties.insert(0, TimedDuty(Duty(crew.name, ()), (), (), *earlier, bool(earlier.flying)))
    return [_with_limits(roster, crew, timed) for timed in timed_duties]


def _with_limits(roster: Roster, crew: Crew, timed: TimedDuty) -> TimedDuty:
    rules = roster.rules_of(crew.name)
    minute = roster.local_minute(
        timed.start, timed.flights[0].origin if timed.flights else crew.start_airport
    )
    if outside := [roster.outside[key] for key, cabin in timed.legs if not cabin and key in roster.outside]:
        return timed._replace(flying_limit=max(outside))
    return timed._replace(
        flying_limit=rules.most_flying(minute), duty_limit=rules.longest_duty(minute, timed.sectors)
    )


def paid_hours(rules: DutyRules, flying: float, length: float) -> float:
    """Returns the hours that a duty is paid for, by equation (20) of Maher. The arguments are minutes."""
    return max(flying, rules.duty_share * length, rules.guarantee) / HOUR


def extra_hours(rules: DutyRules, timed_duties: Iterable[TimedDuty], planned: Iterable[TimedDuty]) -> float:
    """Returns the paid hours beyond the planned ones. A crew that works less is still paid as planned."""
    worked, due = (
        sum(paid_hours(rules, timed.flying, timed.end - timed.start) for timed in some)
        for some in (timed_duties, planned)
    )
    return max(0.0, worked - due)


def last_airport(crew: Crew, timed_duties: Sequence[TimedDuty]) -> str:
    return (
        timed_duties[-1].flights[-1].destination
        if timed_duties and timed_duties[-1].flights
        else crew.start_airport
    )


def may_rest_at(crew: Crew, rules: DutyRules, airport: str) -> bool:
    return airport == crew.base or airport in rules.overnight


def hours_and_minutes(minutes: int) -> str:
    return f"{minutes // HOUR} h {minutes % HOUR:02}"
