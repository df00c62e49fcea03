"""Makes the crews follow the flights that a move has changed.

A flight waits for a crew that is late, which may delay its aircraft's next flights and their crews in
turn. A leg that cannot be made legal by waiting is dropped, and is left for another crew to cover.
"""

from solver.methods.oscillation.crews.duties import add_leg, first_legal_departure, may_board, progress_after
from solver.methods.oscillation.crews.lines import gap_price, give_line, review_flight_crew
from solver.methods.oscillation.crews.rows import NO_CREW, WORKS, Crew, CrewLeg
from solver.methods.oscillation.kernels.routes import ask, edit, place_of
from solver.methods.oscillation.kernels.state import Flight, Search
from solver.methods.oscillation.kernels.timing import ripple
from solver.native import kernel

_MOST_RETIMINGS = 24
"""The most flights that one move retimes for crews. This ends any cycle of waiting flights."""


@kernel
def queue_crew(s: Search, crew: Crew) -> None:
    """Queue a crew whose legs must be walked again."""
    if not crew.is_unsettled:
        crew.is_unsettled = True
        s.crews.unsettled.append(crew)


@kernel
def _queue_crews_aboard(s: Search, flight: Flight) -> None:
    flight_crew = s.crews.flights[flight.details.index]
    if flight_crew.crew is not NO_CREW:
        queue_crew(s, flight_crew.crew)
    for rider in flight_crew.riders:
        queue_crew(s, rider)


@kernel
def _retime_for_crew(s: Search, flight: Flight, departure: int) -> bool:
    tail, place = flight.tail, place_of(flight)
    s.crews.retimings += 1
    edit(s, tail)
    ask(s, flight, departure)
    if not ripple(s, tail, place):
        return False
    for later in range(place, len(tail.route)):
        if tail.route[later].touched_at == s.journal.move:
            _queue_crews_aboard(s, tail.route[later])
    return True


@kernel
def _departure_for_crew(s: Search, crew: Crew, leg: CrewLeg) -> int:
    """Return when the leg should leave: later if it must wait, sooner if it need wait no longer."""
    flight, draft = s.flights[leg.flight], s.crews.draft
    if flight.frozen or s.crews.retimings >= _MOST_RETIMINGS:
        return flight.departure
    before = progress_after(crew, draft, len(draft))
    has_waited = flight.departure == flight.hold == leg.ready and flight.hold > flight.planned
    may_advance = has_waited and s.style.pulls_forward and flight is not s.style.asked
    wanted = max(flight.planned, flight.not_before)
    departure = first_legal_departure(s, crew, before, flight, leg.cabin, flight.departure)
    if departure == flight.departure and may_advance and before.landed + crew.rules.sit < leg.ready:
        sooner = first_legal_departure(s, crew, before, flight, leg.cabin, min(wanted, departure))
        return min(sooner, departure)
    return departure if departure - flight.departure <= s.crews.patience else flight.departure


@kernel
def _keep_leg(s: Search, crew: Crew, leg: CrewLeg) -> None:
    """Adds a legal leg to the draft. Otherwise the outbound leg before it may be dropped as well."""
    draft, flight = s.crews.draft, s.flights[leg.flight]
    if add_leg(s, crew, flight, leg.cabin) or not s.crews.drops_circuits or len(draft) == 0:
        return
    if s.flights[draft[len(draft) - 1].flight].origin is flight.destination:
        draft.pop()


@kernel
def _walk_line(s: Search, crew: Crew) -> bool:
    draft = s.crews.draft
    draft.clear()
    for leg in crew.legs:
        flight = s.flights[leg.flight]
        if may_board(s, crew, progress_after(crew, draft, len(draft)), flight, leg.cabin):
            departure = _departure_for_crew(s, crew, leg)
            if departure != flight.departure and not _retime_for_crew(s, flight, departure):
                return False
            _keep_leg(s, crew, leg)
    give_line(s, crew, draft)
    return True


@kernel
def follow_flights(s: Search) -> bool:
    """Make every line legal again. Return False if a flight that must wait for its crew cannot."""
    crews = s.crews
    for was in s.journal.flights:
        review_flight_crew(s, was.flight.details.index)
        _queue_crews_aboard(s, was.flight)
    while len(crews.unsettled) > 0:
        crew = crews.unsettled.pop()
        crew.is_unsettled = False
        if not _walk_line(s, crew):
            return False
    return True


@kernel
def gaps_to_cover(s: Search) -> float:
    """Return the penalties of the flights that this move has yet to find a crew for."""
    penalty = 0.0
    for flight in s.crews.to_cover:
        if s.crews.flights[flight].is_uncrewed:
            penalty += gap_price(s, flight)
    return penalty


@kernel
def crew_cost_at_stake(s: Search) -> float:
    """Return the cost of the crews that have lost a leg, which a new line may yet save."""
    cost = 0.0
    for crew in s.crews.edited:
        if len(crew.legs) < len(crew.legs_before):
            cost += crew.cost + s.tuning.crew_change * crew.changes
    return cost


@kernel
def drop_leg(s: Search, crew: Crew, flight: int) -> None:
    """Take the crew off the flight with this index. Its later legs are settled with the move's others."""
    draft = s.crews.draft
    draft.clear()
    for leg in crew.legs:
        if leg.flight != flight:
            draft.append(leg)
        elif leg.cabin == WORKS:
            s.crews.relieved = crew
    give_line(s, crew, draft)
    queue_crew(s, crew)
