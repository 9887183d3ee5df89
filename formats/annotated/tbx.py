"""TBX 2008 (ISO 30042), the edition that translation tools read: an entry for each translation."""

from collections.abc import Iterable, Sequence
from typing import BinaryIO, NamedTuple

from formats.output import TOOL, escape, quote, write_lines

# TBX-Basic's values. Any further class is `other`.
_CLASSES = {"NOUN": "noun", "PROPN": "properNoun", "VERB": "verb", "ADJ": "adjective"}
_CLASSES |= {"ADV": "adverb"}


class Term(NamedTuple):
    word: str
    pos: str | None
    translation: str
    translation_pos: str | None
    probability: float


def write(terms: Iterable[Term], langs: Sequence[str], stream: BinaryIO) -> None:
    stream.write(
        f'<?xml version="1.0" encoding="UTF-8"?>\n<martif type="TBX" xml:lang={quote(langs[0])}>\n'
        f"<martifHeader><fileDesc><sourceDesc><p>Learned from parallel text by {TOOL}.</p>"
        "</sourceDesc></fileDesc></martifHeader>\n<text>\n<body>\n".encode()
    )
    entries = (
        f'<termEntry id="t{number}"><note>Probability: {term.probability:.4f}</note>'
        f"{_term(langs[0], term.word, term.pos)}"
        f"{_term(langs[1], term.translation, term.translation_pos)}</termEntry>"
        for number, term in enumerate(terms, 1)
    )
    write_lines(entries, stream)
    stream.write(b"</body>\n</text>\n</martif>\n")


def _term(lang: str, word: str, pos: str | None) -> str:
    note = f'<termNote type="partOfSpeech">{_CLASSES.get(pos, "other")}</termNote>' if pos else ""
    return f"<langSet xml:lang={quote(lang)}><tig><term>{escape(word)}</term>{note}</tig></langSet>"
