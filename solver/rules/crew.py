"""Rules that every flight has a legal crew, and the crews' cost."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from solver.model.crew import Crew, duties_by_crew, working_crews
from solver.model.flights import CABINS, FlightKey, Leg
from solver.model.roster import Roster
from solver.rules.context import CheckContext
from solver.rules.cost import Charge
from solver.rules.crew_cost import accounts
from solver.rules.duties import TimedDuty, duty_faults, timed_duties_of
from solver.rules.findings import Finding, Force, breach


def findings(context: CheckContext) -> Iterator[Finding]:
    """Without crew data, a plan's duties are not looked at."""
    if context.instance.crew is None:
        return
    roster = Roster(context.situation)
    yield from _duty_lines(context, roster)
    yield from _one_crew_each(context, roster)
    yield from _pins(context, roster)
    given = duties_by_crew(context.plan.duties)
    for name, crew in roster.data.crews.items():
        rules = roster.data.rules[crew.family]
        timed_duties = timed_duties_of(crew, rules, given.get(name, ()), context.flown)
        for fault in duty_faults(crew, rules, timed_duties, context.naming):
            yield _breach(roster, fault.rule, fault.message, fault.flights)
        yield from _own_family(context, roster, crew, timed_duties)
        yield from _absences(context, roster, crew, timed_duties)
        yield from _past_kept(context, roster, crew, timed_duties)
        yield from _briefed_in_time(context, roster, crew, timed_duties)


def charges(context: CheckContext) -> Iterator[Charge]:
    for account in accounts(context.instance, context.plan, context.flown):
        if amount := sum(account.bill):
            yield Charge("crew", amount, subject=account.crew.name)


def deadheads(context: CheckContext) -> Mapping[Leg, int]:
    """The seats that crews take as passengers."""
    seats: Counter[Leg] = Counter()
    if data := context.instance.crew:
        for duty in context.plan.duties:
            for key, cabin in duty.legs:
                if cabin is not None and (crew := data.crews.get(duty.crew)):
                    seats[Leg(key, cabin)] += data.rules[crew.family].crew_size
    return seats


def _breach(roster: Roster, rule: str, message: str, flights: Sequence[FlightKey]) -> Finding:
    """What flights that have left did to a crew is a warning under either reading."""
    force = Force.SETTLED if all(map(roster.has_left, flights)) else Force.BINDING
    return breach(rule, None, message, flights=flights, force=force)


def _duty_lines(context: CheckContext, roster: Roster) -> Iterator[Finding]:
    naming = context.naming
    for duty in context.plan.duties:
        if duty.crew not in roster.data.crews:
            yield breach("unknown_crew", None, f"Crew {duty.crew} has a duty, but is not among the crews.")
        for key, cabin in duty.legs:
            if key not in context.flown:
                message = f"Crew {duty.crew} is on flight {naming.flight(key)}, which is not flown."
                yield breach("crew_leg_not_flown", None, message, flights=[key])
            elif cabin is not None and cabin not in CABINS:
                message = (
                    f"Crew {duty.crew} is in cabin '{cabin}' of flight {naming.flight(key)}, which has F, "
                    "B and E."
                )
                yield breach("unknown_cabin", None, message, flights=[key])


def _one_crew_each(context: CheckContext, roster: Roster) -> Iterator[Finding]:
    naming = context.naming
    crews = defaultdict(list)
    for duty in context.plan.duties:
        for key, cabin in duty.legs:
            if cabin is None:
                crews[key].append(duty.crew)
    for key, flight in context.flown.items():
        if len(crews[key]) > 1:
            message = f"Flight {naming.leg(flight)} is worked by more than one crew: {', '.join(crews[key])}."
            yield breach("flight_with_two_crews", None, message, flights=[key])
        elif not crews[key] and not context.instance.fleet[flight.aircraft or ""].is_shuttle:
            yield _breach(roster, "flight_without_crew", f"Flight {naming.leg(flight)} has no crew.", [key])


def _pins(context: CheckContext, roster: Roster) -> Iterator[Finding]:
    naming = context.naming
    crew_of = working_crews(context.plan.duties)
    for key, crew in roster.pinned:
        if key in context.flown and crew_of.get(key) != crew:
            message = (
                f"Flight {naming.leg(context.flown[key])} is pinned to crew {crew}, which does not work it."
            )
            yield breach("pin", None, message, flights=[key])
    for key, crew in crew_of.items():
        if crew in roster.kept and roster.crew_of.get(key) != crew:
            message = f"Crew {crew} is pinned to its own flights, but works flight {naming.flight(key)}."
            yield breach("pin", None, message, flights=[key])


def _own_family(
    context: CheckContext, roster: Roster, crew: Crew, timed_duties: Iterable[TimedDuty]
) -> Iterator[Finding]:
    naming = context.naming
    for timed in timed_duties:
        for leg, flight in zip(timed.legs, timed.flights, strict=True):
            family = context.instance.fleet[flight.aircraft or ""].family
            if leg.cabin is None and family != crew.family:
                message = (
                    f"Crew {crew.name} flies the {crew.family} family, "
                    f"but works flight {naming.leg(flight)} on {flight.aircraft}, of the {family} family."
                )
                yield _breach(roster, "crew_family", message, [flight.key])


def _absences(
    context: CheckContext, roster: Roster, crew: Crew, timed_duties: Sequence[TimedDuty]
) -> Iterator[Finding]:
    naming = context.naming
    for absence in roster.absences.get(crew.name, ()):
        for flight in (flight for timed in timed_duties for flight in timed.flights):
            if flight.arrival > absence.start and flight.departure < absence.end:
                message = (
                    f"Crew {crew.name} is unavailable "
                    f"{naming.period(absence.start, absence.end, flight.origin)}, "
                    f"but is on flight {naming.leg(flight)} {naming.airborne(flight)}."
                )
                yield _breach(roster, "crew_unavailable", message, [flight.key])


def _past_kept(
    context: CheckContext, roster: Roster, crew: Crew, timed_duties: Iterable[TimedDuty]
) -> Iterator[Finding]:
    """The legs that have left stay with their crew, and within their duty."""
    done = [duty.legs for duty in roster.past(crew.name)]
    parts = (tuple(leg for leg in timed.legs if roster.has_left(leg.flight)) for timed in timed_duties)
    claimed = [legs for legs in parts if legs]
    if differing := set(done) ^ set(claimed):
        keys = sorted({leg.flight for legs in differing for leg in legs})
        message = (
            f"The plan changes what crew {crew.name} did on flights that have left: "
            f"{', '.join(map(context.naming.flight, keys))}."
        )
        yield breach("crew_past_changed", None, message, flights=keys)


def _briefed_in_time(
    context: CheckContext, roster: Roster, crew: Crew, timed_duties: Iterable[TimedDuty]
) -> Iterator[Finding]:
    naming = context.naming
    for timed in timed_duties:
        if not timed.flights or timed.start >= context.situation.clock:
            continue
        first, goes_on = timed.flights[0], crew.earlier is not None and timed.start == crew.earlier.start
        if not (goes_on or roster.has_left(first.key)) and timed.start < roster.first_briefing(crew.name):
            message = (
                f"Crew {crew.name} would have had to report at {naming.time(timed.start, first.origin)} "
                f"for flight {naming.leg(first)}, which is past."
            )
            yield breach("crew_called_too_late", None, message, flights=[first.key])
