from typing import Any

from django import forms

from accounts.viewer import Viewer
from corpora.models import Resource
from language.errors import BadInput
from workbench import memories
from workbench.engines import registry
from workbench.xliff.choices import Choices

FILLS = [
    ("target", "Fill the empty targets"),
    ("alt-trans", "Add alternatives, and leave the targets alone"),
]


class XliffForm(forms.Form):
    file = forms.FileField(
        label="XLIFF file",
        help_text="Version 1.2 or 2.x. Only you can see the file and its result.",
    )
    engine = forms.ChoiceField(required=False)
    memories: "forms.ModelMultipleChoiceField[Resource]" = forms.ModelMultipleChoiceField(
        None, required=False, widget=forms.CheckboxSelectMultiple
    )
    fill = forms.ChoiceField(
        label="Where translations go", choices=FILLS, initial="target", widget=forms.RadioSelect
    )
    min_score = forms.IntegerField(
        label="Least match, in percent",
        required=False,
        min_value=40,
        max_value=100,
        help_text="By default 100 for targets and 75 for alternatives.",
    )
    langs = forms.CharField(
        label="Languages",
        required=False,
        max_length=80,
        help_text="Only where the file does not state them, as in en,de.",
    )
    copies = forms.BooleanField(
        label="Also fill targets that only repeat their source", required=False
    )

    def __init__(self, viewer: Viewer, *args: Any) -> None:
        super().__init__(*args)
        engine, offered = self.fields["engine"], self.fields["memories"]
        assert isinstance(engine, forms.ChoiceField)
        assert isinstance(offered, forms.ModelMultipleChoiceField)
        engines = registry.configured().values()
        engine.choices = [
            *(
                (e.name, f"{e.name} (sends the text outside)" if e.outside else e.name)
                for e in engines
            ),
            ("", "None: memories only"),
        ]
        # Text leaves the server only by a person's own choice.
        engine.initial = next((one.name for one in engines if not one.outside), "")
        if not engines:
            engine.help_text = "The server's operator has set up no engine."
        offered.queryset = memories.offered(viewer).select_related("owner")

    def clean_memories(self) -> Any:
        if len(chosen := self.cleaned_data["memories"]) > memories.MOST_MEMORIES:
            raise forms.ValidationError(f"Choose at most {memories.MOST_MEMORIES}.")
        return chosen

    def clean_langs(self) -> str:
        try:
            return ",".join(Choices.model_validate({"langs": self.cleaned_data["langs"]}).asked)
        except BadInput as error:
            raise forms.ValidationError(str(error)) from None

    def clean(self) -> None:
        if not (self.errors or self.cleaned_data["engine"] or self.cleaned_data["memories"]):
            self.add_error("engine", "Choose an engine, a memory or both.")
