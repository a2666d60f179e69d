import zipfile

import openpyxl
from playwright.sync_api import expect
from pytest import approx

from tests.app.driving import (
    choose,
    click,
    download,
    drop,
    edit_cell,
    repeated,
    type_in,
    weights_in,
)
from tests.io.questionnaire.test_form import fill
from tests.samples import edit, save

NAMES = ["<b>", "**x**", "$a$", ":red[x]"]
PICTURE = "![p](http://pictures.invalid/p.png) <img src=http://pictures.invalid/q.png>"


def test_from_an_outline_to_a_workbook(page, tmp_path, cli):
    type_in(
        page,
        "Type or paste",
        f"Goal :: Hello\n  {NAMES[0]} :: {PICTURE}\n  " + "\n  ".join(NAMES[1:]),
    )
    expect(page.locator(".tree bdi")).to_have_text(["Goal", NAMES[0], PICTURE, *NAMES[1:]])
    form = openpyxl.load_workbook(download(page, "Download the online form", tmp_path))
    assert form.sheetnames[:2] == ["survey", "choices"]
    type_in(page, "Your experts' names", "E1\n_E2_")
    with zipfile.ZipFile(download(page, "Download the questionnaires", tmp_path)) as archive:
        archive.extractall(tmp_path / "back")
    with zipfile.ZipFile(tmp_path / "back.zip", "w") as archive:
        for path, x in zip(
            sorted(tmp_path.glob("back/*")), ([1, 2, 4, 8], [8, 4, 2, 1]), strict=True
        ):
            edit(path, lambda sheet, x=x: fill(sheet, {"Goal": (x, [8 // step for step in x])}))
            archive.write(path, path.name)
    click(page, "2 · Read")
    drop(page, tmp_path / "back.zip")
    expect(page.get_by_role("cell", name="_E2_", exact=True)).to_be_visible()
    click(page, "Go to the results")
    choose(page, page.get_by_role("combobox", name="How experts are combined"), "arithmetic")
    for name in NAMES:
        expect(page.get_by_role("cell", name=name, exact=True).first).to_be_visible()
    even = approx(dict(zip(NAMES, [0.3, 0.2, 0.2, 0.3], strict=True)))
    assert weights_in(download(page, "Download the workbook", tmp_path)) == even
    assert repeated(page, cli) == even
    assert "&lt;b&gt;" in download(page, "Download the report", tmp_path).read_text("utf-8")

    click(page, "Experts: who counts")
    edit_cell(page, "experts_table", 0, 2, "3")
    click(page, "1 · Ask")
    expect(page.get_by_label("Your experts' names")).to_have_value("E1\n_E2_")
    click(page, "3 · Results")
    uneven = approx(dict(zip(NAMES, [25 / 60, 14 / 60, 10 / 60, 11 / 60], strict=True)))
    assert weights_in(download(page, "Download the workbook", tmp_path)) == uneven
    assert repeated(page, cli) == uneven


def test_from_an_unrecognised_file_through_a_corrected_map(page, tmp_path, cli):
    """Others-to-worst stands first, under titles that do not say so, and one step is a word."""
    rows = [["Erster Teil"], ["Wer", *NAMES], *([e, 8, 4, 2, 1] for e in ("E1", "E2", "E3")), []]
    rows += [["Zweiter Teil"], ["Wer", *NAMES], *([e, 1, 2, 4, 8] for e in ("E1", "E2", "E3"))]
    rows[2][3] = "etwas"
    click(page, "2 · Read")
    drop(page, save(tmp_path / "my $sheet.xlsx", rows))
    click(page, "Show which cells are read, and my own words")
    first_answer = page.locator(".sheet tr").nth(3).locator("td").nth(1)
    expect(first_answer).to_have_css("background-color", "rgb(157, 195, 230)")
    expect(page.locator(".bad")).to_contain_text("cell D3")
    expect(page.get_by_text("Go to the results")).to_have_count(0)
    edit_cell(page, "words_table", 0, 1, "2")
    click(page, "Swap the two vectors")
    expect(first_answer).to_have_css("background-color", "rgb(244, 177, 131)")
    for row in (0, 1):
        edit_cell(page, "map_table", row, 3, "**Ziel**")
    expect(page.locator(".typed")).to_contain_text("Under '**Ziel**', 3 answers")
    click(page, "The colours are right")
    click(page, "Options for reading")
    click(page, "Leave out half-answered groups")
    click(page, "Go to the results")
    expect(page.locator(".heading")).to_have_text("**Ziel**")
    expected = approx(dict(zip(NAMES, [8 / 15, 4 / 15, 2 / 15, 1 / 15], strict=True)))
    assert weights_in(download(page, "Download the workbook", tmp_path)) == expected
    download(page, "Download the map", tmp_path)
    assert repeated(page, cli) == expected

    click(page, "2 · Read")
    click(page, "Guess again")
    expect(page.get_by_text("What this map would read")).to_be_visible()
    expect(page.get_by_text("Go to the results")).to_have_count(0)


def test_answering_on_the_page(page):
    type_in(page, "Type or paste", "\n".join(NAMES[:3]))
    click(page, "I am an expert myself")
    choose(page, page.get_by_role("combobox", name="MOST important"), NAMES[0])
    choose(page, page.get_by_role("combobox", name="LEAST important"), NAMES[2])
    boxes = page.get_by_role("combobox", name="Judgment")
    for i, step in enumerate(["3 - moderate", "3 - moderate", "3 - moderate", "3 - moderate"]):
        choose(page, boxes.nth(i), step)
    expect(page.locator(".bad")).to_contain_text("Too inconsistent: ")
    choose(page, boxes.nth(3), "1 - equal")
    expect(page.locator(".good")).to_contain_text("Acceptable")
    expect(page.get_by_role("row", name="<b> 0.6000")).to_be_visible()
    click(page, "Add my answers")
    click(page, "Go to the results")
    expect(page.get_by_role("row", name="1 <b> 0.6000").first).to_be_visible()


def test_comparing_alternatives_on_the_page(page):
    type_in(page, "Type or paste", "Flat\n  Rent\nAlternatives\n  Canal\n  Park")
    expect(page.locator(".tree")).to_contain_text("compared under each lowest criterion")
    click(page, "I am an expert myself")
    choose(page, page.get_by_role("combobox", name="MOST preferred"), "Park")
    choose(page, page.get_by_role("combobox", name="LEAST preferred"), "Canal")
    for i in range(2):
        choose(page, page.get_by_role("combobox", name="Judgment").nth(i), "3 - moderate")
    expect(page.get_by_role("row", name="Alternative Priority")).to_be_visible()
    click(page, "Add my answers")
    click(page, "Go to the results")
    expect(page.get_by_role("row", name="1 Rent 1.0000").first).to_be_visible()
    expect(page.get_by_role("row", name="1 Park 0.7500").first).to_be_visible()


def test_the_buildings_study_is_one_click_away(page):
    click(page, "Try the buildings study")
    expect(page.get_by_role("row", name="c11").first).to_contain_text("0.1985")
    assert page.locator(".bwm img").first.evaluate("picture => picture.naturalWidth") > 0
    choose(page, page.get_by_role("combobox", name="Model"), "fuzzy")
    expect(page.locator(".bad")).to_contain_text("guo-zhao")
