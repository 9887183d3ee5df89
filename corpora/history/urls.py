from django.urls import include, path

from corpora.history.views import pairs

of_one_corpus = [
    path("pairs/<id>/edit/", pairs.edit, name="pair-edit"),
    path("pairs/<id>/approve/", pairs.approve, name="pair-approve"),
    path("pairs/<id>/remove/", pairs.remove, name="pair-remove"),
]
urlpatterns = [path("corpora/<owner>/<name>/", include(of_one_corpus))]
