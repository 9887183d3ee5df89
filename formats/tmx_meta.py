"""What a TMX file says about itself and its units."""

import json
import re
from collections.abc import Iterator, Mapping

from formats import xml
from formats.model import Unit
from language.text import clean

ATTRIBUTES = {
    "tuid": "tuid",
    "creationdate": "created",
    "creationid": "creator",
    "changedate": "changed",
    "changeid": "changer",
}
# The last word of a property's type, as in x-Domain, Att::Subject or tda-org, best first.
_DEFAULTS = {
    "domain": ("domain", "subject", "industry"),
    "provider": ("provider", "org", "organization", "organisation", "distributor", "client"),
    "licence": ("licence", "license"),
    "description": ("description",),
    "tool": ("creationtool",),
}
_DATE = re.compile(r"\d{8}T\d{6}Z?")
_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def props(element: xml.Element) -> Iterator[tuple[str, str]]:
    for child in element:
        if xml.local(child.tag) == "prop" and (value := clean(child.text or "")):
            yield clean(child.get("type", "")), value


def of_element(element: xml.Element, described: bool) -> dict[str, str]:
    """The data of a `tu` or `tuv`. `described` says that it may hold notes or properties."""
    meta = {
        ATTRIBUTES[name]: _date(value) if name.endswith("date") else clean(value)
        for name, value in element.items()
        if name in ATTRIBUTES
    }
    if described:
        if found := list(props(element)):
            meta["props"] = _encode(found)
        if note := notes(element):
            meta["note"] = note
    return meta


def _date(value: str) -> str:
    if _DATE.fullmatch(value):
        return f"{value[:4]}-{value[4:6]}-{value[6:11]}:{value[11:13]}:{value[13:15]}Z"
    return clean(value)


def notes(element: xml.Element) -> str:
    texts = (clean(child.text or "") for child in element.iterchildren("{*}note"))
    return "; ".join(filter(None, texts))


def of_file(header: Mapping[str, str] | None, first: Unit | None) -> dict[str, str]:
    """Defaults for a corpus's description, from the header or else from the first unit."""
    unit_props = json.loads((first.meta or {}).get("props", "[]")) if first else []
    said = {}
    for kind, value in [*unit_props, *(header or {}).items()]:
        # Trados appends the field's type: x-Domain:SinglePicklist.
        name = re.sub(r":(?:single|multiple)\w+$", "", kind.lower())
        said[re.split(r"[\W_]+", name)[-1]] = clean(value)
    return {
        key: value
        for key, words in _DEFAULTS.items()
        if (value := next((said[word] for word in words if said.get(word)), None))
    }
