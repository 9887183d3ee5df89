"""Links that let one person sign up where sign-up is by invitation."""

from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from accounts import tokens
from accounts.models import Invitation, User

VALID_FOR = timedelta(days=14)


def issue(by: User, note: str) -> str:
    secret = tokens.new_secret()
    Invitation.objects.create(
        note=note, invited_by=by, digest=tokens.digest(secret), expires=timezone.now() + VALID_FOR
    )
    return secret


def pending() -> QuerySet[Invitation]:
    return Invitation.objects.filter(expires__gt=timezone.now())


def matching(secret: str) -> QuerySet[Invitation]:
    return pending().filter(digest=tokens.digest(secret))
