"""How conflicts name flights, required stops and slots."""

from solver.model.capacity import DIRECTIONS
from solver.model.clock import show_moment, show_time
from solver.model.flights import Flight
from solver.model.instance import Instance
from solver.problem.availability import RequiredStop
from solver.problem.slots import SlotQuota
from solver.rules.wording import counted


def show_flight(instance: Instance, flight: Flight) -> str:
    """Name a flight with its airports and any delay."""
    delay = flight.departure - instance.schedule.get(flight.key, flight).departure
    lateness = f", {counted(delay, 'minute')} late" if delay else ""
    return f"flight {flight.key} ({flight.origin}-{flight.destination}{lateness})"


def show_stop(instance: Instance, stop: RequiredStop) -> str:
    """Say where the aircraft must be, by when, and why."""
    if not isinstance(stop, Flight):
        return f"its maintenance at {stop.airport} by {show_moment(stop.start)}"
    return f"{stop.origin} by {show_moment(stop.departure)} for its frozen {show_flight(instance, stop)}"


def show_slot(quota: SlotQuota) -> str:
    """Name a limit by its airport, direction and period."""
    slot, limit = quota.subject, quota.limit
    return f"{slot.airport} {DIRECTIONS[slot.direction]} {show_moment(limit.start)}-{show_time(limit.end)}"
