"""Moses's XML-RPC server: one call of `translate` a sentence."""

import xmlrpc.client
from collections.abc import Sequence
from typing import Any
from xml.parsers.expat import ExpatError

from pydantic import Field

from language.text import clean
from workbench.engines.base import Output, Phrase
from workbench.engines.http import Service


class Moses(Service):
    # A server holds one model, and cannot say for which languages.
    pairs: tuple[tuple[str, str], ...] = Field(min_length=1)
    batch: int = Field(20, ge=1)
    tokenised: bool = True

    def request(self, lines: Sequence[str], source: str, target: str) -> list[Output]:
        return list(map(self._decode, lines))

    def _decode(self, line: str) -> Output:
        call = xmlrpc.client.dumps(({"text": line, "align": "true"},), "translate")
        answer = self.post("", call.encode(), {"Content-Type": "text/xml"})
        if answer.status != 200:
            raise self.refusal(answer)
        try:
            result: Any = xmlrpc.client.loads(answer.body)[0][0]
            return Output(result["text"].strip(), _phrases(result))
        except xmlrpc.client.Fault as fault:
            raise self.error(f"reports a fault: {clean(str(fault.faultString))[:300]}") from None
        except (
            ExpatError,
            xmlrpc.client.Error,
            AttributeError,
            LookupError,
            TypeError,
            ValueError,
        ):
            raise self.garbled() from None


def _phrases(result: dict[str, Any]) -> tuple[Phrase, ...]:
    """Older servers give only where a phrase starts in the output, and one for the empty start."""
    spans = [
        (int(span["tgt-start"]), range(int(span["src-start"]), int(span["src-end"]) + 1))
        for span in result.get("align", ())
    ]
    spans = sorted((span for span in spans if span[1].start >= 0), key=lambda span: span[0])
    ends = [start for start, _ in spans[1:]] + [len(result["text"].split())]
    return tuple(
        Phrase(source, range(start, end)) for (start, source), end in zip(spans, ends, strict=False)
    )
