"""EPUB 2 and 3: the chapters in the order of the spine."""

import posixpath
from collections.abc import Iterator
from urllib.parse import unquote

from formats.documents import html, package
from formats.documents.source import Source

_ENCRYPTION = "META-INF/encryption.xml"


def read(source: Source) -> Iterator[str]:
    with package.opened(source) as parts:
        # Books without DRM list their fonts here, so only a chapter counts.
        ciphers = parts.xml(_ENCRYPTION).iter("{*}CipherReference") if _ENCRYPTION in parts else ()
        encrypted = {unquote(cipher.get("URI", "")) for cipher in ciphers}
        for name in _chapters(parts, source):
            if name in encrypted:
                raise source.bad("the book is encrypted (DRM); upload a copy without protection")
            data = parts.read(name)
            root = html.parse(html.decode(data, html.declared_in(data), source), source)
            html.prune(root, source)
            for menu in list(root.iter("nav")):
                source.skip("tables of contents")
                menu.clear(keep_tail=True)
            yield from html.paragraphs(root)


def _chapters(parts: package.Package, source: Source) -> Iterator[str]:
    listed = parts.xml("META-INF/container.xml").find(".//{*}rootfile")
    if listed is None:
        raise source.bad("the EPUB file is damaged: it does not say where its contents are")
    path = listed.get("full-path", "")
    contents = parts.xml(path)
    items = {item.get("id"): item for item in contents.iterfind(".//{*}manifest/{*}item")}
    names = []
    for reference in contents.iterfind(".//{*}spine/{*}itemref"):
        item = items.get(reference.get("idref"))
        if item is None or item.get("media-type", "").startswith("image/"):
            source.skip("pages that are pictures or are missing")
        else:
            name = unquote(item.get("href", "").partition("#")[0])
            names.append(posixpath.normpath(posixpath.join(posixpath.dirname(path), name)))
    yield from dict.fromkeys(names)
