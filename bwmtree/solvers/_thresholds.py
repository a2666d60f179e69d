"""Consistency thresholds of Liang, Brunelli and Rezaei (2020), Omega 96:102175.

The tables are keyed by a_bw; each row runs from 3 to 9 criteria. They hold for Saaty's scale.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bwmtree.solvers._judgments import Judgments
from bwmtree.solvers._scales import SAATY, Scale
from bwmtree.solvers._system import Floats, Ints

SIZES = range(3, 10)
# Beyond, orderly answers are nearly all ties, and the values stop rising.
COMPUTED_SIZES = range(3, 21)
COMPUTED_ADVICE = (
    "No threshold is published for this scale or size. Set the option thresholds to computed to "
    "have one counted by the same rule."
)

INPUT_BASED = {
    2: (0.0,) * 7,
    3: (0.1667, 0.1667, 0.1667, 0.1667, 0.1667, 0.1667, 0.1667),
    4: (0.1121, 0.1529, 0.1898, 0.2206, 0.2527, 0.2577, 0.2683),
    5: (0.1354, 0.1994, 0.2306, 0.2546, 0.2716, 0.2844, 0.296),
    6: (0.133, 0.199, 0.2643, 0.3044, 0.3144, 0.3221, 0.3262),
    7: (0.1294, 0.2457, 0.2819, 0.3029, 0.3144, 0.3251, 0.3403),
    8: (0.1309, 0.2521, 0.2958, 0.3154, 0.3408, 0.362, 0.3657),
    9: (0.1359, 0.2681, 0.3062, 0.3337, 0.3517, 0.362, 0.3662),
}

OUTPUT_BASED = {
    2: (0.0,) * 7,
    3: (0.2087, 0.2087, 0.2087, 0.2087, 0.2087, 0.2087, 0.2087),
    4: (0.1581, 0.2352, 0.2738, 0.2928, 0.3102, 0.3154, 0.3273),
    5: (0.2111, 0.2848, 0.3019, 0.3309, 0.3479, 0.3611, 0.3741),
    6: (0.2164, 0.2922, 0.3565, 0.3924, 0.4061, 0.4168, 0.4225),
    7: (0.209, 0.3313, 0.3734, 0.3931, 0.4035, 0.4108, 0.4298),
    8: (0.2267, 0.3409, 0.4029, 0.423, 0.4379, 0.4543, 0.4599),
    9: (0.2122, 0.3653, 0.4055, 0.4225, 0.4445, 0.4587, 0.4747),
}


class Thresholds(NamedTuple):
    input_based: float | None = None
    output_based: float | None = None
    source: str | None = None


def consistency_index(a: Floats | float, size: Ints | int) -> Floats:
    """The greatest epsilon* of judgments that stay within a_bw = a."""
    three_criteria = (2 * a + 1 - np.sqrt(8 * a + 1)) / 2
    index: Floats = np.maximum(three_criteria, (a - 1) / 2 * (size >= 4))
    return index


@lru_cache(maxsize=4096)
def thresholds_for(scale: Scale, a_bw: float, size: int, choice: str) -> Thresholds:
    """The published ones where there are any; elsewhere, if `choice` is "computed", ours."""
    step = scale.values.index(a_bw) + 1
    if scale == SAATY and step in INPUT_BASED and size in SIZES:
        column = size - SIZES.start
        return Thresholds(INPUT_BASED[step][column], OUTPUT_BASED[step][column], "published")
    if choice != "computed" or step == 1 or size not in COMPUTED_SIZES:
        return Thresholds()
    from bwmtree.solvers._counted_thresholds import greatest_epsilon, input_threshold

    output_based = greatest_epsilon(scale, step, size) / float(consistency_index(a_bw, size))
    return Thresholds(input_threshold(scale, step, size), output_based, "computed")


def can_be_computed(answer: Judgments) -> bool:
    return answer.in_steps and answer.a_bw > 1 and len(answer.x) in COMPUTED_SIZES
