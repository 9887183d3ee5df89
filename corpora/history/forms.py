from typing import Any

from django import forms

from corpora.history import editing
from corpora.store import edits
from corpora.store.pairs import PairId
from language import codes
from language.errors import BadInput
from language.text import clean

RATINGS = [("", "No rating"), *((n, "★" * n + "☆" * (5 - n)) for n in range(5, 0, -1))]


class SegmentField(forms.CharField):
    def __init__(self, lang: str) -> None:
        attributes = {"lang": lang, "dir": "auto", "rows": 3}
        super().__init__(label=codes.name(lang), widget=forms.Textarea(attributes))

    def clean(self, value: Any) -> str:
        try:
            return editing.checked_text(value or "")
        except BadInput as error:
            raise forms.ValidationError(f"Not saved: {error}.") from None

    def has_changed(self, initial: Any, data: Any) -> bool:
        return clean(initial or "") != clean(data or "")


class PairForm(forms.Form):
    """Only `changed_data` is saved, so that a mark which somebody set meanwhile stays."""

    approved = forms.BooleanField(required=False)
    banned = forms.BooleanField(required=False)
    rating = forms.TypedChoiceField(
        choices=RATINGS,
        coerce=int,
        empty_value=None,
        required=False,
        widget=forms.Select({"aria-label": "Rating"}),
    )
    label = forms.ChoiceField(
        choices=[("", "No label"), *edits.LABELS.items()],
        required=False,
        widget=forms.Select({"aria-label": "Label"}),
    )

    def __init__(self, pair: PairId, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, auto_id=f"%s-{pair}", **kwargs)
        if pair.target_lang:
            self.fields["target"] = SegmentField(pair.target_lang)
        else:
            self.fields.clear()
        self.fields["source"] = SegmentField(pair.source_lang)
