"""A plan, valid or not, as tables that people can read. Every row is a flat tuple of JSON values."""

from solver.analysis.airports import AirportRow, HourRow, RouteRow
from solver.analysis.bars import bars_of, look_of
from solver.analysis.charges import ChargeRow
from solver.analysis.comparison import (
    Comparison,
    Performance,
    compare_plans,
    compare_with_actuals,
    has_actuals,
    with_storm,
)
from solver.analysis.crew import AbsenceRow, CrewLegRow, CrewRow, DutyRow, with_sliding_reports
from solver.analysis.crew_changes import CrewChange
from solver.analysis.crew_hours import CrewOutlook, OutOfHours, crew_outlook
from solver.analysis.cruise import CutRow
from solver.analysis.difference import FlightDifference, differing_flights
from solver.analysis.figures import cost_curve_figure
from solver.analysis.fleet import AircraftRow, GroundingRow, aircraft_rows, grounding_rows
from solver.analysis.flights import FlightRow, flight_id, flight_rows, flights_by_id
from solver.analysis.maintenance import AllowanceRow, BayRow, VisitRow
from solver.analysis.manifest import Manifest, manifest
from solver.analysis.summary import Summary, summary_of
from solver.analysis.tables import tabulate
from solver.analysis.trips import OUTCOMES, Seat, TripRow, parse_legs, write_legs
from solver.problem.planned_speed import cost_at_planned_speed

__all__ = [
    "OUTCOMES",
    "AbsenceRow",
    "AircraftRow",
    "AirportRow",
    "AllowanceRow",
    "BayRow",
    "ChargeRow",
    "Comparison",
    "CrewChange",
    "CrewLegRow",
    "CrewOutlook",
    "CrewRow",
    "CutRow",
    "DutyRow",
    "FlightDifference",
    "FlightRow",
    "GroundingRow",
    "HourRow",
    "Manifest",
    "OutOfHours",
    "Performance",
    "RouteRow",
    "Seat",
    "Summary",
    "TripRow",
    "VisitRow",
    "aircraft_rows",
    "bars_of",
    "compare_plans",
    "compare_with_actuals",
    "cost_at_planned_speed",
    "cost_curve_figure",
    "crew_outlook",
    "differing_flights",
    "flight_id",
    "flight_rows",
    "flights_by_id",
    "grounding_rows",
    "has_actuals",
    "look_of",
    "manifest",
    "parse_legs",
    "summary_of",
    "tabulate",
    "with_sliding_reports",
    "with_storm",
    "write_legs",
]
