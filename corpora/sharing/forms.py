from django import forms
from django.http import QueryDict

from accounts.models import Team, User
from corpora.forms import LineField, checked
from corpora.models import Resource, Role
from corpora.sharing import grants, links

ABOUT = {
    Role.READER: "reads, searches and downloads",
    Role.POST_EDITOR: "also proposes translations",
    Role.EDITOR: "also changes it",
    Role.MANAGER: "also shares and deletes it",
}
NAME = forms.TextInput({"autocomplete": "off", "autocapitalize": "none", "spellcheck": "false"})


class GrantForm(forms.Form):
    holder = LineField(label="Person or team", widget=NAME)
    role = forms.ChoiceField()

    def __init__(self, resource: Resource, data: QueryDict | None) -> None:
        super().__init__(data)
        self.fields["role"] = forms.ChoiceField(
            choices=[(role.word, f"{role.label}: {ABOUT[role]}") for role in resource.ROLES]
        )

    def clean_holder(self) -> User | Team:
        return checked(grants.holder_named, self.cleaned_data["holder"])


class LinkForm(forms.Form):
    label = LineField(label="Who it is for", max_length=100, required=False)
    days = forms.IntegerField(
        label="Days until it expires",
        min_value=1,
        max_value=links.MOST_DAYS,
        initial=links.USUAL_DAYS,
    )
    download = forms.BooleanField(label="Also allow downloads", required=False)


class OfferForm(forms.Form):
    to = LineField(label="New owner", widget=NAME)


class DeletionForm(forms.Form):
    name = LineField(widget=NAME)

    def __init__(self, resource: Resource, data: QueryDict | None) -> None:
        super().__init__(data)
        self.resource = resource
        self.fields["name"].label = f"To confirm, type {resource}"

    def clean_name(self) -> None:
        if self.cleaned_data["name"].lower() != str(self.resource).lower():
            raise forms.ValidationError(f"That is not “{self.resource}”. Nothing is deleted.")
