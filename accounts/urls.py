from django.contrib.auth import views as auth
from django.urls import include, path

from accounts.views import entry, settings, teams

reset_sent = auth.PasswordResetDoneView.as_view(template_name="accounts/reset_sent.html")

own = [
    path("signup/", entry.sign_up, name="signup"),
    path("login/", entry.SignIn.as_view(), name="login"),
    path("logout/", auth.LogoutView.as_view(), name="logout"),
    path("reset/", entry.AskForReset.as_view(), name="password_reset"),
    path("reset/sent/", reset_sent, name="password_reset_done"),
    path("reset/<uidb64>/<token>/", entry.ChoosePassword.as_view(), name="password_reset_confirm"),
    path("profile/", settings.profile, name="profile"),
    path("password/", settings.password, name="password_change"),
    path("tokens/", settings.token_list, name="tokens"),
    path("tokens/<int:id>/revoke/", settings.token_revoke, name="token-revoke"),
    path("invitations/", settings.invitation_list, name="invitations"),
    path("invitations/<int:id>/revoke/", settings.invitation_revoke, name="invitation-revoke"),
]
team = [
    path("members/", teams.members, name="team-members"),
    path("members/<slug:username>/role/", teams.member_role, name="team-member-role"),
    path("members/<slug:username>/remove/", teams.member_remove, name="team-member-remove"),
    path("settings/", teams.team_settings, name="team-settings"),
    path("delete/", teams.team_delete, name="team-delete"),
]
urlpatterns = [
    path("accounts/", include(own)),
    path("teams/", teams.team_list, name="teams"),
    path("teams/new/", teams.team_new, name="team-new"),
    path("teams/<slug:name>/", include(team)),
]
