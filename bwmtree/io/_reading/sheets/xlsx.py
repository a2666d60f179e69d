"""Reads .xlsx and .xlsm with openpyxl.

`load_workbook` gives a formula or its value, never both, and in its quick mode neither merged nor
hidden cells. The parser beneath it gives all of these in one pass, and only for a wanted sheet.
"""

import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import IO, Any
from zipfile import ZipFile

from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser
from openpyxl.xml.constants import ARC_STYLE, SHARED_STRINGS
from openpyxl.xml.functions import fromstring

from bwmtree._errors import InputError
from bwmtree._progress import progress
from bwmtree._text import tidy
from bwmtree.io._reading import limits
from bwmtree.io._reading.sheets.cells import UNCALCULATED, Book, Date, Sheet, Value, error_cell
from bwmtree.io._reading.sheets.number_formats import number_reader

_TRUE = ("1", "true")
_MOST_COLUMNS = 16_384
_LEAST_BYTES_A_ROW = 25  # <row><c><v>1</v></c></row>
_CHUNK = 1 << 20


def open_xlsx(stream: IO[bytes], file: str) -> Book:
    reader = ExcelReader(stream, read_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_workbook()
    workbook = _Workbook(reader, file)
    found = [
        (_text(sheet.name), sheet.state, link.target)
        for sheet, link in reader.parser.find_sheets()
        if link.Type.endswith("/worksheet")
    ]
    return Book(
        {name: partial(workbook.sheet, name, part) for name, _, part in found},
        {name for name, state, _ in found if state != "visible"},
    )


class _Parser(WorkSheetParser):
    def parse_cell(self, element: Any) -> Any:
        if element.get("t") == "b":
            element.set("t", "truth")  # left as text: openpyxl fails on one that is spelt out
        cell: Any = super().parse_cell(element)
        cell["has_formula"] = element.find(FORMULA_TAG) is not None
        if cell["data_type"] == "str" and element.find(VALUE_TAG) is not None:
            cell["value"] = ""  # what the formula gave, which openpyxl takes for no value
        return cell

    def parse_extensions(self, element: Any) -> None:
        """openpyxl would warn that sparklines and the like are lost on saving."""

    def parse_formatting(self, element: Any) -> None:
        """Conditional formats change no value, and openpyxl rejects some."""


class _Workbook:
    def __init__(self, reader: ExcelReader, file: str) -> None:
        self._archive, self._file = reader.archive, file
        main = self._archive.read(reader.parser.workbook_part_name)
        if b"purl.oclc.org/ooxml" in main:
            raise InputError(
                "this is a Strict Open XML workbook, which cannot be read. Open it and save it "
                "as an ordinary Excel Workbook (.xlsx)."
            )
        # A writer that does not calculate sets this, and stores 0 for each formula. openpyxl
        # takes it to be set where it is absent.
        self._is_stale = re.search(rb"fullCalcOnLoad=.(1|true)", main) is not None
        self._strings = _shared_strings(reader)
        self._number_readers = _number_readers(self._archive)

    def sheet(self, name: str, part: str) -> Sheet:
        size = self._archive.getinfo(part).file_size
        if size > _LEAST_BYTES_A_ROW * limits.ROWS:
            limits.check_rows(_count_filled_rows(self._archive, part))
        sheet = Sheet(self._file, name, {})
        title = f"Reading {Path(self._file).name}"
        with self._archive.open(part) as source, progress(title, size) as advance:
            parser, done = _Parser(source, self._strings, data_only=True), 0
            for number, cells in parser.parse():
                for cell in cells:
                    if (value := self._value(cell)) is not None:
                        sheet.rows.setdefault(cell["row"], {})[cell["column"] - 1] = value
                if parser.row_dimensions.pop(str(number), {}).get("hidden") in _TRUE:
                    sheet.hidden_rows.add(number)
                advance(source.tell() - done)
                done = source.tell()
        limits.check_rows(len(sheet.rows))
        sheet.rows = dict(sorted(sheet.rows.items()))
        sheet.hidden_columns = set(_hidden_columns(parser))
        for area in parser.merged_cells.mergeCell if parser.merged_cells else ():
            sheet.merged.append((area.min_row, area.min_col - 1, area.max_row, area.max_col - 1))
        return sheet

    def _value(self, cell: dict[str, Any]) -> Value | None:
        value, kind = cell["value"], cell["data_type"]
        if cell["has_formula"] and (
            value is None or (self._is_stale and kind == "n" and not value)
        ):
            return UNCALCULATED
        if value is None:
            return None
        if kind == "n":
            read_number = self._number_readers.get(cell["style_id"]) or float
            return read_number(float(value))
        if kind == "e":
            return error_cell(value)
        if kind == "truth":
            return "TRUE" if value.lower() in _TRUE else "FALSE"
        if kind == "d":
            return Date(moment=value)
        return text if tidy(text := _text(value)) else None


def _text(stored: str) -> str:
    if "_x" not in stored:
        return stored
    # A letter beyond 16 bits is escaped as its two halves.
    return unescape(stored).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _shared_strings(reader: Any) -> list[str]:
    """Still escaped: after `read_strings`, a typed _x0041_ could not be told from an escaped A."""
    part = reader.package.find(SHARED_STRINGS)
    items: Any = fromstring(reader.archive.read(part.PartName[1:])) if part else ()
    return [text.content if text else "" for text in map(Text.from_tree, items)]


def _number_readers(archive: ZipFile) -> dict[int, Callable[[float], Value] | None]:
    """By style. Fonts and fills are left alone, since openpyxl rejects some programs' own."""
    if ARC_STYLE not in archive.namelist():
        return {}
    styles = fromstring(archive.read(ARC_STYLE))
    codes = {f.get("numFmtId"): f.get("formatCode") for f in styles.iterfind("{*}numFmts/*")}
    ids = (style.get("numFmtId", "0") for style in styles.iterfind("{*}cellXfs/*"))
    return {style: number_reader(int(key), codes.get(key)) for style, key in enumerate(ids)}


def _hidden_columns(parser: _Parser) -> Iterator[int]:
    for columns in parser.column_dimensions.values():
        if columns.get("hidden") in _TRUE:
            yield from range(int(columns["min"]) - 1, min(int(columns["max"]), _MOST_COLUMNS))


def _count_filled_rows(archive: ZipFile, part: str) -> int:
    """At about the speed of unzipping, so that a sheet past the limit is never parsed."""
    count, unfinished = 0, b""
    with archive.open(part) as stream:
        while chunk := stream.read(_CHUNK):
            *rows, unfinished = (unfinished[-_CHUNK:] + chunk).split(b"</row>")
            count += sum(b"</v>" in row or b"</is>" in row for row in rows)
    return count
