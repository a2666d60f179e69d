"""What one file holds, with a notice for whatever in it is not read."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from bwmtree._errors import Findings, Notice
from bwmtree._text import quoted, signs_of
from bwmtree.io._format.names import SETTINGS
from bwmtree.io._reading.exact import long_table, online_export, questionnaire
from bwmtree.io._reading.groups.part import Part
from bwmtree.io._reading.inference.diagnosis import why_unread
from bwmtree.io._reading.maps.reader import read_map
from bwmtree.io._reading.records import Record
from bwmtree.io._reading.sheets.cells import NOTED, Book, Sheet, text_of
from bwmtree.io._reading.sources.finding import Found, find_answers, holds_weights
from bwmtree.io._reading.sources.options import ReadOptions
from bwmtree.io._reading.sources.sorted_book import SortedBook
from bwmtree.io._reading.study.accounting import note_hidden_cells, note_unused_cells
from bwmtree.io._reading.study.overview import Overview


@dataclass
class Contents:
    answers: list[list[Record]] = field(default_factory=list)  # by sheet
    extras: list[tuple[str, Sheet]] = field(default_factory=list)
    has_own_scale: bool = False  # whether a word list turned words into numbers
    # Where nothing could be read: the file's texts if it looks like answers, and else none.
    unread: set[str] | None = None
    folders: set[str] = field(default_factory=set)
    excluded: list[str] = field(default_factory=list)  # names of faulty files that were left out
    overviews: dict[Notice, Overview] = field(default_factory=dict)  # by what was first said
    blocks: list[dict[int, str]] = field(default_factory=list)  # each file's times of asking


def read_book(book: Book, file: str, options: ReadOptions, findings: Findings) -> Contents:
    sheets = SortedBook(book, file, options, findings)
    known_problems = len(findings.problems)
    is_export = any(map(online_export.is_export, sheets.tables))  # more than a map can say
    if sheets.blocks and sheets.tables and not (is_export or holds_weights(sheets.tables)):
        found = _by_map(sheets, options, findings)
    else:
        found = find_answers(sheets.tables, options.request, findings)
    answers = _by_sheet(found.parts)
    contents = Contents(answers, sheets.extras, sheets.words.gave_a_scale, blocks=[found.blocks])
    if not found.is_open:
        _account_for_sheets(found, sheets, file, findings)
        _use_columns(found.read, options.selection.columns)
        for sheet in found.read:
            note_unused_cells(sheet, findings)
            note_hidden_cells(sheet, findings)
    if found.inferred and answers:
        overview = Overview(found.inferred[0].location(), found.inferred)
        contents.overviews = {own: overview for own in [overview.of(found.records)] if own}
        findings.notices += contents.overviews
    if sum(records[0].sheet.stands_for_expert for records in answers) > 1 and not sheets.blocks:
        names = quoted((records[0].sheet.name for records in answers), 30)
        findings.notice("several_sheets", file, f"read together as one panel: the sheets {names}.")
    carried = list(map(online_export.settings, answers))
    if all(kind != SETTINGS for kind, _ in contents.extras):
        carried += (questionnaire.settings(records[0].sheet, findings) for records in answers)
    contents.extras += [(SETTINGS, sheet) for sheet in carried if sheet]
    if answers or sheets.extras:
        sheets.ledger.close(findings)
    if not (answers or is_export) and len(findings.problems) > known_problems:
        contents.unread = _texts(sheets.tables) if _looks_like_answers(found) else set()
    return contents


def _by_map(sheets: SortedBook, options: ReadOptions, findings: Findings) -> Found:
    records = read_map(sheets.blocks, sheets.tables, sheets.words, findings)
    found = Found(read=[sheet for sheet in sheets.tables if sheet.uses], is_open=not records)
    unused = (sheet for sheet in sheets.tables if sheet.rows and not sheet.uses)
    found.passed_over = dict.fromkeys(unused, ("unused_sheet", "not in the map"))
    if not all(record.is_blank for record in records):
        found.parts = [Part(records, is_placed=True)]
        if tree := options.asking.tree:
            tree.place(found.parts[0], findings)
    parents = [parent for own in _by_sheet(found.parts) for parent in {r.parent for r in own}]
    if len(set(parents)) == len(parents):  # the sheets hold different groups, or different vectors
        for sheet in found.read if len(found.read) > 1 else ():
            sheet.stands_for_expert = False
    return found


def _by_sheet(parts: Sequence[Part]) -> list[list[Record]]:
    found: dict[Sheet, list[Record]] = defaultdict(list)
    for part in parts:
        if part.records[0].sheet is part.records[-1].sheet and len(parts) == 1:
            return [part.records]
        for record in part.records:
            found[record.sheet].append(record)
    return list(found.values())


def _use_columns(sheets: Sequence[Sheet], names: Sequence[str]) -> None:
    """Those that the user chooses respondents by are not to be called unread."""
    keys = set(map(signs_of, names))
    for sheet in sheets if keys else ():
        answers = {n for use in sheet.uses if use.role != "name" for n in use.rows}
        for number, row in sheet.top_rows():
            for column in (c for c, value in row.items() if signs_of(text_of(value)) in keys):
                sheet.use([number, *answers], (column,), "name")
                taken = {c for use in sheet.uses if number in use.rows for c in use.columns}
                if column == min(row) and taken == {column}:  # a label with its values beside it
                    sheet.use((number,), tuple(row), NOTED)


def _account_for_sheets(found: Found, sheets: SortedBook, file: str, findings: Findings) -> None:
    """A sheet that was not understood may be an expert's."""
    ledger = sheets.ledger
    for sheet in found.read:
        ledger.settle(sheet.name)
    for sheet in found.unknown:
        ledger.explain(sheet.name, "no judgments were recognised, so not read")
    for sheet, (code, reason) in found.passed_over.items():
        ledger.explain(sheet.name, reason, code)
    is_understood = bool(found.read or found.passed_over)
    if found.passed_over and not found.parts and not sheets.extras:
        for code, reason in dict.fromkeys(found.passed_over.values()):
            findings.notice(code, file, f"{reason}.")
    near = [long_table.missing_columns(sheet, strictly=is_understood) for sheet in found.unknown]
    findings.problems += filter(None, near)
    if not is_understood and not any(near) and (found.unknown or not sheets.extras):
        findings.problem(file, why_unread(found.unknown))


def _looks_like_answers(found: Found) -> bool:
    is_near = any(long_table.missing_columns(sheet, strictly=True) for sheet in found.unknown)
    return found.is_open or bool(found.read) or is_near


def _texts(sheets: Sequence[Sheet]) -> set[str]:
    cells = (cell for sheet in sheets for row in sheet.rows.values() for cell in row.values())
    return {cell for cell in cells if isinstance(cell, str)}
