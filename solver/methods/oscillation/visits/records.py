"""Loads the visits into a search, and saves them from it."""

from solver.methods.oscillation.kernels.state import Search
from solver.methods.oscillation.visits.counters import count_breaches, is_in_place, set_breaches
from solver.methods.oscillation.visits.fitting import fit_route
from solver.methods.oscillation.visits.stations import add_visit, first_opening
from solver.native import kernel, new_item


@kernel
def load_visits(s: Search) -> None:
    """Replace the visits by those of the records that are kept, or that fit their route and station.

    An aircraft that needs more gets those that fit into its ground time.
    """
    for station in s.visits.stations:
        station.booked.clear()
    for tail in s.tails:
        tail.maintenance.visits.clear()
        tail.maintenance.breaches = 0
    for record in s.visits.records:
        tail, station = s.tails[record.tail], s.visits.stations[record.airport]
        start, end = record.start, record.end
        is_open = (
            station.bays > 0 and first_opening(station, tail.maintenance, start, start, end - start) == start
        )
        if record.is_kept or (is_open and is_in_place(tail, record.airport, start, end)):
            add_visit(s, tail.maintenance, record.airport, start, end).is_kept = record.is_kept
    for tail in s.tails:
        if tail.maintenance.is_watched:
            set_breaches(s, tail.maintenance, count_breaches(s, tail))
        if tail.maintenance.breaches > 0:
            fit_route(s, tail, 0)


@kernel
def save_visits(s: Search) -> None:
    """Write a record of each visit."""
    s.visits.records.clear()
    for index in range(len(s.tails)):
        for visit in s.tails[index].maintenance.visits:
            record = new_item(s.visits.records)
            record.tail, record.airport, record.is_kept = index, visit.airport, visit.is_kept
            record.start, record.end = visit.start, visit.end
