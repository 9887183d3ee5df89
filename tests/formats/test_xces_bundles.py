import gzip

import pytest

from formats import xces
from formats.model import Annotation, Link, Memory, Sentence, Span
from language.errors import BadInput
from tests.formats.given import links, sentences, zipped

TOKENISED = """<?xml version="1.0"?><text><p><s id="s1">
 <chunk type="NP"><w lem="it" id="w1">It</w></chunk>
 <w lem="be">'s</w>
 <w lem="late">late</w>
</s></p><p><s id="s2"><w>Go</w></s><s id="s3"><w>Now</w></s></p></text>"""
LINKS = links(["s1;s1", ";s2", "s3;s2 s3"], "de/a.xml.gz", "en/a.xml.gz").replace(';s2"', 's2;"')
GERMAN = sentences(["Es ist spät", "Na", "Geh jetzt"])


def test_an_opus_download_is_links_and_a_zip_a_language(upload):
    files = {
        "de-en.xml.gz": gzip.compress(LINKS.encode()),
        "de.zip": zipped({"Books/xml/de/a.xml": GERMAN, "README": "About"}),
        "en.zip": zipped({"Books/xml/en/a.xml": TOKENISED, "Books/xml/en/b.xml": TOKENISED}),
    }
    [bitext] = upload.items(files)
    assert bitext.links == [Link(("1",), ("1",)), Link((), ("2",)), Link(("2", "3"), ("3",))]
    first, second, third = bitext.source.sentences
    assert [s.starts_paragraph for s in (first, second, third)] == [True, True, False]
    assert first.text == "It 's late"
    assert first.annotation.words[1] == (3, 5, {"lem": "be"})
    assert first.annotation.regions == [(0, 2, {"type": "chunk", "label": "NP"})]
    assert "a document that no link names" in upload.warnings


def test_raw_text_gets_the_words_of_its_tokenised_twin(upload):
    tree = {
        "c/xml/de-en.xml": LINKS,
        "c/xml/de-en/a.xml": LINKS,
        "c/xml/de/a.xml": GERMAN,
        "c/xml/en/a.xml": TOKENISED,
        "c/raw/en/a.xml": sentences(["It's late", "Go", "Now"]),
    }
    first, second = upload.units({"c.zip": zipped(tree)})
    assert first.texts == {"en": "It's late", "de": "Es ist spät"}
    assert first.annotations["en"].words[1] == (2, 4, {"lem": "be"})
    assert second.texts == {"en": "Go Now", "de": "Geh jetzt"}


def our_export(parts, joined=False):
    tree = {"README.md": "# Ours", "raw/1/a.tmx": "<tmx/>", "logs/1.log": "Read."}
    for number in sorted(range(1, parts + 1), key=str):
        stem = "1-1-a" + (f".part{number}" if number > 1 else "")
        for lang in ("deu", "eng"):
            text = xces.Text()
            words = Annotation([Span(0, 3, {"pos": "X"})], [Span(0, 5, {"type": "name"})])
            text["1"] = Sentence(f"{lang} {number}", meta={"tuid": "t"}, annotation=words)
            text["2"] = Sentence("more")
            tree[f"xml/{lang}/{stem}.xml"] = xces.write_text(text, {})
        link = Link(("1", "2") if joined else ("1",), ("1",))
        docs = f"xml/deu/{stem}.xml", f"xml/eng/{stem}.xml"
        tree[f"xml/deu-eng/{stem}.ces"] = xces.write_links([link], *docs)
        tree[f"xml/deu-eng/{stem}.alt-x.ces"] = xces.write_links([Link(("2",), ("2",))], *docs)
    tree["xml/deu-eng.xml"] = xces.write_link_list(["deu-eng/1-1-a.ces"])
    return {"export.zip": zipped(tree)}


def test_our_own_parts_are_one_document_in_order(upload):
    assert [type(item) for item in upload.items(our_export(11))] == [Memory]
    units = upload.units(our_export(11))
    assert [unit.texts["en"] for unit in units] == [f"eng {number}" for number in range(1, 12)]
    assert units[0].variants["en"] == {"tuid": "t"}
    assert units[0].annotations["en"] == ([(0, 3, {"pos": "X"})], [(0, 5, {"type": "name"})])


def test_parts_with_wider_links_are_one_bitext(upload):
    [bitext] = upload.items(our_export(2, joined=True))
    assert bitext.links == [Link(("1",), ("1", "2")), Link(("3",), ("3", "4"))]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"links": links(["s1;s1", "s1;s9"])}, r"links, line 3: .*“s9”, which de/a\.xml lacks"),
        ({"links": links(["s1 s1"])}, "line 2: .*semicolon"),
        (
            {"links": links(["s1;s1"], target="de/b.xml")},
            r"de/b\.xml, which is not among the files",
        ),
        ({"de/a.xml": GERMAN.replace("s2", "s1")}, "two sentences have the id “s1”"),
    ],
)
def test_links_that_lead_nowhere_are_refused(upload, change, cause):
    with pytest.raises(BadInput, match=cause):
        upload({"links": links(["s1;s1"]), "en/a.xml": TOKENISED, "de/a.xml": GERMAN, **change})
