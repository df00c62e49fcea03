from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("edits", "0001_initial"), migrations.swappable_dependency(settings.AUTH_USER_MODEL)]

    operations = [
        migrations.AddField(
            "draftedit",
            "author",
            models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+"),
        )
    ]
