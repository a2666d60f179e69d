"""What the numbers themselves show, in any language.

An answer has a 1 for its best in one vector, and a 1 for its worst in the other. Both then hold
the greatest judgment, best over worst, in the opposite vector:

    best to others    1  2  8
    others to worst   8  4  1

Other numbers seldom fall that way, nor do answers that are read crosswise or run together.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple, TypeVar

from bwmtree._summaries import USUAL, rounding
from bwmtree._text import as_number, name_key
from bwmtree.io._reading.records import DASHES, Record, as_judgment, step_of
from bwmtree.io._reading.sheets.cells import Value
from bwmtree.solvers._triangles import Triangle

Steps = Sequence[float | None]  # None for an empty cell, which may be a self-comparison
Vectors = tuple[Steps, Steps]
Values = dict[str, Value | None]  # one vector, by criterion
Item = TypeVar("Item")

UNKNOWN = 1.001  # stands in for a word of unknown meaning: a judgment, and possibly a 1
NO_STEP = 99.0  # stands in for a cell that is filled, but not with a judgment
SAMPLE = 30  # answers that are enough to judge a layout by
MOST = 0.6  # the share of answers that must bear a reading out, as real panels have faulty ones
NEARLY_ALL = 0.8  # the same, where the numbers decide without the help of a heading
_WIDEST = 30  # criteria in a group that is looked for inside another


def spelt_alike(x: Mapping[str, object], y: dict[str, Item]) -> dict[str, Item]:
    """The second vector with the first one's case and spaces."""
    if x.keys() == y.keys():
        return y
    spelt = {name_key(name): name for name in x if name not in y}
    return {name if name in x else spelt.get(name_key(name), name): own for name, own in y.items()}


def misspelt(x: Values, y: Values) -> list[tuple[str, str]]:
    """The names that differ, where two vectors have the same ones in most of their places."""
    odd = [(a, b) for a, b in zip(x, y, strict=False) if a != b]
    is_alike = len(x) == len(y) > 2 * len(odd) - 2 and not any(a in y or b in x for a, b in odd)
    return odd if is_alike else []


def has_end(values: Values) -> bool:
    return any(step_or_end(value) == 1 for value in values.values())


def is_no_judgment(values: Values) -> bool:
    """Whether some of these are numbers that nobody would pick."""
    steps = (middle_of(as_judgment(value) or 1) for value in values.values())
    return any(step % 1 or step > 9 for step in steps)


def is_left_out(name: str, own: Values, other: Values) -> bool:
    """Whether a vector lacks this criterion because it is its end, which needs no comparing.

    The other vector then has best over worst for it, which is the greatest step of both.
    """
    greatest = [max(map(step_or_end, vector.values())) for vector in (own, other)]
    return not has_end(own) or step_or_end(other[name]) == greatest[1] == greatest[0]


def mirror(x: Values, y: Values) -> tuple[float, int]:
    """From 0 to 1, how much two vectors behave as one answer; and on how many criteria."""
    y = spelt_alike(x, y)
    if x.keys() != y.keys() and len(x) == len(y) and has_end(x) and has_end(y):
        y = dict(zip(x, y.values(), strict=True)) if misspelt(x, y) else y
    names = [name for name in x if name in y]
    for own, other in ((x, y), (y, x)):
        lacking = [name for name in other if name not in own]
        if len(lacking) == 1 and (len(own) == len(other) or is_left_out(lacking[0], own, other)):
            names += lacking
    cells = [(x.get(name), y.get(name)) for name in names]
    steps = [
        (step_or_end(a), step_or_end(b)) for a, b in cells if not (a in DASHES and b in DASHES)
    ]
    steps = [pair for pair in steps if min(pair) <= 9]  # not a total
    bests = [b for a, b in steps if a == 1 < b]
    worsts = [a for a, b in steps if b == 1 < a]
    if not bests or not worsts:
        return 0, len(steps)
    xs, ys = zip(*steps, strict=True)
    fit = 2 / (xs.count(1) + ys.count(1))
    tidy = ((max(bests) == max(ys)) + (max(worsts) == max(xs)) + (max(bests) == max(worsts))) / 3
    rising = sorted(steps, key=lambda pair: (pair[0], -pair[1]))
    opposed = sum(a[1] >= b[1] for a, b in pairwise(rising)) / (len(steps) - 1)
    return (fit + 1.5 * tidy + 0.5 * opposed) / 3, len(steps)


def step_or_end(value: Value | None) -> float:
    """An empty cell may be a self-comparison. What cannot be read is no end."""
    return 1 if value in DASHES else step_of(value) or max(as_number(value) or 0, 2)


def entry_of(value: Value | None) -> float | None:
    """A cell where a judgment should be. Only an empty one can be a skipped self-comparison."""
    return None if value in DASHES else step_of(value) or NO_STEP


def middle_of(step: float) -> float:
    """However triangles are summed up, the summary's middle is that of their middles."""
    return step.corners[1] if isinstance(step, Triangle) else step


def is_end(step: float | None) -> bool:
    return step is None or step <= UNKNOWN


def _ends(steps: Steps) -> set[int]:
    return {i for i, step in enumerate(steps) if step is None or step <= UNKNOWN}


class Behaviour(NamedTuple):
    """Shares of the answers, each from 0 to 1."""

    whole: float  # with a best in one vector, and another criterion as the worst in the other
    fit: float  # the same, but counting for less the more bests and worsts there are
    tidy: float  # where the best and the worst hold the greatest judgment
    readable: float  # of the filled cells, those that are judgments

    @property
    def quality(self) -> float:
        """2 for answers as the method asks for them, and near 0 for other numbers."""
        return (self.fit + self.tidy) * self.readable**2


def behaviour(answers: Iterable[Vectors]) -> Behaviour:
    given = [answer for answer in answers if any(answer[0]) and any(answer[1])]
    # Among whole numbers, a row of fractions is more likely their mean than an answer.
    given = [answer for answer in given if _is_in_whole_steps(answer)] or given
    scores = [_behaviour(*answer) for answer in given] or [(0, 0, 0, 0)]
    # A total or a median may have no best and no worst, and says nothing against the layout.
    faulty = [i for i, (whole, *_) in enumerate(scores) if not whole]
    if len(given) > 2 and len(faulty) == 1 and _sums_up(given.pop(faulty[0]), given):
        del scores[faulty[0]]
    return Behaviour(*map(fmean, zip(*scores, strict=True)))


def _is_in_whole_steps(answer: Vectors) -> bool:
    return all(not s or s == UNKNOWN or middle_of(s) % 1 == 0 for v in answer for s in v)


def _sums_up(answer: Vectors, others: Sequence[Vectors]) -> bool:
    columns = zip(*([*x, *y] for x, y in (answer, *others)), strict=False)
    cells = [(own, [middle_of(step or 1) for step in rest]) for own, *rest in columns if own]
    # A total may be too great to have been read as a judgment.
    cells = [(middle_of(own), rest) for own, rest in cells if own != NO_STEP]
    return len(cells) > 1 and any(
        all(abs(how(rest) - own) <= rounding(1) for own, rest in cells) for how in USUAL.values()
    )


def _behaviour(x: Steps, y: Steps) -> tuple[float, float, float, float]:
    bests, worsts = _ends(x), _ends(y)
    # A criterion without either judgment belongs to another group, unless it must be the best.
    absent = {i for i in bests & worsts if x[i] is None and y[i] is None}
    bests, worsts = bests - absent or set(list(absent)[:1]), worsts - absent
    filled = [step for step in (*x, *y) if step]
    readable = 1 - filled.count(NO_STEP) / len(filled)
    if not bests or not worsts or len(bests | worsts) < 2:
        return 0, 0, 0, readable
    greatest = None, max(filled)
    is_tidy = any(y[i] in greatest for i in bests) and any(x[i] in greatest for i in worsts)
    return 1, 2 / (len(bests) + len(worsts)), is_tidy and max(filled) > 1, readable


def part(answers: Sequence[Vectors], positions: Sequence[int]) -> list[Vectors]:
    return [([x[i] for i in positions], [y[i] for i in positions]) for x, y in answers]


def seam(answers: Sequence[Vectors]) -> int | None:
    """Where a group may be two run together: the criteria either side have a best and a worst.

    Ties can fall that way too, so this is only enough for a notice.
    """
    given = [(x, y) for x, y in answers if any(x) and any(y)]
    # Where nearly all is judged equal, any part has a best and a worst.
    ends = [(_ends(x) - _ends(y), _ends(y) - _ends(x)) for x, y in given]
    ends = [both for both in ends if all(len(own) > 1 for own in both)]
    if not ends:
        return None
    spans = [(max(map(min, both)), min(map(max, both))) for both in ends]
    counts = Counter(cut for first, last in spans for cut in range(first + 1, last + 1))
    cuts = [cut for cut, count in counts.items() if count >= NEARLY_ALL * len(given)]

    def tidiness(cut: int) -> tuple[int, float]:
        sides = range(cut), range(cut, len(given[0][0]))
        return counts[cut], sum(behaviour(part(given, side)).tidy for side in sides)

    return max(cuts[:_WIDEST], key=tidiness, default=None)


def vectors_of(row: Sequence[Record | None]) -> Vectors:
    return _steps(row, "x", "best"), _steps(row, "y", "worst")


def _steps(row: Sequence[Record | None], vector: str, role: str) -> list[float | None]:
    return [r and (1.0 if r.role == role else entry_of(getattr(r, vector))) for r in row]
