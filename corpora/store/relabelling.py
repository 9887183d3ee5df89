"""Gives a part's languages other codes, and recognises where that was done."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from corpora.store import edits, pairs
from corpora.store.parts import Part
from formats.model import Link
from language import codes
from language.errors import BadInput


class Collision(BadInput):
    """Two of a document's languages would get one code."""


def relabel(part: Part, names: Mapping[str, str]) -> Part:
    """`names` has the new code for each old one that changes. The result shares `part`'s texts."""
    new = {lang: names.get(lang, lang) for lang in part.texts}
    if all(old == name for old, name in new.items()):
        return part
    if len(set(new.values())) < len(new):
        taken = next(name for name in new.values() if list(new.values()).count(name) > 1)
        raise Collision(f"it has {codes.name(taken)} text already", part.header.get("title"))
    result = replace(
        part,
        pivot=new[part.pivot],
        texts={new[lang]: text for lang, text in part.texts.items()},
        links={new[lang]: list(map(_own_marks, links)) for lang, links in part.links.items()},
        alternatives={(new[lang], name): v for (lang, name), v in part.alternatives.items()},
    )
    # Where the marks of a derived pair are kept depends on the codes of its languages.
    for first, second, link in marked_derived_pairs(part):
        pair = edits.shown(result, new[first], new[second], link)
        edits.mark(result, pair.id, link, edits.marks_of(link))
    return result


def marked_derived_pairs(part: Part) -> Iterator[tuple[str, str, Link]]:
    for second, links in part.links.items():
        used = {name.partition(".")[2] for link in links for name in link.attributes or ()}
        for first in part.links:
            if first < second and codes.folder(first) in used:
                derived = pairs.links_between(part, first, second)
                yield from ((first, second, link) for link in derived if edits.marks_of(link))


def recognise(before: Part, after: Part) -> dict[str, str]:
    """The code that each language of `before` has in `after`, if it is still there."""
    names = {before.pivot: after.pivot}
    olds = [lang for lang in before.texts if lang != before.pivot]
    news = [lang for lang in after.texts if lang != after.pivot]

    def likeness(old: str, new: str) -> int:
        return len(before.texts[old].sentences.items() & after.texts[new].sentences.items())

    # Most languages are plainly where they were, which saves comparing each with every other.
    for lang in set(olds) & set(news):
        if likeness(lang, lang) * 2 > len(before.texts[lang].sentences) and all(
            other == lang or codes.primary(other) != codes.primary(lang) for other in news
        ):
            names[lang] = lang
    olds = [lang for lang in olds if lang not in names]
    news = [lang for lang in news if lang not in names.values()]
    ranked = sorted((likeness(old, new), old == new, old, new) for old in olds for new in news)
    for alike, same, old, new in reversed(ranked):
        only = len(ranked) == 1
        if (alike or same or only) and old not in names and new not in names.values():
            names[old] = new
    return names


def _own_marks(link: Link) -> Link:
    if not link.attributes:
        return link
    derived = tuple(f"{name}." for name in edits.MARKS)
    kept = {name: v for name, v in link.attributes.items() if not name.startswith(derived)}
    return link._replace(attributes=kept or None)
