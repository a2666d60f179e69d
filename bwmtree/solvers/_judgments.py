"""One expert's checked judgments on one group, with their best and worst."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from bwmtree._errors import InputError
from bwmtree._text import did_you_mean, quoted
from bwmtree.solvers._scales import SAATY, Scale
from bwmtree.solvers._triangles import Triangle

BEST_TO_OTHERS = "best_to_others"
OTHERS_TO_WORST = "others_to_worst"
VECTORS = (BEST_TO_OTHERS, OTHERS_TO_WORST)
Vector = tuple[float, ...]


class Judgments(NamedTuple):
    """Build with `make_judgments`. x is best over others, y is others over worst."""

    criteria: tuple[str, ...]
    x_entries: Vector  # steps of the scale or, without one, ratios
    y_entries: Vector
    scale: Scale | None
    declared_best: tuple[str, ...]
    declared_worst: tuple[str, ...]
    x: Vector
    y: Vector
    best: int
    worst: int
    is_fuzzy: bool = False

    @property
    def a_bw(self) -> float:
        """The greater of the two answers for best over worst."""
        return max(self.x[self.worst], self.y[self.best])

    @property
    def has_two_a_bw(self) -> bool:
        return self.x[self.worst] != self.y[self.best]

    @property
    def in_steps(self) -> bool:
        return not self.is_fuzzy and (
            self.scale is not None or _WHOLE_STEPS.issuperset(self.x + self.y)
        )

    @property
    def in_saaty_steps(self) -> bool:
        return self.scale in (None, SAATY) and self.in_steps

    def tied_with(self, index: int) -> list[int]:
        """The criteria whose two judgments both equal this one's, itself included."""
        x, y = self.x[index], self.y[index]
        return [i for i, other in enumerate(self.x) if other == x and self.y[i] == y]

    def references(self, ties: bool) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The names of the best and of the worst criteria."""
        best = self.tied_with(self.best) if ties else [self.best]
        worst = self.tied_with(self.worst) if ties else [self.worst]
        name = self.criteria.__getitem__
        return tuple(map(name, best)), tuple(map(name, worst))

    def reordered(self, criteria: tuple[str, ...]) -> Judgments:
        if criteria == self.criteria:
            return self
        position = {name: i for i, name in enumerate(self.criteria)}
        x, y = ([v[position[name]] for name in criteria] for v in (self.x_entries, self.y_entries))
        return make_judgments(criteria, x, y, self.scale, self.declared_best, self.declared_worst)

    def with_entries(
        self, x: Sequence[float], y: Sequence[float], scale: Scale | None
    ) -> Judgments:
        return make_judgments(self.criteria, x, y, scale, self.declared_best, self.declared_worst)


class GivenWeights(NamedTuple):
    """Local weights that stand in place of judgments, as typed: they may have any sum."""

    criteria: tuple[str, ...]
    weights: Vector

    def reordered(self, criteria: tuple[str, ...]) -> GivenWeights:
        weight = dict(zip(self.criteria, self.weights, strict=True))
        return GivenWeights(criteria, tuple(weight[name] for name in criteria))


_WHOLE_STEPS = frozenset(SAATY.values)


def make_given_weights(criteria: Sequence[str], weights: Sequence[float]) -> GivenWeights:
    negative = [name for name, weight in zip(criteria, weights, strict=True) if weight < 0]
    if negative:
        raise InputError(f"the weight of {quoted(negative)} is negative. Give 0 or more.")
    if not 0 < sum(weights) < float("inf"):
        raise InputError("the given weights have no positive sum. Give shares such as 0.7 and 0.3.")
    return GivenWeights(tuple(criteria), tuple(weights))


def make_judgments(
    criteria: tuple[str, ...],
    x_entries: Sequence[float],
    y_entries: Sequence[float],
    scale: Scale | None = None,
    best: tuple[str, ...] = (),
    worst: tuple[str, ...] = (),
) -> Judgments:
    """Judgments from parsed entries, finding the best and worst where none is declared."""
    x = x_steps = tuple(x_entries)
    y = y_steps = tuple(y_entries)
    if scale is not None and scale is not SAATY:
        x, y = _on_scale(x, scale), _on_scale(y, scale)
    bests = _candidates(criteria, x, best, "best", BEST_TO_OTHERS)
    worsts = _candidates(criteria, y, worst, "worst", OTHERS_TO_WORST)
    b = max(bests, key=y.__getitem__) if len(bests) > 1 else bests[0]
    w = max(worsts, key=x.__getitem__) if len(worsts) > 1 else worsts[0]
    if b == w and len(criteria) > 1:
        if len(worsts) > 1:
            w = max((i for i in worsts if i != b), key=x.__getitem__)
        elif len(bests) > 1:
            b = max((i for i in bests if i != w), key=y.__getitem__)
        else:
            raise WithoutEnds.of(
                f"'{criteria[b]}' would be both the best and the worst, so one vector seems "
                "swapped end for end.",
                f"In {BEST_TO_OTHERS} the best has 1 and the worst the highest number; in "
                f"{OTHERS_TO_WORST} it is the other way round.",
            )
    return Judgments(
        criteria, x_steps, y_steps, scale, best, worst, x, y, b, w, Triangle in map(type, x + y)
    )


class WithoutEnds(InputError):
    """An answer has no best or no worst. A panel may go on without it."""

    cause: str

    @classmethod
    def of(cls, cause: str, advice: str) -> WithoutEnds:
        error = cls(f"{cause} {advice}")
        error.cause = cause
        return error


def _on_scale(steps: Vector, scale: Scale) -> Vector:
    try:
        return tuple([s if type(s) is Triangle else scale.values[int(s) - 1] for s in steps])
    except IndexError:
        raise InputError(
            f"{max(steps):g} is not a step of the scale ({scale.name}). Give a step from 1 to "
            f"{len(scale.values)}, or a scale that has as many."
        ) from None


def _candidates(
    criteria: tuple[str, ...], values: Vector, declared: tuple[str, ...], role: str, vector: str
) -> list[int]:
    for name in declared:
        if name not in criteria:
            raise InputError(
                f"the {role}, '{name}', is not one of the criteria.{did_you_mean(name, criteria)} "
                f"Choose from {quoted(criteria)}."
            )
        if (own := values[criteria.index(name)]) != 1:
            raise WithoutEnds.of(
                f"'{name}' is declared the {role}, but its {vector} is {own:g}.",
                f"It is compared with itself there, so give 1, or declare another {role}.",
            )
    if declared:
        return sorted(set(map(criteria.index, declared)))
    if 1.0 not in values:
        raise WithoutEnds.of(
            f"no criterion has 1 in {vector}, so the {role} is unknown.",
            f"Give the {role} criterion a 1 there.",
        )
    found = [values.index(1.0)]
    for _ in range(values.count(1.0) - 1):
        found.append(values.index(1.0, found[-1] + 1))
    return found
