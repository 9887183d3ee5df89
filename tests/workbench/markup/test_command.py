import pytest

from corpushub.cli import main

# The worked example of Hudík and Ruopp's m4loc paper: its figures 5, 6, 8 and 10.
INLINE = 'AIX was created<x id="1"/>by <g id="2">IBM</g>.'
TOKENISED = 'AIX was created <x id="1"/> by <g id="2"> IBM </g> .'
BREAK = '<ph id="1">&lt;x id="10A" ctype="lb"/></ph>'
IBM = '<bpt id="2">&lt;i></bpt>IBM<ept id="3">&lt;/i></ept>'
NATIVE = f"AIX was created by{BREAK}{IBM}."
FIGURE_10 = f"{IBM}{BREAK}vytvořilo AIX."
TRACE = "ibm |4-4| vytvořilo |1-3| aix |0-0| . |5-5|"


@pytest.fixture
def markup(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(arguments, *contents):
        names = ["source", "translated"][: len(contents)]
        for name, content in zip(names, contents, strict=True):
            data = content if isinstance(content, bytes) else f"{content}\n".encode()
            (tmp_path / name).write_bytes(data)
        main(["markup", *arguments.split(), *names])
        printed, run.warnings = capsys.readouterr()
        return printed.removesuffix("\n")

    return run


@pytest.mark.parametrize("source", [INLINE, TOKENISED, NATIVE])
def test_the_papers_example_as_the_decoder_gets_it(markup, source):
    assert markup("strip --tokenise --lowercase", source) == "aix was created by ibm ."


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (NATIVE, FIGURE_10),
        (f"AIX was created{BREAK}by {IBM}.", FIGURE_10),
        (INLINE, '<g id="2">IBM</g><x id="1"/>vytvořilo AIX.'),
        (TOKENISED, '<g id="2"> IBM </g> <x id="1"/> vytvořilo AIX .'),
    ],
)
def test_the_papers_example_gives_its_figure_10(markup, source, expected):
    assert markup("restore --recase --langs en,cs", source, TRACE) == expected
    assert markup.warnings == ""


def test_a_tokenised_source_can_be_detokenised(markup):
    expected = '<g id="2">IBM</g> <x id="1"/> vytvořilo AIX.'
    assert markup("restore --recase --detokenise", TOKENISED, TRACE) == expected


@pytest.mark.parametrize(
    ("options", "source", "expected"),
    [
        ("", INLINE, "AIX was created by IBM."),
        ("", '<g id="1">B</g>old &amp; a < b', "Bold &amp; a < b"),
        ("", 'Hello <ph id="1">{0}<sub>a <ph/></sub></ph>, you', "Hello, you"),
        ("", '<x id="1" ctype="a>b"/>\n\n<x/>one<br>two', "\n\none two"),
        pytest.param("", "a<br>" * 300, " ".join("a" * 300), id="breaks are not nested"),
        ("", "汉<x/>堡", "汉堡"),
        ("", 'Use <mrk mtype="protected">Acme</mrk> now', "Use now"),
        ("", 'Use <sm id="m" translate="no"/>Acme<em startRef="m"/> now', "Use now"),
        ("--urls", "See https://a.example/b_(c)?d=1&amp;e, or me@a.example.", "See, or."),
        (
            "--tokenise --lowercase",
            "See (https://a.example/B?c=1&amp;d), it's {Name}|x.",
            "see ( https://a.example/B?c=1&amp;d ) , it &apos;s {Name} &#124; x .",
        ),
    ],
)
def test_strip(markup, options, source, expected):
    assert markup(f"strip {options}", source) == expected


@pytest.mark.parametrize(
    ("source", "translated", "expected"),
    [
        ("the <g>red car</g>", "el |0-0| coche |2-2| rojo |1-1|", "el <g>coche rojo</g>"),
        ("<b>red</b> <i>car</i>", "coche |1-1| rojo |0-0|", "<i>coche</i> <b>rojo</b>"),
        ("<b>good</b> <i>day</i>", "guten Tag |0-1|", "<b>guten</b> <i>Tag</i>"),
        ("a note<x/> here", "hier |2-2| eine Notiz |0-1|", "hier eine Notiz<x/>"),
        ("Made by <g>IBM</g>.", "IBM hat es gemacht.", "<g>IBM</g> hat es gemacht."),
        ("Click <g>Save</g> now.", "Pulse Guardar ahora.", "Pulse <g>Guardar</g> ahora."),
        ("<g>Note: </g>read it", "Nota: léalo", "<g>Nota: </g>léalo"),
        ("Hello <x/>, bye.", "Hola, adiós.", "Hola <x/>, adiós."),
        ("Done, <x/> problems", "Listo, problemas", "Listo, <x/> problemas"),
        ("<x/>Open it<x/>", "Mach es auf", "<x/>Mach es auf<x/>"),
        ("Drink H<g>2</g>O daily", "Täglich H2O trinken", "Täglich H<g>2</g>O trinken"),
        ("Use <g>PDF</g> files", "使用PDF文件", "使用<g>PDF</g>文件"),
        ("<g>Tom</g> and co", "Tom & Co &amp; <b>", "<g>Tom</g> &amp; Co &amp; &lt;b>"),
        ("<g>a</g> <x/>", "", "<g></g> <x/>"),
        ("no tags", "keine |0-0| Tags |1-1|", "keine Tags"),
    ],
)
def test_restore(markup, source, translated, expected):
    assert markup("restore", source, translated) == expected


def test_other_lines_teach_which_words_belong_together(markup):
    pairs = [("red", "rojo"), ("a red hat", "un gorro rojo"), ("my car", "mi coche")]
    pairs += [
        ("a car", "un coche"),
        ("it is red", "es rojo"),
        ("a <g>red</g> car", "un coche rojo"),
    ]
    files = ["\n".join(side) for side in zip(*pairs, strict=True)]
    assert markup("restore", *files).endswith("un coche <g>rojo</g>")


def test_addresses_come_back_unchanged(markup):
    source = "See www.a.example/Page?x=1&amp;y for more."
    expected = "Siehe www.a.example/Page?x=1&amp;y für mehr."
    trace = "siehe |0-0| für mehr |1-2| . |3-3|"
    assert markup("restore --urls --recase", source, trace) == expected
    assert markup("restore --recase", "www.A.example", "www.A.example") == "www.A.example"


def test_a_trace_that_does_not_fit_is_reported(markup):
    assert markup("restore", "<g>a</g> b", "x |0-0| y |7-9|") == "<g>x</g> y"
    assert "translated: the trace does not fit" in markup.warnings


def test_files_as_people_save_them(markup):
    source = "<g>Größe</g>\r\n\r\n".encode("utf-16")
    assert markup("restore", source, "Size".encode("utf-8-sig")) == "<g>Size</g>"


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        (["a\nb", "x"], "source, line 2: 2 lines, but translated has 1"),
        (["a\n<g>b", "x\ny"], "source, line 2: <g> is not closed"),
        (["a</g>", "x"], "source, line 1: </g> closes nothing"),
        (["<ph>a", "x"], "<ph> is not closed"),
        (["<g>" * 201 + "</g>" * 201, "x"], "nested too deeply"),
    ],
)
def test_refusals(markup, contents, cause):
    with pytest.raises(SystemExit, match=cause):
        markup("restore", *contents)
