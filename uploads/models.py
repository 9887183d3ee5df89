import uuid
from pathlib import Path

from django.conf import settings
from django.db import models
from django.urls import reverse

from accounts.models import User
from corpora.models import Corpus
from jobs.models import Job


class Upload(models.Model):
    """Files that somebody sent. Git says whether they are in the corpus: see `layout.log_path`."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    corpus = models.ForeignKey(Corpus, models.CASCADE, null=True, related_name="uploads")
    # The fields of a corpus that is made only once the import has worked.
    new_corpus = models.JSONField(default=dict, blank=True)
    number = models.PositiveIntegerField(default=1)
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="uploads")
    # The latest import or reconversion.
    job = models.OneToOneField(Job, models.SET_NULL, null=True, related_name="upload")
    # The parameters and the result of the last conversion that was committed.
    parameters = models.JSONField(default=dict, blank=True)
    size = models.PositiveBigIntegerField(default=0, help_text="Pairs, or else sentences.")
    created = models.DateTimeField(auto_now_add=True)
    imported = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["corpus", "number"], name="one_number_an_upload")
        ]

    def __str__(self) -> str:
        first, *others = [original.name for original in self.originals.all()] or ["no file"]
        if len(others) > 1:
            return f"{first} and {len(others):,} more files"
        return " and ".join([first, *others])

    def get_absolute_url(self) -> str:
        return reverse("upload-progress", args=[self.id])

    @property
    def target(self) -> Corpus:
        """The corpus that it is for, which may not be saved yet."""
        if self.corpus:
            return self.corpus
        # With the upload's id as its key, a job that runs again finds the same repository.
        return Corpus(key=self.id, owner=self.user, **self.new_corpus)

    @property
    def folder(self) -> Path:
        """Holds the files until they are committed or given up."""
        return settings.DATA_DIR / "uploads" / str(self.id)


class Original(models.Model):
    """One file of an upload, as it came."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="originals")
    name = models.CharField(max_length=255)
    # Its path in the repository.
    path = models.CharField(max_length=300)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64, blank=True, db_index=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def staged(self) -> Path:
        return self.upload.folder / str(self.pk)
