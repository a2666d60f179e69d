import json
import math
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from bwmtree import PCS
from bwmtree.solvers._ordinal import ordinal_summary
from tests.oracles import random_steps

THRESHOLDS = json.loads((Path(__file__).parents[1] / "data/thresholds.json").read_text("utf-8"))
# Ratandhara and Kumar's table for steps 2 to 9: three criteria, then four or more.
PAPER_CI = {
    "saaty": (
        [0.4384, 1, 1.6277, 2.2984, 3, 3.7250, 4.4688, 5.2279],
        [0.5, 1, 1.6277, 2.2984, 3, 3.7250, 4.4688, 5.2279],
    ),
    "salo-hamalainen": (
        [0.0807, 0.1972, 0.3661, 0.6160, 1, 1.6277, 2.7633, 5.2279],
        [0.1111, 0.25, 0.4286, 0.6667, 1, 1.6277, 2.7633, 5.2279],
    ),
    "lootsma": (
        [0.1597, 0.4384, 0.8980, 1.6277, 2.7563, 4.4688, 7.0307, 10.8211],
        [0.2071, 0.5, 0.9142, 1.6277, 2.7563, 4.4688, 7.0307, 10.8211],
    ),
    "donegan-dodd-mcmaster": (
        [0.0441, 0.1003, 0.1739, 0.2745, 0.4215, 0.6607, 1.1390, 2.8778],
        [0.0629, 0.1358, 0.2235, 0.3342, 0.4835, 0.7071, 1.1390, 2.8778],
    ),
}


def solved(a, size, scale=None):
    return PCS([1] + [a] * (size - 1), [a] + [1] * (size - 1), scale=scale).solve()


@pytest.mark.parametrize("scale", PAPER_CI)
def test_ratandhara_kumar_consistency_index(scale):
    for size, printed in zip((3, 4), PAPER_CI[scale], strict=True):
        ours = [solved(step, size, scale).consistency_index for step in range(2, 10)]
        assert ours == approx(printed, abs=1.5e-4)


def test_liang_2020_thresholds():
    for a in range(3, 10):
        row = [solved(a, size) for size in range(3, 10)]
        assert [s.threshold for s in row] == THRESHOLDS["input_based"][str(a)]
        assert [s.output_threshold for s in row] == THRESHOLDS["output_based"][str(a)]
    assert solved(2, 5).threshold == 0


@pytest.mark.parametrize(
    "pcs",
    [
        PCS([1, 9, 9], [9, 9, 1], scale="lootsma"),
        PCS([1, 7, 7], [7, 7, 1], scale="lootsma"),  # whole values, but not Saaty's
        PCS([1, 8.5, 9], [9, 9, 1]),
        PCS([1, 9, 12], [12, 9, 1]),
        PCS([1] + [9] * 9, [9] * 9 + [1]),
        PCS([1, 2], [9, 1]),
    ],
)
def test_the_published_tables_are_not_extrapolated_but_max_cr_decides(pcs):
    solved = pcs.solve(thresholds="published")
    assert (solved.threshold, solved.acceptable) == (None, None)
    assert pcs.solve(max_cr=0.1).acceptable is False
    assert pcs.solve(max_cr=1.0).acceptable is True


def test_consistent_judgments_on_an_irrational_scale_are_acceptable():
    assert PCS([1, 2, 3], [3, 2, 1], scale="lootsma").solve().acceptable is True


def test_the_ratio_is_never_clipped():
    above = PCS([1, 9, 2], [2, 9, 1]).solve()
    assert above.consistency_ratio > 1
    assert {"above_best_over_worst", "ratio_above_one"} <= {n.code for n in above.notices}
    level = PCS([1, 2, 1], [1, 2, 1]).solve()
    assert level.consistency_ratio == level.input_consistency_ratio == math.inf
    assert level.epsilon == approx((5 - math.sqrt(13)) / 2)  # (2 - e)² = 1 + e


def test_the_ratio_can_rise_when_a_criterion_goes():
    assert PCS([1, 2, 2, 2], [2, 2, 1, 1]).solve().consistency_ratio == approx(0.8769, abs=1e-4)
    assert PCS([1, 2, 2], [2, 2, 1]).solve().consistency_ratio == approx(1)


def test_ratios_above_nine_are_used_with_a_notice():
    solution = PCS([1, 19], [19, 1]).solve()
    assert solution.weights.tolist() == approx([0.95, 0.05])
    assert [notice.code for notice in solution.notices] == ["above_nine"]


def test_ordinal_counts_equal_their_definition():
    rng = np.random.default_rng(0)
    for _ in range(200):
        x, y = map(np.array, random_steps(rng, int(rng.integers(2, 14)), tidy=False))
        dx, dy = np.subtract.outer(x, x), np.subtract.outer(y, y).T
        f = (dx * dy < 0) + 0.5 * ((dx == 0) != (dy == 0))
        pairs = [
            (f"c{i + 1}", f"c{j + 1}") for i, j in combinations(range(len(x)), 2) if f[i, j] == 1
        ]
        pcs = PCS(x, y)
        assert pcs.solve().ordinal_conflicts == pairs
        assert ordinal_summary(pcs._judgments) == approx((len(pairs), f.mean(axis=0).max()))
