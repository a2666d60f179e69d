"""Why no answers were found in a file, as far as that can be seen."""

import re
from collections import Counter
from collections.abc import Sequence

from bwmtree._text import counted, name_key, quoted, tidy
from bwmtree.io._reading.records import Record, step_of
from bwmtree.io._reading.sheets.cells import Sheet, text_of
from bwmtree.io._reading.words.lexicon import vector_in
from bwmtree.solvers._judgments import VECTORS

_LIST = re.compile(r"[\[(]?\d(?:([,; ]+)\d)(?:\1\d)*[\])]?")
_SAMPLE = 30
_WAYS_ON = (
    "If it holds answers, give your list of criteria in the option outline, or say where they are "
    "in the option map. A table with the columns parent, criterion, best_to_others and "
    "others_to_worst is always read."
)


def why_unread(sheets: Sequence[Sheet]) -> str:
    if not any(sheet.rows for sheet in sheets):
        return (
            "no judgments were found. It has no visible cells. If it is an export of the online "
            "form, there are no responses yet."
        )
    sheet = max(sheets, key=lambda own: len(own.rows))
    cells = [((n, c), value) for n, row in sheet.top_rows() for c, value in row.items()]
    if len(lists := [cell for cell in cells if _numbers_in(cell[1])]) > 1:
        return _in_one_cell(lists[0][1], sheet.location(lists[0][0]))
    counts = Counter(step_of(value) for row in sheet.rows.values() for value in row.values())
    steps = counts.total() - counts[None]
    named = {vector_in(value) for _, value in cells if isinstance(value, str)}
    if steps and not counts[1] and named.issuperset(VECTORS):
        return (
            "its judgments have no 1, and none was found that compares the best with the worst. "
            "The method needs that comparison, so add it to each answer."
        )
    in_words = ""
    if words := scale_words(sheets):
        in_words = (
            f" If the experts answered in words such as {quoted(words)}, give the number for each "
            "in the option words: a table with the columns word and means."
        )
        if 2 * steps < len(sheet.rows):
            return f"no judgments were found.{in_words}"
    widest = max((row for _, row in sheet.top_rows()), key=len)
    which = f"The sheet '{sheet.name}'" if len(sheets) > 1 else "It"
    return (
        f"no judgments were found. {which} has {counted(len(sheet.rows), 'filled row')}, the "
        f"widest with {quoted((text_of(value)[:40] for value in widest.values()), 6)}, and "
        f"{counted(steps, 'cell')} that could be judgments, but no two lists of them that mirror "
        f"each other as best to others and others to worst do. {_WAYS_ON}{in_words}"
    )


def lists_for_judgments(records: Sequence[Record]) -> str | None:
    """A triangle also is three numbers in one cell, but those never fall."""
    sample = records[:_SAMPLE]
    found = [
        (value, at)
        for record in sample
        for value, at in ((record.x, record.x_at), (record.y, record.y_at))
        if len(own := _numbers_in(value)) > 3 or (len(own) == 3 and own != sorted(own))
    ]
    if not found or 2 * len(found) < len(sample):
        return None
    return _in_one_cell(found[0][0], sample[0].sheet.location(found[0][1]))


def _numbers_in(value: object) -> list[str]:
    """Of a list of whole steps."""
    return re.findall(r"\d", value) if isinstance(value, str) and _LIST.fullmatch(value) else []


def _in_one_cell(value: object, location: str) -> str:
    return (
        f"several judgments stand in one cell, as {value} does in {location}. Give each its own "
        "cell, under its criterion's name."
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
