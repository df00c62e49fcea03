"""How conflicts name flights, required stops and slots."""

from solver.model.capacity import DIRECTIONS
from solver.model.flights import Flight
from solver.model.instance import Instance
from solver.problem.availability import RequiredStop
from solver.problem.slots import SlotQuota
from solver.rules.wording import counted


def show_flight(instance: Instance, flight: Flight) -> str:
    """Name a flight with its airports and any delay."""
    naming = instance.naming
    delay = flight.departure - instance.schedule.get(flight.key, flight).departure
    lateness = f", {counted(delay, 'minute')} late" if delay else ""
    return f"flight {naming.flight(flight.key)} ({flight.origin}-{flight.destination}{lateness})"


def show_stop(instance: Instance, stop: RequiredStop) -> str:
    """Say where the aircraft must be, by when, and why."""
    naming = instance.naming
    if not isinstance(stop, Flight):
        return f"its maintenance at {stop.airport} by {naming.time(stop.start, stop.airport)}"
    return f"{stop.origin} by {naming.departure(stop)} for its frozen {show_flight(instance, stop)}"


def show_slot(instance: Instance, quota: SlotQuota) -> str:
    """Name a limit by its airport, direction and period."""
    naming = instance.naming
    slot, limit = quota.subject, quota.limit
    start, end = naming.time(limit.start, slot.airport), naming.clock(limit.end, slot.airport)
    return f"{slot.airport} {DIRECTIONS[slot.direction]} {start}-{end}"
