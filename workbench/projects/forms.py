from typing import Any

from django import forms

from accounts.viewer import Viewer
from corpora.models import Corpus
from language import codes
from workbench import fields
from workbench.engines import registry
from workbench.models import Project
from workbench.projects import glossary, starting

NO_ENGINES = "The operator has set up no engine for this. You can upload any system’s output later."


class SourcesForm(forms.Form):
    """What a project's drafts come from."""

    engines = forms.MultipleChoiceField(
        label="Machine translation", required=False, widget=forms.CheckboxSelectMultiple
    )
    threshold = forms.IntegerField(
        label="Prefer a match to machine translation from",
        min_value=70,
        max_value=100,
        initial=90,
        help_text="A score in percent. Post-editors see both either way.",
    )

    def __init__(
        self, viewer: Viewer, corpus: Corpus, project: Project | None, data: Any = None
    ) -> None:
        super().__init__(data)
        langs = [project.source, project.target] if project else []
        memories = self.fields["memories"] = fields.MemoriesField(
            viewer, langs, required=False, help_text="Matches show only to those who may read them."
        )
        assert memories.queryset is not None
        memories.queryset = memories.queryset.exclude(pk=corpus.pk)
        offered = registry.offering(*langs) if project else registry.configured().values()
        engines = self.fields["engines"]
        assert isinstance(engines, forms.ChoiceField)
        engines.choices = fields.engine_choices(offered)
        engines.help_text = "" if offered else NO_ENGINES
        if project:
            self.initial = {"engines": project.engines, "threshold": project.threshold}
            self.initial["memories"] = project.memories.all()
        self.order_fields(["source", "target", "engines", "memories"])

    @property
    def sources(self) -> list[Any]:
        return [self.cleaned_data[name] for name in ("engines", "memories", "threshold")]


class ProjectForm(SourcesForm):
    source = forms.ChoiceField(label="Translate from")
    target = fields.LanguageField("New language")

    def __init__(self, viewer: Viewer, corpus: Corpus, data: Any = None) -> None:
        super().__init__(viewer, corpus, None, data)
        source = self.fields["source"]
        assert isinstance(source, forms.ChoiceField)
        source.choices = [(tag, codes.name(tag)) for tag in starting.languages_of(corpus)]


class AssignmentForm(forms.Form):
    user = forms.CharField(label="Post-editor", max_length=150)
    first = forms.IntegerField(label="From segment", min_value=1)
    last = forms.IntegerField(label="To segment", min_value=1)


class TermForm(forms.Form):
    source = forms.CharField(label="Term", max_length=glossary.LONGEST)
    target = forms.CharField(label="Translation", max_length=glossary.LONGEST)
    note = forms.CharField(max_length=300, required=False)


class TermsForm(forms.Form):
    file = forms.FileField(help_text="A table with a column for each language, or a TMX.")


class ReplaceForm(forms.Form):
    find = forms.CharField(max_length=500)
    replace = forms.CharField(label="Replace with", max_length=500, required=False)
    match_case = forms.BooleanField(required=False)
    whole_words = forms.BooleanField(label="Whole words only", required=False, initial=True)


class CommitForm(forms.Form):
    take = forms.ChoiceField(label="Commit", widget=forms.RadioSelect, initial="accepted")

    def __init__(self, counts: dict[str, int], data: Any = None) -> None:
        super().__init__(data)
        take = self.fields["take"]
        assert isinstance(take, forms.ChoiceField)
        take.choices = [
            ("accepted", f"What has been accepted ({counts['accepted']:,})"),
            ("edited", f"That, and the post-edits that await review ({counts['edited']:,})"),
            ("drafted", f"Those, and the drafts that nobody has checked ({counts['drafted']:,})"),
        ]


class ImportForm(forms.Form):
    file = forms.FileField(
        help_text="An MPM or CPXM file, or a system’s output with a line for each segment."
    )
    system = forms.CharField(
        label="Name of the system", max_length=50, required=False, help_text="For plain output."
    )
