from django.urls import include, path

from annotation import urls as annotation
from corpora.views.settings.place import Place
from corpora.views.settings.urls import pages
from selections.forms import SelectionForm
from selections.models import Selection
from selections.views import builder, exports, files, frame, history, presets, selection

of_one_selection = [
    path("", selection.overview, name="selection"),
    path("edit/", builder.edit, name="selection-edit"),
    path("update/", selection.update_sources, name="selection-update"),
    path("export/", exports.of_selection, name="selection-export"),
    path("versions/", history.versions, name="selection-versions"),
    path("versions/compare/", history.compare, name="selection-compare"),
    path("versions/<int:number>/restore/", history.restore, name="selection-restore"),
    path("fork/", history.fork, name="selection-fork"),
    path("files/", files.files, name="selection-files"),
    path("files/<int:id>/", files.download, name="selection-file"),
    path("files/<int:id>/remove/", files.remove, name="selection-file-remove"),
    *annotation.pages(Selection.KIND, "dictionaries"),
    *pages(Place(Selection, SelectionForm, "selections/frame.html", frame.around)),
]
urlpatterns = [
    path("selections/", selection.listing, name="selections"),
    path("selections/new/", builder.new, name="selection-new"),
    path("selections/<owner>/<name>/", include(of_one_selection)),
    path("presets/", presets.listing, name="presets"),
    path("presets/<int:id>/delete/", presets.delete, name="preset-delete"),
    path("corpora/<owner>/<name>/export/", exports.of_corpus, name="corpus-export"),
    path("exports/<uuid:id>/", exports.arrival, name="export"),
]
