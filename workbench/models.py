"""Work in progress. What is accepted goes to the corpus's repository, which stays the truth."""

from functools import cached_property

from django.db import models
from django.urls import reverse

from accounts.models import User
from corpora.models import Corpus, Origin, Resource
from jobs.models import Job
from language import codes
from selections.plans import Plan


class Consent(models.Model):
    """A manager lets the text of this corpus go to outside engines."""

    corpus = models.OneToOneField(Corpus, models.CASCADE, related_name="+")
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.corpus} may go to outside engines"


class Project(models.Model):
    """One language that is being added to a corpus."""

    corpus = models.ForeignKey(Corpus, models.CASCADE, related_name="projects")
    source = models.CharField(max_length=40)
    target = models.CharField(max_length=40)
    # Names from the operator's settings. The first one's output is the first draft.
    engines = models.JSONField(default=list)
    memories = models.ManyToManyField(Resource, related_name="+")
    # A match with this score or more is a better draft than any engine's.
    threshold = models.PositiveSmallIntegerField(default=90)
    # The commit that the segments describe.
    synced = models.CharField(max_length=64, blank=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["target"]
        constraints = [
            models.UniqueConstraint(fields=["corpus", "target"], name="one_project_a_language")
        ]

    def __str__(self) -> str:
        return f"{self.corpus} in {codes.name(self.target)}"

    def get_absolute_url(self) -> str:
        return self.url("project")

    def url(self, view: str, *arguments: object) -> str:
        return self.corpus.url(view, self.target, *arguments)

    def all_memories(self) -> list[Resource]:
        """What the corpus already has in the new language is a memory too."""
        return [self.corpus, *self.memories.select_related("owner").order_by("pk")]


class Stage(models.TextChoices):
    OPEN = "open", "Untranslated"
    DRAFTED = "drafted", "Pre-translated"
    EDITED = "edited", "Post-edited"
    ACCEPTED = "accepted", "Accepted"
    COMMITTED = "committed", "In the corpus"
    GONE = "gone", "Source removed"


class Segment(models.Model):
    """A sentence to translate, or the few that one link joins."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="segments", db_index=False)
    # Kept for life, so that assigned ranges stay put. Text that comes later is numbered last.
    number = models.PositiveIntegerField()
    document = models.CharField(max_length=80)
    part = models.PositiveIntegerField()
    # The ids of the pivot's sentences that the translation is linked from, with spaces between.
    anchor = models.TextField()
    source = models.TextField()
    # Counts the changes to the source. A proposal for an earlier one is out of date.
    revision = models.PositiveIntegerField(default=0)
    former_source = models.TextField(blank=True)
    # What the corpus has in the target language.
    translation = models.TextField(blank=True)
    stage = models.CharField(max_length=10, choices=Stage, default=Stage.OPEN)
    chosen = models.ForeignKey("Proposal", models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["project", "number"], name="one_segment_a_number")
        ]
        indexes = [
            models.Index(fields=["project", "stage", "number"]),
            models.Index(fields=["project", "document", "part"]),
        ]

    def __str__(self) -> str:
        return f"Segment {self.number}"


class Kind(models.TextChoices):
    MACHINE = "machine"
    MEMORY = "memory"
    PERSON = "person"
    REPLACED = "replaced", "Global replace"
    IMPORTED = "imported"


class Proposal(models.Model):
    """Never changed: a correction is a further version."""

    segment = models.ForeignKey(Segment, models.CASCADE, related_name="proposals", db_index=False)
    version = models.PositiveIntegerField()
    revision = models.PositiveIntegerField()
    text = models.TextField()
    kind = models.CharField(max_length=10, choices=Kind)
    # What the corpus will say of the text, if it is accepted.
    origin = models.CharField(max_length=20, choices=Origin)
    # The engine or system that wrote the text, or the draft of it. Of an import, its author.
    system = models.CharField(max_length=50, blank=True)
    author = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    # Set while the text is still a memory's, and so only for those who may read that memory.
    score = models.PositiveSmallIntegerField(null=True)
    memory = models.ForeignKey(Resource, models.SET_NULL, null=True, related_name="+")
    memory_version = models.PositiveIntegerField(null=True)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["version"]
        constraints = [
            models.UniqueConstraint(fields=["segment", "version"], name="one_proposal_a_version")
        ]

    def __str__(self) -> str:
        return f"Version {self.version}"

    @property
    def by(self) -> str:
        if self.kind in (Kind.MACHINE, Kind.IMPORTED) and self.system:
            return self.system
        return str((self.memory if self.kind == Kind.MEMORY else self.author) or "someone")


class Assignment(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="assignments")
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    first = models.PositiveIntegerField()
    last = models.PositiveIntegerField()

    class Meta:
        ordering = ["first", "pk"]

    def __str__(self) -> str:
        return f"{self.user}: {self.first:,}–{self.last:,}"


class Term(models.Model):
    """An entry of a project's glossary."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="terms")
    source = models.CharField(max_length=200)
    target = models.CharField(max_length=200)
    note = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["source", "target"]
        constraints = [
            models.UniqueConstraint(fields=["project", "source", "target"], name="one_term_a_pair")
        ]

    def __str__(self) -> str:
        return f"{self.source}: {self.target}"


class Evaluation(models.Model):
    """Systems, scored on one fixed test set."""

    owner = models.ForeignKey(User, models.CASCADE, related_name="evaluations")
    name = models.CharField(max_length=100)
    # Open to all who may read the test set's sources, rather than to the owner alone.
    shared = models.BooleanField(default=False)
    # The corpus or selection that the test set is from, and every corpus behind that.
    resource = models.ForeignKey(Resource, models.CASCADE, related_name="evaluations")
    corpora = models.ManyToManyField(Corpus, related_name="+")
    # Pins those sources. JSON as text, because PostgreSQL would reorder its keys.
    plan_json = models.TextField()
    source = models.CharField(max_length=40)
    target = models.CharField(max_length=40)
    size = models.PositiveIntegerField(default=0)
    # What one edit adds to a distance.
    insertion = models.FloatField(default=1)
    deletion = models.FloatField(default=1)
    replacement = models.FloatField(default=1)
    # The engine that translates the systems' output back, if any.
    back_engine = models.CharField(max_length=50, blank=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-created"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return self.url("evaluation")

    def url(self, view: str, *arguments: object) -> str:
        return reverse(view, args=[self.pk, *arguments])

    @cached_property
    def plan(self) -> Plan:
        return Plan.model_validate_json(self.plan_json)


class Side(models.TextChoices):
    SOURCE = "source"
    REFERENCE = "reference"
    SYSTEM = "system"


class Column(models.Model):
    """A text for each sentence of a test set: the source, a reference, or a system's output."""

    evaluation = models.ForeignKey(Evaluation, models.CASCADE, related_name="columns")
    side = models.CharField(max_length=10, choices=Side)
    name = models.CharField(max_length=50)
    # The lines come from the engine of this name, and grow as the job gets on.
    from_engine = models.BooleanField(default=False)
    lines = models.JSONField(default=list)
    back = models.JSONField(default=list)
    # Names the references and settings that `details` were made with.
    basis = models.CharField(max_length=64, blank=True)
    # What each sentence adds to the scores, so that weights and baseline can change at once.
    details = models.JSONField(default=dict)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["evaluation", "side", "name"], name="one_column_a_name")
        ]

    def __str__(self) -> str:
        return self.name
