"""Actions that change sentences. Every alignment that names such a sentence follows."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import accumulate

import regex

from alignment.editor import links
from alignment.editor.links import ids, with_ids
from alignment.editor.sheet import Outcome, Sheet, Spot
from corpora.store.parts import Part
from formats.limits import Limits
from formats.model import Attributes, Link, Sentence
from formats.xces import Text
from language.errors import BadInput
from language.text import clean

MOST_PIECES = 100
# Scripts that put no space between sentences, with their punctuation.
_UNSPACED = regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}\u3000-\u303f\uff00-\uff65]")


def correct(sheet: Sheet, spot: Spot, typed: str) -> Outcome:
    """Give a sentence new words. Each further line becomes a new sentence in the same link."""
    row, text = sheet.row_of(spot), sheet.texts[spot.side]
    lines = [line for line in map(clean, typed.split("\n")) if line]
    if not lines:
        raise BadInput("a sentence cannot be empty; join it with its neighbour instead")
    if len(lines) > MOST_PIECES or len(typed.encode(errors="ignore")) > Limits.segment_bytes:
        limit = f"{Limits.segment_bytes:,} bytes in {MOST_PIECES} lines"
        raise BadInput(f"the text is too long: the limit is {limit}")
    old = text[spot.id]
    if lines == [old.text]:
        return Outcome(sheet.part, range(row, row + 1), "Change nothing", spot)
    # Ids are drawn, not counted, so that no undo, restore or other version gives one out again.
    stem = spot.id.partition("-")[0]
    keys = [spot.id, *(f"{stem}-{secrets.token_hex(5)}" for _ in lines[1:])]
    sentences = {
        key: Sentence(line, old.starts_paragraph and key == spot.id, meta)
        for key, line, meta in zip(keys, lines, _shared_out(old.meta, lines), strict=True)
    }

    def widened(link: Link) -> Link:
        own = ids(link, spot.side)
        if spot.id not in own:
            return link
        at = own.index(spot.id)
        return with_ids(link, spot.side, [*own[:at], *keys, *own[at + 1 :]])

    part = _with_text(sheet, spot.side, _spliced(text, [spot.id], sentences))
    if len(keys) > 1:
        part = _relinked(part, sheet, spot.side, lambda found: [*map(widened, found)])
    verb = "Split" if len(keys) > 1 else "Correct"
    summary = f"{verb} a sentence of link {row + 1:,}"
    return Outcome(part, range(row, row + 1), summary, Spot(spot.side, keys[-1]))


def join(sheet: Sheet, spot: Spot) -> Outcome:
    """Make one sentence of this and the next. Links that held one each become one link."""
    row, text = sheet.row_of(spot), sheet.texts[spot.side]
    keys = [*text.sentences]
    if spot.id == keys[-1]:
        raise BadInput("this is the last sentence, so there is none to join it with")
    gone = keys[keys.index(spot.id) + 1]
    first, second = text[spot.id], text[gone]
    meta = {**(second.meta or {}), **(first.meta or {})}
    if second.meta and "end" in second.meta:
        meta["end"] = second.meta["end"]
    tight = _UNSPACED.match(first.text[-1:]) and _UNSPACED.match(second.text)
    words = clean(("" if tight else " ").join([first.text, second.text]))
    sentence = Sentence(words, first.starts_paragraph, meta or None)
    part = _with_text(sheet, spot.side, _spliced(text, [spot.id, gone], {spot.id: sentence}))
    part = _relinked(part, sheet, spot.side, lambda found: _joined(found, spot, gone))
    other = sheet.row_of(Spot(spot.side, gone))
    rows = range(min(row, other), max(row, other) + 1)
    return Outcome(part, rows, f"Join two sentences at link {row + 1:,}", spot)


def _joined(found: list[Link], spot: Spot, gone: str) -> list[Link]:
    side, both = spot.side, {spot.id, gone}
    holding = [row for row, link in enumerate(found) if not both.isdisjoint(ids(link, side))]
    if not holding:
        return found
    start, stop = holding[0], holding[-1] + 1
    inside, apart = list[Link](), list[Link]()
    for row in range(start, stop):
        # A null link of the other side between the two would cross the result, so it goes in.
        (inside if row in holding or not ids(found[row], side) else apart).append(found[row])
    link = inside[0] if len(inside) == 1 else links.merged(inside)
    own = dict.fromkeys(spot.id if key == gone else key for key in ids(link, side))
    return [*found[:start], with_ids(link, side, own), *apart, *found[stop:]]


def _relinked(
    part: Part, sheet: Sheet, side: int, change: Callable[[list[Link]], list[Link]]
) -> Part:
    """Change every alignment that has this side's text: for the pivot's, that is all of them."""

    def follow(lang: str, found: list[Link]) -> list[Link]:
        return change(found) if side == 0 or lang == sheet.lang else found

    current = part.links | {sheet.lang: sheet.rows}
    return replace(
        part,
        links={lang: follow(lang, found) for lang, found in current.items()},
        alternatives={key: follow(key[0], found) for key, found in part.alternatives.items()},
    )


def _with_text(sheet: Sheet, side: int, text: Text) -> Part:
    return replace(sheet.part, texts=sheet.part.texts | {sheet.langs[side]: text})


def _spliced(text: Text, old: Sequence[str], new: dict[str, Sentence]) -> Text:
    """A copy of `text` with `new` in place of the consecutive sentences `old`."""
    entries = [*text.sentences.items()]
    at = [*text.sentences].index(old[0])
    entries[at + len(old) : at + len(old)] = [(key, "") for key in new if key not in old]
    copy = Text(dict(entries), dict(text.attributes), dict(text.markup), set(text.paragraph_starts))
    for key in set(old) - new.keys():
        del copy[key]
    for key, sentence in new.items():
        copy[key] = sentence
    return copy


def _shared_out(meta: Attributes | None, lines: Sequence[str]) -> list[Attributes | None]:
    """Each piece keeps what is known of the sentence, and gets its share of a subtitle's time."""
    if len(lines) == 1 or not meta:
        return [meta] * len(lines)
    try:
        start, end = float(meta["start"]), float(meta["end"])
    except (KeyError, ValueError):
        return [meta] * len(lines)
    ends = [*accumulate(map(len, lines), initial=0)]
    times = [f"{start + (end - start) * done / ends[-1]:.3f}" for done in ends]
    return [{**meta, "start": times[n], "end": times[n + 1]} for n in range(len(lines))]
