"""The rule that an aircraft does not fly while it is unavailable."""

from collections.abc import Iterator

from solver.model.clock import DAY
from solver.model.disruptions import Outage
from solver.model.flights import Flight
from solver.rules.findings import Finding, Official, breach
from solver.rules.review import Review


def outages(review: Review) -> Iterator[Finding]:
    for name, route in review.routes.items():
        for outage in review.situation.outages[name]:
            for flight in route:
                overlaps = flight.arrival > outage.start and flight.departure < outage.end
                if overlaps or (review.instance.airline is None and _is_officially_barred(flight, outage)):
                    yield _outage_breach(review, flight, outage, overlaps)


def _is_officially_barred(flight: Flight, outage: Outage) -> bool:
    """The official test goes by the date column and looks at one end of the period at a time."""
    day = flight.key.day
    return (day == outage.start // DAY and flight.arrival > outage.start) or (
        day == outage.end // DAY and flight.departure < outage.end
    )


def _outage_breach(review: Review, flight: Flight, outage: Outage, overlaps: bool) -> Finding:
    naming = review.naming
    message = (
        f"{outage.aircraft} is unavailable {naming.period(outage.start, outage.end, flight.origin)}, "
        f"but flies {naming.leg(flight)} {naming.airborne(flight)}."
    )
    report = Official.OUTAGE if review.instance.airline or _is_officially_barred(flight, outage) else None
    if overlaps:
        rule, force = "outage" if report else "flies_while_unavailable", review.force_on([flight.key])
    else:
        rule, force = "outage_by_date", review.quirk_force
        message += " The times are clear of each other, but the official checker goes by the flight's date."
    return breach(rule, report, message, flights=[flight.key], aircraft=[outage.aircraft], force=force)
