"""Why no answers were found in a file, as far as that can be seen."""

import re
from collections import Counter
from collections.abc import Sequence

from bwmtree._text import counted, name_key, quoted, tidy
from bwmtree.io._reading.records import step_of
from bwmtree.io._reading.sheets.cells import Sheet, text_of

_LIST = re.compile(r"[\[(]?\d(?:[,; ]+\d)+[\])]?")
_WAYS_ON = (
    "If it holds answers, give your list of criteria in the option outline, or say where they are "
    "in the option map. A table with the columns parent, criterion, best_to_others and "
    "others_to_worst is always read."
)


def why_unread(sheets: Sequence[Sheet]) -> str:
    if not any(sheet.rows for sheet in sheets):
        return "no judgments were found. It has no visible cells."
    sheet = max(sheets, key=lambda own: len(own.rows))
    cells = {(n, c): value for n, row in sheet.top_rows() for c, value in row.items()}
    lists = [at for at, value in cells.items() if isinstance(value, str) and _LIST.fullmatch(value)]
    if len(lists) > 1:
        return (
            f"several judgments stand in one cell, as {cells[lists[0]]} does in "
            f"{sheet.location(lists[0])}. Give each its own cell, under its criterion's name."
        )
    if words := scale_words(sheets):
        return (
            f"no judgments were found. If the experts answered in words such as {quoted(words)}, "
            "give the number for each in the option words: a table with the columns word and means."
        )
    widest = max((row for _, row in sheet.top_rows()), key=len)
    steps = sum(bool(step_of(value)) for row in sheet.rows.values() for value in row.values())
    which = f"The sheet '{sheet.name}'" if len(sheets) > 1 else "It"
    return (
        f"no judgments were found. {which} has {counted(len(sheet.rows), 'filled row')}, the "
        f"widest with {quoted((text_of(value)[:40] for value in widest.values()), 6)}, and "
        f"{counted(steps, 'cell')} that could be judgments, but no two lists of them that mirror "
        f"each other as best to others and others to worst do. {_WAYS_ON}"
    )


def scale_words(sheets: Sequence[Sheet]) -> list[str]:
    """Texts that come again in several columns, as a scale's words do, and head none."""
    found: dict[str, None] = {}
    for sheet in (sheet for sheet in sheets if sheet.rows):
        number, header = max(sheet.top_rows(), key=lambda item: len(set(item[1].values())))
        headings = name_key(" ".join(map(text_of, header.values())))
        places = {(v, c): None for _, row in sheet.rows_below(number) for c, v in row.items()}
        columns = Counter(value for value, _ in places if isinstance(value, str))
        texts = (tidy(text) for text, count in columns.items() if count > 1)
        words = [t for t in texts if t[:1].isalpha() and name_key(t) not in headings]
        found |= dict.fromkeys(words if len(words) > 1 else ())
    return list(found)
