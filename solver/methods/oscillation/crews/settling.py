"""The seats of deadheading crews, and the lists that aim moves at crews."""

from solver.methods.oscillation.crews.duties import progress_after
from solver.methods.oscillation.kernels.accounts import is_movable
from solver.methods.oscillation.kernels.own_trips import review_changed_flights
from solver.methods.oscillation.kernels.reseating import reseat_waiting
from solver.methods.oscillation.kernels.settling import shed_overbooking
from solver.methods.oscillation.kernels.state import NEVER, Search
from solver.native import kernel, new_item


@kernel
def reseat_around_crews(s: Search, limit: float) -> bool:
    """Move the passengers whose seats crews have taken or given back. Return False above the limit."""
    for was in s.journal.flights:
        shed_overbooking(s, was.flight)
    if s.prices.minds_own_trips:
        review_changed_flights(s)
    return reseat_waiting(s, limit, False)


@kernel
def list_crews(s: Search) -> None:
    """List where each crew is on the ground, the crews with changes, and the flights with no crew."""
    crews = s.crews
    crews.changed.clear()
    crews.uncrewed.clear()
    for airport in crews.airports:
        airport.stays.clear()
        for flight_crew in airport.uncrewed:
            crews.uncrewed.append(flight_crew.index)
            if is_movable(s.flights[flight_crew.index]):
                s.targets.in_conflict.append(s.flights[flight_crew.index])
    for crew in crews.all:
        if len(crew.legs) > 0 and (crew.cost > 0 or crew.changes > 0):
            crews.changed.append(crew)
        for place in range(len(crew.legs) + 1):
            at = progress_after(crew, crew.legs, place)
            stay = new_item(crews.airports[at.airport].stays)
            stay.crew, stay.family, stay.ready = crew, crew.rules.index, at.landed
            stay.until = s.flights[crew.legs[place].flight].departure if place < len(crew.legs) else NEVER
