import numpy as np
import pytest
from pytest import approx
from scipy.stats import friedmanchisquare

from bwmtree import PCS, Hierarchy, InputError


def panel(**answers):
    study = Hierarchy("G")
    for expert, (x, y) in answers.items():
        study.add("G", PCS(x, y), expert)
    return study


def local(result):
    return result.weights["local"].to_numpy()


OPPOSED = {"E1": ([1, 2, 4], [4, 2, 1]), "E2": ([6, 2, 1], [1, 3, 6])}
FIRST, SECOND = np.array([4, 2, 1]) / 7, np.array([1, 3, 6]) / 10


@pytest.mark.parametrize("model", ["nonlinear", "linear", "multiplicative"])
def test_means_of_weights(model):
    study, shares = panel(**OPPOSED), {"E1": 1, "E2": 3}
    arithmetic = study.solve(model, aggregate="arithmetic", expert_weights=shares)
    assert local(arithmetic) == approx(0.25 * FIRST + 0.75 * SECOND)
    auto, product = study.solve(model, expert_weights=shares), FIRST**0.25 * SECOND**0.75
    assert local(auto) == approx(product / product.sum())
    assert auto.groups["aggregate"].tolist() == ["geometric", None, None]
    assert auto.groups["share"].tolist()[1:] == [0.25, 0.75]
    assert auto.experts["local"].tolist() == approx([*FIRST, *SECOND])


def test_averaging_judgments_around_different_ends_names_the_experts():
    with pytest.raises(InputError, match=r"'E1': best 'c1'.*'E2': best 'c3'"):
        panel(**OPPOSED).solve(aggregate="judgments")


def test_a_tie_can_supply_the_shared_best():
    result = panel(E1=([1, 1, 4], [4, 4, 1]), E2=([4, 1, 4], [1, 4, 1])).solve()
    assert result.groups.loc[0, ["aggregate", "best", "worst"]].tolist() == [
        "judgments",
        ["c2"],
        ["c3"],
    ]
    assert local(result) == approx(np.array([2, 4, 1]) / 7)


def test_an_expert_of_weight_zero_does_not_count():
    result = panel(**OPPOSED).solve(aggregate="judgments", expert_weights={"E1": 0, "E2": 1})
    assert local(result) == approx(SECOND)


def test_a_consistent_aggregate_does_not_hide_its_experts():
    result = panel(E1=([1, 4, 4], [4, 4, 1]), E2=([1, 1, 4], [4, 1, 1])).solve()
    assert result.groups["acceptable"].tolist() == [True, False, False]
    assert result.groups.loc[0, "unacceptable_answers"] == 2
    assert [notice.code for notice in result.notices] == ["unacceptable"] * 2
    assert set(result.repairs["expert"]) == {"E1", "E2"}


def test_unacceptable_answers_are_left_out_only_on_request():
    study = panel(E1=OPPOSED["E1"], E2=([1, 9, 9], [9, 9, 1]))
    assert local(study.solve()) != approx(FIRST)
    result = study.solve(drop_unacceptable=True)
    assert local(result) == approx(FIRST)
    assert [n.message[:6] for n in result.notices if n.code == "left_out"] == ["E2, G:"]
    with pytest.raises(InputError, match="G: no acceptable answer"):
        panel(E2=([1, 9, 9], [9, 9, 1])).solve(drop_unacceptable=True)


def test_a_skipped_group_is_decided_by_the_others():
    study = panel(**OPPOSED)
    study.add("c1", PCS([1, 3], [3, 1], ["a", "b"]), "E2")
    result = study.solve(expert_weights={"E1": 9, "E2": 1})
    assert local(result)[3:] == approx([0.75, 0.25])
    assert [(n.code, "'E1'" in n.message) for n in result.notices] == [("skipped_group", True)]
    assert result.experts["global"].tolist()[-2:] == approx([0.075, 0.025])


def test_given_weights_join_a_panel():
    study = panel(E1=OPPOSED["E1"])
    study.add_weights("G", {"c3": 0.6, "c2": 0.3, "c1": 0.1}, "E2")
    assert local(study.solve(aggregate="arithmetic")) == approx((FIRST + SECOND) / 2)


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        ({"E1": 1}, "no expert weight is given for 'E2'"),
        ({"E1": 1, "E2": 1, "E22": 1}, "'E22' has an expert weight but no answers"),
        ({"E1": -1, "E2": 1}, "negative"),
        ({"E1": 0, "E2": 0}, "weight 0"),
    ],
)
def test_bad_expert_weights(weights, cause):
    with pytest.raises(InputError, match=cause):
        panel(**OPPOSED).solve(expert_weights=weights)


def test_kendall_w_equals_friedmans_statistic_with_ties():
    rng = np.random.default_rng(3)
    for _ in range(20):
        ratios = np.hstack([np.tile([8, 1], (4, 1)), rng.choice([1, 2, 4, 8], (4, 3))])
        ratios = rng.permuted(ratios, axis=1)
        groups = panel(**{f"E{k}": (8 / r, r) for k, r in enumerate(ratios)}).solve().groups
        assert groups.loc[0, "kendall_w"] == approx(friedmanchisquare(*ratios.T).statistic / 16)
