"""The rule that an aircraft does not fly while it is unavailable."""

from collections.abc import Iterator

from solver.model.clock import DAY
from solver.model.disruptions import Outage
from solver.model.flights import Flight
from solver.rules.context import CheckContext
from solver.rules.findings import Finding, Official, breach


def outages(context: CheckContext) -> Iterator[Finding]:
    for name, route in context.routes.items():
        for outage in context.situation.outages[name]:
            for flight in route:
                overlaps = flight.arrival > outage.start and flight.departure < outage.end
                if overlaps or (context.instance.airline is None and _is_officially_barred(flight, outage)):
                    yield _outage_breach(context, flight, outage, overlaps)


def _is_officially_barred(flight: Flight, outage: Outage) -> bool:
    """Applies the official test, which goes by the date column and checks each end of the outage alone."""
    day = flight.key.day
    return (day == outage.start // DAY and flight.arrival > outage.start) or (
        day == outage.end // DAY and flight.departure < outage.end
    )


def _outage_breach(context: CheckContext, flight: Flight, outage: Outage, overlaps: bool) -> Finding:
    naming = context.naming
    message = (
        f"{outage.aircraft} is unavailable {naming.period(outage.start, outage.end, flight.origin)}, "
        f"but flies {naming.leg(flight)} {naming.airborne(flight)}."
    )
    report = Official.OUTAGE if context.instance.airline or _is_officially_barred(flight, outage) else None
    if overlaps:
        rule, force = "outage" if report else "flies_while_unavailable", context.force_on([flight.key])
    else:
        rule, force = "outage_by_date", context.quirk_force
        message += " The times are clear of each other, but the official checker goes by the flight's date."
    return breach(rule, report, message, flights=[flight.key], aircraft=[outage.aircraft], force=force)
