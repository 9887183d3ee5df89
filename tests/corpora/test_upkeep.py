import shutil

import pytest

from corpora import upkeep, versions, writing
from corpora.index import rows, shards
from corpora.index.paging import Rows
from corpora.models import Content, Corpus
from corpushub.cli import main
from formats.model import Link
from tests.fixtures.corpora import PAIRS, add_text

pytestmark = pytest.mark.usefixtures("data_folder")


@pytest.fixture(autouse=True)
def database_is_ready(monkeypatch):
    for command in ("verify", "reindex"):
        monkeypatch.setattr(f"corpushub.commands.{command}.setup_database", lambda: None)


def pairs(version):
    return [
        (row["source"], row["target"]) for row in Rows(version.snapshot.tables(["en", "de"]))[:]
    ]


def loose_file(corpus, path):
    with corpus.repository() as repository:
        blob = repository.find(repository.head(), path)
    return corpus.repository_path / "objects" / blob[:2] / blob[2:]


def test_a_whole_folder_passes_even_without_its_index(corpus, capsys):
    shutil.rmtree(corpus.index_path)
    main(["verify"])
    assert capsys.readouterr().out == "Checked 1 repository: all is whole.\n"


def dangling_link(corpus):
    with writing.draft(corpus) as draft:
        part = draft.read(next(iter(draft.parts)))
        part.links["de"].append(Link(("9",), ()))
        draft.save(part)
        draft.commit(corpus.owner, "Break a link")


@pytest.mark.parametrize(
    ("harm", "fault"),
    [
        (lambda c: loose_file(c, "xml/deu/1-1-sample.xml").unlink(), "xml/deu/1-1-sample.xml is"),
        (lambda c: loose_file(c, "README.md").write_bytes(b"x"), "README.md is missing or damaged"),
        (lambda c: loose_file(c, "xml").unlink(), "the history of main cannot be read"),
        (lambda c: shutil.rmtree(c.repository_path), "its repository is missing"),
        (lambda c: Corpus.objects.update(summarised="0" * 40), "the repository has lost"),
        (dangling_link, "a link names sentence 9 in en"),
    ],
)
def test_damage_is_named(corpus, capsys, harm, fault):
    harm(corpus)
    with pytest.raises(SystemExit, match="found 1 fault"):
        main(["verify"])
    assert fault in capsys.readouterr().out


@pytest.mark.parametrize(
    "harm",
    [
        lambda c: shards.write_table(next(c.index_path.rglob("de+en.parquet")), rows.frame([])),
        lambda c: Content.objects.update(count=7),
    ],
)
def test_reindex_mends_what_verify_sends_it(corpus, harm):
    harm(corpus)
    (fault,) = upkeep.faults(corpus)
    assert "corpushub reindex" in fault
    main(["reindex"])
    assert list(upkeep.faults(corpus)) == []
    assert pairs(versions.newest(corpus)) == PAIRS


def test_the_index_of_past_states_is_cleared_and_comes_back_on_demand(corpus, monkeypatch):
    past = versions.newest(corpus).commit
    add_text(corpus, [("Yes", "Ja")])
    add_text(corpus, [("No", "Nein")])
    upkeep.tidy()
    assert len(list(corpus.index_path.glob("shards/*"))) == 3
    monkeypatch.setattr(upkeep, "KEEP_SECONDS", -10)
    upkeep.tidy()
    assert len(list(corpus.index_path.glob("shards/*"))) == 1
    assert pairs(versions.Version(corpus, past)) == PAIRS
