"""Drafts a map for a file: the likeliest reading, with the questions that it guessed at."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING, Any

from bwmtree._decisions import Guesses
from bwmtree._errors import Findings
from bwmtree._table import Table
from bwmtree._text import name_key, quoted, tidy
from bwmtree.io._format.addresses import Address
from bwmtree.io._format.draft import Draft, SeenSheet
from bwmtree.io._format.names import DRAFT_KEY, PathLike
from bwmtree.io._format.own_output import is_results
from bwmtree.io._reading.exact.online_export import is_export
from bwmtree.io._reading.inference.asking import Asking
from bwmtree.io._reading.inference.diagnosis import scale_words, why_unread
from bwmtree.io._reading.maps.blocks import EVERY_SHEET, Block, map_table
from bwmtree.io._reading.maps.covering import blocks_of
from bwmtree.io._reading.maps.fit import check_headings
from bwmtree.io._reading.maps.headings import with_headings
from bwmtree.io._reading.maps.placing import place
from bwmtree.io._reading.maps.reader import read_map
from bwmtree.io._reading.records import Record, as_judgment
from bwmtree.io._reading.sheets.cells import NOTED, Book, Sheet, text_of
from bwmtree.io._reading.sheets.files import open_book
from bwmtree.io._reading.sheets.frame import FrameSheet
from bwmtree.io._reading.sources.finding import find_answers
from bwmtree.io._reading.sources.loading import find_sources
from bwmtree.io._reading.sources.options import ReadOptions, read_options
from bwmtree.io._reading.sources.sorted_book import SortedBook
from bwmtree.io._reading.study.vocabulary import is_word

if TYPE_CHECKING:
    import pandas as pd

_ROWS_SHOWN, _COLUMNS_SHOWN = 300, 2_000


def draft_map(
    *sources: PathLike | Iterable[PathLike] | pd.DataFrame, outline: PathLike | None = None
) -> pd.DataFrame:
    """Guesses a map for `read(..., map=)`, from the first file that seems to hold answers.

    A draft guesses where `read` asks, such as which vector is which. So read
    `attrs["notes"]`, which says what was guessed. Words whose meaning is unknown are
    listed in two further columns, `word` and `means`. `outline` is as for `read`.
    """
    found = draft(sources, read_options((), None, None, None, outline=outline))
    import pandas as pd

    table = found.as_one_table()
    frame = pd.DataFrame(list(table.rows), columns=list(table.columns), dtype=object)
    frame.attrs["notes"] = found.notes
    return frame


def draft(sources: Sequence[Any], options: ReadOptions) -> Draft:
    """With `options.blocks`, that map is shown in place of a guess."""
    findings = Findings()
    files, frames = find_sources(sources, findings)
    drafts = []
    for frame in frames:
        sheet = FrameSheet(frame)
        drafts.append(_draft(SortedBook(Book.of(sheet), sheet.file, options, findings), options))
    for path, searched in files.items():
        if any(found.blocks.rows for found in drafts):
            break
        with findings.catching(str(path)), open_book(path, options.encoding, findings) as book:
            if not (searched and (is_results(book) or DRAFT_KEY in book)):
                own = options if len(book) > 1 else replace(options, sheets=())
                drafts.append(_draft(SortedBook(book, str(path), own, findings), own))
    if not drafts:
        findings.problem(None, "there is no file of answers to draft a map for. Name one.")
        findings.raise_problems()
    return next((found for found in drafts if found.blocks.rows), drafts[0])


def _draft(book: SortedBook, options: ReadOptions) -> Draft:
    blocks, notes, unknown = list(book.blocks), [], []
    if any(map(is_export, book.tables)):
        blocks = []
        notes.append("This is an export of the online form, which is read without a map.")
    elif not blocks:
        blocks, notes = _guess(book, options)
        unknown = [] if blocks else scale_words(book.tables)
    records = read_map(blocks, book.tables, book.words, Findings()) if blocks else []
    if book.blocks:
        misfits = Findings()
        check_headings(book.blocks, place(blocks, book.tables, Findings()), records, misfits)
        notes += [f"Check this: {misfit}" for misfit in (*misfits.problems, *misfits.notices)]
    else:
        blocks = with_headings(blocks, book.tables, records)
    if unknown := unknown or _unknown_words(records):
        notes.append(f"Give the number for each of these words: {quoted(unknown, 30)}.")
    rows = [*book.words.items(), *((word, None) for word in unknown)]
    sheets = [sheet for sheet in book.tables if sheet.uses] or book.tables
    return Draft(map_table(blocks), Table.of("word means", rows), notes, list(map(_seen, sheets)))


def _guess(book: SortedBook, options: ReadOptions) -> tuple[list[Block], list[str]]:
    findings, guesses = Findings(), Guesses(options.decisions)
    request = options.request._replace(asking=Asking(guesses, options.asking.tree))
    found = find_answers([sheet.fresh() for sheet in book.tables], request, findings)
    notes = [
        f"Check this: {question.text}\nThe draft takes: {question.choices[0].text}"
        for question in guesses.questions
    ]
    notes += (f"Check this: {problem}" for problem in findings.problems)
    if not found.parts:
        return [], [*notes, f"The map is empty, as {why_unread(found.unknown or book.tables)}"]
    if book.has_triangles:
        return [], [
            "Its fuzzy judgments stand in three columns each, which a map cannot say. For a "
            "map, put each in one cell, as (1; 2; 3)."
        ]
    if any(
        r.label or r.weight or r.scale or (r.role and not found.inferred) for r in found.records
    ):
        notes.append("This map holds the judgments alone: no roles, labels, weights or scales.")
    return _for_any_such_file(blocks_of(found.records), book.tables), notes


def _for_any_such_file(blocks: list[Block], sheets: list[Sheet]) -> list[Block]:
    """Names no sheet where it need not, so that the map fits other experts' files too."""
    by_sheet = {
        sheet.name: [block._replace(sheet="") for block in blocks if block.sheet == sheet.name]
        for sheet in sheets
    }
    first, *others = list(by_sheet.values()) or [[]]
    if not any(others):
        return first
    if all(own == first for own in others):
        return [block._replace(sheet=EVERY_SHEET) for block in first]
    return blocks


def _unknown_words(records: list[Record]) -> list[str]:
    """With one unknown, all are asked for, since the scale may not be Saaty's."""
    words = {
        name_key(str(value)): tidy(str(value))
        for record in records
        for value, end in ((record.x, "best"), (record.y, "worst"))
        if record.role != end and is_word(value)
    }.values()
    return list(words) if any(as_judgment(word) is None for word in words) else []


def _seen(sheet: Sheet) -> SeenSheet:
    shown = dict(islice(sheet.rows.items(), _ROWS_SHOWN))
    roles: dict[Address, str] = {}
    for rows, columns, role in sorted(sheet.uses, key=lambda use: use.role != "name"):
        if role != NOTED:
            roles |= {(n, column): role for n in shown.keys() & rows for column in columns}
    cells = {
        (number, column): (text_of(value), roles.get((number, column)))
        for number, row in shown.items()
        for column, value in row.items()
        if column < _COLUMNS_SHOWN
    }
    gaps = {cell: ("", role) for cell, role in roles.items() if role != "name"}
    return SeenSheet(sheet.name, gaps | cells)
