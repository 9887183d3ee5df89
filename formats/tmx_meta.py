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
_DATE = re.compile(r"(\d{4})-?(\d\d)-?(\d\d)T(\d\d):?(\d\d):?(\d\d)Z?")


def props(element: xml.Element) -> Iterator[tuple[str, str]]:
    for child in element:
        if xml.local(child.tag) == "prop" and (value := clean(child.text or "")):
            yield clean(child.get("type", "")), value


def of_element(element: xml.Element, described: bool) -> dict[str, str]:
    """The data of a `tu` or `tuv`. `described` says that it may hold notes or properties."""
    meta = {}
    for name, value in element.items():
        if key := ATTRIBUTES.get(name):
            date = _DATE.fullmatch(value) if name.endswith("date") else None
            meta[key] = "{}-{}-{}T{}:{}:{}Z".format(*date.groups()) if date else clean(value)
    if described:
        if note := notes(element):
            meta["note"] = note
        if found := list(props(element)):
            meta["props"] = json.dumps(found, ensure_ascii=False)
    return meta


def notes(element: xml.Element) -> str:
    texts = (clean(child.text or "") for child in element if xml.local(child.tag) == "note")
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
