"""Takes back one change to a part, and leaves what others have done to it since."""

from dataclasses import replace
from typing import TypeVar

from alignment.editor import links
from alignment.editor.sheet import Conflict, Sheet, Spot
from corpora.store.parts import Part
from formats.model import Attributes, Link
from formats.xces import Text

BUILT_ON = "your last action cannot be undone, because the same place has been changed since"
Item = TypeVar("Item")
Line = tuple[str, str, Attributes | None, str | None, bool]


def take_back(before: Part, after: Part, now: Part) -> Part:
    """`now`, without the change that led from `before` to `after`."""
    texts = dict(now.texts)
    for lang, text in after.texts.items():
        if text != before.texts[lang]:
            if lang not in now.texts:
                raise Conflict(BUILT_ON)
            texts[lang] = _text(_reverted(*(_lines(p.texts[lang]) for p in (before, after, now))))
    states = [_alignments(part) for part in (before, after, now)]
    found = dict(states[2])
    for key in found.keys() & states[1].keys():
        if states[1][key] == found[key]:
            found[key] = states[0][key]
        elif states[0][key] != states[1][key]:
            parts = zip((before, after, now), states, strict=True)
            found[key] = _reverted(*(Sheet(p, key[0]).completed(own[key]) for p, own in parts))
    part = replace(
        now,
        texts=texts,
        links={lang: rows for (lang, name), rows in found.items() if not name},
        alternatives={key: rows for key, rows in found.items() if key[1]},
    )
    # An alignment that was made since may name a sentence that goes, or lack one that comes back.
    for (lang, name), rows in found.items():
        if _faults(part, lang, rows) > _faults(now, lang, states[2][lang, name]):
            raise Conflict(BUILT_ON)
    return part


def where(old: Sheet, new: Sheet) -> Spot:
    """The first sentence at which two states differ."""
    for side in (0, 1):
        one, other = ([*sheet.texts[side].sentences.items()] for sheet in (old, new))
        if one != other:
            return Spot(side, other[min(_first_difference(one, other), len(other) - 1)][0])
    return new.spot_in(_first_difference(old.rows, new.rows))


def _first_difference(one: list[Item], other: list[Item]) -> int:
    pairs = enumerate(zip(one, other, strict=False))
    return next((at for at, (a, b) in pairs if a != b), min(len(one), len(other)))


def _reverted(before: list[Item], after: list[Item], now: list[Item]) -> list[Item]:
    if before == after:
        return now
    head = _first_difference(before, after)
    tail = _first_difference(before[head:][::-1], after[head:][::-1])
    if head + tail == len(after):
        # The change only took something out, and a neighbour tells where that was.
        head, tail = (head - 1, tail) if head else (head, max(tail - 1, 0))
    old, new = before[head : len(before) - tail], after[head : len(after) - tail]
    at = now.index(new[0]) if new and new[0] in now else None
    if at is None or now[at : at + len(new)] != new:
        raise Conflict(BUILT_ON)
    return [*now[:at], *old, *now[at + len(new) :]]


def _faults(part: Part, lang: str, rows: list[Link]) -> int:
    """2 if the links name a missing sentence, 1 if they are out of order, and else 0."""
    sheet = Sheet(part, lang)
    sides = [text.sentences for text in sheet.texts]
    if not all(sides[k].keys() >= set(links.named(rows, k)) for k in (0, 1)):
        return 2
    return int(not links.whole(sheet.completed(rows), *sides))


def _alignments(part: Part) -> dict[tuple[str, str], list[Link]]:
    return {(lang, ""): rows for lang, rows in part.links.items()} | part.alternatives


def _lines(text: Text) -> list[Line]:
    return [
        (key, words, text.attributes.get(key), text.markup.get(key), key in text.paragraph_starts)
        for key, words in text.sentences.items()
    ]


def _text(lines: list[Line]) -> Text:
    return Text(
        {key: words for key, words, *_ in lines},
        {key: attributes for key, _, attributes, _, _ in lines if attributes},
        {key: markup for key, _, _, markup, _ in lines if markup},
        {key for key, *_, starts_paragraph in lines if starts_paragraph},
    )
