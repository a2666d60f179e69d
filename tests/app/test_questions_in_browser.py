from playwright.sync_api import expect

from tests.app.driving import click, download, drop, repeated_json, settle, type_in
from tests.samples import PANEL, save

NAME = "**Bo** :red[x]"


def answer(page, number):
    page.locator(f".st-key-choice_{number}").get_by_role("button").click()
    settle(page)


def test_questions_are_answered_taken_back_and_repeated(page, tmp_path, cli):
    rows = [[NAME if row[0] == "Bo" else row[0], *row[1:]] for row in PANEL]
    rows[2][2], rows[5][2] = None, "x"
    click(page, "2 · Read")
    drop(page, save(tmp_path / "answers.csv", rows))
    question, decisions = page.locator(".st-key-question"), page.locator(".st-key-decisions")
    expect(question).to_contain_text("Cells are empty in 1 answer by 'Ana'")
    expect(question).to_contain_text("1 more question")
    expect(page.locator(".sheet")).to_contain_text("Noise")
    answer(page, 1)
    expect(decisions).to_contain_text("Leave out all answers of 'Ana'")
    expect(question).to_contain_text(f"Leave out all answers of '{NAME}'")
    click(page, "Take back")
    expect(question).to_contain_text("Cells are empty")
    answer(page, 0)
    answer(page, 0)
    page.reload()
    expect(decisions.get_by_role("button")).to_have_count(2)

    click(page, "Your criteria under their parents")
    type_in(page, "Paste your criteria", "1. Rent\n2. Size\n3. Noise")
    click(page, "Go to the results")
    expect(page.locator("pre code")).to_contain_text("--outline outline.txt")
    assert download(page, "Download the outline", tmp_path).read_text().startswith("1. Rent")
    assert [row["expert"] for row in repeated_json(page, cli)["panel"]] == ["-Cy $x"]

    click(page, "2 · Read")
    click(page, "Your criteria under their parents")
    (tmp_path / "mine.md").write_text("- Rent\n- Size\n- Noise")
    page.locator(".st-key-outline_upload input").set_input_files(tmp_path / "mine.md")
    expect(page.get_by_text("The outline is mine.md.")).to_be_visible()
    click(page, "Go to the results")
    expect(page.locator("pre code")).to_contain_text("--outline mine.md")
