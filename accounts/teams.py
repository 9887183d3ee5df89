"""Changes to a team. It is never left without a maintainer."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.shortcuts import get_object_or_404

from accounts.models import Membership, Team, User
from language.errors import BadInput

MAINTAINER = Membership.Role.MAINTAINER


def membership_in(name: str, user: User, *, maintainer: bool = False) -> Membership:
    """404 for an outsider, and 403 for a member where it takes a maintainer."""
    mine = Membership.objects.select_related("team").filter(user=user)
    membership = get_object_or_404(mine, team__name__iexact=name)
    if maintainer and membership.role != MAINTAINER:
        raise PermissionDenied("Only the team's maintainers may do this.")
    return membership


@transaction.atomic
def found(team: Team, founder: User) -> None:
    team.save()
    Membership.objects.create(team=team, user=founder, role=MAINTAINER)


@transaction.atomic
def set_role(team: Team, user: User, role: str | None) -> None:
    """Add a member, change their role or, with None, remove them."""
    # Two maintainers who step down at the same moment take turns here.
    get_object_or_404(Team.objects.select_for_update(), pk=team.pk)
    if role is None:
        team.memberships.filter(user=user).delete()
    else:
        team.memberships.update_or_create(user=user, defaults={"role": role})
    if not team.memberships.filter(role=MAINTAINER, user__is_active=True).exists():
        raise BadInput("A team needs a maintainer. Appoint another first, or delete the team.")
