from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from formats.limits import Limits
from language.errors import BadInput
from tests.formats.documents import builders

PAGE = builders.html_of(["Hello."])


def converters():
    found = psutil.Process().children()
    return [one for one in found if "formats.documents.child" in " ".join(one.cmdline())]


def test_one_child_serves_many_files_and_outlives_bad_ones(read):
    read(PAGE)
    before = converters()
    with pytest.raises(BadInput, match="cut off"):
        read(b"{\\rtf1 Hello")
    assert read(builders.pdf_of(["Hello."])) == ["Hello."]
    assert converters() == before != []


def test_a_child_that_died_is_replaced(read):
    read(PAGE)
    for child in converters():
        child.kill()
        child.wait()
    assert read(PAGE) == ["Hello."]


def test_a_slow_conversion_is_stopped(read):
    slow = "//*[count(//*[count(//*[count(//*) > 0]) > 0]) > 0]"
    with pytest.raises(BadInput, match=r"too long.*CORPUSHUB_MAX_CONVERTER_SECONDS"):
        read(builders.xml_of(["a"] * 1000), xpath=slow, limits=Limits(converter_seconds=1))
    assert read(PAGE) == ["Hello."]


@pytest.mark.skipif(not psutil.LINUX, reason="only Linux enforces a cap on address space")
def test_a_conversion_that_needs_too_much_memory_is_stopped(read):
    bomb = builders.odt_body("<text:p/>" * 4_000_000)
    with pytest.raises(BadInput, match=r"memory.*CORPUSHUB_MAX_CONVERTER_BYTES"):
        read(bomb, limits=Limits(converter_bytes=250 * 2**20))
    assert read(PAGE) == ["Hello."]


def test_threads_do_not_get_each_others_text(tmp_path):
    def convert(number):
        (folder := tmp_path / str(number)).mkdir()
        return builders.Reader(folder)(builders.html_of([f"Text {number}"]))

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(convert, range(12))) == [[f"Text {n}"] for n in range(12)]
