import json

import pytest

from language.errors import BadInput
from tests.formats.given import PAIRS, tmx, tmx_around, tu

# Like figure 5 of the LetsMT data formats paper.
THREE_LANGUAGES = """<?xml version="1.0"?>
<!-- A small memory -->
<tmx version="1.4">
<header creationtool="Quill" srclang="EN" datatype="PlainText" o-encoding="iso-8859-1"  >
  <prop type="x-Client:SingleString">Harbour Office</prop>
</header>
<body>
<tu tuid="0001" creationdate="20020101T163812Z" creationid="desk">
  <note>From the manual</note>
  <prop type="x-Domain">Shipping</prop>
  <tuv xml:lang="EN"><seg>cargo (with a private sign: &#xF8FF;).</seg></tuv>
  <tuv xml:lang="FR-CA">
    <prop type="Origin">MT</prop>
    <seg>fret (avec un signe
      priv&#xE9;: &#xF8FF;).</seg>
  </tuv>
</tu>
<tu tuid="0002">
  <tuv xml:lang="EN"><seg>ferry</seg></tuv>
  <tuv xml:lang="FR-CA"><seg>traversier</seg></tuv>
  <tuv xml:lang="FR-FR"><seg>bac</seg></tuv>
</tu>
</body>
</tmx>"""
CARGO = ("cargo (with a private sign: \uf8ff).", "fret (avec un signe privé: \uf8ff).")
# Enough for several pieces, of which all but the first and last take the short cut.
MANY = [(f"Line {at} & <more>", f"Zeile {at} „größer“") for at in range(6000)]


def test_a_language_matches_its_variants_and_the_first_wins(upload):
    assert upload({"a": THREE_LANGUAGES}, "en,fr") == [CARGO, ("ferry", "traversier")]
    assert "skipped 1: a text in fr-FR" in upload.warnings
    assert upload({"a": THREE_LANGUAGES}, "en,fr-FR") == [("ferry", "bac")]


def test_metadata_stays_with_the_file_the_unit_and_the_variant(upload):
    memory = next(upload.items({"a": THREE_LANGUAGES}, "en,fr"))
    assert memory.metadata == {"domain": "Shipping", "provider": "Harbour Office", "tool": "Quill"}
    unit = next(iter(memory.units))
    assert unit.meta == {
        "tuid": "0001",
        "created": "2002-01-01T16:38:12Z",
        "creator": "desk",
        "note": "From the manual",
        "props": '[["x-Domain", "Shipping"]]',
    }
    assert json.loads(unit.variants["fr"]["props"]) == [["Origin", "MT"]]


@pytest.mark.parametrize(
    ("segment", "text"),
    [
        # Like figure 6 of the paper.
        (
            'Whales<ph type="fnote">{\\cs16\\super \\chftn {\\footnote \\pard\\plain\n'
            "{\\cs16\\super \\chftn } <sub>A whale is a\nmammal.</sub>}}</ph> can sing.",
            "Whales can sing.",
        ),
        (
            'Read the <bpt i="1" type="link">&lt;A TITLE="<sub>Open the map</sub>"\n'
            'HREF="map.htm"></bpt>Map<ept i="1">&lt;/A></ept> first.',
            "Read the Map first.",
        ),
        ("a <hi>b <hi>c</hi><ut>{\\b </ut></hi><!-- no --> <it>x</it>d", "a b c d"),
        ("<![CDATA[a & <b></tu>]]> c", "a & <b></tu> c"),
        (r"text in {\i italics} and {\cs6\f1\lang1024 {\b {0}}}", "text in italics and {0}"),
        (r"Whales{\super \chftn {\footnote \pard A mammal.}} sing", "Whales sing"),
        (r"C:\new\tab {0} {\it TeX} \{\}", r"C:\new\tab {0} {\it TeX} \{\}"),
    ],
)
def test_native_code_is_left_out(upload, segment, text):
    assert upload({"a": tmx_around(tu(segment, "x"))}) == [(text, "x")]


def test_rtf_signs_count_where_the_file_says_it_holds_rtf(upload):
    file = tmx_around(tu(r"1\endash 2\~km", "x"), '<header datatype="rtf"/>')
    assert upload({"a": file}) == [("1–2\xa0km", "x")]


def test_placeholders_are_kept_on_request(upload):
    source = '<ph>%s</ph> has <ph x="7">&lt;var/></ph><ph type="lb"/> <bpt>b</bpt>files'
    assert upload({"a": tmx_around(tu(source, "x"))}, keep_placeholders=True) == [
        ("%s has {7} files", "x")
    ]


@pytest.mark.parametrize(
    ("header", "source"),
    [
        ('<header srclang="*all*"/>', "de"),
        ("", "de"),
        ('<header srclang="en"/>', "en-US"),
        ('<header srclang="EN-GB"/>', "en-US"),
        ('<header srclang="fi"/>', "de"),
    ],
)
def test_the_source_language_is_one_that_the_units_have(upload, header, source):
    file = tmx_around(tu("Ja", "Yes", ("German", "en_us")), header)
    assert next(upload.items({"a": file}, "")).source_lang == source


@pytest.mark.parametrize(
    ("written", "text", "repair"),
    [
        ("R&D and AT&T;", "R&D and AT&T;", "bare ampersand"),
        ("a\x01b\x0bc", "ab c", "control character"),
        ("a&#x1F;b&#0;&#11;c", "ab c", "control character"),
        ("a&nbsp;b", "a\xa0b", "HTML entity"),
        ("&#xD83D;&#xDE00;", "😀", "two halves"),
        ("1 < 2", "1 < 2", "bare “<”"),
        ("a <b>c</b>", "a c", "unknown <b>"),
    ],
)
def test_harmless_faults_are_repaired_with_their_line(upload, written, text, repair):
    assert upload({"a": tmx_around(tu("x", "y") + tu(written, "y"))})[1] == (text, "y")
    [finding] = upload.report.findings.values()
    assert (finding.kind, finding.lines) == ("repaired", [4])
    assert repair in finding.what


@pytest.mark.parametrize(
    ("body", "what"),
    [
        (tu("a", "b", ("en", "")), "a <tuv> with no language"),
        (tu("a", "b", ("en", "q1")), "unknown language “q1”"),
        (tu("a", "b", ("en", "EN")), "a second text in en"),
        ('<tu><tuv xml:lang="en"/></tu>', "without <seg>"),
        ("<unit/>", "<unit> where a <tu> belongs"),
    ],
)
def test_what_breaks_the_structure_is_counted(upload, body, what):
    assert upload({"a": tmx_around(tu("x", "y") + body)}) == [("x", "y")]
    assert what in upload.warnings
    assert "(line 4)" in upload.warnings


@pytest.mark.parametrize(
    ("content", "cause", "line"),
    [
        (tmx_around(tu("a", "b") + tu("<hi>", "b")), "malformed.*hi", 4),
        (tmx(PAIRS)[:-60], "truncated", 6),
        (tmx_around(tu("a</seg><seg>b", "c")), "one <seg>", 3),
        (tmx_around(f"<tu>{tu('a', 'b')}</tu>"), "inside another", 3),
        (tmx_around(""), "no units", None),
        (tmx_around(tu("a", "")), "text only in en", None),
        ("<html><body>Not found</body></html>", "not TMX.*<html>", 1),
        ("Just some words.\n", "not TMX", 1),
        (" \n", "empty", None),
        (bytes(range(256)), "binary", None),
    ],
)
def test_what_cannot_be_read_names_file_line_and_cause(upload, content, cause, line):
    with pytest.raises(BadInput, match=cause) as refusal:
        upload({"a.tmx": content})
    assert (refusal.value.file, refusal.value.line) == ("a.tmx", line)


def test_a_one_byte_declaration_on_utf8_is_overruled(upload):
    declared = tmx(PAIRS).replace("?>", ' encoding="ISO-8859-1"?>')
    assert upload({"a": declared}) == PAIRS
    assert "declares ISO-8859-1 but is UTF-8" in upload.warnings
    assert upload({"a": declared.encode("cp1252")}) == PAIRS
    assert upload.warnings == ""


def test_a_long_plain_file_reads_like_a_short_one(upload):
    assert upload({"a": tmx(MANY)}) == MANY


@pytest.mark.parametrize(
    ("middle", "pairs", "warning"),
    [
        (f"<!-- {tu('no', 'nein') * 5000} -->", [], ""),
        (tu("<![CDATA[" + "</tu>" * 60_000 + "]]>", "b"), [("</tu>" * 60_000, "b")], ""),
        (tu("&#228; &amp;lt;", "b"), [("ä &lt;", "b")], ""),
        (tu("e\u0301  \t&quot;", "b", ("DE", "en-GB")), [("b", 'é "')], ""),
        (tu(r"{\b a}", "b"), [("a", "b")], "RTF codes were left out of the text (line 6003)"),
        (tu("a\x02", "b"), [("a", "b")], "control character was removed (line 6003)"),
        (tu("a", " "), [], "text only in en (line 6003)"),
    ],
    ids=range(7),
)
def test_the_short_cut_leaves_the_unusual_to_the_parser(upload, middle, pairs, warning):
    plain = "".join(
        tu(f"Line {at} of the memory", "Eine Zeile des Speichers") for at in range(6000)
    )
    found = upload({"a": tmx_around(plain + middle + plain)})
    assert found[6000:-6000] == pairs
    assert len(found) == 12_000 + len(pairs)
    assert upload.warnings.endswith(warning)


@pytest.mark.parametrize(("fault", "cause"), [(b"</tuv>", "malformed"), (b"\xe4", "not UTF-8")])
def test_a_fault_far_into_a_file_has_its_true_line(upload, fault, cause):
    body = tu("größer", "b") * 70_000 + tu("FAULT", "b") + tu("a", "b") * 5000
    with pytest.raises(BadInput, match=cause) as refusal:
        upload({"a": tmx_around(body).encode().replace(b"FAULT", fault)})
    assert refusal.value.line == 70_003
