"""The access table. Each module in `rows/` has an app's `ROWS`, and may have `prepare(world)`."""

import importlib
from dataclasses import dataclass, field, replace
from enum import IntEnum
from pathlib import Path


class Level(IntEnum):
    """The least that someone must be for a route to serve them."""

    ANYONE = 0
    SIGNED_IN = 1
    # Holds a link that allows reading but no download.
    VISITOR = 2
    READER = 3
    POST_EDITOR = 4
    EDITOR = 5
    MANAGER = 6
    OWNER = 7


ANYONE, SIGNED_IN, VISITOR, READER, POST_EDITOR, EDITOR, MANAGER, OWNER = Level


@dataclass(frozen=True)
class Row:
    """`Row("GET POST /corpora/{c}/settings/", MANAGER)`. Texts may hold the world's `{names}`."""

    request: str
    level: Level
    # A form, whose bytes are sent as files, or a JSON body. A query belongs in the address.
    data: dict = field(default_factory=dict)
    json: object = None
    # Even those who may read the corpus get 404 rather than 403.
    hidden: bool = False
    # What those who are let in get, if that is an error.
    status: int | None = None
    # Slow, and never looks at who is asking, so it is asked once.
    fixed: bool = False

    @property
    def method(self):
        return self.request.partition(" ")[0]

    @property
    def path(self):
        return self.request[self.request.index("/") :]

    def by_method(self):
        methods = self.request.removesuffix(self.path).split()
        return [replace(self, request=f"{method} {self.path}") for method in methods]


def modules():
    paths = sorted((Path(__file__).parent / "rows").glob("[a-z]*.py"))
    return [importlib.import_module(f"tests.access.rows.{path.stem}") for path in paths]


def all_rows():
    return [single for module in modules() for row in module.ROWS for single in row.by_method()]
