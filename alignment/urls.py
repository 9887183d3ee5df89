from django.urls import include, path

from alignment.views import parallel

of_one_corpus = [
    path("read/", parallel.read, name="corpus-read"),
]
urlpatterns = [path("corpora/<owner>/<name>/", include(of_one_corpus))]
