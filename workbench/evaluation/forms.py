from typing import Any

from django import forms

from accounts.viewer import Viewer
from corpora.models import Resource
from workbench import fields, memories
from workbench.engines import registry
from workbench.evaluation.starting import MOST_SENTENCES
from workbench.models import Evaluation, Side

SHARED = "Everyone who may read the test set sees this evaluation"
BACK = "Measures how far a round trip strays from the source, which needs no reference."


class ResourceField(forms.ModelChoiceField[Resource]):
    def label_from_instance(self, obj: Resource) -> str:
        return fields.labelled(obj)


def _offer(field: forms.Field, choices: list[tuple[str, str]]) -> None:
    assert isinstance(field, forms.ChoiceField)
    field.choices = choices


class EvaluationForm(forms.Form):
    part = forms.ChoiceField(
        label="Of a selection, use",
        choices=[("test", "Its test split"), ("dev", "Its dev split"), ("all", "All of it")],
    )
    source = fields.LanguageField("From", "en")
    target = fields.LanguageField("To")
    size = forms.IntegerField(
        label="At most this many sentences",
        min_value=1,
        max_value=MOST_SENTENCES,
        initial=MOST_SENTENCES,
        help_text="Of a larger test set, a fixed random sample is taken.",
    )
    engines = forms.MultipleChoiceField(
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="The output of any other system can be uploaded next.",
    )
    back_engine = forms.ChoiceField(label="Translate back with", required=False, help_text=BACK)
    name = forms.CharField(max_length=100, required=False, help_text="Optional.")
    shared = forms.BooleanField(label=SHARED, required=False)

    def __init__(self, viewer: Viewer, data: Any, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        self.fields["resource"] = ResourceField(
            memories.offered(viewer), label="Test set", empty_label="Choose a corpus or selection"
        )
        engines = fields.engine_choices(registry.configured().values())
        _offer(self.fields["engines"], engines)
        _offer(self.fields["back_engine"], [("", "Nothing"), *engines])


class EngineForm(forms.Form):
    engine = forms.ChoiceField()

    def __init__(self, evaluation: Evaluation, data: Any = None) -> None:
        super().__init__(data)
        used = set(evaluation.columns.filter(side=Side.SYSTEM).values_list("name", flat=True))
        offered = registry.offering(evaluation.source, evaluation.target)
        self.engines = [engine for engine in offered if engine.name not in used]
        _offer(self.fields["engine"], fields.engine_choices(self.engines))


class OutputForm(forms.Form):
    file = forms.FileField(help_text="Plain text, with a line for each line of the source.")
    side = forms.ChoiceField(
        label="It is",
        choices=[(Side.SYSTEM.value, "A system’s output"), (Side.REFERENCE.value, "A reference")],
    )
    label = forms.CharField(label="Name", max_length=50, required=False, help_text="Optional.")


def _cost(label: str) -> forms.FloatField:
    return forms.FloatField(label=label, min_value=0.001, max_value=1000, step_size=0.001)


class SettingsForm(forms.Form):
    name = forms.CharField(max_length=100)
    back_engine = forms.ChoiceField(label="Translate back with", required=False, help_text=BACK)
    insertion = _cost("Cost of an insertion")
    deletion = _cost("Cost of a deletion")
    replacement = _cost("Cost of a replacement")
    shared = forms.BooleanField(label=SHARED, required=False)

    def __init__(self, evaluation: Evaluation, data: Any = None) -> None:
        super().__init__(data, initial=vars(evaluation))
        offered = registry.offering(evaluation.target, evaluation.source)
        _offer(self.fields["back_engine"], [("", "Nothing"), *fields.engine_choices(offered)])
