"""The alternatives' raw values, from the rows in which they were typed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from bwmtree._errors import Findings, InputError, Notice, located
from bwmtree._quantities import Percent, as_quantity, decimal_mark, on_one_footing
from bwmtree._text import name_key, quoted, tidy
from bwmtree.hierarchy._directions import as_direction, holds_directions
from bwmtree.hierarchy._summary_rows import Line, without_summaries
from bwmtree.solvers._triangles import Triangle, corners_in, crisp

Rating = float | str | None  # a float may be a Triangle; what is no number stays as typed
_HIGHEST_RATING = 10
_MISSING_CODES = {-9, 99, -99, 999, -999, 9999, -9999}


class Column(NamedTuple):
    name: str
    direction: str | None
    values: tuple[Rating, ...]  # of all the alternatives, for one expert after another
    # What is wrong with it counts only if it turns out to be a leaf's column.
    problems: tuple[str, ...] = ()
    unknown_words: tuple[tuple[str, str], ...] = ()  # each with where it first stands


class Alternatives(NamedTuple):
    names: tuple[str, ...]
    columns: tuple[Column, ...]
    location: str
    notices: tuple[Notice, ...] = ()
    experts: tuple[str | None, ...] = (None,)  # None has the values that are nobody's opinion

    @property
    def raters(self) -> list[str]:
        return [expert for expert in self.experts if expert is not None]

    @property
    def has_triangles(self) -> bool:
        return any(Triangle in map(type, column.values) for column in self.columns)


class TypedRow(NamedTuple):
    location: str
    name: str  # empty if it has none
    values: list[object]
    locate: Callable[[int], str]  # a value, by its position
    is_directions: bool = False  # known from elsewhere than its own cells
    expert: str | None = None
    choosing: tuple[int, ...] = ()  # positions of the values that choose rows, as a round does

    @property
    def round(self) -> tuple[object, ...]:
        return tuple(self.values[i] for i in self.choosing)

    @property
    def ratings(self) -> list[object]:
        """The values, with gaps where they only choose."""
        return self.in_round([None] * len(self.choosing)).values

    def in_round(self, values: Sequence[object]) -> TypedRow:
        if not self.choosing:
            return self
        own = dict(zip(self.choosing, values, strict=True))
        return self._replace(values=[own.get(i, value) for i, value in enumerate(self.values)])


class SortedRows(NamedTuple):
    alternatives: list[TypedRow]
    directions: list[TypedRow]
    notices: tuple[Notice, ...]


def sort_rows(rows: Sequence[TypedRow], mark: str | None) -> SortedRows:
    """Tells the alternatives from the directions, and from rows that sum the alternatives up."""
    directions: list[TypedRow] = []
    others: list[TypedRow] = []
    for row in rows:
        is_directions = row.is_directions or holds_directions(row.name, row.values)
        (directions if is_directions else others).append(row)
    lines = [line_of(row, mark) for row in others]
    width = len(rows[0].values) if rows else 0
    senses = [*map(as_direction, directions[0].values)] if directions else [None] * width
    kept, notices = without_summaries(lines, senses)
    return SortedRows([others[i] for i in kept], directions, notices)


def line_of(row: TypedRow, mark: str | None) -> Line:
    return Line(row.location, row.name, [_number(value, mark) for value in row.ratings])


def _number(value: object, mark: str | None) -> float | None:
    try:
        return as_rating(value, mark)
    except InputError:
        return None


def as_rating(value: object, mark: str | None) -> float:
    """A number, or a triangle, which as a float is its graded mean."""
    if isinstance(value, Triangle) or (type(value) is float and value - value == 0):
        return value
    if isinstance(value, tuple | list):
        return _triangle(value, mark)
    return _rating_in(str(value), mark) if isinstance(value, str) else as_quantity(value, mark)


@lru_cache(maxsize=4096)
def _rating_in(text: str, mark: str | None) -> float:
    try:
        return as_quantity(text, mark)
    except InputError:
        if (corners := corners_in(text)) is None:
            raise
    return _triangle(corners, mark)


def _triangle(corners: Sequence[object], mark: str | None) -> Triangle:
    numbers = [float(as_quantity(corner, decimal_mark(corners) or mark)) for corner in corners]
    if len(numbers) != 3 or not 0 <= numbers[0] <= numbers[1] <= numbers[2]:
        raise InputError(
            f"({'; '.join(map(str, corners))}) is not a triangle. Give three numbers from 0 up "
            "that do not fall, as in (5; 7; 9)."
        )
    low, middle, high = numbers
    triangle = Triangle(crisp(low, middle, high))
    triangle.corners = low, middle, high
    return triangle


def check_names(rows: Sequence[TypedRow], location: str) -> None:
    findings = Findings()
    for row in rows:
        if not row.name:
            findings.problem(row.location, "this row has no name. Name the alternative.")
    findings.raise_problems()
    if not rows:
        raise InputError(f"{location}: there are no alternatives. Give a row for each.")


def make_alternatives(
    headings: Sequence[str], rows: SortedRows, mark: str | None, location: str
) -> Alternatives:
    check_names(rows.alternatives, location)
    names = [row.name for row in rows.alternatives]
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(
            f"{location}: {quoted(repeated)} has several rows. Keep one for each, or say whose "
            "ratings they are in a column 'expert'."
        )
    columns = [
        make_column(
            heading,
            [(row, i, mark) for row in rows.alternatives],
            [(row, i) for row in rows.directions],
        )
        for i, heading in enumerate(headings)
    ]
    notices = (*rows.notices, *note_missing_codes(columns, location))
    return Alternatives(tuple(names), tuple(columns), location, notices)


def note_missing_codes(columns: Sequence[Column], location: str) -> Iterator[Notice]:
    """Survey tools write a number such as -99 where somebody gave no rating."""
    for column in columns:
        numbers = [value for value in column.values if isinstance(value, float)]
        steps = [value for value in numbers if 0 <= value <= _HIGHEST_RATING]
        others = set(numbers).difference(steps)
        if others and others <= _MISSING_CODES and len(steps) > max(2, len(numbers) / 2):
            message = (
                f"{min(others):g} stands under '{column.name}' among values from {min(steps):g} "
                f"to {max(steps):g}, and was counted. If it means no answer, empty its cells."
            )
            yield Notice("missing_rating", message, location)


Cell = tuple[TypedRow, int, str | None]  # a row, a position in it, and its table's decimal mark


def make_column(
    name: str, cells: Sequence[Cell | None], directions: Sequence[tuple[TypedRow, int]]
) -> Column:
    """None stands for a rating that may be missing, since other experts can give it."""
    findings = Findings()
    values: list[Rating] = []
    words: dict[str, tuple[str, str]] = {}
    for cell in cells:
        if cell is None:
            values.append(None)
            continue
        row, i, mark = cell
        value = row.values[i]
        try:
            values.append(as_rating(value, mark))
        except InputError as error:
            values.append(None if value is None else str(value))
            if not _is_word(value):
                findings.absorb(row.locate(i), error)
            elif (key := name_key(str(value))) not in words:
                words[key] = tidy(str(value)), row.locate(i)
    if any(issubclass(kind, Percent) for kind in set(map(type, values))):
        row, i, _ = next(filter(None, cells))
        with findings.catching(row.locate(i)):
            on_one_footing([value for value in values if isinstance(value, float)])
    values = [float(v) if isinstance(v, float) and type(v) is not Triangle else v for v in values]
    sense = _direction(name, directions, findings)
    return Column(name, sense, tuple(values), tuple(findings.problems), tuple(words.values()))


def _is_word(value: object) -> bool:
    return isinstance(value, str) and bool(tidy(value)) and not any(map(str.isdigit, value))


def problems_of(columns: Sequence[Column]) -> Iterator[str]:
    """The unknown words of all these columns come as one list, to be copied into a word list."""
    words: dict[str, tuple[str, str]] = {}
    for column in columns:
        yield from column.problems
        for word, location in column.unknown_words:
            words.setdefault(name_key(word), (word, location))
    if words:
        first, location = next(iter(words.values()))
        yield located(
            location,
            f"'{first}' is not a number. Type a plain number, without units, or give the number "
            f"or triangle for {quoted((word for word, _ in words.values()), 200)} in a word list "
            "with the columns word and means, as the option words.",
        )


def _direction(name: str, rows: Sequence[tuple[TypedRow, int]], findings: Findings) -> str | None:
    sense = None
    for row, i in [(row, i) for row, i in rows if row.values[i] is not None] or rows[:1]:
        location, value = row.locate(i), row.values[i]
        if (own := as_direction(value)) is None:
            found = "missing" if value is None else f"'{value}'"
            findings.problem(location, f"the direction of '{name}' is {found}. Give max or min.")
        elif sense not in (None, own):
            findings.problem(
                location, f"'{name}' has both directions, max and min. Keep one row of them."
            )
        sense = sense or own
    return sense
