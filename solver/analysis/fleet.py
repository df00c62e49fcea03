"""The aircraft, and the periods in which they cannot fly."""

from collections.abc import Sequence
from typing import NamedTuple

from solver.analysis.flights import FlightRow
from solver.model.clock import Moment
from solver.model.instance import Instance
from solver.model.maintenance import PlannedVisit


class AircraftRow(NamedTuple):
    name: str
    model: str
    family: str
    first: int | None
    """The seats in first class. All three cabins have None for a shuttle or an unknown aircraft."""
    business: int | None
    economy: int | None
    changed: int
    """The number of flights that it gains, loses or flies at another time than in the timetable."""


class GroundingRow(NamedTuple):
    aircraft: str
    kind: str
    """``maintenance`` if it is fixed, ``visit`` if the plan chose it, or ``outage``."""
    start: Moment
    end: Moment
    airport: str | None


def aircraft_rows(instance: Instance, flights: Sequence[FlightRow]) -> list[AircraftRow]:
    """Returns a row for each aircraft of the fleet, and then for any that an invalid plan makes up."""
    changed = dict.fromkeys(instance.fleet, 0)
    for flight in flights:
        for name in {flight.aircraft, flight.scheduled_aircraft}:
            if name is not None:
                changed[name] = changed.get(name, 0) + flight.differs
    return [_aircraft_row(instance, name, count) for name, count in changed.items()]


def _aircraft_row(instance: Instance, name: str, changed: int) -> AircraftRow:
    aircraft = instance.fleet.get(name)
    if aircraft is None:
        return AircraftRow(name, "Not in the fleet", "", None, None, None, changed)
    if aircraft.is_shuttle:
        return AircraftRow(name, aircraft.model, aircraft.family, None, None, None, changed)
    return AircraftRow(name, aircraft.model, aircraft.family, *aircraft.seats, changed)


def grounding_rows(instance: Instance, chosen: Sequence[PlannedVisit]) -> list[GroundingRow]:
    visits = [
        GroundingRow(aircraft.name, "maintenance", visit.start, visit.end, visit.airport)
        for aircraft in instance.fleet.values()
        if (visit := aircraft.maintenance)
    ]
    visits += [GroundingRow(each.aircraft, "visit", each.start, each.end, each.airport) for each in chosen]
    outages = instance.disruptions.revised_outages
    return visits + [GroundingRow(each.aircraft, "outage", each.start, each.end, None) for each in outages]
