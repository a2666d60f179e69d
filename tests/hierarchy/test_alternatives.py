import numpy as np
import pandas as pd
import pytest
from pytest import approx

from bwmtree import Hierarchy, InputError
from tests.hierarchy.brute_force import random_study

OFFERS = pd.DataFrame(
    {"Service": [3.0, 9, 6], "Price": [100.0, 400, 200], "Quality": [5.0, 8, 2]}, index=list("XYZ")
)


def scored(frame, directions=None, **options):
    study = Hierarchy("G")
    study.add_weights("G", {"Price": 0.5, "Quality": 0.3, "Service": 0.2})
    study.set_alternatives(frame, directions)
    return study.solve(**options)


def scores(result):
    return result.alternatives.set_index("alternative").score[list("XYZ")].to_numpy()


@pytest.mark.parametrize("seed", range(8))
def test_score_intervals_and_certain_wins_equal_brute_force(seed):
    study, options, corners = random_study(seed)
    leaves = study.solve().ranking.criterion.tolist()
    frame = pd.DataFrame(
        np.random.default_rng(seed).normal(size=(6, len(leaves))), list("UVWXYZ"), leaves
    )
    study.set_alternatives(frame)
    result = study.solve(normalisation="none", **options)
    totals = {
        name: sum(row[leaf] * corners[leaf] for leaf in leaves) for name, row in frame.iterrows()
    }
    for row in result.alternatives.itertuples():
        total = totals[row.alternative]
        assert (row.lower, row.upper) == approx((total.min(), total.max()), abs=1e-6)
    assert len(result.wins) == 15
    for row in result.wins.itertuples():
        least = (totals[row.above] - totals[row.below]).min()
        assert (row.least_lead, row.certain) == (approx(least, abs=1e-6), least > 0)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [("minmax", "minmax"), ("max", "linear"), ("sum", "sum"), ("vector", "vector")],
)
def test_hand_over_to_pymcdm(ours, theirs):
    from pymcdm import methods, normalizations

    result = scored(OFFERS, {"Price": "min"}, normalisation=ours)
    method = methods.WSM(getattr(normalizations, f"{theirs}_normalization"))
    weights = result.weights_for(OFFERS.columns)
    assert scores(result) == approx(method(OFFERS.to_numpy(), weights, np.array([1, -1, 1])))


def test_hand_over_to_scikit_criteria():
    import skcriteria
    from skcriteria.agg.simple import WeightedSumModel

    result = scored(OFFERS, normalisation="none")
    matrix = skcriteria.mkdm(
        OFFERS.to_numpy(), [max] * 3, weights=result.weights_for(OFFERS.columns)
    )
    assert scores(result) == approx(WeightedSumModel().evaluate(matrix).e_.score)
    assert scores(result)[0] == approx(0.5 * 100 + 0.3 * 5 + 0.2 * 3)


def test_constant_zero_and_negative_columns():
    frame = OFFERS.assign(Service=0, Quality=[-4, 0, 4], Notes=["a", "b", "c"])
    frame = pd.concat(
        [frame, pd.DataFrame([["max", "min", "max", None]], ["Direction"], frame.columns)]
    )
    result = scored(frame)
    assert scores(result) == approx([0.5 + 0.2, 0.15 + 0.2, 0.5 * 2 / 3 + 0.3 + 0.2])
    assert [notice.code for notice in result.notices] == ["unused_column", "constant_column"]
    assert np.isfinite(scores(scored(frame, normalisation="vector"))).all()
    with pytest.raises(InputError, match=r"'Quality' holds -4.*Use minmax"):
        scored(frame, normalisation="sum")


@pytest.mark.parametrize(
    ("frame", "directions", "cause"),
    [
        (
            OFFERS.rename(columns={"Price": "Prize"}),
            None,
            "'Price' has no column. Did you mean 'Prize'",
        ),
        (OFFERS.assign(price=1), None, "several columns"),
        (OFFERS.assign(Price=[1, None, 3]), None, "alternative 'Y', column 'Price'"),
        (OFFERS.assign(Price=["1,200", "2", "3"]), None, "could be 1200 or 1.200"),
        (OFFERS, {"Price": "low"}, "Give max or min"),
        (OFFERS, {"Prize": "min"}, "has a direction but no column"),
        (OFFERS.set_axis(list("XXZ")), None, "'X' has several rows"),
    ],
)
def test_bad_alternatives(frame, directions, cause):
    with pytest.raises(InputError, match=cause):
        scored(frame, directions)


@pytest.mark.parametrize("columns", [["Price", "Quality"], [*OFFERS.columns, "Notes"]])
def test_weights_are_handed_over_whole_or_not_at_all(columns):
    with pytest.raises(InputError):
        scored(OFFERS).weights_for(columns)
