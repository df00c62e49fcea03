"""Plans and share links in the REST API."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema, extend_schema_view
from rest_framework import generics, status
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from recovery_site.access import may_change, own_plan, own_scenario, shares_of
from recovery_site.api.base import OwnedView
from recovery_site.api.plans import downloads, serializers
from recovery_site.api.plans.filters import FlightQuery, TripQuery
from recovery_site.api.plans.version_serializers import (
    PlanSerializer,
    PlanUploadSerializer,
    PlanVersionSerializer,
    ShareSerializer,
)
from recovery_site.plans import comparing, cost_report, tables
from recovery_site.plans.labels import label_plan
from recovery_site.plans.models import Plan, Share
from recovery_site.plans.queries import find_flights, find_trips
from recovery_site.plans.saving import upload_plan
from recovery_site.runs.plan_deletion import PlanInUseError, delete_plan
from solver.analysis import AircraftRow, AirportRow, FlightRow, GroundingRow, HourRow, RouteRow


class PlanView(OwnedView):
    """A call on one of the caller's own plans. Its answer says in a header whether that plan is valid."""

    def plan(self) -> Plan:
        plan = own_plan(self.owner, self.kwargs["plan_id"])
        self.say_if_valid(plan.valid)
        return plan

    def say_if_valid(self, valid: bool) -> None:
        self.headers["Skymend-Plan-Valid"] = "true" if valid else "false"

    def query(self, query_type: type[Serializer]) -> dict[str, Any]:
        query = query_type(data=self.request.query_params.dict())
        query.is_valid(raise_exception=True)
        return query.validated_data

    def comparison(self) -> comparing.Comparison:
        plan = self.plan()
        other = get_object_or_404(comparing.comparable_with(plan), id=self.kwargs["other_id"])
        return comparing.compare(other, plan)


class RowList(PlanView, generics.ListAPIView):
    """A page of the rows that ``rows`` gives."""

    def rows(self) -> Sequence[Any]:
        raise NotImplementedError

    def get_queryset(self) -> Any:
        # The schema generator calls this too, with no plan.
        return [] if getattr(self, "swagger_fake_view", False) else self.rows()


class Versions(generics.ListAPIView):
    """A scenario's plans, the newest first."""

    queryset = Plan.objects.none()
    serializer_class = PlanVersionSerializer
    parser_classes = [MultiPartParser]

    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        scenario = own_scenario(request.user, kwargs["scenario_id"])
        self.queryset = scenario.plans.defer("report", "snapshot")
        return self.list(request)

    @extend_schema(request=PlanUploadSerializer, responses={201: PlanSerializer})
    def post(self, request: Request, scenario_id: UUID) -> Response:
        """Keep somebody's solution files as a plan, valid or not."""
        scenario = own_scenario(request.user, scenario_id)
        plan = upload_plan(scenario, request.FILES.getlist("file"))
        return Response(PlanSerializer(plan).data, status.HTTP_201_CREATED)


class Detail(PlanView, generics.RetrieveUpdateDestroyAPIView):
    """A plan's report. Only its name, note and chosen mark can be changed."""

    serializer_class = PlanSerializer
    http_method_names = ["get", "head", "patch", "delete", "options"]

    def get_object(self) -> Plan:
        return self.plan()

    def update(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        # The serializer that reads a patch would leave fields with a default out of its answer.
        plan, patch = self.plan(), PlanSerializer(data=request.data, partial=True)
        patch.is_valid(raise_exception=True)
        label_plan(plan, **patch.validated_data)
        return Response(PlanSerializer(plan).data)

    @extend_schema(responses={204: None, 409: OpenApiResponse(OpenApiTypes.OBJECT, "It is in use.")})
    def delete(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Delete a version with its share links and unsaved edits. Its number is never used again.

        It is refused while the plan is being flown, or while a run is working from it.
        """
        try:
            delete_plan(self.plan())
        except PlanInUseError as refusal:
            return Response({"detail": str(refusal)}, status.HTTP_409_CONFLICT)
        return Response(status=status.HTTP_204_NO_CONTENT)


class Download(PlanView):
    gives_files = True

    @extend_schema(
        parameters=[OpenApiParameter("file", enum=list(downloads.FILES), default="solution.zip")],
        responses={
            (200, media.partition(";")[0]): OpenApiTypes.BINARY for media, _ in downloads.FILES.values()
        },
    )
    def get(self, request: Request, plan_id: UUID) -> HttpResponse:
        """A zip of the ROADEF solution files and report.json, unless ``file`` asks for another format."""
        return downloads.respond(self.plan(), request.query_params.get("file", "solution.zip"))


@extend_schema_view(get=extend_schema(parameters=[FlightQuery]))
class Flights(RowList):
    """Each flight as scheduled and as flown."""

    serializer_class = serializers.FlightRowSerializer

    def rows(self) -> Sequence[Any]:
        plan = self.plan()
        flights, fleet = tables.load(plan, FlightRow), tables.load(plan, AircraftRow)
        return find_flights(flights, fleet, **self.query(FlightQuery))


class FlightManifest(PlanView, generics.RetrieveAPIView):
    """A flight's passengers, cabins and connections."""

    serializer_class = serializers.ManifestSerializer

    def get_object(self) -> Any:
        return tables.manifest(self.plan(), self.kwargs["flight_id"])


@extend_schema_view(get=extend_schema(parameters=[TripQuery]))
class Bookings(RowList):
    """Each group of passengers, with its booked trip and its new one. The dearest come first."""

    serializer_class = serializers.TripRowSerializer

    def rows(self) -> Sequence[Any]:
        return find_trips(self.plan(), **self.query(TripQuery))


class Groundings(RowList):
    """Maintenance visits and outages."""

    serializer_class = serializers.GroundingRowSerializer

    def rows(self) -> Sequence[Any]:
        return tables.load(self.plan(), GroundingRow)


class Routes(RowList):
    """Cancelled, created and delayed flights between each pair of airports."""

    serializer_class = serializers.RouteRowSerializer

    def rows(self) -> Sequence[Any]:
        return tables.load(self.plan(), RouteRow)


class Airports(RowList):
    """The airports, those in trouble first."""

    serializer_class = serializers.AirportRowSerializer

    def rows(self) -> Sequence[Any]:
        return tables.load(self.plan(), AirportRow)


@extend_schema_view(
    get=extend_schema(parameters=[OpenApiParameter("airport", description="One airport's code.")])
)
class Movements(RowList):
    """Departures and arrivals against capacity, by airport and hour."""

    serializer_class = serializers.HourRowSerializer

    def rows(self) -> Sequence[Any]:
        airport = self.request.query_params.get("airport")
        return [hour for hour in tables.load(self.plan(), HourRow) if airport in (None, hour.airport)]


class Cost(PlanView, generics.RetrieveAPIView):
    """The components with their weights, those of further data included, and the prices of changes."""

    serializer_class = serializers.CostReportSerializer

    def get_object(self) -> Any:
        return cost_report.build(self.plan())


class Charges(RowList):
    """The flights and bookings behind one component, the largest amount first."""

    serializer_class = serializers.ChargeRowSerializer

    def rows(self) -> Sequence[Any]:
        plan = self.plan()
        if self.kwargs["component"] not in cost_report.titles_of(plan):
            raise Http404
        return cost_report.charges(plan, self.kwargs["component"])


class Compare(PlanView, generics.RetrieveAPIView):
    """This plan (after) against another for the same instance (before)."""

    serializer_class = serializers.ComparisonSerializer

    def get_object(self) -> Any:
        return self.comparison()


class DifferingFlights(RowList):
    """The flights that this plan (after) and another (before) fly differently."""

    serializer_class = serializers.FlightDifferenceSerializer

    def rows(self) -> Sequence[Any]:
        return self.comparison().flights


class Shares(RowList, generics.CreateAPIView):
    """Links that show this plan, read-only, with no sign-in. A viewer is not shown them."""

    serializer_class = ShareSerializer

    def rows(self) -> Sequence[Any]:
        plan = self.plan()
        return list(plan.shares.all()) if may_change(self.owner, plan) else []

    def create(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        plan, serializer = self.plan(), self.get_serializer(data=request.data)
        serializer.is_valid(raise_exception=True)
        serializer.save(plan=plan)
        return Response(serializer.data, status.HTTP_201_CREATED)


class Revoke(generics.DestroyAPIView):
    """Revoke a share link."""

    queryset = Share.objects.none()
    serializer_class = ShareSerializer
    lookup_url_kwarg = "share_id"

    def get_queryset(self) -> QuerySet[Share]:
        return shares_of(self.request.user)
