"""XCES link files with the documents that they link: our own export, or an OPUS download."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from formats import decoding, xces_items, xces_links
from formats.model import Bitext, Document, File, Memory
from formats.options import Options
from formats.report import Report
from formats.unpacking import Found, tolerating
from formats.xces_items import Part, Side
from language import codes, labels
from language.errors import BadInput

_PART = re.compile(r"\.part(\d+)(?=\.xml$)")
_ALTERNATIVE = re.compile(r"\.alt-[a-z0-9-]+\.ces$")


class _Key(NamedTuple):
    """Two documents, whichever files their parts and links are in."""

    names: tuple[str, ...]
    langs: tuple[str, ...]


class Bundle:
    def __init__(
        self, found: Sequence[Found], folder: Path, options: Options, report: Report
    ) -> None:
        self._options, self._report = options, report
        self._held: set[File] = set()
        # What is read at the place of each file: the parts of the documents that it first names.
        self._pairs: dict[File, dict[_Key, list[Part]]] = {}
        self._unlinked: dict[File, list[Side]] = {}
        self._by_name: dict[str, list[File]] = {}
        self._left_out: set[str] = set()
        if not (link_files := [entry.file for entry in found if entry.kind == "xces"]):
            return
        for entry in found:
            if entry.kind in ("xml", "html"):
                self._by_name.setdefault(entry.file.name.rpartition("/")[2], []).append(entry.file)
        self._plan(link_files, folder / "links")
        self._claim_the_rest(found, link_files)
        if self._left_out and not self._pairs:
            with tolerating(options, report):
                wanted, held = " and ".join(options.langs), ", ".join(sorted(self._left_out))
                raise BadInput(f"no links are in {wanted}; there are {held}", link_files[0].name)

    def holds(self, file: File) -> bool:
        return file in self._held

    def read(self, file: File) -> Iterator[Memory | Document | Bitext]:
        for parts in self._pairs.get(file, {}).values():
            with tolerating(self._options, self._report):
                yield xces_items.linked(parts, self._options, self._report)
        if sides := self._unlinked.get(file):
            with tolerating(self._options, self._report):
                yield xces_items.document(sides, self._options, self._report)

    def _plan(self, link_files: Sequence[File], spool: Path) -> None:
        self._held.update(link_files)
        pairs: dict[_Key, list[Part]] = {}
        # The same links often stand both in a file a document and in one file for all.
        named_in: dict[frozenset[File], File] = {}
        for file in link_files:
            if _ALTERNATIVE.search(file.name):
                self._report.note("warning", file.name, "not read: it is an alternative alignment")
                continue
            for part in self._parts(file, spool):
                if named_in.setdefault(frozenset(side.file for side in part.sides), file) != file:
                    continue
                names = tuple(_PART.sub("", side.file.name) for side in part.sides)
                key = _Key(names, tuple(side.lang for side in part.sides))
                if key not in pairs:
                    pairs[key] = self._pairs.setdefault(file, {})[key] = []
                pairs[key].append(part)
        for parts in pairs.values():
            parts.sort(key=lambda part: _part_number(part.sides[0].file))

    def _parts(self, file: File, spool: Path) -> Iterator[Part]:
        quiet = Report(self._report.findings, stretch=(0, 0))
        with tolerating(self._options, self._report):
            for group in xces_links.scan(file, spool, self._options, quiet):
                with tolerating(self._options, self._report):
                    if part := self._part(group):
                        yield part

    def _part(self, group: xces_links.LinkGroup) -> Part | None:
        asked = self._options.langs
        langs = [self._lang(doc, at, group) for at, doc in enumerate(group.docs)]
        files = [self._find(doc, group.file) for doc in group.docs]
        self._held.update(file for twins in files for file in twins)
        picked = {
            tag: lang for lang, tag in zip(asked, codes.pick(asked, langs), strict=True) if tag
        }
        if len(picked) < min(2, len(asked)):
            self._left_out.add("/".join(langs))
            what = f"a document's links in {'/'.join(langs)}, which was not asked for"
            self._report.note("skipped", group.file.name, what)
            return None
        sides = []
        for at, (doc, lang, twins) in enumerate(zip(group.docs, langs, files, strict=True)):
            if asked and lang not in picked:
                continue
            if not twins:
                cause = f"the links are to {doc}, which is not among the files; add the documents"
                raise BadInput(cause, group.file.name, group.line)
            sides.append(Side(twins[0], picked.get(lang, lang), at, *twins[1:2]))
        sides.sort(key=lambda side: asked.index(side.lang) if asked else side.place)
        return Part(group, sides)

    def _lang(self, doc: str, at: int, group: xces_links.LinkGroup) -> str:
        asked = self._options.langs
        if lang := _folder_lang(doc):
            return lang
        if tagged := labels.in_path(doc, asked) or labels.in_path(doc):
            return tagged.lang
        if len(asked) == 2:
            return asked[at]
        cause = f"the path {doc} does not tell its language; name both languages"
        raise BadInput(cause, group.file.name, group.line)

    def _find(self, doc: str, links: File) -> list[File]:
        """The document, and then its tokenised twin if the upload has it both raw and tokenised."""
        steps = doc.replace("\\", "/").removesuffix(".gz").split("/")
        files = self._by_name.get(steps[-1], [])
        lang = _folder_lang(doc)
        files = [file for file in files if _folder_lang(file.name) in (lang, None) or not lang]
        for start in range(len(steps)):
            ending = "/" + "/".join(steps[start:])
            if found := [file for file in files if f"/{file.name}".endswith(ending)]:
                found.sort(key=lambda file: -_shared_folders(file, links))
                raw = [file for file in found if f"/raw{ending}" in f"/{file.name}"]
                tokenised = [file for file in found if file not in raw]
                return raw[:1] + tokenised[:1]
        return []

    def _claim_the_rest(self, found: Sequence[Found], link_files: Sequence[File]) -> None:
        """A corpus's tree also holds its originals, logs and documents without a translation."""
        roots = {file.name.rpartition("/xml/")[0] for file in link_files if "/xml/" in file.name}
        beside = tuple(f"{root}/{folder}/" for root in roots for folder in ("raw", "logs"))
        asked = self._options.langs
        documents: dict[str, list[Side]] = {}
        for entry in found:
            file = entry.file
            if file in self._held:
                continue
            if file.name.startswith(beside):
                what = "an original or a log, since its text is in the XML"
                self._report.note("skipped", file.name.partition("/")[0], what)
            elif entry.kind == "xml" and (lang := _folder_lang(file.name)) and _has_sentences(file):
                if not asked or (len(asked) == 1 and codes.matches(asked[0], lang)):
                    side = Side(file, asked[0] if asked else lang, 0)
                    documents.setdefault(_PART.sub("", file.name), []).append(side)
                else:
                    what = "a document that no link names"
                    self._report.note("skipped", file.name.partition("/")[0], what)
            else:
                continue
            self._held.add(file)
        for sides in documents.values():
            self._unlinked[sides[0].file] = sorted(sides, key=lambda side: _part_number(side.file))


def _folder_lang(path: str) -> str | None:
    """The language folder stands below `xml` or `raw`, or else at the top of a link's path."""
    folders = path.split("/")[:-1]
    below = [at + 1 for at, name in enumerate(folders[:-1]) if name in ("xml", "raw", "parsed")]
    name = folders[below[-1]] if below else next((name for name in folders if name != ".."), "")
    return None if "." in name or name in ("xml", "raw") else codes.parse(name)


def _shared_folders(one: File, other: File) -> int:
    steps = zip(one.name.split("/"), other.name.split("/"), strict=False)
    return len(list(takewhile(lambda step: step[0] == step[1], steps)))


def _part_number(file: File) -> int:
    return int(found[1][:9]) if (found := _PART.search(file.name)) else 1


def _has_sentences(file: File) -> bool:
    return bool(re.search(r"<s\s[^>]*?\bid=", decoding.glimpse(decoding.head_of(file))))
