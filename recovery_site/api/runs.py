"""Following and stopping runs, and keeping the plans that they offer."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from recovery_site.access import runs_of
from recovery_site.api.base import OwnedViewSet
from recovery_site.api.fields import FiniteField, FlightIdField
from recovery_site.api.plans.serializers import FlightDifferenceSerializer, PlanSummarySerializer
from recovery_site.api.plans.version_serializers import PlanSerializer
from recovery_site.api.plans.views import PlanView
from recovery_site.runs import candidates, queueing
from recovery_site.runs.conflicts import blamed_pins
from recovery_site.runs.models import Candidate, Run
from solver.analysis import flight_id
from solver.model import PROFILES


class NewRunSerializer(serializers.Serializer):
    time_limit = FiniteField(
        min_value=queueing.SHORTEST_SECONDS,
        max_value=queueing.LONGEST_SECONDS,
        default=queueing.USUAL_SECONDS,
        help_text="Seconds.",
    )
    profile = serializers.ChoiceField(PROFILES, default="operations")
    seed = serializers.IntegerField(min_value=0, max_value=queueing.LARGEST_SEED, default=0)
    alternatives = serializers.BooleanField(default=False, help_text="Offer up to three candidates.")


class ChangeSerializer(serializers.Serializer):
    flight = FlightIdField()
    change = serializers.CharField(help_text="As the plan's reasons name it.")


class BlamedPinSerializer(serializers.Serializer):
    id = serializers.IntegerField(allow_null=True, help_text="Null if the scenario does not have it now.")
    description = serializers.CharField()
    is_edit = serializers.BooleanField(help_text="It held one of the edits that were being mended.")


class VerdictSerializer(serializers.Serializer):
    cost = serializers.FloatField()
    cost_with_prices = serializers.FloatField(help_text="By the run's objective.")
    changes = serializers.IntegerField()


class CandidateSerializer(serializers.ModelSerializer):
    total_cost = serializers.FloatField(source="cost")
    objective = serializers.FloatField(
        source="report.objective.total", default=None, allow_null=True, help_text="By the run's objective."
    )
    changes = serializers.DictField(source="report.changes", child=serializers.IntegerField())
    summary = PlanSummarySerializer()
    difference = serializers.SerializerMethodField(
        help_text="Its difference from the plan that was questioned."
    )

    class Meta:
        model = Candidate
        fields = ["number", "total_cost", "objective", "changes", "summary", "difference", "plan"]

    @extend_schema_field(VerdictSerializer(allow_null=True))
    def get_difference(self, candidate: Candidate) -> Any:
        verdict = candidates.against_questioned(candidate)
        return verdict and VerdictSerializer(verdict).data


class RunSerializer(serializers.ModelSerializer):
    question = ChangeSerializer(allow_null=True)
    objective_curve = serializers.ListField(
        child=serializers.ListField(child=serializers.FloatField()),
        help_text="Seconds and objective of each better plan. Empty under the challenge profile.",
    )
    curve = serializers.ListField(
        source="cost_curve",
        child=serializers.ListField(child=serializers.FloatField()),
        help_text="Seconds and official cost of each better plan.",
    )

    class Meta:
        model = Run
        fields = [
            "id",
            "scenario",
            "status",
            "plan",
            "kind",
            "based_on",
            "question",
            "profile",
            "time_limit",
            "seed",
            "rules",
            "queue_place",
            "stage",
            "seconds",
            "best_cost",
            "curve",
            "objective_curve",
            "stop_requested",
            "error",
            "conflict",
            "offers_plain",
            "created",
            "finished",
        ]


class Runs(mixins.ListModelMixin, mixins.RetrieveModelMixin, OwnedViewSet):
    """Your runs. A run whose status is `done` has either the id of a `plan`, or candidates."""

    queryset = Run.objects.none()
    serializer_class = RunSerializer

    def get_queryset(self) -> QuerySet[Run]:
        return runs_of(self.owner)

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    def stop(self, request: Request, pk: str) -> Response:
        """End a run early. It becomes `done` with its best plan so far, or `cancelled` if it has none."""
        run = self.get_object()
        queueing.stop_run(run)
        return Response(RunSerializer(run).data)

    @extend_schema(request=None, responses={201: RunSerializer})
    @action(["POST"], detail=True)
    def again(self, request: Request, pk: str) -> Response:
        """Queue the same request on the scenario as it stands now, such as after removing a pin."""
        return Response(RunSerializer(queueing.run_again(self.get_object())).data, status.HTTP_201_CREATED)

    @extend_schema(responses=BlamedPinSerializer(many=True))
    @action(detail=True)
    def pins(self, request: Request, pk: str) -> Response:
        """The pins behind a failed run: a set proved to conflict, or else those that were in the way."""
        return self.paged(blamed_pins(self.get_object()), BlamedPinSerializer)

    @extend_schema(responses=CandidateSerializer(many=True))
    @action(detail=True, url_path="candidates", url_name="candidates")
    def list_candidates(self, request: Request, pk: str) -> Response:
        """Its alternatives, the fewest changes first, or its one answer to "what if not?"."""
        return self.paged(candidates.candidates_of(self.get_object()), CandidateSerializer)

    @extend_schema(responses=FlightDifferenceSerializer(many=True))
    @action(detail=True, url_path="candidates/<int:number>/flights", url_name="differences")
    def candidate_flights(self, request: Request, pk: str, number: int) -> Response:
        """The flights that a candidate changes, or flies otherwise than the plan that was questioned."""
        return self.paged(candidates.differences(self._candidate(number)), FlightDifferenceSerializer)

    @extend_schema(request=None, responses={201: PlanSerializer})
    @action(["POST"], detail=True, url_path="candidates/<int:number>/keep", url_name="keep")
    def keep_candidate(self, request: Request, pk: str, number: int) -> Response:
        """Make a candidate the scenario's next version. Keeping it again gives the same plan."""
        plan = candidates.keep_candidate(self._candidate(number))
        return Response(PlanSerializer(plan).data, status.HTTP_201_CREATED)

    def _candidate(self, number: int) -> Candidate:
        return get_object_or_404(self.get_object().candidates, number=number)


class WhatIf(PlanView):
    @extend_schema(request=ChangeSerializer, responses={201: RunSerializer})
    def post(self, request: Request, plan_id: UUID) -> Response:
        """Queue a short run with one of the plan's changes forbidden. Its candidate has the difference."""
        plan, question = self.plan(), self.validated(ChangeSerializer)
        run = queueing.ask_what_if(plan, flight_id(question["flight"]), question["change"])
        return Response(RunSerializer(run).data, status.HTTP_201_CREATED)
