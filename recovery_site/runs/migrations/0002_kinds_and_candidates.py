import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("plans", "0002_lineage"),
        ("runs", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="run",
            name="based_on",
            field=models.ForeignKey(
                blank=True,
                help_text="The plan that is mended or questioned.",
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="plans.plan",
            ),
        ),
        migrations.AddField(
            model_name="run",
            name="edits",
            field=models.JSONField(
                default=list, help_text="Made to that plan before the search starts from it."
            ),
        ),
        migrations.AddField(
            model_name="run",
            name="kind",
            field=models.CharField(
                choices=[
                    ("solve", "Solve"),
                    ("alternatives", "Alternatives"),
                    ("mend", "Mend edits"),
                    ("what_if", "What if not?"),
                ],
                default="solve",
                max_length=20,
            ),
        ),
        migrations.AddField(
            model_name="run",
            name="question",
            field=models.JSONField(
                blank=True, help_text="The flight and the change that is forbidden.", null=True
            ),
        ),
        migrations.CreateModel(
            name="Candidate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveSmallIntegerField(help_text="From 1, the fewest changes first.")),
                ("report", models.JSONField(help_text="The content of report.json.")),
                ("archive", models.BinaryField(help_text="A zip of its solution files.")),
                ("summary", models.JSONField(help_text="Its counts of flights and passengers.")),
                (
                    "plan",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="plans.plan",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="candidates", to="runs.run"
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
                "constraints": [
                    models.UniqueConstraint(fields=("run", "number"), name="one_candidate_a_number")
                ],
            },
        ),
    ]
