from django.urls import path

from workbench.xliff import views

urlpatterns = [
    path("workbench/xliff/", views.send, name="xliff"),
    path("workbench/xliff/<uuid:id>/", views.show, name="xliff-job"),
    path("workbench/xliff/<uuid:id>/resume/", views.resume, name="xliff-resume"),
]
