"""A private corpus with all that can hang on one, and a person of every standing towards it.

Every text in it is hostile, and every private one holds the word `SECRET`.
"""

import os
import shutil
from contextlib import contextmanager
from uuid import UUID, uuid4

from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.test import Client

from accounts import teams, tokens
from accounts.models import Team, User
from accounts.viewer import Viewer
from corpora.models import Corpus
from corpora.sharing import links
from jobs import runner
from jobs.models import Job, State
from tests.access import table
from tests.access.table import Level
from tests.fixtures.corpora import add_text
from tests.uploads.files import tmx

# File names lose what comes before a slash, so the script tag is left open there.
HOSTILE = "\" data-injected=\"1' data-injected='1><img src=x onerror=alert(1)><script>alert(1)"
SECRET = "zqsecret"
# Names are in addresses, so they have a word of their own, which a page may echo when asked.
PRIVATE_NAME = "zqveiled"
TEXT = f"{SECRET} {HOSTILE}</script>"
FILE_NAME = f"{SECRET} {HOSTILE}.tmx"
PAIRS = [(f"Open file {n}. {TEXT}", f"Datei {n} öffnen. {TEXT}") for n in range(1, 6)]

STANDING = {
    "anonymous": Level.ANYONE,
    "outsider": Level.SIGNED_IN,
    # Was a manager while the world was built, and holds a link that they made then.
    "revoked": Level.SIGNED_IN,
    "visitor": Level.VISITOR,
    # Has the role through a team.
    "reader": Level.READER,
    "post-editor": Level.POST_EDITOR,
    "editor": Level.EDITOR,
    "manager": Level.MANAGER,
    "owner": Level.OWNER,
}


class World:
    """`names` fills the rows: `c` is the private corpus, `public` a public one, `pair` a pair."""

    def __init__(self):
        self.users = {
            who: User.objects.create_user(who, name=HOSTILE)
            for who in [*STANDING, "spare"]
            if who not in ("anonymous", "visitor")
        }
        self.apis = {
            who: Client(headers={"Authorization": f"Bearer {tokens.issue(user, HOSTILE)}"})
            for who, user in self.users.items()
        }
        self.pages = {who: Client() for who in STANDING}
        for who in self.users.keys() & self.pages.keys():
            self.pages[who].force_login(self.users[who], settings.AUTHENTICATION_BACKENDS[-1])
        self.team = Team(name=f"{PRIVATE_NAME}-team", description=TEXT)
        teams.found(self.team, self.users["owner"])
        for who in ("reader", "post-editor", "editor", "manager", "spare"):
            teams.set_role(self.team, self.users[who], "member")
        self.names = {"c": f"owner/{PRIVATE_NAME}", "public": "owner/open", "team": self.team.name}
        self._shared = []
        self._make_corpora()
        for module in table.modules():
            getattr(module, "prepare", lambda world: None)(self)
        self.run_jobs()
        for address in self._shared:
            self.call("owner", f"DELETE {address}/grants/revoked")
        self._kept = settings.DATA_DIR.with_name("kept")
        shutil.copytree(settings.DATA_DIR, self._kept, copy_function=os.link)

    def _make_corpora(self):
        about = {"description": f"{TEXT}\n\n[x](javascript:alert(1))", "licence": "MIT"}
        about |= {"domain": TEXT, "provider": TEXT}
        self.call("owner", "POST /api/corpora", json={"name": PRIVATE_NAME, **about})
        self.corpus = Corpus.objects.get()
        self.names["job"] = self.upload("owner")
        self.run_jobs()
        self.names["pair"] = self.call("owner", "GET /api/corpora/{c}/pairs")["items"][0]["id"]
        self.names["commit"] = self.call("owner", "GET /api/corpora/{c}")["commit"]
        self.names["document"] = self.names["pair"].partition(".")[0]
        self.names["link"] = self.share(self.corpus, "/api/corpora/{c}")
        about = {key: value.replace(SECRET, "open") for key, value in about.items()}
        self.public = Corpus.objects.create(
            owner=self.users["owner"], name="open", visibility="public", **about
        )
        add_text(self.public, [(f"Open {HOSTILE}", f"Offen {HOSTILE}")], title=HOSTILE)

    def share(self, resource, address):
        """Give everyone their standing on a resource of the owner's. Returns a link's id."""
        self._shared.append(address)
        roles = {self.team.name: "reader", "spare": "reader", "revoked": "manager"}
        roles |= {"post-editor": "post-editor" if resource.kind == "corpus" else "reader"}
        for holder, role in (roles | {"editor": "editor", "manager": "manager"}).items():
            self.call("owner", f"PUT {address}/grants/{holder}", json={"role": role})
        for who, maker in {"revoked": "revoked", "visitor": "owner"}.items():
            viewer = Viewer(self.users[maker])
            link, path = links.issue(viewer, resource, label=TEXT, download=False, days=1)
            assert self.pages[who].get(path).status_code == 302
        return link.pk

    def upload(self, who, files=None, **fields):
        """Send files to the private corpus, and return the job's id."""
        files = files or {FILE_NAME: tmx(PAIRS)}
        attached = [SimpleUploadedFile(name, content) for name, content in files.items()]
        data = {"file": attached, **fields}
        return UUID(self.call(who, "POST /api/corpora/{c}/uploads", data=data)["job"])

    def run_jobs(self):
        while job := Job.objects.filter(state=State.QUEUED).order_by("created").first():
            runner.run(str(job.pk))

    def call(self, who, request, **body):
        """A request that must succeed: `call("owner", "GET /api/corpora/{c}")` gives the JSON."""
        response = self.send(who, table.Row(request, Level.ANYONE, **body))
        assert response.status_code < 400, f"{request}: {response.content[-2000:]}"
        return response.json() if "json" in response["Content-Type"] and response.text else response

    def send(self, who, row, names=None):
        names = names or self.names
        path = filled(row.path, names)
        client = self.pages.get(who)
        # A link lives in the session, which the API accepts for reading.
        if path.startswith("/api/") and who in self.apis:
            client = self.apis[who]
        options = {}
        if row.json is not None and row.method != "GET":
            options = {"data": filled(row.json, names), "content_type": "application/json"}
        elif row.method == "POST":
            options = {"data": filled(row.data, names)}
        if not hasattr(Client, row.method.lower()):
            return client.generic(row.method, path)
        return getattr(client, row.method.lower())(path, **options)

    def absent_names(self):
        """Names like ours, of things that do not exist."""
        absent = {}
        for name, value in self.names.items():
            if isinstance(value, UUID):
                absent[name] = uuid4()
            elif isinstance(value, int):
                absent[name] = value + 7_000_000
            else:
                absent[name] = value.replace(PRIVATE_NAME, "zqabsent")
        return absent

    @contextmanager
    def undone(self):
        """Whatever happens in the block to the database or to a session is taken back."""
        cookies = {who: dict(client.cookies) for who, client in self.pages.items()}
        with transaction.atomic():
            yield
            transaction.set_rollback(True)
        for who, client in self.pages.items():
            client.cookies.clear()
            client.cookies.update(cookies[who])

    def restore_files(self):
        """Files are only ever replaced whole, so hard links keep their old state."""
        shutil.rmtree(settings.DATA_DIR)
        shutil.copytree(self._kept, settings.DATA_DIR, copy_function=os.link)


def filled(value, names):
    if isinstance(value, str):
        return value.format_map(names)
    if isinstance(value, bytes):
        return SimpleUploadedFile(FILE_NAME, value)
    if isinstance(value, dict):
        return {key: filled(item, names) for key, item in value.items()}
    return [filled(item, names) for item in value] if isinstance(value, list) else value
