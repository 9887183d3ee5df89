"""For any tags and any trace, every tag stands once, closes after it opens, and nests."""

import random
import re
from collections import Counter
from itertools import count

import pytest
from lxml import etree

from workbench.engines.base import Output, Phrase
from workbench.markup.lines import parse
from workbench.markup.restoring import Restorer

TAG = re.compile("<[^>]+>")
WORDS = ["a", "word", "Wort", "ß", ".", ",", "(", '"', "猫", "7", "it's", "-", "\xa0"]
PAIRS = [('<g id="{}">', "</g>"), ('<bx id="{}"/>', '<ex id="{}"/>'), ('<pc id="{}">', "</pc>")]


def tagged(chance, ids, depth=0):
    parts = []
    for _ in range(chance.randint(0, 5)):
        if (draw := chance.random()) < 0.3 and depth < 4:
            number, (start, end) = next(ids), chance.choice(PAIRS)
            parts += [start.format(number), *tagged(chance, ids, depth + 1), end.format(number)]
        elif draw < 0.45:
            parts.append(f'<x id="{next(ids)}"/>')
        else:
            parts.append(chance.choice([*WORDS, "&amp;"]))
    return parts


def any_output(chance):
    """Phrases may be missing, repeated, empty, reversed or out of range."""

    def tokens():
        start = chance.randint(-1, 9)
        return range(start, start + chance.randint(-1, 4))

    text = " ".join(chance.choices([*WORDS[:-1], "&", "<"], k=chance.randint(0, 9)))
    return Output(text, tuple(Phrase(tokens(), tokens()) for _ in range(chance.randint(0, 6))))


def parents(xml):
    """Each tag's parent, with marks read as elements. It fails on tags that do not nest."""
    xml = re.sub(r'<bx id="(\d+)"/>', r'<b\1 id="\1">', xml)
    xml = re.sub(r'<ex id="(\d+)"/>', r"</b\1>", xml)
    root = etree.fromstring(f"<line>{xml}</line>")
    return {tag.get("id"): tag.getparent().get("id") for tag in root.iterdescendants()}


def letters(xml):
    return "".join("".join(etree.fromstring(f"<a>{xml}</a>").itertext()).split())


@pytest.mark.parametrize("restorer", [Restorer(), Restorer(detokenise="en", recase=True)])
def test_every_tag_stands_once_and_nests_as_it_did(restorer):
    chance = random.Random(8)
    for _ in range(1000):
        source = "".join(part + chance.choice(["", " "]) for part in tagged(chance, count()))
        output = any_output(chance)
        result = restorer.restore(parse(source), output)
        assert Counter(TAG.findall(result)) == Counter(TAG.findall(source)), (source, output)
        assert parents(result) == parents(source), (source, output)
        assert letters(result).casefold() == "".join(output.text.split()).casefold()


def test_overlapping_marks_close_after_they_open():
    chance = random.Random(9)
    for _ in range(500):
        parts = tagged(chance, count())
        for key in "ab":
            first, second = sorted(chance.choices(range(len(parts) + 1), k=2))
            parts.insert(second, f'<ec startRef="{key}"/>')
            parts.insert(first, f'<sc id="{key}"/>')
        source = " ".join(parts)
        result = Restorer().restore(parse(source), any_output(chance))
        assert Counter(TAG.findall(result)) == Counter(TAG.findall(source))
        etree.fromstring(f"<line>{result}</line>")
        for start, end in [('<sc id="{}"', '<ec startRef="{}"'), ('<bx id="{}"', '<ex id="{}"')]:
            for key in re.findall(start.format(r"(\w+)"), source):
                assert result.index(start.format(key)) < result.index(end.format(key)), source


def test_no_two_words_of_the_translation_run_together():
    chance = random.Random(10)
    for _ in range(500):
        source = "".join(part + chance.choice(["", " "]) for part in tagged(chance, count()))
        output = any_output(chance)._replace(text="eins zwei drei vier")
        assert parse(Restorer().restore(parse(source), output)).text == output.text, source
