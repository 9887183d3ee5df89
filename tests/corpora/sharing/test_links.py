from datetime import timedelta

import pytest
from django.utils import timezone

from accounts import teams
from accounts.models import Team
from corpora.models import ShareLink
from corpora.sharing import links
from tests.fixtures.corpora import grant
from tests.uploads.files import attached, tmx

API = "/api/corpora/ana/manuals"
PAGE = "/corpora/ana/manuals/"


@pytest.fixture
def guest_of(client_as, corpus):
    def open_link(api, **terms):
        guest, link = client_as(None), api.post(f"{API}/links", json=terms).json()
        assert guest.get(PAGE).status_code == 404
        assert guest.get(link["url"])["Location"] == PAGE
        assert guest.get(PAGE).status_code == 200
        return guest, link

    return open_link


def test_only_a_download_link_downloads_and_the_log_names_it(api, corpus, guest_of, run_jobs):
    api.post(f"{API}/uploads", {"file": attached({"m.tmx": tmx()})})
    run_jobs()
    original = f"{PAGE}uploads/2/files/{corpus.uploads.first().originals.get().pk}/"
    reading, _ = guest_of(api)
    assert reading.get(original).status_code == 403
    assert original not in reading.get(PAGE).text
    taking, _ = guest_of(api, download=True, label="Printers")
    assert original in taking.get(PAGE).text
    assert taking.get(original).getvalue() == taking.get(original).getvalue() == tmx()
    (event,) = corpus.events.filter(action="download")
    assert (event.user, event.link, event.detail) == (None, "Printers", "m.tmx")


def test_a_link_opens_one_corpus_and_its_secret_is_not_kept(api, ana, make_corpus, guest_of):
    make_corpus(ana, "other")
    guest, link = guest_of(api)
    assert guest.get("/corpora/ana/other/").status_code == 404
    kept = [*ShareLink.objects.values(), api.get(f"{API}/links").text, api.get(f"{API}/audit").text]
    assert link["url"].split("/")[-2] not in str(kept)


@pytest.mark.parametrize("end", ["revoked", "expired", "demoted", "left the team", "switched off"])
def test_a_link_ends_at_once_for_those_who_opened_it(api, api_as, corpus, ana, ben, guest_of, end):
    teams.found(team := Team(name="leads"), ana)
    teams.set_role(team, ben, "member")
    api.put(f"{API}/grants/leads", json={"role": "manager"})
    guest, link = guest_of(api_as(ben))
    if end == "revoked":
        api.delete(f"{API}/links/{link['id']}")
    elif end == "expired":
        ShareLink.objects.update(expires=timezone.now() - timedelta(seconds=1))
    elif end == "demoted":
        api.put(f"{API}/grants/leads", json={"role": "editor"})
    elif end == "left the team":
        teams.set_role(team, ben, None)
    else:
        ben.is_active = False
        ben.save()
    assert guest.get(PAGE).status_code == guest.get(link["url"]).status_code == 404
    assert guest.get("/api/search?q=file").json()["count"] == 0
    assert api.get(f"{API}/links").json()["count"] == 0
    links.clear_lapsed()
    assert not ShareLink.objects.exists()


def test_a_role_given_back_revives_no_link(api, api_as, corpus, ben, guest_of):
    grant(corpus, ben, "manager")
    guest, _ = guest_of(api_as(ben))
    owners_guest, _ = guest_of(api)
    api.delete(f"{API}/grants/ben")
    api.put(f"{API}/grants/ben", json={"role": "manager"})
    assert guest.get(PAGE).status_code == 404
    assert owners_guest.get(PAGE).status_code == 200


@pytest.mark.parametrize("days", [0, 366])
def test_every_link_expires_within_a_year(api, corpus, days):
    assert api.post(f"{API}/links", json={"days": days}).status_code == 422


def test_the_page_shows_a_link_once(client_as, ana, corpus):
    client, page = client_as(ana), f"{PAGE}settings/links/"
    assert "http://testserver/links/" in client.post(page, {"days": 7, "label": "Agency"}).text
    assert "http://testserver/links/" not in client.get(page).text
    client.post(f"{page}{ShareLink.objects.get(label='Agency').pk}/revoke/")
    assert not ShareLink.objects.exists()
