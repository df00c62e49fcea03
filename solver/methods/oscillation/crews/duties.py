"""Walks a crew's legs one at a time under the duty rules, as ``solver.problem.duties.CrewRules`` does."""

from solver.methods.oscillation.crews.rows import (
    NO_CREW,
    NOWHERE,
    WORKS,
    Crew,
    CrewLeg,
    FamilyRules,
    Progress,
)
from solver.methods.oscillation.kernels.state import NEVER, NO_TAIL, Flight, Search
from solver.model.clock import DAY, HOUR
from solver.native import kernel


@kernel
def progress_after(crew: Crew, legs: list[CrewLeg], count: int) -> Progress:
    """Return where the crew stands after the first ``count`` of these legs."""
    return legs[count - 1].after if count > 0 else crew.start


@kernel
def _paid_minutes(rules: FamilyRules, at: Progress) -> float:
    length = rules.duty_share * (at.landed - at.report)
    return max(float(max(at.flying, rules.guarantee)), length) if at.has_duty else 0.0


@kernel
def _extension_fee(rules: FamilyRules, at: Progress) -> float:
    return rules.extension_cost + rules.extension_minute_cost * at.extension if at.extension > 0 else 0.0


@kernel
def is_stranded(crew: Crew, at: Progress) -> bool:
    """Return whether a crew whose work ends here must be sent home."""
    return at.airport != crew.base and at.airport != crew.planned_end and not crew.rules.overnight[at.airport]


@kernel
def crew_cost(crew: Crew, end: Progress) -> float:
    """Return what the crew costs beyond its planned duties, if its work ends here."""
    rules = crew.rules
    pay = rules.minute_pay * max(0.0, end.paid + _paid_minutes(rules, end) - crew.planned_pay)
    fees = end.fees + _extension_fee(rules, end) + rules.send_home_cost * is_stranded(crew, end)
    return pay + fees + crew.call_cost * (end.last != NOWHERE)


@kernel
def may_work(s: Search, crew: Crew, flight: Flight) -> bool:
    """Return whether the crew's family and the pins let it work this flown flight."""
    flight_crew = s.crews.flights[flight.details.index]
    is_allowed = (flight_crew.only is NO_CREW or flight_crew.only is crew) and (
        not crew.closed or flight_crew.own is crew
    )
    return is_allowed and crew.rules.index == flight.tail.stand_indexes[0]


@kernel
def may_board(s: Search, crew: Crew, before: Progress, flight: Flight, cabin: int) -> bool:
    """Return whether the crew could take this leg if it left at the right time."""
    if flight.tail is NO_TAIL or flight.origin.index != before.airport:
        return False
    if cabin == WORKS:
        return may_work(s, crew, flight)
    return s.crews.flights[flight.details.index].seats[cabin] <= flight.tail.seats[cabin]


@kernel
def stays_aboard(s: Search, before: Progress, flight: Flight) -> bool:
    """Return whether the flight has the aircraft that the crew came in on."""
    return before.last != NOWHERE and s.flights[before.last].tail is flight.tail


@kernel
def _briefing(s: Search, crew: Crew, flight: Flight) -> int:
    planned = s.crews.flights[flight.details.index].briefing
    return planned if planned >= 0 else crew.rules.briefing


@kernel
def _connects_at(s: Search, crew: Crew, before: Progress, flight: Flight) -> int:
    return before.landed + (0 if stays_aboard(s, before, flight) else crew.rules.sit)


@kernel
def _next_report_from(crew: Crew, before: Progress) -> int:
    """Return the first report of a new duty, which is ``NEVER`` where the crew may not rest."""
    rules, is_home = crew.rules, before.airport == crew.base
    if not before.has_duty:
        return crew.earliest_report
    if not (is_home or before.last == NOWHERE or rules.overnight[before.airport]):
        return NEVER
    rest = max(rules.rest, rules.rest_at_base if is_home else 0)
    rest = max(rest, before.landed - before.report) if rules.rest_as_long_as_duty else rest
    return max(before.landed + rest, crew.earliest_report)


@kernel
def _open_duty(s: Search, crew: Crew, at: Progress, report: int) -> None:
    rules, local_minutes = crew.rules, s.crews.airports[at.airport].local_minutes
    at.paid += _paid_minutes(rules, at)
    at.fees += _extension_fee(rules, at)
    at.has_extended = at.has_extended or at.extension > rules.short_extension
    at.duty_done += at.landed - at.report if at.has_duty else 0
    at.flying_done += at.flying
    at.has_duty = at.has_reported = True
    at.report, at.minute = report, local_minutes[min(report - s.crews.origin, len(local_minutes) - 1)]
    at.flying = at.sectors = at.outside = 0


@kernel
def _is_within_limits(s: Search, crew: Crew, at: Progress, works: bool) -> bool:
    """Return whether the open duty is legal, and note the extension that it needs."""
    rules, length = crew.rules, at.landed - at.report
    if works and at.flying > (at.outside if at.outside > 0 else rules.flying_limits[at.minute]):
        return False
    columns = len(rules.duty_limits) // DAY
    limit = rules.duty_limits[at.minute * columns + min(at.sectors, columns - 1)]
    at.extension = 0 if at.outside > 0 else max(0, length - limit)
    if at.extension > (min(rules.extension, rules.short_extension) if at.has_extended else rules.extension):
        return False
    if len(crew.duty_left) == 0:
        return True
    hour = min((at.landed - s.crews.origin) // HOUR, len(crew.duty_left) - 1)
    has_flying_left = at.sectors == 0 or at.flying_done + at.flying <= crew.flying_left[hour]
    return has_flying_left and at.duty_done + length <= crew.duty_left[hour]


@kernel
def _past_absences(crew: Crew, flight: Flight, departure: int) -> int:
    for absence in crew.absences:
        if departure + flight.duration > absence.start and departure < absence.end:
            departure = absence.end
    return departure


@kernel
def _count_leg(s: Search, crew: Crew, at: Progress, flight: Flight, cabin: int) -> None:
    flight_crew = s.crews.flights[flight.details.index]
    at.airport, at.last = flight.destination.index, flight_crew.index
    if cabin == WORKS:
        at.flying += flight.duration
        at.sectors += 1
        at.outside = max(at.outside, flight_crew.outside)
        at.changes += flight_crew.own is not NO_CREW and flight_crew.own is not crew
        return
    for ride in crew.planned_rides:
        if ride == flight_crew.index:
            return
    at.fees += crew.rules.deadhead_cost


@kernel
def _try_leg(s: Search, crew: Crew, before: Progress, flight: Flight, cabin: int, departure: int) -> bool:
    """Return whether the leg is legal at this departure. If it is, ``s.crews.trial`` holds it."""
    leg = s.crews.trial
    leg.ready = _connects_at(s, crew, before, flight)
    if departure < leg.ready or _past_absences(crew, flight, departure) > departure:
        return False
    leg.flight, leg.cabin, leg.after = flight.details.index, cabin, before
    briefing, first_report = _briefing(s, crew, flight), _next_report_from(crew, before)
    report = departure - briefing
    if report >= first_report:
        if not before.has_reported and report < crew.rested:
            report = min(report, crew.called)
        if not first_report <= report <= crew.last_report:
            return False
        leg.ready = first_report + briefing
        _open_duty(s, crew, leg.after, report)
    elif not before.has_duty:
        return False
    leg.after.landed = departure + flight.duration
    _count_leg(s, crew, leg.after, flight, cabin)
    return _is_within_limits(s, crew, leg.after, cabin == WORKS)


@kernel
def add_leg(s: Search, crew: Crew, flight: Flight, cabin: int) -> bool:
    """Add a leg to the draft. Return False, and leave the draft as it is, if the leg is not legal."""
    draft = s.crews.draft
    before = progress_after(crew, draft, len(draft))
    if may_board(s, crew, before, flight, cabin) and _try_leg(
        s, crew, before, flight, cabin, flight.departure
    ):
        draft.append(s.crews.trial)
        return True
    return False


@kernel
def first_legal_departure(
    s: Search, crew: Crew, before: Progress, flight: Flight, cabin: int, first: int
) -> int:
    """Return the first departure from ``first`` on at which the crew may take the leg, or ``NEVER``.

    It tries the crew's connection, then the end of its rest, and then a rest after it is sent away.
    """
    briefing = _briefing(s, crew, flight)
    departure = max(first, _connects_at(s, crew, before, flight))
    for free in (departure, _next_report_from(crew, before) + briefing, crew.rested + briefing):
        departure = _past_absences(crew, flight, max(departure, free))
        if departure < s.window_end and _try_leg(s, crew, before, flight, cabin, departure):
            return departure
    return NEVER
