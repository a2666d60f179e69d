"""A *run* is a stretch of a band's places, one for each criterion. Its lines are vectors."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from statistics import fmean
from typing import NamedTuple

from bwmtree._text import name_key
from bwmtree.io._format.addresses import Address
from bwmtree.io._reading.inference.bands import NO_HEADER, Band, View
from bwmtree.io._reading.inference.margins import Margin, Margins, Stub, Titles
from bwmtree.io._reading.inference.namings import Naming, Split
from bwmtree.io._reading.records import DASHES, step_of
from bwmtree.io._reading.sheets.cells import Value
from bwmtree.io._reading.sheets.json_records import keyed_values
from bwmtree.io._reading.words.lexicon import is_one_of, mentions, vector_pattern

SAMPLE = 12  # lines, runs or answers that are enough to judge a reading by
_PLACES_SAMPLED = 240
_MOST = 0.75

Namer = Callable[[Sequence[str]], Iterable[Naming]]


@dataclass(eq=False)
class Run:
    margins: Margins
    naming: tuple[object, ...]  # what the runs of one way to read the header share
    own: Margin | None  # the line of the names
    key: tuple[str, ...]  # the stem, and the texts of the margins that divide runs
    places: dict[str, int] = field(default_factory=dict)  # by criterion
    spares: dict[str, list[int]] = field(default_factory=dict)  # its places in further sections
    is_pooled: bool = False  # its places are not side by side
    siblings: Collection[str] = ()  # the criteria of the runs that it may be paired with

    @property
    def band(self) -> Band:
        return self.margins.band

    @property
    def view(self) -> View:
        return self.margins.band.view

    @cached_property
    def all_places(self) -> list[int]:
        return sorted([*self.places.values(), *(p for own in self.spares.values() for p in own)])

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(map(name_key, self.places))

    @cached_property
    def lines(self) -> list[int]:
        return list(self.filled_lines())

    def filled_lines(self) -> Iterator[int]:
        view, places = self.view, self.all_places
        last = max(self.band.judged.get(place, 0) for place in places)
        before = self.band.header
        for line in self.band.lines:
            if line > last:
                return
            cells = {} if line in self.band.steady_lines else view.lines[line]
            steps = [place for place in places if cells.get(place) in view.steps]
            if len(steps) > 1 or (steps and not self._is_listed(line, steps[0], before)):
                yield (before := line)

    def _is_listed(self, line: int, place: int, before: int) -> bool:
        """`Cost 7`, some way under the heading Cost, belongs to a list that runs down."""
        label = self.view.lines[line].get(place - 1)
        is_criterion = label in self.view.lines.get(self.band.header, {}).values()
        return (
            is_criterion
            and label in self.view.labels
            and line > before + 1
            and place - 1 not in self.band.judged
        )

    def _place(self, line: int, name: str) -> int:
        cells = self.view.lines[line]
        return next((p for p in self.spares.get(name, ()) if p in cells), self.places[name])

    def values(self, line: int) -> dict[str, Value | None]:
        cells = self.view.lines[line]
        if self.spares:
            return {name: cells.get(self._place(line, name)) for name in self.places}
        return {name: cells.get(place) for name, place in self.places.items()}

    def addresses(self, line: int) -> dict[str, Address]:
        if self.spares:
            return {name: self.view.address(line, self._place(line, name)) for name in self.places}
        if self.view.is_down:
            return {name: (place, line) for name, place in self.places.items()}
        return {name: (line, place) for name, place in self.places.items()}

    @cached_property
    def stubs(self) -> list[Stub]:
        return self.margins.stubs(self.all_places[0])

    @cached_property
    def parent_stub(self) -> Stub | None:
        return next((stub for stub in self.stubs if is_one_of(stub.heading, "parent")), None)

    @cached_property
    def titles(self) -> Titles:
        """The stem, what stands around the run, and the sheet's name."""
        around = self.margins.titles(self.all_places, self.stubs, self.own, bool(self.key[0]))
        return [*[("", self.key[0])] * bool(self.key[0]), *around, ("", self.view.sheet.name)]

    @cached_property
    def ends(self) -> list[int]:
        """For its first lines, how many criteria have a 1, or else none to show."""
        found = []
        for line in islice(self.filled_lines(), SAMPLE):
            values = list(self.values(line).values())
            ones = sum(step_of(value) == 1 for value in values)
            found.append(ones or any(value in DASHES for value in values))
        return found

    @property
    def fit(self) -> float:
        """1 where each line has one end, as a vector does. Others hardly do."""
        return fmean([ends and 1 / ends for ends in self.ends] or [0])

    @property
    def is_ranking(self) -> bool:
        """Whether its question asks for ranks, and gets them."""
        ranks = [*range(1, len(self.places) + 1)]
        return bool(mentions(self.key[0], "result")) and all(
            sorted(step_of(value) or 0 for value in self.values(line).values()) == ranks
            for line in self.lines[:SAMPLE]
        )

    @property
    def may_be_whole(self) -> bool:
        return len(self.places) > 1 and 2 * sum(map(bool, self.ends)) > len(self.ends)


class ObjectRun(Run):
    """Its vectors stand in one cell each, as JSON objects with these criteria."""

    def filled_lines(self) -> Iterator[int]:
        return iter(self.lines)

    def values(self, line: int) -> dict[str, Value | None]:
        return keyed_values(self.view.lines[line][self.all_places[0]]) or {}


class Vector(NamedTuple):
    run: Run
    line: int

    @property
    def start(self) -> Address:
        return self.run.view.address(self.line, self.run.all_places[0])

    def values(self) -> dict[str, Value | None]:
        return self.run.values(self.line)


class Cutter:
    """Cuts a band into runs, with the names that one of its margins has, read in one way."""

    def __init__(
        self, margins: Margins, own: Margin | None, splits: dict[int, Split], way: int
    ) -> None:
        self._margins, self._own, self._splits = margins, own, splits
        self.band = margins.band
        depth = margins.lines.index(own) if own else 0
        self._naming = self.band.view.is_down, depth, way
        self._dividers: list[Margin] = []
        self.sample = self._cut(self._dividers, _PLACES_SAMPLED)
        for margin in sorted(margins.lines, key=lambda one: not one.has_experts):
            if margin is not own and not margin.is_apart and len(set(margin.texts.values())) > 1:
                divided = self._cut([*self._dividers, margin], _PLACES_SAMPLED)
                parts_experts = margin.has_experts and any(len(run.places) > 1 for run in divided)
                if parts_experts or _is_as_good(divided, self.sample):
                    self._dividers, self.sample = [*self._dividers, margin], divided

    @property
    def fit(self) -> float:
        """Any two places may have one end between them, so one of each run is not counted."""
        fitting = sum(run.fit * (len(run.places) - 1) for run in self.sample if len(run.places) > 1)
        return fitting / min(len(self._splits), _PLACES_SAMPLED)

    def runs(self) -> list[Run]:
        is_whole = len(self._splits) <= _PLACES_SAMPLED
        runs = self.sample if is_whole else self._cut(self._dividers, None)
        return [run for run in runs if len(run.places) > 1 and run.lines and not run.is_ranking]

    def _cut(self, dividers: list[Margin], most: int | None) -> list[Run]:
        band, rank = self.band, self.band.view.rank
        runs: list[Run] = []
        before = None
        for place, (name, stem) in islice(self._splits.items(), most):
            is_asked = stem or any(place in band.view.lines[own.line] for own in dividers)
            if not (is_asked or place in band.judged):
                continue
            key = (stem, *(margin.texts.get(place) or margin.text(place) for margin in dividers))
            is_next = before is not None and (
                place == before + 1 or (bool(stem) and rank[place] == rank[before] + 1)
            )
            if not (is_next and runs[-1].key == key and self._add(runs[-1], name, place)):
                runs.append(Run(self._margins, self._naming, self._own, key, {name: place}))
            before = place
        return self._pooled(self._joined(runs))

    def _add(self, run: Run, name: str, place: int) -> bool:
        """A name comes again in one run only in a section that other respondents filled in."""
        if name not in run.places:
            run.places[name] = place
            return True
        if not run.key[0] or self.band.view.is_down:
            return False
        cells, lines = self.band.view.places, self.band.lines
        earlier = [run.places[name], *run.spares.get(name, ())]
        if any(line in cells[place] and any(line in cells[p] for p in earlier) for line in lines):
            return False
        run.spares.setdefault(name, []).append(place)
        return True

    def _joined(self, runs: list[Run]) -> list[Run]:
        """A gap, or a name without steps, ends a run only if each part can stand alone."""
        joined = runs[:1]
        for run in runs[1:]:
            last = joined[-1]
            between = self._between(last, run) if last.key == run.key else None
            if self._is_numbered_apart(last, run) and not (last.may_be_whole and run.may_be_whole):
                joined[-1] = Run(
                    self._margins, self._naming, self._own, run.key, last.places | run.places
                )
                continue
            if between is None or (last.may_be_whole and run.may_be_whole):
                joined.append(run)
            else:
                places = last.places | between | run.places
                joined[-1] = Run(self._margins, self._naming, self._own, run.key, places)
        return joined

    def _is_numbered_apart(self, first: Run, second: Run) -> bool:
        """In `Cost3, Risk3, Noise`, the last is asked for the first time, but with the others."""
        lone, _ = sorted((first.places, second.places), key=len)
        stems = first.key[0], second.key[0]
        return (
            stems[0] != stems[1]
            and stems[0].rstrip(" 0123456789") == stems[1].rstrip(" 0123456789")
            and first.all_places[-1] + 1 == second.all_places[0]
            and first.places.keys().isdisjoint(second.places)
            and sum(split.name in lone for split in self._splits.values()) > len(lone)
        )

    def _between(self, first: Run, second: Run) -> dict[str, int] | None:
        """The unanswered criteria between two runs that may be one."""
        if not first.places.keys().isdisjoint(second.places):
            return None
        gap = range(first.all_places[-1] + 1, second.all_places[0])
        filled = [place for place in gap[:SAMPLE] if place in self.band.view.places]
        if (
            first.key[0] and not self.band.view.is_down
        ):  # the same question, with others' columns in between
            return {}
        is_title = bool(filled) and len(filled) < len(gap)  # it is set off by an empty line
        if is_title or any(p in self.band.stubs or p not in self._splits for p in filled):
            return None
        return {self._splits[place].name: place for place in filled}

    def _pooled(self, runs: list[Run]) -> list[Run]:
        """Where the vectors' places alternate or are shuffled, their keys put them together."""
        sizes = defaultdict(list)
        for run in runs:
            sizes[run.key].append(len(run.places))
        loose = {key for key, own in sizes.items() if any(key) and min(own) == 1 < len(own)}
        pooled: list[Run] = []
        open_runs: dict[tuple[str, ...], Run] = {}
        for run in runs:
            pool = open_runs.get(run.key)
            if pool is not None and pool.places.keys().isdisjoint(run.places):
                pool.places, pool.is_pooled = pool.places | run.places, True
            elif run.key in loose:
                open_runs[run.key] = Run(self._margins, run.naming, run.own, run.key, run.places)
                pooled.append(open_runs[run.key])
            else:
                pooled.append(run)
        return pooled


def _is_as_good(divided: list[Run], whole: list[Run]) -> bool:
    """Whether a margin cuts runs only where a group or a vector ends."""

    def singles(runs: list[Run]) -> int:
        return sum(len(run.places) == 1 for run in runs)

    def share(runs: list[Run]) -> float:
        longer = islice((run for run in runs if len(run.places) > 1), 3 * SAMPLE)
        return fmean([fmean(map(bool, run.ends or [0])) for run in longer] or [0])

    if singles(divided) > singles(whole) + len(divided) / 4:
        return False
    return len(divided) == len(whole) or share(divided) >= _MOST * share(whole)


def cutters(band: Band, namer: Namer) -> Iterator[Cutter]:
    margins = Margins(band)
    if band.header == NO_HEADER:
        yield from _unlabelled(margins)
        return
    view = band.view
    for margin in margins.lines if len(band.judged) > 1 else ():
        cells = view.lines[margin.line]
        if len(cells) < 2:
            continue
        texts = margin.texts
        if 4 * len(cells.keys() & texts) < len(texts) or len(set(texts.values())) < 2:
            continue
        if all(map(vector_pattern().fullmatch, islice(texts.values(), SAMPLE))):
            continue
        if margin.line != band.header and any(
            cells.get(place, "") in view.steps for place in islice(texts, 3)
        ):
            continue
        if margin.line == band.header:
            unanswered = cells.keys() - texts.keys() - band.stubs
            texts = dict(
                sorted((texts | {p: view.text(band.header, p) for p in unanswered}).items())
            )
        headings = [text for text in dict.fromkeys(texts.values()) if text]
        for way, naming in enumerate(namer(headings)):
            splits = {place: naming[text] for place, text in texts.items() if text in naming}
            if len(splits) > 1:
                yield Cutter(margins, margin, splits, way)


def _unlabelled(margins: Margins) -> Iterator[Cutter]:
    """Bare numbers: the two vectors side by side, or under each other."""
    places = list(margins.band.judged)
    for size in (len(places) // 2, len(places)) if len(places) % 2 == 0 else (len(places),):
        names = [f"C{i % size + 1}" for i in range(len(places))]
        yield Cutter(margins, None, dict(zip(places, map(Split, names), strict=True)), size)


def object_runs(band: Band) -> Iterator[Run]:
    margins, view = Margins(band), band.view
    for place in band.keyed:
        lines = defaultdict(list)
        for line in band.lines:
            if (cell := view.lines[line].get(place)) in view.objects:
                lines[*(keyed_values(cell) or ())].append(line)
        for names, own in lines.items():
            key = (view.text(band.header, place),)
            run = ObjectRun(
                margins, ("objects",), margins.lines[0], key, dict.fromkeys(names, place)
            )
            run.lines = own
            yield run
