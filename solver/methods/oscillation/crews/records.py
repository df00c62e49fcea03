"""Loads the crews' lines into a search, and saves them from it."""

from solver.methods.oscillation.crews.duties import add_leg
from solver.methods.oscillation.crews.lines import give_line, leave_flights, review_flight_crew
from solver.methods.oscillation.crews.rows import NO_CREW, WORKS, Crew, LegRecord
from solver.methods.oscillation.kernels.state import NO_TAIL, Search
from solver.native import kernel, new_item


@kernel
def clear_crews(s: Search) -> None:
    """Take every crew off its flights. The flights keep their weights."""
    for crew in s.crews.all:
        leave_flights(s, crew)
        crew.legs.clear()
        crew.cost, crew.changes = 0.0, 0
    for airport in s.crews.airports:
        while len(airport.uncrewed) > 0:
            airport.uncrewed.pop().is_uncrewed = False


@kernel
def _has_place(s: Search, crew: Crew, record: LegRecord) -> bool:
    flight_crew, tail = s.crews.flights[record.flight], s.flights[record.flight].tail
    if record.cabin == WORKS:
        return flight_crew.crew is NO_CREW
    return (
        tail is not NO_TAIL and flight_crew.seats[record.cabin] + crew.rules.size <= tail.seats[record.cabin]
    )


@kernel
def load_crews(s: Search) -> None:
    """Give each crew those of its records that are legal. The records are in order of crew and time."""
    crews, place = s.crews, 0
    for index in range(len(crews.all)):
        crew = crews.all[index]
        crews.draft.clear()
        while place < len(crews.records) and crews.records[place].crew == index:
            record, place = crews.records[place], place + 1
            if _has_place(s, crew, record):
                add_leg(s, crew, s.flights[record.flight], record.cabin)
        give_line(s, crew, crews.draft)
    for index in range(len(crews.flights)):
        review_flight_crew(s, index)


@kernel
def save_crews(s: Search) -> None:
    """Write a record of each leg."""
    s.crews.records.clear()
    for index in range(len(s.crews.all)):
        for leg in s.crews.all[index].legs:
            record = new_item(s.crews.records)
            record.crew, record.flight, record.cabin = index, leg.flight, leg.cabin
