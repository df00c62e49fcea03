from django import forms

from solver.formats import DATE_ORDERS


class NameForm(forms.Form):
    REFUSAL = "A name needs 1 to 200 characters. Nothing was changed."

    name = forms.CharField(max_length=200)


class UploadForm(forms.Form):
    """The form for an upload. The files are read from the request, since a Django field holds only one."""

    name = forms.CharField(label="Name (optional)", max_length=200, required=False)


class DaySettingsForm(forms.Form):
    """The settings of an airline's own day. The values are checked when the day is read again."""

    currency = forms.CharField(
        max_length=3, help_text="Such as EUR. Amounts that you gave are not converted."
    )
    rights = forms.ChoiceField(
        label="Passengers' rights",
        choices=[("eu261", "EU 261"), ("us", "US refunds"), ("none", "None"), ("roadef", "By flying time")],
    )
    type_changes = forms.CharField(
        label="Allowed changes of family",
        help_text="none, any, or pairs such as E-Jet>A320, which lets an A320 fly an E-Jet's flight",
    )
    delay_cost = forms.CharField(label="Cost of a minute's delay", help_text="For each passenger")
    cancellation_cost = forms.CharField(label="Cost of a passenger not carried", help_text="Beyond the fare")
    load_factor = forms.CharField(help_text="Such as 80%, where passengers are assumed")


class AnswerForm(forms.Form):
    """The answers that have been given so far about an upload that is waiting."""

    upload = forms.UUIDField()
    folder = forms.CharField(required=False, strip=False)
    dates = forms.TypedChoiceField(
        choices=[(order, order) for order in DATE_ORDERS], required=False, empty_value=None
    )
