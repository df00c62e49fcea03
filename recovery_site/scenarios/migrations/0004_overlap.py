from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("scenarios", "0003_further_data"),
    ]

    operations = [
        migrations.AddField(
            model_name="disruption",
            name="overlap",
            field=models.CharField(
                choices=[
                    ("later", "It replaces their limits, as a later line of a ROADEF file does"),
                    ("strictest", "The strictest limit holds"),
                    ("raises", "It replaces their limits, because its author chose to raise them"),
                ],
                default="later",
                help_text="For a capacity entry.",
                max_length=10,
            ),
        ),
    ]
