import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("plans", "0001_initial"),
        ("scenarios", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="QueuedMessage",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("queue", models.CharField(max_length=100)),
                ("body", models.BinaryField()),
                (
                    "leased_until",
                    models.DateTimeField(
                        default=django.utils.timezone.now, help_text="No other worker takes it before this."
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("snapshot", models.JSONField(help_text="The scenario as it stood when the run was queued.")),
                (
                    "profile",
                    models.CharField(
                        choices=[("operations", "operations"), ("challenge", "challenge")], max_length=20
                    ),
                ),
                ("time_limit", models.FloatField(help_text="Seconds.")),
                ("seed", models.PositiveIntegerField(default=0)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("stop_requested", models.BooleanField(default=False)),
                (
                    "attempt",
                    models.PositiveIntegerField(
                        default=0, help_text="Only the latest attempt may write here."
                    ),
                ),
                ("stage", models.CharField(blank=True, max_length=30)),
                ("seconds", models.FloatField(default=0, help_text="Spent so far, of the time limit.")),
                (
                    "curve",
                    models.JSONField(
                        default=list, help_text="Seconds and official cost of each better plan."
                    ),
                ),
                ("error", models.TextField(blank=True, help_text="Why the run failed.")),
                (
                    "conflict",
                    models.JSONField(blank=True, help_text="What prevents a valid plan.", null=True),
                ),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("heartbeat", models.DateTimeField(blank=True, null=True)),
                ("finished", models.DateTimeField(blank=True, null=True)),
                (
                    "plan",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="run",
                        to="plans.plan",
                    ),
                ),
                (
                    "scenario",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="runs",
                        to="scenarios.scenario",
                    ),
                ),
            ],
            options={
                "ordering": ["-created"],
            },
        ),
    ]
