import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from language.identify import Verdict, check, identify

TEXTS = {
    "en": ["The ferry leaves the harbour at noon.", "In winter the crossing takes much longer."],
    "de": ["Die Fähre verlässt den Hafen am Mittag.", "Im Winter dauert die Überfahrt länger."],
    "fr": ["Le bateau quitte le port à midi.", "En hiver, la traversée dure plus longtemps."],
    "da": ["Færgen forlader havnen ved middagstid.", "Om vinteren tager overfarten længere tid."],
    "es": ["El barco sale del puerto a mediodía.", "En invierno la travesía dura mucho más."],
    "he": ["המעבורת יוצאת מהנמל בצהריים.", "בחורף ההפלגה נמשכת הרבה יותר זמן."],
    "zh": ["渡輪每天中午從港口出發。", "冬天的航程要花更長的時間。"],
}
ASTURIAN = ["El barcu sal del puertu a mediudía.", "Pel iviernu la travesía dura muncho más."]


@pytest.mark.parametrize("lang", TEXTS)
def test_languages_are_named_by_their_tags(lang):
    assert identify(" ".join(TEXTS[lang])) == lang


@pytest.mark.parametrize(
    ("text", "candidates", "expected"),
    [
        ("Datei öffnen", ["en-GB", "de-AT"], "de-AT"),
        (TEXTS["da"][1], ["en", "nb"], "nb"),
        (" ".join(TEXTS["fr"]), ["en", "de"], None),
        (" ".join(ASTURIAN), ["en", "ast"], "ast"),
        ("12 345 --", ["en", "de"], None),
        ("", [], None),
    ],
)
def test_candidates(text, candidates, expected):
    assert identify(text, candidates) == expected


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.text(st.characters() | st.sampled_from("a \0\x85\ud800\ufdd0\U0001ffff")))
def test_any_string_has_an_answer(text):
    assert identify(text, ["en", "de"]) in ("en", "de", None)
    assert identify(text) != "un"


@pytest.mark.parametrize(("lang", "texts"), [("de", TEXTS["de"]), ("ast", ASTURIAN)])
def test_swapped_languages(lang, texts):
    verdict = check({"en": texts, lang: TEXTS["en"]})
    assert verdict.swapped
    assert ["swapped" in message for message in verdict.messages] == [True]


@pytest.mark.parametrize(("actual", "name"), [("fr", "French"), ("en", "English")])
def test_a_wrong_language_is_named(actual, name):
    verdict = check({"en": TEXTS["en"], "de": TEXTS[actual]})
    assert verdict == Verdict([f"the text given as German reads as {name}"])


@pytest.mark.parametrize(
    "samples",
    [
        TEXTS,
        {"en-GB": TEXTS["en"], "en-US": TEXTS["en"]},
        {"nb": TEXTS["da"], "nn": TEXTS["da"], "zh-Hans": TEXTS["zh"]},
        {"es": TEXTS["es"], "ast": ASTURIAN},
        {"en": ["OK", "Menu", "%s of %d"], "de": ["OK", "Server", "Online", "Status"]},
        {"de": [*TEXTS["de"], TEXTS["en"][0]]},
        {"en": [], "de": [""]},
    ],
)
def test_no_false_alarm(samples):
    assert check(samples) == Verdict()
