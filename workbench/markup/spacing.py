"""Writing tags into a translation, with spaces on the side where the source has them."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from workbench.markup.lines import is_spaced_letter
from workbench.markup.scanning import Side, Tag
from workbench.markup.words import Span


def join(
    text: str, spans: Sequence[Span], gaps: Sequence[Sequence[Tag]], escape: Callable[[str], str]
) -> str:
    """`gaps` has the tags in front of each token of `text`, and then those at its end."""
    pieces = []
    edges = [(0, 0), *spans, (len(text), len(text))]
    for ((_, start), (stop, end)), tags in zip(pairwise(edges), gaps, strict=True):
        between = escape(text[start:stop])
        if tags:
            between = _fill(text[start - 1 : start], between, tags, text[stop : stop + 1])
        pieces += [between, escape(text[stop:end])]
    return "".join(pieces)


def _fill(left: str, between: str, tags: Sequence[Tag], right: str) -> str:
    """`left` and `right` are the characters around the gap, or empty at an end of the line."""
    # A slot lies in front of each tag, and one after the last.
    slots = [one.right == "space" and two.left == "space" for one, two in pairwise(tags)]
    slots = [False, *slots, False]
    open_gap = bool(between) or not left or not right
    if left:
        slots[0] = _spaced(tags[0], tags[0].left, left, open_gap)
    if right:
        slots[-1] = _spaced(tags[-1], tags[-1].right, right, open_gap)
    if left in tuple(".,;:!?") and tags[0].role == "placeholder" and tags[0].left == "space":
        slots[0] = True
    spaces = [" " * slot for slot in slots]
    if between.strip(" ") or (between and not any(t.parts or t.xml.isspace() for t in tags)):
        # The translation's own space goes outside the pairs, unless the source has it inside.
        ends = max((at for at, tag in enumerate(tags, 1) if tag.role == "end"), default=0)
        trailing = tags[0].left == "word" and tags[0].role != "start"
        at = slots.index(True) if any(slots) else ends or int(trailing)
        spaces[at] = between
    return "".join(space + tag.xml for space, tag in zip(spaces, tags, strict=False)) + spaces[-1]


def _spaced(tag: Tag, side: Side, neighbour: str, open_gap: bool) -> bool:
    if tag.parts or tag.xml.isspace():
        return False
    if tag.role == "placeholder" and is_spaced_letter(neighbour):
        # A variable that stood beside punctuation must not run into a word.
        return side in ("space", "mark")
    return side == "space" and open_gap
