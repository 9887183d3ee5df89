#!/usr/bin/env python
"""Django's own commands, and those of `corpushub`."""

import os
import sys

from corpushub import cli, startup
from language.errors import BadInput

# These only read the source, so they leave the data folder alone.
WITHOUT_DATA = {"check", "help", "--help", "-h", "makemigrations", "version", "--version"}


def main() -> None:
    command = sys.argv[1] if sys.argv[1:] else "help"
    if command in cli.COMMANDS:
        cli.main()
        return
    from django.core.management import execute_from_command_line

    os.environ["DJANGO_SETTINGS_MODULE"] = startup.SETTINGS
    try:
        if command in WITHOUT_DATA:
            os.environ.setdefault("DATABASE_URL", "sqlite://:memory:")
        else:
            startup.setup()
        execute_from_command_line()
    except BadInput as error:
        sys.exit(f"error: {error}")
    if sys.argv[1:] in ([], ["help"], ["--help"], ["-h"]):
        print("\n[corpushub]", *sorted(cli.COMMANDS), sep="\n    ")


if __name__ == "__main__":
    main()
