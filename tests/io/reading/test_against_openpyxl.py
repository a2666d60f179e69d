"""We get the cells that openpyxl's full load does, whichever program wrote the workbook."""

import datetime
import random
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter

from bwmtree._errors import Findings
from bwmtree.io._reading.sheets.cells import Date, text_of
from bwmtree.io._reading.sheets.files import open_book
from tests.samples import AWKWARD, HEADER, leaves, save

TEXTS = [text for text in AWKWARD if text[0] != "=" and "_x" not in text and "<r>" not in text]
TEXTS += [" two  spaces ", "line\nbreak", "💰", "é" * 300]


def random_cells(rng):
    makers = [
        lambda: rng.randint(-9, 9),
        lambda: round(rng.uniform(-1, 1) * 10 ** rng.randint(-5, 8), 6),
        lambda: rng.choice(TEXTS),
        lambda: rng.random() < 0.5,
        lambda: datetime.datetime(2026, rng.randint(1, 12), rng.randint(1, 28)),
    ]
    return {
        (rng.randint(1, 60), rng.choice([*range(12), 27, 800])): rng.choice(makers)()
        for _ in range(150)
    }


def by_openpyxl(path, cells):
    book = openpyxl.Workbook()
    for (row, column), value in cells.items():
        book.active.cell(row, column + 1, value)
    book.active.row_dimensions[min(cells)[0]].hidden = True
    book.save(path)


def by_xlsxwriter(path, cells, **options):
    with xlsxwriter.Workbook(path, {"default_date_format": "d.m.yyyy", **options}) as book:
        sheet = book.add_worksheet()
        sheet.set_row(min(cells)[0] - 1, options={"hidden": True})
        for (row, column), value in sorted(cells.items()):
            sheet.write(row - 1, column, value)


def with_inline_strings(path, cells):
    by_xlsxwriter(path, cells, constant_memory=True)


def theirs(path):
    def plain(value):
        if isinstance(value, bool):
            return str(value).upper()
        return "a date" if isinstance(value, datetime.datetime) else value

    sheet = openpyxl.load_workbook(path, data_only=True).active
    cells = {
        (c.row, c.column - 1): plain(c.value)
        for row in sheet.rows
        for c in row
        if c.value is not None
    }
    return cells, {number for number, row in sheet.row_dimensions.items() if row.hidden}


def ours(path):
    with open_book(path, None, Findings()) as book:
        (sheet,) = (load() for load in book.values())
    cells = {
        (number, column): "a date" if isinstance(value, Date) else value
        for number, row in sheet.rows.items()
        for column, value in row.items()
    }
    return cells, sheet.hidden_rows


def test_four_writers_and_two_formats(tmp_path, libreoffice):
    paths = []
    for seed in range(12):
        paths.append(tmp_path / f"{seed}.xlsx")
        (by_openpyxl, by_xlsxwriter, with_inline_strings)[seed % 3](
            paths[-1], random_cells(random.Random(seed))
        )
    resaved = libreoffice("xlsx", *paths)
    for path in (*paths, *resaved):
        assert ours(path) == theirs(path), path.name
    for path, twin in zip(libreoffice("ods", *paths), resaved, strict=True):
        cells, _ = theirs(twin)
        # In .ods LibreOffice keeps an imported TRUE as the number 1.
        truths = {cell for cell, value in cells.items() if value in ("TRUE", "FALSE")}
        found, _ = ours(path)
        assert found | {cell: cells[cell] for cell in truths & found.keys()} == cells, path.name


def test_numbers_are_shown_as_libreoffice_shows_them(tmp_path, libreoffice):
    formats = [
        "0",
        "000",
        "0.00",
        "0.00_ ",
        "0.0#",
        "#,##0.00",
        "0.0%",
        '"C"0',
        "0.00;[Red]-0.00",
        r"0\.",
        "[Blue]0.0",
    ]
    book = openpyxl.Workbook()
    for row, code in enumerate(formats, 1):
        for column, value in enumerate([1.1, 7, 1234.5, 0.25], 1):
            book.active.cell(row, column, value).number_format = code
    book.save(tmp_path / "s.xlsx")
    with zipfile.ZipFile(*libreoffice("ods", tmp_path / "s.xlsx")) as archive:
        texts = re.findall("<text:p>(.*?)</text:p>", archive.read("content.xml").decode())
    shown = [re.sub("<.*?>", "", text).strip() for text in texts]
    assert [text_of(value) for value in ours(tmp_path / "s.xlsx")[0].values()] == shown


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *(
            ("cp1252", name)
            for name in (
                "Größe",
                "Noël Rîvä",
                "Coût",
                "Qualità",
                "Diseño",
                "Opções",
                "Støj",
                "Price €",
                "Area m²",
            )
        ),
        ("utf-8", "Dostępność"),
        ("cp1254", "Güvenilirlik ve işçilik"),
    ],
)
def test_one_accented_name_at_the_end_of_a_long_file(tmp_path, encoding, name):
    rows = [[*HEADER[1:], "note"], *([n, 1, 2, "x" * 70_000] for n in "ABC"), [name, 2, 1]]
    assert name in leaves(save(tmp_path / "s.csv", rows, encoding=encoding))
