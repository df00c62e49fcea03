from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("instances", "0003_further_data"), ("teams", "0001_initial")]

    operations = [
        migrations.AddField(
            "instance",
            "workspace",
            models.ForeignKey("teams.workspace", models.CASCADE, null=True, related_name="instances"),
        )
    ]
