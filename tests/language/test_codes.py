import itertools
import string

import pytest

from language import codes
from language.errors import BadInput


@pytest.mark.parametrize(
    ("spelling", "tag"),
    [
        ("en", "en"),
        ("eng", "en"),
        ("EN-us", "en-US"),
        ("en_US.UTF-8", "en-US"),
        ("ger", "de"),
        ("zho_Hant", "zh-Hant"),
        ("sr@latin", "sr-Latn"),
        ("iw", "he"),
        ("DE-01", "de"),
        ("tl", "tl"),
        ("", None),
        ("und", None),
        ("*all*", None),
        ("../en", None),
    ],
)
def test_any_spelling_gives_one_tag(spelling, tag):
    assert codes.parse(spelling) == tag


def test_every_two_letter_language_survives_its_folder_name():
    spellings = map("".join, itertools.product(string.ascii_lowercase, repeat=2))
    tags = [*filter(None, map(codes.parse, spellings)), "pt-BR", "zh-Hant-TW", "es-419", "yue"]
    assert [tag for tag in tags if codes.parse(codes.folder(tag)) != tag] == []
    assert codes.folder("pt-BR") == "por_BR"


@pytest.mark.parametrize(
    ("wanted", "tags", "picked"),
    [
        (["en", "fr"], ["en-US", "fr-CA", "fr"], ["en-US", "fr"]),
        (["en-GB", "fr"], ["en", "fr-CA", "fr-FR"], [None, "fr-CA"]),
        (["en", "en-GB"], ["en-GB", "en-US"], ["en-US", "en-GB"]),
        (["zh-TW"], ["zh-Hant-TW"], ["zh-Hant-TW"]),
    ],
)
def test_the_exact_tag_wins_then_the_first(wanted, tags, picked):
    assert codes.pick(wanted, tags) == picked


@pytest.mark.parametrize(("text", "cause"), [("en,eng", "twice"), ("en,klingon!", "not a lang")])
def test_a_bad_list_names_the_cause(text, cause):
    with pytest.raises(BadInput, match=cause):
        codes.parse_list(text)
