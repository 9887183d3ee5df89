"""Signing up and in, and getting back in."""

from typing import Any

from axes.utils import reset as unlock
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache

from accounts import forms, invitations

BACKEND = "django.contrib.auth.backends.ModelBackend"
NO_INVITATION = "Sign-up is by invitation. Ask this site's operator for a link."
OLD_INVITATION = "This invitation has been used or has expired. Ask for a new one."


@never_cache
def sign_up(request: HttpRequest) -> HttpResponse:
    if settings.SIGNUP == "closed":
        raise PermissionDenied("Sign-up is closed. Ask this site's operator for an account.")
    secret = request.GET.get("invitation", "")
    invitation = invitations.matching(secret)
    needed = settings.SIGNUP == "invitation"
    if needed and not invitation.exists():
        raise PermissionDenied(OLD_INVITATION if secret else NO_INVITATION)

    form = forms.SignUpForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        # Hashing is slow, so it comes before the transaction.
        user = form.save(commit=False)
        try:
            with transaction.atomic():
                if not invitation.delete()[0] and needed:
                    raise PermissionDenied(OLD_INVITATION)
                user.save()
        except IntegrityError:
            form.add_error("username", "This name is taken.")
        else:
            login(request, user, BACKEND)
            messages.success(request, f"Welcome, {user}.")
            target = request.GET.get("next", "")
            ours = target.startswith("/") and url_has_allowed_host_and_scheme(target, None)
            return redirect(target if ours else "/")
    return render(request, "accounts/signup.html", {"form": form})


class SignIn(auth.LoginView):
    template_name = "accounts/login.html"
    form_class = forms.SignInForm


class AskForReset(auth.PasswordResetView):
    template_name = "accounts/reset.html"
    subject_template_name = "accounts/reset_subject.txt"
    email_template_name = "accounts/reset_mail.txt"
    form_class = forms.ResetForm


class ChoosePassword(auth.PasswordResetConfirmView):
    template_name = "accounts/reset_confirm.html"
    form_class = forms.ChoosePasswordForm
    success_url = reverse_lazy("login")

    def form_valid(self, form: Any) -> HttpResponse:
        unlock(username=form.user.username.lower())
        messages.success(self.request, "Your password is set. Sign in with it.")
        return super().form_valid(form)
