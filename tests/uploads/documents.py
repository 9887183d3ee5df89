"""Documents with their translations, written by a seeded generator, as DOCX, PDF and text."""

import io
import random

WORDS = {
    "en": (
        "In {year} the {who} of {town} bought {count} {what} for the new school.",
        ["mayor", "council", "people", "teachers"],
        ["tables", "books", "lamps", "chairs", "maps"],
        " This was far more than anybody had expected at that time.",
    ),
    "de": (
        "Im Jahr {year} kaufte {who} von {town} {count} {what} für die neue Schule.",
        ["der Bürgermeister", "der Rat", "das Volk", "die Lehrerschaft"],
        ["Tische", "Bücher", "Lampen", "Stühle", "Karten"],
        " Das war weit mehr, als irgendjemand damals erwartet hatte.",
    ),
    "fr": (
        "En {year}, {who} de {town} a acheté {count} {what} pour la nouvelle école.",
        ["le maire", "le conseil", "le peuple", "le corps enseignant"],
        ["tables", "livres", "lampes", "chaises", "cartes"],
        " C'était bien plus que ce que l'on attendait à cette époque.",
    ),
}


def paragraphs(story, lang, size=12):
    """The same `story` is the same text in every language."""
    chance, (pattern, who, what, more) = random.Random(story), WORDS[lang]
    return [
        pattern.format(
            year=chance.randint(1700, 2020),
            who=chance.choice(who),
            town=chance.choice(["Lund", "Graz", "Bern", "Porto", "Turku", "Gent"]),
            count=chance.randint(100, 999),
            what=chance.choice(what),
        )
        + more * (chance.random() < 0.3)
        for _ in range(size)
    ]


def text(story, lang):
    return "\n\n".join(paragraphs(story, lang)).encode()


def docx(story, lang):
    from docx import Document

    document, buffer = Document(), io.BytesIO()
    for paragraph in paragraphs(story, lang):
        document.add_paragraph(paragraph)
    document.save(buffer)
    return buffer.getvalue()


def pdf(story, lang):
    from reportlab.lib.styles import ParagraphStyle
    from reportlab.platypus import Paragraph, SimpleDocTemplate

    style, buffer = ParagraphStyle("body", spaceAfter=12), io.BytesIO()
    SimpleDocTemplate(buffer).build([Paragraph(one, style) for one in paragraphs(story, lang)])
    return buffer.getvalue()
