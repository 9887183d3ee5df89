"""What every engine offers, and the checks that its answers go through."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pydantic import BaseModel, ConfigDict, Field, field_validator

from language import codes
from language.errors import BadInput
from language.text import clean
from workbench.engines import tokens


class Phrase(NamedTuple):
    """Tokens of the input, and the tokens of the output that they became. Both count from 0."""

    source: range
    target: range


class Output(NamedTuple):
    text: str
    # The phrase trace, where the engine gives one. A word alignment is phrases of one token.
    phrases: tuple[Phrase, ...] = ()


class EngineError(BadInput):
    """Users read these, so they never hold an address, a path or a key."""


class Engine(BaseModel, ABC):
    """One table of the operator's file. A subclass adds its own settings, and `request`."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    name: str = Field(pattern=r"^\w[\w .+-]{0,49}$")
    # Each is a source and a target language. Without any, every pair is tried.
    pairs: tuple[tuple[str, str], ...] = ()
    # Whether text leaves the operator's own machines.
    outside: bool = False
    timeout: float = Field(120, gt=0, le=86_400)
    batch: int = Field(100, ge=1)
    batch_characters: int = Field(100_000, ge=1)
    # The engine takes and gives Moses tokens, and perhaps only in lower case.
    tokenised: bool = False
    lowercase: bool = False

    @field_validator("pairs", mode="before")
    @classmethod
    def _read_pairs(cls, given: object) -> list[tuple[str, ...]]:
        if not isinstance(given, list | tuple):
            raise ValueError('must be a list, as in ["en/es", "es/en"]')
        try:
            pairs = [codes.parse_list(str(pair)) for pair in given]
        except BadInput as error:
            raise ValueError(str(error)) from None
        if any(len(pair) != 2 for pair in pairs):
            raise ValueError('each pair is a source and a target language, as in "en/es"')
        return pairs

    @abstractmethod
    def request(self, lines: Sequence[str], source: str, target: str) -> list[Output]:
        """Ask the engine once. No line is empty or holds a line break."""

    def offers(self, source: str, target: str) -> bool:
        return not self.pairs or closest(self.pairs, source, target) is not None

    def require(self, source: str, target: str) -> None:
        if not self.offers(source, target):
            raise self.error(f"does not translate {codes.name(source)} to {codes.name(target)}")

    def batches(self, texts: Sequence[str]) -> Iterator[range]:
        """The places of `texts`, a request's worth at a time. A job saves its work after each."""
        start = characters = 0
        for place, text in enumerate(texts):
            full = place - start == self.batch or characters + len(text) > self.batch_characters
            if full and place > start:
                yield range(start, place)
                start, characters = place, 0
            characters += len(text)
        if texts:
            yield range(start, len(texts))

    def send(self, lines: Sequence[str], source: str, target: str) -> list[Output]:
        """One output for each line. Nothing is tokenised, recased or escaped on either way."""
        self.require(source, target)
        lines = [clean(line) for line in lines]
        asked = list(dict.fromkeys(filter(None, lines)))
        answers = {"": Output("")}
        for places in self.batches(asked):
            batch = asked[places.start : places.stop]
            outputs = self.request(batch, *closest(self.pairs, source, target) or (source, target))
            if len(outputs) != len(batch):
                raise self.error(f"was sent {len(batch):,} lines and returned {len(outputs):,}")
            for line, output in zip(batch, outputs, strict=True):
                answers[line] = output._replace(text=clean(output.text))
        return [answers[line] for line in lines]

    def translate(self, texts: Sequence[str], source: str, target: str) -> list[str]:
        """Plain text in and plain text out, whatever the engine itself takes."""
        lines = [tokens.tokenise(text, source) for text in texts] if self.tokenised else texts
        if self.lowercase:
            lines = [line.lower() for line in lines]
        found = [output.text for output in self.send(lines, source, target)]
        if self.tokenised:
            found = [tokens.detokenise(line, target) for line in found]
        return list(map(tokens.recase, found, texts)) if self.lowercase else found

    def error(self, cause: str) -> EngineError:
        return EngineError(f"the engine {self.name} {cause}")

    def too_slow(self) -> EngineError:
        return self.error(f"gave no answer in {self.timeout:g} seconds")


def closest(pairs: Sequence[tuple[str, str]], source: str, target: str) -> tuple[str, str] | None:
    """The exact pair, or else the most specific one that covers it: `en/es` serves `en-GB/es`."""
    covering = [p for p in pairs if codes.matches(p[0], source) and codes.matches(p[1], target)]
    return max(covering, key=lambda pair: len("".join(pair)), default=None)
