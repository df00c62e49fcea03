"""The airline's clock, flights' ids, and numbers that must be finite, in JSON."""

import math
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from recovery_site.core.timestamps import read_day, read_flight_id, read_moment, write_day, write_moment
from solver.analysis import flight_id
from solver.model import Day, FlightKey, Moment


@extend_schema_field({"type": "string", "example": "2006-01-07T12:00"})
class MomentField(serializers.Field):
    def to_representation(self, value: Moment | str) -> str:
        return value if isinstance(value, str) else write_moment(value)

    def to_internal_value(self, data: Any) -> Moment:
        try:
            return read_moment(data)
        except (TypeError, ValueError):
            raise serializers.ValidationError(
                "Give a time such as 2006-01-07T12:00, with no time zone."
            ) from None


@extend_schema_field({"type": "string", "format": "date"})
class DayField(serializers.Field):
    def to_representation(self, value: Day | str) -> str:
        return value if isinstance(value, str) else write_day(value)

    def to_internal_value(self, data: Any) -> Day:
        try:
            return read_day(data)
        except (TypeError, ValueError):
            raise serializers.ValidationError("Give a date such as 2006-01-07.") from None


@extend_schema_field({"type": "string", "example": "4302-2006-01-07"})
class FlightIdField(serializers.Field):
    def to_representation(self, value: FlightKey) -> str:
        return flight_id(value)

    def to_internal_value(self, data: Any) -> FlightKey:
        try:
            return read_flight_id(str(data))
        except ValueError:
            raise serializers.ValidationError("Give a flight's id, such as 4302-2006-01-07.") from None


class FiniteField(serializers.FloatField):
    """NaN would pass any lowest and highest value."""

    def to_internal_value(self, data: Any) -> float:
        number = super().to_internal_value(data)
        if not math.isfinite(number):
            self.fail("invalid")
        return number


class PeriodSerializer(serializers.Serializer):
    start = MomentField()
    end = MomentField()
