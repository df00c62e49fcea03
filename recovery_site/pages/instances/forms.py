from django import forms

from solver.formats import DATE_ORDERS


class NameForm(forms.Form):
    REFUSAL = "A name needs 1 to 200 characters. Nothing was changed."

    name = forms.CharField(max_length=200)


class UploadForm(forms.Form):
    """The files themselves are read from the request, since a Django field holds only one."""

    name = forms.CharField(label="Name (optional)", max_length=200, required=False)


class AnswerForm(forms.Form):
    """What has been said so far about an upload that is waiting."""

    upload = forms.UUIDField()
    folder = forms.CharField(required=False, strip=False)
    dates = forms.TypedChoiceField(
        choices=[(order, order) for order in DATE_ORDERS], required=False, empty_value=None
    )
