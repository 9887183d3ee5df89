import json
import random
import subprocess
import sys

import pytest
from nltk.translate.nist_score import corpus_nist
from sacrebleu import BLEU, CHRF
from sacrebleu.significance import PairedTest
from sacrebleu.tokenizers.tokenizer_13a import Tokenizer13a

from corpushub.cli import main
from language.errors import BadInput
from workbench.scoring.scorer import Scorer
from workbench.scoring.significance import compare

WORDS = ["the", "The", "a", "cat", "cats", "sat", "on", "mat,", "café", "3.5", "it's", "(red)", "&"]


def garbled(lines, rate, seed):
    chance = random.Random(seed)

    def spoil(word):
        if chance.random() > rate:
            return [word]
        return chance.choices(WORDS, k=chance.choice([0, 0, 1, 2]))

    return [" ".join(new for word in line.split() for new in spoil(word)) for line in lines]


CHANCE = random.Random(1)
REFERENCE = [" ".join(CHANCE.choices(WORDS, k=CHANCE.randint(1, 12))) for _ in range(130)]
SECOND = garbled(REFERENCE, 0.2, 2)
SYSTEM = garbled(REFERENCE, 0.3, 3)
RIVAL = garbled(REFERENCE, 0.3, 4)


@pytest.fixture
def score(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(arguments, **files):
        for name, content in files.items():
            if not isinstance(content, bytes):
                content = "".join(f"{line}\n" for line in content).encode()
            (tmp_path / name).write_bytes(content)
        main(["score", *arguments.split()])
        printed, run.warnings = capsys.readouterr()
        return json.loads(printed)

    return run


def sacrebleu(arguments):
    command = [sys.executable, "-m", "sacrebleu", *arguments.split(), "-w", "10", "-f", "json"]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


@pytest.mark.parametrize("references", ["one", "one two"])
def test_bleu_chrf_and_ter_equal_sacrebleus_command(score, references):
    ours = score(f"system {references}", system=SYSTEM, one=REFERENCE, two=SECOND)
    theirs = sacrebleu(f"{references} -i system -m bleu chrf ter")
    for name, result in zip(["bleu", "chrf", "ter"], theirs, strict=True):
        assert ours[name] == pytest.approx(result["score"], abs=1e-9)
        assert ours["signatures"][name] == result["signature"]


def test_chinese_is_tokenised_as_sacrebleu_does(score):
    files = {"system": ["请来一个汉堡和色拉。"], "one": ["请来个汉堡和炖菜。"]}
    assert score("system one", **files)["bleu"] == 0
    assert "--lang" in score.warnings
    ours = score("system one --lang zho")
    theirs = sacrebleu("one -i system -l en-zh -m bleu ter --ter-normalized --ter-asian-support")
    assert [ours["bleu"], ours["ter"]] == pytest.approx([result["score"] for result in theirs])


@pytest.mark.parametrize("references", [[REFERENCE], [REFERENCE, SECOND]])
def test_nist_agrees_with_nltk(references):
    tokenise = Tokenizer13a()
    expected = corpus_nist(
        [[tokenise(text).split() for text in row] for row in zip(*references, strict=True)],
        [tokenise(text).split() for text in SYSTEM],
    )
    assert Scorer(references).score(SYSTEM).scores["nist"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("hypothesis", "per"), [("d c b a", 0), ("a b x", 50), ("a b c d a a", 50), ("", 100)]
)
def test_per_ignores_order(hypothesis, per):
    assert Scorer([["a b c d"]]).score([hypothesis]).scores["per"] == per


def test_significance_agrees_with_sacrebleu(score):
    ours = score("system one --baseline rival", system=SYSTEM, one=REFERENCE, rival=RIVAL)
    metrics = {"bleu": BLEU(references=[REFERENCE]), "chrf": CHRF(references=[REFERENCE])}
    _, theirs = PairedTest([("rival", RIVAL), ("system", SYSTEM)], metrics, None, "bs", 1000)()
    assert ours["p"]["bleu"] == pytest.approx(theirs["BLEU"][1].p_value, abs=0.002)
    assert ours["p"]["chrf"] == pytest.approx(theirs["chrF2"][1].p_value, abs=0.002)


def test_only_a_real_difference_is_significant():
    scorer = Scorer([REFERENCE])
    system, better = (scorer.score(lines).statistics for lines in (SYSTEM, REFERENCE))
    baseline, copy, best = compare([system, system, better], resamples=200)
    assert len(best) == 6
    assert all(estimate.significant for estimate in best.values())
    assert {estimate.p for estimate in copy.values()} == {1}
    assert all(found.low < found.score < found.high for found in baseline.values())


def test_a_reference_may_lack_a_sentence():
    scored = Scorer([["a b", None], ["a c", "d"]]).score(["a c", "d"])
    assert (scored.nearest, scored.scores["distance"]) == ([1, 1], 0)
    assert scored.signatures["bleu"].startswith("nrefs:var")
    with pytest.raises(BadInput, match="line 2: a sentence has no reference"):
        Scorer([["a", None]])


def test_weights_and_sentences(score):
    result = score("a b --weights 1,0 --costs 2,1,1 --sentences", a=["cat", "x"], b=["cats", "x"])
    assert (result["distance"], result["sentences"]) == (1, [2, 0])


@pytest.mark.parametrize(
    "saved",
    [
        "Größe ändern\r\n\r\nSchließen".encode("utf-16"),
        "Größe ändern\n\nSchließen\n\n\n".encode("utf-8-sig"),
        "Größe ändern\r\rSchließen\r".encode("cp1252"),
    ],
)
def test_files_as_people_save_them(score, saved):
    result = score("a b --lang de", a=saved, b=["Größe ändern", "", "Schließen"])
    assert (result["chrf"], result["distance"]) == (100, 0)


@pytest.mark.parametrize(
    ("options", "a", "b", "cause"),
    [
        ("", ["x", "y", "z"], ["x", "y"], "a, line 3: 3 lines, but b has 2"),
        ("", ["x"], ["x", "y"], "b, line 2: 2 lines, but a has 1"),
        ("", [], [], "b: there is no text"),
        ("", ["x " * 6000], ["x"], "a, line 1: a sentence is too long"),
        ("", b"\x1f\x8b\x08\x00", ["x"], "a: this is not plain text"),
        ("--weights 0,0", ["x"], ["x"], "cannot both be 0"),
        ("--weights nan,1", ["x"], ["x"], "from 0 to 1000"),
        ("--costs 1,2", ["x"], ["x"], "--costs takes 3 numbers"),
    ],
)
def test_refusals(score, options, a, b, cause):
    with pytest.raises(SystemExit, match=cause):
        score(f"a b {options}", a=a, b=b)
