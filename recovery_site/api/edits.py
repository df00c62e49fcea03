"""Edits by hand in the REST API."""

from typing import Any
from uuid import UUID

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import (
    BooleanField,
    CharField,
    ChoiceField,
    IntegerField,
    ListField,
    Serializer,
)

from recovery_site.api.base import require_fields
from recovery_site.api.fields import ContentField, FiniteField, FlightIdField, LegsField, MomentField
from recovery_site.api.plans.serializers import (
    FigureSerializer,
    FlightDifferenceSerializer,
    ViolationSerializer,
)
from recovery_site.api.plans.version_serializers import PlanSerializer
from recovery_site.api.plans.views import PlanView
from recovery_site.api.runs import RunSerializer
from recovery_site.edits import drafting
from recovery_site.edits.consequences import consequences
from recovery_site.edits.kinds import KINDS, make_edit
from recovery_site.plans.models import Plan
from recovery_site.runs.queueing import LONGEST_SECONDS, MENDING_SECONDS, SHORTEST_SECONDS, pin_and_mend


class NewEditSerializer(Serializer):
    """The kind decides which fields are needed."""

    kind = ChoiceField(list(KINDS))
    flight = FlightIdField(required=False)
    departure = MomentField(required=False)
    aircraft = CharField(required=False)
    rest = BooleanField(
        default=False, help_text="For a swap: the two aircraft exchange the rest of their routes."
    )
    origin = CharField(required=False)
    destination = CharField(required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return require_fields(attrs, KINDS[attrs["kind"]].needed, "This kind of edit needs it.")


class DraftEditSerializer(Serializer):
    id = IntegerField()
    content = ContentField()
    description = CharField()


class KnockOnSerializer(Serializer):
    flight = FlightIdField()
    aircraft = CharField()
    departure = MomentField()
    minutes = IntegerField(help_text="How much later it leaves than before the edits.")


class ReseatedSerializer(Serializer):
    booking = IntegerField()
    passengers = IntegerField()
    before = LegsField(help_text="The legs still to fly: a flight's id and a cabin for each.")
    after = LegsField(help_text="Empty if they are no longer carried.")


class ConsequencesSerializer(Serializer):
    edits = DraftEditSerializer(many=True)
    valid = BooleanField(help_text="Whether the edited plan is valid.")
    violations = ViolationSerializer(many=True)
    total = FigureSerializer()
    objective = FigureSerializer(allow_null=True, help_text="By the scenario's objective.")
    components = FigureSerializer(many=True, help_text="The weighted cost components that change.")
    knock_ons = KnockOnSerializer(many=True)
    reseated = ReseatedSerializer(many=True)
    differences = FlightDifferenceSerializer(many=True)
    replaces = ListField(child=CharField(), help_text="Describes the pins that mending would remove.")


class UndoSerializer(Serializer):
    edit = IntegerField(
        required=False, help_text="The id of the last edit. If that edit has gone, nothing is undone."
    )


class MendSerializer(Serializer):
    time_limit = FiniteField(min_value=SHORTEST_SECONDS, max_value=LONGEST_SECONDS, default=MENDING_SECONDS)


class Edits(PlanView):
    serializer_class = ConsequencesSerializer

    def get(self, request: Request, plan_id: UUID) -> Response:
        """The plan's unsaved edits, and what they do."""
        return _consequences(self.plan())

    @extend_schema(request=NewEditSerializer, responses={201: ConsequencesSerializer})
    def post(self, request: Request, plan_id: UUID) -> Response:
        """Make one more edit. It may break a rule, which the answer then lists."""
        plan, values = self.plan(), self.validated(NewEditSerializer)
        drafting.add_edit(plan, make_edit(plan.scenario.instance.parsed(), values["kind"], values))
        return _consequences(plan, status.HTTP_201_CREATED)

    def delete(self, request: Request, plan_id: UUID) -> Response:
        """Discard every unsaved edit."""
        drafting.discard_edits(self.plan())
        return Response(status=status.HTTP_204_NO_CONTENT)


class Undo(PlanView):
    @extend_schema(request=UndoSerializer, responses=ConsequencesSerializer)
    def post(self, request: Request, plan_id: UUID) -> Response:
        """Take back the last edit."""
        plan = self.plan()
        drafting.undo_edit(plan, self.validated(UndoSerializer).get("edit"))
        return _consequences(plan)


class Save(PlanView):
    @extend_schema(request=None, responses={201: PlanSerializer})
    def post(self, request: Request, plan_id: UUID) -> Response:
        """Keep the edited plan as the scenario's next version, valid or not."""
        saved = drafting.save_edits(self.plan())
        self.say_if_valid(saved.valid)
        return Response(PlanSerializer(saved).data, status.HTTP_201_CREATED)


class Mend(PlanView):
    @extend_schema(request=MendSerializer, responses={201: RunSerializer})
    def post(self, request: Request, plan_id: UUID) -> Response:
        """Pin the edits and queue a run that mends the rest. If it finds no plan, the edits are restored."""
        run = pin_and_mend(self.plan(), **self.validated(MendSerializer))
        return Response(RunSerializer(run).data, status.HTTP_201_CREATED)


def _consequences(plan: Plan, code: int = status.HTTP_200_OK) -> Response:
    return Response(ConsequencesSerializer(consequences(plan)).data, code)


app_name = "edits_api"
urlpatterns = [
    path("plans/<uuid:plan_id>/edits/", Edits.as_view(), name="edits"),
    path("plans/<uuid:plan_id>/edits/undo/", Undo.as_view(), name="undo"),
    path("plans/<uuid:plan_id>/edits/save/", Save.as_view(), name="save"),
    path("plans/<uuid:plan_id>/edits/mend/", Mend.as_view(), name="mend"),
]
