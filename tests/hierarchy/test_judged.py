"""Alternatives that are compared by the method itself, under each criterion."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import bwmtree
from bwmtree import PCS, Analysis, Hierarchy, InputError
from bwmtree.io._writing.sections.of_result import result_sections
from tests.hierarchy.brute_force import box, corners, global_weights
from tests.oracles import random_steps
from tests.samples import save

CLAIMS = Path(__file__).parents[1] / "data" / "claims"
FLATS, MAP = CLAIMS / "judged_alternatives.xlsx", CLAIMS / "judged_alternatives.map.csv"
WEIGHTS = [["criterion", "weight"], ["Rent", 0.5], ["Transit", 0.3], ["Noise", 0.2]]
SHAPES = [
    {"G": "abcd", "a": "XYZ", "b": "ZXY", "c": "YZX", "d": "XZY"},
    {"G": "Abc", "A": "bde", "b": "WXYZ", "c": "ZYXW", "d": "XWZY", "e": "WXYZ"},
    {"G": "AB", "A": "abc", "B": "d", "a": "YX", "b": "XY", "c": "XY", "d": "YX"},
]


def evenly(shape, **options):
    study = Hierarchy("G", **options)
    for parent, children in shape.items():
        study.add_weights(parent, dict.fromkeys(children, 1 / len(children)))
    return study


def two_criteria():
    """Priorities 4/7, 2/7, 1/7 under a, which weighs 3/4, and 1/8, 6/8, 1/8 under b."""
    study = Hierarchy("G")
    study.add("G", PCS([1, 3], [3, 1], list("ab")))
    study.add("a", PCS([1, 2, 4], [4, 2, 1], list("XYZ")))
    study.add("b", PCS([1, 6, 6], [6, 1, 1], list("YZX")))
    return study


@pytest.mark.parametrize("seed", range(9))
def test_intervals_wins_and_settled_pairs_match_every_corner(seed):
    rng, shape = np.random.default_rng(seed), SHAPES[seed % 3]
    study, local = Hierarchy("G"), {}
    for parent, children in shape.items():
        if len(children) == 1:
            study.add_weights(parent, {children: 1})
            local[parent] = np.ones((1, 1))
            continue
        x, y = random_steps(rng, len(children), tidy=seed % 2)
        study.add(parent, PCS(x, y, list(children)))
        local[parent] = corners(*box(x, y))
    picks = np.indices([len(own) for own in local.values()]).reshape(len(shape), -1)
    truth = global_weights(
        shape, {p: local[p][pick].T for p, pick in zip(shape, picks, strict=True)}
    )
    result = study.solve(judged_alternatives=True)
    criteria = [name for name in shape if name.islower()]
    assert sorted(result.ranking["criterion"]) == sorted(criteria)
    assert sorted(result.alternatives["alternative"]) == sorted(shape["b"])
    for table in (result.ranking, result.alternatives):
        for name, lower, upper in zip(table.iloc[:, 0], table.lower, table.upper, strict=True):
            assert [lower, upper] == approx([truth[name].min(), truth[name].max()], abs=1e-6)
    for win in result.wins.itertuples():
        least = (truth[win.above] - truth[win.below]).min()
        assert win.least_lead == approx(least, abs=1e-6)
        assert win.certain == (least > 1e-6)
    order, weights = list(result.ranking["criterion"]), list(result.ranking["weight"])
    unsettled = Analysis(result).unsettled
    found = set(zip(unsettled["above"], unsettled["below"], strict=True))
    for i, above in enumerate(order):
        for j, below in enumerate(order[i + 1 :], i + 1):
            least = (truth[above] - truth[below]).min()
            if abs(least) > 1e-6 and weights[i] - weights[j] > 1e-6:
                assert ((above, below) in found) == (least < 0)


@pytest.mark.parametrize("model", ["nonlinear", "linear", "multiplicative"])
def test_a_score_is_the_weighted_sum_of_priorities(model):
    result = two_criteria().solve(model, judged_alternatives=True)
    assert list(result.alternatives["alternative"]) == ["X", "Y", "Z"]
    scores = [3 / 7 + 1 / 32, 3 / 14 + 6 / 32, 3 / 28 + 1 / 32]
    assert list(result.alternatives["score"]) == approx(scores)
    assert list(result.weights_for(["b", "a"])) == approx([0.25, 0.75])
    assert {notice.code for notice in result.notices} <= {"tie_ignored"}
    (hierarchy,) = (s for s in result_sections(result._tables) if s.title == "Hierarchy")
    assert "Criterion or alternative" in hierarchy.headings
    parts = [(r["local"], r["global"]) for r in hierarchy.table.records() if r["criterion"] == "Y"]
    assert parts == [approx((2 / 7, 3 / 14)), approx((6 / 8, 6 / 32))]


def test_the_bayesian_model_gives_credible_intervals():
    result = two_criteria().solve("bayesian", judged_alternatives=True)
    solved = result._tables.solved
    top, *under = (group.posterior.draws for group in solved.combined)
    by_name = dict(zip([group.name for group in solved.structure.groups[1:]], under, strict=True))
    draws = top[0] * by_name["a"][1] + top[1] * by_name["b"][0]
    row = result.alternatives.set_index("alternative").loc["Y"]
    assert [row.lower, row.upper] == approx(np.quantile(draws, [0.025, 0.975]))
    assert result.wins is None


def test_without_the_setting_it_is_suggested_once():
    result = two_criteria().solve()
    assert list(result.ranking["criterion"]) == ["X", "Y", "Z"] and result.alternatives is None
    assert sum("option judged_alternatives" in notice.message for notice in result.notices) == 1
    partly_shared = evenly({"G": "ab", "a": "XY", "b": "YZ"}).solve()
    assert [notice.code for notice in partly_shared.notices] == ["shared_criterion"]


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        ({"G": "ab"}, "nothing is compared under 'a', 'b'"),
        ({"G": "abc", "a": "XY", "b": "XYZ", "c": "XYZ"}, "'a' lacks 'Z', unlike 'b'"),
        ({"G": "abc", "a": "XY", "b": "XY"}, "under 'a', but not under 'c' of 'G'"),
        ({"G": "abC", "C": "de", "a": "XY", "b": "XY"}, "not under 'd', 'e' of 'C'"),
        ({"G": "abX", "a": "XY", "b": "XY"}, "'G' has criteria .* the alternatives 'X'"),
    ],
)
def test_the_alternatives_must_be_the_same_throughout(shape, message):
    with pytest.raises(InputError, match=message):
        evenly(shape).solve(judged_alternatives=True)


def test_rated_and_judged_alternatives_do_not_mix():
    study = two_criteria()
    study.set_alternatives(pd.DataFrame({"a": [1, 2], "b": [2, 1]}, ["X", "Y"]))
    with pytest.raises(InputError, match="Leave out the table or the setting"):
        study.solve(judged_alternatives=True)


def test_separate_names_leave_the_alternatives_whole():
    study = evenly({"G": "ab", "a": "XY", "b": "XY"}, repeated_names="separate")
    assert list(study.solve(judged_alternatives=True).alternatives["alternative"]) == ["X", "Y"]
    shape = {"G": "AB", "A": "ab", "B": "ac", "a": "XY", "b": "XY", "c": "XY"}
    with pytest.raises(InputError, match="'a' cannot be kept apart"):
        evenly(shape, repeated_names="separate").solve(judged_alternatives=True)


def test_criteria_without_weights_are_told_how_to_get_them():
    with pytest.raises(InputError, match=r"no weights yet.*columns criterion and weight") as error:
        bwmtree.read(FLATS, map=MAP)
    assert len(error.value.problems) == 1


def test_a_file_of_weights_is_no_expert(cli, tmp_path):
    weights = save(tmp_path / "weights.csv", WEIGHTS)
    result = bwmtree.read(FLATS, weights, map=MAP).solve(judged_alternatives=True)
    assert list(result.panel["expert"]) == ["P1", "P2", "P3", "P4", "P5"]
    assert list(result.ranking["weight"]) == approx([0.5, 0.3, 0.2])
    assert not {"skipped_group", "shared_criterion"} & {notice.code for notice in result.notices}
    code, out, _ = cli("solve", FLATS, weights, "--map", MAP, "--judged-alternatives", "--out=r.md")
    report = Path("r.md").read_text("utf-8")
    assert code == 0 and "5 experts" in out and "6 experts" not in report


def test_files_of_weights_for_one_group_are_experts(tmp_path):
    files = [save(tmp_path / f"{name}.csv", WEIGHTS) for name in ("Ann", "Bo")]
    result = bwmtree.read(CLAIMS / "judged_alternatives.clean.csv", *files).solve()
    assert list(result.panel["expert"])[-2:] == ["Ann", "Bo"]


def test_the_setting_is_saved(tmp_path):
    bwmtree.write(two_criteria().solve(judged_alternatives=True), tmp_path / "judged.xlsx")
    bwmtree.write(two_criteria(), tmp_path / "plain.xlsx")
    judged, plain = (
        dict(pd.read_excel(tmp_path / f"{name}.xlsx", "Settings").to_numpy()[:, :2])
        for name in ("judged", "plain")
    )
    assert (judged["judged_alternatives"], plain["judged_alternatives"]) == ("yes", "no")
    assert list(bwmtree.read(tmp_path / "judged.xlsx").solve().ranking["criterion"]) == ["a", "b"]
