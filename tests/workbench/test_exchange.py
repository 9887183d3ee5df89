import pytest

from tests.fixtures.corpora import PAIRS


@pytest.mark.parametrize("kind", ["mpm", "cpxm"])
def test_proposals_survive_a_trip_through_a_file(drafted, kind):
    drafted.propose(1, "Abra <el> & archivo.")
    content = drafted.run("exports", format=kind).path.read_bytes()
    assert drafted.send("p.xml", content).message == "0 proposals are new."
    drafted.api.delete(drafted.url)
    drafted.start()
    assert drafted.send("p.xml", content).message == "4 proposals are new."
    found = [(p["text"], p["by"], p["kind"]) for p in drafted.segments()[0]["proposals"]]
    assert found == [
        ("Abra <el> & archivo.", "ana", "imported"),
        ("OPEN THE FILE.", "shout", "imported"),
    ]


def test_a_polyphrase_goes_by_its_source_and_a_broken_file_adds_nothing(drafted):
    content = drafted.run("exports", format="cpxm").path.read_bytes().replace(b"THE", b"LA")
    assert drafted.send("p.xml", content[:-40]).state == "failed"
    assert "none of its English" in drafted.send("p.xml", content.replace(b".<", b"!<")).message
    job = drafted.send("p.xml", content.replace(b"Open the file", b"Open the door"))
    assert "skipped 1: no segment has this source" in job.warnings[0]
    assert [len(one["proposals"]) for one in drafted.segments()] == [1, 1, 2]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_any_systems_output_can_be_uploaded(spanish, corpus, encoding):
    spanish.start()
    source = spanish.run("exports", format="text").path.read_text()
    assert source.splitlines() == [english for english, _ in PAIRS]
    content = "Ábralo aquí, señor.\r\n\r\nCiérrela después.\r\n\r\n".encode(encoding)
    assert spanish.send("out.txt", content, system="mine").state == "done"
    assert spanish.drafts() == ["Ábralo aquí, señor.", None, "Ciérrela después."]
    assert spanish.segments()[0]["proposals"][0]["origin"] == "machine"
    assert "2 lines, but the project has 3" in spanish.send("out.txt", b"a\nb\n").message
    assert not list((corpus.index_path / "received").iterdir())
