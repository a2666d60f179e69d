"""Writing plain tables into a workbook, with users' text kept as text."""

import io
import math
from collections.abc import Sequence
from datetime import datetime
from itertools import islice
from typing import Any

import xlsxwriter

from bwmtree._errors import InputError
from bwmtree._progress import tracked
from bwmtree._table import Table
from bwmtree._text import text_width
from bwmtree.io._format.lengths import LONGEST_CELL, cut
from bwmtree.io._writing.sections.section import display, is_tiny

NAVY = "#1F3864"
_EXCEL_ROWS, _EXCEL_COLUMNS = 1_048_576, 16_384
_WIDEST = 70
_ROWS_MEASURED, _CELLS_MEASURED = 5_000, 200_000
_NO_TIME = datetime(1980, 1, 1)


def fits_a_sheet(table: Table) -> bool:
    return len(table.rows) < _EXCEL_ROWS and len(table.columns) <= _EXCEL_COLUMNS


def require_fit(name: str, table: Table) -> None:
    if not fits_a_sheet(table):
        raise InputError(f"the table '{name}' is larger than a sheet can hold. Write a .csv.")


class Workbook:
    def __init__(self) -> None:
        self._buffer = io.BytesIO()
        self.book = xlsxwriter.Workbook(self._buffer, {"in_memory": True})
        self.book.set_properties({"created": _NO_TIME})  # the same bytes for the same content
        self._styles: dict[str, Any] = {}

    def style(self, **properties: object) -> Any:
        key = repr(sorted(properties.items()))
        if key not in self._styles:
            self._styles[key] = self.book.add_format(properties)
        return self._styles[key]

    def finish(self) -> bytes:
        self.book.close()
        return self._buffer.getvalue()

    def add_table(
        self, name: str, table: Table, headings: Sequence[str] = (), *, blocks: bool = False
    ) -> Any:
        """With headings, a result rounded for display; without, an input shown as it is.

        With `blocks`, a rule stands above each row that has a first cell.
        """
        require_fit(name, table)
        sheet = self.book.add_worksheet(name)
        is_result, headings = bool(headings), headings or table.columns
        self._add_header(sheet, table, headings)
        plain, ruled = (self._cell_styles(is_result, top) for top in (0, 1))
        for number, row in tracked(enumerate(table.rows, 1), f"Writing {name}", len(table.rows)):
            styles = ruled if blocks and row[0] is not None else plain
            _write_row(sheet, number, row, styles, is_result)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def _cell_styles(self, is_result: bool, top: int) -> dict[str, Any]:
        common = {"top": top, "valign": "top"}
        left = {"align": "left", "indent": 1, **common}
        return {
            "text": self.style(num_format="@", **left),
            "long": self.style(text_wrap=True, **left),
            "plain": self.style(**common),
            "right": self.style(align="right", **common),
            "decimal": self.style(num_format="0.0000" if is_result else "General", **common),
            "tiny": self.style(num_format="0.0E+00", **common),
            "no": self.style(bold=True, font_color="#C00000", **left),
            "blank": self.style(**common) if top else None,
        }

    def _add_header(self, sheet: Any, table: Table, headings: Sequence[str]) -> None:
        tall = False
        measured = max(50, min(_ROWS_MEASURED, _CELLS_MEASURED // len(headings)))
        for column, heading in enumerate(headings):
            values = set(islice(table.filled(table.columns[column]), measured))
            is_text = not values or any(isinstance(value, str | tuple | bool) for value in values)
            cells = max((text_width(display(value)) for value in values), default=0)
            whole = text_width(heading)
            needed = max(
                cells, *map(text_width, heading.split()), whole * 2 // 3 if whole > 12 else whole
            )
            sheet.set_column(column, column, min(needed * 1.08 + 4, _WIDEST + 8))
            tall = tall or whole > needed
            align = {"align": "left", "indent": 1} if is_text else {"align": "right"}
            style = self.style(
                bold=True,
                font_color="white",
                bg_color=NAVY,
                text_wrap=True,
                valign="vcenter",
                **align,
            )
            write_text(sheet, 0, column, heading, style)
        sheet.set_row(0, 32 if tall else 20)


def write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>"):  # XlsxWriter would take it for the XML of rich text
        text = cut(text, LONGEST_CELL)  # which, if too long, it leaves out
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *filter(None, [style]))
    else:
        sheet.write_string(row, column, text, style)


def _write_row(
    sheet: Any, number: int, row: tuple[Any, ...], styles: dict[str, Any], is_result: bool
) -> None:
    for column, value in enumerate(row):
        style, content = _cell(is_result, value)
        if isinstance(content, str):
            write_text(sheet, number, column, content, styles[style])
        else:
            sheet.write(number, column, content, styles[style])
    if height := _height(row):
        sheet.set_row(number, height)


def _height(row: tuple[Any, ...]) -> int | None:
    """LibreOffice does not always fit a row to its wrapped text."""
    longest = max([len(value) for value in row if type(value) is str], default=0)
    return 15 * math.ceil(longest / _WIDEST) if longest > _WIDEST else None


def _cell(is_result: bool, value: Any) -> tuple[str, str | float | None]:
    """The name of its style, and its content."""
    kind = type(value)
    if kind is float and math.isfinite(value):
        return "tiny" if is_result and is_tiny(value) else "decimal", value
    if kind is int:
        return "plain", value
    if value is None or value == ():
        return "blank", None
    text = value if kind is str else display(value)
    if kind is float:
        return "right", text
    if value is False and is_result:
        return "no", text
    return "long" if len(text) > _WIDEST else "text", text
