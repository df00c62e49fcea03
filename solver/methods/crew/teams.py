"""The crews of a scope as the pricing sees them: what each has done, and what it is paid in any case."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from solver.methods.crew.network import Network
from solver.model.crew import Crew, Duty, DutyRules, EarlierWork
from solver.model.flights import Flight, FlightKey


class Standby(NamedTuple):
    """A crew, or several reserves that are alike and so need only one search and one row."""

    names: list[str]
    crew: Crew
    done: list[EarlierWork]
    """Its duties so far. The last may go on."""
    planned_minutes: float
    """Of pay."""
    planned_end: str


def standbys(network: Network, planned: Mapping[str, list[Duty]]) -> list[Standby]:
    roster, schedule, rules = network.terms.roster, network.terms.instance.schedule, network.rules
    special = {*roster.absences, *roster.kept, *(crew for _, crew in roster.pinned), *roster.reference}
    found: dict[object, Standby] = {}
    for name in network.scope.crews:
        crew, own = roster.data.crews[name], planned.get(name, [])
        is_alike = crew.is_reserve and not (name in special or crew.earlier or network.draft.legs[name])
        likeness = (crew.base, crew.start_airport) if is_alike else name
        if likeness in found:
            found[likeness].names.append(name)
            continue
        lasts = [schedule[duty.legs[-1].flight] for duty in own]
        found[likeness] = Standby(
            [name],
            crew,
            _periods(crew, rules, roster.past(name), network.draft.flights),
            paid_minutes(rules, _periods(crew, rules, own, schedule)),
            max(lasts, key=lambda flight: flight.arrival).destination if lasts else crew.start_airport,
        )
    return list(found.values())


def paid_minutes(rules: DutyRules, periods: Iterable[EarlierWork]) -> float:
    return sum(
        max(flying, rules.duty_share * (end - start), rules.guarantee) for start, end, flying in periods
    )


def _periods(
    crew: Crew, rules: DutyRules, duties: Iterable[Duty], flights: Mapping[FlightKey, Flight]
) -> list[EarlierWork]:
    periods = sorted(
        EarlierWork(
            flights[duty.legs[0].flight].departure - rules.briefing,
            flights[duty.legs[-1].flight].arrival,
            sum(flights[key].duration for key, cabin in duty.legs if cabin is None),
        )
        for duty in duties
    )
    if (earlier := crew.earlier) is None:
        return periods
    if periods and periods[0].start - earlier.end < rules.rest:
        return [EarlierWork(earlier.start, periods[0].end, earlier.flying + periods[0].flying), *periods[1:]]
    return [earlier, *periods]
