"""`corpushub score`: score a translation against its references."""

import argparse
import json
import re
import sys
from contextlib import ExitStack
from pathlib import Path

from corpushub.commands.convert import local_file
from formats.limits import Limits
from formats.options import Options
from formats.report import Report
from language import codes
from language.errors import BadInput
from language.words import UNSPACED_LETTERS
from workbench.scoring.distance import Weights
from workbench.scoring.files import read_together
from workbench.scoring.scorer import Scorer, check_lengths
from workbench.scoring.significance import compare


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("hypothesis", type=Path, metavar="HYPOTHESIS", help="the translation, a sentence a line")
    add("references", type=Path, nargs="+", metavar="REFERENCE", help="one or more references")
    add("--lang", metavar="zh", help="the translation's language, which chooses the tokeniser")
    add("--encoding", metavar="E", help="the files' encoding, where the guess is wrong")
    add("--weights", default="1,1", metavar="C,W", help="distance: characters and words")
    add("--costs", default="1,1,1", metavar="I,D,R", help="distance: insert, delete and replace")
    add("--baseline", type=Path, metavar="FILE", help="another translation to test against")
    add("--sentences", action="store_true", help="add each sentence's distance")


def run(arguments: argparse.Namespace) -> None:
    lang = codes.normalise(arguments.lang) if arguments.lang else None
    weights = Weights(
        *_numbers(arguments.weights, 2, "--weights"), *_numbers(arguments.costs, 3, "--costs")
    )
    systems = [arguments.hypothesis, *filter(None, [arguments.baseline])]
    texts = _read([*systems, *arguments.references], lang, arguments.encoding)
    references = texts[len(systems) :]
    if not any(map(any, references)):
        raise BadInput("there is no text to score against", str(arguments.references[0]))
    if not lang and _mostly_unspaced("".join(references[0][:100])):
        _warn("the text has no spaces between its words; name its language with --lang")
    scorer = Scorer(references, lang, weights)
    scored = scorer.score(texts[0])
    result: dict[str, object] = {**scored.scores, "signatures": scored.signatures}
    if arguments.baseline:
        baseline = scorer.score(texts[1])
        estimates = compare([baseline.statistics, scored.statistics])[1]
        result["baseline"] = baseline.scores
        result["p"] = {name: estimate.p for name, estimate in estimates.items()}
    if arguments.sentences:
        result["sentences"] = [distance.value for distance in scored.distances]
    print(json.dumps(result, indent=2))


def _read(paths: list[Path], lang: str | None, encoding: str | None) -> list[list[str]]:
    report = Report()
    with ExitStack() as stack:
        files = [local_file(path, stack) for path in paths]
        options = Options(encoding=encoding, limits=Limits.from_environment())
        texts = read_together(files, lang, options, report)
    for file, lines in zip(files, texts, strict=True):
        check_lengths(lines, file.name)
    for warning in report.warnings():
        _warn(warning)
    return texts


def _numbers(listed: str, count: int, option: str) -> list[float]:
    try:
        numbers = [float(number) for number in listed.split(",")]
    except ValueError:
        numbers = []
    if len(numbers) != count:
        raise BadInput(f"{option} takes {count} numbers with commas between them, not “{listed}”")
    return numbers


def _mostly_unspaced(text: str) -> bool:
    return 2 * len(re.findall(f"[{UNSPACED_LETTERS}]", text)) > len(text)


def _warn(warning: str) -> None:
    print(f"warning: {warning}", file=sys.stderr)
