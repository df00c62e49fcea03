import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("plans", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="plan",
            name="based_on",
            field=models.ForeignKey(
                blank=True,
                help_text="The plan that was edited, mended or questioned to make this one.",
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="plans.plan",
            ),
        ),
        migrations.AddField(
            model_name="plan",
            name="parent",
            field=models.ForeignKey(
                blank=True,
                help_text="The plan that was being flown. Changes are counted against it.",
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="plans.plan",
            ),
        ),
        migrations.AlterField(
            model_name="plan",
            name="format_version",
            field=models.PositiveSmallIntegerField(default=2),
        ),
        migrations.AlterField(
            model_name="plan",
            name="source",
            field=models.CharField(
                choices=[("run", "Solved"), ("upload", "Uploaded"), ("edit", "Edited by hand")], max_length=16
            ),
        ),
    ]
