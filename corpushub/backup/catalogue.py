"""Copies the catalogue between a SQLite file and whichever database is in use."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction

from corpushub.startup import migrate

ALIAS = "backup"
# Migrations make the first two, and the others mean nothing after a restore.
LEFT_OUT = ["contenttypes", "auth.permission", "sessions", "axes", "django_rq"]


def save(target: Path, meanwhile: Callable[[], None]) -> None:
    """Write the catalogue as it is at one moment. `meanwhile` runs straight after that moment."""
    if connection.vendor == "sqlite":
        connection.ensure_connection()
        with closing(sqlite3.connect(target)) as copy:
            connection.connection.backup(copy)
            copy.execute("PRAGMA journal_mode=DELETE")
        meanwhile()
        return
    with opened(target), transaction.atomic():
        with connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            # The first query fixes what the transaction sees.
            cursor.execute("SELECT 1")
        meanwhile()
        _copy(DEFAULT_DB_ALIAS, ALIAS, target.with_suffix(".jsonl"))


def load(source: Path) -> None:
    """Fill the empty database, in one transaction."""
    _copy(ALIAS, DEFAULT_DB_ALIAS, source.with_suffix(".jsonl"))
    # Until it has looked, PostgreSQL plans for empty tables, and the catalogue takes minutes.
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")


@contextmanager
def opened(path: Path) -> Iterator[str]:
    """Make the file a second database, at this release's migrations, and give its alias."""
    config = {"ENGINE": "django.db.backends.sqlite3", "NAME": path}
    connections.settings[ALIAS] = connections.configure_settings({"default": config})["default"]
    try:
        migrate(ALIAS)
        yield ALIAS
    finally:
        connections[ALIAS].close()
        del connections[ALIAS], connections.settings[ALIAS]


def _copy(source: str, target: str, rows: Path) -> None:
    call_command(
        "dumpdata",
        database=source,
        exclude=LEFT_OUT,
        format="jsonl",
        natural_foreign=True,
        all=True,
        output=rows,
        verbosity=0,
    )
    if rows.stat().st_size:
        call_command("loaddata", rows, database=target, verbosity=0)
    rows.unlink()
