import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("plans", "0002_lineage"),
        ("scenarios", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="scenario",
            name="now",
            field=models.IntegerField(
                blank=True, help_text="The clock. What left before it is past.", null=True
            ),
        ),
        migrations.AddField(
            model_name="scenario",
            name="parent",
            field=models.ForeignKey(
                blank=True,
                help_text="Being flown.",
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="plans.plan",
            ),
        ),
    ]
