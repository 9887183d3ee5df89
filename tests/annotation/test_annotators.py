import contextlib

import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st

from annotation import annotators
from language.errors import BadInput
from language.text import clean
from tests.annotation.examples import regions_in, words_of


def annotate(name, lang, *texts):
    return list(
        zip(texts, annotators.choose(name, lang).annotate(texts, lambda: None), strict=True)
    )


@pytest.mark.parametrize(
    ("lang", "text", "words"),
    [
        ("en-GB", "Mr. Li sold 1,000 houses.", "Mr. Li sold 1,000 houses ."),
        ("en", "It's a <b>", "It 's a < b >"),
        ("en", "Use “%(name)s”.", "Use “ %(name)s ” ."),
        ("ne", "नमस्ते दुनिया।", "नमस्ते दुनिया ।"),
        ("zh", "打开文件。", "打开 文件 。"),
    ],
)
def test_builtin_words(lang, text, words):
    assert words_of(*annotate("builtin", lang, text)[0]) == words.split()


def test_builtin_lemmas():
    assert words_of(*annotate("builtin", "en", "sold houses")[0], "lemma") == [
        "sold/sell",
        "houses/house",
    ]


@given(text=st.text().map(clean).filter(bool))
def test_builtin_words_cover_the_text(text):
    assert "".join(words_of(*annotate("builtin", "en", text)[0])) == "".join(text.split())


def test_apertium(apertium):
    odd = r"a/b ^c$ [d] \ <e> @f {g} #h *i+j"
    first, second, third = annotate(
        "apertium", "en", "Old houses in front of it take care", odd, "%(name)s €"
    )
    assert words_of(*first, "lemma", "pos")[:2] == ["Old/old/ADJ", "houses/house/NOUN"]
    assert [(text, said["pos"]) for text, said in regions_in(*first)] == [
        ("in front of", "ADP"),
        ("take care", "VERB"),
    ]
    assert "".join(words_of(*second)) == odd.replace(" ", "")
    assert words_of(*third, "pos") == ["%(name)s/SYM", "€/SYM"]


def test_spacy(tmp_path, monkeypatch):
    spacy = pytest.importorskip("spacy")
    pipeline = spacy.blank("en")
    rules = pipeline.add_pipe("attribute_ruler")
    rules.add([[{"ORTH": "Ana"}]], {"POS": "PROPN", "LEMMA": "Ana", "MORPH": "Number=Sing"})
    pipeline.add_pipe("parser", config={"min_action_freq": 1})
    pipeline.add_pipe("entity_ruler")
    gold = {"heads": [1, 1, 1], "deps": ["nsubj", "ROOT", "obj"]}
    example = spacy.training.Example.from_dict(pipeline.make_doc("Ana reads books"), gold)
    spacy.util.fix_random_seed(0)
    with pipeline.select_pipes(enable="parser"):
        optimiser = pipeline.initialize(lambda: [example])
        for _ in range(20):
            pipeline.update([example], sgd=optimiser)
    pipeline.get_pipe("entity_ruler").add_patterns([{"label": "PER", "pattern": "Ana"}])
    pipeline.to_disk(tmp_path / "model")
    monkeypatch.setenv("CORPUSHUB_SPACY_MODELS", f"en={tmp_path / 'model'}, de=no_such_model")

    [found] = annotate("spacy", "en-US", "Ana reads books")
    assert words_of(*found, "head", "deprel") == ["Ana/2/nsubj", "reads/0/root", "books/2/obj"]
    assert words_of(*found, "pos", "feats")[0] == "Ana/PROPN/Number=Sing"
    assert ("Ana", {"type": "ne", "label": "PER"}) in regions_in(*found)
    assert ("Ana", {"type": "chunk", "label": "NP"}) in regions_in(*found)
    with pytest.raises(BadInput, match="cannot load the model"):
        annotate("spacy", "de", "Ja")


def test_a_command_that_writes_conllu(tagger):
    row = r'{for (i = 1; i <= NF; i++) print i, $i, L, "X _ _", i - 1, "dep _ _"; print ""}'
    tagger(f"awk -v L=$0 '{row}'", LANGS="en,de")
    found = annotate("mine", "de-AT", "Guten Tag", "Ja")
    assert [words_of(*one, "lemma", "head") for one in found] == [
        ["Guten/de/0", "Tag/de/1"],
        ["Ja/de/0"],
    ]
    with pytest.raises(BadInput, match="no annotator “mine” for French; there are builtin"):
        annotate("mine", "fr", "Oui")


def test_a_command_that_passes_tags_through_as_treetagger_does(tagger):
    script = r'/^</ {print; next} {for (i = 1; i <= NF; i++) print $i "\tNN\t<unknown>"}'
    tagger(f"awk '{script}'", COLUMNS="word,pos,lemma", INPUT="tags")
    [found] = annotate("mine", "en", "</s> x")
    assert words_of(*found, "lemma") == ["</<", "/s//s", ">/>", "x/x"]


def test_a_command_that_respells_words_as_freeling_does(tagger):
    tagger(
        r"printf 'A_partir_de a_partir_de SP 1\nde de SP 1\nel el DA0MS0 1\nmar mar NCMS000 1\n'",
        COLUMNS="word lemma pos",
    )
    [(text, found)] = annotate("mine", "es", "A partir de del mar")
    assert [said["lemma"] for _, _, said in found.words] == ["a_partir_de", "de", "el", "mar"]
    words = words_of(text, found)
    assert (words[0], words[1] + words[2], words[3]) == ("A partir de", "del", "mar")


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("echo no model >&2; exit 3", "mine ended with status 3: no model"),
        ("kill -9 $$", "was killed by signal 9"),
        ("echo One", "returned 1 sentence for 2; it must not split or join them"),
        (r"printf 'One\n\nsomething\nelse\nentirely\n'", "returned “something else entirely” for"),
        (r"printf '\377'", "did not write UTF-8"),
        ("head -c 3000000 /dev/zero", "wrote far more"),
    ],
)
def test_a_command_that_fails(tagger, script, message):
    tagger(script, COLUMNS="word")
    with pytest.raises(BadInput, match=message):
        annotate("mine", "en", "One", "Two")


def test_a_command_that_hangs_is_ended_with_its_children(tagger, monkeypatch, tmp_path):
    tagger(f"sleep 60 & echo $! > {tmp_path}/pid; wait")
    monkeypatch.setenv("CORPUSHUB_MAX_TAGGER_SECONDS", "1")
    with pytest.raises(BadInput, match=r"did not finish .* \(CORPUSHUB_MAX_TAGGER_SECONDS\)"):
        annotate("mine", "en", "One")
    with contextlib.suppress(psutil.NoSuchProcess):
        child = psutil.Process(int((tmp_path / "pid").read_text()))
        psutil.wait_procs([child], timeout=0.3)
        assert child.status() == psutil.STATUS_ZOMBIE


def test_a_command_that_is_not_there(monkeypatch, tmp_path):
    monkeypatch.setenv("CORPUSHUB_TAGGER_MINE", f"{tmp_path}/tagger")
    with pytest.raises(BadInput, match="mine cannot be started: No such file"):
        annotate("mine", "en", "One")
