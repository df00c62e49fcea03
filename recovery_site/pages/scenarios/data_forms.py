"""The forms that edit further data: one line of a file, or the files whole."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import capfirst

from recovery_site.instances.data import DataKind
from recovery_site.pages.scenarios.data_tables import DataTable, Line
from recovery_site.scenario_editing.data import version_of
from solver.model import DAY, RULE_SET_TITLES
from solver.rules import counted


class LineForm(forms.Form):
    old = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, table: DataTable, line: Line | None = None, data: Any = None) -> None:
        super().__init__(data, initial={"old": line.text if line else ""})
        self.table = table
        self.columns = {f"column{place}": column for place, column in enumerate(table.columns)}
        for place, (name, column) in enumerate(self.columns.items()):
            self.fields[name] = forms.CharField(
                label=column.label,
                help_text=column.help_text,
                required=column.words is not None,
                initial=line.values[place] if line else "",
            )

    def clean(self) -> None:
        """Checks the number of words in each value, since an extra one would shift the later columns."""
        for name, column in self.columns.items():
            value = self.cleaned_data.get(name)
            if value and column.words and len(value.split()) != column.words:
                self.add_error(name, f"Give {counted(column.words, 'word')} here.")
        if not self.errors and self.line().lstrip('",; ').startswith(("#", "%")):
            raise ValidationError("A row cannot start with # or %.")

    def line(self) -> str:
        return self.table.write([self.cleaned_data[name] for name in self.columns])


class RuleSetForm(forms.Form):
    """The rule set that synthetic crews are made for."""

    duty_rules = forms.ChoiceField(
        label="Duty rules", choices=[(name, capfirst(title)) for name, title in RULE_SET_TITLES.items()]
    )


class DutyRulesForm(RuleSetForm):
    """The rules that all of a scenario's crews fly under."""

    notice = forms.IntegerField(
        label="Notice, in minutes",
        min_value=0,
        max_value=DAY,
        help_text="A report can be put back only until this long before it.",
    )
    allow_extensions = forms.BooleanField(
        label="Allow extensions",
        required=False,
        help_text="As a last resort, a plan may ask a captain to extend a duty.",
    )


class TextForm(forms.Form):
    """A form with a text box for each file of one kind of data."""

    version = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, kind: DataKind, texts: Mapping[str, str], data: Any = None) -> None:
        super().__init__(data, initial={**texts, "version": version_of(texts)})
        box = forms.Textarea({"rows": 18, "wrap": "off", "spellcheck": "false", "class": "file-text"})
        for place, name in enumerate(kind.files):
            self.fields[name] = forms.CharField(label=name, widget=box, strip=False, required=place == 0)

    def texts(self) -> dict[str, str]:
        return {name: text or "#" for name, text in self.cleaned_data.items() if name != "version"}
