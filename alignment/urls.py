from django.urls import URLPattern, URLResolver, include, path

from alignment.editor.views import alignments, editing, overview
from alignment.views import parallel

of_one_document = [
    path("", alignments.alignments, name="document-alignments"),
    path("<slug:other>/", alignments.compare, name="alignment-compare"),
    path("<slug:other>/use/", alignments.use, name="alignment-use"),
    path("<slug:other>/delete/", alignments.delete, name="alignment-delete"),
]
of_one_corpus: list[URLPattern | URLResolver] = [
    path("read/", parallel.read, name="corpus-read"),
    path("read/links/", editing.editor, name="link-editor"),
    path("alignments/", overview.overview, name="corpus-alignments"),
    path("alignments/pair/", overview.pair, name="corpus-pair-documents"),
    path("alignments/<slug:document>/", include(of_one_document)),
]
urlpatterns = [path("corpora/<owner>/<name>/", include(of_one_corpus))]
