"""Which encoding some bytes are in."""

import codecs
import re
from collections.abc import Sequence
from typing import NamedTuple

from language.codepages import ALPHABETS, PAGES, plausibility
from language.errors import BadInput

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Files that carry these labels are nearly always in the Windows superset.
_SUPERSETS = {
    "iso8859-1": "cp1252",
    "iso8859-9": "cp1254",
    "shift_jis": "cp932",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "cp950",
    "euc_kr": "cp949",
    "tis-620": "cp874",
}
_ALIASES = {"ansi": "cp1252", "unicode": "utf-16", "ucs-2": "utf-16", "windows-874": "cp874"}
_NOT_FOR_FILES = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined"}
_WORD_OUTSIDE_ASCII = re.compile(rb"(?<![!-~])[!-~]{0,20}[\x80-\xff][!-\xff]*|[\x80-\xff][!-\xff]*")
_EVIDENCE_BYTES = 4000


class Guess(NamedTuple):
    encoding: str
    doubtful: bool = False


def lookup(label: str) -> str:
    """Python's name for the encoding that people or files call `label`."""
    spelling = label.strip().lower()
    try:
        name = codecs.lookup(_ALIASES.get(spelling, spelling.removeprefix("x-"))).name
        if name not in _NOT_FOR_FILES:
            "a".encode(name)
            return _SUPERSETS.get(name, name)
    except (LookupError, ValueError):
        pass
    raise BadInput(f"“{label[:40]}” is not a known encoding; use one such as utf-8 or windows-1252")


def marked(head: bytes) -> str | None:
    """The encoding that a byte-order mark names. Its decoder takes the mark away."""
    return next((name for mark, name in _MARKS.items() if head.startswith(mark)), None)


def wide(head: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark, which show in where the zero bytes stand."""
    head = head[:4096]
    if b"\0" not in head:
        return None
    even, odd = head[::2].count(0), head[1::2].count(0)
    for name in ("utf-32-le", "utf-32-be", "utf-16-le" if odd > even else "utf-16-be"):
        text = decode(head, name)
        if not text or re.search("[\0-\x08\x0e-\x19\ue000-\uf000]", text[:200]):
            continue
        if (even + odd) * 3 > len(head):
            return name
        # In other scripts only spaces and line ends have a zero byte. A stray zero or two in a
        # one-byte file must not turn it into ideographs.
        gaps = re.search(r"[ \t\r\n]", text)
        unprintable = len(re.sub(rb"[\r\n -~]", b"", head))
        if gaps and unprintable * 5 > len(head) and (head.isascii() or not is_utf8(head)):
            return name
    return None


def decode(sample: bytes, encoding: str) -> str | None:
    """The text of a sample that may end inside a character, or None if it is not in `encoding`."""
    try:
        return codecs.getincrementaldecoder(encoding)().decode(sample)
    except UnicodeError:
        return None


def is_utf8(sample: bytes) -> bool:
    text = decode(sample, "utf-8")
    # A lone byte at the end is a cut character only if whole ones stand before it.
    return text is not None and (sample.isascii() or not text.isascii())


def detect(sample: bytes, lang: str | Sequence[str] | None = None) -> Guess:
    """Guess from the start of a file. `lang`, one tag or several, helps among code pages."""
    if name := marked(sample) or wide(sample):
        return Guess(name)
    if sample.isascii() and re.search(rb"\x1b\$[B@]", sample):
        return Guess("iso2022_jp")
    if is_utf8(sample) or _is_damaged_utf8(sample):
        return Guess("utf-8")
    tags = [lang] if isinstance(lang, str) else lang or ()
    return _code_page(sample, [code for tag in tags if (code := tag.split("-")[0]) in ALPHABETS])


def _is_damaged_utf8(sample: bytes) -> bool:
    """Reading such a file in a code page would garble all of it for the sake of a few bytes."""
    text = sample.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    whole = len(text) - len(text.encode("ascii", "ignore")) - damaged
    if whole > 2 * damaged:
        return True
    # Two files joined, each in its own encoding: some lines are good UTF-8.
    lines = [line for line in text.split("\n") if not line.isascii()]
    good = [line for line in lines if "\ufffd" not in line and re.search("[a-z][À-ž]", line)]
    return len(good) * 10 > len(lines)


def _code_page(sample: bytes, declared: list[str]) -> Guess:
    words = b" ".join(_WORD_OUTSIDE_ASCII.findall(sample[: 2**18]))[:_EVIDENCE_BYTES]
    readings: dict[str, tuple[float, str]] = {}
    for page in PAGES:
        if decode(sample, page) is None or not (text := decode(words + b" ", page)):
            continue
        score = _score(text, page, declared)
        if text not in readings or score > readings[text][0]:
            readings[text] = (score, page)
    ranked = sorted(readings.values(), key=lambda reading: -reading[0])
    if not ranked or ranked[0][0] < 0.3:
        return Guess(_any_language(sample) or (ranked[0][1] if ranked else "cp1252"), True)
    (best, page), *others = ranked
    return Guess(page, best < 0.6 or bool(others and best - others[0][0] < 0.1))


def _score(text: str, page: str, declared: list[str]) -> float:
    langs = [lang for lang, alphabet in ALPHABETS.items() if page in alphabet.pages]
    score = max(plausibility(text, page, [lang]) for lang in langs)
    # English is written in every code page, so it says little about which one this is.
    if telling := [
        lang for lang in declared if lang in langs and (lang != "en" or declared == [lang])
    ]:
        score = max(score, plausibility(text, page, telling) + 0.25)
    usual = any(ALPHABETS[lang].pages[0] == page for lang in langs)
    return score - (0.0 if usual else 0.04) + (0.03 if page == "cp1252" else 0.0)


def _any_language(sample: bytes) -> str | None:
    from charset_normalizer import from_bytes

    best = from_bytes(sample[: 2**16], cp_exclusion=["utf_16_le", "utf_16_be"]).best()
    return lookup(best.encoding) if best else None
