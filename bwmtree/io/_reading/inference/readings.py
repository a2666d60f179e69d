"""Every way to read some runs as answers is scored on the same evidence, and the best are taken.

The score is the number of judgments that a reading explains, times how much better they mirror
each other than chance would have it. Words add to that, and never decide alone.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from statistics import fmean

import networkx as nx

from bwmtree._text import name_key
from bwmtree.io._format.addresses import Address
from bwmtree.io._reading.evidence import is_no_judgment, mirror
from bwmtree.io._reading.inference.bands import bands_of
from bwmtree.io._reading.inference.pairing import Pair, pair_up
from bwmtree.io._reading.inference.runs import SAMPLE, Namer, Run, Vector, cutters, object_runs
from bwmtree.io._reading.inference.sides import Sides, Told, choice_stubs, told_sides, untold_sides
from bwmtree.io._reading.records import step_of
from bwmtree.io._reading.sheets.cells import Sheet
from bwmtree.io._reading.words.lexicon import is_numbered, is_one_of

CHANCE = 0.3  # how well other numbers mirror each other
SOUND = 0.6  # and how well a careless panel's answers still do
_LEAST = {Told.NOT: SOUND, Told.IN_PASSING: 0.4, Told.BY_NAME: 0}
_BEYOND_DOUBT = 0.85
_WHO = "expert", "identity"
_USUAL_SIZE = 15
_SIZEABLE, _BEYOND_CHANCE = 8, 50  # scores
_WORDS = 1.3  # the factor where words tell the vectors apart, or the experts from the criteria
_CORNER = 1.12  # for a heading such as Expert, which may be about the column or about the row
_LARGE = 1_500  # cells from which a band is only read in the ways that its first ones bear out

Cell = tuple[Sheet, Address]


@dataclass(eq=False)
class Reading:
    vectors: list[Vector]  # all that it had to choose from
    sides: Sides
    pairs: list[Pair]
    quality: float = 0
    merit: float = 0  # of each judgment
    score: float = 0
    closeness: float = 0  # of a rival: its share of the score of those that it lost to
    rivals: list["Reading"] = field(default_factory=list)  # of the same cells, the best first

    @cached_property
    def whole(self) -> list[Pair]:
        return [pair for pair in self.pairs if pair.x and pair.y]

    @property
    def is_plain(self) -> bool:
        """Whether its labels settle which vector is which."""
        told = self.sides.told
        return told is Told.BY_NAME or (told is Told.IN_PASSING and self.quality >= SOUND)

    @property
    def is_beyond_chance(self) -> bool:
        return self.quality >= _BEYOND_DOUBT or self.score > _SIZEABLE

    @cached_property
    def cells(self) -> set[Cell]:
        return {cell for pair in self.whole for own in pair.vectors for cell in cells_of(own)}


def cells_of(vector: Vector) -> Iterator[Cell]:
    sheet = vector.run.view.sheet
    return ((sheet, address) for address in vector.run.addresses(vector.line).values())


def find_runs(sheet: Sheet, namer: Namer) -> list[Run]:
    """All that may be, so they overlap: across and down, and for each way to read a header."""
    bands = bands_of(sheet)
    ways = [cutter for band in bands for cutter in cutters(band, namer)]
    large = {way: way.fit for way in ways if len(way.band.judged) * len(way.band.lines) > _LARGE}
    least = max(large.values(), default=0) / 1.5
    runs = [run for way in ways if large.get(way, least) >= least for run in way.runs()]
    runs += (run for band in bands if not band.view.is_down for run in object_runs(band))
    distinct: dict[object, Run] = {}
    for run in runs:
        distinct.setdefault((run.band, *run.places.items()), run)
    return sorted(distinct.values(), key=lambda run: Vector(run, run.lines[0]).start)


def candidates(runs: list[Run]) -> list[Reading]:
    """The best first. Of those that differ in names alone, the one headed Criterion."""
    found: list[Reading] = []
    settled: set[Run] = set()  # those of a reading that is too large and too sound for a rival
    taken: set[Cell] = set()
    for family in sorted(_families(runs), key=lambda own: -fmean(r.fit for r in own[:SAMPLE])):
        first = cells_of(Vector(family[0], family[0].lines[0]))
        if settled.issuperset(family) or (
            settled.isdisjoint(family) and not taken.isdisjoint(first)
        ):
            continue
        found += (own := _readings(family))
        if own and _is_evident(own[-1]):
            settled.update(family)
            taken.update(own[-1].cells)
    return sorted(
        found, key=lambda own: (-round(own.score, 6), _is_unheaded(own.whole[0].first.run))
    )


def _is_evident(reading: Reading) -> bool:
    is_all = 2 * len(reading.whole) == len(reading.vectors)
    least = SOUND if reading.sides.told else _BEYOND_DOUBT
    is_sound = reading.quality >= least and _has_words(reading.whole[0].first.run)
    return is_all and is_sound and reading.score > _BEYOND_CHANCE


def _is_unheaded(run: Run) -> bool:
    return not (run.own and run.stubs and is_one_of(run.own.text(run.stubs[0].place), "criterion"))


def best_cover(readings: list[Reading]) -> list[Reading]:
    """Readings that share no cell. Several sound ones may beat a larger one that is less so."""
    first = _cover(readings)
    if len(first) == len(readings):
        return first
    covers = first, _cover(sorted(readings, key=lambda own: -round(own.score * own.merit**8, 6)))
    return max(covers, key=lambda cover: round(sum(own.score for own in cover), 6))


def _cover(readings: list[Reading]) -> list[Reading]:
    taken: set[Cell] = set()
    cover: list[Reading] = []
    for reading in readings:
        if taken.isdisjoint(reading.cells) and not is_named_by_stubs(
            reading.whole[0].first.run, cover
        ):
            taken.update(reading.cells)
            cover.append(reading)
    return cover


def is_named_by_stubs(run: Run, others: Sequence[Reading]) -> bool:
    """What one table has as its experts, or their choices, are not the criteria of another."""
    return any(
        own.view.sheet is run.view.sheet
        and own.view is not run.view
        and run.own is not None
        and run.own.line in own.band.stubs
        and run.all_places[0] in own.lines
        for own in (other.whole[0].first.run for other in others)
    )


def _families(runs: list[Run]) -> Iterator[list[Run]]:
    """Runs over the same criteria; then, runs over nearly the same, in whatever direction."""
    alike = defaultdict(list)
    for run in runs:
        alike[run.naming, run.names if run.naming != ("objects",) else None].append(run)
    yield from alike.values()
    runs = [run for run in runs if not _lists_choices(run)]
    by_naming = defaultdict(list)
    for run in runs:
        by_naming[run.naming].append(run)
    for own in by_naming.values():
        yield from (f for f in _overlapping(own) if len({run.names for run in f}) > 1)
    for family in _overlapping([run for run in runs if not run.is_pooled]):
        if len({run.naming for run in family}) > 1:
            yield family


def _overlapping(runs: list[Run]) -> Iterable[list[Run]]:
    near: nx.Graph[frozenset[str]] = nx.Graph()
    having: dict[str, list[frozenset[str]]] = defaultdict(list)
    for names in dict.fromkeys(run.names for run in runs):
        near.add_node(names)
        for other, shared in Counter(o for name in names for o in having[name]).items():
            if 2 * shared >= min(len(names), len(other)):
                near.add_edge(names, other)
        for name in names:
            having[name].append(names)
    family_of = {n: i for i, own in enumerate(nx.connected_components(near)) for n in own}
    families = defaultdict(list)
    for run in runs:
        families[family_of[run.names]].append(run)
    return families.values()


def _lists_choices(run: Run) -> bool:
    """A column of each expert's best also holds criteria, but only some of those in the header."""
    if len(run.lines) <= len(run.places):
        return False
    for stub in run.stubs[:3]:
        texts = name_key("|".join(stub.typed.values()))
        if len(set(stub.typed.values())) > len(run.names) and all(n in texts for n in run.names):
            return True
    return False


def _readings(family: list[Run]) -> list[Reading]:
    vectors = [Vector(run, line) for run in family for line in run.lines]
    if len(vectors) < 2:
        return []
    siblings = {name for run in family for name in run.places}
    for run in family:
        run.siblings = siblings
    found: list[Reading] = []
    tried: list[list[int | None]] = []
    is_meagre = len(family[0].places) < 3 or not any(any(run.ends) for run in family)
    for sides in chain(told_sides(vectors), untold_sides(vectors)):
        if not {0, 1} <= set(sides.of) or sides.of in tried:
            continue
        tried.append(sides.of)
        reading = _scored(Reading(vectors, sides, pair_up(vectors, sides.of)))
        least = _BEYOND_DOUBT if is_meagre and not sides.told else _LEAST[sides.told]
        if reading.whole and reading.quality >= least:
            found.append(reading)
            is_all = 2 * len(reading.whole) == len(vectors)
            if _is_evident(reading) or (is_all and sides.told and reading.quality >= _BEYOND_DOUBT):
                break
    return found


def _scored(reading: Reading) -> Reading:
    whole = reading.whole
    sample = whole[:: len(whole) // (2 * SAMPLE) + 1]
    if not sample or _reuses_cells(sample) or _splits_names(sample) or _repeats(sample):
        reading.whole = []
        return reading
    mirrored = [(mirror(x.values(), y.values()), x) for x, y in sample if x and y]
    # A row of means or totals says nothing against the reading.
    answers = [own for own, x in mirrored if own[0] or not is_no_judgment(x.values())]
    qualities, sizes = zip(*answers or [own for own, _ in mirrored], strict=True)
    reading.quality = fmean(qualities)
    words = (_WORDS if reading.sides.told else 1) * _by_experts(sample[0].first.run)
    words /= 1 if _has_words(sample[0].first.run) else _CORNER
    words *= min(1, _USUAL_SIZE / max(*sizes, 1)) ** 0.25  # a long list is more often the experts'
    reading.merit = max(reading.quality - CHANCE, 0.05) * words
    # Any two criteria with a 1 each look like an answer, so those two count for less.
    reading.score = len(whole) * max(fmean(sizes) - 1, 0.5) * reading.merit
    return reading


def _reuses_cells(pairs: Sequence[Pair]) -> bool:
    cells = [cell for pair in pairs for v in pair.vectors for cell in set(cells_of(v))]
    return len(set(cells)) < len(cells)


def _has_words(run: Run) -> bool:
    """A form may have its questions' codes in one row, and their words in another."""
    return any(map(str.isalpha, "".join(run.places)))


def _repeats(pairs: Sequence[Pair]) -> bool:
    """Other questions' answers may be repeated on each of an expert's rows."""
    vectors = [[[*vector.values().values()] for vector in pair.vectors] for pair in pairs]
    is_equal = all(step_of(value) == 1 for x, y in vectors for value in (*x, *y))
    return not is_equal and all(x == y or len({*x, *y}) == 1 for x, y in vectors)


def _splits_names(pairs: Sequence[Pair]) -> bool:
    """`Cost of` before both vectors' names is no question's stem, but a part of those names."""
    stems = [[vector.run.key[0] for vector in pair.vectors] for pair in pairs]
    return any(x == y and x.strip("0123456789") for x, y in stems)


def _by_experts(run: Run) -> float:
    """More than 1 if words show that the places are criteria, and less if they are experts."""
    if run.own and run.own.has_experts and run.own.line != run.band.header:
        return 1 / _WORDS**2  # their column says so, and is no corner that may head a row
    if all(is_numbered(name, "numbered expert") for name in run.places):
        return 1 / _WORDS
    if len(run.key[0].split()) > 2 or (len(run.lines) > 1 and choice_stubs(run)):
        return _WORDS  # a question asks about them, or the experts choose among them
    near = [stub for stub in run.stubs if stub.place < run.all_places[0]]
    is_corner = (
        len(near) == 1
        and not run.key[0]
        and run.own is not None
        and run.own.line == run.band.header
    )
    if not (run.view.is_down or is_corner) and any(is_one_of(s.heading, *_WHO) for s in near):
        return _WORDS
    corner = run.own.text(run.stubs[0].place) if run.own and run.stubs else ""
    says_criteria = is_one_of(corner, "criterion") - is_one_of(corner, *_WHO)
    return float(_CORNER ** (says_criteria if run.view.is_down else -says_criteria))
