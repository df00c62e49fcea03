"""The query parameters that filter a plan's rows. The pages take the same ones as the API."""

from collections.abc import Sequence
from typing import Any

from django.http import QueryDict
from rest_framework import serializers

from recovery_site.api.fields import MomentField
from recovery_site.plans.queries import FLIGHT_ORDERS, MOVEMENTS, OUTCOME_FILTERS, TRIP_ORDERS


def _text(help_text: str) -> serializers.CharField:
    return serializers.CharField(default="", allow_blank=True, max_length=200, help_text=help_text)


def _order(names: Sequence[str]) -> serializers.ChoiceField:
    choices = [sign + name for name in names for sign in ("", "-")]
    return serializers.ChoiceField(choices, default="", allow_blank=True, help_text="A minus sign reverses.")


class FlightQuery(serializers.Serializer):
    q = _text("Flight numbers, airport codes, routes such as TLS-ORY, or aircraft. Every word must match.")
    changed = serializers.BooleanField(
        default=False, help_text="Only flights that differ from the timetable."
    )
    since_last_plan = serializers.BooleanField(
        default=False, help_text="Only flights that differ from the plan that was being flown."
    )
    fleet = _text("An aircraft family.")
    airport = _text("The code of the origin or the destination.")
    hour = MomentField(
        default=None, help_text="Only flights that take off or land in this clock hour, shuttles apart."
    )
    movements = serializers.ChoiceField(
        MOVEMENTS, default="", allow_blank=True, help_text="With hour, only this kind of movement."
    )
    sort = _order(FLIGHT_ORDERS)


class TripQuery(serializers.Serializer):
    q = _text(
        "Bookings, flights, routes, aircraft or airports. Every word must match; #12 is only a booking."
    )
    outcome = serializers.ChoiceField(OUTCOME_FILTERS, default="", allow_blank=True)
    sort = _order(TRIP_ORDERS)


class CrewQuery(serializers.Serializer):
    q = _text("Names, bases, families, flights, routes or aircraft. Every word must match.")
    changed = serializers.BooleanField(default=False, help_text="Only crews whose work changes.")


class ReasonQuery(serializers.Serializer):
    q = _text("Words of the reason, flights, routes, aircraft or airports. Every word must match.")
    change = _text("One kind of change, such as cancelled.")


class RebookingQuery(serializers.Serializer):
    q = _text("Every word must match.")
    airport = _text("The code of the airport where it is to be done.")


class ActionQuery(RebookingQuery):
    desk = _text("The desk that is to do it.")
    decision = _text("The key of one decision.")


def read_query(query_type: type[serializers.Serializer], parameters: QueryDict) -> dict[str, Any]:
    """Returns a page's valid query parameters. Invalid ones, which the API would refuse, are left out."""
    query = query_type(data=parameters.dict())
    if not query.is_valid():
        query = query_type(data={name: parameters[name] for name in parameters if name not in query.errors})
        query.is_valid(raise_exception=True)
    return dict(query.validated_data)
