from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from corpora import languages, summary, versions
from corpora.forms import CorpusSettingsForm
from corpora.index.paging import Rows
from corpora.models import Corpus
from corpora.views import frame
from corpora.views.settings.place import Place

SETTINGS = Place(
    Corpus,
    CorpusSettingsForm,
    "corpora/frame.html",
    lambda request, corpus: frame.around(request, versions.newest(corpus)),
)


@require_safe
def overview(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    version = frame.load(request, owner, name)
    summary.catch_up(version.corpus)
    langs = languages.default(version.snapshot)
    context = {
        "pairs": version.snapshot.counts.pairs.most_common(),
        "langs": langs,
        "sample": Rows(version.snapshot.tables(langs))[:5],
    }
    return frame.show(request, version, "corpora/overview.html", context)


@require_safe
def documents(request: HttpRequest, owner: str, name: str) -> HttpResponse:
    version = frame.load(request, owner, name)
    page = Paginator(list(version.snapshot.documents()), 50).get_page(request.GET.get("page"))
    return frame.show(request, version, "corpora/documents.html", {"page": page})
