from typing import Any

from django import forms

from corpora import creating
from corpora.forms import checked
from corpora.models import Visibility, clean_name
from language.text import clean
from selections.exports import FORMATS
from selections.exports.options import Options
from selections.models import Selection


class SelectionForm(forms.ModelForm):  # type: ignore[type-arg]
    """Give it an instance that has an owner."""

    visibility = forms.ChoiceField(
        choices=[
            (Visibility.PRIVATE, "Private"),
            (Visibility.PUBLIC, "Public, to all who may read its sources"),
        ],
        widget=forms.RadioSelect,
    )

    class Meta:
        model = Selection
        fields = ["name", "description", "visibility"]
        widgets = {"description": forms.Textarea({"rows": 2})}

    def clean_name(self) -> str:
        name = checked(clean_name, self.cleaned_data["name"])
        named = Selection(key=self.instance.key, owner=self.instance.owner, name=name)
        checked(creating.check_name_is_free, named)
        return name

    def clean_description(self) -> str:
        return clean(self.cleaned_data["description"])


class VersionForm(forms.Form):
    message = forms.CharField(label="What changed", max_length=200, required=False)
    base = forms.IntegerField(widget=forms.HiddenInput)


class ExportForm(forms.Form):
    format = forms.ChoiceField(
        choices=[(name, f"{found.title}: {found.use}") for name, found in FORMATS.items()]
    )
    tokenise = forms.BooleanField(label="Tokenised", required=False)
    lowercase = forms.BooleanField(label="Lowercased", required=False)

    def options(self) -> Options:
        """The two boxes are hidden, but still sent, when the format is not Moses."""
        data: dict[str, Any] = self.cleaned_data
        names = ["format", "tokenise", "lowercase"] if data["format"] == "moses" else ["format"]
        return Options(**{name: data[name] for name in names})
