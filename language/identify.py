"""Which language a text is in, and whether the declared languages fit their text.

CLD2 is quick and knows when it does not know. py3langid is better on a few words but always has an
answer, and takes a second to load, so it is asked only where CLD2 is in doubt.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import pycld2

from language import codes

_CHARACTERS_READ = 4000
# CLD2 refuses controls and noncharacters; addresses, tags and variables are in no language.
_NOISE = re.compile(
    "[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]"
    r"|https?://\S+|</?\w[^<>]{0,200}>|%[\d$.]*[a-z]|\{\w*\}"
)
# Identifiers confuse the languages within each group, or know one of them under another's name.
_RELATIVES = [
    set(group.split())
    for group in (
        "no nb nn da",
        "hr bs sr sh cnr",
        "id ms zsm",
        "zh cmn yue wuu lzh nan hak gan",
        "ar arb ary arz apc acm aeb",
        "fa pes prs",
        "tl fil",
        "rw rn",
        "zu xh nr ss nd",
        "st nso tn",
        "hi bh bho mai",
        "en sco pcm",
        "el grc",
        "he hbo",
        "ku kmr ckb sdh",
        "ak tw",
        "bo dz",
    )
]
_SAME = {"nb": "no", "cmn": "zh", "arb": "ar", "pes": "fa", "zsm": "ms", "fil": "tl", "kmr": "ku"}
# Identifiers know these in one script only, or in more than their usual one.
_SCRIPTS_KNOWN = {"sr": ("Latn", "Cyrl"), "uz": ("Latn", "Cyrl"), "zh": ("Hans", "Hant")}
_SAMPLES_READ = 400
_EVIDENCE_BYTES = 200
_SHORTEST_BYTES = 25


@dataclass
class Verdict:
    messages: list[str] = field(default_factory=list)
    # Two of the languages each hold the other's text.
    swapped: bool = False


def identify(text: str, candidates: Sequence[str] = ()) -> str | None:
    """The language of `text`, or None where it cannot be told.

    With `candidates`, the answer is one of them as it was given, or None if the text is clearly in
    none of them.
    """
    text = _NOISE.sub(" ", text[:_CHARACTERS_READ])
    found = _cld2(text)
    if not any(map(str.isalpha, text)):
        return None
    if candidates:
        return _choose(text, found, candidates)
    if found is None and (guess := _cld2(text, best_effort=True)):
        return guess if related(guess, _ranking(text)[0]) else None
    return found


def known(lang: str) -> bool:
    """Whether text in `lang` can be recognised at all."""
    code = _code(lang)
    scripts = [part for part in lang.split("-")[1:] if len(part) == 4 and part.isalpha()]
    return code in _known() and all(part in _SCRIPTS_KNOWN.get(code, ()) for part in scripts)


def related(one: str, other: str) -> bool:
    """Whether the two are the same language, or too close to be told apart reliably."""
    pair = {_code(one), _code(other)}
    return len(pair) == 1 or any(pair <= group for group in _RELATIVES)


def check(samples: Mapping[str, Sequence[str]]) -> Verdict:
    """Compare each declared language with a sample of its sentences."""
    wrong = {lang: found for lang in samples if (found := _contradiction(lang, samples))}
    verdict = Verdict()
    while wrong:
        lang = next(iter(wrong))
        found = wrong.pop(lang)
        partners = (other for other in samples if other != lang and related(other, found))
        partner = next(partners, None)
        if partner and _holds(partner, lang, wrong, samples):
            wrong.pop(partner, None)
            verdict.swapped = True
            verdict.messages.append(
                f"the languages look swapped: the text given as {codes.name(lang)} "
                f"reads as {codes.name(partner)}, and the other way round"
            )
        else:
            verdict.messages.append(
                f"the text given as {codes.name(lang)} reads as {codes.name(found)}"
            )
    return verdict


def _holds(
    partner: str, lang: str, wrong: Mapping[str, str], samples: Mapping[str, Sequence[str]]
) -> bool:
    """Whether the text declared as `partner` is in `lang`, whose own text reads as `partner`."""
    if partner in wrong:
        return related(wrong[partner], lang)
    return identify(_joined(samples[partner]), (lang, partner)) == lang


def _joined(texts: Sequence[str]) -> str:
    return _NOISE.sub(" ", " ".join(texts[:_SAMPLES_READ])[:_CHARACTERS_READ])


def _reads_as(lang: str, texts: Sequence[str]) -> bool:
    """Whether the text may well be in `lang`."""
    text = _joined(texts)
    return related(_ranking(text)[0], lang) or related(_cld2(text) or "und", lang)


def _contradiction(lang: str, samples: Mapping[str, Sequence[str]]) -> str | None:
    """The other language that most of the text declared as `lang` is in, if there is one."""
    votes: Counter[str | None] = Counter()
    texts = samples[lang]
    for text in _passages(texts[:: len(texts) // _SAMPLES_READ + 1]):
        votes[_cld2(text)] += len(text.encode())
    named = Counter({found: size for found, size in votes.items() if found})
    if not named:
        return None
    [(found, size)] = named.most_common(1)
    agreeing = sum(size for other, size in named.items() if related(other, lang))
    if related(found, lang) or size < votes.total() / 2 or agreeing > size / 5:
        return None
    if not known(lang):
        # Such text passes for some neighbour, so only the other declared language tells anything.
        others = [other for other in samples if other != lang and related(other, found)]
        if all(_reads_as(other, samples[other]) for other in others):
            return None
    whole = _joined(texts)
    if size < _SHORTEST_BYTES or related(second := _ranking(whole)[0], lang):
        return None
    return found if size >= _EVIDENCE_BYTES or related(second, found) else None


def _passages(texts: Sequence[str]) -> list[str]:
    """Short strings are joined until they are long enough to be judged."""
    passages = [""]
    for text in dict.fromkeys(texts):
        if len(passages[-1]) > 120:
            passages.append("")
        passages[-1] += " " + _NOISE.sub(" ", text[:_CHARACTERS_READ])
    return passages


def _choose(text: str, found: str | None, candidates: Sequence[str]) -> str | None:
    if found:
        same = [lang for lang in candidates if _code(lang) == _code(found)]
        if close := same or [lang for lang in candidates if related(lang, found)]:
            return close[0]
    unknown = [lang for lang in candidates if not known(lang)]
    ranking = _ranking(text)
    if len(unknown) == 1 and not any(related(lang, ranking[0]) for lang in candidates):
        return unknown[0]
    if found and related(found, ranking[0]):
        return None
    by_code = {_code(lang): lang for lang in reversed(candidates)}
    return next((by_code[code] for code in ranking if code in by_code), None)


def _code(lang: str) -> str:
    code = codes.primary(lang)
    return _SAME.get(code, code)


def _cld2(text: str, best_effort: bool = False) -> str | None:
    try:
        reliable, _, found = pycld2.detect(text, isPlainText=True, bestEffort=best_effort)
    except pycld2.error:
        # Noncharacters beyond the basic plane are the only thing left for it to refuse.
        printable = "".join(filter(str.isprintable, text))
        return _cld2(printable, best_effort) if printable != text else None
    return _tags().get(found[0][1]) if reliable else None


@cache
def _tags() -> dict[str, str]:
    """CLD2's codes as tags, without its jokes and the scripts that it has no language for."""
    detected = set(pycld2.DETECTED_LANGUAGES)
    given = {code for name, code in pycld2.LANGUAGES if name in detected} - {"tlh", "zzp"}
    return {code: codes.primary(tag) for code in given if (tag := codes.parse(code))}


@cache
def _known() -> frozenset[str]:
    return frozenset(_tags().values())


def _ranking(text: str) -> list[str]:
    return [code for code, _ in _langid().rank(text)]


@cache
def _langid() -> Any:
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    return LanguageIdentifier.from_model_file(MODEL_FILE)
