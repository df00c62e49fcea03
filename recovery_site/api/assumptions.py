"""What was assumed about an airline's own day, and correcting it."""

from typing import Any
from uuid import UUID

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from recovery_site.access import own_instance
from recovery_site.api.base import OwnedView
from recovery_site.api.instances import InstanceSerializer
from recovery_site.instances.day_tables import DAY_TABLES, with_rows
from recovery_site.instances.models import Instance
from recovery_site.scenario_editing.corrected_days import replace_day
from solver.formats import InputError, assumed_value


class ValueSerializer(serializers.Serializer):
    topic = serializers.CharField(help_text="An assumption's topic, or a setting such as currency or rights.")
    subject = serializers.CharField(default="", allow_blank=True, help_text="A type, tail or airport.")
    value = serializers.CharField()


class AssumptionSerializer(ValueSerializer):
    value = serializers.CharField(allow_null=True, help_text="Null if the assumption has no single value.")
    text = serializers.CharField()


def _rows(name: str) -> serializers.ListField:
    table = DAY_TABLES[name]
    return serializers.ListField(
        child=serializers.DictField(child=serializers.CharField(allow_blank=True)),
        required=False,
        help_text=f"Each has {', '.join(table.keys)}, and any of {', '.join(table.labels)}.",
    )


class DayCorrectionSerializer(serializers.Serializer):
    values = ValueSerializer(many=True, required=False)
    fleet = _rows("fleet")
    stations = _rows("stations")
    passengers = _rows("passengers")


class CorrectedSerializer(serializers.Serializer):
    instance = InstanceSerializer(help_text="It has a new id, and copies of the scenarios.")
    notes = serializers.ListField(child=serializers.CharField())


class Assumptions(OwnedView):
    queryset = Instance.objects.none()
    serializer_class = AssumptionSerializer

    @extend_schema(responses=AssumptionSerializer(many=True))
    def get(self, request: Request, instance_id: UUID) -> Response:
        """The values that an airline's files did not give. A ROADEF instance has none."""
        day = own_instance(self.owner, instance_id).without_bookings()
        page: Any = self.paginate_queryset(day.airline.assumptions if day.airline else ())
        shown = [each._asdict() | {"value": assumed_value(day, each)} for each in page]
        return self.get_paginated_response(shown)

    @extend_schema(request=DayCorrectionSerializer, responses={201: CorrectedSerializer})
    def post(self, request: Request, instance_id: UUID) -> Response:
        """Correct values, or cells of the day's tables. The old instance stays if it has runs or plans."""
        instance, given = own_instance(self.owner, instance_id), self.validated(DayCorrectionSerializer)
        tables = {name: given[name] for name in DAY_TABLES if given.get(name)}
        values = {(each["topic"], each["subject"]): each["value"] for each in given.get("values", ())}
        if not instance.is_airline or not (tables or values):
            raise serializers.ValidationError(
                {"values": ["Give something to correct in an airline's own day."]}
            )
        try:
            day = with_rows(instance, tables, values)
        except InputError as error:
            raise serializers.ValidationError({"values": list(map(str, error.problems))}) from None
        return Response(CorrectedSerializer(replace_day(instance, day)).data, status.HTTP_201_CREATED)


app_name = "assumptions_api"
urlpatterns = [path("instances/<uuid:instance_id>/assumptions/", Assumptions.as_view(), name="assumptions")]
