import re

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotation.engine import matching, queries, stored


def hits(api, q, **more):
    response = api.get("/api/search", {"q": q, **more})
    assert response.status_code == 200, response.text
    items = response.json()["items"]
    return [item["source"][slice(*span)] for item in items for span in item["source_spans"]]


def test_queries(api, parsed):
    expected = {
        '[lemma="house"]': ["house", "houses", "Houses"],
        '[pos="ADJ"] [lemma="house"]': ["old house", "old houses"],
        '[pos="ADJ"]+ [lemma="Haus"]': ["alten Haus", "große alte Häuser"],
        '[lemma="live"] []{0,3} [pos="NOUN"]': ["lived in the old house"],
        '"big" [lemma=“old”]': ["big old"],
        '[word="HOUSES" %c & !(deprel="root" | pos="X")]': ["Houses"],
        '[lemma="st.*" & lemma!="stehen"]': ["stand"],
        '[chunk="NP"]+': ["the old house"],
        '[lemma="house"] [word="Houses"]': [],
        '[nothing="x"]': [],
    }
    assert {q: hits(api, q) for q in expected} == expected


def test_languages_pages_and_access(api, api_as, ben, parsed):
    assert hits(api, '[pos="NOUN"]', lang="de", offset=1, limit=1) == ["Häuser"]
    assert api.get("/api/search", {"q": '[pos="NOUN"]'}).json()["corpora"] == {"ana/parsed": 3}
    assert hits(api_as(ben), '[pos="NOUN"]') == []


def test_the_page_marks_the_words(client_as, ana, parsed):
    page = client_as(ana).get("/search/", {"q": '[pos="ADJ"] [lemma="house"]'}).text
    assert "big <mark>old houses</mark>" in page


def test_a_phrase_in_brackets_is_still_a_phrase(api, make_corpus, ana):
    make_corpus(ana, text=[("Press [Enter] now", "Jetzt")])
    assert hits(api, "[Enter]") == ["[Enter]"]


@pytest.mark.parametrize(
    ("q", "message"),
    [
        ('[lemma="a"', "ends where &, | or ] belongs"),
        ('[lemma="a', "where a value between quotation marks belongs"),
        ('[lemma="a)|(b"]', "is not a valid pattern"),
        ('[lemma="a"]{3,1}', "where a count such as {1,3}"),
        ('[lemma="a"]?', "at least one word"),
        ('[lemma="a"] house', "has “house” where a word such as"),
        ("[" + "(" * 50 + 'a="b"', "nests at most 20 deep"),
        ('[a="b"]' * 50, "at most 300 characters"),
    ],
)
def test_faults_are_named(api, q, message):
    response = api.get("/api/search", {"q": q})
    assert response.status_code == 400
    assert message in response.json()["detail"]


elements = st.tuples(st.sampled_from("ab."), st.sampled_from(["", "?", "*", "+", "{2}", "{0,2}"]))


@given(
    sentences=st.lists(st.text("ab", min_size=1, max_size=5), max_size=4),
    pattern=st.lists(elements, min_size=1, max_size=3).filter(
        lambda found: any(repeat in ("", "+", "{2}") for _, repeat in found)
    ),
)
def test_matches_are_those_of_a_regular_expression(sentences, pattern):
    """Each word is one letter. For each end, the match that starts first is found."""
    rows = [(n, at, at + 1, word) for n, s in enumerate(sentences) for at, word in enumerate(s)]
    words = pl.LazyFrame(
        rows, {**dict.fromkeys(stored.PLACE, pl.Int32), "word": pl.String}, orient="row"
    )
    query = queries.parse(" ".join(f'[word="{word}"]{repeat}' for word, repeat in pattern))
    regex = re.compile(f"(?:{''.join(map(''.join, pattern))})$")
    found = (
        (n, regex.search(s[:end])) for n, s in enumerate(sentences) for end in range(len(s) + 1)
    )
    assert matching.matches(query, words).rows() == [(n, *one.span()) for n, one in found if one]
