"""A live day in JSON."""

from datetime import datetime
from typing import Any

from rest_framework.serializers import (
    BooleanField,
    CharField,
    FloatField,
    IntegerField,
    JSONField,
    ListField,
    Serializer,
    SerializerMethodField,
    UUIDField,
    ValidationError,
)

from recovery_site.api.disruptions import EntrySerializer, entry_fields
from recovery_site.api.fields import FlightIdField, MomentField
from recovery_site.desk.feed import MOST_ITEMS
from recovery_site.scenarios.snapshots import read_entry
from solver.model import moment_from


class DeskClockSerializer(Serializer):
    now = MomentField(required=False, help_text="The time to set the clock to. It cannot go back.")
    running = BooleanField(required=False, allow_null=True, help_text="The clock goes on in real time.")


class NewsItemSerializer(EntrySerializer):
    """An entry, as for a scenario's disruptions, with the sender's own id."""

    correct_past = None  # type: ignore[assignment]
    raises_limit = None  # type: ignore[assignment]
    id = CharField(max_length=200, help_text="An item that comes again under its id is taken only once.")
    sent = CharField(
        required=False,
        help_text="When it was sent, in ISO 8601, and in UTC unless it has an offset. Of the items on one "
        "subject, the one sent last counts, in whatever order they come.",
    )
    withdrawn = BooleanField(default=False, help_text="Takes back the item with this id.")

    def validate_sent(self, text: str) -> float:
        try:
            when = datetime.fromisoformat(text)
        except ValueError:
            raise ValidationError("Give a time such as 2008-02-22T07:10:30-05:00.") from None
        offset = when.utcoffset()
        seconds = when.second + when.microsecond / 1e6 - (offset.total_seconds() if offset else 0)
        return moment_from(when) + seconds / 60


class BatchSerializer(Serializer):
    now = MomentField(required=False, help_text="For a replay: moves the clock forward to this time first.")
    items = ListField(child=JSONField(), max_length=MOST_ITEMS)


class DocumentedBatchSerializer(BatchSerializer):
    """A batch of news. Each item is checked by itself, so a faulty one does not hold up the others."""

    items = NewsItemSerializer(many=True)  # type: ignore[assignment]


class NewsEditSerializer(EntrySerializer):
    correct_past = None  # type: ignore[assignment]
    raises_limit = None  # type: ignore[assignment]
    revision = IntegerField(help_text="The revision that was read. An older one is refused with status 409.")


class RevisionSerializer(Serializer):
    revision = IntegerField(help_text="The revision that was read. An older one is refused with status 409.")


class ReceiptSerializer(Serializer):
    id = CharField(allow_null=True)
    outcome = CharField(help_text="entered, corrected, withdrawn, repeated, outdated or refused.")
    news = IntegerField(allow_null=True, help_text="The entry's id at the desk.")
    faults = JSONField(source="errors", allow_null=True, help_text="Why it was refused, by field.")


class ReceiptsSerializer(Serializer):
    items = ReceiptSerializer(many=True)
    version = CharField()


class NewsSerializer(Serializer):
    id = IntegerField()
    text = CharField()
    revision = IntegerField()
    state = CharField(help_text="in_force, replaced or withdrawn.")
    by = CharField()
    entry = SerializerMethodField()

    def get_entry(self, row: dict[str, Any]) -> dict[str, Any]:
        return entry_fields(read_entry(row["content"]))


class _OrderSerializer(Serializer):
    due = MomentField()
    desk = CharField()
    airport = CharField()
    flight = FlightIdField(allow_null=True)
    text = CharField()
    reason = CharField()


class DeskActionSerializer(_OrderSerializer):
    id = IntegerField()
    superseded = BooleanField(help_text="A later action changes the same thing again.")
    done = BooleanField()
    by = CharField(help_text="Who ticked it off.")


class TickSerializer(Serializer):
    done = BooleanField()


class ProposedDecisionSerializer(Serializer):
    key = CharField()
    kind = CharField()
    title = CharField()
    cause = CharField()
    gain = CharField()
    due = MomentField()
    flights = ListField(child=FlightIdField())
    state = CharField(help_text="open, accepted or rejected.")
    can_reject = BooleanField()
    was_rejected = BooleanField(help_text="If it is open nonetheless, no plan was found without it.")
    actions = _OrderSerializer(many=True)


class ProposedFlightSerializer(Serializer):
    id = FlightIdField()
    name = CharField()
    origin = CharField()
    destination = CharField()
    aircraft = CharField(allow_null=True)
    departure = MomentField()
    arrival = MomentField()


class ProposalSerializer(Serializer):
    status = CharField(help_text="none, working, ready or failed.")
    plan = UUIDField(allow_null=True)
    error = CharField()
    stale = BooleanField(help_text="The plan does not answer the latest news.")
    decisions = ProposedDecisionSerializer(many=True)
    flights = ProposedFlightSerializer(
        many=True, help_text="The flights as the open decisions would fly them."
    )


class AnswerSerializer(Serializer):
    plan = UUIDField(help_text="The proposed plan that these answers are about.")
    accept = ListField(child=CharField(), required=False, help_text="The keys of the decisions to accept.")
    accept_all = BooleanField(
        default=False, help_text="Accepts every open decision that is not rejected here."
    )
    reject = ListField(child=CharField(), required=False, help_text="The keys of the decisions to reject.")
    take_back = ListField(child=CharField(), required=False, help_text="The keys of rejections to lift.")


class LiveFlightSerializer(ProposedFlightSerializer):
    """A flight of a live day. Its departure and arrival are the best known times."""

    scheduled_departure = MomentField(allow_null=True)
    scheduled_arrival = MomentField(allow_null=True)
    actual_departure = MomentField(source="off_block", allow_null=True)
    actual_arrival = MomentField(source="on_block", allow_null=True)
    delay = IntegerField(help_text="The minutes from the scheduled departure.")
    status = CharField(help_text="planned, airborne, arrived, cancelled or cannot_fly.")
    diverted_from = CharField(allow_null=True)
    why = CharField(help_text="Why it cannot go as in the plan being flown.")


class AlertSerializer(Serializer):
    kind = CharField(help_text="connection, curfew, crew or position.")
    due = MomentField()
    broken = BooleanField(help_text="It goes wrong if nobody acts. Otherwise it is only close.")
    flight = FlightIdField()
    aircraft = CharField()
    text = CharField()


class LiveDaySerializer(Serializer):
    version = CharField(help_text="Also the ETag. With If-None-Match, an unchanged day answers 304.")
    flights_version = CharField(help_text="Changes when the flights do.")
    clock = MomentField()
    running = BooleanField()
    flown = UUIDField(allow_null=True, help_text="The plan being flown, or null for the timetable.")
    punctuality = JSONField()
    damage = JSONField(help_text="What the news does to the plan being flown if nobody acts.")
    alerts = AlertSerializer(many=True)
    proposal = ProposalSerializer(allow_null=True)
    rejected = JSONField()
    actions = DeskActionSerializer(many=True, help_text="The open ones, and the last that were ticked off.")
    news = NewsSerializer(many=True, help_text="The latest entries.")


class SwapQuerySerializer(Serializer):
    flight = FlightIdField()


class ChosenSwapSerializer(SwapQuerySerializer):
    aircraft = CharField()


class SwapCandidateSerializer(Serializer):
    aircraft = CharField()
    departure = MomentField()
    gain = FloatField(help_text="In the objective, against the day on which nobody acts.")
    minutes_saved = IntegerField()
    flights_saved = IntegerField()
    broken = ListField(child=CharField(), help_text="The rules that it would break.")
    text = CharField()
