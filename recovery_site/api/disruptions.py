"""A disruption in JSON."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from recovery_site.api.base import require_fields
from recovery_site.api.fields import DayField, MomentField
from recovery_site.instances import lookup
from recovery_site.scenarios.checks import LONGEST_DELAY
from recovery_site.scenarios.models import Disruption
from recovery_site.scenarios.snapshots import Entry, write_entry
from recovery_site.scenarios.wording import Description, describe
from solver.formats.limits import MAX_COUNT
from solver.model.disruptions import CapacityChange, FlightDisruption, Outage
from solver.model.instance import Instance

_REQUIRED = {
    "delay": ("flight", "minutes"),
    "cancellation": ("flight",),
    "outage": ("aircraft", "start", "end"),
    "capacity": ("airport", "start", "end", "departures", "arrivals"),
}


@extend_schema_field({"type": "string", "enum": list(_REQUIRED)}, component_name="DisruptionKind")
class KindField(serializers.ChoiceField):
    """Named in the schema, since runs, pins and edits have a kind as well."""


class EntrySerializer(serializers.Serializer):
    """The kind decides which fields are needed. A closure is a capacity of 0 and 0."""

    kind = KindField(list(_REQUIRED))
    flight = serializers.IntegerField(required=False, help_text="For a delay or a cancellation.")
    date = DayField(required=False, help_text="Needed where the flight flies on several dates.")
    minutes = serializers.IntegerField(required=False, min_value=1, max_value=LONGEST_DELAY)
    aircraft = serializers.CharField(required=False, help_text="For an outage.")
    airport = serializers.CharField(required=False, help_text="For a capacity.")
    start = MomentField(required=False)
    end = MomentField(required=False)
    departures = serializers.IntegerField(required=False, min_value=0, max_value=MAX_COUNT)
    arrivals = serializers.IntegerField(required=False, min_value=0, max_value=MAX_COUNT)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return require_fields(attrs, _REQUIRED[attrs["kind"]], "This kind of disruption needs it.")


class ReviewedEntrySerializer(EntrySerializer):
    id = serializers.IntegerField(required=False, help_text="Absent from a check.")
    description = serializers.CharField()
    reads_differently = serializers.CharField(allow_null=True, help_text="How roadef and plain differ on it.")
    switched_to_plain = serializers.CharField(
        required=False, allow_null=True, help_text="Why, if adding it did."
    )


def read_entry(airline: Instance, data: dict[str, Any]) -> Entry:
    """From what ``EntrySerializer`` has validated."""
    if data["kind"] == "outage":
        return Outage(lookup.find_aircraft(airline, data["aircraft"]), data["start"], data["end"])
    if data["kind"] == "capacity":
        airport = lookup.find_airport(airline, data["airport"])
        return CapacityChange(airport, data["start"], data["end"], data["departures"], data["arrivals"])
    flight = lookup.find_flight(airline, data["flight"], data.get("date"))
    return FlightDisruption(flight, data["minutes"] if data["kind"] == "delay" else None)


def show_entry(entry: Entry, description: Description) -> dict[str, Any]:
    return {
        **write_entry(entry),
        "description": str(description),
        "reads_differently": description.difference,
    }


def show_disruption(airline: Instance, disruption: Disruption) -> dict[str, Any]:
    return {"id": disruption.pk, **show_entry(disruption.entry, describe(airline, disruption.entry))}
