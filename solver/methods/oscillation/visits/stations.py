"""Books visits into the stations' bays and takes them out again, with their cost and their journal."""

from solver.methods.oscillation.kernels.lists import close_gap, copy_into, open_gap
from solver.methods.oscillation.kernels.state import NEVER, Search
from solver.methods.oscillation.visits.rows import PlacedVisit, Station, TailMaintenance
from solver.model.clock import DAY
from solver.native import kernel, new_item


@kernel
def _bay_free_from(station: Station, moment: int) -> int:
    """Return this moment if a bay is free then, and otherwise the end of the first visit to finish."""
    taken, first_end = 0, NEVER
    for visit in station.booked:
        if visit.start <= moment < visit.end:
            taken, first_end = taken + 1, min(first_end, visit.end)
    return moment if taken < station.bays else first_end


@kernel
def _past_obstacle(station: Station, maintenance: TailMaintenance, start: int, minutes: int) -> int:
    """Return ``start`` if a visit may begin then, and otherwise a later start that is worth trying."""
    since_opening = (start - station.opens) % DAY
    if station.hours < DAY and since_opening + minutes > station.hours:
        return start + DAY - since_opening
    if maintenance.fixed.start < start + minutes and start < maintenance.fixed.end:
        return maintenance.fixed.end
    for closure in station.closures:
        if closure.start < start + minutes and start < closure.end:
            return closure.end
    for visit in station.booked:
        if start < visit.start < start + minutes and _bay_free_from(station, visit.start) > visit.start:
            return _bay_free_from(station, visit.start)
    return _bay_free_from(station, start)


@kernel
def first_opening(
    station: Station, maintenance: TailMaintenance, earliest: int, latest: int, minutes: int
) -> int:
    """Return the first start of a visit from ``earliest`` to ``latest`` at the station, or ``NEVER``."""
    start = earliest
    while start <= latest:
        later = _past_obstacle(station, maintenance, start, minutes)
        if later == start:
            return start
        start = later
    return NEVER


@kernel
def edit_visits(s: Search, maintenance: TailMaintenance) -> None:
    """Journal an aircraft's visits and breaches. Call it before changing either."""
    if maintenance.edited_at != s.journal.move:
        maintenance.edited_at = s.journal.move
        maintenance.breaches_before = maintenance.breaches
        copy_into(maintenance.visits_before, maintenance.visits)
        s.visits.edited.append(maintenance)


@kernel
def _book(s: Search, visit: PlacedVisit) -> None:
    station = s.visits.stations[visit.airport]
    period = new_item(station.booked)
    period.start, period.end = visit.start, visit.end
    s.now.cost += station.cost


@kernel
def _unbook(s: Search, visit: PlacedVisit) -> None:
    station, place = s.visits.stations[visit.airport], 0
    while station.booked[place].start != visit.start or station.booked[place].end != visit.end:
        place += 1
    close_gap(station.booked, place)
    s.now.cost -= station.cost


@kernel
def add_visit(s: Search, maintenance: TailMaintenance, airport: int, start: int, end: int) -> PlacedVisit:
    """Give the aircraft a visit that the search may move, and return it."""
    place = len(maintenance.visits)
    while place > 0 and maintenance.visits[place - 1].start > start:
        place -= 1
    visit = open_gap(maintenance.visits, place)
    visit.airport, visit.start, visit.end, visit.is_kept = airport, start, end, False
    _book(s, visit)
    return visit


@kernel
def remove_visit(s: Search, maintenance: TailMaintenance, place: int) -> None:
    """Take out the visit at this place among the aircraft's visits."""
    _unbook(s, maintenance.visits[place])
    close_gap(maintenance.visits, place)


@kernel
def undo_visits(s: Search) -> None:
    """Give every aircraft the visits that it had before this move. The caller restores the totals."""
    for maintenance in s.visits.edited:
        for visit in maintenance.visits:
            _unbook(s, visit)
        copy_into(maintenance.visits, maintenance.visits_before)
        for visit in maintenance.visits:
            _book(s, visit)
        maintenance.breaches = maintenance.breaches_before
