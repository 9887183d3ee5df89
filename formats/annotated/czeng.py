"""CzEng's export format: a pair a line, with both layers of each side and the links of nodes."""

from collections.abc import Iterable, Iterator, Sequence

from formats.annotated import content
from formats.annotated.survey import annotation_of
from formats.annotated.tags import head_of, lemma_of, tag_of
from formats.annotated.words import form_of
from formats.factored import token
from formats.model import Annotation, Unit

Links = Sequence[tuple[int, int]]


def line(name: str, unit: Unit, langs: Sequence[str], links: Links) -> str:
    """`links` join the words of the two sides."""
    columns, layers = [name], []
    for lang in langs:
        text, annotation = unit.texts.get(lang, ""), annotation_of(unit, lang)
        layers.append(nodes := content.nodes_of(text, annotation))
        columns += [
            " ".join(_words(text, annotation)),
            " ".join(_nodes(nodes)),
            pharaoh((number, node.word) for number, node in enumerate(nodes)),
            pharaoh((number, at) for number, node in enumerate(nodes) for at in node.auxiliaries),
        ]
    return "\t".join([*columns, pharaoh(content.align(layers[0], layers[1], links))])


def pharaoh(links: Iterable[Sequence[int]]) -> str:
    return " ".join(f"{source}-{target}" for source, target in links)


def _words(text: str, annotation: Annotation) -> Iterator[str]:
    for order, word in enumerate(annotation.words, 1):
        said = word.attributes
        head = head_of(said, len(annotation.words)) or 0
        described = lemma_of(said), said.get("tag") or tag_of(said), str(order), str(head)
        yield token(form_of(text, word), [*described, said.get("deprel")])


def _nodes(nodes: Sequence[content.Node]) -> Iterator[str]:
    for order, node in enumerate(nodes, 1):
        place = str(order), str(node.head)
        yield token(node.lemma, [node.relation, *place, "complex", node.formeme, node.pos])
