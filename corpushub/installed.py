"""Our own Django apps."""

APPS = [
    "accounts",
    "jobs",
    "corpora",
    "corpora.history",
    "alignment",
    "uploads",
    "selections",
    "workbench",
]
