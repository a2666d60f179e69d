import numpy as np
import pytest
from pytest import approx

from bwmtree import PCS, InputError, solve_batch
from tests import oracles


@pytest.mark.parametrize("model", ["nonlinear", "linear", "multiplicative"])
@pytest.mark.parametrize(("ties", "scale"), [(True, None), (False, None), (True, "lootsma")])
def test_each_row_equals_its_own_pcs(model, ties, scale):
    rng = np.random.default_rng(1)
    rows = [oracles.random_steps(rng, 5, tidy=i % 2) for i in range(4000)]
    rows[0], rows[97] = ([1] * 5, [1] * 5), ([1, 2, 1, 1, 3], [1, 2, 1, 1, 2])
    x, y = np.array(rows).transpose(1, 0, 2)
    batch = solve_batch(x, y, model=model, ties=ties, scale=scale)
    for i in range(0, len(rows), 97):
        one = PCS(*rows[i], scale=scale).solve(model, ties=ties)
        for name in ("weights", "lower", "upper", "epsilon", "consistency_ratio"):
            assert getattr(batch, name)[i] == approx(np.asarray(getattr(one, name)), abs=1e-12)


def test_rows_equal_the_linear_programs():
    rng = np.random.default_rng(2)
    rows = [oracles.random_steps(rng, 6, tidy=False) for _ in range(5)]
    batch = solve_batch(*zip(*rows, strict=True))
    assert batch.epsilon == approx([oracles.nonlinear(*row)[0] for row in rows], abs=1e-7)


def test_bad_rows_are_named_by_index():
    x, y = np.tile([1.0, 2, 4], (20_000, 1)), np.tile([4.0, 2, 1], (20_000, 1))
    x[3, 1], y[19_999, 1], x[7, 0], y[12_000] = np.nan, 0.5, 2, [1, 2, 4]
    with pytest.raises(InputError) as error:
        solve_batch(x, y)
    assert [p.split(":")[0] for p in error.value.problems] == [
        "rows 3, 19999",
        "row 7",
        "row 12000",
    ]


@pytest.mark.parametrize(
    ("x", "y"),
    [([1, 2], [2, 1]), ([[1, 2]], [[2, 1, 1]]), ([["a", 2]], [[2, 1]]), ([[1, np.inf]], [[2, 1]])],
)
def test_what_is_no_batch_is_refused(x, y):
    with pytest.raises(InputError):
        solve_batch(x, y)


def test_an_empty_batch_and_single_criteria():
    assert solve_batch(np.empty((0, 3)), np.empty((0, 3))).weights.shape == (0, 3)
    assert solve_batch([[1]], [[1]]).weights.tolist() == [[1]]
