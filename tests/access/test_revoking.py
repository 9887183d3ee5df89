"""Losing a role closes all that was derived from the corpus, at once."""

import pytest

from accounts import teams
from accounts.models import Team
from tests.access.checks import text_of

CORPUS = "/api/corpora/ana/manuals"
SENTENCE = "Save your work"
RECIPE = {"langs": ["en", "de"], "sources": [{"corpus": "ana/manuals"}]}


@pytest.fixture
def derived(api, api_as, corpus, ana, ben, run_jobs):
    """As a reader, ben makes an own version, a public selection and exports. Gives their paths."""
    teams.found(team := Team(name="agency"), ana)
    teams.set_role(team, ben, "member")
    api.put(f"{CORPUS}/grants/agency", json={"role": "reader"})
    his = api_as(ben)
    his.put(f"{CORPUS}/mine")
    pair = his.get(f"{CORPUS}/pairs").json()["items"][0]["id"]
    edit = {"target": "Datei öffnen.", "base": his.get(CORPUS).json()["commit"]}
    own = his.patch(f"{CORPUS}/pairs/{pair}?commit=mine", json=edit).json()["commit"]
    his.post("/api/selections", json=RECIPE | {"name": "copy", "visibility": "public"})
    exports = [
        his.post(f"{address}/exports", json={"format": "tsv"}).json()["job"]
        for address in (CORPUS, "/api/selections/ben/copy")
    ]
    run_jobs()
    return [
        f"{CORPUS}/pairs?commit=mine",
        f"{CORPUS}/pairs?commit={own}",
        "/corpora/ana/manuals/read/?commit=mine",
        "/api/search?q=work",
        *(f"/api/jobs/{job}/download" for job in exports),
    ]


def showing(client, paths):
    return [path for path in paths if SENTENCE in text_of(client.get(path))]


@pytest.mark.parametrize("end", ["revoked", "left the team", "deleted"])
def test_nothing_outlives_the_role(api, api_as, client_as, ben, derived, end):
    client = client_as(ben)
    assert showing(client, derived) == derived
    assert client.get("/selections/ben/copy/").status_code == 200
    if end == "left the team":
        teams.set_role(Team.objects.get(), ben, None)
    else:
        api.delete(f"{CORPUS}/grants/agency" if end == "revoked" else CORPUS)
    assert showing(client, [*derived, "/selections/ben/copy/", "/selections/ben/copy/edit/"]) == []
    again = api_as(ben).post("/api/selections/ben/copy/exports", json={"format": "tsv"})
    assert again.status_code == 403
    assert "manuals" not in client.get("/jobs/").text


def test_a_reader_cannot_publish_a_copy(client_as, derived):
    anyone = client_as(None)
    paths = [*derived, "/selections/ben/copy/", "/api/selections/ben/copy", "/selections/"]
    assert showing(anyone, paths) == []
    assert not any("ana/manuals" in anyone.get(path).text for path in paths[-3:])


def test_the_log_of_a_source_shows_downloads_but_no_selections_name(api, client_as, ben, derived):
    showing(client_as(ben), derived)
    events = api.get(f"{CORPUS}/audit").json()["items"]
    downloads = [event for event in events if event["action"] == "download"]
    assert [event["user"] for event in downloads] == ["ben", "ben"]
    assert "copy" not in str(downloads)
