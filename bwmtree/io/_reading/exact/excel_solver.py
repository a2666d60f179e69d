"""A sheet of Jafar Rezaei's BWM Excel Solver, found by its labels.

Only typed cells are trusted. The headings over the two vectors are formulas, and the stored
results go stale: those are only compared with ours.
"""

from collections import Counter
from typing import NamedTuple

from bwmtree._errors import Findings
from bwmtree._text import as_number, name_key
from bwmtree.io._format.addresses import Address
from bwmtree.io._reading.records import Record, name_at, with_roles
from bwmtree.io._reading.sheets.cells import UNCALCULATED, Row, Sheet, Unreadable, text_of
from bwmtree.io._reading.words.lexicon import header_key, meaning
from bwmtree.solvers._judgments import BEST_TO_OTHERS, OTHERS_TO_WORST

_NAMES, _NUMBERS = "namesofcriteria", "criterianumber"
_ONCE = _NAMES, "selectthebest"
_RESULTS = ("weight", "ksi", "inputbasedcr", "sumofweights", "associatedthreshold", "constraint")


class Stored(NamedTuple):
    """The results that a sheet shows, where it has them."""

    weights: dict[int, float]  # by the criterion's column
    weights_at: Address | None
    ksi: float | None
    ratio: float | None
    ratio_at: Address | None
    acceptable: bool | None


def stored_results(sheet: Sheet) -> Stored | None:
    labels = _labels(sheet)
    if labels is None:
        return None

    def beside(label: str, columns: int = 1) -> Address | None:
        return (labels[label][0], labels[label][1] + columns) if label in labels else None

    def cell(address: Address | None) -> object:
        return address and sheet.rows[address[0]].get(address[1])

    weights, weights_at = {}, None
    if "weight" in labels:
        top, left = labels["weight"]
        for number in (top, top + 1):  # under their names, which may be numbers too
            row = sheet.rows.get(number, {})
            found = {c: weight for c, v in row.items() if (weight := as_number(v)) is not None}
            if found:
                weights, weights_at = found, (number, left + 1)
    said = name_key(str(cell(beside("inputbasedcr", 2))))
    verdict = None if "acceptable" not in said else "not" not in said and "unacc" not in said
    ksi, ratio = (as_number(cell(beside(label))) for label in ("ksi", "inputbasedcr"))
    return Stored(weights, weights_at, ksi, ratio, beside("inputbasedcr"), verdict)


def is_example(sheet: Sheet) -> bool:
    texts = [name_key(str(value)) for _, row in sheet.top_rows() for value in row.values()]
    worked = name_key(sheet.name) == "example" or any(t.startswith("example:") for t in texts)
    return worked and _labels(sheet) is not None


def read(sheet: Sheet, findings: Findings) -> list[Record] | None:
    labels = _labels(sheet)
    if labels is None or _has_several_copies(sheet):
        return None
    sheet.use_all()
    sheet.is_solver = True
    (x_header, left), (y_header, _) = labels[BEST_TO_OTHERS], labels[OTHERS_TO_WORST]
    names, numbered = (sheet.rows[labels[k][0]] if k in labels else {} for k in (_NAMES, _NUMBERS))
    between = [n for n in sheet.rows if x_header < n < y_header]
    slots = sorted(
        column
        for column in {*names, *numbered}
        if column > left and any(column in sheet.rows[n] for n in (x_header, *between))
    )
    filled = [n for n in between if not sheet.rows[n].keys().isdisjoint(slots)]
    x_row = max(filled, key=lambda n: len(sheet.rows[n].keys() & slots), default=x_header + 1)
    x = sheet.rows.get(x_row, {})
    criteria = {
        c: name_at(sheet, (labels[_NAMES if c in names else _NUMBERS][0], c), findings) or ""
        for c in slots
    }
    in_use = [column for column in slots if column in names or column in x]
    y_rows = _match_rows(sheet, (y_header, left), criteria, in_use, findings)
    records = []
    for column, number in y_rows.items():
        y = sheet.rows.get(number, {}).get(left + 1)
        if column in in_use or y is not None:
            at = (labels[_NAMES][0], column)
            x_at, y_at = (x_row, column), (number, left + 1)
            records.append(
                Record(sheet, None, None, criteria[column], at, x.get(column), x_at, y, y_at)
            )
    best, worst = ((labels[r][0], left + 1) if r in labels else None for r in ("best", "worst"))
    return with_roles(records, best, worst, findings) if records else []


def _has_several_copies(sheet: Sheet) -> bool:
    """Blocks that were pasted onto one sheet are left to the inference."""
    texts = (value for row in sheet.rows.values() for value in row.values())
    keys = Counter(header_key(text) for text in texts if isinstance(text, str))
    return max(keys[label] for label in _ONCE) > 1


def _labels(sheet: Sheet) -> dict[str, Address] | None:
    """The labels that stand in one column with 'Names of Criteria'."""
    top = list(sheet.top_rows())
    left = next((c for _, row in top for c, v in row.items() if header_key(v) == _NAMES), None)
    labels: dict[str, Address] = {}
    names = {
        value
        for _, row in top
        if header_key(row.get(left or 0)) == _NAMES
        for c, value in row.items()
        if c != left
    }
    # A criterion's name stands in that column too, and may read like a label.
    for number, row in sorted(top, key=lambda item: item[1].get(left or 0) in names):
        if left in row:
            key = header_key(row[left])
            label = _NUMBERS if key.startswith(_NUMBERS) else meaning(row[left]) or key
            if label not in labels or (row[left] in names and label.startswith(_RESULTS)):
                labels[label] = number, left  # the results come after all criteria
    return labels if labels.keys() >= {_NAMES, BEST_TO_OTHERS, OTHERS_TO_WORST} else None


def _match_rows(
    sheet: Sheet, header: Address, criteria: dict[int, str], in_use: list[int], findings: Findings
) -> dict[int, int]:
    """For each criterion's column, the row of its judgment over the worst."""
    left = header[1]
    rows: dict[int, Row] = {}
    named = {name_key(name): column for column, name in criteria.items()}
    to_come = set(named)  # a criterion may be called Weights, but then only once
    for number, row in sheet.rows_below(header[0]):
        label = row.get(left, "")
        is_criterion = name_key(str(label)) in to_come and len(rows) < len(criteria)
        if not is_criterion and header_key(label).startswith(_RESULTS):
            break
        to_come.discard(name_key(str(label)))
        # Deleting a criterion's column leaves #REF! as the label of its row.
        deleted = isinstance(label, Unreadable) and label is not UNCALCULATED
        if (left in row or left + 1 in row) and not deleted:
            rows[number] = row
    by_label = {named.get(name_key(text_of(row.get(left, "")))): n for n, row in rows.items()}
    answered = [number for number, row in rows.items() if left + 1 in row]
    matched = {column: by_label[column] for column in criteria if column in by_label}
    if matched.keys() >= set(in_use) and set(matched.values()) >= set(answered):
        return matched
    if len(rows) == len(criteria):
        return dict(zip(criteria, rows, strict=True))
    if len(answered) == len(in_use):
        return dict(zip(in_use, answered, strict=True))
    findings.problem(
        sheet.location(header),
        f"there are {len(in_use)} criteria but {len(answered)} judgments over the worst, and their "
        "labels do not tell which is whose. Give each criterion one row, with its name.",
    )
    return {}
