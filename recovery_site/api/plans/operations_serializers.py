"""The rows of a plan's speed, maintenance and crews, as the API and the workbook give them."""

from rest_framework.serializers import BooleanField, CharField, FloatField, IntegerField, Serializer

from recovery_site.api.fields import FlightIdField, MomentField


class SpeedSummarySerializer(Serializer):
    flights = IntegerField(help_text="Those that are sped up.")
    minutes = IntegerField(help_text="Gained in all.")
    fuel = FloatField(help_text="The extra cost, unweighted.")
    planned_speed_cost = FloatField(
        allow_null=True,
        help_text="The cheaper of this plan slowed down and the plan that its run found at planned speed. "
        "Like the next two, null without cruise data, for an invalid plan, and if only speed makes it valid.",
    )
    cost_with_speed = FloatField(allow_null=True, help_text="The plan's own total.")
    saving = FloatField(allow_null=True, help_text="What speed gains, after its fuel.")


class CutRowSerializer(Serializer):
    id = FlightIdField(help_text="The flight's id.")
    origin = CharField()
    destination = CharField()
    aircraft = CharField()
    departure = MomentField()
    arrival = MomentField()
    minutes = IntegerField(help_text="Gained on the planned duration.")
    fuel = FloatField(help_text="The extra cost, unweighted.")
    reason = CharField()


class VisitRowSerializer(Serializer):
    aircraft = CharField()
    airport = CharField()
    start = MomentField()
    end = MomentField()
    cost = FloatField()
    reason = CharField()


class AllowanceRowSerializer(Serializer):
    aircraft = CharField()
    moment = MomentField()
    minutes = IntegerField(help_text="The flying minutes that are left.")
    cycles = IntegerField()
    calendar = IntegerField(help_text="Minutes.")


class BayRowSerializer(Serializer):
    airport = CharField()
    start = MomentField()
    end = MomentField()
    used = IntegerField()
    bays = IntegerField()
    is_open = BooleanField()


class CrewRowSerializer(Serializer):
    name = CharField()
    family = CharField()
    base = CharField()
    is_reserve = BooleanField()
    status = CharField(
        help_text="unchanged or changed from its planned duties; for a reserve, on standby or called out."
    )
    last_airport = CharField()
    pay = FloatField(help_text="Beyond the planned duties. Like the next four, an unweighted cost.")
    reserve = FloatField()
    deadheads = FloatField()
    sent_home = FloatField()
    extensions = FloatField()


class DutyRowSerializer(Serializer):
    crew = CharField()
    start = MomentField(help_text="When the crew reports.")
    end = MomentField()
    latest_end = MomentField(help_text="By the duty limit, without an extension.")
    flying = IntegerField(help_text="Minutes.")
    flying_limit = IntegerField()
    origin = CharField(help_text="Where the crew reports.")
    sectors = IntegerField(help_text="The flights that it works.")
    extension = IntegerField(help_text="The minutes that the captain is asked to confirm.")
    is_outside_rules = BooleanField(help_text="A leg is too long for any legal duty, so no limit is checked.")


class CrewLegRowSerializer(Serializer):
    crew = CharField()
    flight = FlightIdField()
    origin = CharField()
    destination = CharField()
    departure = MomentField()
    arrival = MomentField()
    aircraft = CharField()
    is_deadhead = BooleanField()
    is_new = BooleanField(help_text="The crew's planned duties do not have this leg.")
    latest_departure = MomentField(
        allow_null=True,
        help_text="The last that this crew's duty limit allows, if it is still to work the flight.",
    )


class CrewChangeSerializer(Serializer):
    crew = CharField()
    kind = CharField(help_text="called out, works, deadheads, taken off, report, extension or sent home.")
    flight = FlightIdField(allow_null=True)
    action = CharField()
    reason = CharField()
    due = MomentField()
