"""RTF that older tools leave in a segment's text, as in `text in {\\i italics}`.

Only RTF's own words count, so that paths, TeX and `{0}` stay as they are.
"""

import re

_FORMAT = (
    r"\\(?:(?:b|i|ul|v|cs|f|fs|cf|cb|af|afs|lang|langfe|langnp|highlight|up|dn|expnd|s|uc)-?\d*"
    r"|plain|pard|super|sub|nosupersub|strike|caps|scaps|ulnone|uldb|noproof|chftn|widctlpar"
    r"|rtlch|ltrch|loch|hich|dbch)(?![a-zA-Z])"
)
_HIDDEN = r"\\(?:\*|footnote|fonttbl|colortbl|stylesheet|pict)"
_BODY = r"((?:[^{}]|\{\w*\})*+)"
_GROUP = re.compile(rf"\{{(?:({_HIDDEN})|(?:{_FORMAT}(?: ?\\[a-z]+-?\d*)*+ ?)){_BODY}\}}")
_SIGNS = {
    "emdash": "—",
    "endash": "–",
    "bullet": "•",
    "lquote": "‘",
    "rquote": "’",
    "ldblquote": "“",
    "rdblquote": "”",
    "tab": " ",
    "line": " ",
    "par": " ",
    "~": "\xa0",
    "_": "\u2011",
    "-": "",
}
_WORDS = "|".join(word for word in _SIGNS if word.isalpha())
_SIGN = re.compile(rf"\\(?:({_WORDS})(?: |$|(?=\\(?:{_WORDS})))|([~_-])|u(-?\d{{3,5}}) ?\?)")
_DEEPEST = 8


def has_group(text: str) -> bool:
    return "\\" in text and bool(_GROUP.search(text))


def strip(text: str, declared: bool) -> str:
    """`declared` says that the file calls its text RTF, so that signs outside groups count too."""
    plain = text
    for _ in range(_DEEPEST):
        plain, found = _GROUP.subn(lambda group: "" if group[1] else group[2], plain)
        if not found:
            break
    return _SIGN.sub(_sign, plain) if declared or plain != text else plain


def _sign(match: re.Match[str]) -> str:
    return chr(int(match[3]) % 2**16) if match[3] else _SIGNS[match[1] or match[2]]
