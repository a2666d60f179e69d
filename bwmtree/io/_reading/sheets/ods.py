"""Reads .ods with calamine, which gives values but no formats, merged cells or hidden rows."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import IO

from python_calamine import (
    CalamineError,
    CalamineWorkbook,
    CellError,
    SheetVisibleEnum,
)

from bwmtree._errors import InputError
from bwmtree._text import tidy
from bwmtree.io._reading import limits
from bwmtree.io._reading.sheets.cells import SAVE_AS_XLSX, Book, Date, Sheet, Value, error_cell

# What calamine would drop without a word, although it can change a result.
_LOST = {
    "cells that are merged over several rows": rb'number-rows-spanned="(?!1")',
    "percentages": rb'value-type="percentage"',
    "an error, such as #N/A, that is stored as 0": rb'value="0"[^>]*>\s*<text:p>(#[A-Z]|Err:)',
}
_LINKED_FILE = re.compile(r"'.*'#")  # another file's cells, kept for formulas and never shown


def open_ods(stream: IO[bytes], content: bytes, file: str) -> Book:
    """`content` is the archive's content.xml."""
    stream.seek(0)
    try:
        workbook = CalamineWorkbook.from_filelike(stream)
    except CalamineError:  # which does not say why
        raise InputError(
            f"this .ods file is damaged, or has a stray cell very far from the rest. {SAVE_AS_XLSX}"
        ) from None
    if not workbook.sheet_names:
        raise InputError(f"no sheet was found in this OpenDocument file. {SAVE_AS_XLSX}")
    tables = re.split(rb"<table:table\s", content)[1:]
    sheets = {
        name: partial(_sheet, workbook, name, table, file)
        for name, table in zip(workbook.sheet_names, tables, strict=True)
        if not _LINKED_FILE.match(name)
    }
    hidden = {s.name for s in workbook.sheets_metadata if s.visible != SheetVisibleEnum.Visible}
    return Book(sheets, hidden)


def _sheet(workbook: CalamineWorkbook, name: str, xml: bytes, file: str) -> Sheet:
    for what, mark in _LOST.items():
        if re.search(mark, xml):
            raise InputError(
                f"sheet '{name}' has {what}, which cannot be read from .ods. {SAVE_AS_XLSX}"
            )
    table = workbook.get_sheet_by_name(name, load_merged_cells=False)
    sheet = Sheet(file, name, {})
    if table.start is None:
        return sheet
    rows: Iterator[Sequence[object]] = table.iter_rows(preserve_errors=True)
    # calamine gives the empty rows above the first cell, but not the empty columns before it.
    for number, cells in enumerate(rows, 1):
        filled = {column: cell for column, cell in enumerate(cells, table.start[1]) if cell != ""}
        if row := {column: _value(cell) for column, cell in filled.items() if tidy(str(cell))}:
            sheet.rows[number] = row
            limits.check_rows(len(sheet.rows))
    return sheet


def _value(cell: object) -> Value:
    if isinstance(cell, CellError):
        return error_cell(cell.value)
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, int | float):
        return float(cell)
    return cell if isinstance(cell, str) else Date(moment=cell)
