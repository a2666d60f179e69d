"""Fuzzy judgments that are spread over three columns become the one cell that could have held them.

BO low   BO middle   BO high        BO
1        2           3              (1; 2; 3)
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from bwmtree._text import as_number
from bwmtree.io._reading.sheets.cells import Row, Sheet, text_of
from bwmtree.io._reading.words.lexicon import CORNERS, is_numbered, is_one_of

_LAST_WORD = re.compile(r"(.*?)[\s_.:\-(\[]*((?:[^\W_]+ (?:bound|likely))|[^\W_]+)[)\]]?\s*", re.S)
_ORDERED = 0.8  # the share of rows whose numbers must not fall, as some may be mistyped


def fold_triangles(sheet: Sheet) -> bool:
    """Returns whether there were any. Two columns become an interval, which is then refused."""
    folded = False
    for number in [n for n, row in sheet.rows.items() if len(row) > 2 and _is_header(row)][:1000]:
        header = sheet.rows[number]
        candidates = list(_candidates(header))
        if len(candidates) < 2 or not all(_may_rise(sheet, number, *own[1:]) for own in candidates):
            continue
        found = [(*own, list(_rows_under(sheet, number, own[1]))) for own in candidates]
        # Criteria or experts may be called Low and High, but would not rise in both vectors.
        if all(_are_triangles(rows, c, is_named) for _, c, is_named, rows in found):
            for name, columns, _, rows in found:
                _fold(sheet, number, name, columns, rows)
            folded = True
    if folded:
        sheet.rows = {number: row for number, row in sheet.rows.items() if row}
    return folded


def _is_header(row: Row) -> bool:
    *_, before, last = row.values()
    return all(isinstance(v, str) and not v[:1].isdigit() for v in (before, last)) and not any(
        isinstance(value, float) or str(value).isdigit() for value in row.values()
    )


def _candidates(header: Row) -> Iterator[tuple[str, list[int], bool]]:
    """Columns whose headings differ in the last word alone, and whether that names the corners."""
    alike: dict[str, dict[int, str]] = defaultdict(dict)
    for column, heading in header.items():
        if (
            isinstance(heading, str)
            and len(heading) < 200
            and (found := _LAST_WORD.fullmatch(heading))
        ):
            alike[found[1]][column] = found[2]
    for name, words in alike.items():
        corners = [[c for c, word in words.items() if is_one_of(word, k)] for k in CORNERS]
        if not name:  # the name stands over them, and they come again under each
            firsts = [c for c in corners[0] if c + 1 in corners[1] and c + 2 in corners[2]]
            yield from (("", [c, c + 1, c + 2], True) for c in firsts if len(firsts) > 1)
        elif len(words) in (2, 3) and all(len(own) == 1 for own in corners[::2]):
            middle = [c for c in words if c not in (*corners[0], *corners[2])]
            yield name, [*corners[0], *middle, *corners[2]], True
        elif len(words) == 3 and not any(is_numbered(w, "numbered expert") for w in words.values()):
            yield name, list(words), False


def _rows_under(sheet: Sheet, header: int, columns: Sequence[int]) -> Iterator[Row]:
    for number in range(header + 1, next(reversed(sheet.rows)) + 1):
        row = sheet.rows.get(number, {})
        cells = [text_of(row[column]) for column in columns if column in row]
        if cells and not any(letter.isdigit() for cell in cells for letter in cell):
            if number > header + 1:  # right under the header, it may give units
                return
        elif cells:
            yield row


def _may_rise(sheet: Sheet, header: int, columns: list[int], is_named: bool) -> bool:
    """A look at the first row spares most tables the rest."""
    first = next(_rows_under(sheet, header, columns), {})
    numbers = [_number(first.get(column)) for column in columns]
    return is_named or numbers == sorted(numbers)


def _are_triangles(rows: list[Row], columns: list[int], is_named: bool) -> bool:
    """Without telling headings, three experts' answers may rise too, but hardly by even steps."""
    numbers = [[_number(row.get(column)) for column in columns] for row in rows]
    rising = [own for own in numbers if own == sorted(own)]
    if is_named:
        return len(rising) >= _ORDERED * len(numbers) and any(own[0] < own[-1] for own in rising)
    spreads = {round(b - a, 2) for own in numbers for a, b in pairwise(own)}
    has_whole = any(own[0] < own[1] < own[2] for own in numbers)
    return len(rising) == len(numbers) and has_whole and len(spreads - {0, 0.33}) == 1


def _number(cell: object) -> float:
    above, _, below = str(cell).partition("/")
    return (as_number(above) or 0) / (as_number(below) or 1)


def _fold(sheet: Sheet, number: int, name: str, columns: list[int], rows: list[Row]) -> None:
    header, kept = sheet.rows[number], min(columns)
    for row in rows:
        cells = (row.get(column, "") for column in columns)
        corners = "; ".join(text_of(as_number(cell) or cell) for cell in cells)
        row[kept] = f"({corners})"
        for column in set(columns) - {kept}:
            row.pop(column, None)
    above = sheet.rows.get(number - 1, {})
    name = name or next((text_of(above.pop(c)) for c in columns if c in above), "")
    for column in columns:
        above.pop(column, None) if above.get(column) == name else None
        header.pop(column)
    if name:
        header[kept] = name + "".join(b for a, b in ("()", "[]") if name.count(a) > name.count(b))
    # The other columns' headings may stand in the upper row, merged over both.
    for column in (
        [c for c in above if c not in header and c < kept and c in rows[0]] if name else ()
    ):
        header[column] = above.pop(column)
    sheet.rows[number] = dict(sorted(header.items()))
