"""Pairs of criteria that the two vectors put in opposite order."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterator
from itertools import combinations, groupby
from operator import itemgetter

from bwmtree.solvers._judgments import Judgments


def ordinal_conflicts(judgments: Judgments) -> Iterator[tuple[str, str]]:
    rows = zip(judgments.criteria, judgments.x, judgments.y, strict=True)
    for (first, x_i, y_i), (second, x_j, y_j) in combinations(rows, 2):
        if (x_i - x_j) * (y_j - y_i) < 0:
            yield first, second


def ordinal_summary(judgments: Judgments) -> tuple[int, float]:
    """The number of conflicts, and the ordinal ratio of Liang, Brunelli and Rezaei (2020).

    One sweep by rising x counts them without looking at every pair.
    """
    size = len(judgments.x)
    all_y = sorted(judgments.y)
    seen: list[float] = []  # sorted y of the criteria with a smaller x
    conflicts, most = 0, 0.0
    for _, pairs in groupby(sorted(zip(judgments.x, judgments.y, strict=True)), itemgetter(0)):
        block = [y for _, y in pairs]
        for y in block:
            through_y, through_block = bisect_right(all_y, y), bisect_right(block, y)
            both_less = bisect_left(seen, y)
            y_greater_so_far = len(seen) - bisect_right(seen, y) + len(block) - through_block
            both_greater = size - through_y - y_greater_so_far
            same_y = through_y - bisect_left(all_y, y)
            identical = through_block - bisect_left(block, y)
            score = both_less + both_greater + (len(block) + same_y) / 2 - identical
            conflicts += both_less
            if score > most:
                most = score
        for y in block:
            insort(seen, y)
    return conflicts, most / size
