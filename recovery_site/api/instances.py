"""Importing an airline, and reading back what was imported."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from recovery_site.access import instances_of, own_instance
from recovery_site.api.base import OwnedViewSet
from recovery_site.api.disruptions import EntrySerializer, entry_fields
from recovery_site.api.fields import FlightDateField, FlightNameField, MomentField, PeriodSerializer
from recovery_site.api.scenarios import ScenarioSerializer
from recovery_site.api.uploads import (
    InstanceUploadSerializer,
    PreviewSerializer,
    ProblemSerializer,
    QuestionSerializer,
    read_choices,
)
from recovery_site.instances import importing, lookup, own_days, uploads
from recovery_site.instances.models import Instance
from recovery_site.scenario_editing.demo import import_demo, import_real_demo
from recovery_site.scenario_editing.next_day import import_next_day
from recovery_site.scenarios.snapshots import entries_of
from solver import formats
from solver.formats import Question

_SEARCH = [OpenApiParameter("q", description="Words that each row must hold.")]


class SummarySerializer(serializers.Serializer):
    window = PeriodSerializer()
    aircraft = serializers.IntegerField()
    airports = serializers.IntegerField()
    flights = serializers.IntegerField()
    bookings = serializers.IntegerField()
    passengers = serializers.IntegerField()
    disruptions = serializers.IntegerField()
    format = serializers.CharField(required=False, help_text="airline for an airline's own day.")
    currency = serializers.CharField(required=False, help_text="The currency of an airline's own day.")
    assumptions = serializers.IntegerField(required=False, help_text="Values that the files did not give.")
    tally = serializers.CharField(required=False, help_text="It accounts for every row of the schedule.")
    credit = serializers.CharField(required=False, help_text="The source of the real demo's data.")


class InstanceSerializer(serializers.ModelSerializer):
    summary = SummarySerializer(read_only=True)
    warnings = ProblemSerializer(many=True, read_only=True)

    class Meta:
        model = Instance
        fields = ["id", "name", "created", "summary", "warnings"]


class DemoSerializer(serializers.Serializer):
    augmented = serializers.BooleanField(
        default=False, help_text="With crews, movable maintenance and cruise speed."
    )
    real = serializers.BooleanField(default=False, help_text="JetBlue's snow day, in place of the synthetic.")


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
    departures = serializers.IntegerField(help_text="The most departures an hour, or -1 for no limit.")
    arrivals = serializers.IntegerField()


class AirportLimitsSerializer(serializers.Serializer):
    code = serializers.CharField()
    zone = serializers.CharField(help_text="Empty in a ROADEF instance.")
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
        """Import an airline's own day, or ROADEF files. A refusal lists every error, and keeps nothing.

        If the files can be read in several ways, or name an unknown airport, the refusal also has a
        `question`: the `field` to add when you send them again, and its `choices`.
        """
        fields = self.validated(InstanceUploadSerializer)
        upload = uploads.receive(self.owner, request.FILES.getlist("file"), fields["name"])
        try:
            if uploads.is_own_day(upload):
                instance = import_next_day(upload, read_choices(fields), self._earlier(fields))
            else:
                instance = importing.import_received(upload, fields["folder"], fields["dates"] or None)
        except Question as question:
            refusal = {"file": [str(question)], "question": QuestionSerializer(question).data}
            return Response(refusal, status.HTTP_400_BAD_REQUEST)
        return Response(InstanceSerializer(instance).data, status.HTTP_201_CREATED)

    @extend_schema(request={"multipart/form-data": InstanceUploadSerializer}, responses=PreviewSerializer)
    @action(["POST"], detail=False)
    def preview(self, request: Request) -> Response:
        """Say how an airline's own file would be read, and keep nothing. It takes the fields of an import."""
        fields = self.validated(InstanceUploadSerializer)
        files = uploads.files_of(uploads.receive(self.owner, request.FILES.getlist("file")))
        choices = own_days.with_memory(read_choices(fields), self._earlier(fields))
        return Response(PreviewSerializer(formats.preview(files, choices)).data)

    @extend_schema(request=DemoSerializer, responses={201: ScenarioSerializer})
    @action(["POST"], detail=False)
    def demo(self, request: Request) -> Response:
        """Make the synthetic demo airline or the real day, and answer with its scenario."""
        wanted = self.validated(DemoSerializer)
        scenario = (
            import_real_demo(self.owner) if wanted["real"] else import_demo(self.owner, wanted["augmented"])
        )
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

    def _earlier(self, fields: dict[str, Any]) -> Instance | None:
        earlier = own_instance(self.owner, fields["carry_from"]) if "carry_from" in fields else None
        if earlier is not None and not earlier.is_airline:
            raise serializers.ValidationError(
                {"carry_from": ["Only an airline's own day can be carried over."]}
            )
        return earlier

    def _found(self, search: Any) -> list[Any]:
        return search(self.get_object().without_bookings(), self.request.query_params.get("q", ""))
