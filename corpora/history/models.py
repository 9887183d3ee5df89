from django.db import models
from django.db.models import Q
from django.utils import timezone

from accounts.models import User
from corpora.models import Corpus


class Proposal(models.Model):
    """Asks the managers to merge its author's own version. While open, it follows that version."""

    class State(models.TextChoices):
        OPEN = "open"
        MERGED = "merged"
        DECLINED = "declined"
        WITHDRAWN = "withdrawn"

    corpus = models.ForeignKey(Corpus, models.CASCADE, related_name="merge_proposals")
    number = models.PositiveIntegerField()
    author = models.ForeignKey(User, models.CASCADE, related_name="merge_proposals")
    title = models.CharField(max_length=200)
    description = models.TextField(max_length=5000, blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.OPEN)
    created = models.DateTimeField(auto_now_add=True)
    closed = models.DateTimeField(null=True, blank=True)
    closer = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    reply = models.TextField(max_length=5000, blank=True)
    # The commit that merged it.
    merged_as = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["corpus", "number"], name="one_number_a_proposal"),
            models.UniqueConstraint(
                fields=["corpus", "author"], condition=Q(state="open"), name="one_open_proposal"
            ),
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return self.corpus.url("merge-proposal", self.number)

    @property
    def is_open(self) -> bool:
        return self.state == self.State.OPEN

    def close(self, state: State, closer: User, **fields: str) -> bool:
        """False if it was closed already. Hold the repository's lock, as a merge does."""
        still_open = Proposal.objects.filter(pk=self.pk, state=self.State.OPEN)
        return bool(still_open.update(state=state, closer=closer, closed=timezone.now(), **fields))
