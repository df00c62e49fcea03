import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("scenarios", "0002_clock"),
    ]

    operations = [
        migrations.CreateModel(
            name="ScenarioPin",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("content", models.JSONField(help_text="As write_pin gives it.")),
                (
                    "scenario",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="pins",
                        to="scenarios.scenario",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
    ]
