"""A map's rows, each a block of cells, to and from the table that users edit."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from bwmtree._errors import Findings, InputError
from bwmtree._table import Table
from bwmtree._text import tidy
from bwmtree.io._format.addresses import cell_name, column_letters, column_number
from bwmtree.io._reading.maps.expected import NOTHING_EXPECTED, Expected, parse_expected
from bwmtree.io._reading.maps.pointers import (
    KEYS,
    Template,
    depends_on,
    parse_template,
    template_text,
)
from bwmtree.io._reading.sheets.cells import Row, Sheet, require_readable, text_of
from bwmtree.io._reading.words.lexicon import header_key, meaning, vector_in
from bwmtree.solvers._judgments import VECTORS

HOLDS = (*VECTORS, "best", "worst", "segment")
EVERY_SHEET = "*"
OPPOSITE = {a: b for pair in (VECTORS, ("best", "worst")) for a, b in (pair, pair[::-1])}
_COLUMNS = ("sheet", "cells", "holds", "parent", "criterion", "expert", "heading")
_OPPOSITE_OF = re.compile(r"opposite of ", re.IGNORECASE)
_RANGE = re.compile(r"([A-Z]{1,3})([1-9][0-9]{0,6})(?::([A-Z]{1,3})([1-9][0-9]{0,6})?)?")


class Met(NamedTuple):
    location: str
    text: str


class Block(NamedTuple):
    sheet: str  # empty for the first
    top: int
    left: int
    bottom: int | None  # None: to the last row
    right: int
    holds: Template
    parent: Template = ()
    criterion: Template = ()
    expert: Template = ()
    source: str | None = None  # its row in a user's map
    is_opposite: bool = False  # it holds the other vector, or end, than `holds` gives
    expected: Expected = NOTHING_EXPECTED

    @property
    def cells(self) -> str:
        first = cell_name((self.top, self.left))
        last = f"{column_letters(self.right)}{self.bottom or ''}"
        return first if first == last else f"{first}:{last}"

    @property
    def templates(self) -> tuple[Template, ...]:
        return self.holds, self.parent, self.criterion, self.expert


class UserMap(list[Block]):
    """A map that a user gave. It remembers the headings that it has met, to compare files."""

    def __init__(self) -> None:
        super().__init__()
        self.headings: dict[Block, list[Met]] = {}  # over each block, where it was first met
        # By the blocks of two vectors, and by whether their headings agree with the map.
        self.orders: dict[tuple[Block, bool], Met] = {}


def what_it_holds(text: str | None) -> str | None:
    found = meaning(text)
    return found if found in HOLDS else vector_in(text or "")


def swapped(holds: str) -> str:
    """What to type under `holds` to exchange the two vectors, and the best with the worst."""
    if prefix := _OPPOSITE_OF.match(holds):
        return holds[prefix.end() :]
    known = None if "{" in holds else what_it_holds(holds)
    return OPPOSITE.get(known, holds) if known else f"opposite of {holds}"


def map_table(blocks: Iterable[Block]) -> Table:
    rows = []
    for block in blocks:
        holds, *names = map(template_text, block.templates)
        holds = f"opposite of {holds}" if block.is_opposite else holds
        texts = block.sheet, block.cells, holds, *names, str(block.expected)
        rows.append(tuple(text or None for text in texts))
    return Table(_COLUMNS, rows)


def map_header(sheet: Sheet) -> tuple[int, dict[str, int]] | None:
    """The row of a map's headings, and their columns."""
    for number, row in sheet.top_rows():
        keys = {header_key(value): column for column, value in row.items()}
        if keys.keys() >= {"cells", "holds"}:
            named = {meaning(value) or "": column for column, value in row.items()} | keys
            return number, {name: named[name] for name in _COLUMNS if name in named}
    return None


def read_blocks(sheet: Sheet, findings: Findings) -> UserMap:
    header = map_header(sheet)
    if header is None:
        raise InputError(
            f"this is not a map: it needs the columns {', '.join(_COLUMNS[:-1])}. "
            "Start from a draft."
        )
    number, columns = header
    blocks = UserMap()
    rows = [(n, row) for n, row in sheet.rows_below(number) if row.keys() & columns.values()]
    for n, row in rows:
        with findings.catching(sheet.row_location(n)):
            blocks.append(_block(row, columns, sheet.row_location(n)))
    if not rows:
        raise InputError("the map has no rows. Give one for each block of answers.")
    return blocks


def _block(row: Row, columns: dict[str, int], source: str) -> Block:
    def text(name: str) -> str:
        value = row.get(columns.get(name, -1), "")
        require_readable(value)
        return tidy(text_of(value))

    area = _RANGE.fullmatch(re.sub(r"[\s$]", "", text("cells")).upper())
    if not area:
        raise InputError(
            f"'{text('cells')}' is not a range of cells. Give one such as C3:N6, or C3:N to run "
            "to the last row."
        )
    top, left = int(area[2]), column_number(area[1])
    right = column_number(area[3]) if area[3] else left
    bottom = int(area[4]) if area[4] else None if area[3] else top
    if right < left or (bottom or top) < top:
        raise InputError(f"{area[0]} runs backwards. Give its top left cell first.")
    opposite = _OPPOSITE_OF.match(text("holds"))
    holds = parse_template(text("holds")[opposite.end() if opposite else 0 :])
    parent, criterion, expert = (parse_template(text(name)) for name in _COLUMNS[3:-1])
    if not holds:
        raise InputError(f"'holds' is empty. Give one of {', '.join(HOLDS)}.")
    if depends_on((*holds, *parent, *expert, *(criterion if criterion != KEYS else ())), "keys"):
        raise InputError("{keys} can only stand alone, as the criterion. Remove it elsewhere.")
    block = Block(text("sheet"), top, left, bottom, right, holds, parent, criterion, expert, source)
    expected = parse_expected(text_of(row.get(columns.get("heading", -1), "")))
    return block._replace(is_opposite=bool(opposite), expected=expected)
