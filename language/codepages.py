"""How much bytes in a legacy code page look like text in a language."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple


class Alphabet(NamedTuple):
    """The code pages that a language is saved in, and its letters outside ASCII."""

    pages: tuple[str, ...]
    common: str = ""
    rare: str = ""


_WESTERN = ("cp1252", "mac-roman", "cp850", "iso8859-15")
_CENTRAL = ("cp1250", "iso8859-2", "cp852", "mac-latin2")
_BALTIC = ("cp1257", "iso8859-13", "iso8859-4")
_CYRILLIC = ("cp1251", "koi8-r", "koi8-u", "cp866", "iso8859-5", "mac-cyrillic")
_ARABIC = ("cp1256", "iso8859-6")
ALPHABETS = {
    "en": Alphabet(_WESTERN, "", "éèïçñöü"),
    "de": Alphabet(_WESTERN, "äöüß", "é"),
    "fr": Alphabet(_WESTERN, "éèàêç", "âîôûùëïœü"),
    "es": Alphabet(_WESTERN, "áéíóúñ", "üºª"),
    "pt": Alphabet(_WESTERN, "ãçáéíóõê", "àâôúºª"),
    "it": Alphabet(_WESTERN, "àèùòé", "ì"),
    "ca": Alphabet(_WESTERN, "àéèíóòç", "úïü"),
    "nl": Alphabet(_WESTERN, "ëéï", "èöüó"),
    "sv": Alphabet(_WESTERN, "åäö", "é"),
    "fi": Alphabet(_WESTERN, "äö", "åšž"),
    "da": Alphabet(_WESTERN, "æøå", "é"),
    "no": Alphabet(_WESTERN, "æøå", "éòô"),
    "is": Alphabet(_WESTERN, "áðíóþæö", "éúý"),
    "sq": Alphabet(_WESTERN, "ëç"),
    "pl": Alphabet(_CENTRAL, "ąćęłóśż", "ńź"),
    "cs": Alphabet(_CENTRAL, "áčéěířšůýž", "ďňóťú"),
    "sk": Alphabet(_CENTRAL, "áčéíľšťúýž", "äďĺňóôŕ"),
    "hu": Alphabet(_CENTRAL, "áéíóöőü", "úű"),
    "hr": Alphabet(_CENTRAL, "čćšž", "đ"),
    "sl": Alphabet(_CENTRAL, "čšž"),
    "ro": Alphabet((*_CENTRAL, "iso8859-16"), "ăâîşţșț"),
    "lt": Alphabet(_BALTIC, "ąčėįšųūž", "ę"),
    "lv": Alphabet(_BALTIC, "āēīšūņļ", "čģķž"),
    "et": Alphabet(_BALTIC, "äõüö", "šž"),
    "tr": Alphabet(("cp1254",), "çğıöşüİ", "âîû"),
    "vi": Alphabet(("cp1258",), "àáâăđêôơư\u0309\u0323", "èéíóùú\u0300\u0301\u0303"),
    "ru": Alphabet(_CYRILLIC, "оеаинтсрвлкмдпуяы", "ьгзбчйхжшюцщэфъё"),
    "uk": Alphabet(_CYRILLIC, "оаниівтерсклудмпя", "зьбгчхцїйжюєшщфґ"),
    "be": Alphabet(_CYRILLIC, "аніыерслктоўдмвпуя", "зцьбгчшэйхжюёф"),
    "bg": Alphabet(_CYRILLIC, "аоеинтрсвлкдпмзъя", "убгчжйцщхшфюь"),
    "sr": Alphabet(_CYRILLIC, "аиоенрстјвдкулмп", "згбчшцћњљжхђфџ"),
    "mk": Alphabet(_CYRILLIC, "аоеинтрсвдклпмуј", "згбчшцжњфќхѓџљѕ"),
    "el": Alphabet(("cp1253", "iso8859-7"), "αοιετσνηυρπκμλςίόάέ", "ωδγχθφβξζψήύώϊϋΐ"),
    "he": Alphabet(("cp1255",), "יוהלארתבמשנםעד", "חכקפסגזטצןךףץ"),
    "ar": Alphabet(_ARABIC, "اليمونرتبةعدف", "هسكقأحجشطصىخإضزثذغظئءؤآ،؟؛"),
    "fa": Alphabet(_ARABIC, "ايردنهومتبسلک", "كشزفگعخقجآپحطصچغضظذثژئ،؟؛\u200c"),
    "th": Alphabet(("cp874",), "านรอกเงมยลวดทสตะปบคหแ่้ัีิ", "ขจชพไใโำืุู็์ึผถณธษศญภซฟฉฐฝๆ"),
    "ja": Alphabet(("cp932", "euc_jp")),
    "zh": Alphabet(("gb18030", "cp950")),
    "ko": Alphabet(("cp949",)),
}
ALPHABETS |= {"nb": ALPHABETS["no"], "nn": ALPHABETS["no"], "bs": ALPHABETS["hr"]}
PAGES = tuple(dict.fromkeys(page for entry in ALPHABETS.values() for page in entry.pages))

# The national standards put the characters of everyday use in a block of their own.
_EVERYDAY = {
    "cp932": ("euc_jp", b"\xb0\xa1", b"\xcf\xd3"),
    "euc_jp": ("euc_jp", b"\xb0\xa1", b"\xcf\xd3"),
    "gb18030": ("gb2312", b"\xb0\xa1", b"\xd7\xf9"),
    "cp950": ("big5", b"\xa4\x40", b"\xc6\x7e"),
    "cp949": ("euc_kr", b"\xb0\xa1", b"\xc8\xfe"),
}
_PUNCTUATION = "“”„‘’–—…«»€£°©®™§•¿¡\xa0、。，！？：；（）「」『』《》・"
# On a word's shape: a is lower and A upper ASCII, l and L other Latin letters, x and X letters of
# other alphabets, h an ideograph, and * a sign that has no place inside a word.
_ODD_SHAPE = re.compile(
    r"(?=[alx][LX]|[lx]A|[aAlL][xX]|[xX][aAlL]|[lL]{4}|\w\*+\w|[aA]h[aA]|ah\b|\bha)"
)


def plausibility(text: str, page: str, langs: Iterable[str]) -> float:
    """About 1 if what is outside ASCII in `text` is what `langs` write, and 0 or less if not."""
    alphabets = [ALPHABETS[lang] for lang in langs]
    common = "".join(alphabet.common for alphabet in alphabets)
    rare = "".join(alphabet.rare for alphabet in alphabets)
    counts, odd = _survey(text)
    total = sum(count * _weight(char, page, common, rare) for char, count in counts.items())
    return (total - odd) / max(counts.total(), 1)


def _weight(char: str, page: str, common: str, rare: str) -> float:
    if char in _PUNCTUATION:
        return 0.8
    if page in _EVERYDAY:
        return _east_asian_weight(char, page)
    small = char if char in common else char.lower()
    if small in common or small in rare:
        return (1.0 if small in common else 0.65) * (1.0 if small == char else 0.7)
    return -2.0 if unicodedata.category(char)[0] == "C" else 0.0


@lru_cache(maxsize=2**14)
def _east_asian_weight(char: str, page: str) -> float:
    standard, first, last = _EVERYDAY[page]
    if "ぁ" <= char <= "ー":
        return 1.0 if standard == "euc_jp" else 0.0
    if first <= char.encode(standard, "ignore") <= last:
        # Any Korean text is also a string of everyday Chinese characters, but not the reverse.
        return 1.0 if standard == "euc_kr" else 0.9
    return 0.1


@lru_cache(maxsize=1)
def _survey(text: str) -> tuple[Counter[str], int]:
    counts = Counter(char for char in text if char > "\x7f")
    return counts, len(_ODD_SHAPE.findall("".join(map(_shape, text))))


@lru_cache(maxsize=2**14)
def _shape(char: str) -> str:
    if char.isascii():
        return "a" if char.islower() else "A" if char.isupper() else " "
    if "ก" <= char <= "๎":
        return "x"
    if unicodedata.category(char)[0] == "M" or char in "–—…\xa0\xad·´ºª\u200c":
        return " "
    if char == "’":
        return "'"
    if not char.isalpha():
        return " " if char > "\u2fff" else "*"
    if char > "\u2fff":
        return "h"
    shape = "l" if char < "\u0370" else "x"
    return shape.upper() if char.isupper() else shape
