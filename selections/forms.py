from typing import Any

from django import forms

from corpora.forms import ResourceForm
from corpora.models import Visibility
from selections.exports import FORMATS
from selections.exports.options import Options
from selections.models import Selection


class SelectionForm(ResourceForm):
    visibility = forms.ChoiceField(
        choices=[
            (Visibility.PRIVATE, "Private"),
            (Visibility.PUBLIC, "Public, as far as its sources are"),
        ]
    )

    class Meta:
        model = Selection
        fields = ["name", "description", "visibility"]
        widgets = {"description": forms.Textarea({"rows": 1})}


class VersionForm(forms.Form):
    message = forms.CharField(label="What changed", max_length=200, required=False)
    base = forms.IntegerField(widget=forms.HiddenInput)


class ExportForm(forms.Form):
    format = forms.ChoiceField(
        choices=[(name, f"{found.title}: {found.use}") for name, found in FORMATS.items()]
    )
    tokenise = forms.BooleanField(label="Tokenised", required=False)
    lowercase = forms.BooleanField(label="Lowercased", required=False)
    factors = forms.CharField(
        max_length=300, required=False, help_text="Such as word,lemma,pos. Leave it empty for all."
    )

    def options(self) -> Options:
        """The fields of other formats are hidden, but still sent."""
        data: dict[str, Any] = self.cleaned_data
        names = ["format", "tokenise", "lowercase"] if data["format"] == "moses" else ["format"]
        names += ["factors"] * (data["format"] == "factored")
        return Options(**{name: data[name] for name in names})
