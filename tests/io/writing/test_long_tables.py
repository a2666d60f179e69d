import openpyxl
import pytest

import bwmtree
from bwmtree._table import Table
from bwmtree.io._writing.formats import table_sheets, workbook
from tests.samples import AWKWARD

VALUES = [
    *AWKWARD,
    "<r>&amp;</r>",
    " padded ",
    "_x0041_",
    "two\nlines",
    "long " * 40,
    1,
    1.0,
    1e-9,
    True,
    False,
    None,
    ("a", "b"),
    float("inf"),
]


def test_any_value_is_shown_as_it_is(tmp_path, libreoffice):
    book, path = table_sheets.Workbook(), tmp_path / "values.xlsx"
    book.add_table("T", Table.of("n value", list(enumerate(VALUES))), ("N", "Value"))
    path.write_bytes(book.finish())
    _, *shown = openpyxl.load_workbook(*libreoffice("xlsx", path)).active.values
    assert [n for n, _ in shown] == list(range(len(VALUES)))
    assert {*AWKWARD, "<r>&amp;</r>", " padded ", "two\nlines", 1e-9} <= {own for _, own in shown}


def test_results_too_long_for_a_sheet_are_cut_and_inputs_refused(tmp_path, monkeypatch):
    study = bwmtree.Hierarchy("G")
    study.add("G", bwmtree.PCS([1, 9, 2, *[3] * 9], [9, 1, 8, *[3] * 9]))
    analysis = bwmtree.Analysis(study.solve(), draws=1)
    monkeypatch.setattr(table_sheets, "_EXCEL_ROWS", 20)
    monkeypatch.setattr(workbook, "_ROWS_KEPT", 5)
    sheet = openpyxl.load_workbook(*bwmtree.write(analysis, tmp_path / "r.xlsx"))["Unsettled pairs"]
    assert sheet.max_row == 7 and f"5 of {len(analysis.unsettled)} rows" in sheet["A7"].value
    monkeypatch.setattr(table_sheets, "_EXCEL_ROWS", 12)
    with pytest.raises(bwmtree.InputError, match="'Judgments' is larger than a sheet"):
        bwmtree.write(analysis, tmp_path / "s.xlsx")
