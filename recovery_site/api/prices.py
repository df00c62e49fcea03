"""A scenario's weights and prices in JSON."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from recovery_site.api.fields import FiniteField
from recovery_site.core.price_names import price_name
from recovery_site.scenarios.checks import LONGEST_DELAY
from recovery_site.scenarios.snapshots import read_prices
from solver.formats import MAX_AMOUNT
from solver.model import AMOUNTS, CHANGE_PRICES


def _amount(**keywords: Any) -> FiniteField:
    return FiniteField(min_value=0, max_value=MAX_AMOUNT, required=False, **keywords)


class WeightsSerializer(serializers.Serializer):
    operating = _amount()
    passenger = _amount()
    position = _amount()


@extend_schema_field(
    {
        "oneOf": [
            {"type": "integer", "minimum": 0, "maximum": LONGEST_DELAY},
            {"type": "string", "enum": ["none"]},
        ]
    }
)
class LongestDelayField(serializers.Field):
    def to_representation(self, value: int | str) -> int | str:
        return value

    def to_internal_value(self, data: Any) -> int | str:
        if data == "none" or (type(data) is int and 0 <= data <= LONGEST_DELAY):
            return data
        raise serializers.ValidationError(f'Give whole minutes up to {LONGEST_DELAY}, or "none".')


class OptionalBooleanField(serializers.BooleanField):
    """A boolean that stays unchanged when a form leaves it out. DRF's own field would read that as false."""

    default_empty_html = serializers.empty


class PricesSerializer(serializers.Serializer):
    """What the operations profile adds to the official cost. A price that is null takes its default."""

    longest_delay = LongestDelayField(
        required=False,
        allow_null=True,
        help_text="In minutes. Null is 6 hours, or 24 for a flight longer than 6 hours. "
        "With flights_only, null is no limit.",
    )
    flights_only = OptionalBooleanField(
        required=False, help_text="Whether to charge only cancel, create, swap and retime."
    )

    def get_fields(self) -> dict[str, serializers.Field]:
        # Declared as an attribute, "create" would hide the serializer's own method.
        amounts = {
            name: _amount(
                allow_null=name not in CHANGE_PRICES, help_text=f"For {price_name(name).charged_for}."
            )
            for name in AMOUNTS
        }
        return {**amounts, **super().get_fields()}

    def to_representation(self, instance: Mapping[str, Any]) -> dict[str, Any]:
        return asdict(read_prices(instance))
