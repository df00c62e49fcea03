"""The editor's forms by the name of their action (verb), in the order in which it offers them."""

from recovery_site.pages.scenarios import data_verbs, forms, price_forms
from recovery_site.scenarios.models import Scenario

ENTRY_FORMS: dict[str, type[forms.EntryForm]] = {
    "delay": forms.DelayForm,
    "cancel": forms.CancelForm,
    "slot": forms.SlotForm,
    "ground": forms.GroundForm,
    "close": forms.CloseForm,
    "capacity": forms.CapacityForm,
    "check": data_verbs.CheckDueForm,
    "station": data_verbs.StationForm,
    "crew": data_verbs.AbsenceForm,
}
VERB_FORMS: dict[str, type[forms.VerbForm]] = {
    **ENTRY_FORMS,
    "clock": forms.ClockForm,
    "window": forms.WindowForm,
    "costs": price_forms.CostsForm,
    "full_prices": price_forms.FullPricesForm,
    "cruise": data_verbs.CruiseForm,
    "rules": forms.RulesForm,
}


def offered(scenario: Scenario, has_plans: bool) -> dict[str, str]:
    """Returns the titles of the forms that the scenario has the data and the plans for, by name."""
    airline = scenario.airline()
    return {
        name: form.title
        for name, form in VERB_FORMS.items()
        if form.is_listed
        and (has_plans or name != "clock")
        and not (airline.airline and name == "rules")
        and (not form.needs or getattr(airline, form.needs))
    }
