from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("plans", "0003_deleted_plan"),
    ]

    operations = [
        migrations.AddField(
            model_name="share",
            name="follows",
            field=models.BooleanField(
                default=False,
                help_text="The link shows the scenario's current plan, whichever that is at the time.",
            ),
        ),
        migrations.AlterField(
            model_name="plan",
            name="format_version",
            field=models.PositiveSmallIntegerField(default=3),
        ),
    ]
