"""How right the neural aligner is on gold links. Embedding takes some minutes without a GPU."""

from importlib.util import find_spec

from alignment.engine.aligning import align
from benchmarks.alignment_quality.cases import gold, quality
from benchmarks.harness import Bench, Unavailable

MODEL = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
TARGETS = {"textberg-dev": 0.91, "mac-dev": 0.89, "1984-hu": 0.99}


def run(bench: Bench) -> None:
    if not find_spec("sentence_transformers"):
        raise Unavailable("the extra corpushub[neural] is not installed")
    for name, target in TARGETS.items():
        cases = gold(bench.shared(f"gold/{name}"))
        found = quality(cases, (align(*case[:3], model=MODEL) for case in cases))
        bench.target(f"{name}: strict F1", found.f1, "", at_least=target)
        bench.target(f"{name}: right at a certainty of 0.9", found.sure, "", at_least=0.9)
