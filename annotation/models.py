import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse

from annotation.engine.folder import Folder
from annotation.engine.terms import Counted
from corpora.models import Resource
from formats.annotated.tags import UNIVERSAL
from jobs.models import Job
from language import codes


class Dictionary(models.Model):
    """Word alignment, trained on one state of a corpus or selection. Its text is in files."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    resource = models.ForeignKey(Resource, models.CASCADE, related_name="dictionaries")
    # The corpus's commit, or the number of the selection's version.
    state = models.CharField(max_length=64)
    # It quotes these, so it is erased with any of them.
    quoted = models.ManyToManyField(Resource, related_name="quoting_dictionaries")
    source_lang = models.CharField(max_length=40)
    target_lang = models.CharField(max_length=40)
    over = models.CharField(max_length=10)
    pos = models.JSONField(default=list)
    # Null until it is trained.
    pairs = models.PositiveBigIntegerField(null=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-created"]
        verbose_name_plural = "dictionaries"

    def __str__(self) -> str:
        counted = ", ".join(UNIVERSAL[name] for name in self.pos) or self.over
        return f"{'–'.join(map(codes.name, self.langs))} {counted}"

    def get_absolute_url(self) -> str:
        return reverse("dictionary", args=[self.id])

    @property
    def langs(self) -> tuple[str, str]:
        return self.source_lang, self.target_lang

    @property
    def counted(self) -> Counted:
        return Counted("lemmas" if self.over == "lemmas" else "words", tuple(self.pos))

    @property
    def folder(self) -> Folder:
        return Folder(settings.DATA_DIR / "dictionaries" / str(self.id), self.langs)

    @property
    def ready(self) -> bool:
        return self.pairs is not None and self.folder.path.is_dir()
