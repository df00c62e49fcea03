"""The editor's own kinds of form field."""

from typing import Any
from uuid import UUID

from django import forms
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.text import capfirst

from solver.formats import MAX_AMOUNT, LineError, cells
from solver.model import Moment, show_moment


class MomentField(forms.Field):
    """A time on the airline's clock, typed as every page shows it.

    A browser's own picker may put the month first, beside text that puts the day first.
    """

    def __init__(self, label: str) -> None:
        super().__init__(label=label, help_text="dd/mm/yy hh:mm")

    def prepare_value(self, value: Any) -> Any:
        return show_moment(value) if isinstance(value, int) else value

    def to_python(self, value: Any) -> Moment | None:
        parts = (value or "").split()
        if not parts:
            return None
        if len(parts) != 2:
            raise ValidationError("Give a date and a time, with a space between.")
        try:
            return cells.moment(*parts)
        except LineError as error:
            raise ValidationError(f"{capfirst(str(error))}.") from None


class AmountField(forms.FloatField):
    def __init__(
        self, label: str, help_text: str = "", lowest: float = 0, highest: float = MAX_AMOUNT
    ) -> None:
        super().__init__(label=label, help_text=help_text, min_value=lowest, max_value=highest)

    def prepare_value(self, value: Any) -> Any:
        return int(value) if isinstance(value, float) and value.is_integer() else value


class Finder(forms.TextInput):
    """A text box that suggests flights, aircraft, airports or crews as one types."""

    template_name = "scenarios/_finder.html"


def connect_finders(form: forms.BaseForm, scenario_id: UUID) -> None:
    """A finder suggests what its field is named after."""
    for name, field in form.fields.items():
        if isinstance(field.widget, Finder):
            field.widget.attrs["hx-get"] = reverse(f"scenarios:suggest_{name}", args=[scenario_id])
