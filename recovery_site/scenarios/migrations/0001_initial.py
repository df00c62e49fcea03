import uuid

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("instances", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Scenario",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("name", models.CharField(max_length=200)),
                (
                    "rules",
                    models.CharField(
                        choices=[("roadef", "roadef"), ("plain", "plain")], default="roadef", max_length=10
                    ),
                ),
                ("window_start", models.IntegerField()),
                ("window_end", models.IntegerField()),
                ("weights", models.JSONField(help_text="The weights of the official cost, by name.")),
                ("prices", models.JSONField(help_text="The price of each kind of change, by name.")),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "instance",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="scenarios",
                        to="instances.instance",
                    ),
                ),
            ],
            options={
                "ordering": ["created"],
            },
        ),
        migrations.CreateModel(
            name="Disruption",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("delay", "Delay"),
                            ("cancellation", "Cancellation"),
                            ("outage", "Outage"),
                            ("capacity", "Capacity"),
                        ],
                        max_length=20,
                    ),
                ),
                ("flight", models.BigIntegerField(default=0)),
                ("day", models.IntegerField(default=0)),
                ("minutes", models.IntegerField(default=0)),
                ("aircraft", models.TextField(blank=True)),
                ("airport", models.TextField(blank=True)),
                ("start", models.IntegerField(default=0)),
                ("end", models.IntegerField(default=0)),
                ("departures", models.IntegerField(default=0)),
                ("arrivals", models.IntegerField(default=0)),
                (
                    "typed",
                    models.BooleanField(
                        default=False, help_text="Made in the editor, so it means what it says."
                    ),
                ),
                (
                    "scenario",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="disruptions",
                        to="scenarios.scenario",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
    ]
