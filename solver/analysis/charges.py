"""The amounts behind the cost's components, each with the flight, passengers or airport that it is for."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from solver.analysis.flights import FlightRow, flight_id, flights_by_id
from solver.analysis.trips import TripRow
from solver.model.clock import Day
from solver.rules import Charge


class ChargeRow(NamedTuple):
    component: str
    amount: float
    """The amount before the component's weight is applied."""
    flight: str | None
    number: int | None
    day: Day | None
    booking: int | None
    passengers: int | None
    origin: str
    """The origin of the booking or else of the flight, or the airport of a missing aircraft or of a visit."""
    destination: str
    delay: int | None
    model: str | None
    subject: str | None = None
    """The aircraft of a visit, or the crew."""


def charge_rows(
    charges: Iterable[Charge], flights: Iterable[FlightRow], trips: Sequence[TripRow]
) -> list[ChargeRow]:
    """Returns a row for each charge that is not zero, with the largest first."""
    by_id = flights_by_id(flights)
    rows = []
    for charge in sorted(charges, key=lambda charge: -abs(charge.amount)):
        name = flight_id(charge.flight) if charge.flight else None
        trip = None if charge.trip is None else trips[charge.trip]
        journey = trip or by_id.get(name or "")
        if charge.amount:
            rows.append(
                ChargeRow(
                    component=charge.component,
                    amount=charge.amount,
                    flight=name if name in by_id else None,
                    number=charge.flight.number if charge.flight else None,
                    day=charge.flight.day if charge.flight else None,
                    booking=charge.booking,
                    passengers=trip.passengers if trip else None,
                    origin=journey.origin if journey else charge.airport or "",
                    destination=journey.destination if journey else "",
                    delay=trip.delay if trip else None,
                    model=charge.model,
                    subject=charge.subject,
                )
            )
    return rows
