"""Importing an airline, and reading back what was imported."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from recovery_site.access import instances_of
from recovery_site.api.base import OwnedViewSet
from recovery_site.api.disruptions import EntrySerializer, entry_fields
from recovery_site.api.fields import FlightDateField, FlightNameField, MomentField, PeriodSerializer
from recovery_site.api.scenarios import ScenarioSerializer
from recovery_site.instances import importing, lookup
from recovery_site.instances.models import Instance
from recovery_site.scenario_editing.demo import import_demo
from recovery_site.scenarios.snapshots import entries_of
from solver.formats import DATE_ORDERS, Question

_SEARCH = [OpenApiParameter("q", description="Words that each row must hold.")]


class SummarySerializer(serializers.Serializer):
    window = PeriodSerializer()
    aircraft = serializers.IntegerField()
    airports = serializers.IntegerField()
    flights = serializers.IntegerField()
    bookings = serializers.IntegerField()
    passengers = serializers.IntegerField()
    disruptions = serializers.IntegerField()


class ProblemSerializer(serializers.Serializer):
    file = serializers.CharField()
    line = serializers.IntegerField(allow_null=True)
    message = serializers.CharField()


class InstanceSerializer(serializers.ModelSerializer):
    summary = SummarySerializer(read_only=True)
    warnings = ProblemSerializer(many=True, read_only=True)

    class Meta:
        model = Instance
        fields = ["id", "name", "created", "summary", "warnings"]


class InstanceUploadSerializer(serializers.Serializer):
    file = serializers.FileField(
        allow_empty_file=True, help_text="An archive or a workbook. Repeat it for loose files."
    )
    name = serializers.CharField(max_length=200, default="", allow_blank=True)
    folder = serializers.CharField(
        default="", allow_blank=True, trim_whitespace=False, help_text="Which of an archive's instances."
    )
    dates = serializers.ChoiceField(
        DATE_ORDERS, default="", allow_blank=True, help_text="For dates that could be read both ways."
    )


class DemoSerializer(serializers.Serializer):
    augmented = serializers.BooleanField(
        default=False, help_text="With crews, movable maintenance and cruise speed."
    )


class QuestionSerializer(serializers.Serializer):
    field = serializers.CharField(source="argument", help_text="Send the files again with this field.")
    text = serializers.CharField()
    choices = serializers.DictField(child=serializers.CharField(), help_text="Each value, with its meaning.")


class ScheduledFlightSerializer(serializers.Serializer):
    flight = FlightNameField(source="key.number")
    date = FlightDateField(source="key")
    origin = serializers.CharField()
    destination = serializers.CharField()
    departure = MomentField()
    arrival = MomentField()
    aircraft = serializers.CharField()


class VisitSerializer(PeriodSerializer):
    airport = serializers.CharField()
    minutes_left = serializers.IntegerField()


class FleetAircraftSerializer(serializers.Serializer):
    name = serializers.CharField()
    model = serializers.CharField()
    family = serializers.CharField()
    seats = serializers.ListField(child=serializers.IntegerField(), help_text="First, business, economy.")
    turn_round = serializers.IntegerField()
    hourly_cost = serializers.FloatField()
    start_airport = serializers.CharField()
    maintenance = VisitSerializer(allow_null=True)


class BandSerializer(serializers.Serializer):
    start = serializers.IntegerField(help_text="Minutes after midnight.")
    end = serializers.IntegerField()
    departures = serializers.IntegerField(help_text="An hour; -1 is no limit.")
    arrivals = serializers.IntegerField()


class AirportLimitsSerializer(serializers.Serializer):
    code = serializers.CharField()
    bands = BandSerializer(many=True)


class Instances(
    mixins.ListModelMixin,
    mixins.RetrieveModelMixin,
    mixins.UpdateModelMixin,
    mixins.DestroyModelMixin,
    OwnedViewSet,
):
    """Your instances. Only the name can change. Deleting one deletes its scenarios and plans."""

    queryset = Instance.objects.none()
    serializer_class = InstanceSerializer
    http_method_names = ["get", "head", "post", "patch", "delete", "options"]

    def get_queryset(self) -> QuerySet[Instance]:
        return instances_of(self.owner)

    @extend_schema(
        request={"multipart/form-data": InstanceUploadSerializer}, responses={201: InstanceSerializer}
    )
    def create(self, request: Request) -> Response:
        """Import ROADEF files. A refusal lists every error and any `warnings`, and keeps nothing.

        If the files hold several instances, or dates that could be read both ways, the refusal also has a
        `question`: the `field` to add when you send them again, and its `choices`.
        """
        fields, files = self.validated(InstanceUploadSerializer), request.FILES.getlist("file")
        try:
            instance = importing.import_upload(
                self.owner, files, fields["name"], fields["folder"], fields["dates"] or None
            )
        except Question as question:
            refusal = {"file": [str(question)], "question": QuestionSerializer(question).data}
            return Response(refusal, status.HTTP_400_BAD_REQUEST)
        return Response(InstanceSerializer(instance).data, status.HTTP_201_CREATED)

    @extend_schema(request=DemoSerializer, responses={201: ScenarioSerializer})
    @action(["POST"], detail=False)
    def demo(self, request: Request) -> Response:
        """Make the synthetic demo airline, and answer with its scenario."""
        scenario = import_demo(self.owner, self.validated(DemoSerializer)["augmented"])
        return Response(ScenarioSerializer(scenario).data, status.HTTP_201_CREATED)

    @extend_schema(parameters=_SEARCH, responses=ScheduledFlightSerializer(many=True))
    @action(detail=True)
    def flights(self, request: Request, pk: str) -> Response:
        """The schedule, in order of departure."""
        return self.paged(self._found(lookup.search_flights), ScheduledFlightSerializer)

    @extend_schema(parameters=_SEARCH, responses=FleetAircraftSerializer(many=True))
    @action(detail=True)
    def fleet(self, request: Request, pk: str) -> Response:
        """The aircraft."""
        return self.paged(self._found(lookup.search_aircraft), FleetAircraftSerializer)

    @extend_schema(parameters=_SEARCH, responses=AirportLimitsSerializer(many=True))
    @action(detail=True)
    def airports(self, request: Request, pk: str) -> Response:
        """The airports, with their usual limits."""
        return self.paged(self._found(lookup.search_airports), AirportLimitsSerializer)

    @extend_schema(responses=EntrySerializer(many=True))
    @action(detail=True)
    def disruptions(self, request: Request, pk: str) -> Response:
        """The disruptions in the files."""
        entries = entries_of(self.get_object().without_bookings().disruptions)
        return self.paged([entry_fields(entry) for entry in entries], EntrySerializer)

    def _found(self, search: Any) -> list[Any]:
        return search(self.get_object().without_bookings(), self.request.query_params.get("q", ""))
