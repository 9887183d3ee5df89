"""Every page in the access table: axe-core in light and dark, and a screen 360 pixels wide."""

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from lxml import html

from tests.access import table
from tests.faults.furnished import furnished

PAGES = [row for row in table.all_rows() if row.method == "GET" and row.path[:5] != "/api/"]
# What a stranger sees differs from the owner's view of these.
SIGNED_OUT = ["/", "/accounts/login/", "/accounts/signup/", "/corpora/{public}/"]
WIDE, NARROW = {"width": 1280, "height": 800}, {"width": 360, "height": 740}
OF_COLOUR = ["color-contrast", "link-in-text-block"]
OF_WIDTH = ["scrollable-region-focusable"]

AXE = """async rules => {
  const only = rules && {runOnly: rules};
  const {violations} = await axe.run({resultTypes: ["violations"], ...only});
  return violations.flatMap(({id, nodes}) =>
    nodes.slice(0, 3).map(node => `${id}: ${node.html.slice(0, 150)} ${node.failureSummary}`));
}"""
OVERFLOW = """() => {
  const {scrollWidth, clientWidth} = document.documentElement;
  if (scrollWidth <= clientWidth) return [];
  const out = [...document.querySelectorAll("body *")].filter(
    each => each.getBoundingClientRect().left + each.scrollWidth > clientWidth);
  return [`${scrollWidth} pixels wide: ${out.at(-1)?.outerHTML.slice(0, 200)}`];
}"""


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    with furnished(tmp_path_factory.mktemp("pages"), "--workers", "0") as (server, world):
        yield world | {"url": server.url}


def open_page(browser, world):
    context = browser.new_context(base_url=world["url"], reduced_motion="reduce")
    context.add_init_script(AXE_SCRIPT)
    return context.new_page()


@pytest.fixture(scope="module")
def members(browser, world):
    """The owner's page comes first. A few things are open only to the manager who made them."""
    pages = []
    for session in world["sessions"].values():
        pages.append(page := open_page(browser, world))
        page.context.add_cookies([{"name": "sessionid", "value": session, "url": world["url"]}])
    return pages


@pytest.fixture(scope="module")
def passed():
    """The outlines of the pages that had no fault."""
    return set()


@pytest.fixture(scope="module")
def stranger(browser, world):
    return open_page(browser, world)


def faults(page):
    found = [f"light: {fault}" for fault in page.evaluate(AXE)]
    page.emulate_media(color_scheme="dark")
    found += [f"dark: {fault}" for fault in page.evaluate(AXE, OF_COLOUR)]
    page.set_viewport_size(NARROW)
    narrow = page.evaluate(OVERFLOW) + page.evaluate(AXE, OF_WIDTH)
    return found + [f"narrow: {fault}" for fault in narrow]


def visit(page, path):
    page.emulate_media(color_scheme="light")
    page.set_viewport_size(WIDE)
    return page.goto(path)


def outline(content):
    """Pages of the same elements, such as the many that ask for a confirmation, count as one."""
    return frozenset(
        (each.getparent().tag, each.tag, each.get("class"), *each.keys())
        for each in html.fromstring(content).iterfind(".//main//*")
    )


@pytest.mark.parametrize("row", PAGES, ids=lambda row: row.path)
def test_a_page_of_a_member(members, world, passed, row):
    path = row.path.format_map(world["names"])
    for page in members:
        if (answer := page.request.get(path)).status == (row.status or 200):
            break
    assert answer.status == (row.status or 200)
    # Downloads and the fragments that htmx asks for are no pages.
    is_page = answer.body().lstrip().lower().startswith(b"<!doctype html")
    if is_page and (shape := outline(answer.body())) not in passed:
        visit(page, path)
        assert not (found := faults(page)), "\n".join(found)
        passed.add(shape)


@pytest.mark.parametrize("path", SIGNED_OUT)
def test_a_page_of_a_stranger(stranger, world, path):
    assert visit(stranger, path.format_map(world["names"])).ok
    assert not (found := faults(stranger)), "\n".join(found)


def test_faults_are_noticed(stranger):
    visit(stranger, "/accounts/login/")
    stranger.evaluate("""() => {
      const main = document.querySelector("main");
      main.append(document.createElement("button"));
      Object.assign(main.style, {color: "black", minWidth: "500px"});
    }""")
    found = "\n".join(faults(stranger))
    for fault in ("light: button-name", "dark: color-contrast", "pixels wide"):
        assert fault in found
