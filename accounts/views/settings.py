"""A person's own settings."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from accounts import forms, invitations, tokens
from accounts.models import User
from accounts.viewer import user_of


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


@login_required
def profile(request: HttpRequest) -> HttpResponse:
    # A copy, so that refused values do not show in the page's header.
    user = User.objects.get(pk=user_of(request).pk)
    form = forms.ProfileForm(posted(request), instance=user)
    if form.is_valid():
        form.save(commit=False).save(update_fields=list(form.fields))
        messages.success(request, "Your profile is saved.")
        return redirect("profile")
    return render(request, "accounts/profile.html", {"form": form})


@login_required
def password(request: HttpRequest) -> HttpResponse:
    form = forms.ChangePasswordForm(user_of(request), posted(request))
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        messages.success(request, "Your password is changed. Your other browsers are signed out.")
        return redirect("password_change")
    return render(request, "accounts/password.html", {"form": form})


@login_required
@never_cache
def token_list(request: HttpRequest) -> HttpResponse:
    user, form, secret = user_of(request), forms.TokenForm(posted(request)), None
    if form.is_valid():
        # Shown in this answer: a redirect would have to store the secret somewhere.
        secret, form = tokens.issue(user, form.cleaned_data["name"]), forms.TokenForm()
    context = {"form": form, "secret": secret, "tokens": user.tokens.all()}
    return render(request, "accounts/tokens.html", context)


@login_required
def token_revoke(request: HttpRequest, id: int) -> HttpResponse:
    token = get_object_or_404(user_of(request).tokens, pk=id)
    if request.method == "POST":
        token.delete()
        messages.success(request, f"The token “{token}” is revoked.")
        return redirect("tokens")
    context = {
        "question": f"Revoke “{token}”?",
        "consequence": "Programs that use this token stop working at once.",
        "action": "Revoke token",
        "back": reverse("tokens"),
    }
    return render(request, "confirm.html", context)


def _staff(request: HttpRequest) -> User:
    user = user_of(request)
    if not user.is_staff:
        raise PermissionDenied("Only staff may invite people.")
    return user


@login_required
@never_cache
def invitation_list(request: HttpRequest) -> HttpResponse:
    user, form, link = _staff(request), forms.InvitationForm(posted(request)), None
    if form.is_valid():
        path = reverse(
            "signup", query={"invitation": invitations.issue(user, form.cleaned_data["name"])}
        )
        link, form = request.build_absolute_uri(path), forms.InvitationForm()
    pending = invitations.pending().select_related("invited_by")
    context = {"form": form, "secret": link, "invitations": pending, "mode": settings.SIGNUP}
    return render(request, "accounts/invitations.html", context)


@login_required
def invitation_revoke(request: HttpRequest, id: int) -> HttpResponse:
    _staff(request)
    invitation = get_object_or_404(invitations.pending(), pk=id)
    if request.method == "POST":
        invitation.delete()
        messages.success(request, f"The invitation for {invitation} is revoked.")
        return redirect("invitations")
    context = {
        "question": f"Revoke the invitation for {invitation}?",
        "consequence": "Its link stops working at once.",
        "action": "Revoke invitation",
        "back": reverse("invitations"),
    }
    return render(request, "confirm.html", context)
