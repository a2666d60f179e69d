"""A sheet as its filled cells, so that a stray far cell or a formatted column costs nothing."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from operator import itemgetter
from typing import NamedTuple, TypeVar

from bwmtree._errors import InputError
from bwmtree._quantities import Percent, decimal_mark
from bwmtree.io._format.addresses import Address, cell_name
from bwmtree.solvers._entries import DATE_ADVICE


class Shown(float):
    """A number whose format shows more than its value, such as 007 or 1.10."""

    show: Callable[[float], str]


class ShownPercent(Shown, Percent):
    pass


class Recoded:
    """A cell that a word list made a judgment of. As anything else, it is still what was typed."""

    typed: str | float

    def __eq__(self, other: object) -> bool:
        """Experts 1 and 9 stay two, even if both numbers mean the same judgment."""
        return isinstance(other, Recoded) and (self.typed, str(self)) == (other.typed, str(other))

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((self.typed, str(self)))


class RecodedNumber(Recoded, float):
    pass


class RecodedTriangle(Recoded, str):
    pass


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds neither text nor a number. That matters only if the cell is used."""

    what: str
    advice: str

    def __str__(self) -> str:
        return self.what


@dataclass(frozen=True)
class Date(Unreadable):
    what: str = "a date"
    advice: str = "If Excel made it of what you typed, format the cell as text and retype it."
    moment: object = None  # in the file's own terms; it tells one response from another


UNCALCULATED = Unreadable(
    "a formula with no stored value",
    "Open the file in Excel or LibreOffice and save it, or type the value.",
)

PASSWORD = "the file is password-protected. Open it and save a copy without a password."
SAVE_AS_XLSX = "Open it in Excel or LibreOffice and save it as .xlsx."

Value = str | float | Unreadable
Row = dict[int, Value]  # by column, from 0
Area = tuple[int, int, int, int]  # top, left, bottom, right

_ROWS_ABOVE_HEADER = 100
_Cell = TypeVar("_Cell")


def error_cell(text: str) -> Unreadable:
    return Unreadable(f"the error {text}", "Correct its formula, or type the value.")


def require_readable(value: Value | None, *, judgment: bool = False) -> None:
    if judgment and isinstance(value, Date):
        raise InputError(f"this {DATE_ADVICE}")
    if isinstance(value, Unreadable):
        raise InputError(f"the cell holds {value.what}. {value.advice}")


def as_typed(value: _Cell) -> _Cell | str | float:
    return value.typed if isinstance(value, Recoded) else value


def text_of(value: Value) -> str:
    """A cell's text, as the sheet shows it."""
    value = as_typed(value)
    if isinstance(value, Shown):
        return value.show(value)
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def shown_as(number: float, show: Callable[[float], str], *, percent: bool = False) -> Shown:
    shown = ShownPercent(number) if percent else Shown(number)
    shown.show = show
    return shown


NOTED = "noted"  # the use of cells that are not read, and have a notice of their own


class Use(NamedTuple):
    """Cells that a reader has taken, and what for."""

    rows: Collection[int]
    columns: Collection[int]
    role: str


@dataclass(eq=False)
class Sheet:
    file: str
    name: str
    rows: dict[int, Row]  # in order; no empty ones
    merged: list[Area] = field(default_factory=list)
    separator: str | None = None  # of a text file
    expert: str | None = None  # whose answers these are, where the rows do not say
    stands_for_expert: bool = (
        True  # false where it holds only a part of what the file's expert said
    )
    is_solver: bool = False  # so it may hold results of its own
    uses: list[Use] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    # What a form says about its respondent, by question, where its reader knows that for certain.
    particulars: dict[str, Value | None] | None = None
    segment_question: str | None = None  # which of those asks for the segment

    @cached_property
    def decimal_mark(self) -> str | None:
        """A table's own numbers show it. Names, such as 1.1, stand in its columns of text."""
        _, *body = self.rows.values()
        names = {column for use in self.uses if use.role == "name" for column in use.columns}
        names -= {column for use in self.uses if use.role != "name" for column in use.columns}
        cells = (value for row in body for column, value in row.items() if column not in names)
        return decimal_mark(cells, semicolons=self.separator == ";")

    def use(self, rows: Collection[int], columns: Collection[int], role: str) -> None:
        self.uses.append(Use(rows, columns, role))

    def use_all(self) -> None:
        """For a form, whose other cells are its own words and formulas."""
        self.use(list(self.rows), set().union(*self.rows.values()), "name")

    def fresh(self) -> Sheet:
        """The same cells with none yet used, for a reading that is only tried."""
        sheet = copy(self)
        sheet.uses = []
        return sheet

    def row_location(self, number: int) -> str:
        return f"{self.location()}, row {number}"

    def location(self, address: Address | None = None) -> str:
        place = self.file if self.separator is not None else f"{self.file}, sheet {self.name}"
        if address is None:
            return place
        row = address[0]
        if self.separator == "":
            return f"{place}, line {row}"
        line = "" if self.separator is None else f", row {row}"
        return f"{place}{line}, cell {cell_name(address)}"

    def top_rows(self) -> Iterator[tuple[int, Row]]:
        """Where a header may be."""
        return islice(self.rows.items(), _ROWS_ABOVE_HEADER)

    def rows_below(self, header: int) -> list[tuple[int, Row]]:
        return [item for item in self.rows.items() if item[0] > header]

    @cached_property
    def _merged_by_line(self) -> dict[tuple[bool, int], list[tuple[int, int]]]:
        """The first and last place of each area, by the column (or, across, the row) it is in."""
        found = defaultdict(list)
        for top, left, bottom, right in sorted(self.merged):
            found[False, left].append((top, bottom))
            found[True, top].append((left, right))
        return found

    def shown_at(self, address: Address, *, across: bool = False) -> Value | None:
        """The cell's value, or that of a cell which is merged down (or across) over it."""
        row, column = address
        if self.merged:
            line, place = (row, column) if across else (column, row)
            spans = self._merged_by_line.get((across, line), [])
            if (i := bisect_right(spans, place, key=itemgetter(0))) and place <= spans[i - 1][1]:
                row, column = (row, spans[i - 1][0]) if across else (spans[i - 1][0], column)
        return self.rows.get(row, {}).get(column)

    def spread_merged(self, header: int, columns: Collection[int]) -> None:
        """Gives each filled row under the header the value of cells merged down across it."""
        for top, left, bottom, _ in self.merged:
            value = self.rows.get(top, {}).get(left)
            if top > header and left in columns and value is not None:
                for number in self.rows.keys() & range(top + 1, bottom + 1):
                    self.rows[number][left] = value


class Book(dict[str, Callable[[], Sheet]]):
    """A workbook's sheets by name, each parsed only if it is wanted."""

    def __init__(
        self, sheets: Mapping[str, Callable[[], Sheet]], hidden: Collection[str] = ()
    ) -> None:
        super().__init__(sheets)
        self.hidden = hidden

    @classmethod
    def of(cls, sheet: Sheet) -> Book:
        return cls({sheet.name: lambda: sheet})
