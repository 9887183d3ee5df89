import io

import pytest
from lxml import etree

from formats.model import Unit
from formats.options import Options
from formats.polyphraz import cpxm, files, mpm
from formats.polyphraz.polyphrases import Polyphrase, Proposal
from formats.report import Report
from formats.writing import WRITERS
from language.errors import BadInput
from tests.formats.given import PAIRS

# For each element of a format: its content, and its required attributes.
GRAMMARS = {
    "cxm": {
        "document": ("information, sentence*", ""),
        "sentence": ("segment*", "sentence-id xml:lang"),
        "segment": ("#PCDATA", "segment-id"),
    },
    "cpxm": {
        "document": ("information, polyphrase*", ""),
        "polyphrase": ("monolingual-component*", "polyphrase-id"),
        "monolingual-component": ("segment*", "xml:lang"),
        "segment": ("proposal", ""),
        "proposal": ("#PCDATA", "proposal-id"),
    },
    "mpm": {
        "document": ("information, generator*", ""),
        "generator": ("instance*", "original context"),
        "instance": ("segment*", "xml:lang"),
        "segment": ("proposal", "node-of-corespondance-id"),
        "proposal": ("#PCDATA", ""),
    },
}
COUNTS = {"cxm": "sentences", "cpxm": "polyphrases", "mpm": "generator"}


def document(body):
    head = '<!DOCTYPE document SYSTEM "CXM.dtd">\n<document><information document-name="a"/>'
    return f"{head}\n{body}</document>"


def sentence(name, lang, *texts):
    segments = "".join(f'<segment segment-id="1">\n {text}\n</segment>' for text in texts)
    return f'<sentence sentence-id="{name}" xml:lang="{lang}">{segments}</sentence>\n'


def instance(lang, **nodes):
    segments = (
        f'<segment node-of-correspondence-id="{node}"><proposal>{text}</proposal></segment>'
        for node, text in nodes.items()
    )
    return f'<instance xml:lang="{lang}">{"".join(segments)}</instance>'


@pytest.mark.parametrize("kind", GRAMMARS)
def test_what_is_written_is_valid(kind):
    count = f"number-of-{COUNTS[kind]}"
    about = {"information": ("#PCDATA", f"document-name coding-set number-of-languages {count}")}
    rules = ""
    for name, (content, attributes) in (GRAMMARS[kind] | about).items():
        rules += f"<!ELEMENT {name} ({content})>"
        rules += "".join(f"<!ATTLIST {name} {key} CDATA #REQUIRED>" for key in attributes.split())
    stream = io.BytesIO()
    WRITERS[kind]((Unit({"en": one, "de": other}) for one, other in PAIRS), ["en", "de"], stream)
    root = etree.fromstring(stream.getvalue())
    etree.DTD(io.StringIO(rules)).assertValid(root)
    assert (root[0].get(count), root[0].get("number-of-languages")) == ("4", "2")


@pytest.mark.parametrize("module", [cpxm, mpm])
def test_proposals_come_back_with_author_and_version(upload, module):
    spanish = [Proposal("Sí & no", "1.2", 'a"na', "2"), Proposal("Si", "1.1", "mt", "1")]
    written = [Polyphrase("p<1", {"en": [Proposal("Yes", "1")], "es": spanish})]
    stream = io.BytesIO()
    module.write_polyphrases(written, stream, "a & b")
    [file] = upload.files({"a": stream.getvalue()})
    assert list(files.read_polyphrases(file, Options(), Report())) == written
    assert upload({"a": stream.getvalue()}, "en,es") == [("Yes", "Sí & no")]
    assert "skipped 1: a further proposal" in upload.warnings


def test_cxm_sentences_pair_by_id_wherever_they_stand(upload):
    body = sentence(9, "EN", "Yes") + sentence(2, "EN", "No") + sentence(3, "EN", "Alone")
    body += sentence(2, "DE", "Nein", "Nee") + sentence(9, "DE", "Ja")
    assert upload({"a": document(body)}) == [("Yes", "Ja"), ("No", "Nein")]
    assert "skipped 1: a unit with text only in en" in upload.warnings


def test_cxm_as_the_papers_example_nests_it(upload):
    sides = '<sentence xml:lang="EN">Yes</sentence><sentence xml:lang="DE">Ja</sentence>'
    body = f'<sentence sentence-id="1">{sides}</sentence>'
    assert upload({"a": document(body)}) == [("Yes", "Ja")]
    assert upload.warnings == ""


def test_cxm_files_with_one_language_each_are_assembled(upload):
    texts = {"e1": ("en", "Yes"), "d2": ("de", "Nein"), "d1": ("de", "Ja"), "e2": ("en", "No")}
    given = {name: document(sentence(1, *said)) for name, said in texts.items()}
    assert sorted(upload(given)) == [("No", "Nein"), ("Yes", "Ja")]
    del given["d2"]
    with pytest.raises(BadInput, match="do not pair: there are 2 in en, 1 in de"):
        upload(given)


@pytest.mark.parametrize(
    ("original", "instances", "pairs"),
    [
        ("A", instance("en", a="A", b="B") + instance("de", b="b", a="a"), ["Aa", "Bb"]),
        ("en", instance("de", x="a") + instance("en", y="A"), ["Aa"]),
        ("A", instance("de", x="a"), ["Aa"]),
    ],
)
def test_mpm_generators(upload, original, instances, pairs):
    body = f'<generator original="{original}" context="">{instances}</generator>'
    assert upload({"a": document(body)}) == list(map(tuple, pairs))
    assert upload.warnings == ""


def test_other_documents_with_that_root_are_not_taken(upload):
    [file] = upload.files({"a": "<document><sentence>Yes</sentence></document>"})
    with pytest.raises(BadInput, match="not a CXM, CPXM or MPM file"):
        files.read_polyphrases(file, Options(), Report())
