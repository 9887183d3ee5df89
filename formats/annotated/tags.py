"""What a word's attributes mean, whichever tagger wrote them."""

import re
from functools import lru_cache

from formats.model import Attributes

UNIVERSAL = {
    "NOUN": "nouns",
    "PROPN": "proper nouns",
    "VERB": "verbs",
    "ADJ": "adjectives",
    "ADV": "adverbs",
    "ADP": "adpositions",
    "AUX": "auxiliaries",
    "CCONJ": "coordinating conjunctions",
    "SCONJ": "subordinating conjunctions",
    "DET": "determiners",
    "PRON": "pronouns",
    "NUM": "numerals",
    "PART": "particles",
    "INTJ": "interjections",
    "PUNCT": "punctuation",
    "SYM": "symbols",
    "X": "other words",
}
# Penn Treebank (with TreeTagger's variant), STTS, and FreeLing's EAGLES. The first match wins.
_TAGSETS = {
    "PROPN": r"NNPS?|NPS?|NE|NP\w{5}",
    "NOUN": r"NNS?|NC\w{3,}",
    "AUX": r"MD|V[AM](FIN|INF|IMP|PP)|V[AS][ISMNGP]\w{4}",
    "VERB": r"V[BHV][DGNPZ]?|VV[A-Z]{2,3}|VM\w{5}",
    "ADJ": r"JJ[RS]?|ADJ[AD]|A[QO]\w{4,}",
    "ADV": r"W?RB[RS]?|R[GN]|PWAV|PA?O?AV",
    "ADP": r"IN|APPR(ART)?|APPO|SP\w*",
    "DET": r"[PW]?DT|ART|P[A-Z]+AT|D[ADIPTE]\w{4}",
    "PRON": r"(PRP|PP|WP)\$?|EX|PPER|PRF|P(D|I|W|REL|POS)S|P[0DIPRTXE]\w{5,}",
    "CCONJ": r"CC|KON",
    "SCONJ": r"CS|KOU[SI]|KOKOM",
    "NUM": r"CD|CARD|Z\w?",
    "PART": r"TO|RP|POS|PTK[A-Z]+",
    "INTJ": r"UH|ITJ|I",
    "PUNCT": r"SENT|F[a-z]+|-[LR]RB-|\W+",
}


def lemma_of(attributes: Attributes) -> str | None:
    """LetsMT writes `lem`, and annotated TMX `lema` on its regions."""
    return attributes.get("lemma") or attributes.get("lem") or attributes.get("lema")


def tag_of(attributes: Attributes) -> str | None:
    """The part of speech as the tagger gave it. OPUS names the attribute after the tagger."""
    names = ("pos", "upos", "tag", "xpos", "tree", "hun", "tnt")
    return next(filter(None, map(attributes.get, names)), None)


def part_of_speech(attributes: Attributes) -> str | None:
    """One of `UNIVERSAL`, or None if there is no tag or it is of an unknown tag set."""
    return _universal(tag[:20]) if (tag := tag_of(attributes)) else None


@lru_cache(maxsize=4096)
def _universal(tag: str) -> str | None:
    if tag in UNIVERSAL:
        return tag
    return next((name for name, pattern in _TAGSETS.items() if re.fullmatch(pattern, tag)), None)


def head_of(attributes: Attributes, words: int) -> int | None:
    """The number of the word's head among `words`, counted from 1. The root's is 0."""
    head = attributes.get("head", "")
    return int(head) if head.isdecimal() and len(head) < 9 and int(head) <= words else None
