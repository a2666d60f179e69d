"""The map that gives these records: rectangles of cells, with pointers wherever one fits."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, product
from typing import NamedTuple

from bwmtree._errors import Findings
from bwmtree._text import name_key, position_of
from bwmtree.io._format.addresses import Address, stretches
from bwmtree.io._reading.maps.blocks import Block, what_it_holds
from bwmtree.io._reading.maps.pointers import (
    KEYS,
    Pointer,
    Resolver,
    Template,
    depends_on,
    from_column,
    from_row,
    literal,
)
from bwmtree.io._reading.records import Record
from bwmtree.io._reading.sheets.cells import Sheet, text_of
from bwmtree.io._reading.sheets.json_records import keyed_values
from bwmtree.solvers._judgments import VECTORS

_KEYED = "{keys}"
_MOST_POINTERS = 40  # rows or columns that are tried


class _Cell(NamedTuple):
    """In the order in which a rectangle is cut, where no pointer gives one of them."""

    parent: str | None
    holds: str | None
    criterion: str | None
    expert: str | None


def blocks_of(records: Sequence[Record]) -> list[Block]:
    sheets: dict[Sheet, dict[Address, _Cell]] = defaultdict(dict)
    # A judgment that has no cell borrows another's address, so the filled ones go first.
    for is_filled, r, side in product((True, False), records, (0, 1)):
        sheet, at, value = (r.y_sheet or r.sheet, r.y_at, r.y) if side else (r.sheet, r.x_at, r.x)
        if (value is not None) == is_filled and at[0] in sheet.rows:
            is_keyed = keyed_values(sheet.rows[at[0]].get(at[1], "")) is not None
            name = _KEYED if is_keyed else r.criterion
            sheets[sheet].setdefault(at, _Cell(r.parent, VECTORS[side], name, r.expert))
    blocks: list[Block] = []
    for sheet, cells in sheets.items():
        own = [record for record in records if record.sheet is sheet]
        for layer in (cells, *_declared(sheet, own)):
            blocks += _Cover(sheet, _completed(layer)).blocks()
    return blocks


def _declared(sheet: Sheet, records: list[Record]) -> Iterator[dict[Address, _Cell]]:
    """The cells of the chosen bests and worsts, and of the segments."""
    beside = defaultdict(list)
    for record in records:
        for line in {("row", record.x_at[0]), ("row", record.y_at[0]), ("column", record.x_at[1])}:
            beside[line].append(record)
    for holds in ("best", "worst", "segment"):
        cells = {}
        for rows, columns, role in sheet.uses:
            for row, column in product(rows, columns) if role == holds else ():
                text = text_of(sheet.rows.get(row, {}).get(column, ""))
                fitting = [
                    r
                    for r in beside["row", row] or beside["column", column]
                    if holds == "segment"
                    or (r.role == holds and position_of(text, [r.criterion]) == 0)
                ]
                if fitting:
                    r = min(fitting, key=lambda own: (own.x_at[1] < column, own.x_at))
                    cells[row, column] = _Cell(r.parent, holds, None, r.expert)
        yield cells


def _completed(cells: dict[Address, _Cell]) -> dict[Address, _Cell]:
    """Where a row is an expert and a column a question, the empty cells are part of the table."""
    experts = {row: cell.expert for (row, _), cell in cells.items()}
    questions = {column: cell for (_, column), cell in cells.items()}
    whole = {
        (r, c): own._replace(expert=e) for r, e in experts.items() for c, own in questions.items()
    }
    is_table = cells.items() <= whole.items() and len(set(experts.values())) == len(experts)
    return whole if is_table else cells


class _Cover:
    def __init__(self, sheet: Sheet, cells: dict[Address, _Cell]) -> None:
        self._sheet, self._cells = sheet, cells
        self._resolver = Resolver(sheet, Findings())

    def blocks(self) -> Iterator[Block]:
        order = list(self._sheet.rows)
        rank = {number: i for i, number in enumerate(order)}
        by_column, by_rows = defaultdict(list), defaultdict(list)
        for row, column in sorted(self._cells):
            by_column[column].append(rank[row])
        for column, ranks in sorted(by_column.items()):
            for stretch in stretches(ranks):
                by_rows[stretch].append(column)
        for (top, bottom), columns in sorted(by_rows.items()):
            for left, right in stretches(columns):
                yield from self._cover(order[top : bottom + 1], list(range(left, right + 1)))

    def _cover(self, rows: list[int], columns: list[int]) -> Iterator[Block]:
        templates = []
        for field in _Cell._fields:
            if (template := self._template(field, rows, columns)) is None:
                for part in self._cut(field, rows, columns):
                    yield from self._cover(*part)
                return
            templates.append(template)
        parent, holds, criterion, expert = templates
        is_open = rows[-1] == max(self._sheet.rows) and depends_on(expert, "column", "row number")
        area = rows[0], columns[0], None if is_open else rows[-1], columns[-1]
        yield Block(self._sheet.name, *area, holds, parent, criterion, expert)

    def _cut(
        self, field: str, rows: list[int], columns: list[int]
    ) -> list[tuple[list[int], list[int]]]:
        def down(column: int) -> list[str | None]:
            return [getattr(self._cells[row, column], field) for row in rows]

        abreast = [(rows, list(own)) for _, own in groupby(columns, down)]
        by_row = groupby(rows, lambda row: getattr(self._cells[row, columns[0]], field))
        return abreast if len(abreast) > 1 else [(list(own), columns) for _, own in by_row]

    def _template(self, field: str, rows: list[int], columns: list[int]) -> Template | None:
        wanted = {at: getattr(self._cells[at], field) for at in product(rows, columns)}
        first, *others = dict.fromkeys(wanted.values())
        # An expert's name is pointed at even so, as the next file has another.
        if not others and (first is None or field != "expert"):
            return KEYS if first == _KEYED else literal(first)
        reading = what_it_holds if field == "holds" else lambda text: text
        corner = rows[0], columns[0]
        for template in self._pointers(field, rows, columns):
            given = (reading(self._resolver.text(template, corner, at)) for at in wanted)
            if all(
                name_key(a or "") == name_key(b or "")
                for a, b in zip(given, wanted.values(), strict=True)
            ):
                return template
        return None if others else literal(first)

    def _pointers(self, field: str, rows: list[int], columns: list[int]) -> Iterator[Template]:
        filled = self._sheet.rows
        beside = {*filled[rows[0]], *filled[rows[-1]], *range(min(columns[0], 3))} - set(columns)
        yield from map(
            from_column, sorted(beside, key=lambda c: abs(c - columns[0]))[:_MOST_POINTERS]
        )
        yield from map(from_row, [n for n in reversed(filled) if n < rows[0]][:_MOST_POINTERS])
        letter = "E" if field == "expert" else "C"
        yield from ((letter, Pointer(kind)) for kind in ("nth row", "nth column"))
        yield Pointer("sheet"), " row ", Pointer("row number")
