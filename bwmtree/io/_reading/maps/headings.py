"""The headings that a map's blocks rely on.

A map says by position whatever it does not read through a pointer. The headings that bear this out
must be the same in every file. Experts' names and answers need not be, so they are left out:

    Name    Ana
            How much more important is Cost than:       {B2} How much more important is … than:
    Cost    1
    Risk    4
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import islice
from pathlib import Path

from bwmtree._errors import Findings
from bwmtree._text import as_number, name_key, tidy
from bwmtree.io._format.addresses import Address
from bwmtree.io._reading.maps.blocks import OPPOSITE, Block, what_it_holds
from bwmtree.io._reading.maps.expected import ANY, Expected, fits
from bwmtree.io._reading.maps.placing import Placed, place
from bwmtree.io._reading.maps.pointers import Pointer, Template, depends_on
from bwmtree.io._reading.maps.words import before_words
from bwmtree.io._reading.records import Record
from bwmtree.io._reading.sheets.cells import Sheet, Unreadable
from bwmtree.io._reading.words.lexicon import side_in, vector_in
from bwmtree.io._reading.words.mentions import names_in

_DEPTH = 4  # how many cells over, or beside, a block may be its headings
_MOST_LINES = 30  # of one block: a move shows in the first ones
_LONGEST = 400  # letters of a heading, so that a block's all fit in one cell
Line = list[Address]  # the labels over one column, or beside one row, the nearest first


def with_headings(
    blocks: Sequence[Block], sheets: Sequence[Sheet], records: Sequence[Record]
) -> list[Block]:
    """A block that serves several sheets keeps the headings that they all share."""
    kept: dict[Block, dict[Address, str]] = {}
    for around in surroundings(place(blocks, sheets, Findings()), records):
        for placed in around.placed:
            own = kept[placed.block] if placed.block in kept else around.relied_on(placed)
            kept[placed.block] = {
                at: text for at, text in own.items() if fits(text_at(placed.sheet, at), text)
            }
    return [
        block._replace(expected=Expected((block.top, block.left), tuple(sorted(own.items()))))
        if (own := kept.get(block, {}))
        else block
        for block in blocks
    ]


def text_at(sheet: Sheet, address: Address) -> str:
    return tidy(before_words(sheet.rows.get(address[0], {}).get(address[1], "")))


def fixed(template: Template) -> str | None:
    """The name that a map gives outright, with no pointer."""
    return template[0] if len(template) == 1 and isinstance(template[0], str) else None


def surroundings(placed: Iterable[Placed], records: Sequence[Record]) -> list["Surroundings"]:
    by_sheet = defaultdict(list)
    for one in placed:
        if one.rows:
            by_sheet[one.sheet].append(one)
    criteria = {record.criterion for record in records}
    experts = {r.expert for r in records if r.expert and as_number(r.expert) is None}
    return [Surroundings(own, criteria | experts) for own in by_sheet.values()]


class Surroundings:
    """The labels around the blocks of one sheet."""

    def __init__(self, placed: list[Placed], names: set[str]) -> None:
        self.placed, self.sheet = placed, placed[0].sheet
        self._names = names
        self._answers: dict[int, set[int]] = defaultdict(set)  # rows, by column
        for one in placed:
            for column in one.columns:
                self._answers[column].update(one.rows)
        self._answer_rows = set().union(*self._answers.values())
        self._rows_of_labels: dict[int, list[int]] = {}
        # One expert's blocks, by the rows and by the columns that they begin in.
        self._level: dict[tuple[Template, int], list[Block]] = defaultdict(list)
        self._plumb: dict[tuple[Template, int], list[Block]] = defaultdict(list)
        self._held: dict[int, set[Template]] = defaultdict(set)  # by anyone's blocks in a row
        for _, block, _ in placed:
            self._held[block.top].add(block.holds)
            self._level[block.expert, block.top].append(block)
            self._plumb[block.expert, block.left].append(block)

    def _is_label(self, number: int, column: int) -> bool:
        value = self.sheet.rows[number].get(column)
        is_answer = number in self._answers.get(column, ())
        return value is not None and not isinstance(value, Unreadable) and not is_answer

    def above(self, block: Block, column: int) -> Line:
        if column not in self._rows_of_labels:
            rows = [n for n in reversed(self.sheet.rows) if self._is_label(n, column)]
            self._rows_of_labels[column] = rows
        over = ((n, column) for n in self._rows_of_labels[column] if n < block.top)
        return list(islice(over, _DEPTH))

    def beside(self, block: Block, number: int) -> Line:
        columns = sorted((c for c in self.sheet.rows[number] if c < block.left), reverse=True)
        return list(islice(((number, c) for c in columns if self._is_label(number, c)), _DEPTH))

    def relied_on(self, placed: Placed) -> dict[Address, str]:
        _, block, rows = placed
        level, plumb = self._level[block.expert, block.top], self._plumb[block.expert, block.left]
        is_in_row, is_in_stack = len(level) > 1, len(plumb) > 1
        holds_differ_across, holds_differ_down = (
            any(other.holds != block.holds for other in others) for others in (level, plumb)
        )
        over = [self.above(block, column) for column in placed.columns[:_MOST_LINES]]
        found = self._telling(block, over, True)
        if is_in_row and not found and not depends_on(block.expert, "nth column"):
            found = self._nearest(block, over[0])
        if len(self._held[block.top]) > 1 and not any(map(side_in, found.values())):
            titles = self._titles(block)
            left = [at for at in titles if at[1] < block.left]
            found |= self._telling(block, [titles], True) or self._nearest(block, left)
        is_one_experts = not depends_on(block.expert, "column", "nth row", "row number")
        if is_in_stack or (is_one_experts and not is_in_row):
            beside = [self.beside(block, n) for n in rows[: _MOST_LINES if is_one_experts else 1]]
            more = self._telling(block, beside, holds_differ_down or not holds_differ_across)
            titles = self._titles(block)
            more = more or self._telling(block, [titles], True)
            if is_in_stack and not more:
                more = self._nearest(block, beside[0]) if len(rows) == 1 else {}
                # Over the first block, a title may as well be the expert's name.
                if not more and block is not min(plumb, key=lambda other: other.top):
                    alone = [at for at in titles if len(self.sheet.rows[at[0]]) == 1]
                    more = self._nearest(block, alone)
            found |= more
        return self._over_pointers(block) | found

    def _titles(self, block: Block) -> Line:
        """Labels in the rows just over a block, up to its first column, the nearest first."""
        titles: Line = []
        for number in range(block.top - 1, max(block.top - 1 - _DEPTH, 0), -1):
            if number in self._answer_rows:
                break
            columns = sorted(self.sheet.rows.get(number, ()), reverse=True)
            titles += [(number, column) for column in columns if column <= block.left]
        return [address for address in titles if self._is_label(*address)]

    def _telling(
        self, block: Block, lines: list[Line], may_name_vector: bool
    ) -> dict[Address, str]:
        """In each line, the nearest labels to name the block's criterion, parent and vector."""
        names = [name for name in map(fixed, (block.criterion, block.parent)) if name]
        has_side = may_name_vector and what_it_holds(fixed(block.holds)) in OPPOSITE
        found: dict[Address, str] = {}
        for line in lines:
            texts = self._lasting(block, line)
            kinds = [[at for at in texts if names_in(texts[at], (name,))] for name in names]
            kinds.append([at for at in texts if has_side and side_in(texts[at])])
            found |= {own[0]: texts[own[0]] for own in kinds if own}
        return found

    def _nearest(self, block: Block, line: Line) -> dict[Address, str]:
        """In an unknown language or in codes, the label next to a block is all there is."""
        return dict(islice(self._lasting(block, line[:1]).items(), 1)) or {
            at: text
            for at, text in self._lasting(block, line[1:2]).items()
            if len(self._alike(at)) > 1
        }

    def _alike(self, address: Address) -> list[int]:
        """The columns in which blocks begin and which have a label in this row."""
        return [c for c in self._first_columns if self._is_label(address[0], c)]

    @cached_property
    def _first_columns(self) -> set[int]:
        return {placed.block.left for placed in self.placed}

    def _over_pointers(self, block: Block) -> dict[Address, str]:
        """A column, or a row, of names could change places with another that holds no answers."""
        pointers = [p for t in block.templates for p in t if isinstance(p, Pointer)]
        rows, header, stub = self.sheet.rows, block.top - 1, block.left - 1
        found: Line = []
        columns = {pointer.column for pointer in pointers if pointer.kind == "column"}
        is_header = header in rows and header not in self._answer_rows
        if is_header and len(columns | (rows[header].keys() - self._answers.keys())) > 1:
            found += [(header, c) for c in sorted(columns) if self._is_label(header, c)]
        for pointer in block.expert:
            if isinstance(pointer, Pointer) and pointer.kind == "row" and stub not in self._answers:
                others = (n for n in (pointer.row - 1, pointer.row + 1) if n in rows)
                is_one_of_two = any(
                    n not in self._answer_rows and rows[n].keys() >= {stub, block.left}
                    for n in others
                )
                if is_one_of_two and pointer.row in rows and self._is_label(pointer.row, stub):
                    found.append((pointer.row, stub))
        return self._lasting(block, found)

    def _lasting(self, block: Block, line: Line) -> dict[Address, str]:
        """The labels that no pointer reads afresh, without what differs from expert to expert."""
        texts = {
            at: self._without_names(block, text_at(self.sheet, at))
            for at in line
            if not any(_is_read(part, at, block) for t in block.templates for part in t)
        }
        return {at: text for at, text in texts.items() if any(map(str.isalnum, text))}

    @cached_property
    def _varying(self) -> tuple[str, ...]:
        """A criterion in a heading may be the expert's best, and the file may bear their name."""
        return tuple(sorted({*self._names, self.sheet.name, Path(self.sheet.file).stem}))

    def _without_names(self, block: Block, text: str) -> str:
        own = [n for n in map(fixed, (block.criterion, block.parent, block.expert)) if n]
        named = names_in(text, tuple(dict.fromkeys((*self._varying, *own))))
        for name in dict.fromkeys(named):
            is_own = name_key(name) in map(name_key, own)
            if as_number(name) is None and not vector_in(name) and named.count(name) > is_own:
                others = "".join(f"(?!{re.escape(n)})" for n in own if len(n) > len(name))
                word = rf"(?<![^\W_]){others}{re.escape(name)}(?![^\W_])"
                hidden = re.sub(word, ANY, text, count=named.count(name) - is_own, flags=re.I)
                if all(names_in(hidden, (n,)) for n in own if n in named):
                    text = hidden
        half = _LONGEST // 2
        return text if len(text) <= _LONGEST else f"{text[:half]}{ANY}{text[-half:]}"


def _is_read(part: str | Pointer, address: Address, block: Block) -> bool:
    if isinstance(part, str):
        return False
    row, column = address
    return {
        "row": row == part.row and column >= block.left,
        "column": column == part.column and row >= block.top,
        "cell": address == (part.row, part.column),
    }.get(part.kind, False)
