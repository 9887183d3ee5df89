"""Starts Django for a command that works on the data folder."""

import os

from corpushub import folder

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

    from language.errors import BadInput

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
