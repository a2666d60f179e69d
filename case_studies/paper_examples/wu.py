"""The earlier closed form of Wu et al., as section 2.3 of Ratandhara and Kumar states it.

It picks its two critical criteria by their distance from a_bw alone. That is enough for one
expert on Saaty's scale, but elsewhere its epsilon* can be too small. Never use it for a study.
The first criterion is the best and the last the worst.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple


class WuSolution(NamedTuple):
    epsilon: float
    weights: list[float]
    intervals: list[tuple[float, float]]


def _optimum(pairs: list[tuple[float, float]], a: float) -> tuple[float, float]:
    """epsilon* and the modified a_bw, by the three cases."""

    def distance(pair: tuple[float, float]) -> float:
        s = sum(pair) + 1
        return abs(s - math.sqrt(s * s - 4 * (pair[0] * pair[1] - a))) / 2

    # A consistent stand-in for an empty side has distance 0 and binds nothing.
    x1, y1 = under = max((p for p in pairs if p[0] * p[1] < a), key=distance, default=(1, a))
    x2, y2 = over = max((p for p in pairs if p[0] * p[1] > a), key=distance, default=(1, a))
    e1, e2 = distance(under), distance(over)
    if (x2 - e1) * (y2 - e1) <= a - e1:
        return e1, a - e1
    if (x1 + e2) * (y1 + e2) >= a + e2:
        return e2, a + e2
    e = (x2 * y2 - x1 * y1) / (x1 + y1 + x2 + y2)
    return e, (x2 - e) * (y2 - e)


def solve(
    best_to_others: Sequence[float],
    others_to_worst: Sequence[float],
    epsilon_for_c2: float | None = None,
) -> WuSolution:
    """`epsilon_for_c2` replaces epsilon* in the bounds of c2, to retrace a slip in the paper."""
    pairs = list(zip(best_to_others, others_to_worst, strict=True))[1:-1]
    e, t = _optimum(pairs, best_to_others[-1])
    best = [t, *((y - x + math.sqrt((x - y) ** 2 + 4 * t)) / 2 for x, y in pairs), 1]
    slack = list(zip(pairs, [epsilon_for_c2 or e, *[e] * (len(pairs) - 1)], strict=True))
    low = [t, *(max(y - d, t / (x + d)) for (x, y), d in slack), 1]
    high = [t, *(min(y + d, t / (x - d)) for (x, y), d in slack), 1]
    intervals = [
        (lo / (lo + sum(high) - hi), hi / (hi + sum(low) - lo))
        for lo, hi in zip(low, high, strict=True)
    ]
    return WuSolution(e, [r / sum(best) for r in best], intervals)
