"""Finds crews for the flights that a move has left without one.

This is the slowest part of a move, so it is done last, and only if the move is still worth making once its
passengers are seated.
"""

from solver.methods.oscillation.crews.drafting import draft_line, ride_home
from solver.methods.oscillation.crews.duties import is_stranded, may_work, progress_after
from solver.methods.oscillation.crews.following import gaps_to_cover
from solver.methods.oscillation.crews.lines import give_line
from solver.methods.oscillation.crews.rows import NO_CREW, Crew
from solver.methods.oscillation.kernels.accounts import change_so_far
from solver.methods.oscillation.kernels.chance import below, chance
from solver.methods.oscillation.kernels.lists import copy_into
from solver.methods.oscillation.kernels.routes import family_of, place_of
from solver.methods.oscillation.kernels.state import IMPOSSIBLE, NEVER, NO_FLIGHT, Flight, Search
from solver.native import kernel, resize

_HOPES = (0.0, 0.0, 0.6, 0.95)
"""The assumed chances that a flight given up by one crew finds another. Each move draws one."""
_MOST_COVERS = 12
"""The most flights for which one move looks for a crew."""
_HOPEFUL_COVERS = 2
"""How many of those searches assume that a flight which is given up may find another crew."""


@kernel
def _consider(s: Search, crew: Crew, flight: Flight) -> None:
    crews = s.crews
    is_relieved = crew is crews.relieved and flight.details.index == crews.asked
    if crew is not NO_CREW and not is_relieved and crew.seen_at != crews.search and may_work(s, crew, flight):
        crew.seen_at = crews.search
        crews.candidates.append(crew)


@kernel
def crew_beside(s: Search, flight: Flight, step: int) -> Crew:
    """Return the crew of the flight so many places further along the aircraft's route, if there is one."""
    route, place = flight.tail.route, place_of(flight) + step
    return s.crews.flights[route[place].details.index].crew if 0 <= place < len(route) else NO_CREW


@kernel
def _consider_stays(s: Search, flight: Flight, free_until: int, most: int) -> None:
    """Consider up to so many of the crews that are at the flight's origin, and free until then."""
    stays, family = s.crews.airports[flight.origin.index].stays, family_of(flight.tail)
    enough, first = len(s.crews.candidates) + most, below(s, len(stays))
    for step in range(len(stays)):
        stay = stays[first + step - (len(stays) if first + step >= len(stays) else 0)]
        if stay.family == family and stay.ready <= flight.departure and stay.until >= free_until:
            _consider(s, stay.crew, flight)
            if len(s.crews.candidates) == enough:
                return


@kernel
def _list_candidates(s: Search, flight: Flight) -> None:
    crews = s.crews
    flight_crew, sample = crews.flights[flight.details.index], s.tuning.crew_sample
    _consider(s, flight_crew.only, flight)
    _consider(s, flight_crew.own, flight)
    for crew in crews.edited:
        _consider(s, crew, flight)
    _consider(s, crew_beside(s, flight, -1), flight)
    _consider(s, crew_beside(s, flight, 1), flight)
    _consider_stays(s, flight, flight.departure + 2 * flight.duration, sample)
    _consider_stays(s, flight, flight.departure - flight.duration, sample // 2)
    family = crews.families[family_of(flight.tail)]
    for _ in range(min(sample // 2, len(family.crews))):  # These crews may deadhead in.
        _consider(s, family.crews[below(s, len(family.crews))], flight)
        if len(family.reserves) > 0:
            _consider(s, family.reserves[below(s, len(family.reserves))], flight)


@kernel
def _cover(s: Search, flight: Flight, hope: float) -> None:
    """Give the flight to the crew that it suits best, unless its penalty is cheaper."""
    crews = s.crews
    crews.search = crews.search % 2_000_000_000 + 1
    crews.candidates.clear()
    best, best_change = NO_CREW, 0.0
    if flight.details.index == crews.asked and crews.suggested is not NO_CREW:
        _consider(s, crews.suggested, flight)
        crews.suggested, best_change = NO_CREW, IMPOSSIBLE
    else:
        _list_candidates(s, flight)
    crews.drafts += len(crews.candidates)
    for crew in crews.candidates:
        crews.is_eager = chance(s, 0.3)
        change = draft_line(s, crew, flight, hope)
        if change < best_change:
            best, best_change = crew, change
            copy_into(crews.best_draft, crews.draft)
    if best is not NO_CREW:
        give_line(s, best, crews.best_draft)


@kernel
def _next_to_cover(s: Search) -> Flight:
    """Removes and returns the earliest uncrewed flight, or the one whose crew the move is changing."""
    waiting, best, kept = s.crews.to_cover, NO_FLIGHT, 0
    first = NEVER
    for index in waiting:
        leaves = -NEVER if index == s.crews.asked else s.flights[index].departure
        if s.crews.flights[index].is_uncrewed and leaves < first:
            best, first = s.flights[index], leaves
    for index in waiting:
        if s.crews.flights[index].is_uncrewed and s.flights[index] is not best:
            waiting[kept] = index
            kept += 1
    resize(waiting, kept)
    return best


@kernel
def cover_flights(s: Search, limit: float) -> bool:
    """Cover the move's uncrewed flights. Return False once it must cost more than the limit."""
    crews, hope = s.crews, _HOPES[below(s, len(_HOPES))]
    for covers in range(_MOST_COVERS):
        if change_so_far(s) - gaps_to_cover(s) > limit:
            return False
        flight = _next_to_cover(s)
        if flight is NO_FLIGHT:
            break
        _cover(s, flight, hope if covers < _HOPEFUL_COVERS else 0.0)
    for crew in crews.edited:
        if is_stranded(crew, progress_after(crew, crew.legs, len(crew.legs))):
            copy_into(crews.draft, crew.legs)
            if ride_home(s, crew):
                give_line(s, crew, crews.draft)
    return True
