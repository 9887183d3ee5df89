import re
from collections import Counter

import pytest
from lxml import etree
from translate.storage import xliff, xliff2

from language.errors import BadInput
from tests.fixtures.engines import python_engine
from tests.formats.given import xliff2_around, xliff_around
from tests.workbench.markup.test_command import FIGURE_10, NATIVE, TRACE
from workbench.xliff.filling import Found

MT = 'state="needs-review-translation" state-qualifier="mt-suggestion"'
NEW = f'<target xml:lang="de" {MT}>'


def unit(inner, attributes=""):
    return xliff_around(f'<trans-unit id="1"{attributes}>{inner}</trans-unit>')


def seg(mid, text):
    return f'<mrk mtype="seg" mid="{mid}">{text}</mrk>'


SEGMENTED = f"<source>A. B.</source><seg-source><g>{seg(1, 'a.')} {seg(2, 'b.')}</g></seg-source>"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("<source>a</source><note/>", f"<source>a</source>{NEW}A</target><note/>"),
        ("\r\n\t<source> a </source>", f"\r\n\t<source> a </source>\r\n\t{NEW} A </target>"),
        ("<source>a</source><target />", f"<source>a</source><target {MT}>A</target>"),
        (
            "<source>a</source><target x='/' state='new'>a</target>",
            f"<source>a</source><target x='/' {MT}>A</target>",
        ),
        (SEGMENTED, f"{SEGMENTED}{NEW}<g>{seg(1, 'A.')} {seg(2, 'B.')}</g></target>"),
        (
            f'{SEGMENTED}<target>{seg(1, "Eins")}<mrk mtype="seg" mid="2"/></target>',
            f"{SEGMENTED}<target {MT}>{seg(1, 'Eins')}{seg(2, 'B.')}</target>",
        ),
        (
            "<source>3.5 <x/></source>",
            '<source>3.5 <x/></source><target xml:lang="de" state="needs-review-translation">'
            "3.5 <x/></target>",
        ),
    ],
)
def test_targets(fill, before, after):
    assert fill(unit(before)) == unit(after)


@pytest.mark.parametrize(
    ("source", "heard", "target"),
    [
        ('go <g id="1">far</g> now', "go far now", 'GO <g id="1">FAR</g> NOW'),
        ("see http://a.example/b?c&amp;d now", "see now", "SEE http://a.example/b?c&amp;d NOW"),
        ("<![CDATA[<b>a</b> & b]]>", "a & b", "&lt;b&gt;A&lt;/b&gt; &amp; B"),
        ("one\n<x/> two", "one two", "ONE\n<x/> TWO"),
        ("one\n  - two", "one - two", "ONE\n  - TWO"),
        ('a <mrk mtype="protected">b</mrk> c', "a c", 'A <mrk mtype="protected">b</mrk> C'),
        ("a <ph>x<sub>b</sub></ph> c", "a c", "A <ph>x<sub>b</sub></ph> C"),
    ],
)
def test_the_engine_sees_only_text(fill, source, heard, target):
    result = fill(unit(f"<source>{source}</source>", ' xml:space="preserve"'))
    assert fill.engine.heard[0] == heard
    assert f"{NEW}{target}</target>" in result


@pytest.mark.parametrize(
    "file",
    [
        unit("<source>a</source><target>b</target>"),
        unit("<source>a</source><target>a</target>"),
        unit('<source>a</source><target state="needs-translation">b</target>'),
        unit("<source>a</source>", ' translate="no"'),
        unit('<source>a</source><target state="final"/>'),
        unit(f"{SEGMENTED}<target>Eins. Zwei.</target>"),
        unit(f"{SEGMENTED}<target>{seg(1, 'Eins. Zwei.')}</target>"),
        unit("<source/>"),
        xliff_around('<group translate="no"><trans-unit><source>a</source></trans-unit></group>'),
        xliff2_around('<unit translate="no"><segment><source>a</source></segment></unit>'),
    ],
)
def test_what_is_respected(fill, file):
    assert fill(file) == file
    assert fill.engine.heard == []


def test_copies_are_filled_on_request(fill):
    assert ">A</target>" in fill(unit("<source>a</source><target>a</target>"), copies=True)


def test_a_memory_comes_before_the_engine_and_gets_the_tags(fill):
    matches = {"Call IBM.": [Found(100, "Call IBM.", "IBM anrufen & gut.", "ana/m")]}
    result = fill(unit("<source>Call <g>IBM</g>.</source>"), matches=matches)
    assert '"exact-match"><g>IBM</g> anrufen &amp; gut.</target>' in result
    assert fill.engine.heard == []


def test_alternatives_stand_before_a_tools_own_elements_and_only_once(fill):
    own = "<source>a cat</source><target>x</target><note>n</note>"
    matches = {"a cat": [Found(80, "a hat", "ein Hut", "ana/m")]}
    result = fill(unit(f"{own}<mq:x/>"), "alt-trans", matches=matches)
    assert result == unit(
        f'{own}<alt-trans match-quality="80" origin="ana/m"><source>a hat</source>'
        '<target xml:lang="de">ein Hut</target></alt-trans><alt-trans origin="shout">'
        '<source>a cat</source><target xml:lang="de">A CAT</target></alt-trans><mq:x/>'
    )
    assert fill(result, "alt-trans", matches=matches) == result


def test_version_2_targets_state_their_language(fill):
    before = xliff2_around("<unit><segment><source>a <pc id='1'>b</pc></source></segment></unit>")
    after = before.replace("</source>", "</source><target>A <pc id='1'>B</pc></target>")
    assert fill(before.replace(' trgLang="de"', ""), langs=["de"]) == after


def test_version_2_matches(fill):
    data = '<originalData><data id="d">%s</data></originalData>'
    code = '<ph id="s1" dataRef="d"/>'
    before = f"<unit>{data}<segment><source>a {code}</source></segment></unit>"
    result = fill(xliff2_around(before), "alt-trans")
    assert result == xliff2_around(
        '<unit><mtc:matches xmlns:mtc="urn:oasis:names:tc:xliff:matches:2.0">'
        f'<mtc:match ref="#s2" type="mt" similarity="100" origin="shout">{data}'
        f"<source>a {code}</source><target>A {code}</target></mtc:match></mtc:matches>"
        f'{data}<segment id="s2"><source>a {code}</source></segment></unit>'
    )
    assert fill(result, "alt-trans") == result


def test_a_prefix_is_kept(fill):
    file = re.sub("<(/?)", r"<\1x:", unit("<source>a</source>")).replace("xmlns=", "xmlns:x=")
    assert f'</x:source><x:target xml:lang="de" {MT}>A</x:target>' in fill(file)


@pytest.mark.parametrize(
    ("declared", "encoding", "mark", "target"),
    [
        ("UTF-8", "utf-8", "\ufeff", "Ÿ É"),
        ("UTF-16", "utf-16-be", "\ufeff", "Ÿ É"),
        ("UTF-16", "utf-16-le", "", "Ÿ É"),
        ("windows-1252", "cp1252", "", "Ÿ É"),
        ("ISO-8859-1", "latin-1", "", "&#376; &#201;"),
        ("ISO-8859-1", "utf-8", "", "&#376; &#201;"),
    ],
)
def test_every_other_byte_stays(fill, declared, encoding, mark, target):
    head = f"{mark}<?xml version='1.0' encoding='{declared}' ?>\r\n<!-- <xliff> -->\r\n"
    head += '<!DOCTYPE xliff SYSTEM "xliff.dtd">'
    source = "<!-- <target/> --><source >ÿ é</source >"
    before, after = (
        f"{head}{unit(inner)}<?x?>\n" for inner in (source, f"{source}{NEW}@</target>")
    )
    assert fill(before.encode(encoding)) == after.replace("@", target).encode(encoding)


def test_the_papers_example_through_a_moses_decoder(fill, set_engines):
    code = f"assert lines == ['aix was created by ibm .']; print({TRACE!r})"
    moses = python_engine(code, trace="phrases", tokenised=True, lowercase=True)
    file = unit(f"<source>{NATIVE}</source>").replace('"de"', '"cs"')
    result = fill(file, "alt-trans", set_engines(moses=moses)["moses"])
    assert f'<target xml:lang="cs">{FIGURE_10}</target></alt-trans>' in result


def test_tags_follow_their_words_through_apertium(fill, set_engines, apertium):
    file = unit('<source>The <g id="1">red</g> car is in the <g id="2">big house</g>.</source>')
    result = fill(file.replace('"de"', '"es"'), engine=set_engines(mt=apertium)["mt"])
    assert 'coche <g id="1">rojo</g>' in result
    assert '<g id="2">casa grande</g>.' in result


@pytest.mark.parametrize(
    ("file", "langs", "cause"),
    [
        ("<tmx/>", (), "not an XLIFF file: its root element is <tmx>"),
        ("", (), "it is not XML"),
        (unit("<source>a</source>")[:-9], (), "may be truncated"),
        (unit("<note/>"), (), "a.xlf, line 3: a <trans-unit> has no <source>"),
        (xliff_around(""), (), "no units"),
        (unit("<source>a</source>"), ["fr"], "target language is German, not French"),
        (unit("<source/>").replace("target-", "x-"), (), "does not state its target language"),
        ('<!DOCTYPE xliff [<!ENTITY e "x">]>' + unit("<source>&e;</source>"), (), "not expanded"),
    ],
)
def test_refusals(fill, file, langs, cause):
    with pytest.raises(BadInput, match=cause):
        fill(file, langs=langs)


TARGET = re.compile(rb"\s*<target\b[^>]*?(?:/>|>.*?</target>)", re.DOTALL)
ADDED = re.compile(rb'\s*<(alt-trans(?=[^>]*origin="shout")|mtc:matches)\b.*?</\1>', re.DOTALL)


def inline_tags(element):
    return Counter((tag.tag, *sorted(tag.items())) for tag in element.iterdescendants("*"))


def check_filled(before, after, removed):
    """Gives the elements that were written."""
    assert removed.sub(b"", after) == removed.sub(b"", before)
    root = etree.fromstring(after)
    reader = xliff2.Xliff2File if root.get("srcLang") else xliff.xlifffile
    sources = [[unit.source for unit in reader.parsestring(data).units] for data in (before, after)]
    assert sources[0] == sources[1] != []
    old = {
        etree.tostring(target, with_tail=False)
        for target in etree.fromstring(before).iter("{*}target")
    }
    return [
        target
        for target in root.iter("{*}target")
        if etree.tostring(target, with_tail=False) not in old
    ]


@pytest.mark.parametrize("way", ["target", "emptied", "alt-trans"])
def test_every_sample_comes_back_unchanged_outside_what_is_filled(fill, shared, way):
    paths = [path for path in (shared / "samples" / "xliff").iterdir() if path.suffix != ".tsv"]
    written = 0
    for path in paths:
        before = TARGET.sub(b"", path.read_bytes()) if way == "emptied" else path.read_bytes()
        where, removed = ("alt-trans", ADDED) if way == "alt-trans" else ("target", TARGET)
        after = fill(before, where)
        for target in check_filled(before, after, removed):
            *_, source = target.getparent().iterchildren("{*}source", "{*}seg-source")
            assert inline_tags(target) == inline_tags(source), path
            written += 1
        if way == "emptied":
            assert fill.counts["unfilled"] == fill.counts["translated"] == 0, path
    assert written > len(paths) / 2
