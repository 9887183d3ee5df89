import pytest
from lxml import html

from corpora.index import shards
from corpora.store import cutting
from formats.model import Document, Sentence
from tests.fixtures.corpora import add_text, grant
from tests.history.conftest import Editor

READ = "/corpora/ana/manuals/read/"


@pytest.fixture
def long(make_corpus, ana, monkeypatch):
    monkeypatch.setattr(cutting, "UNITS", 40)
    monkeypatch.setattr(shards, "FULL", 40)
    units = [(f"one {n}", f"eins {n}", f"un {n}" * (n % 2)) for n in range(1, 121)]
    return make_corpus(ana, text=units, langs=("en", "de", "fr"))


@pytest.fixture
def get(client_as, ana):
    client = client_as(ana)
    return lambda **query: client.get(READ, query)


def cells(response):
    rows = html.fromstring(response.text).xpath("//table/tbody/tr")
    return [[cell.text_content() for cell in row.xpath("td[@lang]")] for row in rows]


def test_pages_follow_each_other_across_parts(long, get):
    shown = [row for page in (1, 2, 3) for row in cells(get(page=page))]
    assert shown == [[f"one {n}", f"eins {n}"] for n in range(1, 121)]
    assert cells(get(page=99))[-1] == ["one 120", "eins 120"]
    assert cells(get(page="x"))[0] == ["one 1", "eins 1"]


@pytest.mark.parametrize(
    ("query", "end"),
    [
        ({"at": 51}, "langs=en,de&page=2#p51"),
        ({"at": 999}, "langs=en,de&page=3#p120"),
        ({"pair": "1-1-sample.3.de.en.101.101"}, "langs=de,en&page=3#p101"),
        ({"pair": "1-1-sample.3.en.de.101.101", "langs": "en,fr"}, "langs=en,fr&page=2#p51"),
        ({"document": "2-1-sample"}, None),
    ],
)
def test_jumping(long, get, query, end):
    assert get(**query).get("Location") == (end and f"{READ}?{end}")


def test_jumping_to_a_document(long, get):
    add_text(long, [("Late", "Spät")])
    assert get(document="2-1-sample").url.endswith("page=3#p121")


def test_search_marks_its_hits_and_keeps_positions(long, get):
    response = get(q="EINS 12")
    assert cells(response) == [["one 12", "eins 12"], ["one 120", "eins 120"]]
    assert "<mark>eins 12</mark>0" in response.text
    assert 'id="p120"' in response.text
    assert "Nothing has" in get(q="(").text


def test_several_languages_side_by_side(long, get):
    assert cells(get(langs=["de", "en", "fr"]))[:2] == [
        ["eins 1", "one 1", "un 1"],
        ["eins 2", "one 2", ""],
    ]
    assert cells(get(langs="fr,de"))[1] == ["un 3", "eins 3"]
    assert get(langs="nonsense").status_code == 400


def test_a_monolingual_corpus(make_corpus, ana, get):
    make_corpus(ana, text=Document("a", "text", "ar", [Sentence("نعم"), Sentence("<i>لا</i>")]))
    assert cells(get()) == [["نعم"], ["<i>لا</i>"]]
    assert 'lang="ar" dir="auto"' in get().text


def test_marks_show_and_filter(long, get, api):
    Editor(api).edit(60, approved=True, rating=5)
    Editor(api).edit(3, label="misaligned", banned=True)
    for mark in ("approved", "good"):
        assert cells(get(mark=mark)) == [["one 61", "eins 61"]]
    assert cells(get(mark="misaligned", q="eins")) == [["one 4", "eins 4"]]
    assert get(mark="unapproved").context["page"].paginator.count == 119
    assert "No pair is marked" in get(mark="poor").text
    assert 'class="badge danger">Banned' in get().text
    assert get(mark="odd").status_code == 400


def test_only_what_can_be_changed_offers_editing(corpus, get, ben, client_as):
    grant(corpus, ben, "reader")
    assert "Edit no. 1" in get().text
    assert "Edit no. 1" not in client_as(ben).get(READ).text
    assert "Edit no. 1" not in get(commit=get().context["version"].commit).text
