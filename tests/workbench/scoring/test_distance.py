import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench.scoring import changes
from workbench.scoring.changes import steps, tracked
from workbench.scoring.distance import Weights, distance

TEXTS = st.text("ab .猫\u0301", max_size=12)
COSTS = st.sampled_from([0.5, 1, 3])


@pytest.mark.parametrize(
    ("before", "after", "weights", "expected"),
    [
        ("the cat", "the cart", Weights(), (0.625, 1, 0.25)),
        ("the cat", "the big cat", Weights(3, 1), (3.25, 4, 1)),
        ("a b", "a", Weights(deletion=2), (3, 4, 2)),
        ("a", "b", Weights(replacement=5), (2, 2, 2)),
        ("", "a.", Weights(), (2, 2, 2)),
        ("我要汉堡", "我要色拉", Weights(), (2, 2, 2)),
    ],
)
def test_distances(before, after, weights, expected):
    assert distance(before, after, weights) == pytest.approx(expected)


def test_three_lines():
    trace = steps("étudier", "etudiera", "characters")
    assert "".join(step.sign for step in trace) == "◇‖‖‖‖‖‖↑"
    assert steps("a big cat", "a cats") == [
        ("equal", "a", "a"),
        ("delete", "big", ""),
        ("replace", "cat", "cats"),
    ]


def test_neighbouring_edits_are_tracked_as_one():
    assert tracked("I saw two dogs here.", "I saw a cat here.") == [
        ("equal", "I saw "),
        ("delete", "two dogs"),
        ("insert", "a cat"),
        ("equal", " here."),
    ]


@given(TEXTS, TEXTS, st.sampled_from(["words", "characters"]))
def test_tracked_changes_spell_both_texts(before, after, level):
    runs = tracked(before, after, level)
    assert "".join(text for kind, text in runs if kind != "insert") == before
    assert "".join(text for kind, text in runs if kind != "delete") == after


@given(TEXTS, TEXTS, COSTS, COSTS, COSTS)
def test_the_trace_costs_the_distance(before, after, insertion, deletion, replacement):
    weights = Weights(1, 0, insertion, deletion, replacement)
    costs = {"equal": 0, "insert": insertion, "delete": deletion, "replace": replacement}
    paid = sum(costs[step.kind] for step in steps(before, after, "characters", weights))
    assert paid == pytest.approx(distance(before, after, weights).value)


def test_long_texts_are_traced_without_a_table(monkeypatch):
    monkeypatch.setattr(changes, "_LARGEST_TABLE", 0)
    assert "".join(step.sign for step in steps("xabcd", "abedf", "characters")) == "↓‖‖◇‖↑"
