from typing import Any, cast

from django import forms

from recovery_site.instances import display
from recovery_site.runs.queueing import LARGEST_SEED, LONGEST_SECONDS, SHORTEST_SECONDS, USUAL_SECONDS


class RunForm(forms.Form):
    profile = forms.ChoiceField(
        choices=[
            ("operations", "Operations: low cost, few changes"),
            ("challenge", "Challenge: lowest official cost"),
        ]
    )
    time_limit = forms.FloatField(
        label="Time, in seconds", min_value=SHORTEST_SECONDS, max_value=LONGEST_SECONDS, initial=USUAL_SECONDS
    )
    seed = forms.IntegerField(min_value=0, max_value=LARGEST_SEED, initial=0, required=False)
    alternatives = forms.BooleanField(
        label="Offer alternatives", required=False, template_name="parts/check.html"
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if display.current().is_airline:
            cast(forms.ChoiceField, self.fields["profile"]).choices = [
                ("operations", "Operations: low cost, few changes"),
                ("challenge", "Lowest cost, however many changes"),
            ]

    def clean_seed(self) -> int:
        return self.cleaned_data["seed"] or 0
