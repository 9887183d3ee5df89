"""Documents whose right links are known, and the measure of an alignment against them."""

import gettext
import json
import random
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from alignment.engine.aligning import align
from alignment.engine.links import ScoredLink
from formats.model import Document, Sentence
from language.text import clean

Sides = tuple[tuple[int, ...], tuple[int, ...]]


class Case(NamedTuple):
    source: list[Sentence]
    target: list[Sentence]
    langs: tuple[str, str]
    links: list[Sides]
    # Null links that count neither way, as their partners were cut out.
    orphans: frozenset[Sides] = frozenset()


class Quality(NamedTuple):
    f1: float
    # The share of right links among those with a certainty of 0.9 or more.
    sure: float


def gold(folder: Path) -> list[Case]:
    about = json.loads((folder / "set.json").read_text("utf-8"))
    cases = []
    for path in sorted(folder.glob("*.src")):
        source, target, lines = (
            path.with_suffix(suffix).read_text("utf-8").removesuffix("\n").split("\n")
            for suffix in (".src", ".tgt", ".gold")
        )
        rows = ([tuple(map(int, side.split())) for side in line.split("\t")] for line in lines)
        sides = [[Sentence(clean(line)) for line in side] for side in (source, target)]
        langs = about["src_lang"], about["tgt_lang"]
        cases.append(Case(sides[0], sides[1], langs, [(row[0], row[1]) for row in rows]))
    return cases


@cache
def messages(lang: str) -> list[tuple[str, str]]:
    """Django's own messages of three words or more, in English and in `lang`, shuffled."""
    found = {}
    for path in sorted(Path(str(files("django"))).glob(f"**/{lang}/LC_MESSAGES/*.mo")):
        with path.open("rb") as file:
            for key, text in vars(gettext.GNUTranslations(file))["_catalog"].items():
                if isinstance(key, str) and len(key.split()) >= 3:
                    found[clean(key.rpartition("\x04")[2])] = clean(text)
    return random.Random(1).sample(sorted(found.items()), len(found))


def retold(pairs: Sequence[tuple[str, str]], langs: tuple[str, str], seed: int = 1) -> Case:
    """Two documents in which one link in six joins two of the pairs, and one in 25 lacks a side."""
    chance, left = random.Random(seed), list(pairs)
    case = Case([], [], langs, [])
    while len(left) > 1:
        shape = chance.choices([(1, 1), (1, 2), (2, 1), (1, 0), (0, 1)], [80, 8, 8, 2, 2])[0]
        taken = [left.pop() for _ in range(max(shape))]
        link = []
        for k, side in enumerate((case.source, case.target)):
            texts = [pair[k] for pair in taken]
            link.append(tuple(range(len(side), len(side) + shape[k])))
            side += map(Sentence, texts if shape[k] == 2 else [" ".join(texts)] * shape[k])
        case.links.append((link[0], link[1]))
    return case


def slices(case: Case, size: int) -> Iterator[Case]:
    """The document in pieces of about `size` source sentences, cut where no link crosses."""
    first, start, end = 0, (0, 0), (0, 0)
    for last, link in enumerate(case.links, 1):
        end = max([end[0], *(i + 1 for i in link[0])]), max([end[1], *(j + 1 for j in link[1])])
        later = case.links[last : last + 10]
        if end[0] - start[0] >= size and all(
            position >= end[k] for other in later for k in (0, 1) for position in other[k]
        ):
            links = [
                (tuple(i - start[0] for i in source), tuple(j - start[1] for j in target))
                for source, target in case.links[first:last]
            ]
            yield Case(
                case.source[start[0] : end[0]], case.target[start[1] : end[1]], case.langs, links
            )
            first, start = last, end


def cut(case: Case, side: int, place: float) -> Case:
    """The document without a tenth of one side, from `place`, which runs from 0 to 0.9."""
    sides = [case.source[:], case.target[:]]
    start = int(len(sides[side]) * place)
    gone = range(start, start + len(sides[side]) // 10)
    del sides[side][gone.start : gone.stop]
    links: list[Sides] = []
    orphans: set[Sides] = set()
    for link in case.links:
        moved = [link[0], link[1]]
        moved[side] = tuple(i - len(gone) * (i >= gone.stop) for i in link[side] if i not in gone)
        if len(moved[side]) == len(link[side]):
            links.append((moved[0], moved[1]))
        else:
            orphans |= {((i,), ()) for i in moved[0]} | {((), (j,)) for j in moved[1]}
    return Case(sides[0], sides[1], case.langs, links, frozenset(orphans))


def quality(cases: Sequence[Case], found: Iterable[Sequence[ScoredLink]] | None = None) -> Quality:
    """Strict F1 as Thompson and Koehn (2019) have it: recall counts only links with two sides."""
    if found is None:
        found = (align(case.source, case.target, case.langs) for case in cases)
    right, recalled, sure = [], [], []
    for case, links in zip(cases, found, strict=True):
        given = {link[:2]: link.certainty for link in links if link[:2] not in case.orphans}
        wanted = set(case.links)
        right += [link in wanted for link in given]
        sure += [link in wanted for link, certainty in given.items() if certainty >= 0.9]
        recalled += [link in given for link in wanted if all(link)]
    precision, recall = sum(right) / len(right), sum(recalled) / len(recalled)
    return Quality(2 * precision * recall / (precision + recall or 1), sum(sure) / (len(sure) or 1))


def heap(
    cases: Sequence[Case], seed: int = 1
) -> tuple[list[Document], list[Document], set[tuple[str, str]]]:
    """Sources, targets and their right pairs, under meaningless names; a tenth lack a partner."""
    chance = random.Random(seed)
    lonely = chance.sample(range(len(cases)), len(cases) // 11 * 2)
    sides: tuple[list[Document], list[Document]] = [], []
    pairs = set()
    for number, case in enumerate(cases):
        names = f"{chance.getrandbits(48):x}.txt", f"{chance.getrandbits(48):x}.txt"
        for k, sentences in enumerate((case.source, case.target)):
            if number not in lonely[k::2]:
                sides[k].append(Document(names[k], "text", case.langs[k], sentences))
        if number not in lonely:
            pairs.add(names)
    for side in sides:
        chance.shuffle(side)
    return *sides, pairs
