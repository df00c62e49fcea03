"""A plan as it is kept: what made it, its files, the tables derived from them, and its share links."""

import secrets
import uuid
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone

from solver.rules import EXTRA_COMPONENTS

FORMAT_VERSION = 3
"""The version of the format of a plan's stored files, snapshot and report.

Format 1 has no copy of a parent's files. The reports of formats 1 and 2 have no objective and no decisions.
"""

PARENT_FOLDER = "parent/"
"""Where a plan keeps the files of the plan that was being flown, so that it can outlive that one."""


class Plan(models.Model):
    """One version of a scenario's recovery. Only its labels ever change."""

    LABELS = frozenset({"name", "note", "chosen"})

    class Source(models.TextChoices):
        RUN = "run", "Solved"
        UPLOAD = "upload", "Uploaded"
        EDIT = "edit", "Edited by hand"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    scenario = models.ForeignKey("scenarios.Scenario", on_delete=models.CASCADE, related_name="plans")
    number = models.PositiveIntegerField()
    created = models.DateTimeField(auto_now_add=True)
    source = models.CharField(max_length=16, choices=Source)
    parent = models.ForeignKey(
        "self",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        help_text="The plan that was being flown. Changes are counted against it.",
    )
    based_on = models.ForeignKey(
        "self",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        help_text="The plan that was edited, mended or questioned to make this one.",
    )
    format_version = models.PositiveSmallIntegerField(default=FORMAT_VERSION)
    snapshot = models.JSONField(help_text="The scenario as it stood when the plan was made.")
    report = models.JSONField(help_text="The content of report.json, with the run's options and seed.")
    # These are copied from the report, so that a list of plans need not load it.
    valid = models.BooleanField()
    cost = models.FloatField()
    changes = models.JSONField()

    name = models.CharField(max_length=120, blank=True)
    note = models.TextField(max_length=4000, blank=True)
    chosen = models.BooleanField(default=False)

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["scenario", "number"], name="one_plan_a_number"),
            models.UniqueConstraint(
                fields=["scenario"], condition=models.Q(chosen=True), name="one_chosen_plan_a_scenario"
            ),
        ]

    def __str__(self) -> str:
        return f"Plan {self.number}: {self.name}" if self.name else f"Plan {self.number}"

    def save(self, **kwargs: Any) -> None:
        if not self._state.adding and not self.LABELS.issuperset(kwargs.get("update_fields") or ["all"]):
            raise ValueError("a saved plan cannot change, except for its name, note and chosen mark")
        super().save(**kwargs)

    def get_absolute_url(self) -> str:
        return reverse("plans:gantt", args=[self.id])

    @property
    def options(self) -> dict[str, Any] | None:
        """The options of the run that made the plan, with its seed. An uploaded or edited plan has None."""
        return self.report.get("options")

    @property
    def data_kinds(self) -> list[str]:
        """The further data that it was made with. Each kind has a line in its cost."""
        return [kind for line, kind in EXTRA_COMPONENTS.items() if line in self.report["cost"]]

    @property
    def flies_faster(self) -> bool:
        """Whether the plan speeds flights up, which cruise data allows and the official checker does not."""
        return any(objection["rule"] == "cruise_cut" for objection in self.report.get("waived", ()))

    @property
    def grounded(self) -> list[str]:
        """A sentence for each aircraft that stays on the ground because it lacks maintenance."""
        return [warning["message"] for warning in self.report["warnings"] if warning["rule"] == "grounded"]


class PlanFile(models.Model):
    """A solution file, compressed with zlib."""

    plan = models.ForeignKey(Plan, on_delete=models.CASCADE, related_name="files")
    name = models.CharField(max_length=64)
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["plan", "name"], name="one_plan_file_a_name")]

    def __str__(self) -> str:
        return self.name


class PlanTable(models.Model):
    """Rows that the views read, as compressed JSON. Safe to delete: they are derived again when needed."""

    plan = models.ForeignKey(Plan, on_delete=models.CASCADE, related_name="tables")
    name = models.CharField(max_length=32)
    layout = models.CharField(max_length=16, help_text="Tells rows stored by another release from our own.")
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["plan", "name"], name="one_plan_table_a_name")]

    def __str__(self) -> str:
        return self.name


class DeletedPlan(models.Model):
    """What stays of a deleted version: its number, so that no later version takes it."""

    scenario = models.ForeignKey("scenarios.Scenario", on_delete=models.CASCADE, related_name="deleted_plans")
    number = models.PositiveIntegerField()
    archive = models.BinaryField(
        null=True, help_text="A zip of its solution files, if a run counts its changes from them."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["scenario", "number"], name="one_deleted_plan_a_number")
        ]

    def __str__(self) -> str:
        return f"Deleted plan {self.number}"


def new_token() -> str:
    return secrets.token_urlsafe(32)


class Share(models.Model):
    """A link that shows one plan to whoever holds it. Revoking deletes it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    plan = models.ForeignKey(Plan, on_delete=models.CASCADE, related_name="shares")
    token = models.CharField(max_length=64, unique=True, default=new_token, editable=False)
    created = models.DateTimeField(auto_now_add=True)
    expires = models.DateTimeField(null=True, blank=True)
    follows = models.BooleanField(
        default=False, help_text="The link shows the scenario's current plan, whichever that is at the time."
    )

    class Meta:
        ordering = ["-created"]

    def __str__(self) -> str:
        return f"Link to {self.plan}"

    def get_absolute_url(self) -> str:
        return reverse("shared:gantt", args=[self.token])

    def shown_plan(self) -> Plan:
        """Returns the link's plan. The current plan is the chosen one, or else the one being flown."""
        if not self.follows:
            return self.plan
        scenario = self.plan.scenario
        return scenario.plans.filter(chosen=True).first() or scenario.parent or self.plan

    @property
    def has_expired(self) -> bool:
        return self.expires is not None and self.expires <= timezone.now()


def with_lineage(plans: models.QuerySet[Plan]) -> models.QuerySet[Plan]:
    """Makes a query also load each plan's ``parent`` and ``based_on``, without their large fields."""
    heavy = (f"{link}__{field}" for link in ("parent", "based_on") for field in ("report", "snapshot"))
    return plans.select_related("parent", "based_on").defer(*heavy)
