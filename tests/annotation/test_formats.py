import json
import subprocess
from xml.sax.saxutils import escape

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from formats.annotated import content, cwb, czeng
from formats.annotated.survey import surveyed
from formats.annotated.words import Region, Word, join, place
from formats.model import Document, Unit
from language.errors import BadInput
from language.text import clean
from tests.annotation.examples import HOUSE, regions_in, tagged, unit, words_of, written
from tests.formats.given import Upload

AWKWARD = ["|", "]]>", "a b", "1\u00a0000", "_", "<s>", "</s>", "&amp;", "#", "%41", "a=b,c+d", '"']
values = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=4).map(clean).filter(bool)
described = st.dictionaries(st.sampled_from(["lemma", "pos", "tag", "feats", "Gloss"]), values)
kinds = st.sampled_from(["mwe", "ne", "NP", "s", "token"])


@st.composite
def sentences(draw):
    words = draw(st.lists(st.builds(Word, values, described), min_size=1, max_size=5))
    text = "".join(word.text + draw(st.sampled_from([" ", " ", ""])) for word in words).strip()
    if text != clean(text):
        text = " ".join(word.text for word in words)
    places = st.integers(0, len(words))
    extents = draw(st.lists(st.tuples(places, places), max_size=3, unique=True))
    regions = [Region(*extent, {"type": draw(kinds), "label": draw(values)}) for extent in extents]
    return text, place(text, words, regions)


@pytest.mark.parametrize("kind", ["atmx", "conllu", "cwb", "factored"])
@given(units=st.lists(st.builds(unit, en=sentences(), de=sentences()), min_size=1, max_size=2))
def test_any_annotation_comes_back(tmp_path_factory, kind, units):
    factors = ()
    if kind == "factored":
        sides = [side for one in units for side in one.annotations.values()]
        names = {name for side in sides for word in side.words for name in word.attributes}
        factors = ("word", *sorted(names), "regions", "space")
    file = written(kind, units, **({"factors": factors} if factors else {}))
    assert Upload(tmp_path_factory.getbasetemp()).units({"a": file}, factors=factors) == units


def memory(en, pt, header=""):
    sides = f'<tuv xml:lang="en"><seg>{en}</seg></tuv><tuv xml:lang="pt"><seg>{pt}</seg></tuv>'
    return f'<tmx version="1.4"><header>{header}</header><body><tu>{sides}</tu></body></tmx>'


def test_header_names_columns_and_tags_for_each_language(upload):
    header = etree.fromstring(written("atmx", [HOUSE]).encode())[0]
    props = {prop.get("type"): prop.text for prop in header}
    assert props["pos-fields-de"] == "word,lemma,pos,head,deprel"
    assert (props["pos-s-attributes-en"], props["pos-s-attributes-de"]) == ("s,chunk", "s")
    header = '<prop type="pos-fields">word,pos</prop>'
    header += '<prop type="x-columns" xml:lang="pt">lemma word</prop>'
    file = memory(escape("<s>boxes NNS</s>"), "<![CDATA[<s>\ncaixa\tcaixas\n</s>]]>", header)
    [read] = upload.units({"a": file}, "en,pt")
    assert read.annotations["en"].words == [(0, 5, {"pos": "NNS"})]
    assert read.annotations["pt"].words == [(0, 6, {"lemma": "caixa"})]


def test_struck_out_html_is_not_annotation(upload):
    file = memory(escape("<s>\nold price\n</s>"), escape("<s>preço antigo</s>"))
    assert upload({"a": file}, "en,pt") == [("<s> old price </s>", "<s>preço antigo</s>")]


def test_xml_tmx_reads_annotated_tmx(tmp_path):
    if subprocess.run(["sh", "-c", "perl -MXML::TMX::Reader -e1"], capture_output=True).returncode:
        pytest.skip("Debian's libxml-tmx-perl is not installed")
    odd = unit(en=tagged("a ]]> b", "a/a ]]>/x b/b"), de=tagged("süß", "süß/süß"))
    (tmp_path / "a.tmx").write_text(written("atmx", [HOUSE, odd]))
    script = """my $r = XML::TMX::Reader->new(shift); my @all;
        $r->for_tu(sub { push @all, $_[0]; undef });
        print JSON::PP->new->ascii->encode([$r->{header}{-prop}, @all])"""
    command = ["perl", "-MXML::TMX::Reader", "-MJSON::PP", "-e", script, tmp_path / "a.tmx"]
    props, first, second = json.loads(subprocess.check_output(command))
    assert props["pos-fields-en"] == ["word,lemma,pos,head,deprel"]
    assert '<chunk label="NP">\nthe\tthe\tDET\t7\tdet\n' in first["en"]["-seg"]
    assert "\n]]>\tx\t" in etree.fromstring(second["en"]["-seg"]).text
    assert "\nsüß\tsüß\t" in second["de"]["-seg"]


def rows(text):
    return "".join(line.strip().replace(" ", "\t") + "\n" for line in text.strip().split("\n"))


CONTRACTED = rows("""
    1 Vou ir VERB _ Mood=Ind 0 root _ _
    2-3 à _ _ _ _ _ _ _ _
    2 a a ADP _ _ 4 case _ _
    3 a o DET _ _ 4 det _ _
    4 praia praia NOUN _ _ 1 obl _ Gloss=beach|SpaceAfter=No
    5 . . PUNCT _ _ 1 punct _ _
""")


@pytest.mark.parametrize("through", ["conllu", "atmx", "cwb"])
def test_contractions_keep_their_text_and_their_words(upload, through):
    [read] = upload.units({"a.conllu": CONTRACTED}, "pt")
    assert read.texts == {"pt": "Vou à praia."}
    [again] = upload.units({"a": written(through, [read], ["pt"])}, "pt")
    assert written("conllu", [again], ["pt"]).endswith(f"# text = Vou à praia.\n{CONTRACTED}\n")


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: ("\n\n# a comment\n" + text.replace("\t", "  ")).rstrip(),
    ],
)
def test_conllu_as_people_save_it(upload, saved):
    assert upload.units({"a.txt": saved(CONTRACTED)}, "pt") == upload.units({"a": CONTRACTED}, "pt")


@pytest.mark.parametrize("kind", ["conllu", "cwb"])
def test_a_file_a_language_is_a_pair(upload, kind):
    ending = "vrt" if kind == "cwb" else kind
    files = {f"a.{lang}.{ending}": written(kind, [HOUSE] * 2, [lang]) for lang in ("en", "de")}
    assert upload.units(files, "") == [HOUSE] * 2
    assert [type(item) for item in upload.items(files, documents=True)] == [Document] * 2
    files[f"a.de.{ending}"] = written(kind, [HOUSE], ["de"])
    with pytest.raises(BadInput, match=rf"a\.de\.{ending}: the file ends after 1 sentences"):
        upload(files)


@pytest.mark.parametrize(
    ("name", "file", "message"),
    [
        ("a.conllu", CONTRACTED + "6\tx\n", "a.conllu, line 7: a CoNLL-U row has 10 columns"),
        ("a.conllu", CONTRACTED.replace("4\tpr", "7\tpr"), "line 5: word 7 stands where word 4"),
        ("a.conllu", CONTRACTED.replace("Gloss", "Regions"), "line 5: “beach” is not a region"),
        ("a.conllu", "# nothing\n", "a.conllu: the file has no sentences"),
        ("a.vrt", "<s>\n" + "<x>\n" * 1001 + "a\tb\n", "a.vrt: a sentence may have at most 1,000"),
        ("a.vrt", "<s>\na\tb\tc\td\n</s>\n", "a.vrt, line 2: “a b c d” has 4 columns, but 3"),
    ],
)
def test_faults_are_named(upload, name, file, message):
    with pytest.raises(BadInput, match=message):
        upload({name: file}, "pt")


@pytest.mark.parametrize("saved", [str.encode, lambda text: text.encode("utf-16")])
def test_factored_columns(upload, saved):
    file = saved("a|DT\tein|ART\r\n\r\nb|NN\t\r\n")
    assert upload({"a.txt": file}, factors=("word", "pos")) == [("a", "ein")]
    assert "skipped 1: a unit with text only in en (line 3)" in upload.warnings
    with pytest.raises(BadInput, match="line 1: there are more than 2 columns"):
        upload({"a.txt": "a|A\tb|B\tc|C"}, factors=("word", "pos"))


def test_a_text_that_is_not_of_its_words_is_reported(upload):
    file = f"# text = Something else altogether\n{CONTRACTED}"
    assert upload({"a": file}, "pt") == [("Vou à praia.",)]
    assert "repaired 1: a sentence's text is not that of its words" in upload.warnings


def test_other_vertical_files(upload):
    file = '<text id=a>\n<s>\n<np type="x">\nR&D\tNN\tr&d\n</np>\n<\tSYM\t<\n</s>\n</text>\n'
    [read] = upload.units({"a": file}, "en")
    assert words_of(read.texts["en"], read.annotations["en"], "lemma") == ["R&D/r&d", "</<"]
    assert regions_in("R&D <", read.annotations["en"]) == [("R&D", {"type": "np", "label": "x"})]
    assert "read as word, pos and lemma" in upload.warnings


def test_cwb_alignment_and_commands():
    lines = list(cwb.alignment([HOUSE, Unit({"en": "a b", "de": "c"})], "train", ["en", "de"]))
    assert lines == ["TRAIN_EN\ts\tTRAIN_DE\ts", "0\t7\t0\t7", "8\t9\t8\t8"]
    with surveyed([HOUSE], ["en", "de"]) as survey:
        commands = list(cwb.commands("train", survey.layouts))
        entry = cwb.registry_entry("train", "en", survey.layouts)
    assert "-P lemma -P pos -P head -P deprel -S s:0+id+lang+text -S chunk:2+label" in commands[1]
    assert {"ATTRIBUTE lemma", "STRUCTURE chunk_label", "ALIGNED train_de"} < set(entry.split("\n"))


def test_factors_are_chosen():
    assert written("factored", [HOUSE], ["de"], factors=["lemma", "pos"]).startswith("sie|PRON hab")


def test_joined_sentences_keep_their_trees():
    one = tagged("Go home", "Go/go/VERB/0 home/home/ADV/1")
    heads = [word.attributes["head"] for word in join([one, one]).words]
    assert heads == ["0", "1", "0", "3"]


def test_czeng_has_ten_columns():
    links = [(0, 0), (1, 1), (2, 6), (5, 4), (6, 5)]
    columns = czeng.line("a-1", HOUSE, ["en", "de"], links).split("\t")
    assert len(columns) == 10
    assert columns[1].startswith("She|she|PRON|1|3|nsubj has|have|AUX|2|3|aux")
    assert columns[2].split() == [
        "she|nsubj|1|2|complex|n:X|PRON",
        "live|root|2|0|complex|v:X|VERB",
        "old|amod|3|4|complex|adj:X|ADJ",
        "house|obl|4|2|complex|n:in+X|NOUN",
    ]
    assert (columns[3], columns[4]) == ("0-0 1-2 2-5 3-6", "1-1 3-3 3-4")
    assert columns[9] == "0-0 1-3 2-1 3-2"


@pytest.mark.parametrize(
    "words",
    [
        "live/live/VERB/0/ROOT in/in/ADP/1/prep a/a/DET/4/det hut/hut/NOUN/2/pobj",
        "live/live/VB in/in/IN a/a/DT hut/hut/NN",
        "live/live/VERB/0/root in/in/ADP/3/case a/a/DET/2/det hut/hut/NOUN/1/obl",
    ],
    ids=["preposition as head", "no tree", "a cycle"],
)
def test_function_words_fold_into_their_noun(words):
    nodes = content.nodes_of(*tagged("live in a hut", words))
    assert [(n.lemma, n.auxiliaries, n.formeme) for n in nodes] == [
        ("live", [], "v:X"),
        ("hut", [1, 2], "n:in+X"),
    ]
