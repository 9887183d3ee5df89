"""Decides, for each group of facts that only make sense together, which side's are kept."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby
from typing import Any

from corpora.store.clusters import Clusters
from corpora.store.merge import order
from corpora.store.merge.choices import Choices, Conflict, Side, Three
from corpora.store.merge.facts import Fact, Facts, memberships, texts

Differing = dict[Fact, Three[Any]]


def settle(states: Three[Facts], choices: Choices) -> dict[Fact, Any]:
    """The facts of the merged part."""
    base, own, shared = states.map(lambda state: state.values)
    differing = {
        fact: Three(base.get(fact), own.get(fact), shared.get(fact))
        for side in (own, shared)
        for fact, _ in base.items() ^ side.items()
    }
    clusters: Clusters[Fact] = Clusters()
    for tied in (*_by_links(states, differing), *_by_cuts(states, differing)):
        clusters.tie(tied)
    for fact in differing:
        clusters.leader(fact)
    merged = dict(shared)
    for facts in sorted(map(sorted, clusters.all()), key=_reading_order):
        facts = [fact for fact in facts if fact in differing]
        ahead = _ahead(facts, differing)
        if len(ahead) == 2:
            key = states.base.part.key, [(fact, differing[fact]) for fact in facts]
            ahead = {choices.ask(key, partial(_conflict, states, facts))}
        if ahead == {"own"}:
            merged.update((fact, own.get(fact)) for fact in facts)
    return {fact: value for fact, value in merged.items() if value is not None}


def _ahead(facts: list[Fact], differing: Differing) -> set[Side]:
    return {side for fact in facts for side in differing[fact].ahead}


def _by_links(states: Three[Facts], differing: Differing) -> Iterator[list[Fact]]:
    """A link that comes or goes takes along its attributes, and sentences that come or go.

    And the texts of a pair are one matter once both sides have changed them.
    """
    for lang, key in states.base.links | states.own.links | states.shared.links:
        changed = [fact for fact in texts(states.base.part.pivot, lang, key) if fact in differing]
        if len(_ahead(changed, differing)) == 2:
            yield changed
        links = [state.links.get((lang, key)) for state in states]
        if not all(links):
            names = {name for link in links if link for name in link.attributes or ()}
            yield [
                *memberships(lang, key),
                *(Fact("attribute", lang, name, key) for name in names),
                *(fact for fact in changed if None in differing[fact]),
            ]


def _by_cuts(states: Three[Facts], differing: Differing) -> Iterator[list[Fact]]:
    """Splitting and joining move words between neighbours, which must not be taken apart."""
    for side in (states.own, states.shared):
        for lang in states.base.part.texts.keys() & side.part.texts.keys():
            old, new = states.base.part.texts[lang].sentences, side.part.texts[lang].sentences
            if old.keys() == new.keys():
                continue
            places = order.of_sentences(list(old), list(new))
            keys = sorted(places, key=places.__getitem__)
            steady = old.keys() & new.keys()
            start = 0
            for stays, run in groupby(keys, key=steady.__contains__):
                end = start + len(list(run))
                if not stays:
                    near = keys[max(start - 1, 0) : end + 1]
                    moved = [key for key in near if old.get(key) != new.get(key)]
                    # Neighbours that were only removed, or only added, have nothing in common.
                    if any(key in old for key in moved) and any(key in new for key in moved):
                        yield [Fact("text", lang, key) for key in moved]
                    if spanning := _shared_links(side, lang, near[0], near[-1]):
                        yield spanning + [Fact("text", lang, key) for key in keys[start:end]]
                start = end


def _shared_links(side: Facts, lang: str, first: str, last: str) -> list[Fact]:
    """A link over the place of a removed sentence holds only while that sentence stays away."""
    if lang == side.part.pivot:
        asked = [Fact("source", other, first) for other in side.part.links]
    else:
        asked = [Fact("target", lang, first)]
    return [
        fact
        for fact in asked
        if first != last
        and fact in side.values
        and side.values[fact] == side.values.get(fact._replace(name=last))
    ]


def _reading_order(facts: list[Fact]) -> tuple[int, list[Fact]]:
    name = (*facts[0].link[0], facts[0].name)[0].partition("-")[0]
    return int(name) if name.isdecimal() else 0, facts


def _conflict(states: Three[Facts], facts: list[Fact]) -> Conflict:
    title = states.shared.part.header.get("title", "")
    return Conflict(title, states.map(lambda state: state.pairs(facts)))
