from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("instances", "0004_workspace"), ("teams", "0002_private_workspaces")]

    operations = [
        migrations.AlterField(
            "instance",
            "workspace",
            models.ForeignKey("teams.workspace", models.CASCADE, related_name="instances"),
        )
    ]
