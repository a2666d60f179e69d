"""A file's sheets by what they are for: answers, extras, its own map, or nothing."""

from collections.abc import Sequence

from bwmtree._errors import Findings, InputError
from bwmtree._text import did_you_mean, name_key, quoted, words_of
from bwmtree.io._format import own_output
from bwmtree.io._format import questionnaire_layout as layout
from bwmtree.io._format.names import (
    ALTERNATIVES,
    DECISIONS,
    EXPERTS,
    JUDGMENTS,
    MAP,
    SETTINGS,
    WORDS,
)
from bwmtree.io._reading.exact import excel_solver
from bwmtree.io._reading.exact.form_sections import drop_abandoned_sections
from bwmtree.io._reading.maps.blocks import Block, map_header, read_blocks
from bwmtree.io._reading.maps.words import read_words, words_header
from bwmtree.io._reading.sheets.cells import Book, Sheet
from bwmtree.io._reading.sheets.delimited import in_columns
from bwmtree.io._reading.sheets.triangles import fold_triangles
from bwmtree.io._reading.sources.finding import holds_judgments
from bwmtree.io._reading.sources.options import ReadOptions
from bwmtree.io._reading.study.accounting import SheetLedger
from bwmtree.io._reading.study.alternatives import has_raters, with_meanings
from bwmtree.io._reading.study.side_sheets import check_format, experts_header, read_decisions

_SIDE_SHEETS = {
    name_key(form): name for name in (SETTINGS, EXPERTS, ALTERNATIVES) for form in (name, name[:-1])
}
_NAMED_BY_FORMAT = {name_key(name) for name in (JUDGMENTS, "Judgements", layout.SHEET)}


def chosen_sheets(book: Book, wanted: Sequence[str] = ()) -> list[str]:
    by_key = {name_key(name): name for name in book}
    for name in wanted:
        if name_key(name) not in by_key:
            raise InputError(
                f"there is no sheet '{name}'.{did_you_mean(name, book)} "
                f"Choose from {quoted(book, 30)}."
            )
    keys = [name_key(name) for name in wanted or (JUDGMENTS, "Judgements")]
    return [by_key[key] for key in keys if key in by_key] or list(book)


def _is_further_ratings(name: str, book: Book) -> bool:
    """Such as `Alternatives 2` or alternatives_Ana.csv, if it says whose ratings it holds."""
    is_so_named = name_key(ALTERNATIVES) in words_of(name) and name not in book.hidden
    return is_so_named and has_raters(book[name]())


class SortedBook:
    def __init__(self, book: Book, file: str, options: ReadOptions, findings: Findings) -> None:
        self.blocks: Sequence[Block] = options.blocks
        self.words = options.words
        self.ledger = SheetLedger(book, file)
        self.extras: list[tuple[str, Sheet]] = []
        self.tables: list[Sheet] = []  # those that may hold answers
        self.has_triangles = False  # spread over columns, which a map cannot say
        book = self._without_decisions(self._without_map(book, findings), options)
        side = {name: _SIDE_SHEETS[key] for name in book if (key := name_key(name)) in _SIDE_SHEETS}
        further = (name for name in book if name not in side and _is_further_ratings(name, book))
        side |= dict.fromkeys(further, ALTERNATIVES)
        for name in side:
            if side[name] == SETTINGS:
                check_format(book[name]())
        chosen = self._chosen(book, options.sheets)
        for name in dict.fromkeys([*chosen, *side]):
            sheet = book[name]()
            if not options.sheets and not self.blocks and excel_solver.is_example(sheet):
                self.ledger.explain(name, "the worked example, so not read")
            # What a sheet holds outranks its name: experts.csv may well be the judgments.
            elif name in side and not (name in chosen and self._holds_answers(sheet, len(book))):
                if side[name] == ALTERNATIVES:
                    sheet = with_meanings(sheet, self.words.for_ratings())
                self.extras.append((side[name], sheet))
                self.ledger.settle(name)
            else:
                sheet = self.words.apply(in_columns(sheet))
                self.has_triangles |= not self.blocks and fold_triangles(sheet)
                drop_abandoned_sections(sheet, findings)
                self.tables.append(sheet)
                if not sheet.rows:
                    self.ledger.settle(name)

    def _chosen(self, book: Book, wanted: Sequence[str]) -> list[str]:
        chosen = list(book) if self.blocks and not wanted else chosen_sheets(book, wanted)
        ours = {*own_output.TABLES, own_output.ABOUT} if own_output.is_results(book) else set()
        if layout.CALCULATION in book and (
            layout.SHEET in book or layout.CALCULATION in book.hidden
        ):
            ours.add(layout.CALCULATION)
        named = _NAMED_BY_FORMAT | {name_key(block.sheet) for block in self.blocks}
        kept = []
        for name in book:
            if name in ours and not (wanted and name in chosen):
                self.ledger.settle(name)
            elif name not in chosen:
                reason = "not chosen" if wanted else f"answers are read from '{chosen[0]}' alone"
                self.ledger.explain(
                    name, f"not read, as {reason}. To read more, name each in the option sheet"
                )
            elif name in book.hidden and not wanted and name_key(name) not in named:
                self.ledger.explain(
                    name, "hidden, so not read. To read more, name each in the option sheet"
                )
            else:
                kept.append(name)
        return [name for name in chosen if name in kept]

    def _without_map(self, book: Book, findings: Findings) -> Book:
        """A workbook may carry its own map and words. Those that the user names come first."""
        rest = dict(book)
        if len(book) > 1:
            for name in book:
                if name_key(name) in (name_key(MAP), name_key(WORDS)):
                    sheet = book[name]()
                    if map_header(sheet):
                        self.blocks = self.blocks or read_blocks(sheet, findings)
                        rest.pop(name)
                    if words_header(sheet):
                        self.words = self.words.joined(read_words(sheet, findings))
                        rest.pop(name, None)
        for name in book.keys() - rest.keys():
            self.ledger.settle(name)
        return Book(rest, book.hidden)

    def _without_decisions(self, book: Book, options: ReadOptions) -> Book:
        if DECISIONS not in book or (earlier := read_decisions(book[DECISIONS]())) is None:
            return book
        options.decisions.remember(earlier)
        self.ledger.settle(DECISIONS)
        return Book({name: own for name, own in book.items() if name != DECISIONS}, book.hidden)

    def _holds_answers(self, sheet: Sheet, sheets: int) -> bool:
        if any(name_key(block.sheet) == name_key(sheet.name) for block in self.blocks):
            return True
        if has_raters(sheet):
            return False
        header = experts_header(sheet)
        has_weights = header is not None and header.weights is not None
        is_alone = (
            sheets == 1 and _SIDE_SHEETS.get(name_key(sheet.name)) == EXPERTS and not has_weights
        )
        if is_alone and self.blocks and not header:
            return True
        return holds_judgments(sheet)
