from django.urls import include, path

from corpora.views import catalogue, corpus, search
from corpora.views.settings import sharing
from corpora.views.settings.urls import pages

of_one_corpus = [
    path("", corpus.overview, name="corpus"),
    path("documents/", corpus.documents, name="corpus-documents"),
    *pages(corpus.SETTINGS),
]
urlpatterns = [
    path("", catalogue.home, name="home"),
    path("languages/", catalogue.languages, name="languages"),
    path("search/", search.search, name="search"),
    path("people/<slug:name>/", catalogue.person, name="person"),
    path("teams/<slug:name>/", catalogue.team, name="team"),
    path("links/<slug:secret>/", sharing.open_link, name="link"),
    path("corpora/<owner>/<name>/", include(of_one_corpus)),
]
