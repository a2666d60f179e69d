"""What can be chosen and downloaded in step 3. The data is invented, and exactly consistent."""

import re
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
    open_cell,
    repeated,
    repeated_json,
    settle,
    toggle_cell,
    type_in,
    weights_in,
)
from tests.samples import save

# Price has 3/4, 1/2 and 1/5.
PANEL = """expert,vector,Price,Quality
Anabel,BO,1,3
Anabel,OW,3,1
Borislav,BO,1,1
Borislav,OW,1,1
Cyprian,BO,4,1
Cyprian,OW,1,4
"""
NAMES = re.compile(b"Anabel|Borislav|Cyprian|secret")


def results_of(page, folder, text=PANEL, *others):
    (folder / "secret.csv").write_text(text)
    click(page, "2 · Read")
    drop(page, folder / "secret.csv", *others)
    click(page, "Go to the results")


def unpacked(path):
    if not zipfile.is_zipfile(path):
        return path.read_bytes()
    with zipfile.ZipFile(path) as archive:
        return b"".join(map(archive.read, archive.namelist()))


def upload(page, label, path):
    page.get_by_test_id("stFileUploader").filter(has_text=label).locator("input").set_input_files(
        path
    )
    page.wait_for_timeout(1000)
    settle(page)


def test_experts_and_anonymous_downloads(page, tmp_path, cli):
    results_of(page, tmp_path)
    choose(page, page.get_by_role("combobox", name="How experts are combined"), "arithmetic")
    click(page, "Experts: who counts")
    toggle_cell(page, "experts_table", 1, 1)
    page.get_by_role("tab", name="Methods paragraph").click()
    expect(page.get_by_text("1 response was excluded by the researchers")).to_be_visible()
    expected = approx({"Price": 0.475, "Quality": 0.525})
    assert repeated(page, cli) == expected

    edit_cell(page, "experts_table", 0, 3, "Buyer")
    edit_cell(page, "experts_table", 2, 3, "Engineer")
    workbook = download(page, "Download the workbook", tmp_path)
    panel = list(openpyxl.load_workbook(workbook)["Panel"].values)[1:]
    assert [(row[0], row[2]) for row in panel] == [("Anabel", "Buyer"), ("Cyprian", "Engineer")]
    assert not NAMES.search(unpacked(download(page, "Download the Word file", tmp_path)))
    click(page, "Name the experts in the Word file")
    assert NAMES.search(unpacked(download(page, "Download the Word file", tmp_path)))

    click(page, "Anonymous: in all downloads")
    expect(page.get_by_role("row", name=re.compile(r"^E\d Cyprian$"))).to_be_visible()
    table = page.locator(".st-key-experts_table")
    expect(table.locator("[aria-label='Fullscreen']")).to_have_count(1)
    expect(table.locator("[aria-label='Download as CSV']")).to_have_count(0)
    for label in ("workbook", "Word file", "report", "command"):
        assert not NAMES.search(unpacked(download(page, f"Download the {label}", tmp_path)))
    assert "--anonymous" in (tmp_path / "command.txt").read_text()
    assert weights_in(workbook) == expected
    assert repeated(page, cli) == expected
    click(page, "Are the answers sound?")
    figure = page.locator(".st-key-figure_consistency")
    for kind, start in (("PNG", b"\x89PNG"), ("SVG", b"<?xml")):
        with page.expect_download() as started:
            figure.get_by_role("button", name=kind).click()
        data = started.value.path().read_bytes()
        assert data.startswith(start)
        assert not NAMES.search(data)
    assert b">E1<" in data

    toggle_cell(page, "experts_table", 1, 1)
    weights = weights_in(download(page, "Download the workbook", tmp_path))
    assert weights["Price"] == approx(1.45 / 3)


def test_step_2_shows_the_weights_typed_in_step_3(page, tmp_path):
    results_of(page, tmp_path)
    click(page, "Experts: who counts")
    edit_cell(page, "experts_table", 0, 2, "2")
    click(page, "2 · Read")
    expect(page.get_by_text("as you typed them in step 3")).to_be_visible()
    expect(page.get_by_role("row", name=re.compile(r"^Anabel secret.csv 2\.0"))).to_be_visible()


def test_no_download_is_from_before_a_change(page, tmp_path):
    results_of(page, tmp_path)
    expect(page.get_by_role("button", name="Download the workbook")).to_be_visible()
    settle(page)
    page.evaluate("""() => {
        window.offered = [];
        const app = document.querySelector('[data-testid="stApp"]');
        new MutationObserver(() => {
            const button = document.querySelector('[data-testid="stDownloadButton"] button');
            if (app.dataset.testScriptState != "notRunning")
                window.offered.push(getComputedStyle(button).visibility);
        }).observe(app, {attributes: true});
    }""")
    click(page, "Anonymous: in all downloads")
    assert not NAMES.search(unpacked(download(page, "Download the workbook", tmp_path)))
    assert set(page.evaluate("window.offered")) == {"hidden"}


def test_typed_alternatives(page, tmp_path, cli):
    results_of(page, tmp_path, "\n".join(PANEL.splitlines()[:3]))
    click(page, "Alternatives to rank")
    type_in(page, "Type their names", "<X>\nY")
    expect(page.get_by_text("their table has 6 empty cells")).to_be_visible()
    open_cell(page, "alternatives_table", 0, 1)
    page.get_by_role("option", name="less is better").click()
    settle(page)
    click(page, "More is better for all the rest")
    for row, column, text in ((0, 2, "100"), (0, 3, "125"), (1, 2, "6"), (1, 3, "Superb")):
        edit_cell(page, "alternatives_table", row, column, text)
    expect(page.locator(".bad")).to_contain_text("'Y' under 'Quality': 'Superb' is not a number")
    expect(page.locator(".bad")).to_contain_text("the option words")
    upload(page, "a word list", save(tmp_path / "w.xlsx", [["word", "means"], ["Superb", 10]]))
    expect(page.get_by_role("row", name="1 <X> 0.7500").first).to_be_visible()
    choose(page, page.get_by_role("combobox", name="Normalisation"), "max")
    download(page, "Download the workbook", tmp_path)
    scores = {row["alternative"]: row["score"] for row in repeated_json(page, cli)["alternatives"]}
    assert scores == approx({"<X>": 0.75 + 0.25 * 0.6, "Y": 0.75 * 0.8 + 0.25})


def test_uploaded_alternatives(page, tmp_path):
    results_of(page, tmp_path, "\n".join(PANEL.splitlines()[:3]))
    click(page, "Alternatives to rank")
    rows = [["Offer", "Price", "Quality"], ["direction", "min", "max"], ["X", 1.125, "n/a"]]
    rows.append(["Y", 2.25, "7,5"])
    upload(page, "Or drop in a table", save(tmp_path / "offers.xlsx", rows))
    expect(page.locator(".bad")).to_contain_text("offers.xlsx, row 3, cell C3")
    click(page, "Remove these alternatives")
    rows[2][2] = 3
    upload(page, "Or drop in a table", save(tmp_path / "offers.xlsx", rows))
    choose(page, page.get_by_role("combobox", name="Normalisation"), "max")
    expect(page.get_by_role("row", name="1 X 0.8500").first).to_be_visible()
    expect(page.get_by_role("row", name="2 Y 0.6250").first).to_be_visible()


def test_clearing_the_limit_of_the_files_and_choosing_a_sweep(page, tmp_path, cli):
    settings = tmp_path / "settings.csv"
    settings.write_text("setting,value\nmax_cr,0.123\n")
    results_of(page, tmp_path, PANEL, settings)
    click(page, "Consistency and other options")
    choose(page, page.get_by_role("combobox", name="Whose weight to sweep"), "Price")
    expect(page.locator("pre code")).to_contain_text("settings.csv --sweep Price")
    assert b"0.123" in unpacked(download(page, "Download the report", tmp_path))
    expect(page.get_by_label("Your own limit on CR")).to_have_value("0.123")
    type_in(page, "Your own limit on CR", "")
    download(page, "Download the workbook", tmp_path)
    repeated(page, cli)
    for name in ("results.xlsx", "repeated.xlsx"):
        book = openpyxl.load_workbook(tmp_path / name)
        assert dict(book["Settings"].values).get("max_cr") is None
        assert "'Price'" in dict(book["About"].values)["Sweep weights"]
