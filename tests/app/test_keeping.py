"""Reloads, sleep, several tabs and visitors, the limits, and the disk."""

import os
import re

import numpy as np
import openpyxl
import pytest
from playwright.sync_api import expect

from bwmtree.app import _keeping
from bwmtree.app._keeping import Keeper
from tests.app.conftest import serving
from tests.app.driving import choose, click, download, drop, edit_cell, settle, type_in
from tests.samples import LAYOUTS, save

OUTLINE = "Goal\n  Cost\n  Risk"
MEGABYTE = 2**20
# Lets a test cut the page's connection, as sleep does.
SOCKETS = """
window.sockets = [];
window.WebSocket = class extends WebSocket {
    constructor(...given) { super(...given); sockets.push(this); }
};
"""


def visit(page, address):
    page.goto(address)
    expect(page.get_by_role("button", name="Start afresh")).to_be_visible()
    settle(page)
    return page


def sleep(page):
    """The server drops a session with its connection, so a moment is as long as a night."""
    page.evaluate("sockets.at(-1).close()")
    page.wait_for_function("sockets.at(-1).readyState == 1")
    page.wait_for_timeout(1000)
    settle(page)


def outline(page):
    return page.get_by_label("Type or paste")


def test_a_reload_and_sleep_lose_nothing_and_compute_nothing_again(page, server, tmp_path):
    page.add_init_script(SOCKETS)
    type_in(page, "Type or paste", OUTLINE)
    click(page, "2 · Read")
    drop(page, LAYOUTS / "long.csv")
    click(page, "Go to the results")
    choose(page, page.get_by_role("combobox", name="Model"), "linear")
    workbook = download(page, "Download the workbook", tmp_path).read_bytes()
    solved = server.log.read_text().count("SOLVES")
    assert solved
    for interrupt in (lambda: visit(page, page.url), lambda: sleep(page)):
        interrupt()
        expect(page.locator("pre code")).to_contain_text("long.csv --model linear")
        assert download(page, "Download the workbook", tmp_path).read_bytes() == workbook
    assert server.log.read_text().count("SOLVES") == solved
    click(page, "1 · Ask")  # the first click after waking counts
    expect(outline(page)).to_have_value(OUTLINE)


def test_an_edited_map_and_words_are_kept(page, tmp_path):
    page.add_init_script(SOCKETS)
    tops = {"E1": 4, "E2": 5, "E3": 6, "E4": "viel"}.items()
    rows = [["Eins"], ["Wer", "A", "B", "C"], *([e, 1, 2, top] for e, top in tops), []]
    rows += [["Zwei"], ["Wer", "A", "B", "C"], *([e, top, 2, 1] for e, top in tops)]
    save(tmp_path / "own.xlsx", rows)
    visit(page, page.url)
    click(page, "2 · Read")
    drop(page, tmp_path / "own.xlsx")
    click(page, "Show which cells are read, and my own words")
    edit_cell(page, "words_table", 0, 1, "4")
    click(page, "Swap the two vectors")
    click(page, "The colours are right")

    def tables():
        book = openpyxl.load_workbook(download(page, "Download the map", tmp_path))
        return [*book["Map"].values, *book["Words"].values]

    before = tables()
    assert before[-1] == ("viel", "4")
    for interrupt in (lambda: sleep(page), lambda: visit(page, page.url)):
        interrupt()
        assert tables() == before
        expect(page.get_by_role("checkbox", name="The colours are right")).to_be_checked()


def test_tabs_keep_their_own_work_and_another_visitor_gets_none(page, server):
    type_in(page, "Type or paste", OUTLINE)
    stranger = page.context.browser.new_page()
    for address in (page.url, server.address):
        expect(outline(visit(stranger, address))).to_have_value("")
    stranger.close()
    second = visit(page.context.new_page(), page.url)
    expect(second.get_by_text("a copy of the work in your other tab")).to_be_visible()
    expect(outline(second)).to_have_value(OUTLINE)
    type_in(second, "Type or paste", "Other\n  A\n  B")
    expect(outline(visit(page, page.url))).to_have_value(OUTLINE)
    click(page, "Start afresh")
    click(page, "Empty this tab")
    expect(outline(page)).to_have_value("")
    expect(page.get_by_text("Empty this tab")).to_be_hidden()
    expect(outline(visit(page, page.url))).to_have_value("")
    expect(outline(visit(second, second.url))).to_have_value("Other\n  A\n  B")


def test_whose_work_was_let_go_is_told(page, tmp_path_factory):
    small = "from bwmtree.app import _keeping; _keeping.MOST_TABS = 1"
    with serving(tmp_path_factory, small) as server:
        first, second = (page.context.browser.new_page() for _ in range(2))
        type_in(visit(first, server.address), "Type or paste", OUTLINE)
        address = first.url
        first.goto("about:blank")
        visit(second, server.address)
        expect(second.get_by_text("was let go")).to_have_count(0)
        expect(visit(first, address).get_by_text("was let go")).to_be_visible()


def test_no_upload_or_download_is_written_to_disk(page, server, tmp_path):
    """The server reports each file that it opens for writing, even one without a name."""
    (tmp_path / "notes.pdf").write_bytes(os.urandom(3 * MEGABYTE))
    click(page, "2 · Read")
    drop(page, LAYOUTS / "long.csv", tmp_path / "notes.pdf")
    expect(page.get_by_text("2 files")).to_be_visible()
    page.get_by_role("combobox", name="Remove one").click()
    page.get_by_role("option", name="notes.pdf").click()
    settle(page)
    click(page, "Go to the results")
    for label in ("Download the workbook", "Download the report"):
        assert download(page, label, tmp_path).stat().st_size
    assert re.findall("WRITES.*", server.log.read_text()) == []


@pytest.fixture
def keeper(monkeypatch):
    monkeypatch.setattr(_keeping, "MOST_MEGABYTES", 10)
    monkeypatch.setattr(_keeping, "MOST_TABS", 3)
    return Keeper(lambda session: session == "open")


def work_on(keeper, visitor, megabytes, results=0, session="closed"):
    tab, _, _ = keeper.open(visitor, None, session)
    work = {"files": [bytes(megabytes * MEGABYTE)]}
    view = np.zeros(results * MEGABYTE, np.uint8)[:1]
    keeper.keep(tab, work, {"result": view}, is_blank=not megabytes)
    keeper.trim(tab)
    return tab


def found(keeper, tab):
    _, state, news = keeper.open(tab.visitor, tab.name, "later")
    return news or sorted(state)


def test_results_are_given_up_before_any_work(keeper):
    first, second = work_on(keeper, "a", 2, 4), work_on(keeper, "b", 2, 4)
    assert [found(keeper, first), found(keeper, second)] == [["files"], ["files", "result"]]


def test_the_oldest_closed_tab_makes_room(keeper):
    tabs = [work_on(keeper, "a", 3, session="open"), *(work_on(keeper, v, 4) for v in "bc")]
    assert [found(keeper, tab) for tab in tabs] == ["copied", "let go", ["files"]]
    assert keeper.open("b", None, "later")[1] == {}


def test_visitors_who_only_look_push_nobody_out(keeper):
    tab = work_on(keeper, "a", 1)
    for visitor in "bcdef":
        work_on(keeper, visitor, 0)
    assert found(keeper, tab) == ["files", "result"]


def test_a_replaced_session_cannot_overwrite_its_successor(keeper):
    old = work_on(keeper, "a", 1)
    new, _, _ = keeper.open("a", old.name, "new")
    keeper.keep(new, {"newer": 1}, {}, is_blank=False)
    keeper.keep(old, {"older": 1}, {}, is_blank=False)
    assert found(keeper, old) == ["newer"]
