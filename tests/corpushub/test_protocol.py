"""What every route shares, on a small API built the way the real one is."""

import errno
from dataclasses import replace

import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.urls import path
from ninja import File, Form, Query, Schema, UploadedFile

from accounts.api import signed_in
from accounts.paging import Listing, Window
from accounts.viewer import remember_link, viewer_of
from corpushub import urls
from corpushub.protocol import build_api
from corpushub.urls import handler400, handler403, handler404, handler500  # noqa: F401
from language.errors import BadInput

pytestmark = [pytest.mark.urls(__name__), pytest.mark.django_db]
ERRORS = {
    "input": BadInput("no </tu>", "a.tmx", 7),
    "hidden": Http404("ana/secret"),
    "denied": PermissionDenied("Readers may not upload."),
    "crash": KeyError("secret"),
    "full": OSError(errno.ENOSPC, "full"),
}
probe = build_api()
probe.urls_namespace = "probe"


class Step(Schema):
    name: str
    max: float = 1


class Recipe(Schema):
    steps: list[Step]


@probe.api_operation(["GET", "POST"], "/who")
def who(request):
    viewer = viewer_of(request)
    return [viewer.user and viewer.user.username, *viewer.links]


@probe.post("/recipes")
def recipes(request, recipe: Recipe):
    return signed_in(request).username


@probe.post("/files")
def files(request, file: File[UploadedFile], langs: Form[str] = ""):
    return file.temporary_file_path()


@probe.get("/numbers", response=Listing[int])
def numbers(request, window: Query[Window]):
    return window.of(range(250))


@probe.get("/fail/{name}")
def fail(request, name: str):
    raise ERRORS[name]


def open_link(request, digest):
    remember_link(request, digest)
    return HttpResponse()


urlpatterns = [
    path("api/probe/", probe.urls),
    path("fail/<name>/", fail),
    path("link/<digest>/", open_link),
    *urls.urlpatterns,
]


def test_who_is_asking(api, api_as, ana):
    assert api.post("/api/probe/who").json() == ["ana"]
    assert api_as(None).get("/api/probe/who").json() == [None]
    assert api_as(None).post("/api/probe/recipes", json={"steps": []}).status_code == 401
    ana.is_active = False
    ana.save()
    assert api.get("/api/probe/who").status_code == 401


@pytest.mark.parametrize("header", ["Bearer wrong", "Bearer", "Bearer é", "Token abc"])
def test_a_wrong_token_is_not_anonymous(client, header):
    response = client.get("/api/probe/who", headers={"Authorization": header})
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")


def test_a_session_reads_but_never_writes(client_as, ana):
    client = client_as(ana)
    for digest in ("a", "b", "a"):
        client.get(f"/link/{digest}/")
    assert client.get("/api/probe/who").json() == ["ana", "b", "a"]
    assert client.post("/api/probe/who").json() == [None]


@pytest.mark.parametrize(
    ("name", "status", "words"),
    [
        ("input", 400, "a.tmx, line 7: no "),
        ("hidden", 404, "nothing at this address"),
        ("denied", 403, "Readers may not upload."),
        ("crash", 500, "in its log"),
        ("full", 507, "disk is full"),
    ],
)
def test_errors_name_their_cause_and_nothing_else(client, name, status, words):
    client.raise_request_exception = False
    answer, page = client.get(f"/api/probe/fail/{name}"), client.get(f"/fail/{name}/")
    assert answer.status_code == page.status_code == status
    assert words in answer.json()["detail"]
    assert words in page.text
    assert "secret" not in answer.text + page.text
    assert "unsafe" not in page["Content-Security-Policy"]


@pytest.mark.parametrize(
    ("body", "status", "detail"),
    [
        ('{"steps": [{"name": "a", "max": "x"}]}', 422, "steps[0].max: Input should be a valid"),
        ("{}", 422, "steps: Field required"),
        ("", 422, "body: Field required"),
        ("[1]", 422, ""),
        ('{"steps": ', 400, "the body is not valid JSON: Expecting value: line 1"),
        (b'{"\xff": 1}', 400, "the body is not valid JSON"),
        ('{"steps": [{"name": "a\\u0000"}]}', 400, "name holds U+0000"),
        ('{"steps": [{"name": "\\ud800"}]}', 400, "name holds U+D800"),
        ('{"steps": [{"name": "a", "max": NaN}]}', 400, "max is not a finite number"),
        pytest.param("[" * 100_000, 400, "the body is nested too deeply", id="deep"),
    ],
)
def test_bad_bodies(api, body, status, detail):
    response = api.post("/api/probe/recipes", body, content_type="application/json")
    assert response.status_code == status
    assert response.json()["detail"].startswith(detail)


def test_nul_is_refused_wherever_it_comes(api, client, tmp_path):
    (tmp_path / "f").write_text("x")
    with (tmp_path / "f").open() as file:
        upload = api.post("/api/probe/files", {"file": file, "langs": "en\0"})
    form = "application/x-www-form-urlencoded"
    responses = [
        upload,
        api.get("/api/probe/who?q=%00"),
        api.get("/api/jobs/%00"),
        client.post("/accounts/login/", "username=%00", content_type=form),
    ]
    assert [(each.status_code, "U+0000" in each.text) for each in responses] == [(400, True)] * 4


def test_unknown_routes_and_methods_answer_in_json(api):
    assert "nothing at this address" in api.get("/api/none").json()["detail"]
    assert api.put("/api/probe/numbers").json() == {"detail": "This route takes only GET."}
    assert "CORPUSHUB_HOSTS" in api.get("/api/probe/who", HTTP_HOST="other").json()["detail"]


def test_uploads_land_in_the_data_folder_up_to_the_limit(api, settings, tmp_path):
    (tmp_path / "f").write_bytes(b"x" * 200_000)
    with (tmp_path / "f").open() as file:
        assert (
            api.post("/api/probe/files", {"file": file}).json().startswith(str(settings.DATA_DIR))
        )
        settings.LIMITS = replace(settings.LIMITS, upload_bytes=1000)
        file.seek(0)
        response = api.post("/api/probe/files", {"file": file})
    assert response.status_code == 413
    assert "1,000 bytes (CORPUSHUB_MAX_UPLOAD_BYTES)" in response.json()["detail"]


def test_a_large_body_is_refused_by_its_limit(api, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 10
    response = api.post("/api/probe/recipes", json={"steps": [{"name": "long enough"}]})
    assert "the limit is 10 bytes" in response.json()["detail"]


def test_lists(api):
    assert api.get("/api/probe/numbers?offset=248").json() == {"count": 250, "items": [248, 249]}
    assert len(api.get("/api/probe/numbers").json()["items"]) == 100
    for query in ("offset=-1", "limit=10001", f"offset={10**30}", "limit=x"):
        response = api.get(f"/api/probe/numbers?{query}")
        assert response.status_code == 422
        assert response.json()["detail"].startswith(query.partition("=")[0])
