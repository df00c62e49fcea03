"""How conflicts name flights, duties and airport-hours."""

from solver.model.capacity import DIRECTIONS
from solver.model.clock import show_moment, show_time
from solver.model.flights import Flight
from solver.model.instance import Instance
from solver.problem.availability import RequiredStop
from solver.problem.slots import SlotQuota
from solver.rules.wording import counted


def show_flight(instance: Instance, flight: Flight) -> str:
    delay = flight.departure - instance.schedule.get(flight.key, flight).departure
    lateness = f", {counted(delay, 'minute')} late" if delay else ""
    return f"flight {flight.key} ({flight.origin}-{flight.destination}{lateness})"


def show_stop(instance: Instance, duty: RequiredStop) -> str:
    if not isinstance(duty, Flight):
        return f"its maintenance at {duty.airport} by {show_moment(duty.start)}"
    return f"{duty.origin} by {show_moment(duty.departure)} for its frozen {show_flight(instance, duty)}"


def show_slot(quota: SlotQuota) -> str:
    slot, limit = quota.subject, quota.limit
    return f"{slot.airport} {DIRECTIONS[slot.direction]} {show_moment(limit.start)}-{show_time(limit.end)}"
