from accounts import invitations
from accounts.models import Invitation
from tests.access.table import ANYONE, OWNER, READER, SIGNED_IN, Row


def prepare(world):
    invitations.issue(world.users["owner"], "a note")
    world.names["invitation"] = Invitation.objects.get().pk
    world.names["token"] = world.users["owner"].tokens.get().pk


ROWS = [
    Row("GET POST /accounts/signup/", ANYONE),
    Row("GET POST PUT /accounts/login/", ANYONE),
    Row("POST /accounts/logout/", ANYONE),
    Row("GET POST PUT /accounts/reset/", ANYONE),
    Row("GET /accounts/reset/sent/", ANYONE),
    Row("GET POST PUT /accounts/reset/MQ/expired/", ANYONE),
    Row("GET POST /accounts/profile/", SIGNED_IN),
    Row("GET POST /accounts/password/", SIGNED_IN),
    Row("GET POST /accounts/delete/", SIGNED_IN),
    Row("GET /metrics", ANYONE, status=403),
    Row("GET POST /accounts/tokens/", SIGNED_IN),
    Row("GET POST /accounts/tokens/{token}/revoke/", OWNER, hidden=True),
    Row("GET POST /accounts/invitations/", SIGNED_IN, status=403),
    Row("GET POST /accounts/invitations/{invitation}/revoke/", SIGNED_IN, status=403),
    Row("GET POST /teams/", SIGNED_IN),
    Row("GET POST /teams/new/", SIGNED_IN),
    Row("GET /teams/{team}/members/", READER, hidden=True),
    Row("POST /teams/{team}/members/", OWNER, {"username": "spare"}),
    Row("POST /teams/{team}/members/spare/role/", OWNER, {"role": "maintainer"}),
    Row("GET POST /teams/{team}/members/spare/remove/", OWNER),
    Row("GET POST /teams/{team}/settings/", OWNER),
    Row("GET POST /teams/{team}/delete/", OWNER),
    Row("GET POST /api/docs", ANYONE),
    Row("GET POST /api/openapi.json", ANYONE, fixed=True),
    Row("GET POST /api/", ANYONE, status=404),
]
