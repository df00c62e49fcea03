import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("plans", "0002_lineage"),
        ("scenarios", "0003_further_data"),
    ]

    operations = [
        migrations.CreateModel(
            name="DeletedPlan",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                (
                    "archive",
                    models.BinaryField(
                        help_text="A zip of its solution files, if a run counts its changes from them.",
                        null=True,
                    ),
                ),
                (
                    "scenario",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="deleted_plans",
                        to="scenarios.scenario",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("scenario", "number"), name="one_deleted_plan_a_number")
                ],
            },
        ),
    ]
