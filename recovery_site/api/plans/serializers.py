"""A plan's rows as the API gives them. The spreadsheets take their columns from here too."""

from collections.abc import Sequence
from typing import Any

from rest_framework import serializers
from rest_framework.serializers import BooleanField, CharField, FloatField, IntegerField, Serializer

from recovery_site.api.fields import FlightIdField, FlightNameField, LegsField, MomentField
from recovery_site.plans.explanations import DecisionRow
from solver.analysis import OUTCOMES
from solver.control import Action


class FlightRowSerializer(Serializer):
    id = FlightIdField(help_text="The number and the date.")
    number = FlightNameField(help_text="On an airline's own day, its designator.")
    origin = CharField()
    destination = CharField()
    status = CharField(help_text="Against the timetable, like the scheduled values and the delay.")
    scheduled_departure = MomentField(allow_null=True)
    scheduled_arrival = MomentField(allow_null=True)
    scheduled_aircraft = CharField(allow_null=True)
    departure = MomentField(allow_null=True)
    arrival = MomentField(allow_null=True)
    aircraft = CharField(allow_null=True)
    family = CharField()
    delay = IntegerField(allow_null=True, help_text="Minutes.")
    booked = IntegerField()
    passengers = IntegerField()
    minutes_gained = IntegerField(help_text="By flying faster than planned.")
    since_last_plan = CharField(
        allow_null=True, help_text="The change from the plan that was being flown; null if there was none."
    )
    previous_departure = MomentField(
        allow_null=True, help_text="In the plan that was being flown, like the next two."
    )
    previous_arrival = MomentField(allow_null=True)
    previous_aircraft = CharField(allow_null=True)
    is_positioning = BooleanField(help_text="It flies with nobody aboard, though created or booked.")


class TripRowSerializer(Serializer):
    booking = IntegerField()
    passengers = IntegerField()
    booked = IntegerField(help_text="Passengers in the whole booking, which may be split over several rows.")
    origin = CharField()
    destination = CharField()
    outcome = serializers.ChoiceField(OUTCOMES)
    booked_legs = LegsField(help_text="A flight's id and a cabin for each leg, separated by spaces.")
    legs = LegsField()
    delay = IntegerField(allow_null=True, help_text="Minutes.")
    cost = FloatField()
    left_out = BooleanField(help_text="The plan has no line for these passengers, so its cost misses them.")


class ChargeRowSerializer(Serializer):
    component = CharField()
    amount = FloatField(help_text="Unweighted.")
    flight = FlightIdField(allow_null=True)
    booking = IntegerField(allow_null=True)
    passengers = IntegerField(allow_null=True)
    origin = CharField(help_text="For a missing aircraft, where it is wanted.")
    destination = CharField()
    model = CharField(allow_null=True)
    subject = CharField(allow_null=True, help_text="The aircraft of a visit, or the crew.")


class GroundingRowSerializer(Serializer):
    aircraft = CharField()
    kind = CharField(help_text="maintenance if it is fixed, visit if the plan chose it, or outage.")
    start = MomentField()
    end = MomentField()
    airport = CharField(allow_null=True)


class AirportRowSerializer(Serializer):
    code = CharField()
    name = CharField()
    latitude = FloatField(allow_null=True)
    longitude = FloatField(allow_null=True)
    disrupted = BooleanField()
    movements = IntegerField()
    full_hours = IntegerField()
    over_hours = IntegerField()


class HourRowSerializer(Serializer):
    airport = CharField()
    start = MomentField()
    disrupted = BooleanField()
    scheduled_departures = IntegerField()
    departures = IntegerField()
    departures_limit = IntegerField(allow_null=True)
    departures_over = BooleanField()
    scheduled_arrivals = IntegerField()
    arrivals = IntegerField()
    arrivals_limit = IntegerField(allow_null=True)
    arrivals_over = BooleanField()


class RouteRowSerializer(Serializer):
    one_end = CharField()
    other_end = CharField()
    flights = IntegerField()
    cancelled = IntegerField()
    created = IntegerField()
    delayed = IntegerField()


class CabinLoadSerializer(Serializer):
    cabin = CharField()
    booked = IntegerField()
    passengers = IntegerField()
    seats = IntegerField(allow_null=True)


class ConnectionSerializer(Serializer):
    flight = FlightIdField(source="flight.id")
    passengers = IntegerField()
    minutes = IntegerField(allow_null=True)


class ManifestSerializer(Serializer):
    flight = FlightRowSerializer()
    cabins = CabinLoadSerializer(many=True)
    inbound = ConnectionSerializer(many=True)
    onward = ConnectionSerializer(many=True)
    aboard = TripRowSerializer(many=True)
    displaced = TripRowSerializer(many=True)


class PlanSummarySerializer(Serializer):
    flights_completed = IntegerField(help_text="The timetable's flights that fly, ground shuttles apart.")
    completion = FloatField(help_text="The same as a percentage.")
    punctuality = FloatField(help_text="The percentage of those that land less than 15 minutes late.")
    longest_delay = IntegerField(help_text="Minutes behind the timetable, at departure.")
    passengers_over_3_hours = IntegerField()
    passengers_overnight = IntegerField(help_text="Those of them whose delay runs through the night.")
    passengers_not_carried = IntegerField(help_text="Stranded or not travelling.")
    window_start = MomentField()
    window_end = MomentField()
    flights = IntegerField()
    flights_cancelled = IntegerField()
    flights_created = IntegerField()
    flights_swapped = IntegerField()
    flights_delayed = IntegerField()
    imposed_cancellations = IntegerField()
    imposed_delays = IntegerField()
    passengers = IntegerField()
    passengers_late = IntegerField()
    mean_delay = IntegerField(help_text="Minutes, over the passengers who are late.")
    passengers_rebooked = IntegerField()
    passengers_stranded = IntegerField()
    passengers_not_travelling = IntegerField()
    passengers_left_out = IntegerField(
        default=0, help_text="Those whom an invalid plan does not mention. The counts above include them."
    )
    changed_since_last_plan = IntegerField(
        allow_null=True,
        help_text="Flights that differ from the plan that was being flown; null if there was none. "
        "Every other count of flights is against the timetable.",
    )


class ViolationSerializer(Serializer):
    rule = CharField()
    report = CharField(
        allow_null=True, help_text="The official checker's report, or null if that checker misses it."
    )
    message = CharField()


class CostComponentSerializer(Serializer):
    name = CharField()
    title = CharField()
    amount = FloatField()
    weight = FloatField()
    weighted = FloatField()


class PricedChangeSerializer(Serializer):
    kind = CharField()
    flights = IntegerField()
    price = FloatField()
    amount = FloatField()


class ObjectivePartSerializer(Serializer):
    name = CharField(help_text="A part that has a price is named after that price.")
    label = CharField()  # type: ignore[assignment]  # The serializer keeps its fields apart.
    quantity = FloatField(allow_null=True)
    amount = FloatField()


class CostReportSerializer(Serializer):
    components = CostComponentSerializer(many=True)
    total = FloatField()
    changes = PricedChangeSerializer(many=True)
    change_prices = FloatField()
    total_with_changes = FloatField()
    parts = ObjectivePartSerializer(
        many=True, help_text="Of the scenario's objective, the official cost first."
    )
    objective = FloatField(allow_null=True, help_text="Their sum. Null for an invalid plan.")


class FigureSerializer(Serializer):
    name = CharField()
    before = FloatField()
    after = FloatField()
    difference = FloatField()


class ComparisonSerializer(Serializer):
    total = FigureSerializer()
    objective = FigureSerializer(allow_null=True, help_text="Null where only the costs can be compared.")
    components = FigureSerializer(many=True)
    counts = FigureSerializer(many=True)
    same_inputs = BooleanField()


class FlightDifferenceSerializer(Serializer):
    before = FlightRowSerializer(allow_null=True)
    after = FlightRowSerializer(allow_null=True)


class ReasonRowSerializer(Serializer):
    flight = FlightIdField(help_text="The flight's id.")
    origin = CharField()
    destination = CharField()
    change = CharField(help_text="cancelled, created, swapped, retimed, sped up or crew.")
    cause = CharField(help_text="The kind of the nearest cause.")
    text = CharField()
    traced_to = CharField(help_text="The kind of the root cause, or unknown if none was found.")


class ActionRowSerializer(Serializer):
    due = MomentField()
    desk = CharField()
    airport = CharField()
    kind = CharField()
    flight = FlightIdField(allow_null=True)
    text = CharField()
    reason = CharField()


class SavedSerializer(Serializer):
    cancellations = IntegerField()
    flight_minutes = IntegerField()
    passengers_not_carried = IntegerField()
    passenger_minutes = IntegerField()


class DecisionRowSerializer(Serializer):
    key = CharField(help_text="The same kinds of change to the same flights have the same key in any plan.")
    due = MomentField()
    kind = CharField(help_text="flights, passengers, crews, maintenance, speed or imposed.")
    title = CharField()
    cause = CharField()
    gain = CharField()
    action_count = IntegerField()


class DecisionSerializer(DecisionRowSerializer):
    saved = SavedSerializer(help_text="What it avoids, against doing nothing. Below zero, it adds to that.")
    can_forbid = BooleanField(help_text="False if it has no change that can be forbidden.")
    flights = serializers.ListField(child=FlightIdField())
    actions = ActionRowSerializer(many=True)


def with_actions(decisions: Sequence[tuple[DecisionRow, list[Action]]]) -> list[dict[str, Any]]:
    """Returns the decisions in the shape that ``DecisionSerializer`` reads."""
    return [
        row._asdict() | {"action_count": row.action_count, "actions": actions} for row, actions in decisions
    ]


class RebookingRowSerializer(Serializer):
    due = MomentField()
    airport = CharField()
    booking = IntegerField()
    passengers = IntegerField()
    destination = CharField()
    booked_legs = LegsField(
        help_text="The legs that they had still to fly: a flight's id and a cabin for each."
    )
    legs = LegsField(help_text="The legs that they get instead.")
    outcome = CharField()
    delay = IntegerField(allow_null=True, help_text="Minutes.")
    reason = CharField()
