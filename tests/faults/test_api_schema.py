"""schemathesis sends every route what its schema allows, and what it forbids.

`EXAMPLES=200 pytest tests/faults/test_api_schema.py` is the long run.
"""

import os
import re
from urllib.parse import parse_qsl, urlsplit

import hypothesis
import pytest
import schemathesis
from hypothesis import strategies
from schemathesis import GenerationMode

from corpushub.api import api
from tests.access import table
from tests.access.world import filled
from tests.faults.furnished import furnished

EXAMPLES = int(os.environ.get("EXAMPLES", "4"))
LAST = "DELETE", "/api/corpora/{owner}/{name}"


def turn(route):
    """What takes something away comes last, and a part goes before the whole."""
    method, path = route
    return method != "GET", method == "DELETE", route == LAST, -path.count("/"), path


PATHS = api.get_openapi_schema()["paths"]
ROUTES = sorted(((method.upper(), path) for path in PATHS for method in PATHS[path]), key=turn)


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    with furnished(tmp_path_factory.mktemp("api"), "--workers", "1") as (server, world):
        with server.api(world["token"]) as session:
            published = session.get("/api/openapi.json").json()
            # Made-up tokens would take the place of the session's real one.
            for methods in published["paths"].values():
                for operation in methods.values():
                    operation.pop("security", None)
            schema = schemathesis.openapi.from_dict(published)
            yield server, session, schema, world["names"]
        assert "crashed" not in server.output(), server.output()


def real_values(method, path, names):
    """The path's parameters, the query and the body of the route's row in the access table."""
    pattern = re.sub(r"\{(\w+)\}", r"(?P<\1>[^/]+)", path)
    for row in table.all_rows():
        address = urlsplit(row.path.format_map(names))
        if row.method == method and (found := re.fullmatch(pattern, address.path)):
            return found.groupdict(), dict(parse_qsl(address.query)), filled(row.json, names)
    raise AssertionError("the route has no row in the access table")


@pytest.mark.parametrize(("method", "path"), ROUTES)
def test_no_request_is_a_server_error(world, method, path):
    server, session, schema, names = world
    parameters, query, body = real_values(method, path, names)
    operation = schema[path][method]
    real = [operation.as_strategy(mode, path_parameters=parameters) for mode in GenerationMode]
    # The last of a path's parameters is asked about only where those before it are real.
    leading = dict(list(parameters.items())[:-1])
    cases = strategies.one_of(*real, operation.as_strategy(path_parameters=leading))
    statuses, faults = set(), []

    @hypothesis.settings(
        max_examples=EXAMPLES,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(cases, strategies.randoms(use_true_random=True))
    def send(case, chance):
        # Made-up ids are turned away at the door, so most requests get real ones.
        case.query = (case.query or {}) | {k: v for k, v in query.items() if chance.random() < 0.8}
        if isinstance(case.body, dict) and isinstance(body, dict):
            case.body |= {k: v for k, v in body.items() if chance.random() < 0.6}
        if isinstance(case.body, dict) and method == "PATCH" and "name" in parameters:
            # Another name would move all that the other routes ask for.
            case.body.pop("name", None)
        response = case.call(server.url, session, allow_redirects=False, timeout=120)
        statuses.add(response.status_code)
        if response.status_code >= 500:
            faults.append(f"{response.request.url} {response.request.body!r:.600}")

    printed = len(server.output())
    send()
    assert not faults, f"{faults[0]}\n{server.output()[printed:][-2500:]}"
    assert statuses
    assert 401 not in statuses
