"""Erasing an account with all that it owns. It lives here because that reaches into every app."""

from typing import Any

from django import forms
from django.contrib import auth, messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from accounts.models import Membership, Team, User
from accounts.viewer import user_of
from corpora.models import Corpus
from corpora.sharing.erasure import erase
from corpora.store.repository import Repository
from corpora.versions import own_branch
from selections.models import Selection
from uploads import staging, transfers


class ClosingForm(forms.Form):
    password = forms.CharField(label="Your password", strip=False, widget=forms.PasswordInput)

    def __init__(self, request: HttpRequest, *args: Any) -> None:
        super().__init__(*args)
        self.request = request

    def clean_password(self) -> None:
        # Through `authenticate`, so that wrong guesses count as they do when signing in.
        given = {
            "username": user_of(self.request).username,
            "password": self.cleaned_data["password"],
        }
        if not auth.authenticate(self.request, **given):
            raise forms.ValidationError("That is not your password.")

    def clean(self) -> None:
        user = user_of(self.request)
        for team in Team.objects.filter(memberships__user=user):
            others = team.memberships.exclude(user=user)
            if others and not others.filter(role=Membership.Role.MAINTAINER):
                self.add_error(None, f"You are the only maintainer of {team}: name another first.")


@login_required
@require_http_methods(["GET", "POST"])
def close_account(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    form = ClosingForm(request, request.POST if request.method == "POST" else None)
    if form.is_valid():
        erase_account(user)
        auth.logout(request)
        messages.success(request, "Your account and all that it owned are erased.")
        return redirect("home")
    owned = user.resources.select_related("owner").order_by("kind", "name")
    return render(request, "accounts/delete.html", {"form": form, "owned": owned})


def erase_account(user: User) -> None:
    """The account goes last, so an erasure that is cut short can be asked for again."""
    for resource in (*Selection.objects.filter(owner=user), *Corpus.objects.filter(owner=user)):
        erase(resource)
    for upload in user.uploads.filter(imported=None):
        staging.release_corpus_to_be(upload)
        staging.release(upload)
        upload.delete()
    for transfer in transfers.of(user):
        transfer.delete()
    for job in user.jobs.exclude(file=""):
        job.path.unlink(missing_ok=True)
    user.jobs.all().delete()
    _drop_own_versions(user)
    for team in Team.objects.filter(memberships__user=user):
        if not team.memberships.exclude(user=user):
            team.delete()
    user.delete()


def _drop_own_versions(user: User) -> None:
    branch = own_branch(user)
    for corpus in Corpus.objects.iterator():
        if (corpus.repository_path / "refs" / "heads" / branch).exists():
            with Repository(corpus.repository_path) as repository, repository.lock():
                repository.move(branch, repository.head(branch), None)
