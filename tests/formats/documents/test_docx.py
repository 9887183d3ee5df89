import docx
import pytest

from language.errors import BadInput
from tests.formats.documents.builders import WORD, docx_body, docx_of, saved, unzipped, zipped


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(*content):
    return f"<w:p>{''.join(content)}</w:p>"


def mark(kind):
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def test_tables_are_read_in_place_and_merged_cells_once(read):
    document = docx.Document()
    document.add_paragraph("Before")
    table = document.add_table(2, 2)
    table.cell(0, 0).merge(table.cell(0, 1)).text = "Fares"
    table.cell(1, 0).text = "Adults"
    table.cell(1, 1).add_table(1, 1).cell(0, 0).text = "Five euros"
    document.add_paragraph("After")
    assert read(saved(document)) == ["Before", "Fares", "Adults", "Five euros", "After"]


def test_tracked_changes_are_accepted(read):
    body = paragraph(
        "<w:pPr><w:rPr><w:del/></w:rPr></w:pPr>",
        run("The "),
        "<w:del><w:r><w:delText>old </w:delText></w:r></w:del>",
        f"<w:ins>{run('new ')}</w:ins><w:moveFrom>{run('late ')}</w:moveFrom>",
    ) + paragraph(run("ferry is "), f"<w:moveTo>{run('late')}</w:moveTo>", run("!", "<w:vanish/>"))
    row = f"<w:tr><w:trPr><w:del/></w:trPr><w:tc>{paragraph(run('Gone'))}</w:tc></w:tr>"
    assert read(docx_body(f"{body}<w:tbl>{row}</w:tbl>")) == ["The new ferry is late"]
    assert read.skipped == {"tracked deletions": 2, "hidden passages": 1}


def test_fields_links_and_content_controls_give_what_they_show(read):
    code = "<w:r><w:instrText>IF</w:instrText></w:r>"
    inner = mark("begin") + code + mark("separate") + run("1") + mark("end")
    field = mark("begin") + code + inner + mark("separate") + run("page 3") + mark("end")
    text = paragraph(run("See "), field, f"<w:hyperlink>{run(' online')}</w:hyperlink>")
    prompt = f"<w:sdtPr><w:showingPlcHdr/></w:sdtPr><w:sdtContent>{paragraph(run('Click'))}"
    body = (
        f"<w:sdt><w:sdtContent>{text}</w:sdtContent></w:sdt><w:sdt>{prompt}</w:sdtContent></w:sdt>"
    )
    assert read(docx_body(body)) == ["See page 3 online"]


def test_a_text_box_is_read_once_after_its_paragraph(read):
    box = f"<w:txbxContent>{paragraph(run('Mind the gap.'))}</w:txbxContent>"
    both = (
        '<w:r><mc:AlternateContent xmlns:mc="urn:mc">'
        f"<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback></mc:AlternateContent></w:r>"
    )
    body = paragraph(run("Boats "), both, run("wait."))
    assert read(docx_body(body)) == ["Boats wait.", "Mind the gap."]


def test_a_line_break_ends_a_sentence_unless_it_goes_on(read):
    data = docx_of(["Harbour Office\nQuay 3", "The ferry\nleaves\tat noon."])
    assert read(data) == ["Harbour Office | Quay 3", "The ferry leaves at noon."]


def with_relation(data, role, target):
    members = unzipped(data)
    kind = f"http://schemas.openxmlformats.org/officeDocument/2006/relationships/{role}"
    relation = f'<Relationship Id="x" Type="{kind}" Target="{target}"/></Relationships>'
    name = "word/_rels/document.xml.rels"
    members[name] = members[name].replace(b"</Relationships>", relation.encode())
    return members


def test_notes_follow_the_body_and_margins_are_left_out(read):
    document = docx.Document()
    document.add_comment(document.add_paragraph("Body.").runs, "Check this.")
    document.sections[0].header.paragraphs[0].text = "Running head"
    members = with_relation(saved(document), "footnotes", "notes.xml")
    note = f"<w:footnote>{paragraph(run('A note.'))}</w:footnote>"
    members["word/notes.xml"] = f"<w:footnotes {WORD}>{note}</w:footnotes>"
    assert read(zipped(members)) == ["Body.", "A note."]
    assert read.skipped == {"headers and footers": 1, "comments": 1}


def test_a_missing_picture_does_not_stop_the_text(read):
    assert read(zipped(with_relation(docx_of(["Body."]), "image", "NULL"))) == ["Body."]


def test_strict_files_are_read(read):
    members = unzipped(docx_of(["Body."]))
    old, new = b"schemas.openxmlformats.org/wordprocessingml/2006", b"purl.oclc.org/ooxml/word"
    assert read(zipped({name: data.replace(old, new) for name, data in members.items()})) == [
        "Body."
    ]


def test_an_external_entity_is_not_read(read, tmp_path):
    (secret := tmp_path / "secret").write_text("hidden")
    members = unzipped(docx_of(["Body."]))
    members["word/document.xml"] = (
        f'<!DOCTYPE d [<!ENTITY e SYSTEM "{secret.as_uri()}">]>'
        f"<w:document {WORD}>{paragraph(run('A &e; B'))}</w:document>"
    )
    with pytest.raises(BadInput, match="entit"):
        read(zipped(members))
