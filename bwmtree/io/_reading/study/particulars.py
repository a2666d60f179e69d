"""What the files say about a respondent beside the answers: a role, a round, a time, an address."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain

from bwmtree._text import name_key, signs_of, tidy
from bwmtree.io._format.online_form import SEGMENT
from bwmtree.io._reading.records import Record
from bwmtree.io._reading.sheets.cells import Sheet, Value, as_typed, text_of
from bwmtree.io._reading.sheets.turned import Turned
from bwmtree.io._reading.study.responses import Response
from bwmtree.io._reading.words.lexicon import expert_columns

_HEADER_ROWS = 3  # as in Qualtrics' exports
COMPARISON = re.compile(r"^!|[!<>~^/]$")  # what is left of `!=` or `<=` beside a column's name


class _Table:
    """A sheet, seen so that its respondents are rows."""

    def __init__(self, sheet: Sheet, responses: Sequence[Response]) -> None:
        self._is_one_person = len(responses) == 1
        cells = [
            {r.x_at for r in own.records} | {r.y_at for r in own.records if self._is_on(r, sheet)}
            for own in responses
        ]
        rows, columns = ([{cell[i] for cell in own} for own in cells] for i in (0, 1))
        self._is_turned = _overlap(rows) and not _overlap(columns)
        self._upright = sheet
        self._sheet = Turned(sheet) if self._is_turned else sheet
        self._judged: dict[int, set[int]] = defaultdict(set)  # columns, by row
        for row, column in chain.from_iterable(cells):
            if self._is_turned:
                row, column = column + 1, row - 1
            self._judged[row].add(column)

    @staticmethod
    def _is_on(record: Record, sheet: Sheet) -> bool:
        return record.y_sheet in (None, sheet)

    @cached_property
    def headings(self) -> dict[str, list[tuple[int, int]]]:
        """The cells of each, from the top down."""
        found = defaultdict(list)
        above: list[int] = []
        for number in self._sheet.rows if self._upright.particulars is None else ():
            if number not in self._judged:
                above.append(number)
                continue
            # Further up, one person's sheet has labels with their values beside them.
            for header in above[-1 if self._is_one_person else -_HEADER_ROWS :]:
                row = self._sheet.rows[header]
                for column, text in row.items() if len(row) > 1 else ():
                    is_text = isinstance(text, str) and text[0] != "{"
                    if is_text and column not in self._judged[number]:
                        found[tidy(text_of(text))].append((header, column))
            above = []
        return found

    @cached_property
    def labels(self) -> dict[str, Value | None]:
        """On one person's sheet: `Role: Manager`, in one cell or in two."""
        if self._upright.particulars is not None:
            return self._upright.particulars
        found: dict[str, Value | None] = {}
        headers = {number for cells in self.headings.values() for number, _ in cells}
        for number, row in self._sheet.rows.items() if self._is_one_person else ():
            if number not in self._judged and number not in headers:
                for label, value in _labelled([row[column] for column in sorted(row)]):
                    found.setdefault(label, value)
        return found

    def rows_of(self, record: Record) -> list[int]:
        cells = [record.x_at, *[record.y_at] * self._is_on(record, record.sheet)]
        return [cell[1] + 1 if self._is_turned else cell[0] for cell in cells]

    def values(self, response: Response, heading: str) -> list[Value | None]:
        """One for each record. A value that is typed once holds for the rest of the response."""
        if heading not in self.headings:
            return [self.labels[heading]] * len(response.records)
        found, last = [], None
        for record in response.records:
            last = self.cell(record, heading) or last
            found.append(last)
        first = next((own[0] for own in found if own), None)
        return [own[0] if own else first for own in found]

    def cell(self, record: Record, heading: str) -> tuple[Value] | None:
        for number in self.rows_of(record):
            above = [column for header, column in self.headings[heading] if header < number]
            if above and above[-1] not in self._judged.get(number, ()):
                at = (above[-1] + 1, number - 1) if self._is_turned else (number, above[-1])
                if (value := self._upright.shown_at(at, across=self._is_turned)) is not None:
                    return (as_typed(value),)
        return None

    def beside(self, response: Response) -> Iterator[tuple[str, Value]]:
        for heading in self.headings:
            if found := self.cell(response.first, heading):
                yield heading, found[0]


def _labelled(cells: list[Value]) -> Iterator[tuple[str, Value]]:
    """A row's first cell is a label, and so is any that ends in a colon."""
    ends_in_colon = [text_of(cell).rstrip().endswith(":") for cell in cells]
    for i, cell in enumerate(cells):
        if isinstance(cell, str) and (i == 0 or ends_in_colon[i]):
            label, _, value = cell.partition(":")
            if value.strip():
                yield tidy(label), value.strip()
            elif ends_in_colon[i + 1 : i + 2] == [False]:
                yield tidy(label), as_typed(cells[i + 1])


def _overlap(sets: Sequence[set[int]]) -> bool:
    return sum(map(len, sets)) > len(set().union(*sets))


class Particulars:
    """From a response's own rows, or else from the expert's other rows, or the sheet Experts."""

    def __init__(self, responses: Sequence[Response], lists: Sequence[Sheet]) -> None:
        self.responses = responses
        self._responses: dict[Sheet, list[Response]] = defaultdict(list)
        for response in responses:
            self._responses[response.sheet].append(response)
        self._records = {response: response.records for response in responses}  # before any choice
        self._tables: dict[Sheet, _Table] = {}
        self._judged: dict[Sheet, set[int]] = {}  # the columns
        self._lists = lists
        self._by_name: dict[str, dict[str, Value]] = {}

    def _table(self, sheet: Sheet) -> _Table:
        if sheet not in self._tables:
            self._tables[sheet] = _Table(sheet, self._responses[sheet])
        return self._tables[sheet]

    def beside(self, response: Response) -> dict[str, Value]:
        """The rest of its first row, by heading."""
        sheet = response.sheet
        if sheet not in self._judged:
            uses = (use for use in sheet.uses if use.role != "name")
            self._judged[sheet] = {column for use in uses for column in use.columns}
        used = self._judged[sheet]
        row = sheet.rows.get(response.first.x_at[0], {})
        # Spares a large judgments table, which has nothing beside its parent and its criterion.
        if response.first.at != response.first.x_at and len(row.keys() - used) <= 3:
            return {}
        return dict(self._table(sheet).beside(response))

    def labels(self, response: Response) -> dict[str, Value | None]:
        """Such as `Name: Ana`, if it has a sheet to itself."""
        is_alone = len(self._responses[response.sheet]) == 1
        return self._table(response.sheet).labels if is_alone else {}

    @cached_property
    def _listed(self) -> dict[str, dict[str, Value | None]]:
        """By heading, then by the key of a name."""
        found: dict[str, dict[str, Value | None]] = defaultdict(dict)
        for sheet in filter(lambda own: own.rows, self._lists):
            headers = ((n, c) for n, row in sheet.top_rows() for c in expert_columns(row))
            top = next(iter(sheet.rows))
            number, names = next(headers, (top, min(sheet.rows[top])))
            for column, heading in sheet.rows[number].items():
                listed = found[tidy(text_of(heading))]
                for n, row in sheet.rows_below(number):
                    if names in row and listed.get(name := name_key(text_of(row[names]))) is None:
                        listed[name] = sheet.shown_at((n, column))
        return found

    @cached_property
    def headings(self) -> list[str]:
        tables = map(self._table, self._responses)
        own = [heading for table in tables for heading in (*table.headings, *table.labels)]
        return list(dict.fromkeys([*own, *self._listed]))

    def is_listed(self, column: str) -> bool:
        return _heading(column, list(self._listed)) is not None

    def listed(self, column: str) -> dict[str, Value | None]:
        """That column of the sheet Experts, from the top down, by the key of a name."""
        return self._listed.get(_heading(column, list(self._listed)) or "", {})

    def typed(self, column: str) -> Iterator[list[tuple[Response, Record, Value | None]]]:
        """For each sheet that has the column, its cell beside each record, from the top down."""
        for sheet, responses in self._responses.items():
            table = self._table(sheet)
            if heading := _heading(column, list(table.headings)):
                rows = [(own, record) for own in responses for record in self._records[own]]
                rows.sort(key=lambda row: table.rows_of(row[1]))
                yield [(own, r, (table.cell(r, heading) or (None,))[0]) for own, r in rows]

    def strangers(self, column: str) -> list[str]:
        """Names on the sheet Experts that match nobody who answered."""
        known = {response.key for response in self.responses}
        listed = self.listed(column).items()
        return [name for name, value in listed if value is not None and name not in known]

    @cached_property
    def _segment_questions(self) -> list[str]:
        """How the questionnaires ask for the segment, in each of their wordings."""
        return [*dict.fromkeys(filter(None, (s.segment_question for s in self._responses)))]

    def _own(self, response: Response, column: str) -> list[Value | None] | None:
        table = self._table(response.sheet)
        heading = _heading(column, [*table.headings, *table.labels])
        if heading is None and _heading(column, self._segment_questions):
            heading = _heading(SEGMENT, [*table.headings, *table.labels])
        return None if heading is None else table.values(response, heading)

    def values(self, response: Response, column: str) -> list[Value | None] | None:
        """One for each record, or None where nothing has such a column for it."""
        own = self._own(response, column)
        if own is not None and own[0] is not None:
            return own
        value = self.listed(column).get(response.key)
        if value is None and own is None:
            value = self._elsewhere(column).get(response.key)
        return own if value is None else [value] * len(response.records)

    def _elsewhere(self, column: str) -> dict[str, Value]:
        """Of those experts who have one and the same value wherever they have any."""
        if column not in self._by_name:
            found: dict[str, set[Value | None]] = defaultdict(set)
            for response in self.responses:
                found[response.key].update(self._own(response, column) or ())
            self._by_name[column] = {
                name: value
                for name, values in found.items()
                if len(values) == 1 and (value := values.pop()) is not None
            }
        return self._by_name[column]

    def has(self, column: str) -> bool:
        return _heading(column, self.headings) is not None


def _heading(column: str, headings: Sequence[str]) -> str | None:
    for key in (tidy, name_key) if COMPARISON.search(column) else (tidy, name_key, signs_of):
        if found := [heading for heading in headings if key(heading) == key(column)]:
            return found[0]
    return None
