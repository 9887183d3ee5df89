"""The taggers that this installation has. No Django.

Commands and models come from the environment, and so from the operator, never from a form.
"""

from annotation.annotators import apertium, builtin, command, spacy
from annotation.annotators.base import Annotator
from language import codes
from language.errors import BadInput

BUILTIN = builtin.NAME


def available(lang: str) -> dict[str, Annotator]:
    """By name, the one that gives most first."""
    found = [
        annotator
        for module in (command, spacy, apertium, builtin)
        for annotator in module.for_language(lang)
    ]
    return {annotator.name: annotator for annotator in found}


def choose(name: str, lang: str) -> Annotator:
    found = available(lang)
    if (annotator := found.get(name.strip().lower())) is None:
        missing = f"there is no annotator “{name[:40]}” for {codes.name(lang)}"
        raise BadInput(f"{missing}; there are {', '.join(found)}")
    return annotator
