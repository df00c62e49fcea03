"""A plan itself, its upload and its share links, as the API gives and takes them."""

from datetime import datetime
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.serializers import BooleanField, CharField, FloatField, IntegerField, Serializer

from recovery_site.api.plans.serializers import PlanSummarySerializer, ViolationSerializer
from recovery_site.plans import tables
from recovery_site.plans.models import Plan, Share


class PlanVersionSerializer(serializers.ModelSerializer):
    version = IntegerField(source="number", read_only=True, help_text="Counts from 1 in each scenario.")
    total_cost = FloatField(source="cost", read_only=True)
    changes = serializers.DictField(
        child=IntegerField(),
        read_only=True,
        help_text="Since the plan that was being flown, if there was one. "
        "A plan's summary counts from the timetable.",
    )

    class Meta:
        model = Plan
        read_only_fields = ["id", "scenario", "created", "source", "valid", "parent", "based_on"]
        fields = [*read_only_fields, "version", "name", "note", "chosen", "total_cost", "changes"]
        # Choosing a plan unmarks the other one, so the constraint of one chosen plan is not checked here.
        validators: list[Any] = []


class PlanSerializer(PlanVersionSerializer):
    official_valid = BooleanField(source="report.official_valid", read_only=True)
    violations = ViolationSerializer(source="report.violations", many=True, read_only=True)
    warnings = ViolationSerializer(source="report.warnings", many=True, read_only=True)
    file_warnings = serializers.ListField(
        source="report.file_warnings", child=CharField(), read_only=True, default=list
    )
    cost = serializers.DictField(source="report.cost", child=FloatField(), read_only=True)
    options = serializers.DictField(read_only=True, allow_null=True, help_text="Null unless a run made it.")
    stages = serializers.ListField(
        source="report.stages", child=serializers.DictField(), read_only=True, default=list
    )
    first_valid_seconds = FloatField(source="report.first_valid_seconds", read_only=True, allow_null=True)
    stopped = BooleanField(source="report.stopped", read_only=True, default=False)
    skymend_version = CharField(source="report.version", read_only=True, allow_null=True)
    snapshot = serializers.DictField(read_only=True, help_text="The scenario as it stood.")
    summary = serializers.SerializerMethodField()
    saving = serializers.SerializerMethodField(
        help_text="Against the damage with no optimiser. Null for an invalid plan."
    )
    objective = serializers.SerializerMethodField(
        help_text="By the scenario's prices, part by part under cost/. Null for an invalid plan."
    )
    objective_saving = serializers.SerializerMethodField(help_text="The saving by that objective.")
    beyond_longest_delay = serializers.SerializerMethodField(
        help_text="A sentence for each flight that exceeds the scenario's longest delay."
    )
    damage_valid = serializers.SerializerMethodField(
        help_text="False where that damage itself breaks a rule."
    )

    class Meta(PlanVersionSerializer.Meta):
        fields = [
            *PlanVersionSerializer.Meta.fields,
            *(
                "official_valid",
                "violations",
                "warnings",
                "file_warnings",
                "cost",
                "summary",
                "saving",
                "objective",
                "objective_saving",
                "beyond_longest_delay",
                "damage_valid",
                "snapshot",
                "options",
            ),
            *("stages", "first_valid_seconds", "stopped", "skymend_version"),
        ]

    def get_saving(self, plan: Plan) -> float | None:
        return tables.saving(plan).amount

    def get_objective(self, plan: Plan) -> float | None:
        return tables.judged(plan).objective

    def get_objective_saving(self, plan: Plan) -> float | None:
        return tables.judged(plan).saving

    def get_beyond_longest_delay(self, plan: Plan) -> list[str]:
        return tables.judged(plan).beyond_longest_delay

    def get_damage_valid(self, plan: Plan) -> bool:
        return tables.saving(plan).damage_valid

    @extend_schema_field(PlanSummarySerializer)
    def get_summary(self, plan: Plan) -> Any:
        return PlanSummarySerializer(tables.summary(plan)).data


class PlanUploadSerializer(Serializer):
    file = serializers.ListField(
        child=serializers.FileField(), help_text="An archive, or sol_rotations.csv and sol_itineraries.csv."
    )


class ShareSerializer(serializers.ModelSerializer):
    url = serializers.SerializerMethodField()

    class Meta:
        model = Share
        read_only_fields = ["id", "plan", "created"]
        fields = [*read_only_fields, "url", "expires", "follows"]

    def get_url(self, share: Share) -> str:
        return self.context["request"].build_absolute_uri(share.get_absolute_url())

    def validate_expires(self, expires: datetime | None) -> datetime | None:
        if expires is not None and expires <= timezone.now():
            raise serializers.ValidationError(
                "This time has passed. Leave it out for a link that never expires."
            )
        return expires
