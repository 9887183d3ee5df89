from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from accounts.admin import RecordAdmin
from accounts.viewer import viewer_of
from corpora.models import Corpus, Event, Grant, Resource, Role, ShareLink
from corpora.sharing import audit, erasure, grants, links, metadata


class ResourceAdmin(admin.ModelAdmin[Any]):
    """Lets the operator hide, hand over or erase a resource, with a trace in its audit log."""

    list_display = ["name", "owner", "visibility", "updated"]
    list_filter = ["visibility"]
    list_select_related = ["owner"]
    search_fields = ["name", "owner__username"]
    fields = ["name", "owner", "visibility", "key", "created", "updated"]
    readonly_fields = ["name", "key", "created", "updated"]
    raw_id_fields = ["owner"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: Resource, form: Any, change: bool) -> None:
        viewer, stored = viewer_of(request), type(obj)._default_manager.get(pk=obj.pk)
        metadata.change(viewer, stored, {"visibility": obj.visibility})
        if obj.owner != stored.owner:
            moved = f"{stored.owner}, for {obj.owner}"
            metadata.change(viewer, stored, {"owner": obj.owner, "heir": None})
            stored.grants.filter(user=obj.owner).delete()
            audit.record(viewer, stored, audit.Action.TRANSFER, moved)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        # What belongs to a resource goes with it, whatever the admin allows for each row.
        rows, counts, _, protected = super().get_deleted_objects(objs, request)
        return rows, counts, set(), protected

    def delete_model(self, request: HttpRequest, obj: Resource) -> None:
        erasure.erase(obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Resource]) -> None:
        for resource in queryset:
            erasure.erase(resource)


admin.site.register(Corpus, ResourceAdmin)


@admin.register(Grant)
class GrantAdmin(admin.ModelAdmin[Grant]):
    list_display = ["resource", "user", "team", "role"]
    list_filter = ["role"]
    list_select_related = ["resource__owner", "user", "team"]
    search_fields = ["resource__name", "user__username", "team__name"]
    readonly_fields = ["resource", "user", "team"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: Grant, form: Any, change: bool) -> None:
        grants.give(viewer_of(request), obj.resource, obj.holder, Role(obj.role))

    def delete_model(self, request: HttpRequest, obj: Grant) -> None:
        grants.take(viewer_of(request), obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Grant]) -> None:
        for grant in queryset:
            self.delete_model(request, grant)


@admin.register(ShareLink)
class ShareLinkAdmin(RecordAdmin):
    list_display = ["__str__", "resource", "role", "creator", "expires"]
    list_select_related = ["resource__owner", "creator"]
    search_fields = ["label", "resource__name", "creator__username"]

    def delete_model(self, request: HttpRequest, obj: ShareLink) -> None:
        links.revoke(viewer_of(request), obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[ShareLink]) -> None:
        for link in queryset:
            self.delete_model(request, link)


@admin.register(Event)
class EventAdmin(RecordAdmin):
    list_display = ["time", "resource", "user", "link", "action", "detail"]
    list_filter = ["action"]
    list_select_related = ["resource__owner", "user"]
    search_fields = ["resource__name", "user__username", "detail"]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
