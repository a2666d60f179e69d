"""The app's button that swaps the vectors, on a map that reads them through a pointer."""

from playwright.sync_api import expect

from tests.app.driving import click, drop
from tests.samples import save


def test_vectors_that_a_pointer_names_are_swapped(page, tmp_path):
    rows = [["Wer", "Teil", "Cost", "Risk", "Fit"]]
    for expert in ("E1", "E2", "E3"):
        rows += [[expert, "hoch", 1, 2, 4], [expert, "tief", 4, 2, 1]]
    click(page, "2 · Read")
    drop(page, save(tmp_path / "s.csv", rows))
    click(page, "Show which cells are read, and my own words")
    first_answer = page.locator(".sheet tr").nth(2).locator("td").nth(2)
    blue, orange = "rgb(157, 195, 230)", "rgb(244, 177, 131)"
    for colour in (blue, orange, blue):
        expect(first_answer).to_have_css("background-color", colour)
        click(page, "Swap the two vectors")
