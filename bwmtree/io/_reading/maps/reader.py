"""Follows a map over a file's sheets, and gathers its cells into answers."""

from collections import defaultdict
from collections.abc import Sequence

from bwmtree._errors import Findings, InputError
from bwmtree._text import name_key
from bwmtree.io._format.addresses import Address, cell_name
from bwmtree.io._reading import limits
from bwmtree.io._reading.maps.answers import Answer, Entry, records_of
from bwmtree.io._reading.maps.blocks import HOLDS, OPPOSITE, Block, what_it_holds
from bwmtree.io._reading.maps.fit import check_headings
from bwmtree.io._reading.maps.placing import Placed, place
from bwmtree.io._reading.maps.pointers import KEYS, Resolver, Template, depends_on
from bwmtree.io._reading.maps.words import Words
from bwmtree.io._reading.records import Record, name_at
from bwmtree.io._reading.sheets.cells import Sheet, Value, require_readable
from bwmtree.io._reading.sheets.json_records import keyed_values
from bwmtree.solvers._judgments import VECTORS

Names = list[str | None]
_ENDS = (("best",), ("worst",))


def read_map(
    blocks: Sequence[Block], sheets: Sequence[Sheet], words: Words, findings: Findings
) -> list[Record]:
    known_problems = len(findings.problems)
    placed = place(blocks, sheets, findings)
    cells = sum(len(block.rows) * len(block.columns) for block in placed)
    limits.refuse_above(limits.ROWS, cells // 2, "rows of answers")
    reader = _Reader(words, findings)
    # A best and a worst go with the judgments of their row, so those are read first.
    for block in sorted(placed, key=lambda own: own.block.holds in _ENDS):
        # One fault of a block is enough to show what is wrong with its row of the map.
        with findings.catching():
            reader.read(block)
    answers = list(reader.answers.values())
    # These are no second round: one vector given again, or one name, such as `anonymous`, for all.
    is_one_name = len({answer.expert for answer in answers}) == 1
    if wrong := [f for own, f in reader.repeats.items() if is_one_name or not all(own.vectors)]:
        findings.absorb(None, wrong[0])
        answers = [answer for answer in answers if not answer.turn]
    if len(findings.problems) > known_problems and any(block.source for block in blocks):
        check_headings(blocks, placed, [], findings)
        return []  # what a faulty map leads to would only bury its fault
    for sheet, resolver in reader.resolvers.items():
        for column, rows in resolver.followed.items():
            sheet.use(rows, (column,), "name")
    records = records_of(answers, reader.segments, words, findings)
    check_headings(blocks, placed, records, findings)
    return records


class _Reader:
    def __init__(self, words: Words, findings: Findings) -> None:
        self.answers: dict[tuple[object, ...], Answer] = {}
        self.segments: dict[str, str] = {}  # by the key of an expert's name
        self.resolvers: dict[Sheet, Resolver] = {}
        self.repeats: dict[Answer, InputError] = {}
        self._words, self._findings = words, findings
        self._names: dict[tuple[object, ...], Names] = {}
        self._divisions: dict[int, list[tuple[str | None, list[int], list[int]]]] = {}
        self._owners: dict[tuple[int, int], list[Answer]] = {}
        self._later: dict[tuple[object, ...], Answer] = {}  # by an answer and a row or column

    def read(self, placed: Placed) -> None:
        _, block, rows = placed
        for column in placed.columns:
            holds = self._down(placed, block.holds, column)
            if id(holds) not in self._divisions:
                positions = defaultdict(list)
                for i, text in enumerate(holds):
                    positions[text].append(i)
                self._divisions[id(holds)] = [
                    (text, own, [rows[i] for i in own]) for text, own in positions.items()
                ]
            for division in self._divisions[id(holds)]:
                self._take(placed, column, *division)

    def _down(self, placed: Placed, template: Template, column: int) -> Names:
        sheet, block, rows = placed
        across = (block.left, column) if depends_on(template, "row", "nth column") else None
        key = sheet, template, block.top, id(rows), across
        if key not in self._names:
            if sheet not in self.resolvers:
                self.resolvers[sheet] = Resolver(sheet, self._findings)
            names = self.resolvers[sheet].down(template, (block.top, block.left), rows, column)
            self._names[key] = names
        return self._names[key]

    def _answers(self, placed: Placed, column: int) -> list[Answer]:
        """Whose answer each row of the column belongs to."""
        sheet, block, _ = placed
        experts, parents = (self._down(placed, t, column) for t in (block.expert, block.parent))
        key = id(experts), id(parents)
        if key not in self._owners:
            self._owners[key] = owners = []
            for expert, parent in zip(experts, parents, strict=True):
                answer = self.answers.get((expert or sheet, parent))
                if answer is None:
                    answer = Answer(expert, parent and self._words.name(parent), ({}, {}), {}, {})
                    self.answers[expert or sheet, parent] = answer
                owners.append(answer)
        return self._owners[key]

    def _take(
        self, placed: Placed, column: int, text: str | None, positions: list[int], taken: list[int]
    ) -> None:
        sheet, block, rows = placed
        holds = what_it_holds(text and self._words.name(text))
        if holds is None:
            for number in (rows[i] for i in positions if column in sheet.rows[rows[i]]):
                raise _fault(
                    placed,
                    (number, column),
                    f"would hold '{text or ''}', which is none of {', '.join(HOLDS)}. Correct the "
                    "range or 'holds', or give the word its meaning in a word list.",
                )
            return
        holds = OPPOSITE.get(holds, holds) if block.is_opposite else holds
        sheet.use(taken, (column,), holds)
        if holds == "segment":
            experts = self._down(placed, block.expert, column)
            for i in positions:
                if segment := name_at(sheet, (rows[i], column), self._findings):
                    self.segments[name_key(experts[i] or "")] = self._words.name(segment)
            return
        answers = self._answers(placed, column)
        if holds not in VECTORS:
            for i in positions:
                entry = sheet.rows[rows[i]].get(column), (rows[i], column), placed
                answer = self._later.get((answers[i], _line(entry)), answers[i])
                self._keep(answer.ends, holds, entry, f"the {holds}", answer)
        elif block.criterion == KEYS:
            for i in positions:
                self._take_keyed(placed, (rows[i], column), holds, answers[i])
        else:
            self._take_judgments(placed, column, holds, positions, answers)

    def _take_judgments(
        self, placed: Placed, column: int, holds: str, positions: list[int], answers: list[Answer]
    ) -> None:
        rows, cells, side = placed.rows, placed.sheet.rows, VECTORS.index(holds)
        criteria = self._down(placed, placed.block.criterion, column)
        for i in positions:
            number, name, vector = rows[i], criteria[i], answers[i].vectors[side]
            entry = cells[number].get(column), (number, column), placed
            if name is None:
                if entry[0] is not None:
                    raise _fault(placed, entry[1], "has no criterion. Name it under 'criterion'.")
            elif vector.setdefault(name, entry) is not entry:
                answer = self._turn(answers[i], entry, holds, name)
                self._keep(answer.vectors[side], name, entry, f"the {holds} of '{name}'", answer)

    def _turn(self, first: Answer, new: Entry, holds: str, criterion: str | None = None) -> Answer:
        """A name that comes again in another row begins another answer, as in a second round.

        Which of them counts is decided later, once the user's choice of respondents is known.
        """

        def held(own: Answer) -> Entry | None:
            if criterion is None:
                return own.keyed.get(holds)
            return own.vectors[VECTORS.index(holds)].get(criterion)

        answer, line = first, _line(new)
        while line and first.expert and (old := held(answer)) and _line(old) not in (None, line):
            if old[2].sheet is not new[2].sheet:
                break
            key = first, answer.turn + 1
            empty = Answer(first.expert, first.parent, ({}, {}), {}, {}, answer.turn + 1)
            answer = self._later[first, line] = self.answers.setdefault(key, empty)
            if answer is empty:
                what = f"the {holds} of '{criterion}'" if criterion else f"the {holds}"
                self.repeats[answer] = _twice(old, new, what, answer)
        return answer

    def _take_keyed(self, placed: Placed, address: Address, holds: str, answer: Answer) -> None:
        cell: Value | None = placed.sheet.rows[address[0]].get(address[1])
        answer = self._turn(answer, (None, address, placed), holds)
        answer.keyed[holds] = None, address, placed
        faults = Findings()
        with faults.catching(placed.sheet.location(address)):
            require_readable(cell)
            if (values := {} if cell is None else keyed_values(cell)) is None:
                raise InputError(
                    'this is not a JSON object with each criterion once, such as {"Cost": 1, '
                    '"Risk": 3}. Correct it.'
                )
            for name, value in values.items():
                entry = (None if value is None else self._words.cell(value)), address, placed
                vector = answer.vectors[VECTORS.index(holds)]
                self._keep(vector, name, entry, f"the {holds} of '{name}'", answer)
        answer.faults += tuple(faults.problems)

    @staticmethod
    def _keep(entries: dict[str, Entry], key: str, new: Entry, what: str, answer: Answer) -> None:
        """An empty cell gives way to a filled one, as in a form with a branch for each best."""
        old = entries.setdefault(key, new)
        if old is new or new[0] is None or (entries is answer.ends and old[0] == new[0]):
            return
        if old[0] is not None:
            raise _twice(old, new, what, answer)
        entries[key] = new


def _line(entry: Entry) -> tuple[str, int] | None:
    """The row or the column from which the cell has its expert's name."""
    _, (row, column), placed = entry
    if depends_on(placed.block.expert, "column"):
        return "row", row
    return ("column", column) if depends_on(placed.block.expert, "row") else None


def _twice(old: Entry, new: Entry, what: str, answer: Answer) -> InputError:
    by = f" by '{answer.expert}'" if answer.expert else ""
    first = f" ({old[2].block.source})" if old[2].block.source else ""
    return _fault(
        new[2],
        new[1],
        f"gives {what}{by} twice, after cell {cell_name(old[1])}{first}. If that is repeated, "
        "remove one; otherwise tell the two apart by expert, parent or criterion.",
    )


def _fault(placed: Placed, address: Address, message: str) -> InputError:
    location = placed.sheet.location(address)
    if placed.block.source:
        return InputError(f"{placed.block.source}: {location} {message}")
    return InputError(f"{location}: this {message}")
