"""Two tails that meet at an airport exchange their flights, up to a later meeting or to the end."""

from solver.methods.oscillation.kernels.accounts import stop_airport
from solver.methods.oscillation.kernels.aiming import draw_tolerance, find_stop, pick_flight
from solver.methods.oscillation.kernels.bindings import may_take, stands_in_for
from solver.methods.oscillation.kernels.chance import below, chance
from solver.methods.oscillation.kernels.routes import (
    ask,
    cancel,
    create_flight,
    family_of,
    next_frozen,
    pair_of,
    place_of,
    splice,
    stop_ready,
    stop_until,
)
from solver.methods.oscillation.kernels.state import (
    ANY_FAMILY,
    NO_FLIGHT,
    NO_STOP,
    Flight,
    Search,
    Stop,
    Tail,
)
from solver.methods.oscillation.kernels.timing import ripple
from solver.methods.oscillation.moves.bridging import cancelled_flight_for
from solver.model.clock import HOUR
from solver.native import kernel

NO_MEETING = -1


@kernel
def _home_stop(s: Search, flight: Flight) -> Stop:
    """Returns the stop at which a swapped flight's own aircraft could take it back, or null."""
    home = flight.home
    if flight.created or flight.tail is home:
        return NO_STOP
    place = len(home.route)
    while place >= home.first_free:
        if (
            stop_airport(home, place) is flight.origin
            and stop_ready(s, home, place) <= flight.departure + HOUR
        ):
            if stop_until(s, home, place) < flight.planned - 4 * HOUR:
                break
            stop = s.targets.home_stop
            stop.tail = home
            stop.place = place
            return stop
        place -= 1
    return NO_STOP


@kernel
def _find_partner(s: Search, tail: Tail, place: int, tolerance: int) -> Stop:
    needed = stop_until(s, tail, place)
    if place < len(tail.route):
        flight = tail.route[place]
        if chance(s, s.tuning.swap_home):
            stop = _home_stop(s, flight)
            if stop is not NO_STOP:
                return stop
        if not flight.created and chance(s, 0.3):
            needed = flight.not_before  # This looks for an aircraft that would be on time.
    family = ANY_FAMILY if chance(s, s.tuning.cross_family) else family_of(tail)
    free_until = min(stop_ready(s, tail, place), needed) - tolerance
    return find_stop(s, stop_airport(tail, place), family, needed + tolerance, free_until, tail)


@kernel
def later_meeting(
    s: Search, one: Tail, start: int, other: Tail, other_start: int, reach: int, tolerance: int
) -> tuple[int, int]:
    """Draws a pair of later stops at which the two can swap back. One may be the stop it starts from."""
    meeting, seen = (NO_MEETING, NO_MEETING), 0
    other_last = next_frozen(other, other_start, reach)
    for stop in range(start, next_frozen(one, start, reach) + 1):
        airport, ready, until = stop_airport(one, stop), stop_ready(s, one, stop), stop_until(s, one, stop)
        for other_stop in range(other_start + (stop == start), other_last + 1):
            if stop_airport(other, other_stop) is not airport:
                continue
            if (
                max(ready - stop_until(s, other, other_stop), stop_ready(s, other, other_stop) - until)
                <= tolerance
            ):
                seen += 1
                if below(s, seen) == 0:
                    meeting = stop, other_stop
    return meeting


@kernel
def _substitute_for(s: Search, flight: Flight, taker: Tail) -> Flight:
    """Returns the flight that an aircraft of another family flies in place of this one, or null."""
    pair = pair_of(flight.origin, flight.destination)
    substitute = cancelled_flight_for(s, taker, pair, flight.departure, flight.departure)
    if substitute is not NO_FLIGHT:
        ask(s, substitute, flight.departure)
    elif flight.created:
        return flight
    else:
        substitute = create_flight(s, flight.origin, flight.destination, flight.departure)
    return substitute if cancel(s, flight) else NO_FLIGHT


@kernel
def _hand_over(s: Search, giver: Tail, start: int, stop: int, taker: Tail, segment: list[Flight]) -> None:
    segment.clear()
    for place in range(start, stop):
        flight = giver.route[place]
        fits = family_of(giver) == family_of(taker) or (
            s.changes_types and (flight.created or may_take(s, taker, flight))
        )
        segment.append(flight if fits else _substitute_for(s, flight, taker))


@kernel
def _are_foreign(one: Tail, other: Tail) -> bool:
    """Return whether neither aircraft may take the flights of the other's family."""
    family, other_family = family_of(one), family_of(other)
    return not (family == other_family or stands_in_for(one, other_family) or stands_in_for(other, family))


@kernel
def _swap_with(s: Search, one: Tail, start: int, partner: Stop, tolerance: int) -> bool:
    other, other_start = partner.tail, partner.place
    foreign = _are_foreign(one, other)
    stop, other_stop = len(one.route), len(other.route)
    if foreign or chance(s, 0.75):
        reach = 4 if foreign or chance(s, 0.5) else 12
        meeting = later_meeting(s, one, start, other, other_start, reach, tolerance)
        if meeting[0] != NO_MEETING:
            stop, other_stop = meeting
        elif foreign or chance(s, 0.5):
            return False
    if stop == start and other_stop == other_start:
        return False
    if next_frozen(one, start, stop - start) < stop:
        return False
    if next_frozen(other, other_start, other_stop - other_start) < other_stop:
        return False
    _hand_over(s, one, start, stop, other, s.other_segment)
    _hand_over(s, other, other_start, other_stop, one, s.segment)
    return (
        splice(s, one, start, stop, s.segment)
        and splice(s, other, other_start, other_stop, s.other_segment)
        and ripple(s, one, start)
        and ripple(s, other, other_start)
    )


@kernel
def swap_move(s: Search) -> bool:
    """Exchanges flights between an aircraft near the focus and another at the same airport."""
    flight = pick_flight(s)
    if flight is NO_FLIGHT:
        return False
    one, start, tolerance = flight.tail, place_of(flight) + chance(s, 0.25), draw_tolerance(s)
    partner = _find_partner(s, one, start, tolerance)
    return partner is not NO_STOP and _swap_with(s, one, start, partner, tolerance)


@kernel
def swap_home(s: Search, flight: Flight) -> bool:
    """Hands a swapped flight back to its own tail."""
    partner = _home_stop(s, flight)
    return partner is not NO_STOP and _swap_with(s, flight.tail, place_of(flight), partner, draw_tolerance(s))
