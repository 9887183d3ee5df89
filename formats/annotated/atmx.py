"""Annotated TMX (Brito, Almeida and Simões): each segment is vertical text in a CDATA section.

The header's properties have the names that XML::TMX's tagger gives them.
"""

import re
from collections.abc import Iterator, Sequence

from formats import xml
from formats.annotated import vertical, words
from formats.annotated.survey import Layout
from formats.model import Annotation
from formats.output import escape, quote
from language import codes, labels

DEFAULT_COLUMNS = ("word", "lemma", "pos")
_COLUMNS = re.compile(r"(?:x-)?(?:pos-fields|columns|p-attributes)(?:[-:_ ](.+))?", re.IGNORECASE)
_STARTS = re.compile(r'\s*+(<s(?: (?:"[^"]*+"|[^">])*+)?>)([ \t\r]*+\n)?')


class Columns:
    """The columns of each language of one file."""

    def __init__(self, given: Sequence[str]) -> None:
        self.given = given
        self.declared: dict[str, Sequence[str]] = {}

    def read_header(self, header: xml.Element) -> None:
        for prop in header.iterchildren("{*}prop"):
            if found := _COLUMNS.fullmatch(prop.get("type", "")):
                lang = labels.declared(found[1] or prop.get(xml.LANG) or "") or ""
                if names := (prop.text or "").replace(",", " ").split():
                    self.declared[lang] = names

    def segment(self, content: str, lang: str) -> tuple[str, Annotation] | None:
        """The text and annotation of a segment, or None if it is an ordinary one."""
        if "</s>" not in content or not (start := _STARTS.match(content)):
            return None
        own = self.declared.get(lang) or self.declared.get(codes.primary(lang))
        named = self.given or own or self.declared.get("")
        if not (named or start[2]):
            return None
        # The first and last words may share a line with the sentence's tags.
        rest = content[start.end() :].replace("</s>", "\n</s>")
        lines = [line.strip(" \t\r") for line in [start[1], *rest.split("\n")] if line.strip()]
        rows = [line for line in lines if not vertical.tag_in(line)]
        width = max((len(vertical.cells_of(row)) for row in rows), default=0)
        # Struck-out HTML starts with <s> too.
        if not named and not all("\t" in row or 2 < len(row.split()) == width for row in rows):
            return None
        more = (f"column{number}" for number in range(4, width + 1))
        sentences = list(_sentences(lines, vertical.checked(named or [*DEFAULT_COLUMNS, *more])))
        sentences = [sentence for sentence in sentences if sentence[0]]
        return " ".join(text for text, _ in sentences), words.join(sentences)


def _sentences(lines: Sequence[str], columns: Sequence[str]) -> Iterator[tuple[str, Annotation]]:
    builder, text = vertical.Builder(columns), None
    for line in lines:
        if not (tag := vertical.tag_in(line)):
            builder.add_word(line)
        elif tag.name != "s":
            builder.add_tag(tag)
        else:
            if builder.words:
                yield builder.finish(text)
            builder, text = vertical.Builder(columns), tag.attributes.get("text")
    if builder.words:
        yield builder.finish(text)


def header_props(layouts: dict[str, Layout]) -> str:
    props = {"pos-tagged": ",".join(layouts)}
    for lang, layout in layouts.items():
        tags = sorted(set(map(vertical.tag_name, layout.regions)))
        props[f"pos-fields-{lang}"] = ",".join(layout.columns)
        props[f"pos-s-attributes-{lang}"] = ",".join(["s", *tags])
    return "".join(f"<prop type={quote(k)}>{escape(v)}</prop>\n" for k, v in props.items())


def content(text: str, annotation: Annotation, columns: Sequence[str]) -> str:
    """Words are escaped within the section too, so it is XML itself and never holds `]]>`."""
    return "<![CDATA[" + "\n".join(vertical.lines(text, annotation, columns)) + "]]>"
