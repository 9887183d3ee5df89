import random

import pytest

from alignment.engine.aligning import align
from benchmarks.alignment_quality.cases import Case, quality
from formats.model import Sentence


def film(clock, cues=400):
    """The texts are noise, so only the times can tell which cues belong together."""
    chance, now = random.Random(1), 30.0
    case = Case([], [], ("en", "ru"), [])
    for _ in range(cues):
        shape = chance.choices([(1, 1), (1, 2), (2, 1), (1, 0), (0, 1)], [80, 7, 7, 3, 3])[0]
        length = chance.uniform(1.5, 3) * max(shape)
        link = []
        for side, count, letter, shown in zip(case[:2], shape, "aш", (float, clock), strict=True):
            link.append(tuple(range(len(side), len(side) + count)))
            for k in range(count):
                start, end = (
                    str(shown(now + length * edge / count) + chance.gauss(0, 0.12))
                    for edge in (k, k + 1)
                )
                side.append(
                    Sentence(letter * chance.randint(10, 50), meta={"start": start, "end": end})
                )
        case.links.append(tuple(link))
        now += length + chance.expovariate(0.5)
    return case


@pytest.mark.parametrize(
    "clock",
    [
        lambda time: time,
        lambda time: time - 21.5,
        lambda time: time * 25 / 23.976 + 95,
        lambda time: time * 25 / 29.97,
        lambda time: time * 1.0131 + 4,
        lambda time: time + 8 * (time > 700) + 75 * (time > 1400),
    ],
    ids=["same", "offset", "PAL", "NTSC", "odd drift", "longer scenes"],
)
def test_subtitles_are_aligned_by_their_times(clock):
    assert quality([film(clock)]).f1 > 0.95


def test_a_short_clip_and_the_same_without_its_times():
    case = film(lambda time: time * 1.04 + 12, cues=25)
    assert quality([case]).f1 > 0.9
    assert quality([case], [align(*case[:3], method="default")]).f1 < 0.7
