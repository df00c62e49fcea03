from django import forms


class NameForm(forms.Form):
    REFUSAL = "A name needs 1 to 200 characters. Nothing was changed."

    name = forms.CharField(max_length=200)


class UploadForm(forms.Form):
    """The files themselves are read from the request, since a Django field holds only one."""

    name = forms.CharField(label="Name (optional)", max_length=200, required=False)
