"""Moves that give a flight another crew. The crews' other legs follow when the move is settled."""

from solver.methods.oscillation.crews.covering import crew_beside
from solver.methods.oscillation.crews.duties import first_legal_departure, may_work, progress_after
from solver.methods.oscillation.crews.following import drop_leg
from solver.methods.oscillation.crews.rows import NO_CREW, WORKS, Crew
from solver.methods.oscillation.kernels.aiming import pick_flight
from solver.methods.oscillation.kernels.chance import below, chance
from solver.methods.oscillation.kernels.state import NEVER, NO_FLIGHT, Flight, Search
from solver.methods.oscillation.moves.retime import retime
from solver.native import kernel


@kernel
def _crew_on_the_ground(s: Search, flight: Flight) -> Crew:
    """Return a crew that is at the flight's origin when it leaves, or comes there soon after."""
    stays = s.crews.airports[flight.origin.index].stays
    for _ in range(min(60, 2 * len(stays))):
        stay = stays[below(s, len(stays))]
        is_near = stay.ready <= flight.departure + s.crews.patience and stay.until >= flight.departure
        if is_near and may_work(s, stay.crew, flight):
            return stay.crew
    return NO_CREW


@kernel
def _draw_crew(s: Search, flight: Flight) -> Crew:
    """Return the crew to offer the flight to, or none to leave the choice to the search for cover."""
    flight_crew, way = s.crews.flights[flight.details.index], below(s, 8)
    if way < 3 and flight_crew.own is not NO_CREW and flight_crew.own is not flight_crew.crew:
        return flight_crew.own
    if way < 5:
        return _crew_on_the_ground(s, flight)
    return crew_beside(s, flight, -1) if way == 5 else NO_CREW


@kernel
def _ready_for(s: Search, crew: Crew, flight: Flight, first: int) -> int:
    """Return the first departure from ``first`` on at which the crew is there to work the flight."""
    ready = NEVER
    for place in range(len(crew.legs) + 1):
        before = progress_after(crew, crew.legs, place)
        is_gone = place < len(crew.legs) and s.flights[crew.legs[place].flight].departure < first
        if before.airport == flight.origin.index and not is_gone:
            ready = min(ready, first_legal_departure(s, crew, before, flight, WORKS, first))
    return ready


@kernel
def recrew(s: Search, flight: Flight) -> bool:
    """Take a flight's crew off it, if it has one, and time the flight for the crew that is offered it."""
    crews, flight_crew = s.crews, s.crews.flights[flight.details.index]
    crew = _draw_crew(s, flight)
    if not flight_crew.needs_crew or (
        crew is not NO_CREW and (crew is flight_crew.crew or not may_work(s, crew, flight))
    ):
        return False
    crews.asked, crews.suggested = flight_crew.index, crew
    if flight_crew.crew is NO_CREW:
        crews.to_cover.append(flight_crew.index)
    else:
        drop_leg(s, flight_crew.crew, flight_crew.index)
    departure = flight.departure
    if not flight.created and chance(s, 0.3):
        departure = min(departure, max(flight.planned, flight.not_before))
    if crew is not NO_CREW:
        ready = _ready_for(s, crew, flight, departure)
        departure = ready if ready <= flight.departure + crews.patience else departure
    return flight.frozen or departure == flight.departure or retime(s, flight, departure)


@kernel
def crew_move(s: Search) -> bool:
    """Change the crew of the flight in focus, or one leg of a crew that has changes or costs something."""
    changed = s.crews.changed
    if len(changed) == 0 or chance(s, s.tuning.crew_anywhere):
        flight = pick_flight(s)
        return flight is not NO_FLIGHT and recrew(s, flight)
    crew = changed[below(s, len(changed))]
    if len(crew.legs) == 0:
        return False
    leg = crew.legs[below(s, len(crew.legs))]
    if leg.cabin != WORKS:
        drop_leg(s, crew, leg.flight)
        return True
    is_own = s.crews.flights[leg.flight].own is crew
    return not (is_own and chance(s, 0.7)) and recrew(s, s.flights[leg.flight])
