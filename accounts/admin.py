from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth import admin as auth
from django.contrib.auth.models import Group
from django.core.exceptions import ValidationError
from django.http import HttpRequest

from accounts.models import ApiToken, Membership, Team, User

admin.site.site_header = admin.site.site_title = "Corpushub administration"
# Teams are our groups; Django's would only be mistaken for them.
admin.site.unregister(Group)


@admin.register(User)
class UserAdmin(auth.UserAdmin[User]):
    list_display = ["username", "name", "email", "is_active", "is_staff", "date_joined"]
    list_filter = ["is_active", "is_staff"]
    search_fields = ["username", "name", "email"]
    readonly_fields = ["last_login", "date_joined"]
    filter_horizontal = []
    fieldsets = [
        (None, {"fields": ["username", "password", "name", "email"]}),
        ("Rights", {"fields": ["is_active", "is_staff", "is_superuser"]}),
        ("Dates", {"fields": ["last_login", "date_joined"]}),
    ]


class Members(forms.BaseInlineFormSet[Membership, Team, Any]):
    def clean(self) -> None:
        super().clean()
        rows = [getattr(form, "cleaned_data", {}) for form in self.forms]
        if not any(row.get("role") == "maintainer" and not row.get("DELETE") for row in rows):
            raise ValidationError("A team needs a maintainer.")


class MembershipInline(admin.TabularInline[Membership, Team]):
    model = Membership
    formset = Members
    raw_id_fields = ["user"]
    extra = 1


@admin.register(Team)
class TeamAdmin(admin.ModelAdmin[Team]):
    list_display = ["name", "description", "created"]
    search_fields = ["name"]
    readonly_fields = ["created"]
    inlines = [MembershipInline]


class RecordAdmin(admin.ModelAdmin[Any]):
    """For rows that only the application writes."""

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(ApiToken)
class ApiTokenAdmin(RecordAdmin):
    list_display = ["name", "user", "ending", "created", "last_used"]
    search_fields = ["name", "user__username"]
