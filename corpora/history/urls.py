from django.urls import include, path

from corpora.history.views import bulk, commits, mine, pairs, reviews

of_one_corpus = [
    path("pairs/<id>/edit/", pairs.edit, name="pair-edit"),
    path("pairs/<id>/approve/", pairs.approve, name="pair-approve"),
    path("pairs/<id>/remove/", pairs.remove, name="pair-remove"),
    path("read/replace/", bulk.replace, name="corpus-replace"),
    path("read/relabel/", bulk.relabel, name="corpus-relabel"),
    path("documents/<id>/remove/", bulk.remove_document, name="document-remove"),
    path("uploads/<int:number>/remove/", bulk.remove_upload, name="upload-remove"),
    path("history/", commits.history, name="corpus-history"),
    path("history/<id>/", commits.commit, name="history-commit"),
    path("history/<id>/restore/", commits.restore, name="history-restore"),
    path("history/<id>/release/", commits.release, name="history-release"),
    path("releases/<release>/delete/", commits.delete_release, name="release-delete"),
    path("mine/", mine.overview, name="own-version"),
    path("mine/start/", mine.start, name="own-start"),
    path("mine/update/", mine.update, name="own-update"),
    path("mine/discard/", mine.discard, name="own-discard"),
    path("proposals/", reviews.listing, name="merge-proposals"),
    path("proposals/<int:number>/", reviews.review, name="merge-proposal"),
    path("proposals/<int:number>/merge/", reviews.merge, name="merge-accept"),
    path("proposals/<int:number>/decline/", reviews.decline, name="merge-decline"),
    path("proposals/<int:number>/withdraw/", reviews.withdraw, name="merge-withdraw"),
    path("conflicts/<uuid:id>/", reviews.conflicts, name="merge-conflicts"),
]
urlpatterns = [path("corpora/<owner>/<name>/", include(of_one_corpus))]
