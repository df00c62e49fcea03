"""Following and stopping runs."""

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from recovery_site.api.base import OwnedViewSet
from recovery_site.api.fields import FiniteField
from recovery_site.runs import queueing
from recovery_site.runs.models import Run
from solver.model.options import PROFILES


class NewRunSerializer(serializers.Serializer):
    time_limit = FiniteField(
        min_value=queueing.SHORTEST_SECONDS,
        max_value=queueing.LONGEST_SECONDS,
        default=queueing.USUAL_SECONDS,
        help_text="Seconds.",
    )
    profile = serializers.ChoiceField(PROFILES, default="operations")
    seed = serializers.IntegerField(min_value=0, max_value=queueing.LARGEST_SEED, default=0)


class RunSerializer(serializers.ModelSerializer):
    curve = serializers.ListField(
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
            "profile",
            "time_limit",
            "seed",
            "rules",
            "queue_place",
            "stage",
            "seconds",
            "best_cost",
            "curve",
            "stop_requested",
            "error",
            "conflict",
            "offers_plain",
            "created",
            "finished",
        ]


class Runs(mixins.ListModelMixin, mixins.RetrieveModelMixin, OwnedViewSet):
    """Your runs. `plan` is an id once the status is `done`."""

    queryset = Run.objects.none()
    serializer_class = RunSerializer

    def get_queryset(self) -> QuerySet[Run]:
        return queueing.runs_of(self.owner)

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    def stop(self, request: Request, pk: str) -> Response:
        """End a run early. It becomes `done` with its best plan so far, or `cancelled` if it has none."""
        run = self.get_object()
        queueing.stop_run(run)
        return Response(RunSerializer(run).data)
