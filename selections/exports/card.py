"""The data card: an export's README, with its sources, licences, funnel, recipe and checksums."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from selections import licences
from selections.engine.funnel import Funnel
from selections.exports.options import Options
from selections.plans import PinnedCorpus, Plan
from selections.recipes import Source

_SPLITS = {"dev": "validation"}


@dataclass(frozen=True)
class Card:
    """Only facts that were fixed with the version, so that it reads the same for ever."""

    title: str
    plan: Plan
    funnel: Funnel
    options: Options
    # Markdown that stands below the title.
    preface: str = ""

    def text(self, sizes: Mapping[str, int], checksums: Mapping[str, str]) -> str:
        langs = self.plan.recipe.langs
        unit = "Pairs" if len(langs) == 2 else "Sentences"
        options = self.options
        form = [
            options.format,
            *["tokenised"] * options.tokenise,
            *["lowercased"] * options.lowercase,
        ]
        blocks = [
            self._front_matter(sizes),
            f"# {_plain(self.title)}",
            self.preface,
            f"{unit}: {self.funnel.output:,} in {' and '.join(langs)}, as {', '.join(form)}.",
            _table(["Section", unit], sizes.items()) if sizes else "",
            "## Sources",
            _table(["Source", "State", "Provider", "Licence", "In", "Out"], self._sources()),
            "## Licences",
            _table(["Licence", unit], self.funnel.licences.items()),
            "\n".join(f"- {flag}" for flag in licences.flags(self.funnel.licences)),
            "## Funnel",
            _table(["Step", "Removed", "Repaired", "Left"], self._steps()),
            "## Recipe",
            f"```json\n{self.plan.recipe.as_text()}\n```",
            "## Checksums",
            "SHA-256, as `sha256sum -c` reads them.",
            "\n".join(["```", *(f"{sha}  {name}" for name, sha in checksums.items()), "```"]),
        ]
        return "\n\n".join(filter(None, blocks)) + "\n"

    def _front_matter(self, sizes: Mapping[str, int]) -> str:
        """What `datasets.load_dataset` and the Hugging Face Hub read. JSON is valid YAML."""
        if self.options.format not in ("parquet", "jsonl"):
            return ""
        files = [
            {"split": _SPLITS.get(name, name), "path": f"{name}.{self.options.format}"}
            for name, size in sizes.items()
            if size
        ]
        facts = {
            "language": self.plan.recipe.langs,
            "task_categories": ["translation"],
            "configs": [{"config_name": "default", "data_files": files}],
        }
        return "\n".join(["---", *(f"{key}: {json.dumps(v)}" for key, v in facts.items()), "---"])

    def _sources(self) -> Iterator[list[object]]:
        for source, flow in zip(self.plan.recipe.sources, self.funnel.sources, strict=True):
            if source.corpus:
                yield [*_describe(self.plan.corpora[source.key], source), flow.input, flow.output]
                continue
            state = f"selection, version {source.version}, {source.part}"
            yield [source.name, state, "", "", flow.input, flow.output]
            inner = self.plan.selections[source.key].plan.text_corpora()
            for corpus in {corpus.key: corpus for corpus in inner}.values():
                name, *facts = _describe(corpus, None)
                yield [f"↳ {name}", *facts, "", ""]

    def _steps(self) -> Iterator[list[object]]:
        yield ["input", "", "", self.funnel.input]
        for step, stage in zip(self.plan.recipe.steps, self.funnel.stages, strict=True):
            if step.enabled:
                yield [stage.filter, stage.removed, stage.changed or "", stage.left]
        if self.funnel.twins.removed:
            yield ["twins of dev and test", self.funnel.twins.removed, "", self.funnel.output]


def _describe(corpus: PinnedCorpus, source: Source | None) -> list[str]:
    state = [corpus.commit, source.release, source.document] if source else [corpus.commit]
    return [corpus.name, ", ".join(filter(None, state)), corpus.provider, corpus.licence]


def _table(head: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    cells = [
        [f"{cell:,}" if isinstance(cell, int) else _plain(str(cell)) for cell in row]
        for row in rows
    ]
    return "\n".join(f"| {' | '.join(row)} |" for row in [head, ["---"] * len(head), *cells])


def _plain(text: str) -> str:
    """People's words stay words: they open no link, tag or table cell."""
    return re.sub(r"[\\`*\[\]<>|]", r"\\\g<0>", " ".join(text.split()))
