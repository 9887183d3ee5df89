import zipfile

import pytest

from corpushub.cli import main

GERMAN = ["Wir kamen 1956 in Zermatt an.", "Es regnete.", "Niemand ging hinaus.", "Wo ist Anna?"]
FRENCH = [
    "Nous arrivâmes à Zermatt en 1956.",
    "Il pleuvait et personne ne sortait.",
    "Où est Anna ?",
]
PAIRS = [(GERMAN[0], FRENCH[0]), (" ".join(GERMAN[1:3]), FRENCH[1]), (GERMAN[3], FRENCH[2])]
TSV = "".join(f"{source}\t{target}\n" for source, target in PAIRS)


@pytest.fixture
def align(tmp_path, capfd):
    def run(source, target, *options, encoding="utf-8"):
        for name, text in (("a.txt", source), ("b.txt", target)):
            (tmp_path / name).write_bytes(
                text if isinstance(text, bytes) else text.encode(encoding)
            )
        main(["align", str(tmp_path / "a.txt"), str(tmp_path / "b.txt"), "--langs=de,fr", *options])
        return capfd.readouterr().out

    return run


def test_documents_are_split_and_aligned(align):
    assert align(" ".join(GERMAN), " ".join(FRENCH)) == TSV
    assert align(" ".join(GERMAN), " ".join(FRENCH), "--links") == "0\t0\n1 2\t1\n3\t2\n"


@pytest.mark.parametrize(
    ("end", "encoding"), [("\n", "utf-8"), ("\r\n", "utf-16"), ("\r", "cp1252")]
)
def test_every_line_keeps_its_number(align, end, encoding):
    source = end.join(["", *GERMAN[:2], " ", *GERMAN[2:]]) + end
    links = align(source, end.join(FRENCH), "--pre-split", "--links", encoding=encoding)
    assert links == "0\t\n1\t0\n2 3 4\t1\n5\t2\n"
    assert align(source, end.join(FRENCH), "--pre-split", encoding=encoding) == TSV


def test_an_empty_side_and_a_separator_inside_a_line(align):
    assert align("", "Oui\u2028non.\nNon.\n", "--pre-split", "--links") == "\t0\n\t1\n"


def test_a_method_can_be_chosen(align):
    links = align("\n".join(GERMAN), "\n".join(FRENCH), "--pre-split", "--links", "--method=lines")
    assert links == "0\t0\n1\t1\n2\t2\n3\t\n"


def test_subtitle_files(align):
    def srt(lines, starts):
        cues = enumerate(zip(lines, starts, strict=True), 1)
        return "".join(
            f"{n}\n00:00:{s},000 --> 00:00:{s + 2},000\n{line}\n\n" for n, (line, s) in cues
        )

    source = srt(["Ja gut.", "Na und.", "Ach so.", "Oh je.", "Nun ja."], [10, 14, 21, 26, 35])
    target = srt(["Bien.", "Bof.", "Hélas.", "Enfin."], [15, 19, 31, 40])
    assert align(source, target, "--links") == "0\t0\n1\t1\n2\t\n3\t2\n4\t3\n"


def test_bad_input_names_its_cause(align, tmp_path):
    with zipfile.ZipFile(tmp_path / "two.zip", "w") as archive:
        for name in "xy":
            archive.writestr(f"{name}.txt", GERMAN[0])
    for source, options, cause in (
        ("Ja.", ["--langs=de"], "both documents"),
        ("Ja.", ["--method=subtitles"], "needs subtitles"),
        (b"%PDF-1.4\n", ["--pre-split"], "a.txt: --pre-split takes plain text"),
        ((tmp_path / "two.zip").read_bytes(), [], "a.txt: this holds several files"),
    ):
        with pytest.raises(SystemExit, match=cause):
            align(source, "Oui.", *options)
