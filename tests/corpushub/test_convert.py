import json
import re

import pytest

from corpushub.cli import main
from tests.formats.given import PAIRS, lines, tmx, tmx_around, tu, zipped
from tests.formats.test_tmx import THREE_LANGUAGES

TSV = "".join(f"{one}\t{other}\n" for one, other in PAIRS)


@pytest.fixture
def convert(tmp_path, monkeypatch, capfd):
    """Gives what was printed, the warnings, and the error."""
    monkeypatch.chdir(tmp_path)

    def run(arguments, files=None):
        for name, content in (files or {}).items():
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        error = None
        try:
            main(["convert", *(files or ()), *arguments])
        except SystemExit as stop:
            error = stop.code
        return *capfd.readouterr(), error

    return run


def test_the_source_comes_first_without_langs(convert):
    file = tmx_around(tu("Ja", "Yes", ("de", "en")) + tu("No", "Nein"))
    assert convert(["--to", "tsv"], {"a.tmx": file}) == ("Yes\tJa\nNo\tNein\n", "", None)


@pytest.mark.parametrize(
    ("arguments", "files", "cause"),
    [
        ([], {"a.tmx": THREE_LANGUAGES}, "a.tmx: there is text in en, fr-CA, fr-FR; choose"),
        ([], {"a.tmx": tmx(PAIRS * 2000)[:-40]}, "a.tmx, line 8002: .*truncated"),
        (["missing.tmx"], {}, "missing.tmx: No such file"),
        (["--langs", "en,xx1"], {"a.tmx": tmx(PAIRS)}, "not a language code"),
        (["--encoding", "klingon"], {"a.tmx": tmx(PAIRS)}, "not a known encoding"),
        (["--langs", "en,de"], {"a.html": "<html><p>It is late.</p></html>"}, "takes one language"),
    ],
)
def test_a_failure_prints_nothing_but_its_cause(convert, arguments, files, cause):
    printed, _, error = convert([*arguments, "--to", "tsv"], files)
    assert printed == ""
    assert re.search(cause, error)


def test_a_file_that_is_left_out_leaves_none_of_its_units(convert):
    archive = zipped({"bad.tmx": tmx(PAIRS * 2000)[:-40], "good.tmx": tmx(PAIRS)})
    printed, warnings, _ = convert(["--to", "tsv", "--skip-bad-files"], {"a.zip": archive})
    assert printed == TSV
    assert "left out a.zip/bad.tmx" in warnings


def test_swapped_languages_are_reported(convert):
    files = {"one": lines(PAIRS, 0), "two": lines(PAIRS, 1)}
    printed, warnings, _ = convert(["--langs", "de,en", "--to", "tsv"], files)
    assert printed == TSV
    assert "swapped" in warnings


def test_documents_in_two_languages_are_aligned(convert):
    pages = [f"<html><p>{PAIRS[0][side]}</p><p>{PAIRS[2][side]}</p></html>" for side in (0, 1)]
    files = {"a.en.html": pages[0], "a.de.html": pages[1]}
    printed, _, _ = convert(["--langs", "en,de", "--to", "tsv"], files)
    assert printed == "".join(f"{one}\t{other}\n" for one, other in (PAIRS[0], PAIRS[2]))


def test_the_aligned_samples_give_their_expected_pairs(convert, shared):
    folder = shared / "samples"
    cases = [case for case in json.loads((folder / "expected.json").read_text()) if "pairs" in case]
    assert cases
    for case in cases:
        printed, _, _ = convert(
            [str(folder / case["file"]), "--langs", case["langs"], "--to", "tsv"]
        )
        assert printed == (folder / case["pairs"]).read_bytes().decode(), case["file"]
