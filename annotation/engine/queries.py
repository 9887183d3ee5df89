"""Queries over words in the manner of CQP: `[pos="ADJ"]+ [lemma="house"]`.

Values are regular expressions of Polars' engine, whose time is linear in the text.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

import polars as pl

from language.errors import BadInput
from language.text import clean

LONGEST = 300
MOST_REPEATS = 100
_DEEPEST = 20
_STARTS = re.compile(r"""(?:"[^"]*+"\s*+|\[\s*+][\d{},?*+\s]*+)*+\[[\s!(]*+\w++\s*+!?=\s*+["“„']""")
_PIECE = re.compile(
    r"""\s*+("(?:\\.|[^"\\])*+"|'(?:\\.|[^'\\])*+'|[“„][^“”]*+[”“]|[\w.-]++|!=|%c|\{[\d, ]*+}|\S)"""
)
_QUOTES = "\"'“„"
_REPEATS = {"?": (0, 1), "*": (0, MOST_REPEATS), "+": (1, MOST_REPEATS)}


class Element(NamedTuple):
    """From `least` to `most` words in a row, each of which meets the condition."""

    condition: pl.Expr
    least: int
    most: int


@dataclass
class Query:
    elements: list[Element] = field(default_factory=list)
    # The attributes that its conditions read.
    names: set[str] = field(default_factory=set)


def is_query(text: str) -> bool:
    """Whether somebody who types this into a search for phrases means a query."""
    return bool(_STARTS.match(text.strip()[:LONGEST]))


def parse(text: str) -> Query:
    if len(text := clean(text)) > LONGEST:
        raise BadInput(f"a query is at most {LONGEST} characters long")
    parser = _Parser(_PIECE.findall(text)[::-1])
    while parser.pieces:
        parser.query.elements.append(Element(parser.word(), *parser.repeats()))
    if not any(element.least for element in parser.query.elements):
        raise BadInput('a query must ask for at least one word, as [lemma="house"] does')
    return parser.query


@dataclass
class _Parser:
    # The last comes first.
    pieces: list[str]
    query: Query = field(default_factory=Query)

    def takes(self, piece: str) -> bool:
        return self.pieces[-1:] == [piece] and bool(self.pieces.pop())

    def refuse(self, wanted: str) -> NoReturn:
        found = f"has “{self.pieces[-1][:40]}”" if self.pieces else "ends"
        raise BadInput(f"the query {found} where {wanted} belongs")

    def word(self) -> pl.Expr:
        if self.pieces[-1][0] in _QUOTES:
            return self.value("word")
        if not self.takes("["):
            self.refuse('a word such as [lemma="house"]')
        if self.takes("]"):
            return pl.lit(True)
        return self.closed("]", 0)

    def closed(self, bracket: str, depth: int) -> pl.Expr:
        """Conditions up to the bracket. `&` binds more tightly than `|`."""
        choices = [self.condition(depth)]
        while not self.takes(bracket):
            if self.takes("&"):
                choices[-1] &= self.condition(depth)
            elif self.takes("|"):
                choices.append(self.condition(depth))
            else:
                self.refuse(f"&, | or {bracket}")
        return pl.any_horizontal(choices)

    def condition(self, depth: int) -> pl.Expr:
        if depth > _DEEPEST:
            raise BadInput(f"a query nests at most {_DEEPEST} deep")
        if self.takes("!"):
            return ~self.condition(depth + 1)
        if self.takes("("):
            return self.closed(")", depth + 1)
        if not (self.pieces and self.pieces[-1][0].isalpha()):
            self.refuse("an attribute such as lemma")
        name = self.pieces.pop()
        if self.takes("!="):
            return ~self.value(name)
        if not self.takes("="):
            self.refuse("= or !=")
        return self.value(name)

    def value(self, name: str) -> pl.Expr:
        if not (self.pieces and self.pieces[-1][0] in _QUOTES and len(self.pieces[-1]) > 1):
            self.refuse("a value between quotation marks")
        given = self.pieces.pop()[1:-1]
        pattern = f"{'(?i)' if self.takes('%c') else ''}^(?:{given})$"
        try:
            # On its own too, so that a stray bracket cannot pair up with ours.
            pl.select(pl.lit("").str.contains(given), whole=pl.lit("").str.contains(pattern))
        except pl.exceptions.ComputeError:
            cause = "is not a valid pattern; put \\ before ? * + ( [ to find the sign itself"
            raise BadInput(f"“{given[:40]}” {cause}") from None
        # A part of speech answers to the tagger's own name and to the universal one.
        names = ["pos", "upos"] if name == "pos" else [name]
        self.query.names.update(names)
        return pl.any_horizontal(pl.col(n).str.contains(pattern).fill_null(False) for n in names)

    def repeats(self) -> tuple[int, int]:
        following = self.pieces[-1] if self.pieces else ""
        if following in _REPEATS:
            return _REPEATS[self.pieces.pop()]
        if not following.startswith("{"):
            return 1, 1
        counts = re.fullmatch(r"\{(\d*)(,?)(\d*)}", following.replace(" ", ""))
        least = int(counts[1] or 0) if counts else 1
        most = (int(counts[3] or MOST_REPEATS) if counts[2] else least) if counts else 0
        if not least <= most <= MOST_REPEATS:
            self.refuse(f"a count such as {{1,3}}, up to {MOST_REPEATS},")
        self.pieces.pop()
        return least, most
