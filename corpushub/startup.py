"""Starts Django for a command that works on the data folder."""

import fcntl
import os

from corpushub import folder
from language.errors import BadInput

SETTINGS = "corpushub.settings"


def setup() -> None:
    """Prepare the data folder and load the apps. Import models only after this."""
    import django
    from django.apps import apps

    if not apps.ready:
        folder.prepare(folder.location())
        os.environ["DJANGO_SETTINGS_MODULE"] = SETTINGS
        django.setup()


def setup_database() -> None:
    """`setup`, and bring the database up to date. Commands that start together take turns."""
    setup()
    from django.conf import settings

    with (settings.DATA_DIR / "migrate.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        migrate("default")


def migrate(alias: str) -> None:
    from django.core.management import call_command
    from django.db import DatabaseError, connections
    from django.db.migrations.executor import MigrationExecutor

    name = str(connections[alias].settings_dict["NAME"])
    try:
        executor = MigrationExecutor(connections[alias])
    except DatabaseError as error:
        cause = " ".join(str(error).split())
        raise BadInput(f"cannot open the database: {cause}", name) from None
    loader = executor.loader
    unknown = loader.applied_migrations.keys() - loader.disk_migrations.keys()
    if newer := sorted(f"{app}.{step}" for app, step in unknown if app in loader.migrated_apps):
        raise BadInput(
            f"a newer Corpushub wrote this database ({newer[0]}); upgrade to open it", name
        )
    if executor.migration_plan(loader.graph.leaf_nodes()):
        call_command("migrate", database=alias, verbosity=0, interactive=False, skip_checks=True)


def require_queue() -> None:
    """Refuse to go on without the queue: a wrong address is best noticed at the start."""
    import django_rq
    from redis import RedisError

    try:
        django_rq.get_connection("short").ping()
    except RedisError as error:
        if os.environ.get("REDIS_URL"):
            raise BadInput(f"cannot reach the queue at REDIS_URL: {error}") from None
        cause = "no queue runs for this data folder: start `corpushub serve`, or set REDIS_URL"
        raise BadInput(cause, str(folder.location())) from None
