import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from language import sentences


@pytest.mark.parametrize(
    ("lang", "expected"),
    [
        ("en", "Dr. Smith paid $3.50 in Jan. 2001. | “Stop!” he said. | Was it enough?"),
        ("en", "1. Open the door. | (It is heavy.) | See DOI 10.1/AB.CD for more."),
        ("en", "it is all in lower case. | so it goes."),
        ("de-AT", "Am 3. Oktober kam z. B. Dr. Müller. | Der 2. Weltkrieg war vorbei."),
        ("fr", "M. Dupont est là ! | « Oui. » | Bon."),
        ("es", "¿Vino el Sr. García? | ¡Sí! | Llegó ayer."),
        ("sv", "Det är t.ex. bra. | Den 3 okt. kom han."),
        ("lv", "2010. gada 3. maijā viņš nāca. | Jā."),
        ("cs", "Dne 3. 4. 2001 přišel prof. Novák. | Odešel."),
        ("ru", "В 1990 г. он жил на ул. Ленина. | А. С. Пушкин писал."),
        ("el", "Τι κάνεις; | Καλά."),
        ("ka", "გამარჯობა მეგობარო. | როგორ ხარ? | OK."),
        ("ar", "مرحبا، كيف حالك؟ | أنا بخير."),
        ("hi", "यह एक है। | वह दो है।"),
        ("am", "ሰላም። | ደህና ነህ።"),
        ("ko", "안녕하세요. | 반갑습니다."),
        ("zh-Hant", "你好。|他說：「走吧！」|然後走了。"),
        ("ja", "こんにちは。|「元気？」と聞いた。|はい。"),
        ("tlh", "An unknown language works. | It is split too."),
    ],
)
def test_boundaries(lang, expected):
    text = expected.replace(" | ", " ").replace("|", "")
    assert sentences.split(text, lang) == [part.strip() for part in expected.split("|")]


def test_a_long_quotation_is_split():
    speech = ["The ferry leaves the harbour at noon on most days."] * 8
    found = sentences.split(f"“{' '.join(speech)}”", "en")
    assert found == [f"“{speech[0]}", *speech[1:-1], f"{speech[0]}”"]


def test_a_paragraph_longer_than_a_window_is_split_alike():
    many = [f"Ferry number {number} leaves at noon." for number in range(2000)]
    assert sentences.split(" ".join(many), "en") == many


@settings(derandomize=True, max_examples=300, deadline=None)
@given(
    st.text(st.sampled_from('aB1 .!?。"“”()»「」\n…\xa0я\ud800') | st.characters(), max_size=400),
    st.sampled_from(["en", "de", "zh", "ja", "ru", "el", "th", "my", "kk", "sk"]),
)
def test_no_text_is_lost(text, lang):
    found = sentences.split(text, lang)
    assert "".join("".join(found).split()) == "".join(text.split())
    assert all(found)
