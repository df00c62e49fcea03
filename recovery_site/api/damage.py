"""What a scenario's disruptions do if nobody optimises."""

from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import (
    BooleanField,
    CharField,
    FloatField,
    IntegerField,
    ListField,
    Serializer,
)

from recovery_site.api.base import ScenarioView
from recovery_site.api.fields import FlightIdField, MomentField
from recovery_site.plans.crew_hours import CrewHours, crew_hours
from recovery_site.plans.damage import Preview, preview


class DamageSerializer(Serializer):
    cost = FloatField(help_text="The official total.")
    objective = FloatField(help_text="The same day by the scenario's objective.")
    valid = BooleanField(help_text="False where a rule is broken even so, and the true cost may be higher.")
    violations = ListField(child=CharField())
    flights_delayed = IntegerField()
    flights_cancelled = IntegerField()
    connections_missed = IntegerField()
    passengers_missing_connections = IntegerField()
    passengers_delayed = IntegerField()
    passengers_stranded = IntegerField()
    passengers_not_travelling = IntegerField()


class HitSerializer(Serializer):
    flight = FlightIdField(source="flight.key")
    origin = CharField(source="flight.origin")
    destination = CharField(source="flight.destination")
    departure = MomentField(source="flight.departure", help_text="In the plan being flown, or the timetable.")
    aircraft = CharField(source="flight.aircraft")
    how = CharField(help_text="delayed or cancelled.")
    delay = IntegerField(allow_null=True, help_text="Minutes after that departure.")
    why = CharField()


class MissedConnectionSerializer(Serializer):
    airport = CharField(source="onward.origin")
    inbound = FlightIdField(source="inbound.key")
    onward = FlightIdField(source="onward.key")
    minutes = IntegerField(help_text="Between the two; negative if the onward flight has left.")
    passengers = IntegerField()


class CrewFlightSerializer(Serializer):
    crew = CharField()
    flight = FlightIdField(source="flight.key")
    origin = CharField(source="flight.origin")
    destination = CharField(source="flight.destination")
    departure = MomentField(source="flight.departure", help_text="In the plan being flown, or the timetable.")
    latest_departure = MomentField(
        allow_null=True, help_text="The last that the crew's duty limit allows. Null if none is legal."
    )


class OutOfHoursSerializer(CrewFlightSerializer):
    at = MomentField(help_text="When the crew reaches its limit.")
    minutes_over = IntegerField(help_text="How far beyond the limit the flight would land.")
    message = CharField()


class DamageView(ScenarioView):
    def damage(self) -> Preview:
        scenario = self.scenario()
        return preview(scenario, scenario.snapshot())

    def crews(self) -> CrewHours:
        scenario = self.scenario()
        return crew_hours(scenario, scenario.snapshot()) or CrewHours([], [])


class Damage(DamageView):
    serializer_class = DamageSerializer

    def get(self, request: Request, scenario_id: UUID) -> Response:
        """The cost and the counts if nobody acts.

        Delays carry on along each route, flights that cannot fly are cancelled, and passengers take the next
        free seat.
        """
        damage = self.damage()
        more = {"violations": damage.violations, "objective": damage.objective}
        return Response(DamageSerializer(damage.figures._asdict() | more).data)


class FlightsHit(DamageView):
    @extend_schema(responses=HitSerializer(many=True))
    def get(self, request: Request, scenario_id: UUID) -> Response:
        """The flights that are delayed or cancelled if nobody acts, in order of departure."""
        return self.paged(self.damage().flights, HitSerializer)


class ConnectionsMissed(DamageView):
    @extend_schema(responses=MissedConnectionSerializer(many=True))
    def get(self, request: Request, scenario_id: UUID) -> Response:
        """The connections that are missed if nobody acts, those with the most passengers first."""
        return self.paged(self.damage().connections, MissedConnectionSerializer)


class CrewsOutOfHours(DamageView):
    @extend_schema(responses=OutOfHoursSerializer(many=True))
    def get(self, request: Request, scenario_id: UUID) -> Response:
        """The crews that go out of hours if nobody acts, the earliest first."""
        return self.paged(self.crews().out_of_hours, OutOfHoursSerializer)


class LatestDepartures(DamageView):
    @extend_schema(responses=CrewFlightSerializer(many=True))
    def get(self, request: Request, scenario_id: UUID) -> Response:
        """The latest legal departure of each flight that its crew reaches if nobody acts."""
        return self.paged(self.crews().latest_departures, CrewFlightSerializer)
