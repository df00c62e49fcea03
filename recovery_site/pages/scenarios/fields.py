"""The editor's own kinds of form field."""

from typing import Any, NamedTuple
from uuid import UUID

from django import forms
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.text import capfirst

from recovery_site.instances import display
from recovery_site.instances.time_places import PLACE_FIELDS, typed_at
from recovery_site.scenarios.wording import CAUSE_NAMES
from solver.formats import MAX_AMOUNT, MAX_COUNT, LineError, cells
from solver.model import UNCHANGED, Moment


class MomentField(forms.Field):
    """A time, typed as the pages show it or as a clock time alone.

    The form's earlier fields say where and on which day: see ``typed_at``. A browser's own picker is not
    used, since it may put the month first, beside text that puts the day first.
    """

    def __init__(self, label: str, required: bool = True) -> None:
        super().__init__(label=label, required=required, help_text="hh:mm, or dd/mm/yy hh:mm")

    def get_bound_field(self, form: forms.BaseForm, field_name: str) -> forms.BoundField:
        self._form, self._name = form, field_name
        if (shown := display.current()).is_airline:
            self.help_text = f"Such as 07:10, {_whose_clock(shown, form)}"
        return super().get_bound_field(form, field_name)

    def prepare_value(self, value: Any) -> Any:
        return display.current().time(value) if isinstance(value, int) else value

    def to_python(self, value: Any) -> Moment | None:
        parts = (value or "").split()
        if not parts:
            return None
        shown, scenario = display.current(), getattr(self._form, "scenario", None)
        try:
            if len(parts) == 2 and not shown.is_airline:
                return cells.moment(*parts)
            clock = scenario.clock if scenario else None
            return shown.parse(value, *typed_at(shown, self._name, self._form.cleaned_data, clock))
        except ValueError as error:
            if shown.is_airline or isinstance(error, LineError):
                raise ValidationError(f"{capfirst(str(error))}.") from None
            raise ValidationError("Give a time alone, or a date and a time with a space between.") from None


def _whose_clock(shown: display.Display, form: forms.BaseForm) -> str:
    if shown.utc:
        return "in UTC"
    return "local to its airport" if form.fields.keys() & PLACE_FIELDS else f"in {shown.home} time"


class CauseField(forms.ChoiceField):
    """The cause of a disruption, which decides whether passengers are owed compensation."""

    def __init__(self) -> None:
        choices = [("", "Not known"), *((cause, capfirst(name)) for cause, name in CAUSE_NAMES.items())]
        super().__init__(choices=choices, required=False)


class Limit(NamedTuple):
    value: int
    percent: bool


class LimitField(forms.Field):
    """A number of movements, or a percentage. Left empty, it is ``UNCHANGED``."""

    def __init__(self, label: str) -> None:
        super().__init__(label=label, required=False)

    def to_python(self, value: Any) -> Limit:
        text = (value or "").strip()
        if not text:
            return Limit(UNCHANGED, False)
        number = forms.IntegerField(min_value=0, max_value=MAX_COUNT).clean(text.removesuffix("%"))
        return Limit(number, text.endswith("%"))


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
    """Points each ``Finder`` of a form at the suggestions for its field's name."""
    for name, field in form.fields.items():
        if isinstance(field.widget, Finder):
            field.widget.attrs["hx-get"] = reverse(f"scenarios:suggest_{name}", args=[scenario_id])
