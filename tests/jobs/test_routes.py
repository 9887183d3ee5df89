import pytest

from jobs import queue
from jobs.models import Job

BYTES = bytes(range(256)) * 2000


def export(running):
    (running.scratch / "out").write_bytes(BYTES)
    running.offer(running.scratch / "out", 'a "b"\r\nü.zip')
    running.warn(["<b>odd</b>"])
    running.log("wrote it")


def test_the_api_follows_a_job_to_its_download(start, run_jobs, api):
    job = start(export)
    before = api.get(f"/api/jobs/{job.id}").json()
    assert (before["state"], before["progress"], before["download"]) == ("queued", 0, None)
    assert api.get(f"/api/jobs/{job.id}/download").status_code == 404
    run_jobs()
    after = api.get(f"/api/jobs/{job.id}").json()
    assert (after["state"], after["progress"], after["warnings"]) == ("done", 1, ["<b>odd</b>"])
    response = api.get(after["download"])
    assert response.getvalue() == BYTES
    assert response["Content-Disposition"].endswith("''a%20%22b%22%20%C3%BC.zip")


@pytest.mark.parametrize(
    ("header", "status", "expected"),
    [
        ("bytes=0-0", 206, BYTES[:1]),
        ("bytes=10-", 206, BYTES[10:]),
        ("bytes=-7", 206, BYTES[-7:]),
        ("bytes=5-300000", 206, BYTES[5:300001]),
        ("bytes=5-99999999", 206, BYTES[5:]),
        ("bytes=0-1,4-5", 200, BYTES),
        ("bytes=9-2", 200, BYTES),
        ("bytes=-", 200, BYTES),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_ranges(finish, api, header, status, expected):
    response = api.get(finish(export).download, headers={"Range": header})
    assert (response.status_code, int(response["Content-Length"])) == (status, len(expected))
    assert response.getvalue() == expected


def test_a_range_outside_the_file_or_of_another_file(finish, api):
    url = finish(export).download
    assert api.get(url, headers={"Range": f"bytes={len(BYTES)}-"}).status_code == 416
    assert api.get(url, headers={"Range": "bytes=1-", "If-Range": '"old"'}).getvalue() == BYTES


def test_a_download_takes_a_session_and_ends_with_access(finish, ana, client_as):
    allowed = [True]
    job = finish(export, may_see=lambda viewer, job: viewer.user == ana and allowed[0])
    client = client_as(ana)
    assert client.get(job.download).getvalue() == BYTES
    assert "sheep" in client.get("/jobs/").text
    allowed[0] = False
    assert client.get(job.download).status_code == 404
    assert "sheep" not in client.get("/jobs/").text


def test_outsiders_get_404(finish, ben, api_as, client_as):
    job = finish(export)
    for user in (ben, None):
        api, client = api_as(user), client_as(user)
        responses = [
            api.get(f"/api/jobs/{job.id}"),
            api.get(job.download),
            api.post(f"/api/jobs/{job.id}/cancel"),
            client.get(f"/jobs/{job.id}/"),
            client.get(f"/jobs/{job.id}/panel/"),
            client.post(f"/jobs/{job.id}/cancel/"),
        ]
        assert [response.status_code for response in responses] == [404] * 6
        assert responses[0].json() == api.get("/api/jobs/17").json()


def test_cancelling(start, finish, api, api_as, ben):
    done = finish(export)
    assert api.post(f"/api/jobs/{done.id}/cancel").status_code == 409
    job = start(export, may_see=lambda viewer, job: True)
    assert api_as(ben).post(f"/api/jobs/{job.id}/cancel").status_code == 403
    assert api.post(f"/api/jobs/{job.id}/cancel").json()["state"] == "cancelled"


def test_the_page_is_live_until_the_job_stops(start, run_jobs, ana, client_as):
    job, client = start(export), client_as(ana)
    page = client.get(job.get_absolute_url()).text
    assert 'http-equiv="refresh"' in page
    assert f"/jobs/{job.id}/cancel/" in page
    assert "<progress" in client.get(f"/jobs/{job.id}/panel/").text
    run_jobs()
    assert client.get(f"/jobs/{job.id}/panel/?follow")["HX-Refresh"] == "true"
    page = client.get(job.get_absolute_url()).text
    assert "hx-get" not in page
    assert "&lt;b&gt;odd&lt;/b&gt;" in page
    assert f"/api/jobs/{job.id}/download" in page


def test_the_page_moves_on_only_when_there_is_nothing_to_read(finish, ana, client_as):
    client = client_as(ana)
    quiet = finish(lambda running: None, next_url=lambda job: "/there/")
    warned = finish(lambda running: running.warn("odd"), next_url=lambda job: "/there/")
    assert client.get(f"/jobs/{quiet.id}/panel/?follow")["HX-Redirect"] == "/there/"
    assert "HX-Redirect" not in client.get(f"/jobs/{quiet.id}/panel/")
    assert "HX-Redirect" not in client.get(f"/jobs/{warned.id}/panel/?follow")
    assert 'href="/there/"' in client.get(warned.get_absolute_url()).text


def test_a_kind_that_is_gone_stays_hidden(ana, api, run_jobs):
    job = Job.objects.create(kind="gone", user=ana)
    queue.send(job)
    run_jobs()
    job.refresh_from_db()
    assert job.state == "failed"
    assert api.get(f"/api/jobs/{job.id}").status_code == 404
