import io
import textwrap
from pathlib import Path

import pytest
import reportlab
from PIL import Image
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Frame, PageTemplate, Paragraph, Table

from formats.documents.pdf.direction import in_reading_order
from language.errors import BadInput
from tests.formats.documents.builders import column, pdf_of, pdf_pages

PLACES = ["Oslo", "Bergen", "Riga", "Turku", "Gdansk", "Kiel", "Visby", "Tallinn"]
STORY = [
    f"The ferry from {start} leaves the harbour at noon on most days and carries the post, the "
    f"milk and anyone who asks the Captain in good time to {end}. "
    "In winter it takes an hour longer."
    for start in PLACES
    for end in PLACES[:4]
]
EXPECTED = [text.replace(". In", ". | In") for text in STORY]


def typeset(flowables, columns=1):
    def furnish(canvas, document):
        canvas.drawString(50, 570, "Ferries of the North")
        canvas.drawRightString(550, 25, f"Page {document.page} of 9")

    width = 510 / columns
    frames = [Frame(45 + n * width, 50, width, 500) for n in range(columns)]
    data = io.BytesIO()
    template = PageTemplate(frames=frames, onPage=furnish)
    BaseDocTemplate(data, pagesize=(600, 600), pageTemplates=[template]).build(flowables)
    return data.getvalue()


@pytest.mark.parametrize("columns", [1, 2, 3])
@pytest.mark.parametrize(
    "style", [{"spaceAfter": 8}, {"firstLineIndent": 15, "alignment": 4}, {"leading": 22}]
)
def test_paragraphs_run_over_columns_and_pages_without_their_furniture(read, columns, style):
    style = ParagraphStyle("body", **{"fontSize": 11, "leading": 13, **style})
    found = read(typeset([Paragraph(text, style) for text in STORY], columns))
    assert " | ".join(found) == " | ".join(EXPECTED)
    # Without an indent, a paragraph that ends in a full line may look as if it went on.
    if style.firstLineIndent or style.spaceAfter:
        assert len(set(found) & set(EXPECTED)) >= (32 if style.firstLineIndent else 22)
    assert read.skipped["running heads and page numbers"] >= 4


def two_columns():
    left, right = (textwrap.wrap(text, 42) for text in STORY[:2])
    return column(left, top=700), column(right, x=310, top=700)


def test_columns_are_found_in_whatever_order_they_are_drawn(read):
    left, right = two_columns()
    title = column(["A title that is wide enough to span both of the columns"], size=16)
    by_row = sorted(left + right, key=lambda line: -line[1])
    for page in (title + by_row, right + left + title):
        assert read(pdf_pages([page])) == [title[0][2], *EXPECTED[:2]]


def test_the_layout_can_be_forced(read):
    names = pdf_pages([column(["Oslo.", "Riga."]) + column(["Noon.", "Dusk."], x=130)])
    assert " | ".join(read(names, layout="columns")) == "Oslo. | Riga. | Noon. | Dusk."
    assert read(names, layout="rows") == ["Oslo.", "Noon.", "Riga.", "Dusk."]
    with pytest.raises(BadInput, match="not a PDF layout"):
        read(names, layout="diagonal")


def test_a_table_is_read_cell_by_cell(read):
    style = ParagraphStyle("cell")
    cells = [[Paragraph(text, style) for text in STORY[n : n + 2]] for n in (0, 2, 4)]
    assert read(typeset([Table(cells)]))[1:] == EXPECTED[:6]


def test_hyphens_and_ligatures(read):
    pdfmetrics.registerFont(
        TTFont("Vera", Path(reportlab.__file__).with_name("fonts") / "Vera.ttf")
    )
    lines = [
        "The ﬁrst ferry of the day is a sta-",
        "ble boat, and it takes the well-",
        "known way.",
    ]
    assert read(pdf_pages([column(lines, font="Vera")])) == [
        "The first ferry of the day is a stable boat, and it takes the well-known way."
    ]


def test_a_footnote_does_not_break_the_sentence_that_it_interrupts(read):
    lines = textwrap.wrap(STORY[0], 50)
    note = column(["1 Not on Sundays."], top=80, size=8)
    pages = [column(lines[:2], top=130) + note, column(lines[2:])]
    assert read(pdf_pages(pages)) == [EXPECTED[0], "Not on Sundays."]


def test_footnote_marks_go_and_exponents_stay(read):
    text = "The deck is wide.<super>1</super> It has 90 m<super>2</super> of room."
    found = read(typeset([Paragraph(text, ParagraphStyle("body"))]))
    assert found[-1] == "The deck is wide. | It has 90 m2 of room."


def test_numbered_headings_are_not_running_heads(read):
    pages = [
        column([f"Chapter {n}"], top=790, size=16) + column(textwrap.wrap(STORY[4 * n], 60))
        for n in (1, 2, 3)
    ]
    assert read(pdf_pages(pages))[::2] == ["Chapter 1", "Chapter 2", "Chapter 3"]


def test_pages_that_begin_alike_keep_their_text(read):
    pages = [column(textwrap.wrap(text, 60)) for text in STORY[:3]]
    assert read(pdf_pages(pages)) == EXPECTED[:3]


def test_chinese(read):
    pdfmetrics.registerFont(UnicodeCIDFont("STSong-Light"))
    text = "渡轮每天中午从港口出发前往小岛，船上载着邮件和牛奶。冬天海湾里满是浮冰。"
    data = pdf_pages([column(textwrap.wrap(text, 15), font="STSong-Light")])
    assert read(data, lang="zh") == [text.replace("。冬", "。 | 冬")]


def test_right_to_left_text_is_turned_round_but_not_its_numbers_or_latin_words():
    seen = [*"םולש", *" Ferry Online ", *"םע", *" 12:30 ", *"העשב"]
    assert in_reading_order(seen, mirrored=True) == "בשעה 12:30 עם Ferry Online שלום"


def drawn(draw):
    data = io.BytesIO()
    canvas = Canvas(data)
    draw(canvas)
    canvas.save()
    return data.getvalue()


def test_accents_overprinting_and_watermarks(read):
    def draw(canvas):
        for x, text in [(72, "Caf"), (91, "´"), (90.5, "e"), (101, "Nord"), (101.3, "Nord")]:
            canvas.drawString(x, 700, text)
        canvas.rotate(45)
        canvas.drawString(400, 100, "DRAFT")

    assert read(drawn(draw)) == ["Café Nord"]
    assert read.skipped == {"lines that run across the text": 1}


def scan(canvas):
    canvas.drawImage(ImageReader(Image.new("L", (8, 8))), 0, 0, 595, 842)
    canvas.showPage()


def test_a_scan_is_refused_as_such(read):
    with pytest.raises(BadInput, match="scanned"):
        read(drawn(scan))


def test_a_scanned_page_among_others_is_counted(read):
    assert read(drawn(lambda canvas: (scan(canvas), canvas.drawString(72, 700, "Hi.")))) == ["Hi."]
    assert read.skipped == {"pages that are scanned or hold only pictures": 1}


def test_a_password_is_refused_as_such(read):
    with pytest.raises(BadInput, match="encrypted"):
        read(pdf_pages([column(["Secret."])], encrypt="password"))


def test_a_page_that_cannot_be_unpacked_is_not_taken_for_an_empty_one(read):
    data = pdf_of(STORY[:2])
    start = data.index(b"stream\n") + 30
    with pytest.raises(BadInput, match="page 1 cannot be read"):
        read(data[:start] + b"AAAAA" + data[start + 5 :])
