import random

import pytest
from dulwich.pack import apply_delta
from hypothesis import given
from hypothesis import strategies as st

from corpora.store import batch, deltas, packing
from corpora.store.repository import Repository
from tests.corpora.store.test_repository import git, write

LINES = st.lists(
    st.sampled_from([b"a\n", b"longer line\n", b"x" * 300, b"y" * 70_000 + b"\n", b"\r"])
)


@given(LINES.map(b"".join), LINES.map(b"".join))
def test_a_delta_gives_its_target(base, target):
    assert b"".join(apply_delta(base, deltas.delta(base, target))) == target


def size(repository):
    return sum(path.stat().st_size for path in repository.path.glob("objects/*/*"))


@pytest.mark.parametrize("other_files", [0, batch.LOOSE_BLOBS])
def test_edits_shrink_to_their_lines_and_every_state_stays(repository, monkeypatch, other_files):
    monkeypatch.setattr(packing, "LONGEST_CHAIN", 12)
    chance = random.Random(1)
    lines = [chance.randbytes(40).hex().encode() + b"\n" for _ in range(1000)]
    others = {f"other/{n}": b"%d" % n for n in range(other_files)}
    states = {write(repository, {"xml/a": b"".join(lines), **others}): b"".join(lines)}
    whole = size(repository)
    for round in range(3):
        for _ in range(7):
            lines[chance.randrange(1000)] = chance.randbytes(40).hex().encode() + b"\n"
            states[write(repository, {"xml/a": b"".join(lines)})] = b"".join(lines)
        with Repository(repository.path) as own:
            packing.pack(own)
        # `repository` was open all along, as a reader's would be.
        assert {c: repository.read(repository.find(c, "xml/a")) for c in states} == states
        assert git(repository, "fsck", "--strict", "--full") == ""
        if round == 1:
            git(repository, "gc", "--quiet")
    assert "count: 0" in git(repository, "count-objects", "-v")
    assert "packs: 1" in git(repository, "count-objects", "-v")
    assert size(repository) < 3 * whole
