from functools import cached_property

from django.db import models

from accounts.models import User
from corpora.models import Resource
from jobs.models import Job
from selections.engine.funnel import Funnel
from selections.plans import Plan


class Selection(Resource):
    KIND = "selection"
    FOLDER = "selections"

    description = models.TextField(max_length=2000, blank=True)
    forked_from = models.ForeignKey("self", models.SET_NULL, null=True, related_name="forks")

    def newest(self) -> "Version":
        return self.versions.latest("number")


class Version(models.Model):
    """One save. It is recorded at once; a job then runs it and commits what it yields."""

    selection = models.ForeignKey(Selection, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    # The selection's name at the time, for the data card.
    title = models.CharField(max_length=300)
    author = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    message = models.CharField(max_length=200, blank=True)
    created = models.DateTimeField(auto_now_add=True)
    # JSON as text, because PostgreSQL would reorder its keys.
    plan_json = models.TextField()
    funnel_json = models.TextField(blank=True)
    commit = models.CharField(max_length=64, blank=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["selection", "number"], name="one_version_a_number")
        ]

    def __str__(self) -> str:
        return f"{self.selection}, version {self.number}"

    def get_absolute_url(self) -> str:
        return f"{self.selection.get_absolute_url()}?version={self.number}"

    @cached_property
    def plan(self) -> Plan:
        return Plan.model_validate_json(self.plan_json)

    @property
    def funnel(self) -> Funnel | None:
        return Funnel.model_validate_json(self.funnel_json) if self.funnel_json else None


class Attachment(models.Model):
    """A file in the selection's repository, such as a model that was trained on a version."""

    version = models.ForeignKey(Version, models.CASCADE, related_name="attachments")
    name = models.CharField(max_length=255)
    size = models.PositiveBigIntegerField()
    author = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-version__number", "name"]
        constraints = [models.UniqueConstraint(fields=["version", "name"], name="one_file_a_name")]

    def __str__(self) -> str:
        return self.name

    @property
    def path(self) -> str:
        return f"files/{self.version.number}/{self.name}"


class Preset(models.Model):
    """Steps that someone keeps for use in other recipes."""

    owner = models.ForeignKey(User, models.CASCADE, related_name="presets")
    name = models.CharField(max_length=100)
    steps = models.JSONField()
    shared = models.BooleanField(default=False)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["owner", "name"], name="one_preset_a_name")]

    def __str__(self) -> str:
        return f"{self.owner.username}/{self.name}"
