from pathlib import Path

import numpy as np
import pytest

import bwmtree
from bwmtree import PCS
from tests.oracles import ends, nonlinear, random_steps
from tests.solvers.test_consistency import THRESHOLDS

SLIPS = Path(__file__).parents[1] / "data/slips"
VALUES = {None: np.arange(1.0, 10), "lootsma": np.sqrt(2) ** np.arange(9)}


def everything_within(x, y, radius):
    """Every pair of vectors of steps at most `radius` steps away."""
    b, w = ends(x, y)
    rows, spent = np.zeros((1, 0), np.int8), np.zeros(1, int)
    for cell, step in enumerate(x + y):
        options = np.array([1] if cell in (b, len(x) + w) else range(1, 10), np.int8)
        cost = spent[:, None] + abs(options - step)
        row, option = (cost <= radius).nonzero()
        rows, spent = np.column_stack([rows[row], options[option]]), cost[row, option]
    return rows[:, : len(x)], rows[:, len(x) :]


def keeps_ends(x, y, xs, ys, declared):
    b, w = ends(x, y)
    keeps = (ys[:, b] > 1) & (xs[:, w] == ys[:, b])
    for i in range(len(x)):
        for end in (b, w):
            if (x[i], y[i]) == (x[end], y[end]):
                keeps &= (xs[:, i] == xs[:, end]) & (ys[:, i] == ys[:, end])
        if not declared:
            keeps &= ~((xs[:, i] == 1) & (ys[:, i] > ys[:, b]))
            keeps &= ~((ys[:, i] == 1) & (xs[:, i] > xs[:, w]))
    return keeps


def is_acceptable(xs, ys, b, w, scale, max_cr):
    """From the definitions: the published table, or the original model's feasibility."""
    x, y = VALUES[scale][xs - 1], VALUES[scale][ys - 1]
    a, size = np.maximum(x[:, w], y[:, b]), x.shape[1]
    if max_cr is None:
        limits = np.array([0, 0, 0] + [row[size - 3] for row in THRESHOLDS["input_based"].values()])
        return abs(x * y - a[:, None]).max(axis=1) <= limits[a.astype(int)] * (a * a - a)
    index = np.maximum((2 * a + 1 - np.sqrt(8 * a + 1)) / 2, (a - 1) / 2 * (size > 3))
    return has_epsilon_within(xs, ys, b, w, scale, max_cr * index)


def has_epsilon_within(xs, ys, b, w, scale, epsilon):
    x, y = VALUES[scale][xs - 1], VALUES[scale][ys - 1]
    e = np.reshape(epsilon, (-1, 1)) + 1e-13
    floor, ceiling = np.maximum(x - e, 0) * np.maximum(y - e, 0), (x + e) * (y + e)
    for end, answer in ((b, y), (w, x)):
        floor[:, end], ceiling[:, end] = answer[:, end] - e[:, 0], answer[:, end] + e[:, 0]
    return floor.max(axis=1) <= ceiling.min(axis=1)


@pytest.mark.parametrize("seed", range(120))
def test_exhaustive_search_finds_no_smaller_repair(seed):
    rng = np.random.default_rng(seed)
    scale, max_cr = [(None, None), (None, None), (None, 0.15), ("lootsma", 0.1)][seed % 4]
    declared = seed % 5 == 0
    repair = None
    while repair is None:
        x, y = random_steps(rng, 3 + seed // 4 % 3, tidy=rng.random() < 0.5)
        b, w = ends(x, y)
        roles = {"best": f"c{b + 1}", "worst": f"c{w + 1}"} if declared else {}
        pcs = PCS(x, y, scale=scale, **roles)
        repair = pcs.repair(max_cr=max_cr)
    assert_is_the_smallest(x, y, scale, max_cr, roles)


def assert_is_the_smallest(x, y, scale, max_cr, roles):
    pcs, (b, w) = PCS(x, y, scale=scale, **roles), ends(x, y)
    repair, epsilon = pcs.repair(max_cr=max_cr), pcs.solve().epsilon
    proposed = np.array([x, y])
    for change in repair.changes.itertuples():
        cell = int(change.judgment == "others_to_worst"), int(change.criterion[1:]) - 1
        assert proposed[cell] == change.current
        proposed[cell] = change.proposed

    def will_do(xs, ys):
        return (
            keeps_ends(x, y, xs, ys, bool(roles))
            & is_acceptable(xs, ys, b, w, scale, max_cr)
            & has_epsilon_within(xs, ys, b, w, scale, epsilon)
        )

    assert will_do(proposed[:1], proposed[1:]).all()
    assert not will_do(*everything_within(x, y, abs(proposed - [x, y]).sum() - 1)).any()
    assert repair.pcs == PCS(*proposed, scale=scale, **roles)
    assert repair.pcs.solve(max_cr=max_cr).acceptable is True
    assert set(pcs.best) <= set(repair.pcs.best) and set(pcs.worst) <= set(repair.pcs.worst)


def values_of_best_over_worst(pcs):
    return {*pcs.best_to_others[list(pcs.worst)], *pcs.others_to_worst[list(pcs.best)]}


@pytest.mark.parametrize("max_cr", [None, 0.2])
@pytest.mark.parametrize("scale", [None, "lootsma", "salo-hamalainen", "donegan-dodd-mcmaster"])
def test_a_repair_has_one_best_over_worst_and_no_greater_epsilon(scale, max_cr):
    rng, repairs = np.random.default_rng(25), 0
    for _ in range(400):
        x, y = random_steps(rng, int(rng.integers(3, 13)), tidy=rng.random() < 0.7)
        pcs = PCS(x, y, scale=scale)
        if repair := pcs.repair(max_cr=max_cr):
            repairs += 1
            after = repair.pcs.solve(max_cr=max_cr)
            assert len(values_of_best_over_worst(repair.pcs)) == 1, (x, y)
            assert after.acceptable and after.epsilon <= pcs.solve().epsilon + 1e-12, (x, y)
    assert repairs > 200


@pytest.mark.parametrize(
    ("x", "y"),
    [
        ([1, 4, 1, 2], [5, 1, 1, 7]),
        ([1, 1, 1, 3], [5, 1, 1, 1]),
        ([1, 1, 2, 3], [5, 1, 5, 1]),
        ([1, 2, 1, 3], [5, 5, 1, 1]),
        ([1, 1, 3, 3], [5, 1, 3, 1]),
    ],
)
def test_where_the_nearest_acceptable_answer_has_a_greater_epsilon(x, y):
    repaired = PCS(x, y).repair().pcs
    after = nonlinear(repaired.best_to_others.tolist(), repaired.others_to_worst.tolist())[0]
    assert after <= nonlinear(x, y)[0] + 1e-9
    assert_is_the_smallest(x, y, None, None, {})


def test_check_does_not_split_best_over_worst(cli):
    code, out, _ = cli("check", SLIPS / "repair.csv")
    assert code == 1 and "(input-based CR 0.55 → " in out  # (4 x 4 - 5) / (25 - 5)
    (pcs,) = bwmtree.read(SLIPS / "repair.csv").graph.nodes["Goal"]["judgments"].values()
    assert str(pcs.repair()) in out and len(values_of_best_over_worst(pcs.repair().pcs)) == 1
    assert_is_the_smallest([1, 4, 4, 5], [5, 4, 4, 1], None, None, {})


def test_all_who_were_declared_best_stay_best():
    repair = PCS([1, 1, 9, 9], [9, 2, 9, 1], best=["c1", "c2"]).repair()
    assert repair.pcs.best == ("c1", "c2") and repair.pcs.solve().acceptable
    both = ["c1", "c2"]
    assert PCS([1, 1, 3], [1, 1, 3], best=both, worst=both).repair().pcs is None


@pytest.mark.parametrize(
    ("x", "y", "max_cr", "quoted"),
    [
        ([1, 2, 4, 8], [1, 3, 5, 1], None, "(CR 0.78 → "),  # (8 - 1) / 2 over an index of 4.47
        ([1, 2, 1], [1, 2, 1], None, "(CR infinite → "),
        ([1, 9, 9], [9, 9, 1], 0.1, "(CR 1.00 → "),
        ([1, 9, 9], [9, 9, 1], None, "(input-based CR 1.00 → "),
    ],
)
def test_the_message_names_its_ratio(x, y, max_cr, quoted):
    assert quoted in str(PCS(x, y).repair(max_cr=max_cr))


def test_a_repair_reads_as_advice():
    # |2 x 7 - 7| / 42 = 0.17 is over 0.1294; |2 x 6 - 7| / 42 = 0.12 and 1 x 7 = 7 are not.
    repair = PCS([1, 2, 7], [7, 7, 1], ["Price", "Freight", "Duties"]).repair()
    assert repair.at_fault == ("Freight",)
    assert str(repair) == "Freight over the worst is 7; 6 would do (input-based CR 0.17 → 0.12)"


def test_acceptable_judgments_need_no_repair():
    assert PCS([1, 2, 8], [8, 5, 1]).repair() is None


def test_ratios_that_are_not_steps_get_the_cause_but_no_proposal():
    repair = PCS([1, 7.5, 8], [8, 7, 1]).repair(max_cr=0.1)
    assert (repair.at_fault, repair.pcs, len(repair.changes)) == (("c2",), None, 0)
