"""A filled questionnaire. Only its typed cells are read, never a formula's result."""

from itertools import takewhile

from bwmtree._errors import Findings
from bwmtree._text import as_number, tidy
from bwmtree.io._format import questionnaire_layout as layout
from bwmtree.io._format.addresses import Address
from bwmtree.io._reading.exact.offered import Choices, is_bare
from bwmtree.io._reading.records import Record, as_judgment, name_at, with_roles
from bwmtree.io._reading.sheets.cells import Recoded, Sheet, Value, as_typed, text_of


def read(sheet: Sheet, findings: Findings) -> list[Record] | None:
    top = sheet.top_rows()
    kinds = next((c for _, row in top for c, v in row.items() if v == layout.SIGNATURE), None)
    if kinds is None:
        return None
    if kinds != layout.KIND:
        findings.problem(sheet.location(), "columns were inserted at the left. Delete them.")
        return []
    sheet.use_all()
    expert = segment = None
    segments = {}
    groups: list[list[tuple[int, object]]] = []
    for number, row in sheet.rows.items():
        kind = row.get(layout.KIND)
        if kind == layout.EXPERT:
            expert = name_at(sheet, (number, layout.X), findings)
        elif kind == layout.SEGMENT:
            segment = name_at(sheet, (number, layout.X), findings)
        elif kind == layout.SEGMENT_CHOICE:
            shown, own = (
                name_at(sheet, (number, c), findings) for c in (layout.NAME, layout.LABEL)
            )
            segments[shown] = own
        elif kind == layout.GROUP:
            groups.append([(number, kind)])
        elif groups and kind is not None:
            groups[-1].append((number, kind))
    segment = segments.get(segment, segment)
    _note_particulars(sheet, {layout.EXPERT: expert, layout.SEGMENT: segment})
    records = [record for rows in groups for record in _group(sheet, expert, rows, findings)]
    choices = Choices(
        {
            text_of(row[layout.NAME]): step
            for row in sheet.rows.values()
            if row.get(layout.KIND) == layout.CHOICE
            and layout.NAME in row
            and (step := as_number(as_typed(row.get(layout.LABEL))))
        }
    )

    def read_as(value: Value | None, address: Address) -> Value | None:
        if not isinstance(value, str) or isinstance(value, Recoded):
            return value
        own = choices.step_of(value)
        if own is None and choices.are_reworded and is_bare(value) and as_judgment(value):
            message = f"'{value}' is not in this questionnaire's wording, so has its usual meaning."
            findings.notice("word_not_offered", sheet.location(address), message)
        return own or value

    return [
        r._replace(x=read_as(r.x, r.x_at), y=read_as(r.y, r.y_at), segment=segment) for r in records
    ]


def _note_particulars(sheet: Sheet, answers: dict[Value | None, str | None]) -> None:
    """The name and the segment, also under their questions, and lines added above the groups."""
    found: dict[str, Value | None] = {}
    for row in takewhile(lambda own: own.get(layout.KIND) != layout.GROUP, sheet.rows.values()):
        kind, texts = row.get(layout.KIND), [row[column] for column in sorted(row)]
        if kind in answers:
            question = tidy(text_of(row.get(layout.TEXT, texts[0])))
            found[str(kind)] = found[question] = answers[kind]
            if kind == layout.SEGMENT:
                sheet.segment_question = question
        elif kind is None and (found or texts[1:]):  # the instructions come before the name
            label, _, value = text_of(texts[0]).partition(":")
            if beside := value.strip() or next(iter(texts[1:]), None):
                found.setdefault(tidy(label), as_typed(beside))
    sheet.particulars = found


def settings(sheet: Sheet, findings: Findings) -> Sheet | None:
    """Those that a questionnaire carries on its own sheet, for when it has lost the hidden one."""
    if not any(row.get(layout.KIND) == layout.SIGNATURE for _, row in sheet.top_rows()):
        return None
    rows = {
        number: {c: as_typed(row[c]) for c in (layout.NAME, layout.LABEL) if c in row}
        for number, row in sheet.rows.items()
        if row.get(layout.KIND) == layout.SETTING and layout.NAME in row
    }
    if not rows:
        findings.notice(
            "settings_lost",
            sheet.location(),
            "this questionnaire has lost its sheet of settings, so Saaty's scale and the default "
            "thresholds were assumed. If it had others, set the option scale or the option max_cr.",
        )
        return None
    return Sheet(sheet.file, sheet.name, rows, separator=sheet.separator)


def _group(
    sheet: Sheet, expert: str | None, rows: list[tuple[int, object]], findings: Findings
) -> list[Record]:
    def text(number: int, column: int) -> str | None:
        return name_at(sheet, (number, column), findings)

    if any(
        k in (layout.GROUP, layout.CRITERION) and layout.NAME not in sheet.rows[n] for n, k in rows
    ):
        findings.problem(
            sheet.location((rows[0][0], layout.NAME)),
            "the hidden names of this group are missing, as after inserting or deleting a column. "
            "Copy the answers into a fresh questionnaire.",
        )
        return []
    parent = text(rows[0][0], layout.NAME)
    numbers = [number for number, kind in rows if kind == layout.CRITERION]
    records = [
        Record(
            sheet,
            expert,
            parent,
            text(n, layout.NAME) or "",
            (n, layout.TEXT),
            sheet.rows[n].get(layout.X),
            (n, layout.X),
            sheet.rows[n].get(layout.Y),
            (n, layout.Y),
            label=text(n, layout.LABEL),
        )
        for n in numbers
    ]
    if len(records) == 1:  # where its answers would be, the sheet says that there are none
        return [records[0]._replace(x=None, y=None)]
    cells: dict[object, Address] = {kind: (number, layout.X) for number, kind in rows}
    if records:
        shown = [text(number, layout.TEXT) or "" for number in numbers]
        with_roles(records, cells.get(layout.BEST), cells.get(layout.WORST), findings, shown)
    return [_with_own_comparison(record) for record in records]


def _with_own_comparison(record: Record) -> Record:
    """The questionnaire tells experts to leave it out, so it needs no notice."""
    if record.role == "best" and record.x is None:
        return record._replace(x=1.0)
    if record.role == "worst" and record.y is None:
        return record._replace(y=1.0)
    return record
