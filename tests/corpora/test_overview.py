import pytest
from lxml import html

from corpora import markdown, sampling, versions
from corpora.templatetags.charts import bar_chart, short
from tests.corpora.samples import bitext
from tests.fixtures.corpora import METADATA, PAIRS, add_text

PAGE = "/corpora/ana/manuals/"
EUROPEAN = "en bg cs da de el es et fi fr ga hr hu it lt lv mt nl pl pt ro sk sl sv"


@pytest.fixture
def view(client_as, ana):
    return lambda query="": html.fromstring(client_as(ana).get(PAGE + query).text)


def sample_of(page):
    return [tuple(row.xpath("td/text()")) for row in page.xpath("//*[@id='sample']//tbody/tr")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("# Title", "<h2>Title</h2>"),
        ("[a](https://example.org)", '<a href="https://example.org" rel="nofollow ugc noopener">'),
        ("a | b\n--|--:\n1 | 2", "<td>2</td>"),
        ("<script>alert(1)</script>", "<p>&lt;script&gt;alert(1)&lt;/script&gt;</p>"),
        ("[a](javascript:alert(1))", "<p>[a](javascript:alert(1))</p>"),
        ("[a](data:image/png;base64,AA)", '<a rel="nofollow ugc noopener">'),
        ("![a](https://example.org/a.png)", "!<a href="),
    ],
)
def test_markdown(text, expected):
    assert expected in markdown.to_html(text)


def test_a_list_shows_the_first_paragraph_as_plain_text():
    assert markdown.first_paragraph("# T\n\n**Two**\n[lines](/x).\n\nMore") == "Two lines."


def test_the_sample_is_from_all_over_and_another_can_be_had(view, make_corpus, ana, small_parts):
    make_corpus(ana, text=[(f"{n}", f"Nr. {n}") for n in range(200)])
    first = sample_of(view())
    assert len(set(first)) == sampling.SHOWN
    assert all(target == f"Nr. {source}" for source, target in first)
    assert max(int(source) for source, _ in first) > 50
    assert sample_of(view()) == first != sample_of(view("?sample=1"))


def test_a_corpus_of_24_languages_shows_any_pair(view, make_corpus, ana):
    langs = EUROPEAN.split()
    make_corpus(ana, text=[tuple(f"in {lang}" for lang in langs)], langs=langs)
    page = view("?langs=sv&langs=fi")
    assert sample_of(page) == [("in sv", "in fi")]
    assert len(page.xpath("//*[@aria-label='Sizes by language']//tbody/tr")) == 24
    assert "276 language pairs" in page.text_content()


def test_a_monolingual_corpus_speaks_of_sentences(view, make_corpus, ana):
    make_corpus(ana, text=[("Runo",)], langs=("fi",))
    page = view()
    assert sample_of(page) == [("Runo",)]
    assert [text.strip() for text in page.xpath("//dl[@class='stats']//dt/text()")] == [
        "sentence",
        "language",
    ]


def test_an_empty_corpus_and_absent_languages_say_so(view, make_corpus, ana):
    corpus = make_corpus(ana, text=None)
    assert "No text yet" in view().text_content()
    add_text(corpus, PAIRS)
    assert "no text in French" in view("?langs=fr").text_content()


def test_link_types_follow_the_order_of_the_languages(make_corpus, ana):
    corpus = make_corpus(ana, text=bitext("abcde", "xyz", ["1 2;1", "3 4;2", "5;3"]))
    counts = versions.newest(corpus).snapshot.counts
    assert sampling.link_types(counts, ["en", "de"]) == [("2:1", 2), ("1:1", 1)]
    assert sampling.link_types(counts, ["de", "en"]) == [("1:2", 2), ("1:1", 1)]


def test_one_long_sentence_does_not_flatten_the_chart():
    rows = [{"source": "x" * length} for length in [*range(1, 101), 9000]]
    bars = sampling.lengths(rows, ["source"])
    assert (bars[0], bars[9], bars[-1]) == (("1–10", 10), ("91–100", 10), ("121+", 1))
    assert sum(count for _, count in bars) == len(rows)


def test_bars_are_in_proportion():
    chart = bar_chart([("a", 1000), ("b", 250), ("c", 0)], "Caption")
    assert [box["height"] for box in chart["boxes"]] == ["132.0", "33.0", "0.0"]
    assert bar_chart([], "Nothing")["boxes"] == []
    assert [short(n) for n in (999, 1000, 999_999, 1_234_567)] == ["999", "1k", "1M", "1.23M"]


def test_the_api_creates_and_describes_a_corpus(api):
    fields = {"name": "manuals", "description": "Guides.", **METADATA}
    assert api.post("/api/corpora", json=fields).json()["id"] == "ana/manuals"
    assert api.post("/api/corpora", json=fields | {"name": "MANUALS"}).status_code == 409
    for name in fields:
        assert name in api.post("/api/corpora", json=fields | {name: " "}).json()["detail"]
    assert api.get("/api/corpora/ana/manuals").json()["visibility"] == "private"


def test_the_api_pages_and_searches_pairs_and_lists_documents(api, corpus):
    path = "/api/corpora/ana/manuals"
    assert api.get(path).json()["pairs"] == {"de/en": 3}
    page = api.get(f"{path}/pairs", {"langs": "de,en", "offset": 1, "limit": 1}).json()
    assert (page["count"], [item["target"] for item in page["items"]]) == (3, [PAIRS[1][0]])
    assert api.get(f"{path}/pairs", {"q": "ÖFFNEN"}).json()["count"] == 1
    assert [item["title"] for item in api.get(f"{path}/documents").json()["items"]] == [
        "sample.tmx"
    ]
