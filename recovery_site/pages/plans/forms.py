from datetime import datetime, timedelta

from django import forms
from django.utils import timezone

from recovery_site.plans.models import Plan


class LabelForm(forms.ModelForm):
    class Meta:
        model = Plan
        fields = ["name", "note"]
        widgets = {"note": forms.Textarea({"rows": 3})}
        help_texts = {"note": "Whoever holds a share link sees the name and the note."}


class ShareForm(forms.Form):
    hours = forms.TypedChoiceField(
        label="The link expires",
        choices=[(1, "in an hour"), (24, "in a day"), (168, "in a week"), (720, "in 30 days"), ("", "never")],
        initial=168,
        coerce=int,
        empty_value=None,
        required=False,
    )
    follows = forms.BooleanField(
        label="Follow the current plan", required=False, template_name="parts/check.html"
    )

    def expires(self) -> datetime | None:
        hours = self.cleaned_data["hours"]
        return timezone.now() + timedelta(hours=hours) if hours else None
