"""Rows of a judgments table that add up, or average, the criteria above them."""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Mapping
from math import fsum
from statistics import fmean, geometric_mean, median

from bwmtree._text import as_number
from bwmtree.io._reading.records import as_judgment, given_weight, typed_number
from bwmtree.io._reading.sheets.cells import Row, Value
from bwmtree.io._reading.words.lexicon import is_one_of
from bwmtree.solvers._judgments import VECTORS

_ROUNDING = 0.0051
_LARGEST_GROUP = 60  # rows that a subtotal may stand under


def totals_rows(rows: list[tuple[int, Row]], columns: Mapping[str, int]) -> set[int]:
    """The numbers of the rows of totals. A criterion called Total can be a sum once, by chance."""
    if not (found := _sums(rows, columns, ())):
        return found
    names = {number: row[columns["criterion"]] for number, row in rows}
    believed = _mostly_in(found, names)
    if any(name in believed and number not in found for number, name in names.items()):
        found = _sums(rows, columns, believed)
    found = {number for number in found if names[number] in believed}
    # All experts judge the same criteria, so a total that is out of date is still none of them.
    places: dict[int, Hashable] = {}
    parent: Value | None = None
    for number, row in rows:
        parent = row.get(columns["parent"], parent)
        places[number] = names[number], parent
    usual = _mostly_in(found, places)
    return found | {number for number, place in places.items() if place in usual}


def _mostly_in(found: set[int], keys: Mapping[int, Hashable]) -> set[Hashable]:
    """The keys of which most rows are among those found."""
    everywhere, among = Counter(keys.values()), Counter(keys[number] for number in found)
    return {key for key, count in among.items() if 2 * count > everywhere[key]}


def _sums(
    rows: list[tuple[int, Row]], columns: Mapping[str, int], believed: Collection[Hashable]
) -> set[int]:
    """Under a name that is `believed`, a mean may be whole, or rounded to one decimal."""
    kept: list[tuple[int, Row]] = []
    found = set()
    for number, row in rows:
        if _is_sum(row, kept, columns, row[columns["criterion"]] in believed):
            found.add(number)
        else:
            kept.append((number, row))
    return found


def _is_sum(
    row: Row, above: list[tuple[int, Row]], columns: Mapping[str, int], is_believed: bool
) -> bool:
    """A criterion may be called Total or Mean, so the rows above it must bear that out."""
    if not is_one_of(row[columns["criterion"]], "total", "average"):
        return False
    used = [columns[name] for name in (*VECTORS, "weight") if columns[name] in row]

    def amount(cells: Row, column: int) -> float:
        value = cells.get(column)
        return _amount(given_weight(value) if column == columns["weight"] else typed_number(value))

    own = [amount(row, column) for column in used]
    is_whole = all(value % 1 == 0 for value in own)  # as a mean may be by chance
    slack = 10 * _ROUNDING if is_believed and columns["weight"] not in row else _ROUNDING
    summaries: list[Callable[[list[float]], float]] = [fsum]
    summaries += [] if is_whole and not is_believed else [fmean, geometric_mean, median]
    for count in (
        {*range(2, min(len(above), _LARGEST_GROUP) + 1), len(above)} - {0, 1} if used else ()
    ):
        amounts = [[amount(other, c) for _, other in above[-count:]] for c in used]
        has_ends = columns["weight"] in row or all(min(steps) <= 1 for steps in amounts)
        filled = [[amount for amount in steps if amount > 0] or [1] for steps in amounts]
        for summary in summaries if has_ends else ():
            if all(abs(summary(a) - b) < slack for a, b in zip(filled, own, strict=True)):
                return True
    return False


def _amount(value: Value | None) -> float:
    return as_number(value) or as_judgment(value) or 0
