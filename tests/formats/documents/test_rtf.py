import pytest

from language.errors import BadInput

FONTS = r"{\fonttbl{\f0 Arial;}{\f1\fcharset204 Arial Cyr;}{\f2\fcharset128 Mincho;}}"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (r"\'e8esky {\f1 \'e4\'ee\'ec} \'e8", ["česky дом č"]),
        (r"{\f2 \'93\'fa\'96\{\'83e}", ["日本テ"]),
        (r"\u1076?\uc2\u1086\'3f\'3f\uc0\u1084 !", ["дом!"]),
        (r"Hi \u-10179?\u-8704?", ["Hi 😀"]),
        (r"\ldblquote a\rdblquote \~\{b\} c\-d\_e \\", ["“a”\xa0{b} cd-e \\"]),
        (r"See {\field{\*\fldinst HYPERLINK x}{\fldrslt this}}.", ["See this."]),
        (r"A\cell B\cell\row C", ["A", "B", "C"]),
        (r"A{\footnote Note.} b.\par C.", ["A b.", "C.", "Note."]),
        (r"A{\shp{\*\shpinst{\sp{\sn x}}{\shptxt Box}}{\shprslt Box}} b", ["A b", "Box"]),
        (r"{\header Head}{\info{\title T}}{\*\unknown x}{\listtext 1.}A", ["A"]),
        (r"A {\deleted old }{\v hidden }new", ["A new"]),
        (r"A{\pict\bin3 }{}} b", ["A b"]),
        ("One\\\nTwo", ["One", "Two"]),
    ],
)
def test_text(read, body, expected):
    assert read(r"{\rtf1\ansi\ansicpg1250" + FONTS + body + "}\0") == expected


def test_text_after_a_stray_brace_is_not_lost_in_silence(read):
    with pytest.raises(BadInput, match="damaged"):
        read(r"{\rtf1 One}\par Two}")
