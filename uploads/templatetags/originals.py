from django import template
from django.db.models import QuerySet

from corpora.versions import Version
from uploads import listing
from uploads.models import Upload

register = template.Library()


@register.simple_tag
def held_uploads(version: Version) -> QuerySet[Upload]:
    """For the corpus's own page, whose view cannot import this app."""
    return listing.held(version)
