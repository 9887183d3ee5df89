"""Files that belong with a version, kept in the selection's repository."""

from pathlib import Path

from django.core.files.uploadedfile import TemporaryUploadedFile

from accounts.models import User
from corpora.store import layout
from corpora.writing import author_of
from selections.models import Attachment, Version


def add(version: Version, upload: TemporaryUploadedFile, user: User) -> None:
    """A file of the same name is replaced."""
    name = layout.raw_path(version.number, upload.name or "").rpartition("/")[2]
    path = Attachment(version=version, name=name).path
    with version.selection.repository() as repository, repository.batch() as batch:
        batch.put_file(path, Path(upload.temporary_file_path()))
        repository.commit(batch, author_of(user), f"Attach {name} to version {version.number}")
    fields = {"size": upload.size, "author": user}
    Attachment.objects.update_or_create(version=version, name=name, defaults=fields)


def remove(attachment: Attachment, user: User) -> None:
    version = attachment.version
    with version.selection.repository() as repository, repository.batch() as batch:
        batch.remove(attachment.path)
        message = f"Remove {attachment.name} from version {version.number}"
        repository.commit(batch, author_of(user), message)
    attachment.delete()
