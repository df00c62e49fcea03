"""The editor's own kinds of form field."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from recovery_site.timestamps import read_moment, write_moment
from solver.formats.limits import MAX_AMOUNT
from solver.model.clock import Moment


class MomentField(forms.Field):
    """A time on the airline's clock. Django's own field would read it in the site's time zone."""

    widget = forms.DateTimeInput(attrs={"type": "datetime-local"})

    def prepare_value(self, value: Any) -> Any:
        return write_moment(value) if isinstance(value, int) else value

    def to_python(self, value: Any) -> Moment | None:
        try:
            return read_moment(value) if value else None
        except ValueError:
            raise ValidationError("Give a date and a time.") from None


class AmountField(forms.FloatField):
    def __init__(self, label: str, help_text: str = "") -> None:
        super().__init__(label=label, help_text=help_text, min_value=0, max_value=MAX_AMOUNT)

    def prepare_value(self, value: Any) -> Any:
        return int(value) if isinstance(value, float) and value.is_integer() else value


class Finder(forms.TextInput):
    """A text box that suggests flights, aircraft or airports as one types."""

    template_name = "scenarios/_finder.html"
