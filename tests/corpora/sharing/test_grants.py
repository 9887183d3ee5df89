import pytest

from accounts import teams
from accounts.models import Team
from accounts.viewer import Viewer
from corpora import permissions
from corpora.models import Corpus, Role
from tests.fixtures.corpora import grant

API = "/api/corpora/ana/manuals"
SETTINGS = "/corpora/ana/manuals/settings"


@pytest.fixture
def team(ana, ben):
    team = Team(name="Linguists")
    teams.found(team, ana)
    teams.set_role(team, ben, "member")
    return team


def role(user, corpus):
    held = permissions.role(Viewer(user), corpus)
    listed = [
        r for r in Role if r and permissions.allowed(Viewer(user), Corpus, r).contains(corpus)
    ]
    assert held == max(listed, default=Role.NONE), "`role` and `allowed` disagree"
    return held.word


@pytest.mark.parametrize("word", ["reader", "post-editor", "editor", "manager"])
def test_a_role_is_given_listed_and_taken(api, corpus, ben, word):
    assert api.put(f"{API}/grants/BEN", json={"role": word}).status_code == 200
    assert role(ben, corpus) == word
    listed = api.get(f"{API}/grants").json()
    assert listed == {"count": 1, "items": [{"name": "ben", "kind": "person", "role": word}]}
    assert api.delete(f"{API}/grants/ben").status_code == 204
    assert role(ben, corpus) == "none"


def test_the_best_of_own_and_team_roles_counts_while_one_is_a_member(api, corpus, ben, team):
    api.put(f"{API}/grants/ben", json={"role": "reader"})
    assert api.put(f"{API}/grants/linguists", json={"role": "editor"}).json()["kind"] == "team"
    assert role(ben, corpus) == "editor"
    teams.set_role(team, ben, None)
    assert role(ben, corpus) == "reader"


def test_public_means_reader_and_staff_are_outsiders(corpus, make_user):
    root = make_user("root", is_staff=True, is_superuser=True)
    assert role(root, corpus) == role(None, corpus) == "none"
    corpus.visibility = "public"
    corpus.save()
    assert role(root, corpus) == role(None, corpus) == "reader"


def test_an_account_that_is_switched_off_has_no_role_and_can_be_removed(api, corpus, ben):
    grant(corpus, ben, "manager")
    ben.is_active = False
    ben.save()
    assert role(ben, corpus) == "none"
    assert api.delete(f"{API}/grants/ben").status_code == 204


@pytest.mark.parametrize(
    ("name", "word", "status", "cause"),
    [
        ("nobody", "reader", 404, "no person or team named “nobody”"),
        ("ben", "boss", 422, "role"),
        ("ana", "reader", 400, "always a manager"),
    ],
)
def test_a_bad_grant_names_its_cause(api, corpus, ben, name, word, status, cause):
    response = api.put(f"{API}/grants/{name}", json={"role": word})
    assert response.status_code == status
    assert cause in response.json()["detail"]
    assert not corpus.grants.exists()


def test_sharing_by_the_pages(client_as, corpus, ana, ben):
    client = client_as(ana)
    refused = client.post(f"{SETTINGS}/sharing/", {"holder": "bem", "role": "editor"})
    assert "no person or team named" in refused.text
    assert 'value="bem"' in refused.text
    client.post(f"{SETTINGS}/sharing/", {"holder": " @Ben ", "role": "editor"})
    assert role(ben, corpus) == "editor"
    client.post(f"{SETTINGS}/grants/ben/", {"role": "manager"})
    client.get(f"{SETTINGS}/grants/ben/remove/")
    assert role(ben, corpus) == "manager"
    # Someone who leaves is not sent to a page that they can no longer see.
    assert client_as(ben).post(f"{SETTINGS}/grants/ben/remove/")["Location"] == "/"
    assert role(ben, corpus) == "none"


def test_the_audit_log_tells_each_change_once(api, client_as, corpus, ana, ben):
    for word in ("reader", "reader", "editor"):
        api.put(f"{API}/grants/ben", json={"role": word})
    api.delete(f"{API}/grants/ben")
    api.patch(API, json={"visibility": "public", "domain": "legal"})
    events = api.get(f"{API}/audit").json()["items"]
    assert [(event["user"], event["action"], event["detail"]) for event in events] == [
        ("ana", "visibility", "public"),
        ("ana", "revoke", "ben (editor)"),
        ("ana", "grant", "ben (editor)"),
        ("ana", "grant", "ben (reader)"),
    ]
    assert "took the role from" in client_as(ana).get(f"{SETTINGS}/audit/").text
    assert "took the role" not in client_as(ana).get(f"{SETTINGS}/audit/?only=downloads").text
