"""Times, flights' names and finite numbers in JSON. They follow the request's display."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple, cast

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.fields import get_attribute

from recovery_site.core.timestamps import read_day, read_flight_id, read_moment, write_day
from recovery_site.instances import display
from recovery_site.instances.time_places import airport_of, typed_at
from solver.analysis import flight_id, parse_legs
from solver.model import Day, FlightKey, Moment

_TIME_NAMES = ("departure", "arrival", "start", "end")


class _PlacedMoment(NamedTuple):
    moment: Moment | str
    airport: str | None


@extend_schema_field(
    {
        "type": "string",
        "example": "2006-01-07T12:00",
        "description": "An airline's own day gives times with the airport's offset, or in UTC with "
        "?times=utc. It takes them with or without an offset, or as 07:10 alone.",
    }
)
class MomentField(serializers.Field):
    """A time, which on an airline's day has the offset of the airport in the same row."""

    def get_attribute(self, instance: Any) -> Any:
        value = super().get_attribute(instance)
        if value is None or not display.current().is_airline:
            return value
        *path, name = self.source_attrs
        return _PlacedMoment(value, airport_of(get_attribute(instance, path), name))

    def to_representation(self, value: _PlacedMoment | Moment | str) -> str:
        moment, airport = value if isinstance(value, _PlacedMoment) else (value, None)
        return moment if isinstance(moment, str) else display.current().iso(moment, airport)

    def to_internal_value(self, data: Any) -> Moment:
        shown = display.current()
        try:
            if not shown.is_airline:
                return read_moment(data)
            name, clock = str(self.field_name), self.context["clock"]() if "clock" in self.context else None
            return shown.parse(str(data), *typed_at(shown, name, self._others(), clock))
        except (TypeError, ValueError) as error:
            advice = "Give a time such as 2006-01-07T12:00, with no time zone."
            raise serializers.ValidationError(f"{error}." if shown.is_airline else advice) from None

    def _others(self) -> dict[str, Any]:
        """Returns the valid fields beside this one that say where and when it is meant."""
        sent = getattr(self.root, "initial_data", {})
        if self.parent is not self.root:
            sent = sent.get(self.parent.field_name, {})
        names = (
            "kind",
            "airport",
            "origin",
            "flight",
            "date",
            *(["start"] if self.field_name == "end" else []),
        )
        others, fields = {}, cast(serializers.Serializer, self.parent).fields
        for name in names:
            if name in sent and name in fields:
                with suppress(serializers.ValidationError):
                    others[name] = fields[name].to_internal_value(sent[name])
        return others


@extend_schema_field({"type": "string", "format": "date"})
class DayField(serializers.Field):
    def to_representation(self, value: Day | str) -> str:
        return value if isinstance(value, str) else write_day(value)

    def to_internal_value(self, data: Any) -> Day:
        try:
            return read_day(data)
        except (TypeError, ValueError):
            raise serializers.ValidationError("Give a date such as 2006-01-07.") from None


class FlightDateField(DayField):
    """The date under which a flight is listed. Its source is the flight's key."""

    def to_representation(self, value: Any) -> str:
        return write_day(display.current().date(*value))


@extend_schema_field({"oneOf": [{"type": "integer"}, {"type": "string"}], "example": 4302})
class FlightNameField(serializers.Field):
    """A flight's number, which on an airline's day is its designator, such as ``B6 98``."""

    def to_representation(self, value: int | str) -> int | str:
        shown = display.current()
        return shown.designator(value) if shown.is_airline and isinstance(value, int) else value

    def to_internal_value(self, data: Any) -> int | str:
        kind = (
            serializers.CharField(max_length=50)
            if display.current().is_airline
            else serializers.IntegerField()
        )
        return kind.run_validation(data)


@extend_schema_field({"type": "string", "example": "4302-2006-01-07"})
class FlightIdField(serializers.Field):
    """A flight's id, from its key or from the id in a row."""

    def to_representation(self, value: FlightKey | str) -> str:
        return display.current().public_id(value if isinstance(value, str) else flight_id(value))

    def to_internal_value(self, data: Any) -> FlightKey:
        shown = display.current()
        try:
            return read_flight_id(shown.stored_id(str(data)))
        except ValueError:
            example = "B698-2008-02-22-JFK" if shown.is_airline else "4302-2006-01-07"
            raise serializers.ValidationError(f"Give a flight's id, such as {example}.") from None


class LegsField(serializers.CharField):
    """A flight's id and a cabin for each leg, separated by spaces."""

    def to_representation(self, value: str) -> str:
        shown = display.current()
        if not shown.is_airline:
            return value
        return " ".join(f"{shown.public_id(leg.flight)} {leg.cabin}" for leg in parse_legs(value))


class ContentField(serializers.DictField):
    """A stored pin or edit, with its flights and times as the rest of the API gives them."""

    def to_representation(self, value: Mapping[str, Any]) -> dict[str, Any]:
        return {name: self._shown(value, name) for name in value}

    def _shown(self, content: Mapping[str, Any], name: str) -> Any:
        shown, value = display.current(), content[name]
        if isinstance(value, Mapping):
            return self.to_representation(value)
        if shown.is_airline and isinstance(value, str):
            if name in ("flight", "key"):
                return shown.public_id(value)
            if name in _TIME_NAMES:
                return shown.iso(read_moment(value), airport_of(content, name))
        return value


class FiniteField(serializers.FloatField):
    """A float that refuses NaN and infinity. NaN would pass any check of a lowest or highest value."""

    def to_internal_value(self, data: Any) -> float:
        number = super().to_internal_value(data)
        if not math.isfinite(number):
            self.fail("invalid")
        return number


class PeriodSerializer(serializers.Serializer):
    start = MomentField()
    end = MomentField()
