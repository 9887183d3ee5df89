"""The proposed pairs of documents on the review page, and what a person answers to them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from django.core.paginator import Paginator
from django.http import QueryDict

from language import codes
from language.errors import BadInput
from language.text import clean
from uploads.pairing import Names

PAGE = 100
Pairing = Mapping[str, Any]


def shown(pairing: Pairing, page: str | None) -> dict[str, Any]:
    """Leftovers first, then the pairs from the least certain on: what needs a look is on top."""
    numbers = {name: number for number, name in enumerate(_names(pairing))}

    def document(name: str) -> dict[str, Any]:
        return {"name": name, "number": numbers[name], **pairing["documents"][name]}

    def row(entry: Any) -> dict[str, Any]:
        if isinstance(entry, str):
            return {"source": document(entry)}
        number, pair = entry
        return {**pair, "number": number, **{k: document(pair[k]) for k in ("source", "target")}}

    pairs = sorted(enumerate(pairing["pairs"]), key=lambda entry: entry[1]["confidence"])
    current = Paginator([*pairing["leftovers"], *pairs], PAGE).get_page(page)
    paired = numbers.keys() - pairing["leftovers"]
    return {
        "page": current,
        "rows": [*map(row, current)],
        "names": [*pairing["leftovers"], *sorted(paired)],
    }


@dataclass
class Answers:
    confirmed: list[Names] = field(default_factory=list)
    denied: list[Names] = field(default_factory=list)
    # Whether they ask for other pairs than were shown.
    changed: bool = False
    # A wrong name spoils only its own row.
    problems: list[str] = field(default_factory=list)

    @classmethod
    def read(cls, pairing: Pairing, form: QueryDict) -> Self:
        answers = cls()
        for number, name in enumerate(_names(pairing)):
            if partner := clean(form.get(f"partner-{number}", "")):
                answers._pair(pairing, name, partner)
        for number, pair in enumerate(pairing["pairs"]):
            names, other = (pair["source"], pair["target"]), clean(form.get(f"other-{number}", ""))
            if other and other != pair["target"]:
                answers._pair(pairing, pair["source"], other)
            elif form.get(f"pair-{number}") == "confirm":
                answers.confirmed.append(names)
            elif form.get(f"pair-{number}") == "deny":
                answers.denied.append(names)
                answers.changed = True
        return answers

    def _pair(self, pairing: Pairing, name: str, partner: str) -> None:
        """A new pair comes first, and so outweighs a confirmation of either document's old one."""
        try:
            self.confirmed.insert(0, _checked(pairing, name, partner))
            self.changed = True
        except BadInput as error:
            self.problems.append(str(error))


def _names(pairing: Pairing) -> list[str]:
    return sorted(pairing["documents"])


def _checked(pairing: Pairing, name: str, partner: str) -> Names:
    if partner not in pairing["documents"]:
        raise BadInput(
            f"there is no document “{partner[:200]}” here; choose one from the list", name
        )
    langs = [pairing["documents"][one]["lang"] for one in (name, partner)]
    if langs[0] == langs[1]:
        raise BadInput(f"{partner} is in {codes.name(langs[0])} too", name)
    if other := set(langs) - set(pairing["langs"]):
        raise BadInput(f"add {other.pop()} to the languages to pair this with {partner}", name)
    return name, partner
