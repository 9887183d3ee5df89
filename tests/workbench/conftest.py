import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from corpora import versions
from jobs.models import Job
from tests.fixtures.corpora import grant
from tests.fixtures.engines import SHOUT

PROJECTS = "/api/corpora/ana/manuals/projects"


class Spanish:
    """The project that adds Spanish to ana/manuals, through the API as one person."""

    url = f"{PROJECTS}/es"
    page = "/corpora/ana/manuals/translate/es/"

    def __init__(self, api, finished):
        self.api, self.finished = api, finished

    def start(self, source="en", **sources):
        return self.finished(
            self.api.post(PROJECTS, json={"source": source, "target": "es", **sources})
        )

    def run(self, route, **body):
        return self.finished(self.api.post(f"{self.url}/{route}", json=body))

    def send(self, name, content, **fields):
        file = SimpleUploadedFile(name, content)
        return self.finished(self.api.post(f"{self.url}/imports", {"file": file, **fields}))

    def segments(self, **query):
        return self.api.get(f"{self.url}/segments", query).json()["items"]

    def stages(self):
        return [segment["stage"] for segment in self.segments()]

    def drafts(self):
        return [next((p["text"] for p in one["proposals"]), None) for one in self.segments()]

    def propose(self, number, text, **more):
        return self.api.post(f"{self.url}/segments/{number}/proposals", json={"text": text, **more})

    def accept(self, number, version):
        return self.api.put(f"{self.url}/segments/{number}/accepted", json={"version": version})


@pytest.fixture
def finished(run_jobs):
    """The job that a response started, once it has run."""

    def finish(response):
        assert response.status_code == 202, response.content
        run_jobs()
        return Job.objects.get(pk=response.json()["job"])

    return finish


@pytest.fixture
def spanish(api, finished):
    return Spanish(api, finished)


@pytest.fixture
def drafted(spanish, corpus, set_engines):
    """Three segments, each with a machine's draft: its source in capitals."""
    set_engines(shout=SHOUT)
    assert spanish.start(engines=["shout"]).state == "done"
    return spanish


@pytest.fixture
def as_ben(corpus, ben, api_as, finished):
    """`as_ben("post_editor")` is the project as ben sees it with that role."""

    def with_role(role):
        grant(corpus, ben, role)
        return Spanish(api_as(ben), finished)

    return with_role


@pytest.fixture
def stored():
    """Columns of a corpus's pairs, as its index has them."""

    def read(corpus, *columns, langs=("en", "es")):
        tables = versions.newest(corpus).snapshot.tables(langs)
        return [row for table in tables for row in table.scan().select(columns).collect().rows()]

    return read
