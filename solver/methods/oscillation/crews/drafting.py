"""Drafts the line that one crew would fly if it took on one more flight."""

from solver.methods.oscillation.crews.duties import (
    add_leg,
    crew_cost,
    is_stranded,
    progress_after,
    stays_aboard,
)
from solver.methods.oscillation.crews.lines import gap_price, has_leg
from solver.methods.oscillation.crews.rows import WORKS, Crew, CrewLeg
from solver.methods.oscillation.kernels.accounts import arrival
from solver.methods.oscillation.kernels.state import ECONOMY, IMPOSSIBLE, NEVER, NO_FLIGHT, Flight, Search
from solver.native import kernel, resize

_MOST_RIDES_TRIED = 5
"""The most flights that are tried for one deadhead."""
_MOST_LEGS_GIVEN_UP = 3
"""The most earlier legs that a crew gives up in order to take on a flight."""


@kernel
def _seat_price(s: Search, crew: Crew, flight: Flight, cabin: int) -> float:
    """Return a guess at what the passengers lose if the crew sits in this cabin."""
    index, size = flight.details.index, crew.rules.size
    if has_leg(crew.legs, index, cabin):
        return 0.0
    if s.crews.flights[index].seats[cabin] + size > flight.tail.seats[cabin]:
        return IMPOSSIBLE
    lacking = min(size, size - flight.room[cabin])
    return lacking * min(flight.bump_loss[cabin], s.tuning.crew_seat) if lacking > 0 else 0.0


@kernel
def _cheapest_cabin(s: Search, crew: Crew, flight: Flight) -> int:
    best, best_price = ECONOMY, IMPOSSIBLE
    for cabin in range(ECONOMY, -1, -1):
        if has_leg(crew.legs, flight.details.index, cabin):
            return cabin
        price = _seat_price(s, crew, flight, cabin)
        if price < best_price:
            best, best_price = cabin, price
    return best


@kernel
def _deadhead(s: Search, crew: Crew, airport: int, onward: Flight) -> bool:
    """Add the cheapest ride to the airport, after which the crew can work ``onward`` if that is given."""
    draft = s.crews.draft
    count, before = len(draft), progress_after(crew, draft, len(draft))
    departures = s.airports[before.airport].pairs[airport].departures
    latest = NEVER if onward is NO_FLIGHT else onward.departure
    best, best_cabin, best_cost, tried = NO_FLIGHT, 0, IMPOSSIBLE, 0
    for step in range(len(departures)):
        ride = departures[step if onward is NO_FLIGHT else len(departures) - 1 - step]
        if ride.time < before.landed or ride.arrival > latest or tried == _MOST_RIDES_TRIED:
            continue
        tried += 1
        cabin = _cheapest_cabin(s, crew, ride.flight)
        cost = _seat_price(s, crew, ride.flight, cabin)
        is_legal = cost < best_cost and add_leg(s, crew, ride.flight, cabin)
        if is_legal and (onward is NO_FLIGHT or add_leg(s, crew, onward, WORKS)):
            cost += crew_cost(crew, progress_after(crew, draft, len(draft)))
            if cost < best_cost:
                best, best_cabin, best_cost = ride.flight, cabin, cost
        resize(draft, count)
    return best is not NO_FLIGHT and add_leg(s, crew, best, best_cabin)


@kernel
def _reach_and_work(s: Search, crew: Crew, flight: Flight) -> bool:
    draft, origin = s.crews.draft, flight.origin.index
    is_there = progress_after(crew, draft, len(draft)).airport == origin
    return (is_there or _deadhead(s, crew, origin, flight)) and add_leg(s, crew, flight, WORKS)


@kernel
def _work_uncrewed(s: Search, crew: Crew, until: int) -> bool:
    """Add a flight with no crew that leaves from where the crew is, if possible on the same aircraft."""
    draft = s.crews.draft
    before = progress_after(crew, draft, len(draft))
    best, best_wait = NO_FLIGHT, NEVER if s.crews.is_eager else crew.rules.rest
    for flight_crew in s.crews.airports[before.airport].uncrewed:
        flight = s.flights[flight_crew.index]
        wait = flight.departure - before.landed
        if wait < 0 or flight.departure >= until:
            continue
        wait = wait // 4 if stays_aboard(s, before, flight) else wait
        if wait < best_wait and add_leg(s, crew, flight, WORKS):
            draft.pop()
            best, best_wait = flight, wait
    return best is not NO_FLIGHT and add_leg(s, crew, best, WORKS)


@kernel
def _next_worked(legs: list[CrewLeg], place: int) -> int:
    while place < len(legs) and legs[place].cabin != WORKS:
        place += 1
    return place


@kernel
def _complete_line(s: Search, crew: Crew, place: int) -> None:
    """Adds the crew's own legs from this place on, with uncrewed flights and deadheads between them."""
    legs, is_eager = crew.legs, s.crews.is_eager
    while True:
        worked = _next_worked(legs, place)
        due = s.flights[legs[worked].flight].departure if worked < len(legs) else NEVER
        if is_eager and _work_uncrewed(s, crew, due):
            continue
        if place < len(legs) and add_leg(s, crew, s.flights[legs[place].flight], legs[place].cabin):
            place += 1
        elif is_eager or not _work_uncrewed(s, crew, due):
            if place == len(legs):
                return
            if place == worked:
                _reach_and_work(s, crew, s.flights[legs[place].flight])
            place += 1


@kernel
def ride_home(s: Search, crew: Crew) -> bool:
    """End the draft with a ride to the crew's base, if that costs less than leaving it stranded."""
    draft = s.crews.draft
    end = progress_after(crew, draft, len(draft))
    cost = crew_cost(crew, end)
    if not is_stranded(crew, end) or not _deadhead(s, crew, crew.base, NO_FLIGHT):
        return False
    ride = draft[len(draft) - 1]
    if crew_cost(crew, ride.after) + _seat_price(s, crew, s.flights[ride.flight], ride.cabin) < cost:
        return True
    draft.pop()
    return False


@kernel
def _change_in_cost(s: Search, crew: Crew, hope: float) -> float:
    draft = s.crews.draft
    end = progress_after(crew, draft, len(draft))
    change = crew_cost(crew, end) - crew.cost + s.tuning.crew_change * (end.changes - crew.changes)
    for leg in crew.legs:
        if leg.cabin == WORKS:
            change += (1 - hope) * gap_price(s, leg.flight)
    for leg in draft:
        if leg.cabin != WORKS:
            change += _seat_price(s, crew, s.flights[leg.flight], leg.cabin)
        else:
            is_own = s.crews.flights[leg.flight].crew is crew
            change -= (1 - hope * is_own) * gap_price(s, leg.flight)
    return change


@kernel
def draft_line(s: Search, crew: Crew, flight: Flight, hope: float) -> float:
    """Draft a line with this flight in it. Return its change in cost and penalties, or ``IMPOSSIBLE``.

    ``hope`` is the chance that another crew will take a flight which this one gives up.
    """
    draft, legs = s.crews.draft, crew.legs
    draft.clear()
    while len(draft) < len(legs) and arrival(s.flights[legs[len(draft)].flight]) <= flight.departure:
        draft.append(legs[len(draft)])
    place = len(draft)
    while len(draft) > 0 and draft[len(draft) - 1].cabin != WORKS:
        if progress_after(crew, draft, len(draft) - 1).airport != flight.origin.index:
            break
        draft.pop()
    while not _reach_and_work(s, crew, flight):
        if len(draft) == 0 or place - len(draft) >= _MOST_LEGS_GIVEN_UP:
            return IMPOSSIBLE
        draft.pop()
    _complete_line(s, crew, place)
    ride_home(s, crew)
    return _change_in_cost(s, crew, hope)
