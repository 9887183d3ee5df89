"""Our own Django apps."""

APPS = [
    "accounts",
    "jobs",
    "corpora",
    "corpora.history",
    "alignment",
    "uploads",
    "annotation",
    "selections",
    "workbench",
]
