"""Searching, filtering and sorting a plan's rows, the same way for the pages and the API."""

from collections.abc import Callable, Sequence, Set
from operator import attrgetter
from typing import Any, TypeVar

from recovery_site.instances import display
from recovery_site.plans import tables
from recovery_site.plans.explanations import DecisionRow, ReasonRow
from recovery_site.plans.models import Plan
from recovery_site.plans.search import Search, route_of
from solver.analysis import OUTCOMES, AircraftRow, CrewRow, FlightRow, TripRow
from solver.control import Action, Rebooking
from solver.model import HOUR, Moment

Row = TypeVar("Row")

FLIGHT_ORDERS = (
    *("number", "origin", "destination", "status", "scheduled_departure", "departure", "delay"),
    *("aircraft", "passengers", "booked"),
)
MOVEMENTS = ("departures", "arrivals", "scheduled_departures", "scheduled_arrivals")
OUTCOME_FILTERS = ("affected", *OUTCOMES, "left out")
TRIP_ORDERS = ("booking", "passengers", "origin", "destination", "outcome", "delay", "cost")


def find_flights(
    flights: Sequence[FlightRow],
    aircraft: Sequence[AircraftRow],
    *,
    q: str,
    changed: bool,
    since_last_plan: bool,
    fleet: str,
    airport: str,
    hour: Moment | None,
    movements: str,
    sort: str,
) -> list[FlightRow]:
    search = Search(q, flights, (row.name for row in aircraft))
    needing_slots = {row.name for row in aircraft if row.economy is not None}
    found = [
        flight
        for flight in flights
        if (flight.differs or not changed)
        and (flight.changed_since_last_plan or not since_last_plan)
        and fleet in ("", flight.family)
        and airport in ("", flight.origin, flight.destination)
        and (hour is None or _moves_in(flight, hour, airport, movements, needing_slots))
        and search.finds([flight.id], (flight.origin, flight.destination), " ".join(flight.tails))
    ]
    return _sorted(found, sort)


def find_trips(plan: Plan, *, q: str, outcome: str, sort: str) -> list[TripRow]:
    search = search_in(plan, q)
    found = [
        trip
        for trip in tables.load(plan, TripRow)
        if _has_outcome(trip, outcome) and (not q or _finds_booking(search, trip, trip.origin))
    ]
    return _sorted(found, sort)


def find_reasons(plan: Plan, *, q: str, change: str) -> list[ReasonRow]:
    search = search_in(plan, q)
    return [
        row
        for row in tables.reasons(plan)
        if change in ("", row.change) and search.finds([row.flight], (row.origin, row.destination), row.text)
    ]


def find_actions(plan: Plan, *, q: str, desk: str, airport: str, decision: str = "") -> list[Action]:
    """Returns the plan's matching actions. With the key of a ``decision``, only its actions are searched."""
    rows = tables.load(plan, Action)
    if decision:
        rows = next((actions for row, actions in tables.decisions(plan) if row.key == decision), [])
    return _matching(rows, search_in(plan, q), desk, airport)


def find_decisions(
    plan: Plan, *, q: str, desk: str, airport: str, decision: str = ""
) -> list[tuple[DecisionRow, list[Action]]]:
    """Returns the decisions that have a matching action, each with all its actions."""
    search = search_in(plan, q)
    return [
        (row, actions)
        for row, actions in tables.decisions(plan)
        if decision in ("", row.key) and _matching(actions, search, desk, airport)
    ]


def _matching(actions: Sequence[Action], search: Search, desk: str, airport: str) -> list[Action]:
    return [
        row
        for row in actions
        if desk in ("", row.desk)
        and airport in ("", row.airport)
        and search.finds([row.flight], [row.airport], f"{row.text} {row.reason}")
    ]


def find_rebookings(plan: Plan, *, q: str, airport: str) -> list[Rebooking]:
    search = search_in(plan, q)
    return [
        row
        for row in tables.load(plan, Rebooking)
        if airport in ("", row.airport) and (not q or _finds_booking(search, row, row.airport))
    ]


def search_in(plan: Plan, q: str) -> Search:
    """Returns a search that knows the plan's flights, aircraft and crews."""
    if not q:
        return Search(q)
    crews = tables.load(plan, CrewRow) if "crew" in plan.data_kinds else []
    names = [row.name for row in tables.load(plan, AircraftRow)] + [row.name for row in crews]
    return Search(q, tables.load(plan, FlightRow), names)


def _finds_booking(search: Search, row: TripRow | Rebooking, origin: str) -> bool:
    flights = f"{row.booked_legs} {row.legs}".split()[::2]
    return search.finds(
        flights, (row.booking, f"#{row.booking}", origin, row.destination, route_of(origin, row.destination))
    )


def _moves_in(flight: FlightRow, hour: Moment, airport: str, wanted: str, needing_slots: Set[str]) -> bool:
    """Returns whether the flight is among the movements that the Airports tab counts in that hour."""
    movements = {
        "departures": (flight.aircraft, flight.origin, flight.departure),
        "arrivals": (flight.aircraft, flight.destination, flight.arrival),
        "scheduled_departures": (flight.scheduled_aircraft, flight.origin, flight.scheduled_departure),
        "scheduled_arrivals": (flight.scheduled_aircraft, flight.destination, flight.scheduled_arrival),
    }
    return any(
        tail in needing_slots
        and airport in ("", place)
        and moment is not None
        and moment // HOUR == hour // HOUR
        for tail, place, moment in map(movements.__getitem__, [wanted] if wanted else MOVEMENTS[:2])
    )


def _has_outcome(trip: TripRow, outcome: str) -> bool:
    """Returns whether a trip passes the filter. It can be both late and rebooked, as in the summary."""
    match outcome:
        case "affected":
            return trip.outcome != "as booked" or trip.left_out
        case "late":
            return bool(trip.delay)
        case "left out":
            return trip.left_out
        case _:
            return outcome in ("", trip.outcome)


def _designator_order(row: FlightRow) -> tuple[int, str]:
    designator = display.current().designator(row.number)
    return len(designator), designator


def _sorted(rows: list[Row], order: str) -> list[Row]:
    """Returns the rows in the given order. Rows with no value come last, in either direction."""
    if not order:
        return rows
    is_by_designator = order.endswith("number") and display.current().is_airline
    value: Callable[[Any], Any] = _designator_order if is_by_designator else attrgetter(order.lstrip("-"))
    known = sorted((row for row in rows if value(row) is not None), key=value, reverse=order.startswith("-"))
    return known + [row for row in rows if value(row) is None]
