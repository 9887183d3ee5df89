"""How much one person may upload: at once, and in all."""

from django.conf import settings
from django.db.models import Sum

from accounts.models import User
from language.errors import BadInput
from uploads.models import Original


def check(user: User, size: int, reserved: int = 0) -> None:
    """Originals count while a corpus or its history holds them, or while they wait."""
    if size > settings.LIMITS.upload_bytes:
        raise settings.LIMITS.refusal("upload_bytes", "the upload is too large")
    if most := settings.MAX_USER_BYTES:
        stored = Original.objects.filter(upload__user=user).aggregate(all=Sum("size"))["all"] or 0
        if stored + reserved + size > most:
            raise BadInput(
                f"these {size:,} bytes do not fit: you have uploaded {stored + reserved:,}, and the"
                f" limit is {most:,} (CORPUSHUB_MAX_USER_BYTES); delete a corpus to make room"
            )
