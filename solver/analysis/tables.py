"""Every table of a plan, in one pass."""

from collections.abc import Sequence
from typing import Any

from solver import rules
from solver.analysis.airports import AirportRow, HourRow, RouteRow, airport_rows, hour_rows, route_rows
from solver.analysis.charges import ChargeRow, charge_rows
from solver.analysis.crew import AbsenceRow, CrewLegRow, CrewRow, DutyRow, crew_tables
from solver.analysis.crew_changes import CrewChange
from solver.analysis.cruise import CutRow, cut_rows
from solver.analysis.fleet import AircraftRow, GroundingRow, aircraft_rows, grounding_rows
from solver.analysis.flights import FlightRow, flight_rows
from solver.analysis.maintenance import AllowanceRow, BayRow, VisitRow, allowance_rows, bay_rows, visit_rows
from solver.analysis.summary import Summary, summarise
from solver.analysis.trips import TripRow, trip_rows
from solver.model.plan import Plan
from solver.model.situation import Situation


def tabulate(situation: Situation, plan: Plan) -> dict[type, Sequence[Any]]:
    """Returns the rows of each table, by the type of its rows."""
    instance = situation.instance
    charges = list(rules.charges(instance, plan))
    flights, trips = flight_rows(situation, plan), trip_rows(situation, plan, charges)
    hours, crews = hour_rows(situation, plan), crew_tables(situation, plan)
    return {
        Summary: [summarise(situation, flights, trips)],
        FlightRow: flights,
        TripRow: sorted(trips, key=lambda trip: (-trip.cost, trip.outcome == "as booked", trip.booking)),
        ChargeRow: charge_rows(charges, flights, trips),
        AircraftRow: aircraft_rows(instance, flights),
        GroundingRow: grounding_rows(instance, plan.visits),
        HourRow: hours,
        AirportRow: airport_rows(hours, instance.airports),
        RouteRow: route_rows(flights),
        CutRow: cut_rows(situation, plan),
        VisitRow: visit_rows(instance, plan),
        AllowanceRow: allowance_rows(instance, plan),
        BayRow: bay_rows(instance, plan),
        CrewRow: crews.crews,
        DutyRow: crews.duties,
        CrewLegRow: crews.legs,
        AbsenceRow: crews.absences,
        CrewChange: crews.changes,
    }
