"""The ways to align that this installation offers, known without loading the engine."""

import os
from importlib.util import find_spec
from typing import Any

from language.errors import BadInput

# Nobody's choice leaves it to the engine, which aligns two subtitle files by their timing.
LABELS = {
    "": "Default",
    "lines": "Line by line",
    "gale-church": "Gale-Church",
    "subtitles": "Subtitles by timing",
    "neural": "Neural",
}


def offered() -> list[tuple[str, str]]:
    neural = find_spec("sentence_transformers") is not None
    return [(name, label) for name, label in LABELS.items() if neural or name != "neural"]


def parse(name: str) -> str:
    name = name.strip().lower()
    name = "" if name == "default" else name
    if name == "neural" and name not in dict(offered()):
        raise BadInput("the neural method needs the extra corpushub[neural] on the server")
    if name not in LABELS:
        known = ", ".join(method or "default" for method, _ in offered())
        raise BadInput(f"there is no method “{name[:40]}”; choose from {known}")
    return name


def arguments(name: str) -> dict[str, Any]:
    """What to pass to the engine. The model is the operator's choice, never a form's."""
    if name != "neural":
        return {"method": name or None}
    from alignment.engine.embeddings import DEFAULT_MODEL

    return {"method": name, "model": os.environ.get("CORPUSHUB_EMBEDDING_MODEL") or DEFAULT_MODEL}


def described(name: str) -> str:
    """For a log."""
    model = arguments(name).get("model")
    return f"method {name or 'default'}" + (f", model {model}" if model else "")
