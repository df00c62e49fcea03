"""The airports' limits on movements: which of them a flight uses, and the penalty for exceeding one."""

from solver.methods.oscillation.kernels.state import NO_SLOT, Airport, Flight, Search, Slot
from solver.model.capacity import ARRIVALS, DEPARTURES
from solver.model.clock import HOUR
from solver.native import kernel


@kernel
def hour_slot(airport: Airport, time: int, direction: int) -> Slot:
    """Return the limit on the whole clock hour, which is the first that a movement at this time uses."""
    return airport.slots[time // HOUR * 2 + direction]


@kernel
def next_slot(slot: Slot, time: int) -> Slot:
    """Return the next limit that a movement at this time uses, or null if there is no other."""
    part = slot.next_part
    while part is not NO_SLOT and part.end <= time % HOUR:
        part = part.next_part
    return part if part is NO_SLOT or part.start <= time % HOUR else NO_SLOT


@kernel
def _movement(flight: Flight, direction: int) -> tuple[Slot, int]:
    if direction == DEPARTURES:
        return hour_slot(flight.origin, flight.departure, DEPARTURES), flight.departure
    landing = flight.departure + flight.duration
    return hour_slot(flight.destination, landing, ARRIVALS), landing


@kernel
def slot_of(flight: Flight, direction: int) -> Slot:
    """Return the limit with the least room among those that the take-off or the landing uses."""
    tightest, time = _movement(flight, direction)
    slot = next_slot(tightest, time)
    while slot is not NO_SLOT:
        if slot.room <= tightest.room:
            tightest = slot
        slot = next_slot(slot, time)
    return tightest


@kernel
def _slot_price(s: Search, slot: Slot) -> float:
    return 0.0 if slot.room > 0 else s.base_weight + slot.weight


@kernel
def movement_price(s: Search, airport: Airport, time: int, direction: int) -> float:
    """Return the penalty for one more take-off or landing at this time."""
    slot, price = hour_slot(airport, time, direction), 0.0
    while slot is not NO_SLOT:
        price += _slot_price(s, slot)
        slot = next_slot(slot, time)
    return price


@kernel
def take_slots(s: Search, flight: Flight) -> None:
    """Count the flight's take-off and landing against every limit that they use."""
    for direction in range(2):
        slot, time = _movement(flight, direction)
        while slot is not NO_SLOT:
            s.now.penalty += _slot_price(s, slot)
            s.now.excess += slot.room <= 0
            slot.room -= 1
            slot = next_slot(slot, time)


@kernel
def release_slots(s: Search, flight: Flight) -> None:
    """Give back what ``take_slots`` took."""
    for direction in range(2):
        slot, time = _movement(flight, direction)
        while slot is not NO_SLOT:
            slot.room += 1
            s.now.excess -= slot.room <= 0
            s.now.penalty -= _slot_price(s, slot)
            slot = next_slot(slot, time)


@kernel
def add_slot_room(flight: Flight, room: int) -> None:
    """Change the room in every limit that the flight uses, without any accounting."""
    for direction in range(2):
        slot, time = _movement(flight, direction)
        while slot is not NO_SLOT:
            slot.room += room
            slot = next_slot(slot, time)


@kernel
def minutes_unchanged(airport: Airport, time: int, direction: int) -> int:
    """Return for how many minutes from this time on a movement uses the same limits."""
    part, minute, end = hour_slot(airport, time, direction).next_part, time % HOUR, HOUR
    while part is not NO_SLOT and part.start < end:
        if part.end > minute:
            end = min(end, part.start if part.start > minute else part.end)
        part = part.next_part
    return end - minute
