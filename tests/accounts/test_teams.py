import pytest

from accounts import teams
from accounts.models import Team


@pytest.fixture
def lab(ana, ben, client_as):
    client = client_as(ana)
    client.post("/teams/new/", {"name": "Lab", "description": "<i>ours</i>"})
    client.post("/teams/lab/members/", {"username": "BEN", "role": "member"})
    return Team.objects.get()


def roles(team):
    return dict(team.memberships.values_list("user__username", "role"))


def test_the_founder_maintains_and_adds_members(lab, ben, client_as):
    assert roles(lab) == {"ana": "maintainer", "ben": "member"}
    page = client_as(ben).get("/teams/").text
    assert "2 members" in page
    assert "&lt;i&gt;ours" in page


@pytest.mark.parametrize("name", ["LAB", "Ana", "new", "a b"])
def test_a_bad_or_taken_name(lab, ana, client_as, name):
    assert "id_name_error" in client_as(ana).post("/teams/new/", {"name": name}).text


@pytest.mark.parametrize(("name", "error"), [("nobody", "Nobody here"), ("ana", "already in")])
def test_adding_the_wrong_person(lab, ana, client_as, name, error):
    response = client_as(ana).post("/teams/lab/members/", {"username": name, "role": "member"})
    assert error in response.text


def test_who_may_change_a_team(lab, ben, make_user, client_as):
    paths = ["members", "members/ben/role", "members/ana/remove", "settings", "delete"]
    outsider = make_user("cleo")
    for user, status in [(ben, 403), (outsider, 404), (None, 302)]:
        for path in paths:
            form = {"username": "cleo", "role": "maintainer"}
            assert client_as(user).post(f"/teams/lab/{path}/", form).status_code == status
    assert client_as(outsider).get("/teams/lab/members/").status_code == 404
    assert client_as(ben).get("/teams/lab/members/").status_code == 200
    assert roles(lab) == {"ana": "maintainer", "ben": "member"}


def test_the_last_maintainer_stays(lab, ana, client_as):
    client = client_as(ana)
    for path in ("role", "remove"):
        response = client.post(f"/teams/lab/members/ana/{path}/", {"role": "member"}, follow=True)
        assert "A team needs a maintainer" in response.text
    client.post("/teams/lab/members/ben/role/", {"role": "maintainer"})
    client.post("/teams/lab/members/ana/remove/")
    assert roles(lab) == {"ben": "maintainer"}


def test_leaving_and_deleting_ask_first(lab, ana, ben, client_as):
    assert "Leave Lab?" in client_as(ben).get("/teams/lab/members/ben/remove/").text
    assert "Delete the team Lab?" in client_as(ana).get("/teams/lab/delete/").text
    assert len(roles(lab)) == 2
    client_as(ben).post("/teams/lab/members/ben/remove/")
    assert roles(lab) == {"ana": teams.MAINTAINER}
    client_as(ana).post("/teams/lab/delete/")
    assert not Team.objects.exists()


def test_the_admin_keeps_a_maintainer_too(make_user, client_as):
    root = make_user("root", is_staff=True, is_superuser=True)
    form = {"name": "lab", "memberships-TOTAL_FORMS": 1, "memberships-INITIAL_FORMS": 0}
    form |= {"memberships-0-user": root.pk, "memberships-0-role": "member"}
    client, path = client_as(root), "/admin/accounts/team/add/"
    assert "A team needs a maintainer" in client.post(path, form).text
    client.post(path, form | {"memberships-0-role": "maintainer"})
    assert roles(Team.objects.get()) == {"root": "maintainer"}
