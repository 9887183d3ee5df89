import random

import numpy as np
import pytest

from alignment.engine import embeddings
from formats.model import Bitext, Document, Link, Sentence
from language.errors import BadInput
from language.repairs import REPAIRS
from selections.engine.work import TooSlow, Work
from tests.selections.samples import catalog, distinct

# A step, its languages, then the pairs that it keeps and those that it removes.
CASES = [
    ({"filter": "length", "min": 2}, "en de", [("a b", "c " * 500 + "d")], [("a b", "c")]),
    ({"filter": "length", "max": 1, "side": "source"}, "en de", [("a", "b c")], [("a b", "c")]),
    ({"filter": "length", "max": 1, "side": "source"}, "de en", [("a", "b c")], [("a b", "c")]),
    ({"filter": "identical"}, "en de", [("Hotel", "hotel")], [("Hotel", "Hotel")]),
    ({"filter": "numbers"}, "en ar", [("Room 42", "غرفة ٤٢")], [("Room 42", "غرفة ٧٧")]),
    ({"filter": "numbers"}, "en ja", [("Room 405", "４０５号室")], [("Room 42", "部屋")]),
    ({"filter": "script"}, "en ja", [("Server", "サーバー")], [("Server", "Сервер")]),
    ({"filter": "script"}, "en sr-Latn", [("House", "Kuća")], [("House", "Кућа")]),
    ({"filter": "script", "min": 1}, "en ar", [("Wrote", "كَتَبَ")], [("Wrote", "kataba")]),
    (
        {"filter": "ending"},
        "en zh",
        [("Why?", "为什么？"), ("He said “no.”", "他说：“不。”"), ("File", "文件")],
        [("Why?", "为什么。"), ("File.", "文件")],
    ),
    ({"filter": "ending"}, "en el", [("Why?", "Γιατί;")], [("Because.", "Γιατί;")]),
    ({"filter": "ending"}, "en th", [("Thank you.", "ขอบคุณ")], []),
    (
        {"filter": "placeholders"},
        "en de",
        [
            ("%s of %d", "%2$d von %1$s"),
            ("See https://a.example/x.", "Siehe (https://a.example/x)"),
            ("50% sure", "zu 50 % sicher"),
            ("{name} and %(count)s", "%(count)s und {name}"),
        ],
        [
            ("Hello {name}", "Hallo {Name}"),
            ("%s of %s", "%s von"),
            ("See https://a.example/x", "Siehe https://a.example/y"),
            ("Ask a@example.org", "Frag b@example.org"),
        ],
    ),
    ({"filter": "suspicious"}, "en de", [("a €", "ü 😀")], [("a", "gr\ufffdn"), ("\ue000", "b")]),
    ({"filter": "runs"}, "en de", [("1000000....", "Schifffahrt")], [("Noooooo", "Nein")]),
    (
        {"filter": "language"},
        "en de",
        [("Please open the file and read it.", "Bitte öffnen Sie die Datei."), ("OK", "OK")],
        [
            ("Bitte öffnen Sie die Datei und lesen Sie sie.", "Please open the file and read it."),
            ("Please open the file.", "Veuillez ouvrir le fichier et le lire attentivement."),
        ],
    ),
    ({"filter": "pattern", "pattern": "(a+)+$"}, "en de", [("a" * 5000 + "!", "b")], [("a", "b")]),
    (
        {"filter": "duplicates", "near": True},
        "de tr",
        [("Straße 1", "Işık iyi"), ("Strase", "Işık iyi")],
        [("STRASSE, 22!", "IŞIK İYİ")],
    ),
    ({"filter": "duplicates", "near": True}, "en hi", [("a", "कि"), ("a", "की")], [("A", "की।")]),
    ({"filter": "duplicates"}, "en de", [("a", "b"), ("b", "a")], [("a", "b")]),
]


@pytest.mark.parametrize(("step", "langs", "kept", "removed"), CASES)
def test_a_filter_keeps_and_removes(shelf, step, langs, kept, removed):
    shelf.add([*kept, *removed], langs=langs.split())
    assert shelf.kept(step, langs=langs.split()) == kept


@pytest.mark.parametrize(("locale", "lang"), [("zh_Hans", "zh"), ("ja", "ja"), ("th", "th")])
def test_languages_without_spaces_pass_the_usual_thresholds(shelf, locale, lang):
    pairs = [pair for pair in catalog(locale) if len(pair[0].split()) >= 5 and "%" not in pair[0]]
    cut_short = [(source * 3, target[:2]) for source, target in pairs]
    steps = [
        {"filter": "length", "min": 2, "max": 100},
        {"filter": "ratio", "max": 3},
        {"filter": "ratio", "max": 2, "unit": "characters"},
        {"filter": "long_words"},
        {"filter": "letters", "min": 0.5},
    ]
    kept = shelf.add(pairs + cut_short, langs=("en", lang)).kept(*steps, langs=("en", lang))
    assert len(kept) > 0.9 * len(pairs) > 40
    assert not set(kept) & set(cut_short)


@pytest.mark.parametrize(
    ("lines", "left"), [("abcabcbdb", "abcbdb"), ("ab", "ab"), ("abxabyab", "abxabyab")]
)
def test_the_window_removes_repeated_passages_only(shelf, small_parts, lines, left):
    shelf.add([(line, line.upper()) for line in lines])
    assert "".join(source for source, _ in shelf.kept({"filter": "window"})) == left


@pytest.mark.parametrize(
    ("step", "kept"),
    [
        ({"filter": "link_type"}, "ACD"),
        ({"filter": "link_type", "keep": ["2-1"]}, "B"),
        ({"filter": "certainty", "min": 0.5}, "ACD"),
        ({"filter": "certainty", "min": 0.5, "missing": "remove"}, "A"),
        ({"filter": "rating", "min": 3}, "ABD"),
        ({"filter": "banned"}, "ABC"),
        ({"filter": "approved"}, "A"),
        ({"filter": "label", "keep": ["none"]}, "ABD"),
        ({"filter": "label", "remove": ["Misaligned"]}, "ABD"),
    ],
)
def test_links_are_chosen_by_their_marks(shelf, step, kept):
    links = [
        Link(("1",), ("1",), {"certainty": "0.5", "approved": "yes", "rating": "3"}),
        Link(("2", "3"), ("2",), {"certainty": "0.49"}),
        Link(("4",), ("3",), {"rating": "2", "label": "misaligned"}),
        Link(("5",), ("4",), {"banned": "yes"}),
    ]
    sides = [("en", "vwxyz"), ("de", "ABCD")]
    texts = (Document("d", "text", lang, list(map(Sentence, text))) for lang, text in sides)
    assert "".join(target for _, target in shelf.add(Bitext(*texts, links)).kept(step)) == kept


@pytest.mark.parametrize(
    ("step", "kept"),
    [
        ({"filter": "origin", "remove": ["machine"]}, "ac"),
        ({"filter": "domain", "keep": ["LEGAL"]}, "a"),
        ({"filter": "licence", "remove": ["CC-BY-NC-4.0"]}, "ac"),
        ({"filter": "date", "min": "2020-01-01"}, "bc"),
        ({"filter": "date", "max": "2019-12-31", "missing": "remove"}, "a"),
    ],
)
def test_pairs_are_chosen_by_their_provenance(shelf, step, kept):
    shelf.add(
        ([("a", "A")], {"origin": "human", "domain": "legal", "date": "2019-12-31"}),
        ([("b", "B")], {"origin": "machine", "licence": "CC-BY-NC-4.0", "date": "2020-01-01"}),
        [("c", "C")],
    )
    assert "".join(source for source, _ in shelf.kept(step)) == kept


def test_a_sample_has_its_size_and_follows_the_seed(shelf):
    shelf.add(distinct(200))
    first = shelf.kept({"filter": "sample", "size": 20})
    assert len(first) == 20
    assert first == shelf.kept({"filter": "sample", "share": 0.1})
    assert first != shelf.kept({"filter": "sample", "size": 20}, seed=2)
    assert first != distinct(20)


def test_overlap_with_a_test_set_counts_on_either_side(shelf):
    shelf.add([("Good day!", "Guten Tag!"), ("Bye", "Tschüss"), ("Yes", "Ja")])
    step = {"filter": "overlap", "text": shelf.upload("good day", "Tschüss")}
    assert shelf.kept(step) == [("Yes", "Ja")]
    assert len(shelf.kept(step | {"near": False})) == 2


def test_the_translation_score_tells_true_pairs_from_mismatched_ones(shelf):
    true = [pair for pair in catalog("de") if len(pair[0].split()) >= 4]
    wrong = [(a[0], b[1]) for a, b in zip(true[::4], true[::-4], strict=False) if a != b]
    kept = set(shelf.add(catalog("de") + wrong).kept({"filter": "translation"}))
    assert len(kept & set(true)) > 0.8 * len(true)
    assert len(kept & set(wrong)) < 0.2 * len(wrong)


def test_a_sample_of_ones_own_text_pulls_out_its_domain(shelf):
    about = [pair for pair in catalog("de") if "password" in pair[0].lower()]
    random.Random(1).shuffle(about)
    sample, hidden = about[:20], about[20:]
    others = [pair for pair in catalog("de") if pair not in about]
    text = shelf.upload(*(source for source, _ in sample))
    kept = set(shelf.add(others + hidden).kept({"filter": "in_domain", "text": text}))
    assert len(kept & set(hidden)) > 0.7 * len(hidden)
    assert len(kept & set(others)) < 0.1 * len(others)


def test_embeddings_need_the_operators_model_and_a_job(shelf, monkeypatch):
    step = {"filter": "embedding"}
    with pytest.raises(BadInput, match="CORPUSHUB_EMBEDDING_MODEL"):
        shelf.add(distinct(2)).kept(step)
    shelf.model = "some model"
    monkeypatch.setattr(embeddings, "similarity", lambda *_: np.array([0.59, 0.6], np.float32))
    with pytest.raises(TooSlow):
        shelf.kept(step, work=Work(60))
    assert shelf.kept(step) == distinct(2)[1:]


@pytest.mark.parametrize(
    ("name", "damaged", "repaired"),
    [
        ("mojibake", "GrÃ¼ÃŸe â€“ schÃ¶n", "Grüße – schön"),
        ("mojibake", "voilÃ le travail", "voilà le travail"),
        ("mojibake", "ÐŸÑ€Ð¸Ð²ÐµÑ‚", "Привет"),
        ("mojibake", "NÃO É «ação»", "NÃO É «ação»"),
        ("entities", "Tom &amp;amp; Jerry &#233;&#xE9; &lt;b&gt;", "Tom & Jerry éé <b>"),
        ("entities", "?a=1&copy=2 &notes; R&D", "?a=1&copy=2 &notes; R&D"),
        ("entities", "two&#10;lines&#9;and a tab", "two lines and a tab"),
        ("entities", "&nbsp;", "&nbsp;"),
        ("controls", "\ufeffSil\u00adbe \u202e", "Silbe"),
        ("controls", "می\u200cخواهم", "می\u200cخواهم"),
        ("quotes", "„Ja“, it’s « très » gut", '"Ja", it\'s "très" gut'),
        ("quotes", "»a« und »b«", '"a" und "b"'),
    ],
)
def test_a_repair_changes_only_what_is_damaged(shelf, name, damaged, repaired):
    assert REPAIRS[name](damaged) == repaired
    run = shelf.add([("fine", "gut"), ("x", damaged)]).run({"filter": name})
    outcome = run.outcome()
    assert outcome.funnel.stages[0].changed == (damaged != repaired)
    assert run.kept(outcome.fates).texts().rows() == [("fine", "gut"), ("x", repaired)]


def test_only_later_steps_see_a_repair(shelf):
    shelf.add([("a", "b"), ("“A” & B", "x"), ("&ldquo;A&rdquo; &amp; B", "x"), ('"A" & B', "x")])
    entities, quotes, once = ({"filter": name} for name in ("entities", "quotes", "duplicates"))
    assert shelf.kept(entities, quotes, once) == [("a", "b"), ('"A" & B', "x")]
    assert len(shelf.kept(entities, once, quotes)) == 3
    assert len(shelf.kept(quotes, entities, once)) == 3
    assert len(shelf.kept(once, entities, quotes)) == 4
