"""Each filter that OpusFilter also has keeps the same pairs, by running OpusFilter itself."""

import random

import pytest

from language.text import clean
from tests.selections.engine import Shelf
from tests.selections.samples import catalog

ODD = [
    ("no\u00a0break and\u2009thin spaces", "geschütztes\u202fLeerzeichen"),
    ("zero\u200bwidth", "Null\u200b breite"),
    ("e\u0301 ª ² Ⅳ ǅ ʼ", "हिन्दी में लिखा"),
    ("The sign 日本語 says so.", "Das Schild 日本語 sagt das。"),
    ("1 2 3 4 5 6", "6 5 4 3 2 1"),
    ("100 200", "1 2"),
    ("12 21 13", "121 3 12"),
    ("1234" * 60, "1243" * 60),
    ("a" * 39, "b" * 40),
    ("a b c", "x"),
    ("abc!", "abc?"),
    ("a < b and c > d", "x <y> z"),
    ("ends </b> only", "nur <br/> Umbruch"),
    ("<a href='x'>", "<3 Herz"),
    ("What?! Really... yes…", "Was? Ja."),
    ("very very very good", "sehr sehr gut"),
    ("hahahahahaha", "blablablabla"),
    ("Привет, world", "Γειά σου Welt"),
]
# Our step, then OpusFilter's class and its settings.
CASES = [
    ({"filter": "length", "min": 1, "max": 5}, "LengthFilter", {"max_length": 5}),
    (
        {"filter": "length", "min": 10, "max": 39, "unit": "characters"},
        "LengthFilter",
        {"min_length": 10, "max_length": 39, "unit": "char"},
    ),
    ({"filter": "ratio"}, "LengthRatioFilter", {}),
    ({"filter": "ratio", "max": 1.5}, "LengthRatioFilter", {"threshold": 1.5}),
    (
        {"filter": "ratio", "max": 1.2, "unit": "characters"},
        "LengthRatioFilter",
        {"threshold": 1.2, "unit": "char"},
    ),
    ({"filter": "long_words"}, "LongWordFilter", {}),
    ({"filter": "long_words", "max": 12}, "LongWordFilter", {"threshold": 12}),
    ({"filter": "letters"}, "AlphabetRatioFilter", {}),
    ({"filter": "letters", "min": 0.8}, "AlphabetRatioFilter", {"threshold": 0.8}),
    ({"filter": "numbers"}, "NonZeroNumeralsFilter", {}),
    ({"filter": "numbers", "min": 0.8}, "NonZeroNumeralsFilter", {"threshold": 0.8}),
    ({"filter": "punctuation"}, "TerminalPunctuationFilter", {}),
    ({"filter": "punctuation", "min": -0.5}, "TerminalPunctuationFilter", {"threshold": -0.5}),
    ({"filter": "similar"}, "SimilarityFilter", {}),
    ({"filter": "similar", "max": 0.5}, "SimilarityFilter", {"threshold": 0.5}),
    ({"filter": "markup"}, "HtmlTagFilter", {}),
    ({"filter": "repetition"}, "RepetitionFilter", {}),
    ({"filter": "repetition", "max": 3}, "RepetitionFilter", {"threshold": 3}),
    ({"filter": "pattern", "pattern": r"%\(\w+\)s"}, "RegExpFilter", {"regexps": r"%\(\w+\)s"}),
    (
        {"filter": "pattern", "pattern": r"\.$", "matches": "keep"},
        "RegExpFilter",
        {"regexps": r"\.$", "accept_match": True},
    ),
    ({"filter": "script", "min": 0.8}, "CharacterScoreFilter", {"thresholds": [0.8, 0.8]}),
    ({"filter": "language", "strict": True}, "Cld2Filter", {}),
]
SCRIPTS = {"de": "Latin", "ru": "Cyrillic"}


@pytest.fixture(scope="module", params=list(SCRIPTS))
def data(request, tmp_path_factory):
    lang, chance = request.param, random.Random(1)
    real = chance.sample(catalog(lang), 400)
    mismatched = [(chance.choice(real)[0], chance.choice(real)[1]) for _ in range(100)]
    shouted = [(source.upper(), f"{target} 7!") for source, target in real[:20]]
    pairs = [*real, *mismatched, *shouted, *real[:20], *[(clean(a), clean(b)) for a, b in ODD]]
    return Shelf(tmp_path_factory.mktemp("shelf")).add(pairs, langs=("en", lang)), pairs, lang


@pytest.mark.parametrize(("step", "name", "settings"), CASES)
def test_a_filter_keeps_what_opusfilter_keeps(data, step, name, settings):
    from opusfilter import filters

    shelf, pairs, lang = data
    more = {
        "CharacterScoreFilter": {"scripts": ["Latin", SCRIPTS[lang]]},
        "Cld2Filter": {"languages": ["en", lang]},
    }
    peer = getattr(filters, name)(**settings, **more.get(name, {}))
    expected = list(peer.filter(pairs))
    assert 0 < len(expected) < len(pairs)
    assert shelf.kept(step, langs=["en", lang]) == expected
    if name in ("NonZeroNumeralsFilter", "LengthFilter"):
        turned = [pair[::-1] for pair in pairs]
        assert shelf.kept(step, langs=[lang, "en"]) == list(peer.filter(turned))


@pytest.mark.parametrize(
    ("step", "settings"),
    [
        ({}, {}),
        ({"side": "source"}, {"compare": [0]}),
        ({"side": "target"}, {"compare": [1]}),
        ({"near": True}, {"lowercase": True, "letters_only": True}),
    ],
)
def test_duplicates_are_those_that_opusfilter_removes(data, tmp_path, step, settings):
    from opusfilter.opusfilter import OpusFilter

    shelf, pairs, lang = data
    for name, side in zip("ab", zip(*pairs, strict=True), strict=True):
        (tmp_path / name).write_text("\n".join(side) + "\n")
    files = {"inputs": ["a", "b"], "outputs": ["c", "d"]}
    steps = [{"type": "remove_duplicates", "parameters": files | settings}]
    OpusFilter({"common": {"output_directory": str(tmp_path)}, "steps": steps}).execute_steps()
    expected = zip(*((tmp_path / name).read_text().splitlines() for name in "cd"), strict=True)
    assert shelf.kept({"filter": "duplicates", **step}, langs=["en", lang]) == list(expected)
