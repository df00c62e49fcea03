"""A plan beside what the airline really did."""

from uuid import UUID

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import CharField, IntegerField, ListField, Serializer

from recovery_site.api.plans.views import PlanView
from recovery_site.plans.actuals import beside_actuals


class PerformanceSerializer(Serializer):
    cancelled = IntegerField()
    created = IntegerField()
    delayed = IntegerField()
    delay_minutes = IntegerField(help_text="Of departures, in all.")
    longest_delay = IntegerField(help_text="Minutes.")
    score = IntegerField(help_text="The minutes of delay, plus 180 for each flight cancelled or created.")


class ActualsSerializer(Serializer):
    flights = IntegerField(help_text="Those that were due out from the plan's clock on.")
    plan = PerformanceSerializer()
    airline = PerformanceSerializer(source="other")
    caveats = ListField(child=CharField(), help_text="Show these wherever you show the figures.")


class Actuals(PlanView):
    serializer_class = ActualsSerializer

    def get(self, request: Request, plan_id: UUID) -> Response:
        """The plan and what the airline really did, under one measure. Only a BTS day has this."""
        return Response(ActualsSerializer(beside_actuals(self.plan())).data)
