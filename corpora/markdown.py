"""Descriptions, from Markdown to HTML. The only module that calls bleach.

Raw HTML is off, so bleach is the second defence, and the Content-Security-Policy the third.
"""

import bleach
from django.utils.safestring import SafeString, mark_safe
from markdown_it import MarkdownIt

# An image would be fetched from elsewhere, which the policy forbids, so it stays a link.
_PARSER = (
    MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"]).disable("image")
)
_TAGS = {"a", "blockquote", "br", "code", "em", "hr", "li", "ol", "p", "pre", "s", "strong", "ul"}
_TAGS |= {"h2", "h3", "h4", "h5", "h6", "table", "tbody", "td", "th", "thead", "tr"}
_ATTRIBUTES = {"a": ["href", "title", "rel"], "ol": ["start"]}


def to_html(text: str) -> SafeString:
    tokens = _PARSER.parse(text)
    for token in tokens:
        if token.type in ("heading_open", "heading_close"):
            # The page has its own first-level heading.
            token.tag = f"h{min(int(token.tag[1]) + 1, 6)}"
        for child in token.children or ():
            if child.type == "link_open":
                child.attrSet("rel", "nofollow ugc noopener")
    html = _PARSER.renderer.render(tokens, _PARSER.options, {})
    return mark_safe(bleach.clean(html, _TAGS, _ATTRIBUTES, protocols={"http", "https", "mailto"}))


def first_paragraph(text: str) -> str:
    """As plain text, for lists."""
    tokens = _PARSER.parse(text[:2000])
    paragraphs = (
        tokens[at + 1] for at, token in enumerate(tokens) if token.type == "paragraph_open"
    )
    inline = next(paragraphs, None) or next((token for token in tokens if token.children), None)
    pieces = (inline and inline.children) or ()
    return "".join(" " if piece.type.endswith("break") else piece.content for piece in pieces)
