"""What the engines behind an address share: a deadline, retries and a limit on the answer."""

import json
import logging
import random
import time
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import urllib3
from pydantic import Field, SecretStr
from urllib3 import exceptions

from language.text import clean
from workbench.engines.base import Engine, EngineError

logger = logging.getLogger(__name__)

MOST_BYTES = 16 * 2**20
LONGEST_WAIT = 120
PASSING = {408, 429, 500, 502, 503, 504}


class Answer(NamedTuple):
    status: int
    body: bytes
    # Seconds, from `Retry-After`.
    wait: float | None = None

    def json(self) -> Any:
        try:
            return json.loads(self.body)
        except (ValueError, RecursionError):
            return None


class Service(Engine):
    url: str = Field(pattern=r"^https?://[^/\s]\S*$", repr=False)
    key: SecretStr = SecretStr("")
    outside: bool = True
    timeout: float = Field(60, gt=0, le=86_400)
    retries: int = Field(6, ge=0, le=20)
    # Seconds before the first retry. Each wait doubles, so six outlast a limit by the minute.
    backoff: float = Field(1, ge=0, le=LONGEST_WAIT)

    @cached_property
    def pool(self) -> urllib3.PoolManager:
        # Without retries there are no redirects either, which would take text and key elsewhere.
        return urllib3.PoolManager(retries=False, timeout=self.timeout)

    def may_pass(self, answer: Answer) -> bool:
        """Whether the same request could succeed later."""
        return answer.status in PASSING

    def post(self, path: str, body: bytes, headers: Mapping[str, str]) -> Answer:
        """The first answer that is not worth a retry, or else the last."""
        for attempt in range(self.retries):
            wait = min(self.backoff * 2**attempt * random.uniform(1, 1.25), LONGEST_WAIT)
            try:
                answer = self._once(path, body, headers)
            except Unreachable:
                # A restart is worth waiting for, but someone whose engine is down wants to know.
                if attempt >= 2:
                    raise
            else:
                if not self.may_pass(answer) or (answer.wait or 0) > LONGEST_WAIT:
                    return answer
                wait = max(wait, answer.wait or 0)
            time.sleep(wait)
        return self._once(path, body, headers)

    def post_json(self, path: str, body: object, headers: Mapping[str, str]) -> Answer:
        headers = {"Content-Type": "application/json", **headers}
        return self.post(path, json.dumps(body, ensure_ascii=False).encode(), headers)

    def refusal(self, answer: Answer, said: object = None) -> EngineError:
        if answer.status in (401, 403):
            # Such answers tend to quote part of the key.
            return self.error(f"refuses this server or its key (HTTP {answer.status})")
        words = clean(said) if isinstance(said, str) else ""
        if key := self.key.get_secret_value():
            words = words.replace(key, "…")
        return self.error(f"answered HTTP {answer.status}{': ' if words else ''}{words[:300]}")

    def garbled(self) -> EngineError:
        return self.error("gave an answer that its protocol does not allow")

    def _once(self, path: str, body: bytes, headers: Mapping[str, str]) -> Answer:
        url = self.url.rstrip("/") + path if path else self.url
        deadline = time.monotonic() + self.timeout
        try:
            response = self.pool.request(
                "POST", url, body=body, headers=headers, preload_content=False
            )
            return Answer(response.status, self._read(response, deadline), _wait(response))
        except exceptions.HTTPError as error:
            if isinstance(error, exceptions.ReadTimeoutError):
                raise self.too_slow() from None
            logger.warning("Engine %s: %s", self.name, error)
            raise Unreachable(f"the engine {self.name} cannot be reached") from None

    def _read(self, response: urllib3.BaseHTTPResponse, deadline: float) -> bytes:
        """The socket's timeout starts anew with every byte, so a trickle needs the deadline."""
        content = bytearray()
        while chunk := response.read1(2**16):
            content += chunk
            if (late := time.monotonic() > deadline) or len(content) > MOST_BYTES:
                response.close()
                raise self.too_slow() if late else self.error("gave an answer of over 16 MB")
        response.release_conn()
        return bytes(content)


class Unreachable(EngineError):
    pass


def _wait(response: urllib3.BaseHTTPResponse) -> float | None:
    with suppress(exceptions.InvalidHeader):
        return urllib3.Retry().get_retry_after(response)
    return None
