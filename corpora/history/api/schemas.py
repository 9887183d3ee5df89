from datetime import datetime
from typing import Any

from ninja import Field, Schema, Status

from corpora.history.comparing import Comparison
from corpora.store.differences import Kind

# What a route that starts a job answers.
Accepted = Status[dict[str, Any]]


class Committed(Schema):
    commit: str


class CommitOut(Schema):
    id: str
    parents: list[str]
    author: str = Field(validation_alias="author.name")
    time: datetime
    summary: str


class PairState(Schema):
    id: str
    source_lang: str
    target_lang: str
    source: str
    target: str
    marks: dict[str, str]


class ChangeOut(Schema):
    document: str
    kind: Kind
    before: list[PairState]
    after: list[PairState]
    note: str


class ChangesOut(Schema):
    """Counting changes would read every part, so these pages follow each other without a count."""

    changes: list[ChangeOut]
    next: str | None = Field(description="Pass it as `start` for the following page.")


def changes_of(comparison: Comparison) -> dict[str, object]:
    changes = [
        change._asdict()
        | {
            "document": section.key.document,
            "before": [pair.record() for pair in change.before],
            "after": [pair.record() for pair in change.after],
        }
        for section in comparison.sections
        for change in section.changes
    ]
    return {"changes": changes, "next": comparison.next}
