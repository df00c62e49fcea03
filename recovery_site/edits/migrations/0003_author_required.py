from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("edits", "0002_author"), ("teams", "0002_private_workspaces")]

    operations = [
        migrations.AlterField(
            "draftedit",
            "author",
            models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+"),
        )
    ]
