import pytest

from language.encodings import detect, lookup
from language.errors import BadInput

TEXTS = [
    ("pl", "Proszę zamknąć drzwi, już późno.", ["cp1250", "iso8859-2"]),
    ("cs", "Děkuji, přijďte zítra večer.", ["cp1250", "iso8859-2"]),
    ("hu", "Az előző művelet sikerült.", ["cp1250"]),
    ("ru", "Закройте дверь, уже поздно.", ["cp1251", "koi8-r", "cp866", "iso8859-5"]),
    ("uk", "Зачиніть двері, вже є пізня година.", ["cp1251", "koi8-u"]),
    ("de", "Bitte schließen Sie die Tür.", ["cp1252", "mac-roman", "cp850"]),
    ("fr", "L’été dernier, où étiez-vous ?", ["cp1252", "mac-roman"]),
    ("en", "It’s a “small” café – isn’t it?", ["cp1252", "mac-roman"]),
    ("el", "Κλείστε την πόρτα, είναι αργά.", ["cp1253"]),
    ("lt", "Prašau uždaryti duris, jau vėlu ir šąla.", ["cp1257"]),
    ("lv", "Lūdzu, aizveriet durvis, ir vēls.", ["cp1257"]),
    ("tr", "Lütfen kapıyı kapatın, dışarısı soğuk.", ["cp1254"]),
    ("he", "אנא סגרו את הדלת, כבר מאוחר.", ["cp1255"]),
    ("ar", "من فضلك أغلق الباب الآن.", ["cp1256"]),
    ("th", "กรุณาปิดประตูด้วย", ["cp874"]),
    ("ja", "もう遅いので、ドアを閉めてください。", ["shift_jis", "euc_jp", "iso2022_jp"]),
    ("zh", "已经很晚了，请把门关上。", ["gbk"]),
    ("zh-Hant", "已經很晚了，請把門關上。", ["big5"]),
    ("ko", "늦었으니 문을 닫아 주세요.", ["euc_kr"]),
]
CASES = [(lang, text, page) for lang, text, pages in TEXTS for page in pages]


@pytest.mark.parametrize(("lang", "text", "page"), CASES)
def test_one_line_is_enough_with_its_language(lang, text, page):
    data = text.encode(page)
    assert data.decode(detect(data, lang).encoding) == text


@pytest.mark.parametrize(("lang", "text", "page"), CASES)
def test_without_its_language_the_guess_is_right_or_doubtful(lang, text, page):
    guess = detect(data := text.encode(page))
    assert guess.doubtful or data.decode(guess.encoding) == text


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"],
)
def test_unicode_needs_no_language(encoding):
    for _, text, _ in TEXTS:
        data = f"{text}\n".encode(encoding)
        guess = detect(data)
        assert (data.decode(guess.encoding), guess.doubtful) == (f"{text}\n", False)


def test_a_wrong_language_does_not_force_its_code_page():
    assert detect("Закройте дверь, уже поздно.".encode("cp1251"), "de").encoding == "cp1251"


def test_utf8_that_is_cut_or_slightly_damaged_stays_utf8():
    data = "größer als die Tür".encode()
    assert detect(data[:-2]).encoding == detect(data + b" \xff " + data).encoding == "utf-8"


@pytest.mark.parametrize("label", ["nonsense", "base64", "rot13", "unicode_escape", "\0"])
def test_only_text_encodings_can_be_named(label):
    with pytest.raises(BadInput, match="not a known encoding"):
        lookup(label)


@pytest.mark.parametrize("text", ["a \0b", "Yes\0\nNo\n", "Закройте \0дверь\n"])
def test_a_stray_zero_does_not_make_utf16(text):
    assert detect(text.encode()).encoding == "utf-8"
