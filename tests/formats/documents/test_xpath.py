import pytest

from language.errors import BadInput

BOOK = """<?xml version="1.0"?>
<book xmlns="urn:book" xmlns:m="urn:meta"><m:title short="Ferry">The ferry</m:title>
  <p xml:lang="en">It leaves
     at <em>no</em>on.</p><p xml:lang="de">Sie fährt mittags.</p>
  <s><w>Two</w><w>words</w></s>
</book>"""


@pytest.mark.parametrize(
    ("xpath", "expected"),
    [
        ("//p", ["It leaves at noon.", "Sie fährt mittags."]),
        ("//p[@xml:lang='en'] | //em", ["It leaves at noon."]),
        ("//title", ["The ferry"]),
        ("/book/m:title/@short", ["Ferry"]),
        ("//s", ["Two words"]),
        ("//w/text()", ["Two", "words"]),
    ],
)
def test_each_selected_node_is_a_paragraph(read, xpath, expected):
    assert read(BOOK, xpath=xpath) == expected


@pytest.mark.parametrize(
    ("xpath", "cause"),
    [
        (None, "an XPath must say where its text is; most of it is in //p"),
        ("//para", "selects no text; most of it is in //p"),
        ("count(//p)", "selects no text"),
        ("//p[", "is not valid"),
        ("//x:p", "is not valid"),
        ("document('other.xml')", "is not valid"),
    ],
)
def test_a_missing_or_useless_xpath_is_explained(read, xpath, cause):
    with pytest.raises(BadInput, match=cause):
        read(BOOK, xpath=xpath)
