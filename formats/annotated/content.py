"""Content words, each with the function words that belong to it: a shallow kind of deep tree."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from formats.annotated.tags import head_of, lemma_of, part_of_speech
from formats.annotated.words import form_of, with_expressions
from formats.model import Annotation, Span

_FUNCTION_TAGS = {"ADP", "AUX", "CCONJ", "SCONJ", "DET", "PART", "PUNCT"}
# Universal Dependencies' relations, and those of spaCy's English and German pipelines.
_FUNCTION_RELATIONS = {"det", "case", "mark", "aux", "auxpass", "cop", "cc", "clf", "expl"}
_FUNCTION_RELATIONS |= {"punct", "fixed", "prt", "compound:prt", "svp"}
# These carry meaning that no other word of the sentence does.
_NEGATIONS = ("Polarity=Neg", "PronType=Neg")
_IN_FORMEME = ("ADP", "SCONJ")
_CLASSES = {"NOUN": "n", "PROPN": "n", "PRON": "n", "VERB": "v", "AUX": "v", "ADJ": "adj"}
_CLASSES |= {"NUM": "adj", "ADV": "adv"}


@dataclass
class Node:
    """Words are counted from 0. `head` is the number of a node, from 1; a root has 0."""

    word: int
    lemma: str
    pos: str | None
    relation: str | None
    auxiliaries: list[int] = field(default_factory=list)
    head: int = 0
    # The class of the word and its prepositions, as in `n:in_front_of+X`.
    formeme: str = ""


def nodes_of(text: str, annotation: Annotation) -> list[Node]:
    words = annotation.words
    heads = [head_of(word.attributes, len(words)) for word in words]
    parsed = any(head is not None for head in heads)
    units: dict[int, Span] = {}
    # For each word, the first word of its expression.
    leaders: list[int] = []
    for unit, size in [(word, 1) for word in words] if parsed else with_expressions(annotation):
        units[len(leaders)] = unit
        leaders += [len(leaders)] * size
    content = [at for at, unit in units.items() if not _is_function(text, unit)] or [*units][:1]
    nodes = {at: _node(at, text, units[at]) for at in content}
    owners = _by_tree(heads, nodes) if parsed else {}
    following = _by_order(len(words), content)
    for at, word in enumerate(words):
        if at not in nodes and _has_letters(text, word):
            owner = leaders[at] if leaders[at] in nodes else owners.get(at, following[at])
            nodes[owner].auxiliaries.append(at)
    numbers = {at: number for number, at in enumerate(content, 1)}
    for at, node in nodes.items():
        node.head = numbers.get(_above(at, heads, nodes), 0)
        markers = [
            (lemma_of(units[other].attributes) or form_of(text, units[other])).lower()
            for other in node.auxiliaries
            if other in units and part_of_speech(units[other].attributes) in _IN_FORMEME
        ]
        marked = "_".join(markers).replace(" ", "_") + "+" if markers else ""
        node.formeme = f"{_CLASSES.get(node.pos or '', 'x')}:{marked}X"
    return list(nodes.values())


def _node(at: int, text: str, word: Span) -> Node:
    said = word.attributes
    return Node(at, lemma_of(said) or form_of(text, word), part_of_speech(said), said.get("deprel"))


def _has_letters(text: str, word: Span) -> bool:
    return any(map(str.isalnum, form_of(text, word)))


def _is_function(text: str, word: Span) -> bool:
    said = word.attributes
    relation = said.get("deprel", "").lower()
    if not _has_letters(text, word):
        return True
    if relation in ("root", "neg") or any(n in said.get("feats", "") for n in _NEGATIONS):
        return False
    by_relation = {relation, relation.partition(":")[0]} & _FUNCTION_RELATIONS
    return bool(by_relation) or part_of_speech(said) in _FUNCTION_TAGS


def _above(at: int, heads: Sequence[int | None], nodes: dict[int, Node]) -> int:
    """The nearest content word among a word's ancestors, or -1. A tagger's tree may have cycles."""
    seen = {at}
    while (head := heads[at]) and head - 1 not in seen:
        if (at := head - 1) in nodes:
            return at
        seen.add(at)
    return -1


def _by_tree(heads: Sequence[int | None], nodes: dict[int, Node]) -> dict[int, int]:
    """Where a preposition heads its noun, as in spaCy's trees, it goes to that noun."""
    below = {head - 1: at for at in reversed(nodes) if (head := heads[at])}
    found = {at: below.get(at, _above(at, heads, nodes)) for at in range(len(heads))}
    return {at: owner for at, owner in found.items() if owner >= 0}


def _by_order(count: int, content: Sequence[int]) -> list[int]:
    """For each word the next content word, and for the last words the one before."""
    following: list[int] = []
    for at in content:
        following += [at] * (at + 1 - len(following))
    return following + list(content[-1:]) * (count - len(following))


def align(
    sources: Sequence[Node], targets: Sequence[Node], links: Sequence[tuple[int, int]]
) -> list[tuple[int, int]]:
    """Nodes are linked where their content words are. All numbers count from 0."""
    left, right = ({node.word: n for n, node in enumerate(side)} for side in (sources, targets))
    return sorted({(left[s], right[t]) for s, t in links if s in left and t in right})
