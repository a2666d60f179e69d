"""A map's text with its pointers, such as `E{nth row}`, and what it gives for a cell."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from bwmtree._errors import Findings, InputError
from bwmtree._text import name_key
from bwmtree.io._format.addresses import (
    Address,
    cell_address,
    cell_name,
    column_letters,
    column_number,
)
from bwmtree.io._reading.records import name_at
from bwmtree.io._reading.sheets.cells import Sheet

_PLAIN = ("sheet", "file", "nth row", "nth column", "row number", "keys")
_PIECES = re.compile(r"\{\{|\}\}|\{[^{}]*\}|[^{}]+|[{}]")


class Pointer(NamedTuple):
    kind: str  # "row", "column", "cell" or one of _PLAIN
    row: int = 0
    column: int = 0

    def __str__(self) -> str:
        if self.kind == "row":
            return f"{{row {self.row}}}"
        if self.kind == "column":
            return f"{{column {column_letters(self.column)}}}"
        if self.kind == "cell":
            return f"{{{cell_name((self.row, self.column))}}}"
        return f"{{{self.kind}}}"


Template = tuple[str | Pointer, ...]
KEYS: Template = (Pointer("keys"),)


def literal(text: str | None) -> Template:
    return (text,) if text else ()


def from_row(number: int) -> Template:
    return (Pointer("row", row=number),)


def from_column(column: int) -> Template:
    return (Pointer("column", column=column),)


def template_text(template: Template) -> str:
    return "".join(
        part.replace("{", "{{").replace("}", "}}") if isinstance(part, str) else str(part)
        for part in template
    )


def parse_template(text: str) -> Template:
    parts: list[str | Pointer] = []
    for piece in _PIECES.findall(text):
        if piece in ("{", "}"):
            raise InputError(
                f"'{text}' has a brace without its partner. Close it or, in a name, double it."
            )
        if piece in ("{{", "}}"):
            parts.append(piece[0])
        else:
            parts.append(_pointer(piece) if piece[0] == "{" else piece)
    if all(isinstance(part, str) for part in parts):
        return literal("".join(map(str, parts)))
    return tuple(parts)


def _pointer(piece: str) -> Pointer:
    key = name_key(piece[1:-1])
    if key in _PLAIN:
        return Pointer(key)
    if row := re.fullmatch(r"row ?([1-9][0-9]{0,6})", key):
        return Pointer("row", row=int(row[1]))
    if column := re.fullmatch(r"col(?:umn ?| )([a-z]{1,3})", key):
        return Pointer("column", column=column_number(column[1]))
    if re.fullmatch(r"[a-z]{1,3}[1-9][0-9]{0,6}", key):
        return Pointer("cell", *cell_address(key))
    plain = ", ".join(str(Pointer(kind)) for kind in _PLAIN)
    raise InputError(f"{piece} is not a pointer. Use {{row 2}}, {{column A}}, {{B3}}, {plain}.")


def depends_on(template: Template, *kinds: str) -> bool:
    return any(isinstance(part, Pointer) and part.kind in kinds for part in template)


class Resolver:
    """Follows pointers on one sheet, and remembers the cells that they led to."""

    def __init__(self, sheet: Sheet, findings: Findings) -> None:
        self._sheet, self._findings = sheet, findings
        self.followed: dict[int, set[int]] = defaultdict(set)  # rows, by column
        self._filled_rows = cache(lambda c: [n for n, row in sheet.rows.items() if c in row])
        self._filled_columns = cache(lambda n: sorted(sheet.rows.get(n, ())))

    def down(
        self, template: Template, corner: Address, rows: Sequence[int], column: int
    ) -> list[str | None]:
        """The text for each of these rows in one column of the block that starts at `corner`."""
        if not depends_on(template, "column", "nth row", "row number"):
            return [self.text(template, corner, (corner[0], column))] * len(rows)
        pointer = template[0]
        if len(template) == 1 and isinstance(pointer, Pointer) and pointer.kind == "column":
            return self._column(pointer.column, rows)
        return [self.text(template, corner, (number, column)) for number in rows]

    def _column(self, column: int, rows: Sequence[int]) -> list[str | None]:
        cells = self._sheet.rows
        self.followed[column].update(rows)
        template = from_column(column)
        return [
            value
            if type(value := cells[n].get(column)) is str
            else self.text(template, (n, 0), (n, 0))
            for n in rows
        ]

    def text(self, template: Template, corner: Address, cell: Address) -> str | None:
        parts = [p if isinstance(p, str) else self._follow(p, corner, cell) for p in template]
        return parts[0] if len(parts) == 1 else "".join(filter(None, parts)) or None

    def _follow(self, pointer: Pointer, corner: Address, cell: Address) -> str | None:
        match pointer.kind:
            case "row":
                column = _nearest(self._filled_columns(pointer.row), cell[1])
                return None if column is None else self._name((pointer.row, column))
            case "column":
                number = _nearest(self._filled_rows(pointer.column), cell[0])
                return None if number is None else self._name((number, pointer.column))
            case "cell":
                return self._name((pointer.row, pointer.column))
            case "sheet":
                return self._sheet.name
            case "file":
                return Path(self._sheet.file).stem
            case "nth row":
                return str(cell[0] - corner[0] + 1)
            case "nth column":
                return str(cell[1] - corner[1] + 1)
            case "row number":
                return str(cell[0])
        return None

    def _name(self, address: Address) -> str | None:
        self.followed[address[1]].add(address[0])
        return name_at(self._sheet, address, self._findings)


def _nearest(filled: list[int], position: int) -> int | None:
    """The last filled position up to this one."""
    index = bisect_right(filled, position)
    return filled[index - 1] if index else None
