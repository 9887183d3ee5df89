"""Every route and method, asked by everyone. See `table.py` for how to add a row."""

import re
from dataclasses import replace
from urllib.parse import urlsplit

import pytest
from django.db import connection, transaction
from django.test import override_settings
from django.urls import URLResolver, get_resolver, resolve

from corpora.models import Resource
from tests.access import checks, table
from tests.access.table import OWNER, POST_EDITOR, READER, SIGNED_IN, VISITOR, Row
from tests.access.world import STANDING, World, filled

pytestmark = pytest.mark.django_db
ROWS = table.all_rows()
WRITE = re.compile(r'(INSERT|UPDATE|DELETE)\b(?! "accounts_apitoken")')


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker, tmp_path_factory):
    data = tmp_path_factory.mktemp("access") / "data"
    (data / "tmp").mkdir(parents=True)
    folders = override_settings(DATA_DIR=data, FILE_UPLOAD_TEMP_DIR=data / "tmp")
    with django_db_blocker.unblock(), folders, transaction.atomic():
        yield World()
        transaction.set_rollback(True)


def routes(patterns=None, prefix=""):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        route = prefix + str(entry.pattern).removeprefix("^" if prefix else "")
        yield from routes(entry.url_patterns, route) if isinstance(entry, URLResolver) else [route]


def unlisted(world, rows):
    """The routes and methods that `rows` leave out."""
    listed = {}
    for row in rows:
        route = resolve(urlsplit(filled(row.path, world.names)).path).route
        listed.setdefault(route, []).append(row)
    missing = [route for route in routes() if route not in listed and route[:6] != "admin/"]
    for route, found in listed.items():
        with world.undone():
            refusal = world.send("owner", Row(f"PROBE {found[0].path}", OWNER))
        # A view that names no methods takes both of those that a browser sends.
        taken = refusal["Allow"] if refusal.status_code == 405 else "GET POST"
        methods = set(re.findall("[A-Z]+", taken)) - {"HEAD", "OPTIONS"}
        missing += [f"{method} {route}" for method in methods - {row.method for row in found}]
    world.restore_files()
    return sorted(missing)


def test_every_route_and_method_has_a_row(world):
    missing = unlisted(world, ROWS)
    assert not missing, "Add rows in tests/access/rows/ for:\n" + "\n".join(missing)


def test_a_missing_row_is_noticed(world):
    dropped = ("GET /jobs/", "DELETE /api/corpora/{c}")
    missing = unlisted(world, [row for row in ROWS if row.request not in dropped])
    assert {"jobs/", "DELETE api/corpora/<owner>/<name>"} <= set(missing)


def ask(world, who, row, names=None):
    """The response, its text, and the statements that changed the database."""
    writes = []

    def note(execute, sql, *arguments):
        writes.extend([sql] if WRITE.match(sql) else [])
        return execute(sql, *arguments)

    with world.undone(), connection.execute_wrapper(note):
        response = world.send(who, row, names)
        text = checks.text_of(response)
    checks.assert_text_stays_text(response)
    return response, text, writes


def standing(who, row):
    """The API does not let a link's session write."""
    writes_by_api = row.path.startswith("/api/") and row.method != "GET"
    if who == "visitor" and (writes_by_api or row.level == SIGNED_IN):
        return STANDING["anonymous"]
    return STANDING[who]


def check_served(world, who, row):
    response, text, _ = ask(world, who, row)
    if row.method != "GET":
        world.restore_files()
    assert not checks.asks_to_sign_in(response)
    # A body may be one that the world has no use for: being heard is what counts here.
    heard = row.method != "GET" and response.status_code in (400, 409, 422)
    expected = response.status_code == row.status if row.status else response.status_code < 400
    assert expected or heard, text[-1500:]
    return text


def check_refused(world, who, row, statuses):
    response, text, writes = ask(world, who, row)
    signs_in = who in ("anonymous", "visitor") and checks.asks_to_sign_in(response)
    assert response.status_code in statuses or signs_in, text[-1500:]
    assert not writes
    return text


def check_like_missing(world, who, row, text):
    absent = world.absent_names()
    used = [name for name in absent if f"{{{name}}}" in repr(row)]
    named = [names[name] for names in (world.names, absent) for name in used]
    named = [value for value in named if not isinstance(value, int)]
    _, other, _ = ask(world, who, row, absent)
    assert checks.anonymised(text, named) == checks.anonymised(other, named)


def check(world, who, row):
    level = standing(who, row)
    if level >= row.level:
        text = check_served(world, who, row)
    elif level >= VISITOR:
        text = check_refused(world, who, row, [404] if row.hidden else [403])
    else:
        text = check_refused(world, who, row, [404])
        check_like_missing(world, who, row, text)
    if level < VISITOR:
        asked = filled([row.path, row.json, row.data], world.names)
        checks.assert_leaks_nothing(text, repr(asked))


def everyone(row):
    """The owner and the post-editor differ from their neighbours on a few routes only."""
    if row.fixed:
        return ["anonymous"]
    left_out = set() if row.level == OWNER else {"owner"}
    if row.level != POST_EDITOR and not (row.level > POST_EDITOR and row.method != "GET"):
        left_out.add("post-editor")
    return [who for who in STANDING if who not in left_out]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row.request)
def test_access(world, row):
    for who in everyone(row):
        try:
            check(world, who, row)
        except Exception as error:
            world.restore_files()
            error.add_note(f"{row.request}, asked by: {who}")
            raise
    if row.level > READER:
        Resource.objects.update(visibility="public")
        for who in ("anonymous", "outsider"):
            check_refused(world, who, row, [403, 404])


def test_administration_is_for_staff_alone(world):
    paths = [route for route in routes() if route.startswith("admin/") and "(?P" not in route]
    assert "admin/corpora/corpus/" in paths
    for path in set(paths) - {"admin/login/", "admin/logout/"}:
        row = Row("GET /" + re.sub("<[^>]+>", "1", path), OWNER)
        for asked in (row, replace(row, request=f"POST {row.path}")):
            assert world.send("owner", asked)["Location"].startswith("/admin/login/"), path
