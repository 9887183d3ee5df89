from collections.abc import Sequence
from typing import Any

from django import forms

from annotation import annotators
from formats.annotated.tags import UNIVERSAL
from language import codes

# A dictionary of other classes is of little use. The API takes any.
_OPEN_CLASSES = ("NOUN", "PROPN", "VERB", "ADJ", "ADV", "ADP")


def _choices(langs: Sequence[str]) -> list[tuple[str, str]]:
    return [(lang, codes.name(lang)) for lang in langs]


class AnnotateForm(forms.Form):
    def __init__(self, data: Any, langs: Sequence[str]) -> None:
        super().__init__(data)
        offered: dict[str, list[str]] = {}
        gives: dict[str, str] = {}
        for lang in langs:
            for name, annotator in annotators.available(lang).items():
                offered.setdefault(name, []).append(lang)
                gives[name] = max(gives.get(name, ""), annotator.gives, key=len)
        labels = {
            name: f"{name}: {gives[name]}"
            + ("" if len(own) == len(langs) else f" (only {', '.join(map(codes.name, own))})")
            for name, own in offered.items()
        }
        first = langs[:2]
        self.fields["langs"] = forms.MultipleChoiceField(
            label="Languages",
            choices=_choices(langs),
            initial=first,
            widget=forms.CheckboxSelectMultiple,
        )
        self.fields["annotator"] = forms.ChoiceField(
            choices=labels.items(),
            initial=next((name for name, own in offered.items() if {*first} <= {*own}), None),
            widget=forms.RadioSelect,
            help_text="The server's operator can add further taggers and parsers.",
        )
        self.fields["replace"] = forms.BooleanField(
            label="Replace the annotation that sentences have already", required=False
        )


class DictionaryForm(forms.Form):
    over = forms.ChoiceField(
        label="Entries",
        choices=[("words", "Words as they are written"), ("lemmas", "Lemmas and expressions")],
        initial="words",
        widget=forms.RadioSelect,
    )
    pos = forms.MultipleChoiceField(
        label="Only these parts of speech",
        choices=[(name, UNIVERSAL[name].capitalize()) for name in _OPEN_CLASSES],
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Gives lemmas, and needs both languages tagged. Leave it empty for all.",
    )

    def __init__(self, data: Any, langs: Sequence[str]) -> None:
        super().__init__(data)
        for name, label, lang in zip(
            ("source", "target"), ("From", "Into"), [*langs, "", ""], strict=False
        ):
            self.fields[name] = forms.ChoiceField(
                label=label, choices=_choices(langs), initial=lang
            )
        self.order_fields(["source", "target"])
