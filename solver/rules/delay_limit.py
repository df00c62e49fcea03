"""The limit that the ``operations`` profile sets on each flight's delay."""

from collections.abc import Iterator

from solver.rules.changes import is_new
from solver.rules.context import CheckContext
from solver.rules.findings import Finding, breach
from solver.rules.wording import counted


def longest_flight_delays(context: CheckContext) -> Iterator[Finding]:
    latest = context.situation.latest_departures
    for key, flight in context.flown.items() if latest else ():
        if (excess := flight.departure - latest.get(key, flight.departure)) > 0 and not is_new(
            context.situation, flight
        ):
            name = context.instance.naming.leg(flight)
            message = f"Flight {name} waits {counted(excess, 'minute')} more than the longest delay."
            yield breach("longest_flight_delay", None, message, flights=[key])
