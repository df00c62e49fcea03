"""Where a new entry meets flights that nobody can change: no plan is then valid under ``roadef``."""

from collections import Counter
from collections.abc import Iterable

from recovery_site.scenarios.snapshots import Entry
from solver.model.clock import HOUR, Moment
from solver.model.disruptions import CapacityChange, Outage
from solver.model.situation import Situation

_CONSEQUENCE = (
    "under roadef rules no plan is then valid, under plain rules what has already left is only a warning"
)


def clash_with_frozen_flights(situation: Situation, entry: Entry) -> str | None:
    """``situation`` has the scenario's window, clock and other disruptions, under ``roadef``."""
    if isinstance(entry, Outage):
        return _outage_clash(situation, entry)
    if isinstance(entry, CapacityChange):
        return _capacity_clash(situation, entry)
    return None


def _outage_clash(situation: Situation, outage: Outage) -> str | None:
    for flight in situation.frozen_routes[outage.aircraft]:
        if flight.departure < outage.end and flight.arrival > outage.start:
            return f"flight {flight.key} is fixed on {outage.aircraft} in this period: {_CONSEQUENCE}"
    return None


def _capacity_clash(situation: Situation, change: CapacityChange) -> str | None:
    def busiest_hour(moments: Iterable[Moment]) -> int:
        hours = Counter(moment // HOUR for moment in moments if change.start <= moment < change.end)
        return max(hours.values(), default=0)

    fleet = situation.instance.fleet
    frozen = [
        flight
        for name, route in situation.frozen_routes.items()
        if not fleet[name].is_shuttle
        for flight in route
    ]
    departures = busiest_hour(flight.departure for flight in frozen if flight.origin == change.airport)
    arrivals = busiest_hour(flight.arrival for flight in frozen if flight.destination == change.airport)
    if departures > change.departures or arrivals > change.arrivals:
        return f"flights that are already fixed use {change.airport} beyond this limit: {_CONSEQUENCE}"
    return None
