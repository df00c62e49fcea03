"""How forms are drawn."""

from django.forms.renderers import TemplatesSetting


class FormRenderer(TemplatesSetting):
    """``{{ form }}`` and ``{{ form.name.as_field_group }}`` come out in the site's own markup."""

    form_template_name = "parts/form.html"
    field_template_name = "parts/field.html"
