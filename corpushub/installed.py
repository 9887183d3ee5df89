"""Our own Django apps."""

APPS = [
    "accounts",
    "jobs",
    "corpora",
    "corpora.history",
    "uploads",
    "selections",
    "workbench",
]
