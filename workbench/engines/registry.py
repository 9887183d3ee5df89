"""The engines that the operator has set up, in the TOML file that CORPUSHUB_ENGINES names."""

import logging
import os
import tomllib
from functools import cache
from pathlib import Path

from pydantic import ValidationError

from language.errors import BadInput
from workbench.engines.apertium import Apertium
from workbench.engines.base import Engine, EngineError
from workbench.engines.command import Command
from workbench.engines.libretranslate import LibreTranslate
from workbench.engines.moses import Moses
from workbench.engines.openai import OpenAI

logger = logging.getLogger(__name__)

VARIABLE = "CORPUSHUB_ENGINES"
KINDS: dict[str, type[Engine]] = {
    "apertium": Apertium,
    "command": Command,
    "libretranslate": LibreTranslate,
    "moses": Moses,
    "openai": OpenAI,
}


def configured() -> dict[str, Engine]:
    """By name, in the file's order. Like any setting, it is read once."""
    path = os.environ.get(VARIABLE, "").strip()
    return read(Path(path)) if path else {}


def named(name: str) -> Engine:
    if engine := configured().get(name):
        return engine
    others = f"choose from {', '.join(configured())}" if configured() else "none is set up"
    raise BadInput(f"there is no engine “{name[:50]}”: {others}")


def offering(source: str, target: str) -> list[Engine]:
    """An engine that cannot even list its languages is left out, and takes no page with it."""
    found = []
    for engine in configured().values():
        try:
            if engine.offers(source, target):
                found.append(engine)
        except EngineError as error:
            logger.warning("%s", error)
    return found


@cache
def read(path: Path) -> dict[str, Engine]:
    try:
        tables = tomllib.loads(path.read_text("utf-8-sig"))
    except OSError as error:
        raise BadInput(f"{VARIABLE} cannot be read: {error.strerror}", str(path)) from None
    except ValueError as error:
        raise BadInput(f"this is not TOML in UTF-8: {error}", str(path)) from None
    return {name: _engine(name, table, str(path)) for name, table in tables.items()}


def _engine(name: str, table: object, file: str) -> Engine:
    settings = dict(table) if isinstance(table, dict) else {}
    if not (kind := KINDS.get(str(settings.pop("kind", "")))):
        raise BadInput(f"[{name}] needs a kind, one of {', '.join(KINDS)}", file)
    try:
        return kind.model_validate(settings | {"name": name})
    except ValidationError as error:
        # Pydantic's own message repeats the values, which may be keys.
        problems = (f"{found['loc'][0]}: {found['msg']}" for found in error.errors())
        raise BadInput(f"[{name}] {'; '.join(problems)}", file) from None
