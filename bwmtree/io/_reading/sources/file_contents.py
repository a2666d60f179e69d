"""What one file holds, with a notice for whatever in it is not read."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from bwmtree._errors import Findings, InputError, Notice
from bwmtree._text import name_key, quoted, shell_word, signs_of
from bwmtree.io._format.names import SETTINGS
from bwmtree.io._reading.layouts import evidence
from bwmtree.io._reading.layouts.contest import Reading, Search, best_reading, search
from bwmtree.io._reading.layouts.exact import long_table, online_export, questionnaire
from bwmtree.io._reading.layouts.proposal import Round
from bwmtree.io._reading.layouts.recognisers import describe
from bwmtree.io._reading.layouts.rounds import EVERY_ROUND
from bwmtree.io._reading.maps.reader import read_map
from bwmtree.io._reading.records import Record, as_judgment
from bwmtree.io._reading.sheets.cells import NOTED, Book, Sheet, text_of
from bwmtree.io._reading.sources.block_choice import Taken, in_block, taken_from
from bwmtree.io._reading.sources.options import ReadOptions
from bwmtree.io._reading.sources.sheet_groups import place_by_sheet_names
from bwmtree.io._reading.sources.sorted_book import SortedBook
from bwmtree.io._reading.study.accounting import SheetLedger, note_hidden_cells, note_unused_cells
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
    taken: list[Taken] = field(default_factory=list)  # by sheet, where a block is chosen


def read_book(book: Book, file: str, options: ReadOptions, findings: Findings) -> Contents:
    sheets = SortedBook(book, file, options, findings)
    ledger, known_problems = sheets.ledger, len(findings.problems)
    is_export = any(map(online_export.is_export, sheets.tables))  # more than a map can say
    if sheets.blocks and sheets.tables and not (is_export or _is_table_of_weights(sheets)):
        found = _by_map(sheets)
    else:
        block = options.block or (EVERY_ROUND if options.selection.where else None)
        found = search(sheets.tables, sheets.words, block)
        found.readings = sheets.readings_that_count(found)
    if options.block:
        found.readings = in_block(found.readings, options.block, ledger)
    answered = [reading for reading in found.readings if not reading.is_blank]
    groups = place_by_sheet_names(answered)
    overviews: dict[Notice, Overview] = {}
    for reading in found.readings:
        _use_columns(reading, options.selection.columns)
        overviews |= _report(reading, file, options.block, findings)
    looks_like_answers = _account_for_the_rest(found, sheets, file, findings)
    answers = [part for reading in answered if not reading.doubts for part in _by_sheet(reading)]
    if not options.sheets:
        answers = _without_results(answers, ledger)
    _check_same_criteria(answers)
    if groups:
        message = f"the sheets {quoted(groups, 30)} were read as the groups of those criteria."
        findings.notice("layout", file, message)
    elif len(answers) > 1 and not sheets.blocks:
        names = quoted((records[0].sheet.name for records in answers), 30)
        findings.notice("several_sheets", file, f"read together as one panel: the sheets {names}.")
    contents = Contents(answers, sheets.extras, sheets.words.gave_a_scale, overviews=overviews)
    contents.taken = [taken_from(r) for r in answered if options.block and not r.doubts]
    carried = list(map(online_export.settings, answers))
    if all(kind != SETTINGS for kind, _ in contents.extras):
        carried += (questionnaire.settings(records[0].sheet, findings) for records in answers)
    contents.extras += [(SETTINGS, sheet) for sheet in carried if sheet]
    if answers or sheets.extras:
        ledger.close(findings)
    if not (answers or is_export) and len(findings.problems) > known_problems:
        cells = (
            cell for sheet in sheets.tables for row in sheet.rows.values() for cell in row.values()
        )
        contents.unread = {cell for cell in cells if looks_like_answers and isinstance(cell, str)}
    return contents


def _is_table_of_weights(sheets: SortedBook) -> bool:
    """Given weights are more than a map can say, so such a file is read beside the mapped ones."""
    sheet, *others = sheets.tables
    records = None if others else long_table.read(sheet.fresh(), Findings())
    if not records or any(record.is_judged for record in records):
        return False
    reading = best_reading([sheet.fresh()], sheets.words)
    return reading is not None and reading.proposal is None


def _by_map(sheets: SortedBook) -> Search:
    own = Findings()
    records = read_map(sheets.blocks, sheets.tables, sheets.words, own)
    for sheet in sheets.tables:
        if sheet.rows and not sheet.uses:
            sheets.ledger.explain(sheet.name, "not in the map")
    used = [sheet for sheet in sheets.tables if sheet.uses]
    return Search([Reading(used or sheets.tables, records, own)])


def _by_sheet(reading: Reading) -> list[list[Record]]:
    """Sheets that hold different groups, or different vectors, are one expert's."""
    if len(reading.sheets) == 1:
        return [reading.records]
    found: dict[Sheet, list[Record]] = defaultdict(list)
    for record in reading.records:
        found[record.sheet].append(record)
    parents = [p for records in found.values() for p in {record.parent for record in records}]
    if len(set(parents)) == len(parents):
        for sheet in found:
            sheet.stands_for_expert = False
    return list(found.values())


def _needs_map(cause: str, file: str, rounds: int = 1) -> str:
    if file == "DataFrame":
        advice = "Check the map that `bwmtree.draft_map` drafts for it, and pass that as map=."
    else:
        advice = (
            f"Run `bwmtree map {shell_word(file)} --out map.xlsx`, check the map that it drafts, "
            "and add `--map map.xlsx`."
        )
    if rounds > 1:
        advice = (
            f"To read one block, choose it with --block (in Python, block=). Otherwise: {advice}"
        )
    return f"{cause} {advice}"


def _use_columns(reading: Reading, names: Sequence[str]) -> None:
    """Those that the user chooses respondents by are not to be called unread."""
    keys = set(map(signs_of, names))
    for sheet in reading.sheets if keys else ():
        answers = {n for use in sheet.uses if use.role != "name" for n in use.rows}
        for number, row in sheet.top_rows():
            for column in (c for c, value in row.items() if signs_of(text_of(value)) in keys):
                sheet.use([number, *answers], (column,), "name")
                taken = {c for use in sheet.uses if number in use.rows for c in use.columns}
                if column == min(row) and taken == {column}:  # a label with its values beside it
                    sheet.use((number,), tuple(row), NOTED)


def _report(
    reading: Reading, file: str, block: int | None, findings: Findings
) -> dict[Notice, Overview]:
    proposal, location = reading.proposal, reading.sheets[0].location()
    if proposal and proposal.doubts:
        doubts = " Also, ".join(proposal.doubts)
        cause = f"this looks like {proposal.layout}, but it cannot be read unaided: {doubts}"
        findings.problem(location, _needs_map(cause, file, 1 if block else proposal.rounds))
        return {}
    findings.problems += reading.findings.problems
    findings.notices += (
        Notice(own.code, own.message, own.location or location) for own in reading.findings.notices
    )
    if reading.is_blank:
        return {}
    said = {}
    if proposal and (not proposal.is_documented or proposal.rounds > 1):
        overview = Overview(
            location, proposal.layout + _which_block(proposal.round), reading.sheets
        )
        said = dict.fromkeys(filter(None, [overview.of(reading.records)]), overview)
        findings.notices += said
    for sheet in reading.sheets:
        note_unused_cells(sheet, findings)
        note_hidden_cells(sheet, findings)
    _note_lost_groups(reading.records, findings)
    return said


def _which_block(own: Round | None) -> str:
    if own is None or len(own.titles) == 1:
        return ""
    return f", block {own.block} of {max(own.titles)}"


def _without_results(sheets: list[list[Record]], ledger: SheetLedger) -> list[list[Record]]:
    """Beside judgments, a sheet of weights alone is usually what was worked out from them."""
    judged = [records for records in sheets if any(record.is_judged for record in records)]
    if judged:
        for records in sheets:
            if not any(records is kept for kept in judged):
                ledger.explain(
                    records[0].sheet.name,
                    "weights without judgments were taken for earlier results, so not read. "
                    "To use them, name every sheet with --sheet",
                )
    return judged or sheets


def _note_lost_groups(records: list[Record], findings: Findings) -> None:
    if any(record.parent for record in records):
        return
    first = {r.criterion: r for r in records if r.expert == records[0].expert}
    if second := _second_table(list(first.values())):
        findings.problem(
            second.sheet.location(second.at),
            f"'{second.criterion}' begins another table, with a best and a worst of its own, but "
            "nothing gives its parent. Add a column 'parent' or, if all the criteria are one "
            "group, delete the header that comes again.",
        )
    pairs = {(as_judgment(r.x), as_judgment(r.y)) for r in first.values()}
    if sum(x == 1 for x, _ in pairs) > 1 and sum(y == 1 for _, y in pairs) > 1:
        findings.notice(
            "one_flat_group",
            records[0].sheet.location(),
            "with no parents, all criteria were read as one group, yet they have several "
            "different bests and worsts. If they are several groups, give each its parent.",
        )


def _second_table(answer: list[Record]) -> Record | None:
    """The first criterion under a header that comes again, if each part is a whole answer."""
    for i, (above, record) in enumerate(pairwise(answer), 1):
        rows, start = record.sheet.rows, record.at[0]
        header = rows.get(start - 1)
        if start > above.at[0] + 1 and header and header == rows.get(answer[0].at[0] - 1):
            parts = [evidence.vectors_of(part) for part in (answer[:i], answer[i:])]
            if 1 < i < len(answer) - 1 and evidence.behaviour(parts).whole == 1:
                return record
    return None


def _account_for_the_rest(found: Search, sheets: SortedBook, file: str, findings: Findings) -> bool:
    """A sheet that was not understood may be an expert's. Returns whether any looks like one."""
    unknown = found.unknown
    for sheet in unknown:
        sheets.ledger.explain(sheet.name, "no judgments were recognised, so not read")
    has_answers = any(not reading.is_blank for reading in found.readings)
    for reading in found.readings:
        for sheet in reading.sheets:
            sheets.ledger.settle(sheet.name)
            if reading.is_blank and has_answers:
                sheets.ledger.explain(sheet.name, "no answers, so skipped", "blank_copy")
    is_explained = any(own.findings.notices and not own.records for own in found.readings)
    if found.readings and not has_answers and not is_explained:
        findings.notice("blank_copy", file, "a blank copy with no answers, so skipped.")
    near = [
        long_table.missing_columns(sheet, strictly=bool(found.readings))
        for sheet in (*unknown, *found.set_aside)
    ]
    findings.problems.extend(_needs_map(problem, file) for problem in near if problem)
    if not found.readings and not any(near) and (unknown or not sheets.extras):
        seen = describe(unknown) if unknown else "It has no visible cells."
        cause = (
            f"no judgments were found. {seen} A table with the columns parent, criterion, "
            "best_to_others and others_to_worst is always read."
        )
        findings.problem(file, _needs_map(cause, file))
    return bool(found.readings) or any(
        long_table.missing_columns(s, strictly=True) for s in unknown
    )


def _check_same_criteria(sheets: list[list[Record]]) -> None:
    """Sheets without parents are experts on one group, or else separate problems."""
    if len(sheets) < 2 or any(record.parent for records in sheets for record in records):
        return
    if len({frozenset(name_key(record.criterion) for record in records) for records in sheets}) > 1:
        listing = "; ".join(
            f"'{records[0].sheet.name}' ({quoted(dict.fromkeys(r.criterion for r in records), 9)})"
            for records in sheets
        )
        raise InputError(
            f"the filled sheets hold different criteria: {listing}. Choose one with --sheet "
            "(in Python, sheet=). If they are experts on one group, spell the criteria alike; if "
            "they are the groups of a hierarchy, name each sheet after its group's parent."
        )
