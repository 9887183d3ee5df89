"""Annotated sentences, written briefly."""

import io

from formats.annotated.words import Region, Word, place
from formats.model import Unit
from formats.writing import WRITERS


def tagged(text, words, columns="lemma pos head deprel", regions=()):
    """`words` reads `houses/house/NOUN old/old/ADJ`."""
    rows = [word.split("/") for word in words.split()]
    found = [Word(row[0], dict(zip(columns.split(), row[1:], strict=False))) for row in rows]
    return text, place(text, found, [Region(*region) for region in regions])


def unit(**sides):
    texts = {lang: text for lang, (text, _) in sides.items()}
    return Unit(texts, annotations={lang: found for lang, (_, found) in sides.items()})


def written(kind, units, langs=("en", "de"), **options):
    stream = io.BytesIO()
    WRITERS[kind](iter(units), langs, stream, **options)
    return stream.getvalue().decode()


def words_of(text, annotation, *names):
    return [
        "/".join([text[start:end], *(said.get(name, "") for name in names)])
        for start, end, said in annotation.words
    ]


def regions_in(text, annotation):
    return [(text[start:end], dict(said)) for start, end, said in annotation.regions]


HOUSE = unit(
    en=tagged(
        "She has lived in the old house.",
        "She/she/PRON/3/nsubj has/have/AUX/3/aux lived/live/VERB/0/root in/in/ADP/7/case"
        " the/the/DET/7/det old/old/ADJ/7/amod house/house/NOUN/3/obl ././PUNCT/3/punct",
        regions=[(4, 7, {"type": "chunk", "label": "NP"})],
    ),
    de=tagged(
        "Sie hat in dem alten Haus gewohnt.",
        "Sie/sie/PRON/7/nsubj hat/haben/AUX/7/aux in/in/ADP/6/case dem/der/DET/6/det"
        " alten/alt/ADJ/6/amod Haus/Haus/NOUN/7/obl gewohnt/wohnen/VERB/0/root ././PUNCT/7/punct",
    ),
)
PARSED = [
    HOUSE,
    unit(
        en=tagged(
            "big old houses", "big/big/ADJ/3/amod old/old/ADJ/3/amod houses/house/NOUN/0/root"
        ),
        de=tagged(
            "große alte Häuser", "große/groß/ADJ/3/amod alte/alt/ADJ/3/amod Häuser/Haus/NOUN/0/root"
        ),
    ),
    unit(
        en=tagged("Houses stand", "Houses/house/NOUN/2/nsubj stand/stand/VERB/0/root"),
        de=tagged("Häuser stehen", "Häuser/Haus/NOUN/2/nsubj stehen/stehen/VERB/0/root"),
    ),
]
