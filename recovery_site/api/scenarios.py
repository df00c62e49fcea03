"""Scenarios, their disruptions, and starting their runs."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from recovery_site.access import own_instance, runs_of, scenarios_of
from recovery_site.api.base import OwnedViewSet
from recovery_site.api.disruptions import (
    CorrectionSerializer,
    EntrySerializer,
    ReviewedEntrySerializer,
    read_entry,
    show_disruption,
    show_review,
)
from recovery_site.api.fields import MomentField, PeriodSerializer
from recovery_site.api.prices import PricesSerializer, WeightsSerializer
from recovery_site.api.runs import NewRunSerializer, RunSerializer
from recovery_site.desk.news import edits_as_news
from recovery_site.instances import display
from recovery_site.runs import queueing
from recovery_site.scenario_editing import editing
from recovery_site.scenario_editing.clock import reset_clock, set_clock
from recovery_site.scenario_editing.downloads import scenario_archive
from recovery_site.scenario_editing.past import CONFIRMATION, keeping_the_past
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.overlaps import remarks_on, warnings_of
from recovery_site.scenarios.prices import default_prices
from solver.model import READINGS, Period

_CORRECTION = OpenApiParameter(
    CONFIRMATION, bool, description=str(CorrectionSerializer().fields[CONFIRMATION].help_text)
)


class ScenarioSerializer(serializers.Serializer):
    id = serializers.UUIDField(read_only=True)
    instance = serializers.UUIDField(source="instance_id", read_only=True)
    name = serializers.CharField(max_length=200, required=False)
    rules = serializers.ChoiceField(READINGS, required=False)
    window = PeriodSerializer(required=False)
    weights = WeightsSerializer(required=False)
    prices = PricesSerializer(required=False)
    being_flown = serializers.UUIDField(
        source="parent_id", read_only=True, allow_null=True, help_text="The plan that is being flown."
    )
    now = MomentField(read_only=True, allow_null=True, help_text="The clock.")
    created = serializers.DateTimeField(read_only=True)

    def to_representation(self, scenario: Scenario) -> dict[str, Any]:
        """Serialises a scenario under its instance's display, as a list's or a POST's address names none."""
        with display.showing(scenario.instance):
            return super().to_representation(scenario)


class WarnedScenarioSerializer(ScenarioSerializer, CorrectionSerializer):
    """One scenario. Lists leave the warnings out, since they would have to read every instance."""

    warnings = serializers.SerializerMethodField(help_text="A warning for each entry that overrides another.")
    default_prices = serializers.SerializerMethodField(
        help_text="What each price that is null comes to, in the instance's money."
    )
    switched_to_plain = serializers.CharField(
        read_only=True,
        required=False,
        allow_null=True,
        help_text="The reason, if moving the window switched the rules.",
    )

    def get_warnings(self, scenario: Scenario) -> list[str]:
        return warnings_of(scenario)

    def get_default_prices(self, scenario: Scenario) -> dict[str, float]:
        return default_prices(scenario)


class ClockSerializer(CorrectionSerializer):
    plan = serializers.UUIDField()
    now = MomentField()


class NewScenarioSerializer(serializers.Serializer):
    instance = serializers.UUIDField()
    name = serializers.CharField(max_length=200)


class CopySerializer(serializers.Serializer):
    name = serializers.CharField(max_length=200, required=False)


class ScenarioFilterSerializer(serializers.Serializer):
    instance = serializers.UUIDField(required=False)


class Scenarios(mixins.RetrieveModelMixin, mixins.DestroyModelMixin, OwnedViewSet):
    """One of your scenarios. Deleting it deletes its runs and plans."""

    queryset = Scenario.objects.none()
    serializer_class = WarnedScenarioSerializer

    def get_queryset(self) -> QuerySet[Scenario]:
        return scenarios_of(self.owner)

    @extend_schema(parameters=[ScenarioFilterSerializer], responses=ScenarioSerializer(many=True))
    def list(self, request: Request) -> Response:
        """Your scenarios, the oldest first."""
        wanted = ScenarioFilterSerializer(data=request.query_params)
        wanted.is_valid(raise_exception=True)
        return self.paged(self.get_queryset().filter(**wanted.validated_data), ScenarioSerializer)

    @extend_schema(request=NewScenarioSerializer, responses={201: WarnedScenarioSerializer})
    def create(self, request: Request) -> Response:
        """Make a scenario with the instance's own disruptions."""
        data = self.validated(NewScenarioSerializer)
        instance = own_instance(self.owner, data["instance"])
        scenario = editing.create_scenario(instance, data["name"])
        return Response(WarnedScenarioSerializer(scenario).data, status.HTTP_201_CREATED)

    def partial_update(self, request: Request, pk: str) -> Response:
        """Rename it, move its window, or change its weights, prices or reading of the rules."""
        scenario, data, why_plain = self.get_object(), self.validated(WarnedScenarioSerializer), None
        # The past is compared once, around all the changes.
        with keeping_the_past(scenario, data[CONFIRMATION]):
            if "window" in data:
                why_plain = editing.move_window(scenario, Period(**data["window"]), correct_past=True)
            if "rules" in data:
                editing.set_rules(scenario, data["rules"], correct_past=True)
            editing.set_costs(scenario, data.get("weights", {}), data.get("prices", {}))
            scenario.name = data.get("name", scenario.name)
            scenario.save(update_fields=["name"])
        switched = {"switched_to_plain": why_plain if scenario.rules == "plain" else None}
        return Response({**WarnedScenarioSerializer(scenario).data, **switched})

    @extend_schema(request=CopySerializer, responses={201: WarnedScenarioSerializer})
    @action(["POST"], detail=True)
    def copy(self, request: Request, pk: str) -> Response:
        """Copy its disruptions, data, pins and settings, and any plan that is being flown."""
        copy = editing.copy_scenario(self.get_object(), **self.validated(CopySerializer))
        return Response(WarnedScenarioSerializer(copy).data, status.HTTP_201_CREATED)

    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    @action(detail=True, gives_files=True)
    def download(self, request: Request, pk: str) -> HttpResponse:
        """The scenario as a zip of files that can be imported again, with its rules and prices."""
        return scenario_archive(self.get_object())

    @extend_schema(request=ClockSerializer, responses=WarnedScenarioSerializer)
    @action(["PUT"], detail=True)
    def clock(self, request: Request, pk: str) -> Response:
        """Set the plan being flown and the time. Later runs keep what has left, and count changes from it."""
        scenario, data = self.get_object(), self.validated(ClockSerializer)
        parent = scenario.plans.filter(pk=data["plan"]).first()
        if parent is None:
            raise serializers.ValidationError({"plan": ["This scenario has no such plan."]})
        set_clock(scenario, parent, data["now"], data[CONFIRMATION])
        return Response(WarnedScenarioSerializer(scenario).data)

    @extend_schema(request=None, parameters=[_CORRECTION])
    @clock.mapping.delete
    def reset_clock(self, request: Request, pk: str) -> Response:
        """Go back to the start of the window, and to counting changes against the timetable."""
        reset_clock(self.get_object(), self._is_correction())
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(responses=ReviewedEntrySerializer(many=True))
    @action(detail=True)
    def disruptions(self, request: Request, pk: str) -> Response:
        """Its disruptions, in the order in which they were added."""
        scenario = self.get_object()
        airline, rows = scenario.airline(), list(scenario.disruptions.all())
        page, remarks = self.paginate_queryset(rows) or [], remarks_on(scenario, rows)
        shown = [show_disruption(airline, row, remarks.get(row.pk)) for row in page]
        return self.get_paginated_response(shown)

    @extend_schema(request=EntrySerializer, responses={201: ReviewedEntrySerializer})
    @disruptions.mapping.post
    def add_disruption(self, request: Request, pk: str) -> Response:
        """Add a disruption. If the roadef rules would read it differently, the scenario switches to plain."""
        scenario, data = self.get_object(), self.validated(EntrySerializer)
        entry, raises_limit = read_entry(scenario.airline(), data), data.get("raises_limit", False)
        with edits_as_news(scenario):
            disruption, review = editing.add_disruption(scenario, entry, raises_limit, data[CONFIRMATION])
        added = {"id": disruption.pk, "switched_to_plain": review.why_plain}
        return Response(added | show_review(entry, raises_limit, review), status.HTTP_201_CREATED)

    @extend_schema(operation_id="scenarios_disruptions_clear", parameters=[_CORRECTION])
    @disruptions.mapping.delete
    def remove_all_disruptions(self, request: Request, pk: str) -> Response:
        """Remove every disruption."""
        with edits_as_news(scenario := self.get_object()):
            editing.remove_disruptions(scenario, correct_past=self._is_correction())
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(parameters=[_CORRECTION])
    @action(["DELETE"], detail=True, url_path="disruptions/<int:disruption_id>", url_name="disruption")
    def remove_disruption(self, request: Request, pk: str, disruption_id: int) -> Response:
        """Remove one disruption."""
        scenario = self.get_object()
        disruption = get_object_or_404(scenario.disruptions, pk=disruption_id)
        with edits_as_news(scenario):
            editing.remove_disruptions(scenario, disruption.pk, self._is_correction())
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=EntrySerializer, responses=ReviewedEntrySerializer)
    @action(["POST"], detail=True, url_path="disruptions/check", url_name="check")
    def check_disruption(self, request: Request, pk: str) -> Response:
        """Check a disruption and say what it would mean, changing nothing."""
        scenario, data = self.get_object(), self.validated(EntrySerializer)
        entry, raises_limit = read_entry(scenario.airline(), data), data.get("raises_limit", False)
        if not data[CONFIRMATION] and (objections := editing.objections_to(scenario, entry)):
            raise serializers.ValidationError({field: [why] for field, why in objections.items()})
        return Response(show_review(entry, raises_limit, editing.review_entry(scenario, entry, raises_limit)))

    @extend_schema(responses=RunSerializer(many=True))
    @action(detail=True)
    def runs(self, request: Request, pk: str) -> Response:
        """Its runs, the newest first."""
        return self.paged(runs_of(self.owner).filter(scenario=self.get_object()), RunSerializer)

    @extend_schema(request=NewRunSerializer, responses={201: RunSerializer})
    @runs.mapping.post
    def start_run(self, request: Request, pk: str) -> Response:
        """Queue a run of the scenario as it stands now."""
        run = queueing.start_run(self.get_object(), **self.validated(NewRunSerializer))
        return Response(RunSerializer(run).data, status.HTTP_201_CREATED)

    def _is_correction(self) -> bool:
        """Returns whether a DELETE's query confirms a correction. Not every client can give it a body."""
        asked = CorrectionSerializer(data=self.request.query_params)
        asked.is_valid(raise_exception=True)
        return asked.validated_data[CONFIRMATION]
