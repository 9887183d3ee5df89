"""Lines with tags through an engine. Every answer is kept at once, so nothing is asked twice."""

import json
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from workbench.engines.base import Engine, Output, Phrase
from workbench.markup import words
from workbench.markup.aligning import Aligner
from workbench.markup.lines import Line
from workbench.markup.restoring import Restorer
from workbench.markup.scanning import decode
from workbench.xliff.segments import Langs


class Journal:
    """An engine's answers, by languages and line, in a file that only grows."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self.answers: dict[tuple[Langs, str], Output] = {}
        for record in path.read_bytes().split(b"\n") if path.exists() else ():
            # A kill may have cut a record short.
            with suppress(ValueError):
                source, target, line, text, trace = json.loads(record)
                phrases = tuple(Phrase(range(*own), range(*other)) for own, other in trace)
                self.answers[(source, target), line] = Output(text, phrases)

    def add(self, langs: Langs, lines: Sequence[str], outputs: Sequence[Output]) -> None:
        with self._path.open("a", encoding="ascii") as file:
            for line, output in zip(lines, outputs, strict=True):
                trace = [[(side.start, side.stop) for side in phrase] for phrase in output.phrases]
                file.write("\n" + json.dumps([*langs, line, output.text, trace]))
                self.answers[langs, line] = output
            file.flush()
            os.fsync(file.fileno())


class Machine:
    def __init__(
        self, engine: Engine, langs: Langs, journal: Journal, progress: Callable[[float], None]
    ) -> None:
        self.engine, self.langs, self.journal, self.progress = engine, langs, journal, progress

    def translate(self, lines: Sequence[Line]) -> list[str]:
        """Each line's translation as XML. It is empty where the engine declined."""
        outputs = self._ask([line.text for line in lines], 0, 0.8)
        # Without a trace, the translation of a tagged stretch on its own shows where it went.
        untraced = (line for line in lines if not outputs[line.text].phrases)
        outputs |= self._ask([text for line in untraced for text in line.fragments()], 0.8, 0.1)
        plain = {text: decode(output.text) for text, output in outputs.items() if output.text}
        tokenised, source, target = self.engine.tokenised, *self.langs
        restorer = Restorer(
            Aligner(plain.items()), target if tokenised else None, self.engine.lowercase
        )
        found = []
        for done, line in enumerate(lines):
            self.progress(0.9 + 0.1 * done / len(lines))
            output = outputs[line.text]
            tokens = words.by_moses(line.text, source) if tokenised and line.tags else None
            glosses = [(text, plain[text]) for text in line.fragments() if text in plain]
            found.append(restorer.restore(line, output, tokens, glosses) if output.text else "")
        return found

    def _ask(self, texts: Sequence[str], start: float, share: float) -> dict[str, Output]:
        prepared = {text: self._prepare(text) for text in dict.fromkeys(texts)}
        wanted, answers = dict.fromkeys(prepared.values()), self.journal.answers
        asked = [line for line in wanted if (self.langs, line) not in answers]
        for places in self.engine.batches(asked):
            self.progress(start + share * (1 - (len(asked) - places.start) / len(wanted)))
            batch = asked[places.start : places.stop]
            self.journal.add(self.langs, batch, self.engine.send(batch, *self.langs))
        return {text: answers[self.langs, line] for text, line in prepared.items()}

    def _prepare(self, text: str) -> str:
        text = words.tokenise(text, self.langs[0]) if self.engine.tokenised else text
        return words.lowercase(text) if self.engine.lowercase else text
