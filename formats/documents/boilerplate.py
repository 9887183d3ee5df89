"""Telling a web page's main text from the menus, banners and footers around it."""

import re

from lxml import etree

from formats.documents.source import Source
from formats.xml import Element

_AROUND = "menus and other text around the main text"
_ROLES = {"navigation", "banner", "contentinfo", "complementary", "search", "menu", "dialog"}
# The words of class names and ids, as in `site-footer` or `mainMenu`.
_NAME_WORD = re.compile("[A-Z]?[a-z]+|[A-Z]+")
_NAMES = re.compile(
    "(?:top|main|sub|side)?(?:nav|navbar|navigation|menu)|nav(?:header|footer)|(?:sphinx)?sidebar"
    "|footer|masthead|breadcrumbs?|cookies?|consent|toolbar|pagination|pager|advert|ads|toc"
    "|editsection|skiplink"
)
_CONTAINERS = {"div", "ul", "ol", "table", "td", "p", "section", "span", "form", "dl", "center"}


def text_of(element: Element) -> str:
    return "".join(element.itertext())


def _size(element: Element) -> int:
    return sum(map(str.isalnum, text_of(element)))


def main_text(root: Element, source: Source) -> Element:
    """The element that holds the main text, emptied of what is not."""
    main = _main(root)
    total = _size(main)
    source.skip(_AROUND, total < _size(root))
    walk = etree.iterwalk(main, events=("start",))
    unwanted = []
    for _, element in walk:
        if element is not main and _is_around(element, main, total):
            unwanted.append(element)
            walk.skip_subtree()
    for element in unwanted:
        source.skip(_AROUND, bool(_size(element)))
        element.clear(keep_tail=True)
    return main


def _main(root: Element) -> Element:
    for path, share in (("//main | //*[@role='main']", 0), ("//article", 0.5)):
        found: list[Element] = root.xpath(path)
        outermost = [
            one for one in found if not any(above in found for above in one.iterancestors())
        ]
        if len(outermost) == 1 and _size(outermost[0]) > share * _size(root):
            # A title above the article would be lost.
            titled = outermost[0].find(".//h1") is not None or root.find(".//h1") is None
            if titled or not share:
                return outermost[0]
    return root


def _is_around(element: Element, main: Element, total: int) -> bool:
    role = element.get("role", "")
    if element.tag == "nav" or role in _ROLES:
        return element.find(".//main") is None and element.find(".//article") is None
    if element.tag == "header" or element.get("id") == "header":
        within = next(element.iterancestors("main", "article", "section"), None)
        return within is None and not _has_the_title(element, main) and _size(element) < total
    if element.tag in ("aside", "footer"):
        notes = "note" in role + element.get("class", "")
        return not notes and _size(element) < total
    if element.tag not in _CONTAINERS:
        return False
    if _is_named_as_furniture(element):
        return _size(element) < total / 2 and not _has_the_title(element, main)
    links = [link for link in element.iter("a") if link.get("href")]
    if len(links) < 3 or element.tag == "span":
        return False
    return total * 0.9 > (size := _size(element)) > 0 and _is_menu(element, links, size)


def _is_menu(element: Element, links: list[Element], size: int) -> bool:
    """Nearly all of it is links, and no heading or paragraph of text would go with them."""
    paging = any(link.get("rel") in ("next", "prev", "up") for link in links)
    if sum(map(_size, links)) < (0.4 if paging else 0.9) * size:
        return False
    blocks = element.iterdescendants("h1", "p")
    return all(block.find(".//a") is not None or not _size(block) for block in blocks)


def _is_named_as_furniture(element: Element) -> bool:
    # LibreOffice exports a document's running heads so.
    if element.tag == "div" and element.get("title") in ("header", "footer"):
        return True
    names = element.get("class", "")
    # A section's id is made from its heading, which may well speak of menus or cookies.
    if element.tag not in ("section", "span", "p") and "section" not in names:
        names += " " + element.get("id", "")
    words = [word.lower() for word in _NAME_WORD.findall(names)]
    if element.tag == "span":
        return "editsection" in words
    return any(map(_NAMES.fullmatch, words)) and not {"has", "with", "no"} & set(words)


def _has_the_title(element: Element, main: Element) -> bool:
    return 0 < len(element.findall(".//h1")) == len(main.findall(".//h1"))
