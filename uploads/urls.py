from django.urls import include, path

from uploads.views import held, sending, tus

of_one_corpus = [
    path("upload/", sending.add, name="corpus-upload"),
    path("uploads/", held.uploads, name="corpus-uploads"),
    path("uploads/<int:number>/", held.upload, name="upload-page"),
    path("uploads/<int:number>/files/<int:id>/", held.original, name="upload-original"),
    path("uploads/<int:number>/convert/", held.convert_again, name="upload-convert"),
]
urlpatterns = [
    path("upload/", sending.send, name="upload"),
    path("uploads/<uuid:id>/", sending.progress, name="upload-progress"),
    path("uploads/<uuid:id>/decide/", sending.decide, name="upload-decide"),
    path("uploads/<uuid:id>/discard/", sending.discard, name="upload-discard"),
    path("api/transfers", tus.create, name="transfers"),
    path("api/transfers/<uuid:id>", tus.one, name="transfer"),
    path("corpora/<owner>/<name>/", include(of_one_corpus)),
]
