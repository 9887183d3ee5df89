"""Our own Django apps."""

APPS = [
    "accounts",
    "jobs",
    "corpora",
    "uploads",
]
