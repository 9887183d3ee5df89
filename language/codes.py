"""Language tags: read in any spelling, shown as BCP 47, stored under ISO 639-3 folder names."""

import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from pathlib import Path

from langcodes import Language
from language_data.util import data_filename

from language.errors import BadInput

# gettext writes the script as a modifier: sr@latin.
_MODIFIERS = {"latin": "Latn", "cyrillic": "Cyrl"}
# Codes that Windows, OPUS and gettext made up.
_HOME_MADE = {"zh-chs": "zh-hans", "zh-cht": "zh-hant", "zhs": "zh-hans", "zht": "zh-hant"}
_HOME_MADE |= {"pob": "pt-br", "ca@valencia": "ca-valencia"}
# langcodes folds these into a neighbour, which would merge text that people keep apart.
_KEPT_APART = {"tl": "tl", "tgl": "tl", "sh": "sh", "hbs": "sh"}
_EVERYDAY_NAMES = {
    "el": "Greek",
    "ky": "Kyrgyz",
    "pa": "Punjabi",
    "ps": "Pashto",
    "ug": "Uyghur",
    "Hans": "Simplified",
    "Hant": "Traditional",
    "419": "Latin America",
    "CD": "Congo-Kinshasa",
    "IR": "Iran",
    "KP": "North Korea",
    "KR": "South Korea",
    "RU": "Russia",
    "SY": "Syria",
    "TZ": "Tanzania",
    "VN": "Vietnam",
}


@lru_cache(maxsize=4096)
def parse(spelling: str) -> str | None:
    """Return the BCP 47 tag for `eng`, `EN-us`, `en_US` or `ger`, or None if it is no language."""
    spelling = spelling.strip().lower()
    code, _, modifier = _HOME_MADE.get(spelling.replace("_", "-"), spelling).partition("@")
    first, *rest = re.split("[-_]", code.partition(".")[0])
    if not re.fullmatch("[a-z]{2,3}", first) or len(code) > 35:
        return None
    # Tools add subtags of their own (Trados: ES-EM, DE-01); the language in front still holds.
    for count in range(len(rest), -1, -1):
        try:
            found = Language.get("-".join([first, *rest[:count]]))
        except ValueError:
            continue
        if found.language and found.is_valid():
            parts = [
                _KEPT_APART.get(first, found.language),
                _MODIFIERS.get(modifier) or (None if first in _KEPT_APART else found.script),
                found.territory,
                *(found.variants or ()),
            ]
            return "-".join(filter(None, parts))
    return None


def normalise(spelling: str) -> str:
    """Like `parse`, for a tag that must be a language."""
    if (tag := parse(spelling)) is None:
        raise BadInput(f"“{spelling[:40]}” is not a language code; use one such as en or pt-BR")
    return tag


def parse_list(spellings: str | Iterable[str]) -> tuple[str, ...]:
    """Read `en,de` or a list of tags. A language may stand only once."""
    words = re.split(r"[,;/\s]+", spellings) if isinstance(spellings, str) else spellings
    tags = tuple(normalise(word) for word in words if word)
    for tag in tags:
        if tags.count(tag) > 1:
            raise BadInput(f"the language {tag} is named twice")
    return tags


def primary(tag: str) -> str:
    return tag.partition("-")[0]


def matches(wanted: str, tag: str) -> bool:
    """`en` matches every regional English, `en-GB` only that one."""
    return primary(wanted) == primary(tag) and set(wanted.split("-")) <= set(tag.split("-"))


def pick(wanted: Sequence[str], tags: Sequence[str]) -> list[str | None]:
    """Give each wanted language its own one of `tags`: the exact tag, else the first match."""
    chosen = {want: want for want in wanted if want in tags}
    for want in sorted(wanted, key=lambda want: -want.count("-")):
        free = (tag for tag in tags if matches(want, tag) and tag not in chosen.values())
        if want not in chosen and (tag := next(free, None)):
            chosen[want] = tag
    return [chosen.get(want) for want in wanted]


@lru_cache(maxsize=4096)
def folder(tag: str) -> str:
    """`pt-BR` is kept in the folder `por_BR`; `normalise` reads that name back."""
    first, *rest = tag.split("-")
    code = first if len(first) == 3 else Language.get(first, normalize=False).to_alpha3()
    return "_".join([code, *rest])


@lru_cache(maxsize=4096)
def name(tag: str) -> str:
    """The English name: `Portuguese (Brazil)`."""
    first, *rest = (_names().get(subtag, subtag) for subtag in tag.split("-"))
    return f"{first} ({', '.join(rest)})" if rest else first


@cache
def _names() -> dict[str, str]:
    """From the subtag registry: langcodes' own names take a second and 300 MB to load."""
    registry = Path(data_filename("language-subtag-registry.txt")).read_text(encoding="utf-8")
    entries = re.findall(r"^Subtag: (\S+)\nDescription: ([^\n(,]+)", registry, re.MULTILINE)
    return {subtag: description.strip() for subtag, description in entries} | _EVERYDAY_NAMES
