"""How right the default aligner and document pairing are, on gold links and on other languages."""

from alignment.engine.pairing.proposals import pair_documents
from benchmarks.alignment_quality.cases import cut, gold, heap, messages, quality, retold, slices
from benchmarks.harness import Bench

TARGETS = {"textberg-dev": 0.88, "mac-dev": 0.82, "1984-hu": 0.99}
LANGUAGES = ("ar", "el", "fi", "hi", "ja", "ko", "ru", "th", "tr")


def run(bench: Bench) -> None:
    for name, target in TARGETS.items():
        cases = gold(bench.shared(f"gold/{name}"))
        whole = quality(cases)
        bench.target(f"{name}: strict F1", whole.f1, "", at_least=target)
        bench.target(f"{name}: right at a certainty of 0.9", whole.sure, "", at_least=0.9)
        for side, place in ((0, 0.4), (1, 0.7)):
            fall = whole.f1 - quality([cut(case, side, place) for case in cases]).f1
            label = f"{name}: fall in F1 without a tenth of the {('source', 'target')[side]}"
            bench.target(label, fall, "", at_most=0.02)
        short = quality([piece for case in cases for piece in slices(case, 20)][:60])
        bench.figure(f"{name} in pieces of 20 sentences: strict F1", short.f1, "")
        bench.target(f"{name} in pieces: right at a certainty of 0.9", short.sure, "", at_least=0.9)

    for lang in LANGUAGES:
        found = quality([retold(messages(lang), ("en", lang))])
        bench.figure(
            f"Django's messages, joined and dropped at random, en-{lang}: F1", found.f1, ""
        )

    for name, size in (("1984-hu", 60), ("mac-dev", 12)):
        pieces = [one for case in gold(bench.shared(f"gold/{name}")) for one in slices(case, size)]
        sources, targets, wanted = heap(pieces[:110])
        proposals = pair_documents(sources, targets, pieces[0].langs).proposals
        right = sum((one.source.name, one.target.name) in wanted for one in proposals)
        label = f"pairing {len(sources) + len(targets)} pieces of {name}"
        bench.target(f"{label}: precision", right / len(proposals), "", at_least=0.98)
        bench.target(f"{label}: recall", right / len(wanted), "", at_least=0.95)
