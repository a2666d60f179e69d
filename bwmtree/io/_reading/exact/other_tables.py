"""Notes, a legend or a list of the experts, typed under a judgments table after an empty row."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from itertools import groupby

from bwmtree._text import as_number, name_key
from bwmtree.io._reading.records import as_judgment, step_of
from bwmtree.io._reading.sheets.cells import Row, Sheet, text_of
from bwmtree.solvers._judgments import VECTORS

_SAMPLE = 30

Rows = list[tuple[int, Row]]


def own_rows(sheet: Sheet, header: int, judged: Collection[int]) -> Iterator[tuple[int, Row]]:
    """Those under a header. After an empty row may come another table, with other headings."""
    rows = sheet.rows_below(header)
    for _, run in groupby(enumerate(rows), lambda item: item[1][0] - item[0]):
        band = [numbered for _, numbered in run]
        cells = [[row[column] for column in judged if column in row] for _, row in band[:_SAMPLE]]
        has_header = any(
            own
            and len(row) > 1
            and not any(map(as_judgment, row.values()))
            and row != sheet.rows[header]
            for own, (_, row) in zip(cells[:2], band, strict=False)
        )
        has_numbers = any(as_number(value) for _, row in band[:_SAMPLE] for value in row.values())
        has_answers = any(sum(map(bool, map(step_of, own))) > len(judged) / 2 for own in cells)
        if band[0] is rows[0] or not (has_header and has_numbers) or has_answers:
            yield from band


def without_other_tables(rows: Rows, columns: Mapping[str, int]) -> Rows:
    """Their cells are left unused, so that a notice names them."""
    answered = (i for i in reversed(range(len(rows))) if _has_answer(rows[i][1], columns))
    last = next(answered, len(rows))
    starts = [i for i in range(last + 1, len(rows)) if rows[i][0] > rows[i - 1][0] + 1]
    if not starts:
        return rows
    names = Counter(name for _, row in rows for name in _names(row, columns))
    kept = rows[: starts[0]]
    for start, stop in zip(starts, [*starts[1:], len(rows)], strict=True):
        if not _is_unrelated([row for _, row in rows[start:stop]], names, columns):
            kept += rows[start:stop]
    return kept


def _has_answer(row: Row, columns: Mapping[str, int]) -> bool:
    """A legend's row, such as `9, extreme`, only says the same step twice."""
    if any(map(str.isdigit, text_of(row.get(columns["weight"], "")))):
        return True
    name, cells = row.get(columns["criterion"]), [row.get(columns[v]) for v in VECTORS]
    if None in cells and (step := as_judgment(name)) and step in map(as_judgment, cells):
        return sum(as_number(value) is not None for value in (name, *cells)) != 1
    return any(as_judgment(value) or as_number(value) is not None for value in cells)


def _names(row: Row, columns: Mapping[str, int]) -> list[str]:
    own = (columns["parent"], columns["criterion"])
    return [name_key(text_of(row[column])) for column in own if column in row]


def _is_unrelated(band: list[Row], names: Counter[str], columns: Mapping[str, int]) -> bool:
    """Unlike unanswered rows, whose parent, criteria or expert come again, or are left empty."""
    first, *others = [row for row in band if len(row) > 1] or [{}]
    if columns["parent"] < 0:
        is_table = bool(others)
    else:
        named = (row for row in band if columns["criterion"] in row)
        is_table = all(columns["parent"] in row for row in (first, *named))
    comes_again = any(row.get(c) == value for row in others for c, value in first.items())
    return is_table and not comes_again and all(names[n] == 1 for n in _names(first, columns))
