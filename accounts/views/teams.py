"""Managing teams. Only members see who is in one."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import IntegrityError
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts import forms, teams
from accounts.viewer import user_of
from accounts.views.settings import posted
from language.errors import BadInput


@login_required
def team_list(request: HttpRequest) -> HttpResponse:
    mine = user_of(request).memberships.select_related("team").order_by("team__name")
    context = {"memberships": mine.annotate(size=Count("team__memberships"))}
    return render(request, "accounts/teams.html", context)


@login_required
def team_new(request: HttpRequest) -> HttpResponse:
    form = forms.TeamForm(posted(request))
    if form.is_valid():
        try:
            teams.found(form.instance, user_of(request))
        except IntegrityError:
            form.add_error("name", "This name is taken.")
        else:
            return redirect("team-members", form.instance.name)
    return render(request, "accounts/team_new.html", {"form": form})


@login_required
def members(request: HttpRequest, name: str) -> HttpResponse:
    mine = teams.membership_in(name, user_of(request), maintainer=request.method == "POST")
    team = mine.team
    form = forms.MemberForm(team, posted(request))
    if form.is_valid():
        user = form.cleaned_data["username"]
        teams.set_role(team, user, form.cleaned_data["role"])
        messages.success(request, f"{user} is now in the team.")
        return redirect("team-members", team.name)
    context = {
        "team": team,
        "form": form,
        "maintains": mine.role == teams.MAINTAINER,
        "memberships": team.memberships.select_related("user").order_by("role", "user__username"),
    }
    return render(request, "accounts/members.html", context)


@login_required
@require_POST
def member_role(request: HttpRequest, name: str, username: str) -> HttpResponse:
    team = teams.membership_in(name, user_of(request), maintainer=True).team
    member = get_object_or_404(team.members, username__iexact=username)
    form = forms.RoleForm(request.POST)
    if not form.is_valid():
        raise BadInput("The role must be member or maintainer.")
    try:
        teams.set_role(team, member, form.cleaned_data["role"])
        messages.success(request, f"{member} is now a {form.cleaned_data['role']}.")
    except BadInput as error:
        messages.error(request, str(error))
    return redirect("team-members", team.name)


@login_required
def member_remove(request: HttpRequest, name: str, username: str) -> HttpResponse:
    user = user_of(request)
    leaving = username.lower() == user.username.lower()
    team = teams.membership_in(name, user, maintainer=not leaving).team
    member = get_object_or_404(team.members, username__iexact=username)
    back = reverse("team-members", args=[team.name])
    if request.method == "POST":
        try:
            teams.set_role(team, member, None)
        except BadInput as error:
            messages.error(request, str(error))
            return redirect(back)
        messages.success(request, f"{member} is no longer in {team}.")
        return redirect("teams" if leaving else back)
    context = {
        "question": f"Leave {team}?" if leaving else f"Remove {member} from {team}?",
        "consequence": "Access to what is shared with the team ends at once.",
        "action": "Leave team" if leaving else "Remove member",
        "back": back,
    }
    return render(request, "confirm.html", context)


@login_required
def team_settings(request: HttpRequest, name: str) -> HttpResponse:
    team = teams.membership_in(name, user_of(request), maintainer=True).team
    form = forms.TeamDescriptionForm(posted(request), instance=team)
    if form.is_valid():
        form.save()
        messages.success(request, "The description is saved.")
        return redirect("team-members", team.name)
    return render(request, "accounts/team_settings.html", {"form": form, "team": team})


@login_required
def team_delete(request: HttpRequest, name: str) -> HttpResponse:
    team = teams.membership_in(name, user_of(request), maintainer=True).team
    if request.method == "POST":
        team.delete()
        messages.success(request, f"The team {team} is deleted.")
        return redirect("teams")
    context = {
        "question": f"Delete the team {team}?",
        "consequence": "Its members lose access to what is shared with it. No corpus is deleted.",
        "action": "Delete team",
        "back": reverse("team-settings", args=[team.name]),
    }
    return render(request, "confirm.html", context)
