import re

import pytest
from django.utils import timezone

from accounts import invitations
from accounts.models import ApiToken, Invitation, Team, User
from tests.fixtures.people import PASSWORD

pytestmark = pytest.mark.django_db


def sign_up(client, name, path="/accounts/signup/"):
    fields = {"email": "new@example.org", "password1": PASSWORD, "password2": PASSWORD}
    return client.post(path, {"username": name, **fields})


def sign_in(client, name, password=PASSWORD, **options):
    return client.post("/accounts/login/", {"username": name, "password": password}, **options)


def signed_in(client):
    return client.get("/accounts/profile/").status_code == 200


def test_sign_up_out_and_in_again_in_any_case(client):
    assert sign_up(client, "Cleo").url == "/"
    assert signed_in(client)
    client.post("/accounts/logout/")
    assert not signed_in(client)
    sign_in(client, "cLEO")
    assert signed_in(client)


@pytest.mark.parametrize("name", ["ANA", "Lab", "new", "a/b", "..", "-x", "é", "a b", "x" * 41, ""])
def test_a_bad_or_taken_name_is_refused_next_to_its_field(client, ana, name):
    Team.objects.create(name="lab")
    response = sign_up(client, name)
    assert 'id="id_username_error"' in response.text
    assert 'value="new@example.org"' in response.text
    assert User.objects.count() == 1


@pytest.mark.parametrize(
    ("target", "url"), [("/teams/", "/teams/"), ("//x.example", "/"), ("x", "/")]
)
def test_sign_up_leads_on_only_within_the_site(client, target, url):
    assert sign_up(client, "cleo", f"/accounts/signup/?next={target}").url == url


def test_an_invitation_works_once(client_as, make_user, ana, settings):
    settings.SIGNUP = "invitation"
    assert client_as(ana).post("/accounts/invitations/", {"name": "Cleo"}).status_code == 403
    page = client_as(make_user("staff", is_staff=True)).post(
        "/accounts/invitations/", {"name": "C"}
    )
    link = re.search(r"/accounts/signup/\?invitation=\w+", page.text)[0]
    assert sign_up(client_as(None), "cleo").status_code == 403
    assert sign_up(client_as(None), "cleo", link).status_code == 302
    assert sign_up(client_as(None), "dana", link).status_code == 403
    assert "Sign up" not in client_as(None).get("/accounts/login/").text


def test_an_invitation_is_void_when_closed_expired_or_revoked(
    client, client_as, make_user, settings
):
    staff = make_user("staff", is_staff=True)
    link = f"/accounts/signup/?invitation={invitations.issue(staff, 'Cleo')}"
    settings.SIGNUP = "closed"
    assert sign_up(client, "cleo", link).status_code == 403
    settings.SIGNUP = "invitation"
    Invitation.objects.update(expires=timezone.now())
    assert sign_up(client, "cleo", link).status_code == 403
    link = f"/accounts/signup/?invitation={invitations.issue(staff, 'Cleo')}"
    client_as(staff).post(f"/accounts/invitations/{invitations.pending().get().pk}/revoke/")
    assert sign_up(client, "cleo", link).status_code == 403


def test_guessing_is_throttled_by_name_and_address(client, ana, ben):
    for name in ("ana", "Ana", "ANA", " anA", "aNa"):
        sign_in(client, name, "wrong")
    assert sign_in(client, "ana").status_code == 429
    assert not signed_in(client)
    assert sign_in(client, "ben").status_code == 302
    assert sign_in(client, "ana", REMOTE_ADDR="127.0.0.2").status_code == 302


@pytest.mark.parametrize("name", ["x" * 1000, "", "<b>"], ids=["long", "empty", "markup"])
def test_an_odd_name_is_just_a_failed_sign_in(client, name):
    assert 'role="alert"' in sign_in(client, name).text


def test_a_reset_link_works_once_and_lifts_the_throttle(client, ana, mailoutbox, settings):
    settings.PUBLIC_URL = "http://corpora.example.org"
    for _ in range(5):
        sign_in(client, "ana", "wrong")
    client.post("/accounts/reset/", {"email": "nobody@example.org"})
    client.post("/accounts/reset/", {"email": "ANA@example.org"})
    (mail,) = mailoutbox
    link = re.search(r"http://corpora.example.org(/\S+)", mail.body)[1]
    client.post(
        client.get(link).url, {"new_password1": "a new one!", "new_password2": "a new one!"}
    )
    assert sign_in(client, "ana", "a new one!").status_code == 302
    assert "has been used" in client.get(link).text


def test_changing_the_password_signs_other_browsers_out(client_as, ana):
    here, there = client_as(ana), client_as(ana)
    new = {"new_password1": "a new one!", "new_password2": "a new one!"}
    assert here.post("/accounts/password/", {"old_password": "wrong", **new}).status_code == 200
    here.post("/accounts/password/", {"old_password": PASSWORD, **new})
    assert (signed_in(here), signed_in(there)) == (True, False)


def test_the_profile_changes_only_its_own_fields(client_as, ana):
    client_as(ana).post("/accounts/profile/", {"name": "Ana Ž", "is_staff": "on", "username": "x"})
    ana.refresh_from_db()
    assert (ana.username, ana.name, ana.is_staff) == ("ana", "Ana Ž", False)


def test_a_token_is_shown_once_and_only_its_owner_revokes_it(client_as, ana, ben):
    client = client_as(ana)
    secret = re.search(r"chub_\w+", client.post("/accounts/tokens/", {"name": "CI"}).text)[0]
    assert secret not in client.get("/accounts/tokens/").text
    assert secret not in str(ApiToken.objects.values().get())
    revoke = f"/accounts/tokens/{ana.tokens.get().pk}/revoke/"
    assert client_as(ben).post(revoke).status_code == 404
    client.get(revoke)
    assert ana.tokens.exists()
    client.post(revoke)
    assert not ana.tokens.exists()


def test_a_weak_password_is_refused_at_its_own_field(client, client_as, ana):
    weak = {"password1": "12345", "password2": "12345"}
    page = client.post("/accounts/signup/", {"username": "cleo", "email": "c@example.org", **weak})
    assert list(page.context["form"].errors) == ["password1"]
    change = {f"new_{name}": value for name, value in weak.items()} | {"old_password": PASSWORD}
    page = client_as(ana).post("/accounts/password/", change)
    assert list(page.context["form"].errors) == ["new_password1"]
