import datetime
import json
import logging

import pytest
from prometheus_client.parser import text_string_to_metric_families

from accounts.models import Membership, Team, User
from accounts.viewer import Viewer
from corpushub import folder, rates
from corpushub.monitoring.logs import JsonFormatter
from jobs import queue
from language.errors import BadInput
from tests.fixtures.corpora import grant
from tests.fixtures.people import PASSWORD
from tests.uploads.files import attached, tmx


def test_metrics_are_for_administrators(api, api_as, make_user, corpus, redis):
    assert api.get("/metrics").status_code == 403
    text = api_as(make_user("root", is_staff=True)).get("/metrics").text
    samples = {
        (sample.name, *sample.labels.values()): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }
    assert (samples["corpushub_users",], samples["corpushub_corpora",]) == (2, 1)
    assert samples["corpushub_responses_total", "403"] >= 1
    assert samples["corpushub_request_seconds_bucket", "+Inf"] >= 1


def test_a_request_is_logged_by_its_route_without_the_secret_in_its_path(client, db, caplog):
    with caplog.at_level(logging.INFO, "events"):
        client.get("/accounts/reset/MQ/secret/")
    line = json.loads(JsonFormatter().format(caplog.records[-1]))
    assert (line["route"], line["status"]) == ("accounts/reset/<uidb64>/<token>/", 200)
    assert "secret" not in str(line)


def test_each_person_has_a_rate_of_their_own(api, api_as, ben, settings, redis, monkeypatch):
    settings.MAX_REQUESTS_A_MINUTE = 2
    monkeypatch.setattr(rates.time, "time", lambda: 1_800_000_045)
    assert [api.get("/api/corpora").status_code for _ in range(2)] == [200, 200]
    refused = api.get("/api/corpora")
    assert (refused.status_code, refused["Retry-After"]) == (429, "15")
    assert "2 requests a minute (CORPUSHUB_MAX_REQUESTS_A_MINUTE)" in refused.json()["detail"]
    assert api_as(ben).get("/api/corpora").status_code == 200


def test_reset_mail_cannot_be_asked_for_without_end(
    client, ana, settings, redis, mailoutbox, monkeypatch
):
    settings.MAX_ENTRIES_AN_HOUR = 1
    monkeypatch.setattr(rates.time, "time", lambda: 1_800_000_045)
    statuses = [client.post("/accounts/reset/", {"email": ana.email}).status_code for _ in range(2)]
    assert (statuses, len(mailoutbox)) == ([302, 429], 1)


def test_a_person_has_only_so_many_jobs_under_way(ana, ben, settings):
    settings.MAX_ACTIVE_JOBS = 1
    queue.start("import", Viewer(ana), {})
    queue.start("import", Viewer(ben), {})
    with pytest.raises(BadInput, match="CORPUSHUB_MAX_ACTIVE_JOBS"):
        queue.start("import", Viewer(ana), {})


@pytest.mark.parametrize(("seconds", "mails"), [(0, 1), (3600, 0)])
def test_a_long_job_ends_with_mail(api, corpus, run_jobs, settings, mailoutbox, seconds, mails):
    settings.MAIL_AFTER = datetime.timedelta(seconds=seconds)
    job = api.post(f"/api/corpora/{corpus}/uploads", {"file": attached({"a&b.tmx": b""})}).json()
    run_jobs()
    told = [mail for mail in mailoutbox if job["job"] in mail.body]
    assert [(mail.to, mail.subject) for mail in told] == mails * [
        (["ana@example.org"], "Import a&b.tmx into ana/manuals has failed")
    ]


def test_a_newer_data_folder_is_refused(tmp_path):
    folder.prepare(tmp_path)
    (tmp_path / "format").write_text(f"{folder.FORMAT + 1}\n")
    with pytest.raises(BadInput, match="a newer Corpushub wrote this data"):
        folder.prepare(tmp_path)


def test_deleting_an_account_removes_its_data_from_the_disk(
    data_folder, ana, ben, api, client_as, make_corpus, run_jobs
):
    own, shared = make_corpus(ana), make_corpus(ben, "kept", [("Yes", "Ja")])
    grant(shared, ana, "editor")
    api.post(f"/api/corpora/{shared}/uploads", {"file": attached({"a.tmx": tmx()}), "review": True})
    recipe = {"name": "all", "langs": ["en", "de"], "sources": [{"corpus": str(own)}]}
    api.post("/api/selections", json=recipe)
    api.post("/api/selections/ana/all/exports", json={"format": "tsv"})
    run_jobs()
    assert list(data_folder.glob("downloads/*"))

    browser = client_as(ana)
    assert "not your password" in browser.post("/accounts/delete/", {"password": "wrong"}).text
    assert browser.post("/accounts/delete/", {"password": PASSWORD}).status_code == 302
    assert list(User.objects.all()) == [ben]
    left = [path for path in data_folder.rglob("*") if path.is_file()]
    assert [path for path in left if str(shared.key) not in str(path)] == []
    assert api.get("/api/corpora").status_code == 401


def test_a_team_is_not_left_without_a_maintainer(ana, ben, client_as):
    team = Team.objects.create(name="agency")
    Membership.objects.create(team=team, user=ana, role="maintainer")
    Membership.objects.create(team=team, user=ben)
    page = client_as(ana).post("/accounts/delete/", {"password": PASSWORD})
    assert "only maintainer of agency" in page.text
