import pytest

from language.errors import BadInput
from tests.formats.documents.builders import epub_book, html_of

TEXT = (
    "<h1>The ferry</h1><p>It leaves\n at <b>no</b>on, as it always has. It is <a href=a>late</a>."
)
EXPECTED = ["The ferry", "It leaves at noon, as it always has. | It is late."]
LINKS = "<a href=a>Home</a> | <a href=b>News</a> | <a href=c>Help</a>"


@pytest.mark.parametrize(
    "page",
    [
        f"<html><script>if (a<b) go('<p>x')</script><style>p {{}}</style>{TEXT}<!-- no -->",
        f"<header>Site</header><nav>Home</nav>{TEXT}<aside>Ads</aside><footer>Legal</footer>",
        f"<div>Welcome</div><main>{TEXT}</main><div>Bye</div>",
        f"<div>Welcome</div><article>{TEXT}</article>",
        f'<div id="topMenu">Home</div>{TEXT}</p><div class="cookie-banner">Accept</div>',
        f'<div class="page sidebar-left">{TEXT}</div>',
        f"<table><tr><td>{LINKS}<td>{TEXT}</table>",
        f'{TEXT}<sup><a href="#n">[1]</a></sup><p hidden>No<p style="display: none">No',
        f'<?xml version="1.0"?><html><head><title/><script src="a"/></head><body>{TEXT}</body>',
        f"<html><body></body></html>{TEXT}",
        "<html>" + "<font>" * 500 + TEXT,
    ],
)
def test_only_the_main_text_is_read(read, page):
    assert read(page, "page.html") == EXPECTED


def test_what_is_left_out_is_counted(read):
    read(f"<html><nav>Home</nav>{TEXT}<footer>Legal</footer>")
    assert read.skipped == {"menus and other text around the main text": 2}


def test_blocks_and_breaks(read):
    page = "<div>Quay 3<br>Oslo<br><br>Open<ul><li>Fish &amp; chips<li>Tea</ul>Shut</div>"
    assert read(page) == ["Quay 3 | Oslo", "Open", "Fish & chips", "Tea", "Shut"]


def test_line_ends_in_the_source_put_no_spaces_into_japanese(read):
    assert read("<p>船は正午に\n  出ます。</p>", lang="ja") == ["船は正午に出ます。"]


def test_the_declared_encoding_is_used(read):
    page = '<meta http-equiv="Content-Type" content="text/html; charset=iso-8859-2"><p>Łódź'
    assert read(page.encode("iso-8859-2")) == ["Łódź"]


def test_a_web_archive_saved_as_doc(read):
    archive = (
        'MIME-Version: 1.0\r\nContent-Type: multipart/related; boundary="b"\r\n\r\n--b\r\n'
        "Content-Type: text/html; charset=utf-8\r\nContent-Transfer-Encoding: quoted-printable\r\n"
        "\r\n<p>Caf=C3=A9 op=\r\nens.</p>\r\n--b--\r\n"
    )
    assert read(archive, "export.doc") == ["Café opens."]


def test_an_xpath_overrides_the_choice_of_main_text(read):
    assert read(f"<html>{TEXT}<footer>Legal</footer>", xpath="//footer") == ["Legal"]


def test_nesting_that_the_parser_gives_up_on_is_refused(read):
    with pytest.raises(BadInput, match="nested too deeply"):
        read("<html>Start" + "<div>" * 5000 + TEXT)


def test_an_epub_is_read_in_the_order_of_its_spine(read):
    chapters = {"a.xhtml": html_of(["Second"]), "b 1.xhtml": html_of(["First"]), "c": b"Unused"}
    assert read(epub_book(chapters, ["b 1.xhtml", "a.xhtml"])) == ["First", "Second"]


def test_an_epub_is_refused_only_if_its_text_is_encrypted(read):
    def book(uri):
        listed = {"META-INF/encryption.xml": f'<e><CipherReference URI="OPS/{uri}"/></e>'}
        return epub_book({"a.xhtml": html_of(["Text"])}, ["a.xhtml"], listed)

    assert read(book("font.otf")) == ["Text"]
    with pytest.raises(BadInput, match="DRM"):
        read(book("a.xhtml"))
