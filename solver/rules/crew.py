"""Rules that every flight has a legal crew, and the crews' cost."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from solver.model.crew import Crew, duties_by_crew, working_crews
from solver.model.flights import CABINS, FlightKey, Leg
from solver.model.roster import Roster
from solver.rules.context import CheckContext
from solver.rules.cost import Charge
from solver.rules.crew_cost import accounts
from solver.rules.duties import TimedDuty, hours_and_minutes, timed_duties_of
from solver.rules.duty_faults import duty_faults
from solver.rules.findings import Finding, Force, breach


def findings(context: CheckContext) -> Iterator[Finding]:
    """Checks all the rules on crews. Without crew data, a plan's duties are ignored."""
    if context.instance.crew is None:
        return
    roster = Roster(context.situation)
    yield from _duty_lines(context, roster)
    yield from _one_crew_each(context, roster)
    yield from _pins(context, roster)
    yield from _outside_the_rules(context, roster)
    given = duties_by_crew(context.plan.duties)
    for name, crew in roster.data.crews.items():
        timed_duties = timed_duties_of(roster, crew, given.get(name, ()), context.flown)
        for fault in duty_faults(roster, crew, timed_duties):
            yield _breach(roster, fault.rule, fault.message, fault.flights)
        yield from _own_family(context, roster, crew, timed_duties)
        yield from _absences(context, roster, crew, timed_duties)
        yield from _past_kept(context, roster, crew, timed_duties)
        yield from _reports(context, roster, crew, timed_duties)


def charges(context: CheckContext) -> Iterator[Charge]:
    """Yields what each crew costs beyond its planned duties."""
    if context.instance.crew is None:
        return
    for account in accounts(Roster(context.situation), context.plan, context.flown):
        if amount := sum(account.bill):
            yield Charge("crew", amount, subject=account.crew.name)


def deadheads(context: CheckContext) -> Mapping[Leg, int]:
    """Returns the seats that crews take as passengers."""
    seats: Counter[Leg] = Counter()
    if data := context.instance.crew:
        for duty in context.plan.duties:
            for key, cabin in duty.legs:
                if cabin is not None and (crew := data.crews.get(duty.crew)):
                    seats[Leg(key, cabin)] += data.rules[crew.family].crew_size
    return seats


def _breach(roster: Roster, rule: str, message: str, flights: Sequence[FlightKey]) -> Finding:
    """Returns a finding, which under either reading is only a warning if all its flights have left."""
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
    for key, crew in roster.pinned_by_user:
        if key in context.flown and crew_of.get(key) != crew:
            message = (
                f"Flight {naming.leg(context.flown[key])} is pinned to crew {crew}, which does not work it."
            )
            yield breach("pin", None, message, flights=[key])
    for key, crew in crew_of.items():
        if crew in roster.kept and roster.crew_of.get(key) != crew:
            message = f"Crew {crew} is pinned to its own flights, but works flight {naming.flight(key)}."
            yield breach("pin", None, message, flights=[key])


def _outside_the_rules(context: CheckContext, roster: Roster) -> Iterator[Finding]:
    naming = context.naming
    crew_of = working_crews(context.plan.duties) if roster.outside else {}
    for key in roster.outside:
        if (flight := context.flown.get(key)) is None:
            continue
        message = (
            f"Flight {naming.leg(flight)} takes {hours_and_minutes(flight.duration)}, which no duty of two "
            "pilots allows. It is outside the rules, so it keeps its planned crew"
        )
        if key in crew_of and roster.outside_crews.get(key, crew_of[key]) != crew_of[key]:
            message += f", {roster.outside_crews[key]}, but the plan gives it to {crew_of[key]}."
            yield breach("crew_outside_rules", None, message, flights=[key])
        else:
            message += ", whose hours are not checked."
            yield breach("crew_outside_rules", None, message, flights=[key], force=Force.SETTLED)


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
    """Checks that the legs that have left stay with their crew, and within their duty."""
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


def _reports(
    context: CheckContext, roster: Roster, crew: Crew, timed_duties: Iterable[TimedDuty]
) -> Iterator[Finding]:
    """Checks that a duty starts when the crew really reported, and no new one starts in the past."""
    naming, is_next, rested = context.naming, True, 0
    for timed in timed_duties:
        if timed.flights and not (crew.earlier and timed.start == crew.earlier.start):
            first, begun = timed.flights[0], roster.begun_at(timed.duty)
            if begun is not None and begun != timed.start:
                message = (
                    f"Crew {crew.name} reported at {naming.time(begun, first.origin)} for flight "
                    f"{naming.leg(first)}, but the plan says {naming.time(timed.start, first.origin)}."
                )
                yield breach("crew_report_moved", None, message, flights=[first.key])
            elif not roster.has_left(first.key) and begun is None and timed.start >= rested:
                yield from _new_report(context, roster, timed, is_next)
            is_next &= begun is not None
        rested = timed.end + roster.rules_of(crew.name).rest


def _new_report(context: CheckContext, roster: Roster, timed: TimedDuty, is_next: bool) -> Iterator[Finding]:
    naming, name, first = context.naming, timed.duty.crew, timed.flights[0]
    status = roster.status(name)
    given = f"{naming.time(timed.start, first.origin)} for flight {naming.leg(first)}"
    if timed.start < status.earliest_report:
        resting = f"but is resting until {naming.time(status.earliest_report, first.origin)}"
        why = "which is past" if timed.start < context.situation.clock else resting
        message = f"Crew {name} would have had to report at {given}, {why}."
        yield breach("crew_called_too_late", None, message, flights=[first.key])
    elif is_next and status.called is not None and status.called < timed.start < status.rested:
        message = (
            f"Crew {name} has left for its report at {naming.time(status.called, first.origin)}, "
            f"so that can no longer be put back to {given}."
        )
        yield breach("crew_report_moved", None, message, flights=[first.key])
