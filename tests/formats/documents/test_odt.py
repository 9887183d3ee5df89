import pytest

from language.errors import BadInput
from tests.formats.documents.builders import OPEN_DOCUMENT, odt_body

BODY = """
<text:tracked-changes><text:changed-region><text:deletion><text:p>old</text:p></text:deletion>
</text:changed-region></text:tracked-changes>
<text:h>Fares</text:h>
<text:p>The<text:s/><text:span>new</text:span> ferry<text:note><text:note-citation>1\
</text:note-citation><text:note-body><text:p>A note.</text:p></text:note-body></text:note>
<office:annotation><text:p>Check.</text:p></office:annotation>leaves<draw:frame><draw:text-box>
<text:p>A box.</text:p></draw:text-box></draw:frame>.</text:p>
<text:list><text:list-item><text:p>An item</text:p></text:list-item></text:list>
<table:table><table:table-row><table:table-cell><text:p>A cell</text:p></table:table-cell>
</table:table-row></table:table>
"""
FLAT = (
    f'<office:document {OPEN_DOCUMENT} office:mimetype="application/vnd.oasis.opendocument.text">'
    f"<office:body><office:text>{BODY}</office:text></office:body></office:document>"
)


@pytest.mark.parametrize("data", [odt_body(BODY), FLAT], ids=["zipped", "flat"])
def test_text_is_read_with_frames_and_notes_after_it(read, data):
    expected = ["Fares", "The new ferry leaves.", "A box.", "An item", "A cell", "A note."]
    assert read(data) == expected
    assert read.skipped == {"tracked deletions": 1, "comments": 1}


def test_an_encrypted_file_is_refused(read):
    with pytest.raises(BadInput, match="encrypted"):
        read(odt_body(BODY, {"META-INF/manifest.xml": "<m><encryption-data/></m>"}))
