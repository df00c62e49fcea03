"""A plan, valid or not, as tables that people can read. Every row is a flat tuple of JSON values."""

from solver.analysis.airports import AirportRow, HourRow, RouteRow
from solver.analysis.charges import ChargeRow
from solver.analysis.difference import FlightDifference, differing_flights
from solver.analysis.fleet import AircraftRow, GroundingRow
from solver.analysis.flights import FlightRow, flights_by_id
from solver.analysis.manifest import Manifest, manifest
from solver.analysis.summary import Summary
from solver.analysis.tables import tabulate
from solver.analysis.trips import OUTCOMES, Seat, TripRow, parse_legs

__all__ = [
    "OUTCOMES",
    "AircraftRow",
    "AirportRow",
    "ChargeRow",
    "FlightDifference",
    "FlightRow",
    "GroundingRow",
    "HourRow",
    "Manifest",
    "RouteRow",
    "Seat",
    "Summary",
    "TripRow",
    "differing_flights",
    "flights_by_id",
    "manifest",
    "parse_legs",
    "tabulate",
]
