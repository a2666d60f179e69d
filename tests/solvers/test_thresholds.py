from itertools import product

import numpy as np
import openpyxl
import pytest
from pytest import approx

import bwmtree
from bwmtree import PCS
from bwmtree.solvers._counted_thresholds import input_threshold
from bwmtree.solvers._scales import SAATY, SCALES, as_scale
from tests.oracles import random_steps
from tests.solvers.test_consistency import THRESHOLDS
from tests.solvers.test_repair import SLIPS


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


def test_the_published_value_stands_where_there_is_one_and_ours_elsewhere():
    wide = PCS([1, 9, *[3] * 10], [9, 1, *[4] * 10])
    without = wide.solve(thresholds="published")
    assert without.acceptable is None and "thresholds to computed" in without.notices[0].message
    solved = wide.solve()
    assert (solved.threshold, solved.threshold_source, solved.acceptable) == (
        approx(0.3709, abs=5e-5),
        "computed",
        True,
    )
    solved = PCS([1, 3, 9], [9, 4, 1]).solve()
    assert (solved.threshold, solved.threshold_source) == (0.1359, "published")
    assert PCS([1, 9, *[3] * 19], [9, 1, *[4] * 19]).solve().acceptable is None


def test_a_reversed_vector_fails_a_computed_threshold_too():
    solved = PCS([1, 9, *[3] * 10], [1, 1, *[3] * 10]).solve()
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
        if abs(new_x - x).sum() + abs(new_y - y).sum() < steps and new_x[w] == new_y[b] > 1:
            nearer = PCS(new_x, new_y, **roles).solve(**options)
            assert not nearer.acceptable or nearer.epsilon > PCS(x, y, **roles).solve().epsilon


def test_a_study_names_them_as_ours_and_keeps_the_setting(tmp_path):
    study = bwmtree.Hierarchy("G")
    study.add("G", PCS([1, 3, 4, 5, 9], [9, 7, 5, 5, 1], scale="lootsma"))
    assert "no_verdict" in {notice.code for notice in study.solve(thresholds="published").notices}
    result = study.solve()
    again = bwmtree.read(*bwmtree.write(result, tmp_path / "r.xlsx")).solve().groups.loc[0]
    assert (again.threshold, again.threshold_source) == (approx(0.064, abs=5e-4), "computed")
    assert (
        "bwmtree's own"
        in bwmtree.write(result, tmp_path / "r.md")[0].read_text("utf-8").partition("## Methods")[2]
    )


@pytest.mark.parametrize(("name", "who"), [("infinite_cr.csv", "Eve"), ("ten.csv", "A")])
def test_check_fails_an_infinite_cr_and_a_cr_of_1_among_ten_criteria(cli, name, who):
    code, out, _ = cli("check", SLIPS / name)
    assert code == 1 and f"- {who}, " in out.partition("What to change")[2]
    groups = bwmtree.read(SLIPS / name).solve().groups.dropna(subset="expert")
    assert dict(zip(groups.expert, groups.acceptable, strict=True)) == {
        expert: expert != who for expert in groups.expert
    }


@pytest.mark.parametrize("options", [{}, {"thresholds": "published"}, {"max_cr": 100}])
@pytest.mark.parametrize("model", ["nonlinear", "linear", "multiplicative"])
@pytest.mark.parametrize("rest", [[2], [2.5], [3] * 25])
def test_an_infinite_cr_is_unacceptable(rest, model, options):
    pcs = PCS([1, 1, *rest], [1, 1, *rest])
    solved = pcs.solve(model, **options)
    said = {notice.code: notice.message for notice in solved.notices}
    assert solved.acceptable is False and "CR is infinite" in said["unacceptable"]
    repaired = pcs.repair(**options).pcs
    assert repaired is None if rest == [2.5] else repaired.solve(**options).acceptable


def stored(path, settings, wild):
    """Two experts on ten criteria. One gives 9 to 1, 9 times over; the other is wild."""
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Judgments"
    sheet.append(["expert", "criterion", "best_to_others", "others_to_worst"])
    for expert, (x, y) in {"A": ([1] + [9] * 9, [9] + [1] * 9), "B": wild}.items():
        for i in range(10):
            sheet.append([expert, f"C{i}", x[i], y[i]])
    sheet = book.create_sheet("Settings")
    for row in {"setting": "value", "drop_unacceptable": "yes", **settings}.items():
        sheet.append(row)
    book.save(path)
    return path


def shares(path):
    return bwmtree.read(path).solve().groups.dropna(subset="expert").share.tolist()


CR_OF_1 = [1] + [9] * 9, [9] * 9 + [1]
INFINITE = ([1, 1] + [4] * 8,) * 2


@pytest.mark.parametrize("wild", [CR_OF_1, INFINITE])
@pytest.mark.parametrize("number", [1, 2, 3, 4, None])
def test_an_older_workbook_drops_nobody_whom_it_kept(tmp_path, number, wild):
    path = stored(tmp_path / "study.xlsx", {"format": number}, wild)
    expected = [0.5, 0.5] if number in (1, 2, 3) else [1, 0]
    (again,) = bwmtree.write(bwmtree.read(path).solve(), tmp_path / "again.xlsx")
    assert shares(path) == shares(again) == expected


def test_an_older_workbook_that_chose_computed_thresholds_keeps_its_numbers(tmp_path):
    settings = {"format": 3, "thresholds": "computed"}
    assert shares(stored(tmp_path / "a.xlsx", settings, CR_OF_1)) == [1, 0]
    assert shares(stored(tmp_path / "b.xlsx", settings, INFINITE)) == [0.5, 0.5]


def test_an_older_workbook_without_settings_of_its_own_can_be_written_as_csv(tmp_path):
    path = stored(tmp_path / "a.xlsx", {"format": 3, "drop_unacceptable": "no"}, CR_OF_1)
    assert shares(*bwmtree.write(bwmtree.read(path), tmp_path / "a.csv")) == [0.5, 0.5]
