"""Searching, filtering and sorting a plan's rows, the same way for the pages and the API."""

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Any, TypeVar

from django.http import QueryDict
from rest_framework import serializers

from recovery_site.plans.explanations import ReasonRow
from solver.analysis import OUTCOMES, FlightRow, TripRow
from solver.control.actions import Action
from solver.control.rebookings import Rebooking

Row = TypeVar("Row")

FLIGHT_ORDERS = (
    *("number", "origin", "destination", "status", "scheduled_departure", "departure", "delay"),
    *("aircraft", "passengers", "booked"),
)
OUTCOME_FILTERS = ("affected", *OUTCOMES)
TRIP_ORDERS = ("booking", "passengers", "origin", "destination", "outcome", "delay", "cost")


def _text(help_text: str) -> serializers.CharField:
    return serializers.CharField(default="", allow_blank=True, max_length=200, help_text=help_text)


def _order(names: Sequence[str]) -> serializers.ChoiceField:
    choices = [sign + name for name in names for sign in ("", "-")]
    return serializers.ChoiceField(choices, default="", allow_blank=True, help_text="A minus sign reverses.")


class FlightQuery(serializers.Serializer):
    q = _text("Flight numbers, airport codes or parts of aircraft names. Every word must match.")
    changed = serializers.BooleanField(default=False, help_text="Only flights that differ from the schedule.")
    fleet = _text("An aircraft family.")
    airport = _text("The code of the origin or the destination.")
    sort = _order(FLIGHT_ORDERS)


class TripQuery(serializers.Serializer):
    q = _text("Bookings, flights or airport codes. Every word must match; #12 is only a booking.")
    outcome = serializers.ChoiceField(OUTCOME_FILTERS, default="", allow_blank=True)
    sort = _order(TRIP_ORDERS)


class CrewQuery(serializers.Serializer):
    q = _text("Parts of names, bases or families, or flight numbers. Every word must match.")
    changed = serializers.BooleanField(default=False, help_text="Only crews whose work changes.")


class ReasonQuery(serializers.Serializer):
    q = _text("Words of the reason, a flight number or an airport code. Every word must match.")
    change = _text("One kind of change, such as cancelled.")


class RebookingQuery(serializers.Serializer):
    q = _text("Every word must match.")
    airport = _text("The code of the airport where it is to be done.")


class ActionQuery(RebookingQuery):
    desk = _text("The desk that is to do it.")


def read_query(query_type: type[serializers.Serializer], parameters: QueryDict) -> dict[str, Any]:
    """For a page: a parameter that makes no sense is left out, where the API would refuse it."""
    query = query_type(data=parameters.dict())
    if not query.is_valid():
        query = query_type(data={name: parameters[name] for name in parameters if name not in query.errors})
        query.is_valid(raise_exception=True)
    return dict(query.validated_data)


def find_flights(
    flights: Iterable[FlightRow], *, q: str, changed: bool, fleet: str, airport: str, sort: str
) -> list[FlightRow]:
    words = q.casefold().split()
    found = [
        flight
        for flight in flights
        if (flight.differs or not changed)
        and fleet in ("", flight.family)
        and airport in ("", flight.origin, flight.destination)
        and all(_flight_matches(flight, word) for word in words)
    ]
    return _sorted(found, sort)


def find_trips(trips: Iterable[TripRow], *, q: str, outcome: str, sort: str) -> list[TripRow]:
    words = q.casefold().split()
    found = [
        trip
        for trip in trips
        if _has_outcome(trip, outcome) and all(_trip_matches(trip, word) for word in words)
    ]
    return _sorted(found, sort)


def find_reasons(reasons: Iterable[ReasonRow], *, q: str, change: str) -> list[ReasonRow]:
    return [
        row
        for row in reasons
        if change in ("", row.change) and _says(f"{row.flight} {row.origin} {row.destination} {row.text}", q)
    ]


def find_actions(actions: Iterable[Action], *, q: str, desk: str, airport: str) -> list[Action]:
    return [
        row
        for row in actions
        if desk in ("", row.desk) and airport in ("", row.airport) and _says(f"{row.text} {row.reason}", q)
    ]


def find_rebookings(rebookings: Iterable[Rebooking], *, q: str, airport: str) -> list[Rebooking]:
    return [
        row
        for row in rebookings
        if airport in ("", row.airport) and _says(f"{row.booking} {row.booked_legs} {row.legs}", q)
    ]


def _says(text: str, q: str) -> bool:
    return all(word in text.casefold() for word in q.casefold().split())


def _flight_matches(flight: FlightRow, word: str) -> bool:
    if word in (str(flight.number), flight.id, flight.origin.casefold(), flight.destination.casefold()):
        return True
    # A bare number is a flight's, or 320 would find every A320.
    tails = (flight.aircraft or "", flight.scheduled_aircraft or "")
    return any(word == tail if word.isdecimal() else word in tail.casefold() for tail in tails)


def _trip_matches(trip: TripRow, word: str) -> bool:
    if word in (str(trip.booking), f"#{trip.booking}", trip.origin.casefold(), trip.destination.casefold()):
        return True
    # In the legs, a flight's id follows a space and starts with its number.
    legs = f" {trip.booked_legs} {trip.legs}"
    return f" {word}-" in legs or f" {word} " in legs


def _has_outcome(trip: TripRow, outcome: str) -> bool:
    """Late and rebooked overlap, as they do in the summary."""
    match outcome:
        case "affected":
            return trip.outcome != "as booked"
        case "late":
            return bool(trip.delay)
        case _:
            return outcome in ("", trip.outcome)


def _sorted(rows: list[Row], order: str) -> list[Row]:
    """Rows with no value come last, in either direction."""
    if not order:
        return rows
    value = attrgetter(order.lstrip("-"))
    known = sorted((row for row in rows if value(row) is not None), key=value, reverse=order.startswith("-"))
    return known + [row for row in rows if value(row) is None]
