from django.contrib import admin
from django.urls import include, path

from corpushub import closing
from corpushub.api import api
from corpushub.monitoring import metrics

urlpatterns = [
    path("", include("accounts.urls")),
    path("", include("jobs.urls")),
    path("", include("corpora.urls")),
    path("", include("corpora.history.urls")),
    path("", include("alignment.urls")),
    path("", include("uploads.urls")),
    path("", include("annotation.urls")),
    path("", include("selections.urls")),
    path("", include("workbench.urls")),
    path("accounts/delete/", closing.close_account, name="account-delete"),
    path("metrics", metrics.show, name="metrics"),
    path("api/", api.urls),
    path("admin/", admin.site.urls),
]

handler400 = "corpushub.errors.bad_request"
handler403 = "corpushub.errors.forbidden"
handler404 = "corpushub.errors.not_found"
handler500 = "corpushub.errors.crash"
