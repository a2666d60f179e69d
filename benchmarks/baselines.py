"""What people use today."""

from itertools import combinations

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from tests.oracles import comparisons


def slsqp(x: NDArray, y: NDArray, warm: bool = False) -> float:
    """Solves the nonlinear model, and returns its weights' greatest miss.

    It starts from equal weights or, if `warm`, from the geometric mean of the two vectors.
    """
    above, below, judged = map(np.array, zip(*comparisons(x, y), strict=True))

    def misses(v: NDArray) -> NDArray:
        return v[above] / v[below] - judged

    start = np.sqrt(y / x) if warm else np.ones(len(x))
    found = minimize(
        lambda v: v[-1],
        [*start / start.sum(), abs(misses(start)).max() if warm else 0],
        method="SLSQP",
        bounds=[(1e-6, 1)] * len(x) + [(0, None)],
        constraints=[
            {"type": "eq", "fun": lambda v: v[:-1].sum() - 1},
            {
                "type": "ineq",
                "fun": lambda v: np.concatenate([v[-1] - misses(v), v[-1] + misses(v)]),
            },
        ],
    )
    return float(abs(misses(found.x)).max())


def ahp_comparisons(names: list[str], others_to_worst: list[int]) -> dict[tuple[str, str], float]:
    pairs = combinations(zip(names, others_to_worst, strict=True), 2)
    return {(a, b): over_a / over_b for (a, over_a), (b, over_b) in pairs}


def ahpy_weights(groups: dict[str, dict[tuple[str, str], float]]) -> dict[str, float]:
    """The first group is the goal's."""
    import ahpy

    goal, *categories = (ahpy.Compare(name, judged) for name, judged in groups.items())
    goal.add_children(categories)
    return goal.target_weights
