"""Many editors at once, on a real server."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from benchmarks import client
from tests.uploads.files import tmx


@pytest.fixture
def upload(people, tmp_path):
    def send(owner, pairs):
        (path := tmp_path / "manual.tmx").write_bytes(tmx(pairs))
        api = people.api(owner)
        return api, client.upload(api, "manuals", path)

    return send


def test_twenty_editors_lose_no_edit_and_two_on_one_pair_conflict(server, upload):
    api, corpus = upload("hedda", [(f"one {n}", f"eins {n}") for n in range(20)])

    def targets():
        return [pair["target"] for pair in api.get(f"{corpus}/pairs").json()["items"]]

    def at_once(numbers):
        base, ready = api.get(corpus).json()["commit"], Barrier(len(numbers))
        pairs = api.get(f"{corpus}/pairs").json()["items"]

        def edit(editor):
            with server.api() as own:
                own.headers = api.headers
                body = {"target": f"edit {editor} of {len(numbers)}", "base": base}
                ready.wait()
                return own.patch(f"{corpus}/pairs/{pairs[numbers[editor]]['id']}", json=body)

        with ThreadPoolExecutor(len(numbers)) as pool:
            return [response.status_code for response in pool.map(edit, range(len(numbers)))]

    assert at_once(range(20)) == [200] * 20
    assert targets() == [f"edit {n} of 20" for n in range(20)]
    statuses = at_once([7, 7])
    assert sorted(statuses) == [200, 409]
    assert targets()[7] == f"edit {statuses.index(200)} of 2"
