from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from accounts.admin import RecordAdmin
from jobs import queue
from jobs.models import Job


@admin.register(Job)
class JobAdmin(RecordAdmin):
    list_display = ["id", "kind", "subject", "user", "state", "attempts", "created"]
    list_filter = ["state", "kind"]
    list_select_related = ["user"]
    search_fields = ["subject", "user__username"]
    exclude = ["links"]
    actions = ["cancel"]

    @admin.action(description="Cancel selected jobs", permissions=["delete"])
    def cancel(self, request: HttpRequest, jobs: QuerySet[Job]) -> None:
        for job in jobs:
            queue.cancel(job)
