import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import html

from corpora.concordance import patterns, scanning, searching
from corpora.templatetags.corpora import highlighted
from language.text import clean
from tests.corpora.samples import bitext
from tests.fixtures.corpora import add_text


@pytest.fixture
def search(api):
    return lambda q, **more: api.get("/api/search", {"q": q, **more}).json()


def marks(query, text, pattern=False):
    (spans,) = patterns.spans(patterns.of(query, pattern=pattern), [text])
    return [text[start:end] for start, end in spans]


@pytest.mark.parametrize(
    ("query", "text", "expected"),
    [
        ("FILE", "A file, Files", ["file", "File"]),
        ("öffnen", "ÖFFNEN", ["ÖFFNEN"]),
        ("o\u0308ffnen", "öffnen", ["öffnen"]),
        ("ФАЙЛ", "😀 файл", ["файл"]),
        ("οδός", "ΟΔΌΣ", ["ΟΔΌΣ"]),
        ("istanbul", "İstanbul", ["İstanbul"]),
        ("ışık", "IŞIK işik", ["IŞIK"]),
        ("文件", "打开文件夹", ["文件"]),
        ("ファイル", "このファイルを開く", ["ファイル"]),
        ("oui  !", "Oui\u202f!", ["Oui\u202f!"]),
        ("a.c $1 (", "abc a.c $1 (", ["a.c $1 ("]),
    ],
)
def test_a_phrase_is_found_as_people_mean_it(query, text, expected):
    assert marks(query, text) == expected


@given(st.text(min_size=1, max_size=30).map(clean).filter(bool))
def test_any_text_finds_itself(text):
    assert marks(text, text) == [text]


def test_a_pattern_that_would_make_python_backtrack_for_ages_is_harmless():
    assert marks("(a+)+b|c", "a" * 500 + "c", pattern=True) == ["c"]


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("(file", "unclosed group"),
        (r"(a)\1", "backreferences are not supported"),
        ("(?<=a)b", "look-around"),
        (r"(\w{999}){999}", "too large"),
        ("x*", "where there is no text"),
        ("x" * 301, "at most 300"),
    ],
)
def test_a_bad_pattern_is_explained_and_kept(search, client, query, cause):
    assert cause in search(query, pattern=True)["detail"]
    page = html.fromstring(client.get("/search/", {"q": query, "pattern": "1"}).text)
    assert cause in page.get_element_by_id("error").text_content()
    assert page.xpath("//input[@name='q']/@value") == [query]


def test_highlighting_escapes_and_cuts_long_text():
    assert highlighted("<a> & <b>", [(0, 3)]) == "<mark>&lt;a&gt;</mark> &amp; &lt;b&gt;"
    shown = highlighted("x" * 5000 + "hit" + "y" * 5000, [(5000, 5003)])
    assert shown == f"…{'x' * 300}<mark>hit</mark>{'y' * 597}…"


def test_sides_languages_and_sentences_without_a_pair(search, make_corpus, ana):
    rows = [("A gift", "Ein Geschenk", "Un cadeau"), ("Poison", "Gift", "Du poison")]
    add_text(make_corpus(ana, text=rows, langs=("en-GB", "de", "fr")), [("Gift",)], ("sv",))

    def found(**more):
        return sorted((hit["source"], hit["target"]) for hit in search("gift", **more)["items"])

    english = [("A gift", "Ein Geschenk"), ("A gift", "Un cadeau")]
    assert found() == [*english, ("Gift", ""), ("Gift", "Poison")]
    assert found(lang="en") == english
    assert found(lang="ger") == [("Gift", "Poison")]
    assert found(lang="sv") == [("Gift", "")]
    assert found(to="fr") == found(lang="en", to="fr") == english[1:]
    assert found(lang="de", to="fr") == [("Gift", "Du poison")]
    assert found(lang="fr", to="de") == []


def test_each_hit_links_to_its_row(search, client_as, make_corpus, ana):
    make_corpus(ana, text=bitext(["One.", "Two x.", "Lone x."], ["Eins zwei."], ["1 2;1", "3;"]))
    make_corpus(ana, "long", [(f"row {n}", f"Zeile {n}{' x' * (n == 70)}") for n in range(80)])
    hits = search("x")["items"]
    assert [hit["source"] for hit in hits] == ["Zeile 70 x", "One. Two x.", "Lone x."]
    for hit in hits:
        path, _, row = client_as(ana).get(hit["url"])["Location"].partition("#")
        page = html.fromstring(client_as(ana).get(path).text)
        assert hit["source"] in page.get_element_by_id(row).text_content()


@pytest.fixture
def many(make_corpus, ana, small_parts, monkeypatch):
    """Hits in several corpora, files and batches."""
    monkeypatch.setattr(scanning, "MOST_FILES", 3)
    texts = {name: [f"{name} {n}" for n in range(size)] for name, size in [("a", 45), ("b", 62)]}
    for name, sources in texts.items():
        make_corpus(ana, name, [(text, "-") for text in sources])
    return [*texts["a"], *texts["b"]]


def test_pages_hold_every_hit_once_and_in_order(search, client_as, ana, many):
    pages = [search(r"\d", pattern=True, offset=at, limit=17) for at in range(0, 120, 17)]
    assert [hit["source"] for page in pages for hit in page["items"]] == many
    assert all(page["corpora"] == {"ana/b": 62, "ana/a": 45} for page in pages)
    assert search("1", corpus="ana/a")["corpora"] == {"ana/a": 14}
    beyond = html.fromstring(client_as(ana).get(r"/search/?q=\d%2B&pattern=1&page=9").text)
    assert beyond.xpath("//mark/text()") == [str(n) for n in range(55, 62)]


def test_a_search_that_runs_out_of_time_says_so(search, client_as, ana, many, monkeypatch):
    assert search("a")["complete"]
    monkeypatch.setattr(searching, "SECONDS", 0)
    found = search("a")
    assert (found["complete"], found["count"]) == (False, 10)
    assert "Time ran out in ana/a" in client_as(ana).get("/search/?q=a").text
