"""Word since 2007. Text boxes follow their paragraph, and notes follow the body.

python-docx finds the parts. Its paragraphs leave out insertions, content controls and text boxes,
so the text is collected from the XML.
"""

from collections.abc import Iterator

from docx.opc.pkgreader import PackageReader

from formats.documents import package
from formats.documents.source import COMMENTS, DELETIONS, HEADERS, HIDDEN, Source
from formats.xml import Element, local

_CHARACTERS = {"tab": " ", "ptab": " ", "br": "\n", "cr": "\n", "nobreakhyphen": "-"}
# Properties, readings above East Asian text, and a drawing's position.
_NOT_TEXT = {"ppr", "rpr", "sdtpr", "sectpr", "tblpr", "trpr", "tcpr", "rt"}
_LEFT_OUT = {
    "del": DELETIONS,
    "omathpara": "formulas",
    "altchunk": "embedded files",
    "oleobject": "embedded files",
    "chart": "charts and diagrams",
    "relids": "charts and diagrams",
    "sym": "symbols from picture fonts",
}
_USUAL_PARTS = {
    "officeDocument": "word/document.xml",
    "footnotes": "word/footnotes.xml",
    "endnotes": "word/endnotes.xml",
    "comments": "word/comments.xml",
}


def read(source: Source) -> Iterator[str]:
    with package.opened(source) as parts:
        found = _parts(source, parts)

        def roots(*roles: str) -> Iterator[Element]:
            for wanted in roles:
                yield from (parts.parse(data, name) for role, name, data in found if role == wanted)

        if not any(role == "officeDocument" for role, _, _ in found):
            raise source.bad("the Word file is damaged: it has no main text")
        for root in roots("officeDocument", "footnotes", "endnotes"):
            yield from _Story(source).paragraphs(root)
        source.skip(HEADERS, sum(map(_has_text, roots("header", "footer"))))
        source.skip(COMMENTS, sum(map(len, roots("comments"))))


def _parts(source: Source, parts: package.Package) -> list[tuple[str, str, bytes]]:
    """The role, name and content of each part."""
    try:
        reader = PackageReader.from_file(str(source.file.path))  # type: ignore[no-untyped-call]
    except KeyError:
        # Word itself opens a file that refers to a picture which is not there.
        source.repair("references to missing parts")
        usual = _USUAL_PARTS.items()
        return [(role, name, parts.read(name)) for role, name in usual if name in parts]
    return [
        (relation.rpartition("/")[2], name.lstrip("/"), data)
        for name, _, relation, data in reader.iter_sparts()
        if "/glossary/" not in name
    ]


def _has_text(element: Element) -> bool:
    return any(text.text for text in element.iter("{*}t"))


def _attribute(element: Element, name: str) -> str | None:
    return next((value for key, value in element.items() if local(key) == name), None)


def _is_on(element: Element, path: str) -> bool:
    found = element.find(path)
    return found is not None and _attribute(found, "val") not in ("0", "false", "off")


class _Story:
    """One flow of text, with its tracked changes accepted."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._pieces: list[str] = []
        self._boxes: list[str] = []
        # For each open field, whether its result has begun. What comes before is its code.
        self._fields: list[bool] = []

    def paragraphs(self, root: Element) -> Iterator[str]:
        yield from self._walk(root)
        yield from self._end_paragraph()

    def _end_paragraph(self) -> list[str]:
        texts = ["".join(self._pieces), *self._boxes]
        self._pieces, self._boxes = [], []
        return texts

    def _walk(self, parent: Element) -> Iterator[str]:
        for element in parent:
            name = local(str(element.tag))
            if name in _NOT_TEXT or self._left_out(element, name):
                continue
            if name == "t" or name in _CHARACTERS:
                if all(self._fields):
                    self._pieces.append(_CHARACTERS.get(name) or element.text or "")
            elif name == "fldchar":
                self._field(_attribute(element, "fldchartype"))
            elif name == "txbxcontent":
                self._boxes.extend(_Story(self._source).paragraphs(element))
            elif name == "alternatecontent":
                # The same content for new and for old programs.
                if (choice := next(filter(_has_text, element), None)) is not None:
                    yield from self._walk(choice)
            else:
                yield from self._walk(element)
                if name == "tc" or (name == "p" and not _loses_its_end(element)):
                    yield from self._end_paragraph()

    def _field(self, mark: str | None) -> None:
        if mark == "begin":
            self._fields.append(False)
        elif self._fields:
            self._fields[-1:] = [True] if mark == "separate" else []

    def _left_out(self, element: Element, name: str) -> bool:
        what = _LEFT_OUT.get(name)
        if name == "r" and _is_on(element, "{*}rPr/{*}vanish") and _has_text(element):
            what = HIDDEN
        elif name == "tr" and element.find("{*}trPr/{*}del") is not None:
            what = DELETIONS
        elif name == "sdt" and _is_on(element, "{*}sdtPr/{*}showingPlcHdr"):
            what = "prompts of unfilled form fields"
        if what:
            self._source.skip(what)
        return bool(what) or name == "movefrom"


def _loses_its_end(paragraph: Element) -> bool:
    """Accepting the deletion of a paragraph mark joins two paragraphs."""
    marks = paragraph.iterfind("{*}pPr/{*}rPr/*")
    return any(local(str(mark.tag)) in ("del", "movefrom") for mark in marks)
