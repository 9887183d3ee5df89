import os
from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from corpora.models import Grant
from jobs.models import Job
from tests.fixtures.corpora import grant
from tests.fixtures.engines import SHOUT
from tests.formats.given import xliff
from workbench.xliff import kinds
from workbench.xliff.machine import Journal

FILE = xliff([("Open the file.", ""), ("Save your works.", ""), ("Go home.", "")])


def upload(content=FILE):
    return SimpleUploadedFile("ui.xlf", content.encode())


@pytest.fixture
def translate(api, run_jobs):
    def run(client=api, **fields):
        response = client.post("/api/xliff", {"file": upload(), **fields})
        assert response.status_code == 202, response.content
        run_jobs()
        return client.get(f"/api/jobs/{response.json()['job']}").json()

    return run


def download(client, job):
    return client.get(job["download"]).getvalue().decode()


def test_memory_first_and_then_the_engine(api, translate, corpus, set_engines):
    set_engines(mt=SHOUT)
    job = translate(engine="mt", corpus="ana/manuals")
    assert job["message"] == "Segments: 1 from memory, 2 from the engine."
    assert '"exact-match">Öffnen Sie die Datei.<' in download(api, job)
    assert '"mt-suggestion">SAVE YOUR WORKS.<' in download(api, job)


def test_fuzzy_matches_without_an_engine(api, translate, corpus):
    job = translate(corpus="ana/manuals", min_score=80)
    assert job["message"] == "Segments: 2 from memory, 1 without a proposal."
    assert '"fuzzy-match">Speichern Sie Ihre Arbeit.<' in download(api, job)


def test_a_result_is_its_senders_while_they_may_read_its_memory(
    api, api_as, ben, translate, corpus
):
    grant(corpus, ben, "reader")
    job = translate(sender := api_as(ben), corpus="ana/manuals")
    assert sender.get(job["download"]).status_code == 200
    assert api.get(job["download"]).status_code == 404
    Grant.objects.all().delete()
    assert sender.get(job["download"]).status_code == 404


def test_a_failure_keeps_finished_work_and_the_job_resumes(
    api, client_as, ana, translate, run_jobs, service, set_engines
):
    def answer(request):
        lines = request.json["q"]
        short = len(service.requests) == 3
        return 200, {"translatedText": [] if short else [line.upper() for line in lines]}

    service.answer = answer
    set_engines(mt={"kind": "libretranslate", "url": service.url, "batch": 1})
    job = translate(engine="mt")
    assert job["state"] == "failed"
    assert job["message"].endswith("returned 0. Its 2 finished answers are kept")
    assert "Resume where" in client_as(ana).get(f"/workbench/xliff/{job['id']}/").text
    assert api.post(f"/api/xliff/{job['id']}/resume").status_code == 202
    run_jobs()
    result = download(api, api.get(f"/api/jobs/{job['id']}").json())
    assert "OPEN THE FILE." in result
    assert "GO HOME." in result
    assert [request.json["q"] for request in service.requests[2:]] == [["Go home."]] * 2
    assert api.post(f"/api/xliff/{job['id']}/resume").status_code == 409


def test_resuming_counts_against_the_limit_on_jobs(api, translate, set_engines, settings):
    set_engines(down={"kind": "command", "command": ["false"]})
    settings.MAX_ACTIVE_JOBS = 1
    first, second = translate(engine="down"), translate(engine="down")
    assert api.post(f"/api/xliff/{first['id']}/resume").status_code == 202
    assert "too many jobs" in api.post(f"/api/xliff/{second['id']}/resume").json()["detail"]


def test_a_record_that_a_kill_cut_short_is_asked_again(tmp_path):
    path = tmp_path / "answers"
    path.write_text('\n["en", "de", "a", "A", [[[0, 1], [0, 1]]]]\n["en", "de", "b", "')
    assert [line for _, line in Journal(path).answers] == ["a"]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({}, "choose an engine, a memory or both"),
        ({"engine": "other"}, "there is no engine"),
        ({"engine": "spanish"}, "does not translate English to German"),
        ({"engine": "mt", "langs": "en,de,fr"}, "a source and a target"),
        ({"engine": "mt", "fill": "both"}, "fill"),
    ],
)
def test_refusals(api, set_engines, fields, cause):
    set_engines(mt=SHOUT, spanish=SHOUT | {"pairs": ["en/es"]})
    response = api.post("/api/xliff", {"file": upload(), **fields})
    assert response.status_code in (400, 422)
    assert cause in str(response.json()["detail"])
    assert not Job.objects.exists()


def test_a_large_file_is_refused(api, set_engines, settings):
    set_engines(mt=SHOUT)
    settings.LIMITS = replace(settings.LIMITS, xliff_bytes=100)
    response = api.post("/api/xliff", {"file": upload(), "engine": "mt"})
    assert "CORPUSHUB_MAX_XLIFF_BYTES" in response.json()["detail"]


def test_the_page(client_as, ana, corpus, run_jobs):
    client = client_as(ana)
    fields = {"memories": corpus.pk, "fill": "alt-trans"}
    refused = client.post("/workbench/xliff/", {"file": upload(FILE[:-9]), **fields})
    assert refused.status_code == 422
    assert "may be truncated" in str(refused.context["form"].errors["file"])
    sent = client.post("/workbench/xliff/", {"file": upload(), **fields})
    run_jobs()
    page = client.get(sent.url).text
    assert "2 from memory" in page
    assert "Download ui.xlf" in page


def test_files_are_cleared_when_done_or_long_forgotten(data_folder, translate, set_engines):
    set_engines(mt=SHOUT, down={"kind": "command", "command": ["false"]})
    jobs = [Job.objects.get(pk=translate(engine=name)["id"]) for name in ("mt", "down", "down")]
    os.utime(kinds.folder_of(jobs[2]), (0, 0))
    kinds.clear_old_files()
    assert [kinds.folder_of(job).exists() for job in jobs] == [False, True, False]
