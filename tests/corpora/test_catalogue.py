import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import html

from accounts import teams
from accounts.models import Team
from corpora.models import Content, Corpus, Grant, Resource, Role
from tests.access.checks import CSRF_TOKEN
from tests.fixtures.corpora import METADATA, add_text


@pytest.fixture
def shelf(make_corpus, ana, ben):
    public = {"visibility": "public"}
    make_corpus(ana, "manuals", **public)
    make_corpus(ana, "laws", [("Act", "Gesetz", "Lei")], ("en-GB", "de", "pt-BR"), domain="Legal")
    news = make_corpus(ben, "news", None, domain="legal", licence="MIT", provider="Wire", **public)
    add_text(
        news, [(f"Item {n}", f"Artigo {n}") for n in range(1000)], ("en", "pt"), origin="machine"
    )
    make_corpus(ben, "poems", [("Runo",)], ("fi",), **public)


def names(api, **query):
    return [item["name"] for item in api.get("/api/corpora", query).json()["items"]]


def test_filters_and_orders(api, shelf):
    for query, expected in [
        ({}, "poems news laws manuals"),
        ({"q": "ANA/law"}, "laws"),
        ({"q": "wire"}, "news"),
        ({"langs": "ger,EN"}, "laws manuals"),
        ({"langs": "en-GB,de"}, "laws"),
        ({"langs": "pt"}, "news laws"),
        ({"langs": "fil"}, ""),
        ({"domain": "LEGAL", "licence": "mit"}, "news"),
        ({"provider": "wire"}, "news"),
        ({"origin": "machine"}, "news"),
        ({"size": "small"}, "news"),
        ({"owner": "ben", "sort": "name"}, "news poems"),
        ({"sort": "size"}, "news manuals poems laws"),
    ]:
        assert names(api, **query) == expected.split(), query


@pytest.mark.parametrize("chosen", [{}, {"domain": "legal"}, {"langs": "de,en", "size": "tiny"}])
def test_each_facet_count_is_what_choosing_it_finds(api, shelf, chosen):
    facets = api.get("/api/corpora/facets", chosen).json()
    assert list(facets) == ["langs", "domain", "licence", "provider", "origin", "size"]
    for name, choices in facets.items():
        assert choices
        for choice in choices:
            assert len(names(api, **chosen | {name: choice["value"]})) == choice["count"]


def test_the_matrix_counts_variants_with_their_language(api, client_as, ana, shelf):
    assert api.get("/api/corpora/languages").json() == {
        "pairs": {"de/en": 4, "de/pt": 1, "en/pt": 1001},
        "sentences": {"de": 4, "en": 1004, "fi": 1, "pt": 1001},
    }
    page = html.fromstring(client_as(ana).get("/languages/").text)
    assert page.xpath("//a[@title='Portuguese–English: 1,001']/@href") == ["/?langs=pt%2Cen"]


def test_a_facet_link_keeps_the_other_filters_and_a_chip_drops_its_own(client_as, ana, shelf):
    page = html.fromstring(client_as(ana).get("/?langs=en&langs=&domain=legal&page=1").text)
    assert page.xpath("//aside//a[bdi='MIT']/@href") == ["/?langs=en&domain=legal&licence=MIT"]
    assert page.xpath("//a[contains(@class, 'chip')]/@href") == ["/?domain=legal", "/?langs=en"]


@pytest.mark.parametrize("query", ["size=huge", "origin=x", "sort=x", "langs=klingon"])
def test_a_filter_that_means_nothing_is_refused(client, db, query):
    assert client.get(f"/?{query}").status_code == 400
    assert client.get(f"/api/corpora?{query}").status_code in (400, 422)


def test_a_private_corpus_changes_no_answer_to_others(client_as, make_corpus, ana, ben):
    make_corpus(ana, visibility="public")
    paths = ["/", "/?langs=fi", "/?domain=mergers", "/languages/", "/people/ana/", "/search/?q=e"]
    paths += ["/api/corpora", "/api/corpora/facets", "/api/corpora/languages", "/api/search?q=e"]
    clients = client_as(ben), client_as(None), client_as(ana)

    def answers():
        return [[CSRF_TOKEN.sub("", one.get(path).text) for path in paths] for one in clients]

    *before, owners = answers()
    make_corpus(ana, "deal", [("Price", "Hinne")], ("en", "fi"), domain="mergers", licence="MIT")
    *after, owners_after = answers()
    assert after == before
    assert all(old != new for old, new in zip(owners, owners_after, strict=True))


def test_ten_thousand_corpora_take_as_many_queries_as_one(client_as, ana, corpus):
    teams.found(team := Team(name="all"), ana)
    Grant.objects.create(resource=corpus, team=team, role=Role.READER)
    client = client_as(ana)
    paths = ["/", "/?langs=en,de&sort=size", "/languages/", "/people/ana/", "/teams/all/"]

    def queries(path):
        with CaptureQueriesContext(connection) as made:
            assert "manuals" in client.get(path).text or path == "/languages/"
        return len(made)

    few = [queries(path) for path in [*paths, "/api/corpora"]]
    rows = (Resource(kind="corpus", owner=ana, name=f"manuals-{n}") for n in range(10_000))
    ids = [row.pk for row in Resource.objects.bulk_create(rows)]
    # Django cannot insert many rows of an inherited model at once.
    own = {field.column: field.get_default() for field in Corpus._meta.local_fields} | METADATA
    columns = [column for column in own if column != "resource_ptr_id"]
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO corpora_corpus (resource_ptr_id, {', '.join(columns)})"
            f" SELECT id, {', '.join(['%s'] * len(columns))} FROM corpora_resource WHERE id > %s",
            [*(own[column] for column in columns), corpus.pk],
        )
    Content.objects.bulk_create(Content(corpus_id=n, first="de", second="en", count=1) for n in ids)
    Grant.objects.bulk_create(Grant(resource_id=n, team=team, role=Role.READER) for n in ids[:99])
    # PostgreSQL does this by itself for committed rows. Without it, it plans for empty tables.
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
    assert "10,001 corpora" in client.get("/").text
    assert [queries(path) for path in [*paths, "/api/corpora"]] == few


def test_an_empty_catalogue_says_what_to_do(client_as, ana):
    assert "Create an account" in client_as(None).get("/").text
    assert "Start your first corpus" in client_as(ana).get("/").text


def test_only_members_see_who_is_in_a_team(client_as, ana, ben):
    teams.found(Team(name="auditors"), ana)
    assert "auditors" in client_as(ana).get("/people/ANA/").text
    assert "auditors" not in client_as(ben).get("/people/ana/").text
    assert client_as(ben).get("/people/nobody/").status_code == 404
