"""How well judgments agree with themselves, whichever model gives the weights."""

import math
from operator import mul
from typing import NamedTuple

import numpy as np

from bwmtree._settings import Settings
from bwmtree.solvers._judgments import Judgments
from bwmtree.solvers._scales import SAATY
from bwmtree.solvers._system import Floats, Ints
from bwmtree.solvers._thresholds import Thresholds, consistency_index, thresholds_for

# Scales with irrational values are consistent only up to rounding.
ROUNDING = 1e-12
RATIO_NAMES = {True: "CR", False: "input-based CR"}  # by whether CR decides
_NONE = Thresholds()


class Consistency(NamedTuple):
    consistency_ratio: float
    input_consistency_ratio: float | None  # None for fuzzy judgments
    threshold: float | None
    output_threshold: float | None
    acceptable: bool | None
    threshold_source: str | None

    def is_decided_by_cr(self, max_cr: float | None) -> bool:
        """Under the user's limit, where it is infinite, or where only it fails the judgments."""
        if max_cr is not None or math.isinf(self.consistency_ratio):
            return True
        passes_input = (self.input_consistency_ratio or 0) <= (self.threshold or 0) + ROUNDING
        return self.acceptable is False and passes_input

    def ratio(self, is_cr: bool) -> float:
        input_based = None if is_cr else self.input_consistency_ratio
        return self.consistency_ratio if input_based is None else input_based


def consistency_ratio(epsilon: Floats, a: Floats, size: Ints | int) -> Floats:
    with np.errstate(divide="ignore"):
        # Adding 1 to the index under a zero makes 0 / 0 a plain 0.
        ratio: Floats = epsilon / (consistency_index(a, size) + (epsilon == 0))
    return ratio


def _input_ratio(miss: float, a: float) -> float:
    if a == 1:
        return math.inf if miss else 0.0
    return miss / (a * a - a)


def local_input_ratios(judgments: Judgments) -> list[float]:
    """Each criterion's input-based ratio (Liang, Brunelli and Rezaei 2020)."""
    a = judgments.a_bw
    return [_input_ratio(abs(p - a), a) for p in map(mul, judgments.x, judgments.y)]


def assess(
    judgments: Judgments, ratio: float, settings: Settings, *, in_steps: bool = True
) -> Consistency:
    """The verdict, given the consistency ratio. It is None where no threshold decides.

    `in_steps` is false for a mean of other scales' values, which is whole only by chance.
    """
    a, max_cr = judgments.a_bw, settings.max_cr
    acceptable: bool | None
    if settings.model == "fuzzy":
        acceptable = (ratio <= ROUNDING or None) if max_cr is None else ratio <= max_cr + ROUNDING
        return Consistency(ratio, None, None, None, acceptable, None)
    products = list(map(mul, judgments.x, judgments.y))
    input_ratio = _input_ratio(max(max(products) - a, a - min(products)), a)
    threshold, output_threshold, source = _NONE
    if in_steps and judgments.in_steps:
        scale = judgments.scale or SAATY
        threshold, output_threshold, source = thresholds_for(
            scale, a, len(products), settings.thresholds
        )
    if max_cr is not None:
        acceptable = ratio <= max_cr + ROUNDING
    elif threshold is not None:
        acceptable = input_ratio <= threshold + ROUNDING
        # The input-based ratio assumes one answer for a_bw, and hardly feels a second.
        if judgments.has_two_a_bw and output_threshold is not None:
            acceptable = acceptable and ratio <= output_threshold + ROUNDING
    elif math.isinf(ratio) and settings.judge_infinite_cr:
        acceptable = False
    else:
        acceptable = True if input_ratio <= ROUNDING else None
    return Consistency(ratio, input_ratio, threshold, output_threshold, acceptable, source)
