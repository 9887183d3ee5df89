"""Merges three states of one part."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

from corpora.store import edits, relabelling
from corpora.store.merge import order
from corpora.store.merge.choices import Choices, Conflict, Three
from corpora.store.merge.facts import Fact, Facts, LinkKey
from corpora.store.merge.settling import settle
from corpora.store.parts import Part
from formats.model import Link
from formats.xces import Text
from language import codes


def merge(states: Three[Part], choices: Choices) -> Part:
    """Raises `relabelling.Collision` if the two sides' languages cannot be told apart."""
    states = _with_agreed_languages(states, choices)
    states = states._replace(own=_with_distinct_ids(states))
    facts = settle(states.map(Facts), choices)
    pivot = states.shared.pivot
    part = Part(states.shared.key, pivot, _merged(states.map(lambda state: state.header)))
    places: dict[str, order.Places] = {}
    for lang in dict.fromkeys(lang for state in states for lang in state.texts):
        texts = Three(*(state.texts.get(lang, Text()) for state in states))
        keys = order.of_sentences(*([*text.sentences] for text in (texts[0], texts[2], texts[1])))
        places[lang] = {key: n for n, key in enumerate(sorted(keys, key=keys.__getitem__))}
        text = _text(texts, ((key, facts.get(Fact("text", lang, key))) for key in places[lang]))
        if text.sentences or lang == pivot:
            part.texts[lang] = text
    for lang, links in _links(facts).items():
        before = Three(*(state.links.get(lang, []) for state in states))
        part.links[lang] = order.of_links(links, before, places[pivot], places[lang])
        part.texts.setdefault(lang, Text())
    sources = part.texts[pivot].sentences
    for (lang, name), links in _merged(states.map(lambda state: state.alternatives)).items():
        if lang in part.texts:
            part.alternatives[lang, name] = edits.restricted(
                links, sources, part.texts[lang].sentences
            )
    return part


def _with_agreed_languages(states: Three[Part], choices: Choices) -> Three[Part]:
    own, shared = (relabelling.recognise(states.base, side) for side in states[1:])
    old = sorted(states.base.texts)
    labels = Three(old, [own.get(lang, lang) for lang in old], [shared.get(n, n) for n in old])
    each = [Three(*names) for names in zip(*labels, strict=True)]
    new = [names.merged for names in each]
    if any(len(names.ahead) == 2 for names in each) or len(set(new)) < len(new):
        told = labels.map(lambda names: f"The languages are {', '.join(map(codes.name, names))}.")
        # No part's name is among the facts, so the question comes once for all that it concerns.
        new = labels.of(choices.ask(labels, partial(Conflict, "Language codes", Three(*told))))
    final = dict(zip(old, new, strict=True))
    return Three(
        relabelling.relabel(states.base, final),
        relabelling.relabel(states.own, {now: final[was] for was, now in own.items()}),
        relabelling.relabel(states.shared, {now: final[was] for was, now in shared.items()}),
    )


def _with_distinct_ids(states: Three[Part]) -> Part:
    """Where both sides gave one new id to different sentences, the shared one keeps it."""
    part = states.own
    for lang in states.own.texts.keys() & states.shared.texts.keys():
        base, own, shared = (state.texts.get(lang, Text()).sentences for state in states)
        if not (both := (own.keys() & shared.keys()) - base.keys()):
            continue
        mine, theirs = (order.of_sentences(list(base), list(side)) for side in (own, shared))
        taken = {*base, *own, *shared}
        new = {
            key: next(name for n in count(2) if (name := f"{key}-{n}") not in taken)
            for key in both
            if (own[key], mine[key][0]) != (shared[key], theirs[key][0])
        }
        part = _renumbered(part, lang, new)
    return part


def _renumbered(part: Part, lang: str, new: Mapping[str, str]) -> Part:
    def links(other: str, stored: Sequence[Link]) -> list[Link]:
        sources, targets = (new if lang == side else {} for side in (part.pivot, other))
        return [
            Link(tuple(sources.get(k, k) for k in s), tuple(targets.get(k, k) for k in t), marks)
            for s, t, marks in stored
        ]

    text = Text()
    for key in part.texts[lang].sentences:
        text[new.get(key, key)] = part.texts[lang][key]
    return replace(
        part,
        texts=part.texts | {lang: text},
        links={other: links(other, stored) for other, stored in part.links.items()},
        alternatives={key: links(key[0], stored) for key, stored in part.alternatives.items()},
    )


def _text(states: Three[Text], sentences: Iterable[tuple[str, str | None]]) -> Text:
    text = Text({key: words for key, words in sentences if words is not None})
    for key, words in text.sentences.items():
        # A side that lacks the sentence has no say about it.
        holder = next(state for state in states if key in state.sentences)
        having = [state if key in state.sentences else holder for state in states]
        if attributes := Three(*(state.attributes.get(key) for state in having)).merged:
            text.attributes[key] = attributes
        if Three(*(key in state.paragraph_starts for state in having)).merged:
            text.paragraph_starts.add(key)
        # An annotation fits only the words that it was made for.
        fitting = (s.markup.get(key) if s.sentences.get(key) == words else None for s in states)
        if markup := Three(*fitting).merged:
            text.markup[key] = markup
    return text


def _links(facts: Mapping[Fact, Any]) -> dict[str, list[Link]]:
    found: dict[str, dict[LinkKey, dict[str, str]]] = {}
    for fact, value in facts.items():
        if fact.kind == "attribute":
            found.setdefault(fact.lang, {}).setdefault(fact.link, {})[fact.name] = value
        elif fact.kind != "text":
            for key in value:
                found.setdefault(fact.lang, {}).setdefault(key, {})
    return {
        lang: [Link(*key, attributes or None) for key, attributes in links.items()]
        for lang, links in found.items()
    }


def _merged(states: Three[dict[Any, Any]]) -> dict[Any, Any]:
    keys = states.shared | states.own
    values = {key: Three(*(state.get(key) for state in states)).merged for key in keys}
    return {key: value for key, value in values.items() if value is not None}
