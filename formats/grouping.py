"""Which files of an upload belong together as the sides of a Moses corpus."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from formats import decoding, kinds
from formats.annotated.reading import KINDS as ANNOTATED
from formats.model import File
from formats.options import Options
from formats.polyphraz.files import assemble
from formats.report import Report
from formats.unpacking import Found
from language import labels

_ABOUT = re.compile(
    r"/(?:(?:readme|licen[cs]e|copying|citation|notice|info)(?:\.(?:md|txt|rst|cff|bib))?"
    r"|skeleton\.xml|selection\.json|encode\.sh|registry/\w+_\w+|factors\.txt)$",
    re.IGNORECASE,
)
_ROLES = {"src": 0, "source": 0, "tgt": 1, "trg": 1, "target": 1}
_COMPANIONS = (".ids", ".scores", ".xml", ".align")


class MosesGroup(NamedTuple):
    name: str
    files: dict[str, File]
    # CXM, too, may come as a file a language.
    kind: str = "moses"


def group(found: Sequence[Found], options: Options, report: Report) -> list[Found | MosesGroup]:
    """Each group takes the place of its first file."""
    found = _without_notes(found, options, report)
    groups = [] if options.documents else _loose_pair(found, options, report)
    groups = groups or ([] if options.documents else _by_suffix(found, options))
    for files in assemble([entry.file for entry in found if entry.kind == "cxm"], options):
        groups.append(MosesGroup(next(iter(files.values())).name, files, "cxm"))
    by_file = {file: one for one in groups for file in one.files.values()}
    companions = {one.name + suffix for one in groups for suffix in _COMPANIONS}
    items: list[Found | MosesGroup] = []
    placed: set[int] = set()
    for entry in found:
        if (one := by_file.get(entry.file)) is not None:
            if id(one) not in placed:
                placed.add(id(one))
                items.append(one)
        elif entry.file.name in companions and (entry.kind != "tmx" and entry.kind != "xliff"):
            report.note("warning", entry.file.name, "not read: it describes the Moses files")
        else:
            items.append(entry)
    return items


def _without_notes(found: Sequence[Found], options: Options, report: Report) -> list[Found]:
    """An archive's README and LICENSE are about the text, except in a language's folder."""
    notes = {
        entry.file
        for entry in found
        if entry.in_archive
        and _ABOUT.search(entry.file.name)
        and not labels.in_suffix("." + entry.file.name.split("/")[-2], options.langs)
    }
    if len(notes) == len(found):
        return list(found)
    for entry in found:
        if entry.file in notes:
            report.note("warning", entry.file.name, "not read: it describes the other files")
    return [entry for entry in found if entry.file not in notes]


def _is_lines(entry: Found) -> bool:
    if entry.kind in ("html", "xml"):
        tagged = not re.search(r"\.(?:x?html?|xml)\b", entry.file.name.rpartition("/")[2].lower())
        return tagged and kinds.is_fragment(decoding.glimpse(decoding.head_of(entry.file, 1024)))
    return entry.kind in ("text", *ANNOTATED)


def _loose_pair(found: Sequence[Found], options: Options, report: Report) -> list[MosesGroup]:
    """Two plain text files that a person hands over are a pair, whatever their names."""
    if len(found) != 2 or any(entry.in_archive or not _is_lines(entry) for entry in found):
        return []
    files, asked = [entry.file for entry in found], options.langs
    tags = [_tag(file.name, asked) for file in files]
    one, other = (tag and tag.lang for tag in tags)
    name = tags[0].rest if tags[0] and tags[0].rest.strip("._-")[:3] not in ("", "txt") else None
    name = re.sub(r"[._-]+(?=\.|$)", "", name) if name else files[0].name
    if len(asked) != 2:
        if one and other and one != other:
            return [MosesGroup(name, _in_order({one: files[0], other: files[1]}, asked))]
        return []
    if one != other and (one == asked[1] or other == asked[0]):
        what = f"read as {asked[1]} because of the files' names, though {asked[0]} was named first"
        report.note("warning", files[0].name, what)
        files.reverse()
    for file, lang in zip(files, asked, strict=True):
        if (said := _tag(file.name, asked) or labels.in_suffix(file.name)) and not labels.among(
            said.lang, asked
        ):
            report.note("warning", file.name, f"read as {lang}, though its name says {said.lang}")
    return [MosesGroup(name, dict(zip(asked, files, strict=True)))]


def _tag(name: str, asked: Sequence[str]) -> labels.Tagged | None:
    return _by_role(name, asked) or labels.in_path(name, asked if len(asked) == 2 else ())


def _by_suffix(found: Sequence[Found], options: Options) -> list[MosesGroup]:
    stems: dict[str, dict[str, File]] = {}
    for entry in found:
        name = entry.file.name
        if entry.kind in ANNOTATED:
            name = re.sub(r"(?i)\.(?:conllu?|vrt|vert)$", "", name)
        tagged = _by_role(name, options.langs) or labels.in_suffix(name, options.langs)
        if tagged and (entry.kind in ("table", "jsonl") or _is_lines(entry)):
            stems.setdefault(tagged.rest, {}).setdefault(tagged.lang, entry.file)
    return [
        MosesGroup(stem, _in_order(files, options.langs or _pair_in(stem, list(files))))
        for stem, files in stems.items()
        if len(files) > 1
    ]


def _by_role(name: str, asked: Sequence[str]) -> labels.Tagged | None:
    stem, _, suffix = name.rpartition(".")
    place = _ROLES.get(suffix.lower())
    return labels.Tagged(asked[place], stem) if place is not None and len(asked) == 2 else None


def _pair_in(stem: str, langs: Sequence[str]) -> list[str]:
    """The direction that a name such as `corpus.de-en` states."""
    codes = stem.rpartition("/")[2].rpartition(".")[2].split("-")
    return codes if set(codes) == set(langs) else []


def _in_order(files: dict[str, File], asked: Sequence[str]) -> dict[str, File]:
    """The languages asked for come first, under the tags that they were asked by."""
    ordered = {}
    for lang in asked:
        tag = lang if lang in files else labels.among(lang, [t for t in files if t not in asked])
        if tag:
            ordered[lang] = files.pop(tag)
    return ordered | files
