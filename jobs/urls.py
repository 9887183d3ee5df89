from django.urls import path

from jobs import views

urlpatterns = [
    path("jobs/", views.job_list, name="jobs"),
    path("jobs/<uuid:id>/", views.job_page, name="job"),
    path("jobs/<uuid:id>/panel/", views.job_panel, name="job-panel"),
    path("jobs/<uuid:id>/cancel/", views.job_cancel, name="job-cancel"),
]
