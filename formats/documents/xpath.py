"""Any XML: each node that an XPath selects is a paragraph."""

import re
from collections import Counter
from collections.abc import Iterator

from lxml import etree

from formats import xml
from formats.documents.source import Source
from formats.documents.wrapping import gap
from formats.xml import Element

_PREFIXED = re.compile(r"(?<![\w:-])(?!xml:)[^\W\d][\w.-]*:[\w*]")
_QUOTED = re.compile("'[^']*'|\"[^\"]*\"")


def read(source: Source) -> Iterator[str]:
    root = xml.parse(source.file, source.options, source.report)
    if not source.options.xpath:
        raise source.bad(
            f"this XML is of no known format, so an XPath must say where its text is{_hint(root)}"
        )
    for found in select(root, source):
        text = ""
        for line in (found if isinstance(found, str) else "".join(_pieces(found))).split("\n"):
            text += gap(text, line.strip()) + line.strip()
        yield text


def select(root: Element, source: Source) -> list[Element | str]:
    """What the person's XPath selects, without nodes that lie inside other selected ones."""
    path = source.options.xpath or ""
    namespaces: dict[str, str] = {}
    if _PREFIXED.search(_QUOTED.sub("", path)):
        for element in root.iter():
            namespaces |= {prefix: uri for prefix, uri in element.nsmap.items() if prefix}
    # People write //p, whatever namespace the file is in, and it has no prefix to offer them.
    for element in root.iter(etree.Element):
        if str(element.tag).startswith("{") and not (namespaces and element.prefix):
            element.tag = etree.QName(element).localname
    try:
        found = etree.XPath(path, namespaces=namespaces, regexp=False)(root)
    except (etree.XPathError, ValueError) as error:
        raise source.bad(f"the XPath “{path[:200]}” is not valid: {str(error).lower()}") from None
    nodes = found if isinstance(found, list) else [found]
    elements = {node for node in nodes if isinstance(node, Element)}
    selected = [
        node
        for node in nodes
        if (isinstance(node, str) and node.strip())
        or (isinstance(node, Element) and elements.isdisjoint(node.iterancestors()))
    ]
    if not selected:
        raise source.bad(f"the XPath “{path[:200]}” selects no text{_hint(root)}")
    return selected


def _pieces(element: Element) -> Iterator[str]:
    """Children are inline markup where text stands among them, and else words or fields."""
    mixed = any(text and text.strip() for text in [element.text, *(one.tail for one in element)])
    yield element.text or ""
    for child in element:
        yield from _pieces(child)
        apart = not mixed or xml.local(str(child.tag)) in ("br", "lb")
        yield " " * apart + (child.tail or "")


def _hint(root: Element) -> str:
    sizes: Counter[str] = Counter()
    for element in root.iter(etree.Element):
        texts = [element.text, *(child.tail for child in element)]
        sizes[str(element.tag).rpartition("}")[2]] += sum(len(t.strip()) for t in texts if t)
    return "".join(f"; most of it is in //{name}" for name, size in sizes.most_common(1) if size)
