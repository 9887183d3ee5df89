from collections.abc import Callable
from typing import Any, TypeVar

from django import forms
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from corpora import creating, licences
from corpora.models import Corpus, clean_name
from language.errors import BadInput
from language.text import CONTROLS, clean

Value = TypeVar("Value")
DOMAINS = ("general", "legal", "medical", "news", "software", "subtitles", "technical")


def checked(parse: Callable[[Any], Value], value: Any) -> Value:
    """Turn the error of a plain function into a form's."""
    try:
        return parse(value)
    except BadInput as error:
        raise forms.ValidationError(sentence(error)) from None


def sentence(error: BadInput) -> str:
    text = str(error)
    return f"{text[:1].upper()}{text[1:]}."


class Suggesting(forms.TextInput):
    """A text field that offers some values and takes any."""

    def __init__(self, suggestions: tuple[str, ...]) -> None:
        super().__init__()
        self.suggestions = suggestions

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        field = super().render(name, value, {**(attrs or {}), "list": f"{name}-list"}, renderer)
        options = format_html_join("", '<option value="{}">', zip(self.suggestions))
        return format_html('{}<datalist id="{}-list">{}</datalist>', field, name, options)


class LineField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return clean(super().to_python(value) or "")


class LicenceField(LineField):
    widget = Suggesting(licences.SUGGESTED)

    def to_python(self, value: Any) -> str:
        typed = super().to_python(value)
        return typed and checked(licences.normalise, typed)


class ResourceForm(forms.ModelForm[Any]):
    """For a resource with a description. Give it an instance that has an owner."""

    class Meta:
        fields = ["name", "description", "visibility"]
        widgets = {"description": forms.Textarea({"rows": 4}), "visibility": forms.RadioSelect}

    def clean_name(self) -> str:
        name = checked(clean_name, self.cleaned_data["name"])
        named = type(self.instance)(key=self.instance.key, owner=self.instance.owner, name=name)
        checked(creating.check_name_is_free, named)
        return name

    def clean_description(self) -> str:
        return CONTROLS.sub("", self.cleaned_data["description"].replace("\r\n", "\n"))


class CorpusForm(ResourceForm):
    class Meta:
        model = Corpus
        fields = ["name", "description", "domain", "provider", "licence", "visibility"]
        field_classes = {"domain": LineField, "provider": LineField, "licence": LicenceField}
        widgets = {
            "description": forms.Textarea({"rows": 3}),
            "domain": Suggesting(DOMAINS),
            "visibility": forms.RadioSelect,
        }
        help_texts = {
            "name": "Part of its address, such as printer-manuals.",
            "description": "What the text is and where it comes from. Markdown works.",
            "domain": "What the text is about.",
            "provider": "Who supplied the text.",
            "licence": "An SPDX identifier, or “proprietary”.",
        }


class CorpusSettingsForm(CorpusForm):
    class Meta(CorpusForm.Meta):
        fields = [*CorpusForm.Meta.fields, "allow_own_versions"]
        widgets = CorpusForm.Meta.widgets | {"description": forms.Textarea({"rows": 8})}
        help_texts = CorpusForm.Meta.help_texts | {
            "allow_own_versions": "They correct it for themselves, and can propose their changes."
            " Nobody else sees such a version, and it closes when their access ends."
        }
