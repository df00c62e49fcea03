"""Pins and limits in the REST API."""

from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from recovery_site.api.base import ScenarioView, require_fields
from recovery_site.api.fields import ContentField, DayField, FlightNameField, MomentField
from recovery_site.api.plans.views import PlanView
from recovery_site.instances import lookup
from recovery_site.pins import keeping
from recovery_site.pins.checks import enter_pins, upload_pins
from recovery_site.pins.kinds import KINDS, make_pin
from recovery_site.pins.on_flights import CHOICES, pin_flight
from recovery_site.plans import tables
from recovery_site.scenarios.checks import LONGEST_DELAY
from solver.formats import MAX_COUNT


class PinSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    content = ContentField(help_text="Its kind, and what it binds.")
    description = serializers.CharField()


class AddedPinSerializer(PinSerializer):
    replaces = serializers.ListField(
        child=serializers.CharField(), help_text="Describes each earlier pin that this one has removed."
    )


class AddedPinsSerializer(serializers.Serializer):
    pins = AddedPinSerializer(many=True)


class NewPinSerializer(serializers.Serializer):
    """The kind decides which fields are needed."""

    kind = serializers.ChoiceField(list(KINDS))
    flight = FlightNameField(required=False)
    date = DayField(required=False, help_text="Needed where the flight flies on several dates.")
    origin = serializers.CharField(required=False, help_text="Needed where the flight has several legs.")
    aircraft = serializers.CharField(required=False)
    departure = MomentField(required=False)
    airport = serializers.CharField(required=False, help_text="The station of a visit.")
    start = MomentField(required=False, help_text="The start of a visit.")
    end = MomentField(required=False)
    crew = serializers.CharField(required=False)
    booking = serializers.IntegerField(required=False)
    minutes = serializers.IntegerField(required=False, min_value=0, max_value=LONGEST_DELAY)
    count = serializers.IntegerField(required=False, min_value=0, max_value=MAX_COUNT)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return require_fields(attrs, KINDS[attrs["kind"]].fields, "This kind of pin needs it.")


class FlightPinSerializer(serializers.Serializer):
    kind = serializers.ChoiceField(list(CHOICES))


class PinFileSerializer(serializers.Serializer):
    file = serializers.FileField()


class Pins(ScenarioView):
    serializer_class = PinSerializer

    @extend_schema(responses=PinSerializer(many=True))
    def get(self, request: Request, scenario_id: UUID) -> Response:
        """The pins and limits that bind the scenario's runs."""
        return self.paged(keeping.pins_of(self.scenario()), PinSerializer)

    @extend_schema(request=NewPinSerializer, responses={201: AddedPinSerializer})
    def post(self, request: Request, scenario_id: UUID) -> Response:
        """Add a pin, unless it is impossible.

        It replaces an earlier pin that says the same or the opposite.
        """
        scenario, values = self.scenario(), self.validated(NewPinSerializer)
        if "flight" in values:
            leg = values["flight"], values.get("date"), values.get("origin")
            values["flight"] = lookup.find_flight(scenario.airline(), *leg)
        (added,) = enter_pins(scenario, [make_pin(scenario, values["kind"], values)])
        return Response(AddedPinSerializer(added).data, status.HTTP_201_CREATED)

    @extend_schema(operation_id="scenarios_pins_clear")
    def delete(self, request: Request, scenario_id: UUID) -> Response:
        """Remove every pin and limit."""
        keeping.remove_pins(self.scenario())
        return Response(status=status.HTTP_204_NO_CONTENT)


class OnePin(ScenarioView):
    serializer_class = PinSerializer

    def delete(self, request: Request, scenario_id: UUID, pin_id: int) -> Response:
        """Remove one pin."""
        keeping.remove_pins(self.scenario(), pin_id)
        return Response(status=status.HTTP_204_NO_CONTENT)


class PinFile(ScenarioView):
    parser_classes = [MultiPartParser]
    gives_files = True

    @extend_schema(responses={(200, "text/plain"): OpenApiTypes.BINARY})
    def get(self, request: Request, scenario_id: UUID) -> HttpResponse:
        """The pins as a file for `skymend solve --pins`."""
        return keeping.pin_file(self.scenario())

    @extend_schema(request=PinFileSerializer, responses={201: AddedPinsSerializer})
    def post(self, request: Request, scenario_id: UUID) -> Response:
        """Add the pins of a file. A file with errors adds none."""
        scenario = self.scenario()
        return _added(upload_pins(scenario, self.validated(PinFileSerializer)["file"]))


class FlightPins(PlanView):
    @extend_schema(request=FlightPinSerializer, responses={201: AddedPinsSerializer})
    def post(self, request: Request, plan_id: UUID, flight_id: str) -> Response:
        """Pin a flight as this plan flies it, for the scenario's next runs."""
        plan = self.plan()
        flight = tables.flight(plan, flight_id)
        return _added(pin_flight(plan, flight, self.validated(FlightPinSerializer)["kind"]))


def _added(pins: list[keeping.KeptPin]) -> Response:
    return Response(AddedPinsSerializer({"pins": pins}).data, status.HTTP_201_CREATED)


app_name = "pins_api"
urlpatterns = [
    path("scenarios/<uuid:scenario_id>/pins/", Pins.as_view(), name="pins"),
    path("scenarios/<uuid:scenario_id>/pins/file/", PinFile.as_view(), name="file"),
    path("scenarios/<uuid:scenario_id>/pins/<int:pin_id>/", OnePin.as_view(), name="pin"),
    path("plans/<uuid:plan_id>/flights/<slug:flight_id>/pins/", FlightPins.as_view(), name="on_flight"),
]
