from typing import Any, ClassVar

from django.contrib.auth import models as auth
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone

NAME_LENGTH = 40
RESERVED_NAMES = {"new"}
validate_name = RegexValidator(
    r"\A[A-Za-z0-9][A-Za-z0-9_-]*\Z",
    "Use letters from a to z, digits, hyphens and underscores, and start with a letter or digit.",
)


def check_name_is_free(name: str, holder: "User | Team", field: str) -> None:
    """People and teams share their names, so a name in an address or a grant means one thing."""
    others: list[User | Team] = [
        *User.objects.filter(username__iexact=name),
        *Team.objects.filter(name__iexact=name),
    ]
    if name.lower() in RESERVED_NAMES or any(other != holder for other in others):
        raise ValidationError({field: "This name is taken."})


class UserManager(auth.UserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(username__iexact=username)

    def named(self, username: str) -> "User | None":
        """The active user with this name, in any letter case."""
        return self.filter(username__iexact=username, is_active=True).first()


class User(auth.AbstractBaseUser, auth.PermissionsMixin):
    username = models.CharField(max_length=NAME_LENGTH, unique=True, validators=[validate_name])
    name = models.CharField("full name", max_length=150, blank=True)
    email = models.EmailField(blank=True)
    is_staff = models.BooleanField("staff", default=False)
    is_active = models.BooleanField("active", default=True)
    date_joined = models.DateTimeField(default=timezone.now)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"

    class Meta:
        ordering = ["username"]
        constraints = [models.UniqueConstraint(Lower("username"), name="user_name_in_any_case")]

    def __str__(self) -> str:
        return self.username

    def get_absolute_url(self) -> str:
        return f"/people/{self.username}/"

    @property
    def display_name(self) -> str:
        return self.name or self.username

    def clean(self) -> None:
        super().clean()
        check_name_is_free(self.username, self, "username")


class Team(models.Model):
    name = models.CharField(max_length=NAME_LENGTH, unique=True, validators=[validate_name])
    description = models.CharField(max_length=300, blank=True)
    members: "models.ManyToManyField[User, Any]" = models.ManyToManyField(
        User, through="Membership", related_name="teams"
    )
    created = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(Lower("name"), name="team_name_in_any_case")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return f"/teams/{self.name}/"

    def clean(self) -> None:
        check_name_is_free(self.name, self, "name")


class Membership(models.Model):
    class Role(models.TextChoices):
        MEMBER = "member"
        MAINTAINER = "maintainer"

    team = models.ForeignKey(Team, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role, default=Role.MEMBER)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["team", "user"], name="member_once")]

    def __str__(self) -> str:
        return f"{self.user} in {self.team}"


class ApiToken(models.Model):
    """Only the digest is kept. Revoking a token deletes its row."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    ending = models.CharField(max_length=4, editable=False)
    created = models.DateTimeField(default=timezone.now)
    last_used = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-created"]
        verbose_name = "API token"

    def __str__(self) -> str:
        return self.name


class Invitation(models.Model):
    """Lets one person sign up. Using it deletes its row."""

    note = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="invitations")
    expires = models.DateTimeField()

    class Meta:
        ordering = ["-expires"]

    def __str__(self) -> str:
        return self.note
