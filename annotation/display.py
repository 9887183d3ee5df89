"""A pair as the parallel view draws it: words with their labels, and arcs over them."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

from annotation.pairs import Pair
from formats.annotated import content
from formats.annotated.tags import head_of, lemma_of, tag_of
from formats.annotated.words import form_of, regions_of
from formats.model import Annotation

MODES = {"tags": "Lemmas and tags", "trees": "Dependency trees", "content": "Content words"}
# A longer sentence stays plain text.
MOST_WORDS = 400
# In pixels: a letter of a word and of a label, the gap between words, and a storey of arcs.
_LETTER, _SMALL_LETTER, _GAP, _STOREY = 8.6, 6.6, 16, 19
_BELOW_ARCS = 56


@dataclass
class Cell:
    form: str
    lemma: str
    tag: str
    title: str
    head: int | None
    relation: str
    in_region: bool = False
    # The numbers of the cells on the other side that translate this one.
    links: list[int] = field(default_factory=list)
    x: int = 0


@dataclass
class Arc:
    path: str
    label: str
    x: int
    y: int


@dataclass
class Side:
    cells: list[Cell]
    # What each region is, and its text.
    regions: list[tuple[str, str]]
    arcs: list[Arc] = field(default_factory=list)
    width: int = 0
    # Where arcs end and words begin.
    base: int = 0

    @property
    def height(self) -> int:
        return self.base + _BELOW_ARCS


def sides_of(pair: Pair, mode: str) -> list[Side] | None:
    if any(len(annotation.words) > MOST_WORDS for annotation in pair.annotations):
        return None
    links = pair.links
    if mode == "content":
        layers = list(map(content.nodes_of, pair.texts, pair.annotations))
        sides = list(map(_nodes, pair.texts, pair.annotations, layers))
        links = content.align(layers[0], layers[-1], links)
    else:
        sides = list(map(_words, pair.texts, pair.annotations))
    for source, target in links:
        sides[0].cells[source].links.append(target)
        sides[1].cells[target].links.append(source)
    for side, text in zip(sides, pair.texts, strict=True):
        if mode != "tags" and any(cell.head is not None for cell in side.cells):
            _draw(side, _is_right_to_left(text))
    return sides


def _words(text: str, annotation: Annotation) -> Side:
    cells = []
    for word in annotation.words:
        said = word.attributes
        title = ", ".join(f"{name}: {value}" for name, value in said.items())
        labels = form_of(text, word), lemma_of(said) or "", tag_of(said) or "", title
        cells.append(Cell(*labels, head_of(said, len(annotation.words)), said.get("deprel", "")))
    regions = []
    for first, end, said in regions_of(annotation)[:MOST_WORDS]:
        for cell in cells[first:end]:
            cell.in_region = True
        stretch = text[annotation.words[first].start : annotation.words[end - 1].end]
        regions.append((said.get("label") or said["type"], stretch))
    return Side(cells, regions)


def _nodes(text: str, annotation: Annotation, nodes: Sequence[content.Node]) -> Side:
    cells = []
    for node in nodes:
        own = (form_of(text, annotation.words[at]) for at in sorted([node.word, *node.auxiliaries]))
        head = node.head if node.relation else None
        cells.append(Cell(node.lemma, " ".join(own), node.formeme, "", head, node.relation or ""))
    return Side(cells, [])


def _draw(side: Side, mirrored: bool) -> None:
    """An arc runs a storey above the highest that it spans, so short ones lie inside long ones."""
    cells = side.cells
    for cell in cells:
        small = max(map(_length, (cell.lemma, cell.tag, cell.relation)))
        width = round(max(_length(cell.form) * _LETTER, small * _SMALL_LETTER)) + _GAP
        cell.x, side.width = side.width + width // 2, side.width + width
    for cell in cells if mirrored else ():
        cell.x = side.width - cell.x
    edges = [
        (cell.head - 1, at) for at, cell in enumerate(cells) if cell.head and cell.head != at + 1
    ]
    heights, storeys = [0] * len(cells), {}
    for edge in sorted(edges, key=lambda edge: abs(edge[0] - edge[1])):
        low, high = sorted(edge)
        storeys[edge] = 1 + max(heights[low:high])
        heights[low:high] = [storeys[edge]] * (high - low)
    side.base = base = _STOREY * (max(heights) + 1) + 8
    for (head, at), storey in storeys.items():
        end, top = cells[at].x, base - _STOREY * storey
        turn = 6 if end > cells[head].x else -6
        start = cells[head].x + turn
        path = f"M{start} {base}V{top + 6}q0 -6 {turn} -6H{end - turn}q{turn} 0 {turn} 6V{base}"
        side.arcs.append(
            Arc(f"{path}m-3 -5l3 5l3 -5", cells[at].relation, (start + end) // 2, top - 3)
        )
    for cell in (cell for cell in cells if cell.head == 0):
        side.arcs.append(Arc(f"M{cell.x} 14V{base}m-3 -5l3 5l3 -5", cell.relation, cell.x, 10))


def _length(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(sign) in "WF") for sign in text)


def _is_right_to_left(text: str) -> bool:
    strong = (kind for kind in map(unicodedata.bidirectional, text) if kind in ("L", "R", "AL"))
    return next(strong, "L") != "L"
