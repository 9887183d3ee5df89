"""Score systems against one set of references."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from sacrebleu.metrics.bleu import BLEU
from sacrebleu.metrics.chrf import CHRF
from sacrebleu.metrics.ter import TER

from language.codes import primary
from language.errors import BadInput
from language.words import unspaced
from workbench.scoring import nist, per
from workbench.scoring.distance import EVEN, Distance, Weights, nearest
from workbench.scoring.metrics import METRICS

# The search for TER's shifts takes minutes on a line much longer than this.
LONGEST_SENTENCE = 10_000
_BATCH = 100


@dataclass(frozen=True)
class Scored:
    """`distances` and `nearest`, the reference that each is measured to, have one a sentence."""

    scores: dict[str, float]
    signatures: dict[str, str]
    statistics: dict[str, list[list[float]]]
    distances: list[Distance]
    nearest: list[int]


def tokeniser_for(lang: str | None) -> str:
    """sacreBLEU's name for it. None of these needs a dictionary or a download."""
    if not lang or not unspaced(lang):
        return "13a"
    return "zh" if primary(lang) in ("zh", "cmn", "yue", "wuu", "gan", "lzh") else "char"


def check_lengths(sentences: Sequence[str | None], name: str | None = None) -> None:
    for number, sentence in enumerate(sentences, 1):
        if len(sentence or "") > LONGEST_SENTENCE:
            cause = f"a sentence is too long to score: the limit is {LONGEST_SENTENCE:,} characters"
            raise BadInput(cause, name, number)


class Scorer:
    """`references` has a list of sentences for each reference translation.

    None marks a sentence that one of them lacks.
    """

    def __init__(
        self,
        references: Sequence[Sequence[str | None]],
        lang: str | None = None,
        weights: Weights = EVEN,
    ) -> None:
        if len({len(reference) for reference in references}) > 1:
            raise BadInput("the references do not have the same number of sentences")
        self._rows = list(zip(*references, strict=True))
        if not self._rows:
            raise BadInput("there are no sentences to score")
        for number, row in enumerate(self._rows, 1):
            if all(text is None for text in row):
                raise BadInput("a sentence has no reference", line=number)
        for reference in references:
            check_lengths(reference)
        self._weights = weights
        tokeniser = tokeniser_for(lang)
        asian = tokeniser != "13a"
        self._bleu = BLEU(tokenize=tokeniser, force=True)
        self._sacrebleu: dict[str, BLEU | CHRF | TER] = {
            "bleu": self._bleu,
            "chrf": CHRF(),
            "ter": TER(normalized=asian, asian_support=asian),
        }
        self._words = [[self._split(t) for t in row if t is not None] for row in self._rows]
        self._nist = nist.Nist(words for row in self._words for words in row)

    def score(
        self, hypotheses: Sequence[str], progress: Callable[[int], object] | None = None
    ) -> Scored:
        """`progress` is told now and then how many sentences are done."""
        if len(hypotheses) != len(self._rows):
            raise BadInput(
                f"the translation has {len(hypotheses):,} sentences and the reference has "
                f"{len(self._rows):,}; they must have the same number"
            )
        check_lengths(hypotheses)
        rows: dict[str, list[list[float]]] = {name: [] for name in METRICS}
        closest: list[tuple[int, Distance]] = []
        for start in range(0, len(hypotheses), _BATCH):
            batch = list(hypotheses[start : start + _BATCH])
            references = list(zip(*self._rows[start : start + _BATCH], strict=True))
            for name, metric in self._sacrebleu.items():
                rows[name] += metric._extract_corpus_statistics(batch, references)
            for at, hypothesis in enumerate(batch, start):
                words = self._split(hypothesis)
                rows["nist"].append(self._nist.statistics(words, self._words[at]))
                rows["per"].append(per.statistics(words, self._words[at]))
                closest.append(nearest(hypothesis, self._rows[at], self._weights))
            if progress:
                progress(len(closest))
        rows["distance"] = [[distance.value, 1] for _, distance in closest]
        return Scored(
            scores={name: metric.of_rows(rows[name]) for name, metric in METRICS.items()},
            signatures=self._signatures(),
            statistics=rows,
            distances=[distance for _, distance in closest],
            nearest=[number for number, _ in closest],
        )

    def _split(self, text: str) -> list[str]:
        return str(self._bleu.tokenizer(text.rstrip())).split()

    def _signatures(self) -> dict[str, str]:
        first, *others = {len(row) for row in self._words}
        signatures = {}
        for name, metric in self._sacrebleu.items():
            # sacreBLEU remembers only the last batch's count of references.
            metric.num_refs = -1 if others else first
            signatures[name] = str(metric.get_signature())
        references = f"nrefs:{'var' if others else first}"
        words = f"{references}|case:mixed|tok:{self._bleu.tokenizer_signature}"
        return signatures | {
            "nist": f"{words}|n:{nist.ORDERS}",
            "per": words,
            "distance": f"{references}|{self._weights.signature()}",
        }
