from typing import Any

from django import forms
from django.contrib.auth import forms as auth
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError

from accounts.models import Membership, Team, User
from accounts.passwords import reset_link

PASSWORD_HELP = "At least 8 characters. Not a common password, and not only digits."
NAME_HELP = "Letters, digits, hyphens and underscores."


class PasswordAdvice(forms.BaseForm):
    """Puts the rules, and what breaks them, at the password rather than at its repetition."""

    password_field = "new_password"

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields[f"{self.password_field}1"].help_text = PASSWORD_HELP
        self.fields[f"{self.password_field}2"].help_text = ""

    def validate_password_for_user(self, user: User, password_field_name: str = "") -> None:
        name = f"{self.password_field}1"
        if password := self.cleaned_data.get(name):
            try:
                validate_password(password, user)
            except ValidationError as error:
                self.add_error(name, error)


class ChoosePasswordForm(PasswordAdvice, auth.SetPasswordForm):  # type: ignore[type-arg]
    pass


class ChangePasswordForm(PasswordAdvice, auth.PasswordChangeForm):
    pass


class SignUpForm(PasswordAdvice, auth.BaseUserCreationForm[User]):
    password_field = "password"
    email = forms.EmailField(max_length=254, help_text="For resetting your password. Never shown.")

    class Meta:
        model = User
        fields = ["username", "email"]
        field_classes = {"username": auth.UsernameField}
        help_texts = {"username": f"{NAME_HELP} It is part of your corpora's addresses."}


class SignInForm(auth.AuthenticationForm):
    error_messages = {
        **auth.AuthenticationForm.error_messages,
        "invalid_login": "The username or the password is wrong.",
    }


class ResetForm(auth.PasswordResetForm):
    def send_mail(self, *args: Any, **kwargs: Any) -> None:
        context = args[2]
        context["link"] = reset_link(context["user"])
        super().send_mail(*args, **kwargs)


class ProfileForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["name", "email"]
        help_texts = {
            "name": "Shown beside your username.",
            "email": "For resetting your password. Never shown.",
        }


class TokenForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="What it is for, such as “nightly export”.")


class InvitationForm(forms.Form):
    name = forms.CharField(label="For whom", max_length=100, help_text="Only staff see this.")


class TeamForm(forms.ModelForm[Team]):
    class Meta:
        model = Team
        fields = ["name", "description"]
        help_texts = {"name": NAME_HELP, "description": "Optional."}


class TeamDescriptionForm(forms.ModelForm[Team]):
    class Meta:
        model = Team
        fields = ["description"]


class RoleForm(forms.Form):
    role = forms.ChoiceField(choices=Membership.Role.choices)


class MemberForm(RoleForm):
    username = forms.CharField(widget=forms.TextInput({"autocapitalize": "none"}))
    field_order = ["username", "role"]

    def __init__(self, team: Team, *args: Any) -> None:
        super().__init__(*args)
        self.team = team

    def clean_username(self) -> User:
        name = self.cleaned_data["username"].removeprefix("@")
        user = User.objects.named(name)
        if user is None:
            raise ValidationError(f"Nobody here is called “{name}”.")
        if self.team.memberships.filter(user=user).exists():
            raise ValidationError(f"{user} is already in the team.")
        return user
