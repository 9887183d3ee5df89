from typing import Any

from django import template
from django.http import HttpRequest
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from accounts.viewer import viewer_of
from corpora import permissions, versions
from corpora.history import proposals
from corpora.models import Corpus
from corpora.store import edits, wording
from corpora.versions import Version

register = template.Library()
ELEMENTS = {"same": "span", "removed": "del", "added": "ins"}


@register.filter
def changeable(version: Version, request: HttpRequest) -> bool:
    return versions.may_change(viewer_of(request), version)


@register.filter
def since(new: str, old: str) -> SafeString:
    """`new`, showing the words that were taken from `old` and those that were put in."""
    pieces = ((ELEMENTS[kind], text) for kind, text in wording.compare(old, new))
    return format_html_join("", "<{0}>{1}</{0}>", pieces)


@register.filter
def label_name(label: str) -> str:
    return edits.LABELS.get(label, label)


@register.inclusion_tag("history/banner.html", takes_context=True)
def version_banner(context: template.Context) -> dict[str, Any]:
    """Says so when a page shows anything but the newest shared version."""
    version: Version = context["version"]
    found: dict[str, Any] = {"version": version, "corpus": version.corpus}
    found["request"] = context["request"]
    if version.asked and version.commit and not version.own:
        with version.corpus.repository() as repository:
            found["revision"] = repository.revision(version.commit)
    return found


@register.inclusion_tag("history/tabs.html", takes_context=True)
def history_tabs(context: template.Context) -> dict[str, Any]:
    request, version = context["request"], context["version"]
    viewer, corpus = viewer_of(request), version.corpus
    keeps = permissions.may_keep_version(viewer, corpus)
    proposed = keeps and corpus.merge_proposals.exists()
    return {
        "request": request,
        "version": version,
        "shared": Version(corpus, None),
        "keeps": keeps,
        "proposed": proposed
        and (context["may_manage"] or corpus.merge_proposals.filter(author=viewer.user).exists()),
        "open": len(proposals.visible(viewer, corpus, state="open")) if proposed else 0,
    }


@register.filter
def may_keep_version(corpus: Corpus, request: HttpRequest) -> bool:
    return permissions.may_keep_version(viewer_of(request), corpus)
