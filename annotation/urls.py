from django.urls import URLPattern, include, path

from annotation.views import dictionary, overview


def pages(kind: str, tab: str) -> list[URLPattern]:
    """For the routes of one corpus or selection."""
    return [
        path(f"{tab}/", overview.overview, {"kind": kind}, name=f"{kind}-annotation"),
        path(f"{tab}/train/", overview.train, {"kind": kind}, name=f"{kind}-train"),
    ]


of_one_corpus = [
    *pages("corpus", "annotation"),
    path("annotation/add/", overview.annotate, name="corpus-annotate"),
]
urlpatterns = [
    path("corpora/<owner>/<name>/", include(of_one_corpus)),
    path("dictionaries/<uuid:id>/", dictionary.browse, name="dictionary"),
    path("dictionaries/<uuid:id>/delete/", dictionary.delete, name="dictionary-delete"),
]
