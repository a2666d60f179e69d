"""All the optimal local weights of a group, and the least weighted mean that they allow."""

from typing import NamedTuple

import numpy as np

from bwmtree.solvers._system import Floats, least


class OptimalSet(NamedTuple):
    """A weighted mean of normalised boxes, a column each. Only `arithmetic` has several."""

    lo: Floats
    hi: Floats
    shares: Floats

    def least_mean(self, values: Floats) -> Floats:
        """For each column of the children's values, the least sum of weight times value.

        The minimum puts hi on the children below some threshold and lo on the rest, so it is
        among the n + 1 cuts of the sorted values.
        """
        order = np.argsort(values, axis=0)
        rising = np.take_along_axis(values, order, axis=0)
        result = np.zeros(values.shape[1])
        for box, share in enumerate(self.shares):
            lo, hi = self.lo[:, box][order], self.hi[:, box][order]
            result += share * least(_cuts(hi * rising, lo * rising) / _cuts(hi, lo))
        return result


def _cuts(before: Floats, after: Floats) -> Floats:
    """For k from 0 to n, the sum of before[:k] and after[k:]."""
    sums = np.zeros((len(before) + 1, before.shape[1]))
    sums[1:] = np.cumsum(before, axis=0)
    sums[:-1] += np.cumsum(after[::-1], axis=0)[::-1]
    return sums
