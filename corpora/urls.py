from django.urls import include, path

from corpora.views import catalogue, corpus

of_one_corpus = [
    path("", corpus.overview, name="corpus"),
    path("documents/", corpus.documents, name="corpus-documents"),
]
urlpatterns = [
    path("", catalogue.home, name="home"),
    path("corpora/<owner>/<name>/", include(of_one_corpus)),
]
