from itertools import product

import numpy as np
import pytest
from pytest import approx

import bwmtree
from bwmtree import PCS
from bwmtree.solvers._counted_thresholds import input_threshold
from bwmtree.solvers._scales import SAATY, SCALES, as_scale
from tests.oracles import random_steps
from tests.solvers.test_consistency import THRESHOLDS


def by_enumeration(values, step, size):
    """Every answer is written out, and the rule of docs/consistency.md applied to them."""
    a, steps = values[step - 1], np.arange(step, dtype=np.int8)
    rest = np.array(np.meshgrid(*[steps] * (2 * size - 4))).reshape(2, size - 2, -1)
    ends = np.array([[0, step - 1], [step - 1, 0]], np.int8)[..., None].repeat(rest.shape[2], 2)
    x, y = np.concatenate([ends, rest], axis=1)
    orderly = (np.sign(x[:, None] - x) == np.sign(y - y[:, None])).all(axis=(0, 1))
    ratios = (abs(np.take(values, x) * np.take(values, y) - a).max(axis=0) / (a * a - a)).round(11)
    if step <= 3:
        return ratios[orderly].max()
    levels = np.unique(ratios)
    f_a, f_u = (
        np.searchsorted(np.sort(ratios[m]), levels, "right") / m.sum() for m in (orderly, ~orderly)
    )
    return np.interp(0.5, f_u / (1 - f_a + f_u), levels)


@pytest.mark.parametrize("scale", [*SCALES, "1,1.5,2,3,4,5,6,8,10"])
def test_counting_equals_enumeration(scale):
    scale = as_scale(scale)
    for step, size in product(range(2, 10), (3, 4, 5)):
        expected = by_enumeration(scale.values, step, size)
        assert input_threshold(scale, step, size) == approx(expected, abs=1e-9), (step, size)


def test_beside_the_published_values():
    gaps = {
        (int(step), size): abs(input_threshold(SAATY, int(step), size) - published)
        for step, row in THRESHOLDS["input_based"].items()
        for size, published in enumerate(row, 3)
    }
    assert max(gap for (step, _), gap in gaps.items() if step <= 3) < 1e-4
    rest = [gap for (step, _), gap in gaps.items() if step > 3]
    assert len(rest) == 42 and np.median(rest) < 0.0035 and max(rest) < 0.0475


def test_the_published_value_stands_where_there_is_one_and_the_default_points_on():
    wide = PCS([1, 9, *[3] * 10], [9, 1, *[4] * 10])
    assert (
        wide.solve().acceptable is None
        and "thresholds to computed" in wide.solve().notices[0].message
    )
    solved = wide.solve(thresholds="computed")
    assert (solved.threshold, solved.threshold_source, solved.acceptable) == (
        approx(0.3709, abs=5e-5),
        "computed",
        True,
    )
    solved = PCS([1, 3, 9], [9, 4, 1]).solve(thresholds="computed")
    assert (solved.threshold, solved.threshold_source) == (0.1359, "published")
    assert PCS([1, 9, *[3] * 19], [9, 1, *[4] * 19]).solve(thresholds="computed").acceptable is None


def test_a_reversed_vector_fails_a_computed_threshold_too():
    solved = PCS([1, 9, *[3] * 10], [1, 1, *[3] * 10]).solve(thresholds="computed")
    assert solved.input_consistency_ratio < solved.threshold and solved.acceptable is False


@pytest.mark.parametrize("seed", range(12))
def test_repairs_reach_the_computed_threshold_in_the_fewest_steps(seed):
    rng, options, repair = np.random.default_rng(seed), {"thresholds": "computed"}, None
    while repair is None:
        x, y = random_steps(rng, 3, tidy=seed % 2)
        roles = {"best": f"c{x.index(1) + 1}", "scale": "lootsma"}
        roles["worst"] = next(f"c{i + 1}" for i in range(3) if y[i] == 1 and i != x.index(1))
        repair = (
            PCS(x, y, **roles).repair(**options) if len(set(zip(x, y, strict=True))) == 3 else None
        )
    assert repair.pcs.solve(**options).acceptable
    steps = (repair.changes.current - repair.changes.proposed).abs().sum()
    b, w = (int(roles[end][1]) - 1 for end in ("best", "worst"))
    for new in product(range(1, 10), repeat=4):
        new_x, new_y = np.insert(new[:2], b, 1), np.insert(new[2:], w, 1)
        if abs(new_x - x).sum() + abs(new_y - y).sum() < steps and max(new_x[w], new_y[b]) > 1:
            assert not PCS(new_x, new_y, **roles).solve(**options).acceptable


def test_a_study_names_them_as_ours_and_keeps_the_setting(tmp_path):
    study = bwmtree.Hierarchy("G")
    study.add("G", PCS([1, 3, 4, 5, 9], [9, 7, 5, 5, 1], scale="lootsma"))
    assert "no_verdict" in {notice.code for notice in study.solve().notices}
    result = study.solve(thresholds="computed")
    again = bwmtree.read(*bwmtree.write(result, tmp_path / "r.xlsx")).solve().groups.loc[0]
    assert (again.threshold, again.threshold_source) == (approx(0.064, abs=5e-4), "computed")
    assert (
        "bwmtree's own"
        in bwmtree.write(result, tmp_path / "r.md")[0].read_text("utf-8").partition("## Methods")[2]
    )
