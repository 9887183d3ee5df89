"""Files as other programs write them, and short ways to read them."""

import csv
import io
import json
import tarfile
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import polib

from formats.flattening import units_of
from formats.model import File
from formats.options import Options
from formats.reading import read
from formats.report import Report

PAIRS = [
    ("Open the door, please.", "Öffnen Sie bitte die Tür."),
    ('Say "yes" & go; a < b', "Sag „ja“ & geh; a < b"),
    ("The street is wide.", "Die Straße ist breit, größer als früher."),
    ("The street is wide.", "Die Straße ist breit, größer als früher."),
]


class Upload:
    """Calling it reads files given as a dict from name to content, and gives rows of text."""

    def __init__(self, folder):
        self.folder = folder
        self.report = Report()

    def files(self, contents):
        files = []
        for number, (name, content) in enumerate(contents.items()):
            path = self.folder / f"given-{number}"
            path.write_bytes(content.encode() if isinstance(content, str) else content)
            files.append(File(name, path))
        return files

    def items(self, contents, langs="en,de", **options):
        self.report = Report()
        langs = tuple(filter(None, langs.split(",")))
        return read(self.files(contents), Options(langs, **options), self.report)

    def units(self, contents, langs="en,de", **options):
        items = self.items(contents, langs, **options)
        return [unit for item in items for unit in units_of(item, self.report)]

    def __call__(self, contents, langs="en,de", **options):
        return [tuple(unit.texts.values()) for unit in self.units(contents, langs, **options)]

    @property
    def warnings(self):
        return "\n".join(self.report.warnings())


def tu(source, target, langs=("en", "de")):
    sides = zip(langs, (source, target), strict=True)
    variants = (f'<tuv xml:lang="{lang}"><seg>{text}</seg></tuv>' for lang, text in sides)
    return f"<tu>{''.join(variants)}</tu>\n"


def tmx_around(body, header='<header srclang="en"/>'):
    """The body starts on line 3."""
    return f'<?xml version="1.0"?>\n<tmx version="1.4">{header}<body>\n{body}</body></tmx>\n'


def tmx(pairs):
    return tmx_around("".join(tu(escape(one), escape(other)) for one, other in pairs))


def xliff_around(body, langs='source-language="en" target-language="de"'):
    return (
        '<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2" xmlns:mq="MQXliff">\n'
        f"<file {langs}><body>\n{body}</body></file></xliff>"
    )


def _sides(pair):
    return f"<source>{escape(pair[0])}</source><target>{escape(pair[1])}</target>"


def xliff(pairs):
    return xliff_around("".join(f"<trans-unit>{_sides(pair)}</trans-unit>\n" for pair in pairs))


def xliff2_around(body):
    return (
        '<xliff version="2.1" xmlns="urn:oasis:names:tc:xliff:document:2.0" srcLang="en"'
        f' trgLang="de"><file id="f">\n{body}</file></xliff>'
    )


def xliff2(pairs):
    return xliff2_around("".join(f"<unit><segment>{_sides(p)}</segment></unit>\n" for p in pairs))


def table(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return text.getvalue()


def workbook(*sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet() if number else book.active
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def catalog(pairs):
    entries = polib.POFile()
    entries.metadata = {"Language": "de", "Content-Type": "text/plain; charset=UTF-8"}
    for number, (source, target) in enumerate(pairs):
        if target:
            entries.append(polib.POEntry(msgctxt=f"{number:04}", msgid=source, msgstr=target))
    return entries


def lines(pairs, side):
    return "".join(f"{pair[side]}\n" for pair in pairs)


def moses(pairs):
    return {"a.en": lines(pairs, 0), "a.de": lines(pairs, 1)}


def zipped(contents):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in contents.items():
            archive.writestr(name, content)
    return saved.getvalue()


def tarred(contents, compression=""):
    saved = io.BytesIO()
    with tarfile.open(fileobj=saved, mode=f"w:{compression}") as archive:
        for name, content in contents.items():
            data = content.encode() if isinstance(content, str) else content
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return saved.getvalue()


def sentences(texts):
    found = (f'<s id="s{at}">{escape(text)}</s>\n' for at, text in enumerate(texts, 1))
    return f'<?xml version="1.0"?>\n<text>\n{"".join(found)}</text>'


def links(targets, source="en/a.xml", target="de/a.xml"):
    found = "".join(f'<link xtargets="{ends}"/>\n' for ends in targets)
    return f'<cesAlign><linkGrp fromDoc="{source}" toDoc="{target}">\n{found}</linkGrp></cesAlign>'


def xces(pairs):
    return {
        "en/a.xml": sentences(pair[0] for pair in pairs),
        "de/a.xml": sentences(pair[1] for pair in pairs),
        "de-en.xml": links(f"s{at};s{at}" for at in range(1, len(pairs) + 1)),
    }


def json_lines(pairs):
    records = ({"translation": {"en": one, "de": other}} for one, other in pairs)
    return "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records)


def polyphraz(record, side):
    """Gives one of PolyphraZ's formats, from the templates of a pair and of its sides."""

    def files(pairs):
        body = ""
        for at, pair in enumerate(pairs, 1):
            sides = zip(("EN", "DE"), map(escape, pair), strict=True)
            texts = (side.format(at=at, lang=lang, text=text) for lang, text in sides)
            body += record.format(at=at, sides="".join(texts)) + "\n"
        return {"a": f'<document>\n<information document-name="a"/>\n{body}</document>'}

    return files


# From pairs to the files of an upload. The names give nothing away.
FORMATS = {
    "tmx": lambda pairs: {"a": tmx(pairs)},
    "xliff": lambda pairs: {"a": xliff(pairs)},
    "xliff2": lambda pairs: {"a": xliff2(pairs)},
    "moses": moses,
    "tsv": lambda pairs: {
        "a": "".join(f"{one}\t{other}\n" for one, other in [("en", "de"), *pairs])
    },
    "csv": lambda pairs: {"a": table([("en", "de"), *pairs])},
    "xlsx": lambda pairs: {"a": workbook([("en", "de"), *pairs])},
    "po": lambda pairs: {"a": str(catalog(pairs))},
    "mo": lambda pairs: {"a": catalog(pairs).to_binary()},
    "jsonl": lambda pairs: {"a": json_lines(pairs)},
    "xces": xces,
    "cxm": polyphraz(
        "{sides}",
        '<sentence sentence-id="{at}" xml:lang="{lang}"><segment>{text}</segment></sentence>',
    ),
    "cpxm": polyphraz(
        '<polyphrase polyphrase-id="{at}">{sides}</polyphrase>',
        '<monolingual-component xml:lang="{lang}"><segment><proposal proposal-id="1">{text}'
        "</proposal></segment></monolingual-component>",
    ),
    "mpm": polyphraz(
        '<generator original="{at}" context="">{sides}</generator>',
        '<instance xml:lang="{lang}"><segment node-of-corespondance-id="{at}"><proposal>{text}'
        "</proposal></segment></instance>",
    ),
}
