"""The fewest steps of an expert's scale that make their judgments acceptable.

A repair gives a_bw one value and does not raise epsilon*. Once that value is fixed (and, where
epsilon* is bounded, the ratio t), each criterion is acceptable or not on its own. So the search is
exact: it lists those anchors, gives every criterion its nearest allowed pair of steps, and keeps
the cheapest anchor.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from bwmtree._settings import Settings
from bwmtree.solvers._consistency import (
    RATIO_NAMES,
    ROUNDING,
    Consistency,
    assess,
    consistency_ratio,
    local_input_ratios,
)
from bwmtree.solvers._judgments import BEST_TO_OTHERS, VECTORS, Judgments
from bwmtree.solvers._models.nonlinear import epsilon_star
from bwmtree.solvers._scales import SAATY, STEPS, Scale
from bwmtree.solvers._system import Bools, Floats, Ints, System
from bwmtree.solvers._thresholds import consistency_index, thresholds_for

# The 81 pairs of steps (x, y); `_pair` gives a pair's position.
_X, _Y = np.array(list(product(STEPS, STEPS))).T
_STEPS_APART = abs(_X[:, None] - _X) + abs(_Y[:, None] - _Y)
_CELLS_APART = (_X[:, None] != _X).astype(int) + (_Y[:, None] != _Y)


class Change(NamedTuple):
    criterion: str
    judgment: str
    current: int
    proposed: int

    def __str__(self) -> str:
        best_over = self.judgment == BEST_TO_OTHERS
        what = (
            f"the best over {self.criterion}" if best_over else f"{self.criterion} over the worst"
        )
        return f"{what} is {self.current}; {self.proposed} would do"


class Proposal(NamedTuple):
    at_fault: tuple[str, ...]
    changes: tuple[Change, ...]  # none where the judgments are not steps or no steps will do
    repaired: Judgments | None
    ratio_name: str  # of the ratio that failed the judgments
    ratio_before: float
    ratio_after: float | None

    def __str__(self) -> str:
        before = "infinite" if math.isinf(self.ratio_before) else f"{self.ratio_before:.2f}"
        if not self.changes:
            return (
                f"no change in whole steps can be proposed; revisit {', '.join(self.at_fault)} "
                f"({self.ratio_name} {before})"
            )
        changes = ", and ".join(map(str, self.changes))
        return f"{changes} ({self.ratio_name} {before} → {self.ratio_after:.2f})"


def propose(judgments: Judgments, consistency: Consistency, settings: Settings) -> Proposal:
    """What to change in unacceptable judgments."""
    local = local_input_ratios(judgments)
    # Where CR decides no limit applies to a single criterion, so the furthest off is named.
    is_cr = consistency.is_decided_by_cr(settings.max_cr)
    limit = None if is_cr else consistency.threshold
    at_fault = tuple(
        name
        for name, ratio in zip(judgments.criteria, local, strict=True)
        if (ratio >= max(local) - ROUNDING if limit is None else ratio > limit + ROUNDING)
    )
    ratio_name, before = RATIO_NAMES[is_cr], consistency.ratio(is_cr)
    repaired = _repaired(judgments, settings) if judgments.in_steps else None
    if repaired is None:
        return Proposal(at_fault, (), None, ratio_name, before, None)
    old, new = (judgments.x_entries, judgments.y_entries), (repaired.x_entries, repaired.y_entries)
    changes = tuple(
        Change(name, vector, int(old[side][i]), int(new[side][i]))
        for i, name in enumerate(judgments.criteria)
        for side, vector in enumerate(VECTORS)
        if old[side][i] != new[side][i]
    )
    system = System.of(repaired)
    ratio = float(consistency_ratio(epsilon_star(system), system.a_bw[1], len(local)))
    after = assess(repaired, ratio, settings).ratio(is_cr)
    return Proposal(at_fault, changes, repaired, ratio_name, before, after)


def _pair(x: Ints | int, y: Ints | int) -> Ints:
    return np.asarray((x - 1) * len(STEPS) + y - 1)


def _epsilon(judgments: Judgments) -> float:
    return float(epsilon_star(System.of(judgments)))


def _repaired(judgments: Judgments, settings: Settings) -> Judgments | None:
    # Few proposals raise epsilon*, and the search without that bound is cached across answers.
    nearest = _nearest_acceptable(judgments, settings, math.inf)
    if nearest and _epsilon(nearest) > (before := _epsilon(judgments)) + ROUNDING:
        return _nearest_acceptable(judgments, settings, before)
    return nearest


def _moving_with(judgments: Judgments, end: int, declared: tuple[str, ...]) -> set[int]:
    """Several best or worst criteria move together, unless a_bw = 1 ties them with both ends."""
    tied = judgments.tied_with(end) if judgments.a_bw > 1 else [end]
    return {*tied, *map(judgments.criteria.index, declared)}


def _nearest_acceptable(
    judgments: Judgments, settings: Settings, max_epsilon: float
) -> Judgments | None:
    bests = _moving_with(judgments, judgments.best, judgments.declared_best)
    worsts = _moving_with(judgments, judgments.worst, judgments.declared_worst)
    if bests & worsts:
        return None
    size, max_cr = len(judgments.criteria), settings.max_cr
    a_bw, nearest, miss = _anchors(
        judgments.scale or SAATY,
        size if max_cr is None else min(size, 4),
        max_cr,
        settings.thresholds,
        max_epsilon,
        bool(judgments.declared_best),
        bool(judgments.declared_worst),
    )
    current = _pair(np.array(judgments.x_entries, int), np.array(judgments.y_entries, int))
    proposed = nearest[:, current]
    as_best, as_worst = _pair(1, a_bw)[:, None], _pair(a_bw, 1)[:, None]
    proposed[:, list(bests)], proposed[:, list(worsts)] = as_best, as_worst
    steps = _STEPS_APART[current, proposed].sum(axis=1)
    cells = _CELLS_APART[current, proposed].sum(axis=1)
    ties = ((proposed == as_best) | (proposed == as_worst)).sum(axis=1)
    left_over = np.take_along_axis(miss, proposed, axis=1).max(axis=1)
    chosen = proposed[np.lexsort((left_over, cells, ties, steps))[0]]
    x, y = (vector[chosen].astype(float).tolist() for vector in (_X, _Y))
    return judgments.with_entries(x, y, judgments.scale)


@lru_cache(maxsize=64)
def _anchors(
    scale: Scale,
    size: int,
    max_cr: float | None,
    choice: str,
    max_epsilon: float,
    best_declared: bool,
    worst_declared: bool,
) -> tuple[Ints, Ints, Floats]:
    """By anchor: a_bw's step, each pair's nearest allowed pair, and its input-based ratio."""
    values = np.array(scale.values)
    x, y = values[_X - 1], values[_Y - 1]
    anchors = []
    for step in STEPS[1:]:  # at step 1 there would be no best or worst
        a = float(values[step - 1])
        miss = abs(x * y - a) / (a * a - a)
        # An undeclared best or worst is found from the judgments, so none may overtake it.
        allowed = ~(
            ((_X == 1) & (step < _Y) & (not best_declared))
            | ((_Y == 1) & (step < _X) & (not worst_declared))
        )
        e = max_epsilon
        if max_cr is None:
            allowed &= miss <= (thresholds_for(scale, a, size, choice).input_based or 0) + ROUNDING
        else:
            e = min(e, max_cr * float(consistency_index(a, size)))
        ties = np.isin(_pair(_X, _Y), [_pair(1, step), _pair(step, 1)])
        # Fewest steps; then no new best or worst, fewest cells, and the closest fit.
        cost = 10 * _STEPS_APART + 4 * ties + 2 * _CELLS_APART + miss / (1 + miss)
        for fits in _pairs_within(x, y, a, e, allowed):
            (among,) = fits.nonzero()
            anchors.append((step, among[cost[:, among].argmin(axis=1)], miss))
    steps, nearest, misses = (np.array([row[i] for row in anchors]) for i in range(3))
    return steps, nearest, misses


def _pairs_within(x: Floats, y: Floats, a: float, e: float, allowed: Bools) -> Iterator[Bools]:
    """Sets of allowed pairs: a choice has epsilon* up to e exactly if it is all from one set."""
    if math.isinf(e):
        yield allowed
        return
    e += ROUNDING / 2 * min(1.0, float(consistency_index(a, 3)))  # so within rounding of a CR too
    floor, ceiling = np.maximum(x - e, 0) * np.maximum(y - e, 0), (x + e) * (y + e)
    # The optimal t is the least ceiling in use, or a + e.
    for t in np.unique(np.minimum(ceiling[allowed], a + e)):
        if t >= a - e:
            yield allowed & (floor <= t) & (t <= ceiling)
