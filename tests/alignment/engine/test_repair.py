import pytest

from alignment.engine.links import ScoredLink
from alignment.engine.repair import repair_splits
from formats.model import Sentence

WHOLE = [Sentence("One sentence."), Sentence("Last.")]
LINKS = [ScoredLink((0, 1), (0,), 0.9), ScoredLink((2,), (1,), 0.8)]


def repaired(first, second, last="Ende.", links=LINKS, paragraph=False):
    return repair_splits(
        [Sentence(first), Sentence(second, paragraph), Sentence(last)], WHOLE, links
    )


@pytest.mark.parametrize(
    "pieces",
    [
        ("Wir trafen Dr.", "Huber."),
        ("Es geschah am 3.", "Mai."),
        ("Wir trafen J.", "Hartog."),
        ("Es gibt z. B.", "Äpfel."),
        ("Er kam usw.", "und ging."),
        ("Dann sprach Prof.", "Huber.", "Danach ging Prof. Huber."),
    ],
)
def test_a_split_after_an_abbreviation_is_undone(pieces):
    source, target, links = repaired(*pieces)
    assert source[0].text == " ".join(pieces[:2])
    assert (len(source), target) == (2, WHOLE)
    assert links == [((0,), (0,), 0.9), ((1,), (1,), 0.8)]


def test_real_boundaries_stay():
    assert repaired("Er kam heim.", "Dann ging er.")[2] == LINKS
    assert repaired("Es war 1956.", "Dann ging er.")[2] == LINKS
    assert repaired("Wir trafen Dr.", "Huber.", paragraph=True)[2] == LINKS
    for links in (
        [ScoredLink((0, 1), (0,), 0.3), LINKS[1]],
        [ScoredLink((0, 1), (0, 1)), ScoredLink((2,), ())],
        [ScoredLink((0, 1), ()), ScoredLink((2,), (0, 1))],
    ):
        assert repaired("Wir trafen Dr.", "Huber.", links=links)[2] == links
