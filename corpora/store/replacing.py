"""Find and replace, sentence by sentence. Patterns run on Polars' linear-time engine."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from corpora.store.parts import Part
from formats.limits import Limits
from language.errors import BadInput
from language.text import clean

LONGEST_PATTERN = 1000
LONGEST_REPLACEMENT = 200
_REFERENCE = re.compile(r"\\(\d)|\$(\d{1,2})|\$\{(\w{1,40})\}|\\([\\$])|\$")


@dataclass(frozen=True)
class Replacement:
    find: str
    replace: str = ""
    # An exact code, or "" for every language.
    lang: str = ""
    pattern: bool = False
    ignore_case: bool = False

    def check(self) -> None:
        if not 0 < len(self.find) <= LONGEST_PATTERN:
            raise BadInput(f"the text to find takes 1 to {LONGEST_PATTERN:,} characters")
        if len(self.replace) > LONGEST_REPLACEMENT:
            raise BadInput(f"the replacement takes at most {LONGEST_REPLACEMENT} characters")
        try:
            pl.select(pl.lit("").str.contains(self.find, literal=not self.pattern))
            pl.select(self.applied(pl.lit("")))
        except pl.exceptions.ComputeError as error:
            cause = re.search(r"^error: (.*)", str(error), re.MULTILINE)
            why = cause[1] if cause else "it is too large"
            raise BadInput(f"the pattern is not valid: {why}") from None

    def matches(self, text: pl.Expr) -> pl.Expr:
        return text.str.contains(self._regex)

    def applied(self, text: pl.Expr) -> pl.Expr:
        """The new text, before `clean`."""
        return text.str.replace_all(self._regex, self._template)

    def apply(self, part: Part, limits: Limits) -> tuple[int, int]:
        """Count the sentences changed, and those left alone because nothing would remain."""
        changed = spared = 0
        for lang, text in part.texts.items():
            if self.lang not in ("", lang):
                continue
            columns = {"id": list(text.sentences), "old": list(text.sentences.values())}
            old = pl.col("old")
            hits = pl.DataFrame(columns, dict.fromkeys(columns, pl.String))
            hits = hits.filter(old != "", self.matches(old)).with_columns(new=self.applied(old))
            for key, before, raw in hits.iter_rows():
                if len(raw.encode()) > limits.segment_bytes:
                    what = "a sentence would become too long"
                    raise limits.refusal("segment_bytes", what, part.header.get("title"))
                if not (after := clean(raw)):
                    spared += 1
                elif after != before:
                    text.rewrite(key, after)
                    changed += 1
        return changed, spared

    @cached_property
    def _regex(self) -> str:
        find = unicodedata.normalize("NFC", self.find)
        # The group also keeps Polars from taking a plain word, and then `$$`, literally.
        return f"(?{'i' * self.ignore_case}:{find if self.pattern else pl.escape_regex(find)})"

    @cached_property
    def _template(self) -> str:
        r"""With a pattern, `\1`, `$1` and `${name}` stand for groups, and `\$` for a dollar."""
        if not self.pattern:
            return self.replace.replace("$", "$$")
        groups = pl.Series([""]).str.extract_groups(self._regex).struct.fields

        def translate(found: re.Match[str]) -> str:
            if not (group := found[1] or found[2] or found[3]):
                return "\\" if found[4] == "\\" else "$$"
            if group not in groups and not (group.isdecimal() and int(group) <= len(groups)):
                raise BadInput(
                    f"the replacement uses {found[0]}, but the pattern has no such group"
                )
            return f"${{{group}}}"

        return _REFERENCE.sub(translate, self.replace)
