"""Changes a crew's line (its legs in order), and updates the cost, the seats and the journal."""

from solver.methods.oscillation.crews.duties import crew_cost, progress_after
from solver.methods.oscillation.crews.rows import NO_CREW, NOWHERE, WORKS, Crew, CrewLeg
from solver.methods.oscillation.kernels.accounts import touch
from solver.methods.oscillation.kernels.lists import copy_into, discard
from solver.methods.oscillation.kernels.state import NO_TAIL, Search
from solver.native import kernel


@kernel
def gap_price(s: Search, flight: int) -> float:
    """Return the penalty that the flight with this index pays while it has no crew."""
    return s.gap_weight + s.crews.flights[flight].weight


@kernel
def _switch_gap(s: Search, flight: int) -> None:
    flight_crew, uncrewed = s.crews.flights[flight], s.crews.airports[s.flights[flight].origin.index].uncrewed
    flight_crew.is_uncrewed = not flight_crew.is_uncrewed
    if flight_crew.is_uncrewed:
        uncrewed.append(flight_crew)
    else:
        discard(uncrewed, flight_crew)


@kernel
def review_flight_crew(s: Search, flight: int) -> None:
    """Start or end the flight's penalty, if it has lost or gained a crew or an aircraft."""
    flight_crew = s.crews.flights[flight]
    is_uncrewed = (
        flight_crew.needs_crew and flight_crew.crew is NO_CREW and s.flights[flight].tail is not NO_TAIL
    )
    if is_uncrewed != flight_crew.is_uncrewed:
        _switch_gap(s, flight)
        s.crews.switched.append(flight)
        s.now.gaps += 1 if is_uncrewed else -1
        s.now.penalty += gap_price(s, flight) * (1 if is_uncrewed else -1)
        if is_uncrewed:
            s.crews.to_cover.append(flight)


@kernel
def _take_seats(s: Search, leg: CrewLeg, seats: int) -> None:
    flight = s.flights[leg.flight]
    flight.room[leg.cabin] -= seats
    flight.details.expected[leg.cabin] += seats
    flight.details.crew_seats += seats
    s.crews.flights[leg.flight].seats[leg.cabin] += seats


@kernel
def _board(s: Search, crew: Crew) -> None:
    for leg in crew.legs:
        if leg.cabin == WORKS:
            s.crews.flights[leg.flight].crew = crew
        else:
            s.crews.flights[leg.flight].riders.append(crew)
            _take_seats(s, leg, crew.rules.size)


@kernel
def leave_flights(s: Search, crew: Crew) -> None:
    """Take the crew off every flight of its line, but leave the line as it is."""
    for leg in crew.legs:
        if leg.cabin == WORKS:
            s.crews.flights[leg.flight].crew = NO_CREW
        else:
            discard(s.crews.flights[leg.flight].riders, crew)
            _take_seats(s, leg, -crew.rules.size)


@kernel
def has_leg(legs: list[CrewLeg], flight: int, cabin: int) -> bool:
    """Return whether one of the legs is on this flight and in this cabin."""
    place = 0
    while place < len(legs) and (legs[place].flight != flight or legs[place].cabin != cabin):
        place += 1
    return place < len(legs)


@kernel
def _review_legs(s: Search, legs: list[CrewLeg], others: list[CrewLeg]) -> None:
    """Updates the penalties of ``legs``, and journals the deadheads that are not in ``others``."""
    for leg in legs:
        if leg.cabin == WORKS:
            review_flight_crew(s, leg.flight)
        elif not has_leg(others, leg.flight, leg.cabin):
            touch(s, s.flights[leg.flight])
            s.crews.seats_changed = True


@kernel
def give_line(s: Search, crew: Crew, legs: list[CrewLeg]) -> None:
    """Give the crew these legal legs in place of its own. No other crew may be working any of them."""
    crews = s.crews
    if crew.edited_at != s.journal.move:
        crew.edited_at = s.journal.move
        crew.cost_before, crew.changes_before = crew.cost, crew.changes
        copy_into(crew.legs_before, crew.legs)
        crews.edited.append(crew)
    leave_flights(s, crew)
    copy_into(crews.replaced, crew.legs)
    copy_into(crew.legs, legs)
    _board(s, crew)
    _review_legs(s, crews.replaced, legs)
    _review_legs(s, legs, crews.replaced)
    end = progress_after(crew, legs, len(legs))
    cost = crew_cost(crew, end)
    s.now.cost += cost - crew.cost
    s.now.penalty += s.tuning.crew_change * (end.changes - crew.changes)
    crew.cost, crew.changes = cost, end.changes


@kernel
def begin_lines(s: Search) -> None:
    """Clear the crews' journal and scratch space for a new move."""
    crews = s.crews
    while len(crews.unsettled) > 0:
        crews.unsettled.pop().is_unsettled = False
    crews.edited.clear()
    crews.switched.clear()
    crews.to_cover.clear()
    crews.retimings, crews.drafts, crews.asked = 0, 0, NOWHERE
    crews.relieved = crews.suggested = NO_CREW


@kernel
def undo_lines(s: Search) -> None:
    """Give every crew the line that it had before this move."""
    for crew in s.crews.edited:
        leave_flights(s, crew)
    for crew in s.crews.edited:
        copy_into(crew.legs, crew.legs_before)
        crew.cost, crew.changes = crew.cost_before, crew.changes_before
        _board(s, crew)
    for flight in s.crews.switched:
        _switch_gap(s, flight)
