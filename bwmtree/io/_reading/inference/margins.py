"""What is written around a band's steps: stubs beside each line, and titles over each place."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise

from bwmtree._text import as_number, tidy
from bwmtree.io._reading.inference.bands import Band
from bwmtree.io._reading.words.lexicon import is_one_of

_MOST_TITLES = 8
_SAMPLE = 200
_OF_A_LIST = "expert", "identity", "parent", "round"


@dataclass(eq=False)
class Stub:
    """A place with a text for each line, such as the experts' names."""

    band: Band
    place: int

    @cached_property
    def heading(self) -> str:
        """It may be merged over the header's rows, and so stand in an upper one."""
        view, header = self.band.view, self.band.header
        if view.is_down or len(view.lines.get(header - 1, ())) < 2:
            return view.text(header, self.place)
        return view.text(header, self.place) or view.text(header - 1, self.place)

    @cached_property
    def typed(self) -> dict[int, str]:
        view = self.band.view
        texts = ((line, view.text(line, self.place)) for line in self.band.lines)
        found = {line: text for line, text in texts if text}
        for line in self.band.lines if view.sheet.merged else ():
            shown = view.sheet.shown_at(view.address(line, self.place), across=view.is_down)
            if (
                isinstance(shown, str)
                and self.band.view.text(self.band.header, self.place) != shown
            ):
                found.setdefault(line, tidy(shown))
        return found

    @cached_property
    def filled(self) -> dict[int, str]:
        """With each text repeated until the next."""
        found, text = {}, ""
        for line in self.band.lines:
            found[line] = text = self.typed.get(line, text)
        return found


@dataclass(eq=False)
class Margin:
    """A line with a text for each place: the header, or a title, or a long table's column."""

    band: Band
    line: int

    @cached_property
    def _filled_places(self) -> list[int]:
        return sorted(self.band.view.lines[self.line])

    @cached_property
    def _heading(self) -> str:
        view, stubs = self.band.view, self.band.stubs
        return view.text(self.line, min(stubs)) if view.is_down and stubs else ""

    @cached_property
    def has_experts(self) -> bool:
        """As a column of a long table, with a heading that says so."""
        return is_one_of(self._heading, "expert")

    @property
    def is_apart(self) -> bool:
        """Beyond an empty column, it may belong to the table beside this one."""
        view = self.band.view
        has_gap = any(line not in view.lines for line in range(self.line, self.band.header))
        return view.is_down and has_gap and not is_one_of(self._heading, *_OF_A_LIST)

    def source(self, place: int) -> int | None:
        """Where the text for this place stands. One that is typed once holds until the next."""
        if place in self.band.view.lines[self.line]:
            return place
        before = bisect_right(self._filled_places, place)
        return self._filled_places[before - 1] if before else None

    def text(self, place: int) -> str:
        source = self.source(place)
        return "" if source is None else self.band.view.text(self.line, source)

    @cached_property
    def texts(self) -> dict[int, str]:
        """By judged place."""
        cells = self.band.view.lines[self.line]
        by_value = {cells[p]: p for p in self.band.judged if p in cells}
        known = {value: self.text(place) for value, place in by_value.items()}
        return {p: known[cells[p]] if p in cells else self.text(p) for p in self.band.judged}


class Margins:
    def __init__(self, band: Band) -> None:
        self.band = band
        self._stubs = {place: Stub(band, place) for place in sorted(band.stubs)}
        self._stub_places = list(self._stubs)
        self._order = list(band.view.places)
        self._lead_ins: dict[int, list[int]] = {}
        found = self._columns() if band.view.is_down and band.judged else self._title_rows()
        self.lines = [Margin(band, line) for line in islice(found, _MOST_TITLES)]

    def _title_rows(self) -> list[int]:
        band, view = self.band, self.band.view

        def has_numbers(line: int) -> bool:
            """Steps or weights: either way, the names over them head another table."""
            cells = [view.lines[line].get(place) for place in band.judged]
            weights = (0 < (as_number(cell) or 0) < 1 for cell in cells)
            return not view.steps.isdisjoint(cells) or sum(weights) > 1

        before = _back_to_table(view.order, band.header, has_numbers)
        return [band.header, *before] if band.header in view.lines else []

    def _columns(self) -> Iterator[int]:
        """Those of names, or of numbers that stay the same for a while, the nearest first."""
        band, view = self.band, self.band.view
        places = list(islice(band.judged, _SAMPLE))
        end = bisect_right(view.order, band.header)
        for line in reversed(view.order[:end]):
            cells = [view.lines[line][p] for p in places if p in view.lines[line]]
            numbers = [as_number(cell) or 0 for cell in cells]
            changes = [b - a for a, b in pairwise(numbers)]
            has_names = 2 * sum(cell in view.labels for cell in cells) > len(cells)
            is_steady = 2 * changes.count(0) > len(changes)
            if has_names or is_steady or is_one_of(self._over(line), *_OF_A_LIST):
                yield line
            elif 2 * changes.count(1) <= len(changes) and not view.steps.isdisjoint(cells):
                break  # the judgments of another table
            elif not cells:
                yield line  # it may have a title
        for line in view.order[end:]:
            has_names = all(view.lines[line].get(place) in view.labels for place in places)
            is_listed = is_one_of(self._over(line), *_OF_A_LIST) or (has_names and line > band.last)
            if is_listed and self._is_last_table:
                yield line

    def _over(self, line: int) -> str:
        return self.band.view.text(line, self._stub_places[0]) if self._stub_places else ""

    @cached_property
    def _is_last_table(self) -> bool:
        view, first = self.band.view, next(iter(self.band.judged))
        beyond = (value for line, value in view.places[first].items() if line > self.band.last)
        return view.steps.isdisjoint(beyond)

    def lead_in(self, first: int) -> list[int]:
        """The places between the table before and this one, the nearest first."""
        if first not in self._lead_ins:
            self._lead_ins[first] = _back_to_table(self._order, first, self._is_in_a_table)
        return self._lead_ins[first]

    def _is_in_a_table(self, place: int) -> bool:
        """Seen down, a row of a long table may have its names and no step."""
        band, view = self.band, self.band.view
        if place in band.judged or not view.is_down or place in self._stubs:
            return place in band.judged
        cells = view.places[place]
        return not view.steps.isdisjoint(cells.values()) or (
            len(cells) > 2 and band.header in cells
        )

    def has_steps_before(self, stub: int, first: int) -> bool:
        """Whether other steps stand between a stub and this place."""
        return any(stub < place < first for place in self.band.judged)

    def stubs(self, first: int) -> list[Stub]:
        """For the steps that begin at this place, the nearest first."""
        end = bisect_left(self._stub_places, first)
        if not self.band.view.is_down:
            places = [*reversed(self._stub_places[:end]), *self._stub_places[end:]]
            return [self._stubs[place] for place in places]
        # Tables stand under each other, so only the last header rows are theirs.
        if not end:
            return []
        last = self._stub_places[end - 1]
        return [self._stubs[p] for p in (last, *self.lead_in(last)) if p in self._stubs]

    def titles(
        self, places: Sequence[int], stubs: Sequence[Stub], own: Margin | None, has_stem: bool
    ) -> "Titles":
        """The texts that hold for all these places, the nearest first. `own` has their names."""
        view, lead_in = self.band.view, self.lead_in(places[0])
        found: Titles = []
        for place in (p for p in lead_in if view.is_down or p in self._stubs or not has_stem):
            lines = self._title_lines if view.is_down else (self.band.header,)
            for line in lines:
                if view.lines.get(line, {}).get(place) in view.labels:
                    found.append(("", view.text(line, place)))
        corner = stubs[0].place if stubs and stubs[0].place < places[0] else None
        columns: Titles = []
        for margin in self.lines:
            if margin is own:
                continue
            texts = margin.texts
            text = texts.get(places[0]) or margin.text(places[0]) or margin.text(places[-1])
            heading = "" if corner is None else margin.text(corner)
            if not view.is_down:
                columns.append(("" if heading == text else heading, text))
            elif text != heading and text == texts.get(places[-1], text):
                columns.append((heading, text))
        return [(heading, text) for heading, text in (*found, *columns) if text]

    @cached_property
    def _title_lines(self) -> list[int]:
        order = self.band.view.order
        end = bisect_right(order, self.band.header)
        return order[max(end - 3, 0) : end][::-1]


def _back_to_table(order: list[int], start: int, is_in_table: Callable[[int], bool]) -> list[int]:
    """The rows or columns before this one. What clings to the table before belongs to that."""
    end = bisect_left(order, start)
    found: list[int] = []
    for number in reversed(order[max(end - _MOST_TITLES, 0) : end]):
        if is_in_table(number):
            clinging = {n for i, n in enumerate(reversed([start, *found]), 1) if n == number + i}
            return found if start in clinging else [n for n in found if n not in clinging]
        found.append(number)
    return found


Titles = list[tuple[str, str]]  # each with the heading that announces it, if there is one
