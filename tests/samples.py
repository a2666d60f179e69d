"""Invented studies, and small helpers to save and to check them."""

import csv
import json
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import bwmtree

LAYOUTS = Path(__file__).parent / "data/layouts"
EXPECTED = json.loads((LAYOUTS / "expected.json").read_text("utf-8"))
HEADER = ["parent", "criterion", "best_to_others", "others_to_worst"]
PANEL = [
    ["expert", *HEADER[1:]],
    *(["Ana", "Rent", 1, 4], ["Ana", "Size", 2, 2], ["Ana", "Noise", 4, 1]),
    *(["Bo", "Rent", 1, 6], ["Bo", "Size", 3, 2], ["Bo", "Noise", 6, 1]),
    *(["-Cy $x", "Rent", 1, 5], ["-Cy $x", "Size", 2, 3], ["-Cy $x", "Noise", 5, 1]),
]
AWKWARD = [
    *("=1+1", "+A1", "@x", "-1", "007", "1.10", "NA", "TRUE", "R&D <b>", "$5 or $6_", "_first"),
    *('say "hi", it\'s', "a*?~", "品質", "Срок", "<r>x</r>", "_x0041_", "a|b\\c%", "'=q"),
]


def long_rows():
    """The supplier study: expert, parent, criterion and two judgments a row, header first."""
    with (LAYOUTS / "long.csv").open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    return [header] + [[*row[:3], int(row[3]), int(row[4])] for row in rows]


def save(path, rows=None, *, separator=",", encoding="utf-8", **sheets):
    """Rows to a CSV file or a workbook; keywords add sheets."""
    if path.suffix != ".xlsx":
        with path.open("w", encoding=encoding, newline="") as file:
            csv.writer(file, delimiter=separator).writerows(rows)
        return path
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in (({"Sheet1": rows} if rows else {}) | sheets).items():
        sheet = book.create_sheet(name)
        for row in content:
            sheet.append(row)
    book.save(path)
    return path


def edit(path, change):
    book = openpyxl.load_workbook(path)
    change(book.worksheets[0])
    book.save(path)
    return path


def leaves(*sources, model=None, **options):
    ranking = bwmtree.read(*sources, **options).solve(model).ranking
    return dict(zip(ranking.criterion, ranking.weight, strict=True))


def assert_supplier_study(*sources, level="leaves", **options):
    assert leaves(*sources, **options) == pytest.approx(EXPECTED[level], abs=1e-7)


def notice_codes(*sources):
    return {notice.code for notice in bwmtree.read(*sources).solve().notices}


def problems(*sources, **options):
    with pytest.raises(bwmtree.InputError) as error:
        bwmtree.read(*sources, **options).solve()
    return str(error.value)


def question(*sources, **options):
    """The first that reading asks."""
    with pytest.raises(bwmtree.InputError) as error:
        bwmtree.read(*sources, **options)
    return error.value.questions[0]


def answering(source, *texts, **options):
    """The options after choosing, at each question in turn, the choice that begins with a text."""
    for text in texts:
        choices = question(source, **options).choices
        options = next(choice.options for choice in choices if choice.text.startswith(text))
    return options


def awkward_study():
    """Names that spreadsheets, pages and plots would like to interpret."""
    goal, size = "<script>alert(1)</script> & co", len(AWKWARD)
    study = bwmtree.Hierarchy(goal)
    for expert, step in (("=E1", 3), ("<i>$E_2$", 5)):
        study.add(goal, bwmtree.PCS([1, step], [step, 1], ["_$\\bad{$", "B&B"]), expert)
        x, y = [1, *[step] * (size - 2), 9], [9, *[2] * (size - 2), 1]
        study.add("_$\\bad{$", bwmtree.PCS(x, y, AWKWARD), expert)
    study.set_alternatives(
        pd.DataFrame({name: [1, 2] for name in [*AWKWARD, "B&B"]}, ["=X", "<Y>"])
    )
    return study
