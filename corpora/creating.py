"""What a new corpus or selection must satisfy, whether it comes from a form or from the API."""

from collections.abc import Sequence

from django.db import IntegrityError, transaction

from corpora.models import Resource
from language.errors import BadInput


class NameTaken(BadInput):
    def __init__(self, resource: Resource) -> None:
        super().__init__(f"there is already a {resource.KIND} {resource}; choose another name")


def check_name_is_free(resource: Resource) -> None:
    twins = type(resource)._default_manager.filter(owner=resource.owner, name__iexact=resource.name)
    if twins.exclude(key=resource.key).exists():
        raise NameTaken(resource)


def save(resource: Resource, fields: Sequence[str] | None = None) -> None:
    """Save a resource that is new, renamed or handed over."""
    try:
        with transaction.atomic():
            resource.save(update_fields=fields)
    except IntegrityError:
        check_name_is_free(resource)
        raise
