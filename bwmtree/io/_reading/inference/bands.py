"""Where a sheet has steps under labels. It is looked at twice: across, and down.

Seen across, a *line* is a row and a *place* is a column. Seen down, it is the other way round. A
*band* is a header line with the places that have steps under it:

    Expert  Vector  Cost  Risk      the header
    Ana     BO      1     3         two lines; two places are judged, and two are stubs
            OW      3     1
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property, lru_cache
from itertools import islice, pairwise

from bwmtree._text import as_number, tidy
from bwmtree.io._format.addresses import Address
from bwmtree.io._reading.records import DASHES, step_of
from bwmtree.io._reading.sheets.cells import Sheet, Unreadable, Value, text_of
from bwmtree.io._reading.sheets.json_records import keyed_values
from bwmtree.io._reading.words.lexicon import is_one_of, side_in

NO_HEADER = -1
_GREATEST_JUDGMENT = 999  # a slip such as 77 is still where a judgment should be
_YEARS = frozenset(range(1900, 2101))
_SAMPLE, _FEWEST_STEADY = 40, 6
_LONGEST_SLIP = 3  # labels side by side among steps; more are a header

Cells = dict[int, dict[int, Value]]


class Kind(Enum):
    STEP = "step"
    WORD = "a step in words"
    OBJECT = "a whole vector as JSON"
    LABEL = "label"
    OTHER = "a weight, a date, a dash"


@lru_cache(maxsize=1 << 16)
def _kind_of(value: Value) -> Kind:
    if isinstance(value, Unreadable):
        return Kind.OTHER
    if (number := as_number(value)) is not None:
        if number in _YEARS:
            return Kind.LABEL
        return Kind.STEP if 1 <= number <= _GREATEST_JUDGMENT else Kind.OTHER
    text = str(value)
    if step_of(value):
        return Kind.STEP if any(map(str.isdigit, text)) else Kind.WORD
    if (keyed := keyed_values(value)) is not None:
        return Kind.OBJECT if any(map(step_of, keyed.values())) else Kind.OTHER
    return Kind.LABEL if any(map(str.isalpha, text)) else Kind.OTHER


@dataclass(eq=False)
class View:
    sheet: Sheet
    is_down: bool
    lines: Cells  # by line, then by place
    places: Cells  # the other way round
    steps: set[Value]  # the values on the sheet that are of each kind
    labels: set[Value]
    objects: set[Value]

    def address(self, line: int, place: int) -> Address:
        return (place, line) if self.is_down else (line, place)

    def text(self, line: int, place: int) -> str:
        value = self.lines.get(line, {}).get(place)
        return "" if value is None or isinstance(value, Unreadable) else tidy(text_of(value))

    @cached_property
    def entries(self) -> set[Value]:
        return self.steps | self.objects

    @cached_property
    def rank(self) -> dict[int, int]:
        """Each place's number, where empty rows or columns are not counted."""
        return {place: i for i, place in enumerate(self.places)}

    @cached_property
    def line_rank(self) -> dict[int, int]:
        return {line: i for i, line in enumerate(self.lines)}

    @cached_property
    def order(self) -> list[int]:
        return list(self.lines)


def _codes(steps: set[Value]) -> set[Value]:
    """Numbers such as 2.1, 2.2 and 2.3 are names, if no others have decimals."""
    texts = {text_of(value): value for value in steps if (as_number(value) or 0) % 1}
    parts = {tuple(text.split(".")) for text in texts}
    is_list = all(
        len(own) == 2
        and own[1].isdigit()
        and (own[1] == "1" or (own[0], f"{int(own[1]) - 1}") in parts)
        for own in parts
    )
    return set(texts.values()) if is_list and len(parts) > 1 else set()


def _views_of(sheet: Sheet) -> tuple[View, View]:
    columns: Cells = defaultdict(dict)
    for number, row in sheet.rows.items():
        for column, value in row.items():
            columns[column][number] = value
    columns = dict(sorted(columns.items()))
    values: dict[Kind, set[Value]] = {kind: set() for kind in Kind}
    for value in set().union(*(row.values() for row in sheet.rows.values())):
        values[_kind_of(value)].add(value)
    # One such word alone, as AI or Strong, is more likely a name.
    values[Kind.STEP if len(values[Kind.WORD]) > 1 else Kind.LABEL] |= values[Kind.WORD]
    codes = _codes(values[Kind.STEP])
    values[Kind.STEP], values[Kind.LABEL] = values[Kind.STEP] - codes, values[Kind.LABEL] | codes
    kinds = values[Kind.STEP], values[Kind.LABEL], values[Kind.OBJECT]
    return (
        View(sheet, False, sheet.rows, columns, *kinds),
        View(sheet, True, columns, sheet.rows, *kinds),
    )


@dataclass(eq=False)
class Band:
    view: View
    header: int
    judged: dict[int, int] = field(default_factory=dict)  # by place, its last line with a step
    keyed: list[int] = field(default_factory=list)  # the places whose cells are whole vectors
    last: int = 0

    @cached_property
    def lines(self) -> list[int]:
        return [line for line in range(self.header + 1, self.last + 1) if line in self.view.lines]

    @cached_property
    def steady_lines(self) -> set[int]:
        """In a long table, the columns that say the same of each of an expert's rows."""
        places = list(islice(self.judged, _SAMPLE)) if self.view.is_down else []
        found = set()
        for line in self.lines if len(places) >= _FEWEST_STEADY else ():
            cells = [self.view.lines[line].get(place) for place in places]
            if 4 * sum(a == b is not None for a, b in pairwise(cells)) >= 3 * (len(cells) - 1):
                found.add(line)
        return found

    def cells_at(self, place: int) -> Iterator[Value]:
        cells = self.view.places[place]
        return (cells[line] for line in self.lines if line in cells)

    @cached_property
    def stubs(self) -> set[int]:
        """The places that say something about each line."""
        view, taken = self.view, {*self.judged, *self.keyed}
        filled = set().union(*(view.lines[line] for line in self.lines)) - taken
        return {
            place
            for place in filled
            if self.numbers_lines(place) or not view.labels.isdisjoint(self.cells_at(place))
        }

    def numbers_lines(self, place: int) -> bool:
        """Experts and rounds may be numbered: 1, 2, 3 or 1, 1, 2, 2."""
        view = self.view
        cells = (value for value in self.cells_at(place) if value not in view.labels)
        numbers = [as_number(value) or 0 for value in islice(cells, _SAMPLE)]
        counts = numbers in [[i // each + 1 for i in range(len(numbers))] for each in (1, 2)]
        if is_one_of(view.text(self.header, place), "expert", "identity", "round", "number"):
            is_rising = numbers == sorted(numbers) and len(numbers) > 3
            return (
                is_rising
                or max(numbers, default=0) > 9
                or (counts and numbers not in ([1], [1, 2]))
            )
        is_first = not view.is_down and place - 1 not in view.lines[self.lines[-1]]
        return counts and len(numbers) >= (3 if is_first else 6)


def bands_of(sheet: Sheet) -> list[Band]:
    bands = [band for view in _views_of(sheet) for band in _bands_in(view)]
    bands = [band for band in bands if band.header != NO_HEADER] or bands
    names = {band.view.lines.get(band.header, {}).get(p) for band in bands for p in band.judged}
    for band in bands:
        if not band.view.is_down and band.header != NO_HEADER:
            _add_empty_places(band, names)
    return bands


def _add_empty_places(band: Band, names: set[Value | None]) -> None:
    """Where everyone left a self-comparison empty, only its heading shows that it belongs."""
    header = band.view.lines[band.header]
    lines = (band.view.lines[line] for line in band.lines[:_SAMPLE])
    lacking = [all(step_of(own.get(p)) not in (1, None) for p in band.judged) for own in lines]
    empty = {
        p
        for p in header.keys() - band.judged
        if header[p] in names or (2 * sum(lacking) >= len(lacking) and not side_in(str(header[p])))
    }
    empty = {p for p in empty if DASHES.issuperset(band.cells_at(p))}
    while found := {p for p in empty if p - 1 in band.judged or p + 1 in band.judged}:
        band.judged = dict(sorted((band.judged | dict.fromkeys(found, 0)).items()))
        empty -= found


def _bands_in(view: View) -> list[Band]:
    stepped = {
        p: own for p, own in view.places.items() if not view.entries.isdisjoint(own.values())
    }
    lines = {
        line for own in stepped.values() for line, value in own.items() if value in view.labels
    }
    lines |= {n for n in view.lines if len(view.lines.get(n - 1, ())) < 2}  # these may be numbered
    headings = {line: found for line in lines if (found := _headings(view, line))}
    bands: dict[int, Band] = {}
    for place, cells in stepped.items():
        for header, last, is_keyed in _bodies(view, place, cells, headings):
            band = bands.get(header) or bands.setdefault(header, Band(view, header))
            band.last = max(band.last, last)
            if is_keyed:
                band.keyed.append(place)
            else:
                band.judged[place] = last
    for band in bands.values():
        # Only a first place numbers the lines, or one that follows such a place or a stub.
        for place in list(band.judged):
            if place - 1 not in band.judged and band.numbers_lines(place) and len(band.lines) > 1:
                del band.judged[place]
    return [bands[header] for header in sorted(bands)]


def _headings(view: View, line: int) -> set[int]:
    """The places at which this line has two or more different labels side by side."""
    cells, rank = view.lines[line], view.rank
    labelled = sorted(place for place, value in cells.items() if value in view.labels)
    found = _numbered(view, line) if len(cells) > 2 else set()
    start = 0
    for stop in range(1, len(labelled) + 1):
        if stop == len(labelled) or rank[labelled[stop]] != rank[labelled[stop - 1]] + 1:
            own, start = labelled[start:stop], stop
            beside = cells.get(own[0] - 1), cells.get(own[-1] + 1)
            is_slip = len(own) <= _LONGEST_SLIP and not view.steps.isdisjoint(beside)
            if not is_slip and any(cells[place] != cells[own[0]] for place in own):
                found.update(own)
    return found


def _numbered(view: View, line: int) -> set[int]:
    """Criteria may be numbered 1, 2, 3 at the top of a table."""
    cells, found = view.lines[line], set[int]()
    for place, value in cells.items():
        if value in view.steps:
            if as_number(value) != len(found) + 1:
                return set()
            found.add(place)
    return (
        found if len(found) > 2 > len(found.intersection(view.lines.get(line - 1, ()))) else set()
    )


def _bodies(
    view: View, place: int, cells: dict[int, Value], headings: dict[int, set[int]]
) -> Iterator[tuple[int, int, bool]]:
    """Each header with steps under it here, their last line, and whether they are objects."""
    steps, labels, rank = view.steps, view.labels, view.line_rank
    header, last, balance, is_keyed = NO_HEADER, None, 0, False
    for line, value in cells.items():
        if place in headings.get(line, ()):
            if last is not None and balance >= 0:
                yield header, last, is_keyed
            header, last, balance, is_keyed = line, None, 0, False
        elif value in steps:
            last, balance = line, balance + 1
        elif value in labels:
            # Beyond an empty line, it belongs to another table.
            is_apart = last is not None and rank[line] - rank[last] < line - last
            balance -= not is_apart and (last is not None or header != NO_HEADER)
        elif value in view.objects:
            last, balance, is_keyed = line, balance + 1, True
    if last is not None and balance >= 0:
        yield header, last, is_keyed
