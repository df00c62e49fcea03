"""The forms of a workspace's page and of the log."""

from django import forms

from recovery_site.teams.log import LONGEST_NOTE
from recovery_site.teams.models import Role


class WorkspaceForm(forms.Form):
    name = forms.CharField(max_length=100, label="Name of the workspace")


class RoleForm(forms.Form):
    role = forms.ChoiceField(choices=Role, initial=Role.CONTROLLER)


class MoveForm(forms.Form):
    workspace = forms.UUIDField()


class NoteForm(forms.Form):
    text = forms.CharField(
        max_length=LONGEST_NOTE, label="Note for the next shift", widget=forms.Textarea({"rows": 3})
    )
