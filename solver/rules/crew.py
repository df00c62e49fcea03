"""Rules that every flight has a legal crew, and the crews' cost."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from solver.model.crew import Crew, duties_by_crew, working_crews
from solver.model.flights import CABINS, FlightKey, Leg
from solver.model.roster import Roster
from solver.rules.cost import Charge
from solver.rules.crew_cost import accounts
from solver.rules.duties import Shift, duty_faults, shifts_of
from solver.rules.findings import Finding, Force, breach
from solver.rules.review import Review


def findings(review: Review) -> Iterator[Finding]:
    """Without crew data, a plan's duties are not looked at."""
    if review.instance.crew is None:
        return
    roster = Roster(review.situation)
    yield from _duty_lines(review, roster)
    yield from _one_crew_each(review, roster)
    yield from _pins(review, roster)
    given = duties_by_crew(review.plan.duties)
    for name, crew in roster.data.crews.items():
        rules = roster.data.rules[crew.family]
        shifts = shifts_of(crew, rules, given.get(name, ()), review.flown)
        for fault in duty_faults(crew, rules, shifts, review.naming):
            yield _breach(roster, fault.rule, fault.message, fault.flights)
        yield from _own_family(review, roster, crew, shifts)
        yield from _absences(review, roster, crew, shifts)
        yield from _past_kept(review, roster, crew, shifts)
        yield from _briefed_in_time(review, roster, crew, shifts)


def charges(review: Review) -> Iterator[Charge]:
    for account in accounts(review.instance, review.plan, review.flown):
        if amount := sum(account.bill):
            yield Charge("crew", amount, subject=account.crew.name)


def deadheads(review: Review) -> Mapping[Leg, int]:
    """The seats that crews take as passengers."""
    seats: Counter[Leg] = Counter()
    if data := review.instance.crew:
        for duty in review.plan.duties:
            for key, cabin in duty.legs:
                if cabin is not None and (crew := data.crews.get(duty.crew)):
                    seats[Leg(key, cabin)] += data.rules[crew.family].crew_size
    return seats


def _breach(roster: Roster, rule: str, message: str, flights: Sequence[FlightKey]) -> Finding:
    """What flights that have left did to a crew is a warning under either reading."""
    force = Force.SETTLED if all(map(roster.has_left, flights)) else Force.BINDING
    return breach(rule, None, message, flights=flights, force=force)


def _duty_lines(review: Review, roster: Roster) -> Iterator[Finding]:
    naming = review.naming
    for duty in review.plan.duties:
        if duty.crew not in roster.data.crews:
            yield breach("unknown_crew", None, f"Crew {duty.crew} has a duty, but is not among the crews.")
        for key, cabin in duty.legs:
            if key not in review.flown:
                message = f"Crew {duty.crew} is on flight {naming.flight(key)}, which is not flown."
                yield breach("crew_leg_not_flown", None, message, flights=[key])
            elif cabin is not None and cabin not in CABINS:
                message = (
                    f"Crew {duty.crew} is in cabin '{cabin}' of flight {naming.flight(key)}, which has F, "
                    "B and E."
                )
                yield breach("unknown_cabin", None, message, flights=[key])


def _one_crew_each(review: Review, roster: Roster) -> Iterator[Finding]:
    naming = review.naming
    crews = defaultdict(list)
    for duty in review.plan.duties:
        for key, cabin in duty.legs:
            if cabin is None:
                crews[key].append(duty.crew)
    for key, flight in review.flown.items():
        if len(crews[key]) > 1:
            message = f"Flight {naming.leg(flight)} is worked by more than one crew: {', '.join(crews[key])}."
            yield breach("flight_with_two_crews", None, message, flights=[key])
        elif not crews[key] and not review.instance.fleet[flight.aircraft or ""].is_shuttle:
            yield _breach(roster, "flight_without_crew", f"Flight {naming.leg(flight)} has no crew.", [key])


def _pins(review: Review, roster: Roster) -> Iterator[Finding]:
    naming = review.naming
    crew_of = working_crews(review.plan.duties)
    for key, crew in roster.pinned:
        if key in review.flown and crew_of.get(key) != crew:
            message = (
                f"Flight {naming.leg(review.flown[key])} is pinned to crew {crew}, which does not work it."
            )
            yield breach("pin", None, message, flights=[key])
    for key, crew in crew_of.items():
        if crew in roster.kept and roster.crew_of.get(key) != crew:
            message = f"Crew {crew} is pinned to its own flights, but works flight {naming.flight(key)}."
            yield breach("pin", None, message, flights=[key])


def _own_family(review: Review, roster: Roster, crew: Crew, shifts: Iterable[Shift]) -> Iterator[Finding]:
    naming = review.naming
    for shift in shifts:
        for leg, flight in zip(shift.legs, shift.flights, strict=True):
            family = review.instance.fleet[flight.aircraft or ""].family
            if leg.cabin is None and family != crew.family:
                message = (
                    f"Crew {crew.name} flies the {crew.family} family, "
                    f"but works flight {naming.leg(flight)} on {flight.aircraft}, of the {family} family."
                )
                yield _breach(roster, "crew_family", message, [flight.key])


def _absences(review: Review, roster: Roster, crew: Crew, shifts: Sequence[Shift]) -> Iterator[Finding]:
    naming = review.naming
    for absence in roster.absences.get(crew.name, ()):
        for flight in (flight for shift in shifts for flight in shift.flights):
            if flight.arrival > absence.start and flight.departure < absence.end:
                message = (
                    f"Crew {crew.name} is unavailable "
                    f"{naming.period(absence.start, absence.end, flight.origin)}, "
                    f"but is on flight {naming.leg(flight)} {naming.airborne(flight)}."
                )
                yield _breach(roster, "crew_unavailable", message, [flight.key])


def _past_kept(review: Review, roster: Roster, crew: Crew, shifts: Iterable[Shift]) -> Iterator[Finding]:
    """The legs that have left stay with their crew, and within their duty."""
    done = [duty.legs for duty in roster.past(crew.name)]
    parts = (tuple(leg for leg in shift.legs if roster.has_left(leg.flight)) for shift in shifts)
    claimed = [legs for legs in parts if legs]
    if differing := set(done) ^ set(claimed):
        keys = sorted({leg.flight for legs in differing for leg in legs})
        message = (
            f"The plan changes what crew {crew.name} did on flights that have left: "
            f"{', '.join(map(review.naming.flight, keys))}."
        )
        yield breach("crew_past_changed", None, message, flights=keys)


def _briefed_in_time(
    review: Review, roster: Roster, crew: Crew, shifts: Iterable[Shift]
) -> Iterator[Finding]:
    naming = review.naming
    for shift in shifts:
        if not shift.flights or shift.start >= review.situation.clock:
            continue
        first, goes_on = shift.flights[0], crew.earlier is not None and shift.start == crew.earlier.start
        if not (goes_on or roster.has_left(first.key)) and shift.start < roster.first_briefing(crew.name):
            message = (
                f"Crew {crew.name} would have had to report at {naming.time(shift.start, first.origin)} "
                f"for flight {naming.leg(first)}, which is past."
            )
            yield breach("crew_called_too_late", None, message, flights=[first.key])
