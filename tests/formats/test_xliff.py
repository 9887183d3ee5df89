import pytest

from language.errors import BadInput
from tests.formats.given import PAIRS, xliff, xliff2_around, xliff_around

KEPT = "<trans-unit><source>Yes</source><target>Ja</target></trans-unit>"


def seg(mid, text):
    return f'<mrk mtype="seg" mid="{mid}">{text}</mrk>'


def test_segments_pair_by_their_id(upload):
    unit = (
        f'<trans-unit id="7"><source>One. Two. Three.</source><seg-source><g id="1">'
        f"{seg(1, 'One.')} {seg(2, 'Two.')}</g>{seg(3, 'Three.')}</seg-source>"
        f"<target>{seg(2, 'Zwei.')} {seg(1, 'Eins.')}</target><note>Counting</note></trans-unit>"
    )
    units = upload.units({"a": xliff_around(unit)})
    assert [tuple(unit.texts.values()) for unit in units] == [("One.", "Eins."), ("Two.", "Zwei.")]
    assert units[1].meta == {"tuid": "7#2", "note": "Counting"}
    assert "skipped 1" in upload.warnings


def test_a_target_without_segments_pairs_with_the_whole_source(upload):
    unit = (
        f"<trans-unit><source>One. Two.</source><seg-source>{seg(1, 'One.')} {seg(2, 'Two.')}"
        "</seg-source><target>Eins und zwei.</target></trans-unit>"
    )
    assert upload({"a": xliff_around(unit)}) == [("One. Two.", "Eins und zwei.")]


@pytest.mark.parametrize(
    ("unit", "what"),
    [
        (KEPT.replace("<trans-unit", '<trans-unit translate="no"'), 'translate="no"'),
        (f'<group translate="no"><group>{KEPT}</group></group>', 'translate="no"'),
        (KEPT.replace("<target", '<target equiv-trans="no"'), 'equiv-trans="no"'),
        (
            "<trans-unit><source>a</source><alt-trans><target>b</target></alt-trans></trans-unit>",
            "alt-trans",
        ),
        (
            "<trans-unit><source>a</source><mq:target>b</mq:target></trans-unit>",
            "text only in en",
        ),
    ],
)
def test_what_is_no_translation_is_skipped(upload, unit, what):
    assert upload({"a": xliff_around(unit + KEPT)}) == [("Yes", "Ja")]
    assert what in upload.warnings


@pytest.mark.parametrize(
    "target",
    [
        '<mrk mtype="x-sdl-deleted">Nein</mrk><mrk mtype="x-sdl-added">Ja</mrk>',
        '<mrk mtype="x-mq-tc" mq:tctype="del">Nein</mrk><mrk mq:tctype="ins">Ja</mrk>',
        '<bx id="1"/><g id="2">J</g><ph>&lt;mq:ch/><sub>Nein</sub></ph>a<ex id="1"/>',
    ],
)
def test_codes_and_tracked_deletions_are_left_out(upload, target):
    assert upload({"a": xliff_around(KEPT.replace("Ja", target))}) == [("Yes", "Ja")]


def test_version_2_gives_a_pair_a_segment(upload):
    body = """<group translate="no">
      <unit id="0"><segment><source>No</source><target>Nein</target></segment></unit>
      <unit id="1" translate="yes">
        <matches xmlns="urn:m"><match><source>Once</source><target>Einst</target></match></matches>
        <notes><note>Counting</note></notes><originalData><data id="d">%s</data></originalData>
        <segment><source><pc id="1">One</pc><ph id="2"/>.</source><target>Eins.</target></segment>
        <ignorable><source>*</source><target>*</target></ignorable>
        <segment><source><sc id="3"/>Two<cp hex="B"/>more</source><target>Zwei</target></segment>
      </unit></group>"""
    units = upload.units({"a": xliff2_around(body)})
    assert [tuple(unit.texts.values()) for unit in units] == [
        ("One.", "Eins."),
        ("Two more", "Zwei"),
    ]
    assert units[0].meta == {"tuid": "1#1", "note": "Counting"}


def test_each_file_has_its_own_languages(upload):
    second = f'</body></file><file source-language="en" target-language="fr"><body>{KEPT}'
    file = xliff_around(KEPT + second.replace("Ja", "Oui"))
    assert upload({"a": file}, "en,fr") == [("Yes", "Oui")]


def test_an_unstated_target_language_is_the_other_one_asked_for(upload):
    file = xliff_around(KEPT, 'source-language="en-US"')
    assert upload({"a": file}, "de,en") == [("Ja", "Yes")]
    with pytest.raises(BadInput, match="target language is not stated"):
        upload({"a": file}, "")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (xliff_around("<trans-unit><target>Ja</target></trans-unit>"), "line 3.*no <source>"),
        (xliff_around(KEPT.replace("<target>", "<target/><target>")), "line 3.*several"),
        (xliff2_around("<unit><segment/></unit>"), "line 2.*no <source>"),
        (xliff(PAIRS)[:-30], "line 6.*truncated"),
    ],
)
def test_broken_structure_is_refused(upload, content, cause):
    with pytest.raises(BadInput, match=cause):
        upload({"a": content})
