import uuid
from pathlib import Path

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from accounts.models import User
from accounts.viewer import Viewer
from jobs import kinds


class State(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    REVIEW = "review", "Needs review"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


class Job(models.Model):
    """The truth about a job. The queue carries only its id and can be rebuilt from these rows."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    kind = models.CharField(max_length=50)
    subject = models.CharField(max_length=200, blank=True)
    user = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="jobs")
    links = models.JSONField(default=list, blank=True)
    params = models.JSONField(default=dict, blank=True)
    result = models.JSONField(default=dict, blank=True)

    state = models.CharField(max_length=20, choices=State, default=State.QUEUED, db_index=True)
    progress = models.FloatField(default=0)
    message = models.TextField(blank=True)
    warnings = models.JSONField(default=list, blank=True)
    log = models.TextField(blank=True)
    file = models.CharField(max_length=255, blank=True, help_text="The name of the download.")
    cancel_requested = models.BooleanField(default=False)

    attempts = models.PositiveIntegerField(default=0)
    lease = models.CharField(max_length=300, blank=True, help_text="Who is running the job.")
    heartbeat = models.DateTimeField(null=True, blank=True)
    created = models.DateTimeField(default=timezone.now)
    started = models.DateTimeField(null=True, blank=True)
    finished = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-created"]

    def __str__(self) -> str:
        return f"{self.title} {self.subject}".strip()

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.id])

    @property
    def title(self) -> str:
        return kinds.of(self).title

    @property
    def viewer(self) -> Viewer:
        """On whose behalf the job runs."""
        return Viewer(self.user if self.user and self.user.is_active else None, tuple(self.links))

    @property
    def active(self) -> bool:
        return self.state in (State.QUEUED, State.RUNNING)

    @property
    def ended(self) -> bool:
        return self.state in (State.DONE, State.FAILED, State.CANCELLED)

    @property
    def next_url(self) -> str | None:
        return kinds.of(self).next_url(self)

    @property
    def path(self) -> Path:
        """Where the download is kept. Its name for people is `file`."""
        return settings.DATA_DIR / "downloads" / str(self.id)

    @property
    def download(self) -> str | None:
        if self.state == State.DONE and self.file:
            return reverse("api:job_download", args=[self.id])
        return None
