"""Limits that the operator sets in the environment. No Django."""

import os

from language.errors import BadInput

TAGGER_SECONDS = "CORPUSHUB_MAX_TAGGER_SECONDS"
WORD_PAIRS = "CORPUSHUB_MAX_WORD_PAIRS"
_DEFAULTS = {TAGGER_SECONDS: 600, WORD_PAIRS: 100_000_000}


def read(variable: str) -> int:
    value = os.environ.get(variable, "").strip() or str(_DEFAULTS[variable])
    if not value.isdecimal() or int(value) < 1:
        raise BadInput(f"{variable} must be a whole number from 1 up, not “{value}”")
    return int(value)
