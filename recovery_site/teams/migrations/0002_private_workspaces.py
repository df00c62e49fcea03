"""Gives every user a private workspace, which holds their instances, and makes their unsaved edits theirs."""

from typing import Any

from django.conf import settings
from django.db import migrations


def move_in(apps: Any, schema_editor: Any) -> None:
    def rows(model: str) -> Any:
        return apps.get_model(model).objects.using(schema_editor.connection.alias)

    for user in rows(settings.AUTH_USER_MODEL).values_list("pk", flat=True):
        workspace = rows("teams.Workspace").create(name="Private", private_to_id=user)
        rows("teams.Member").create(workspace=workspace, user_id=user, role="administrator")
        rows("instances.Instance").filter(owner=user).update(workspace=workspace)
        rows("edits.DraftEdit").filter(plan__scenario__instance__owner=user).update(author=user)


class Migration(migrations.Migration):
    dependencies = [("teams", "0001_initial"), ("instances", "0004_workspace"), ("edits", "0002_author")]

    operations = [migrations.RunPython(move_in)]
