"""A disruption in JSON."""

from collections.abc import Iterable
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from recovery_site.api.base import require_fields
from recovery_site.api.fields import DayField, FlightNameField, MomentField
from recovery_site.core.timestamps import read_moment, write_day
from recovery_site.instances import display, lookup
from recovery_site.scenario_editing.editing import Review
from recovery_site.scenarios.checks import LONGEST_DELAY
from recovery_site.scenarios.limits import Overlap
from recovery_site.scenarios.models import Disruption
from recovery_site.scenarios.overlaps import Remark
from recovery_site.scenarios.snapshots import (
    TIMED_KINDS,
    Entry,
    FlightEntry,
    flight_entry,
    timed_entry,
    timed_fields,
    write_entry,
)
from recovery_site.scenarios.wording import Description, describe
from solver.formats import MAX_COUNT
from solver.model import ARRIVAL_KINDS, CAUSES, MOVEMENT_KINDS, UNCHANGED, CapacityChange, FlightKey, Instance

_REQUIRED = {
    "delay": ("flight", "minutes"),
    "cancellation": ("flight",),
    **{kind: timed_fields(kind) for kind in TIMED_KINDS},
    "capacity": ("airport", "start", "end"),
    **dict.fromkeys(("slot", *MOVEMENT_KINDS), ("flight", "start")),
    "diversion": ("flight", "start", "airport"),
}


@extend_schema_field({"type": "string", "enum": list(_REQUIRED)}, component_name="DisruptionKind")
class KindField(serializers.ChoiceField):
    """The kind of a disruption. It has its own name in the schema, as runs, pins and edits have kinds too."""


class CorrectionSerializer(serializers.Serializer):
    correct_past = serializers.BooleanField(
        default=False,
        write_only=True,
        help_text="Confirms a change to flights that have left. Without it, the refusal lists them.",
    )


class EntrySerializer(CorrectionSerializer):
    """The kind decides which fields are needed. A closure is a capacity of 0 and 0.

    A capacity with only `departures` or only `arrivals` leaves the other direction as it is.
    """

    kind = KindField(list(_REQUIRED))
    flight = FlightNameField(required=False, help_text="For any news of one flight.")
    date = DayField(required=False, help_text="Needed where the flight flies on several dates.")
    origin = serializers.CharField(required=False, help_text="Needed where the flight has several legs.")
    minutes = serializers.IntegerField(required=False, min_value=1, max_value=LONGEST_DELAY)
    aircraft = serializers.CharField(
        required=False, help_text="For an outage, its end or a check. For off_block, if it differs."
    )
    airport = serializers.CharField(
        required=False, help_text="For a capacity, a station's closure or a diversion."
    )
    crew = serializers.CharField(required=False, help_text="For a crew's absence.")
    start = MomentField(required=False, help_text="For a slot or a movement of a flight, its time.")
    end = MomentField(required=False)
    departures = serializers.IntegerField(required=False, min_value=0, max_value=MAX_COUNT)
    arrivals = serializers.IntegerField(required=False, min_value=0, max_value=MAX_COUNT)
    percent = serializers.BooleanField(
        required=False, help_text="For a capacity: the limits are percentages of the usual movements."
    )
    spread = serializers.BooleanField(
        required=False, help_text="For a capacity: the movements are spread evenly over each hour."
    )
    cause = serializers.ChoiceField(
        CAUSES, required=False, allow_blank=True, help_text="weather and atc remove passengers' compensation."
    )
    raises_limit = serializers.BooleanField(
        required=False,
        help_text="For a capacity: it replaces stricter limits too. Otherwise the strictest limit holds.",
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return require_fields(attrs, _REQUIRED[attrs["kind"]], "This kind of disruption needs it.")


class ReviewedEntrySerializer(EntrySerializer):
    id = serializers.IntegerField(required=False, help_text="Absent from a check.")
    description = serializers.CharField()
    reads_differently = serializers.CharField(allow_null=True, help_text="How roadef and plain differ on it.")
    warnings = serializers.ListField(
        child=serializers.CharField(), help_text="How it meets other entries, limits and the past."
    )
    replaces = serializers.ListField(
        child=serializers.CharField(), required=False, help_text="The entries that adding it removes."
    )
    switched_to_plain = serializers.CharField(
        required=False, allow_null=True, help_text="The reason, if adding it switched the rules."
    )


def read_entry(airline: Instance, data: dict[str, Any], flown: Iterable[FlightKey] = ()) -> Entry:
    """Returns the entry that ``EntrySerializer`` has validated.

    A movement may also name a flight that a plan created, if its key is among those ``flown``.
    """
    if (kind := data["kind"]) in TIMED_KINDS:
        named = lookup.with_names_found(airline, {name: data[name] for name in _REQUIRED[kind]})
        return timed_entry(kind, {"departures": UNCHANGED, "arrivals": UNCHANGED, **data, **named})
    flight = lookup.find_created(airline, data["flight"], flown) if kind in MOVEMENT_KINDS else None
    flight = flight or lookup.find_flight(airline, data["flight"], data.get("date"), data.get("origin"))
    aircraft = (
        lookup.find_aircraft(airline, data["aircraft"]) if kind == "off_block" and "aircraft" in data else ""
    )
    return flight_entry(
        kind, flight, {**data, "aircraft": aircraft, "airport": data.get("airport", "").upper()}
    )


def entry_fields(entry: Entry) -> dict[str, Any]:
    """Returns an entry in the shape in which the API takes it."""
    shown, fields = display.current(), write_entry(entry)
    if shown.airline is None:
        return fields
    if isinstance(entry, FlightEntry):
        fields |= {
            "flight": shown.designator(entry.flight.number),
            "date": write_day(shown.date(*entry.flight)),
            "origin": shown.naming.origin(entry.flight),
        }
    airport = fields.get("airport") or fields.get("origin")
    if isinstance(entry, FlightEntry) and fields["kind"] in ARRIVAL_KINDS:
        airport = getattr(shown.airline.timetable.get(entry.flight.number), "destination", None)
    times = fields.keys() & {"start", "end"}
    return fields | {name: shown.iso(read_moment(fields[name]), airport) for name in times}


def show_review(entry: Entry, raises_limit: bool, review: Review) -> dict[str, Any]:
    shown = _show_entry(entry, raises_limit, review.description)
    return shown | {"warnings": review.warnings, "replaces": review.replaces}


def show_disruption(airline: Instance, disruption: Disruption, remark: Remark | None) -> dict[str, Any]:
    entry = disruption.entry
    shown = _show_entry(entry, disruption.overlap != Overlap.STRICTEST, describe(airline, entry))
    return {"id": disruption.pk, **shown, "warnings": [remark.text] if remark else []}


def _show_entry(entry: Entry, raises_limit: bool, description: Description) -> dict[str, Any]:
    return {
        **entry_fields(entry),
        **({"raises_limit": raises_limit} if isinstance(entry, CapacityChange) else {}),
        "description": str(description),
        "reads_differently": description.difference,
    }
