"""Starts Django for a command that works on the data folder."""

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
    import fcntl

    from django.conf import settings
    from django.core.management import call_command
    from django.db import DatabaseError, connection
    from django.db.migrations.executor import MigrationExecutor

    with (settings.DATA_DIR / "migrate.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        try:
            executor = MigrationExecutor(connection)
        except DatabaseError as error:
            cause = " ".join(str(error).split())
            name = str(connection.settings_dict["NAME"])
            raise BadInput(f"cannot open the database: {cause}", name) from None
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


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
