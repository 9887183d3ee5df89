"""A service that speaks LibreTranslate's protocol: `POST /translate` with a list in `q`."""

from collections.abc import Sequence

from pydantic import Field

from language import codes
from workbench.engines.base import Output
from workbench.engines.http import Service

# The only tags with more than a language that LibreTranslate knows.
VARIANTS = {"pt-BR": "pt-BR", "zh-Hans": "zh-Hans", "zh-Hant": "zh-Hant", "zh-TW": "zh-Hant"}


class LibreTranslate(Service):
    batch: int = Field(25, ge=1)
    # What the hosted service allows in one call.
    batch_characters: int = Field(2000, ge=1)

    def request(self, lines: Sequence[str], source: str, target: str) -> list[Output]:
        body = {"q": lines, "source": _code(source), "target": _code(target), "format": "text"}
        if key := self.key.get_secret_value():
            body["api_key"] = key
        answer = self.post_json("/translate", body, {})
        content = answer.json()
        fields = content if isinstance(content, dict) else {}
        # A server's limits on lines and characters give 400, in words of its own language.
        if answer.status in (400, 413) and (half := len(lines) // 2):
            return [
                *self.request(lines[:half], source, target),
                *self.request(lines[half:], source, target),
            ]
        too_long = len(lines[0]) > self.batch_characters or "text limit" in str(fields.get("error"))
        if answer.status == 413 or (answer.status == 400 and too_long):
            # No retry could help, and one long sentence must not hold up all that follow it.
            return [Output("")]
        if answer.status != 200:
            raise self.refusal(answer, fields.get("error"))
        texts = fields.get("translatedText")
        if not (isinstance(texts, list) and all(isinstance(text, str) for text in texts)):
            raise self.garbled()
        if len(texts) != len(lines):
            raise self.error(f"was sent {len(lines):,} lines and returned {len(texts):,}")
        return list(map(Output, texts))


def _code(tag: str) -> str:
    known = (code for variant, code in VARIANTS.items() if codes.matches(variant, tag))
    return next(known, codes.primary(tag))
