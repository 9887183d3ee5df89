"""Makes `{{ form }}` and `{{ field.as_field_group }}` use the site's own markup."""

from django.forms.renderers import TemplatesSetting


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"
