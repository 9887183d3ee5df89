"""A project's dictionary, and which of its terms a sentence has."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from django.conf import settings

from formats import reading
from formats.model import File, Memory
from formats.options import Options
from formats.report import Report
from language import codes
from language.errors import BadInput
from language.text import clean
from workbench.models import Project, Term
from workbench.projects import phrases
from workbench.scoring.distance import WORD

MOST_TERMS = 20_000
LONGEST = 200
MOST_BYTES = 10 * 2**20


class Hit(NamedTuple):
    source: str
    target: str
    note: str


def add(project: Project, entries: Iterable[tuple[str, str, str]]) -> int:
    """Source, target and note. An entry that is there already gets the new note."""
    terms = {}
    for source, target, note in (map(clean, entry) for entry in islice(entries, MOST_TERMS + 1)):
        if not (0 < len(source) <= LONGEST and 0 < len(target) <= LONGEST):
            raise BadInput(
                f"a term and its translation have 1 to {LONGEST} characters: “{source[:40]}”"
            )
        terms[source, target] = Term(project=project, source=source, target=target, note=note[:300])
    if len(terms.keys() | project.terms.values_list("source", "target")) > MOST_TERMS:
        raise BadInput(f"a glossary may have at most {MOST_TERMS:,} terms")
    unique = ["project", "source", "target"]
    Term.objects.bulk_create(
        terms.values(), 1000, update_conflicts=True, update_fields=["note"], unique_fields=unique
    )
    return len(terms)


def add_file(project: Project, file: File, report: Report) -> int:
    """A table, a TMX, or any other aligned format."""
    if file.path.stat().st_size > MOST_BYTES:
        raise BadInput(f"a glossary may have at most {MOST_BYTES >> 20} MB", file.name)
    langs = project.source, project.target

    def entries() -> Iterable[tuple[str, str, str]]:
        for item in reading.read([file], Options(langs=langs, limits=settings.LIMITS), report):
            if not isinstance(item, Memory):
                raise BadInput("this is a document, not a table of terms", file.name)
            for unit in item.units:
                source, target = codes.pick(langs, list(unit.texts))
                if source and target:
                    yield unit.texts[source], unit.texts[target], (unit.meta or {}).get("note", "")

    return add(project, entries())


def hits(project: Project, text: str) -> list[Hit]:
    """Terms in any case and, in the languages that have a list of lemmas, in any inflection."""
    if not (terms := list(project.terms.values_list("source", "target", "note"))):
        return []
    wordings = text, WORD.sub(lambda word: _lemma(word[0], project.source), text)
    folded = phrases.folded("\n".join(wordings))
    return [
        Hit(*term)
        for term in terms
        if phrases.folded(term[0]) in folded
        and any(list(phrases.places(wording, term[0])) for wording in wordings)
    ]


def _lemma(word: str, lang: str) -> str:
    from simplemma import lemmatize

    with suppress(ValueError):
        return lemmatize(word, codes.primary(lang))
    return word
