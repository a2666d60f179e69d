import csv
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import bwmtree
from bwmtree import PCS, Analysis, InputError
from tests import oracles
from tests.samples import HEADER, leaves, problems, save

DATA = Path(__file__).parents[1] / "data"
CASES = json.loads((DATA / "fuzzy_cases.json").read_text("utf-8"))["cases"]
TRIANGLES = [(1, 1, 1), (2 / 3, 1, 1.5), (1.5, 2, 2.5), (2.5, 3, 3.5), (3.5, 4, 4.5)]
FIRST = dict(zip("ABC", CASES[0]["quoted_weights"], strict=True))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_guo_and_zhaos_cases(case):
    found = PCS(case["best_to_others"], case["others_to_worst"], scale="guo-zhao").solve("fuzzy")
    assert (found.epsilon, found.consistency_ratio) == (
        approx(case["k"], abs=1e-6),
        approx(case["cr"], abs=5e-5),
    )
    assert approx(np.array(case["ranges"]), abs=5.1e-5) == np.array([found.lower, found.upper]).T
    assert found.acceptable is None


@pytest.mark.parametrize("seed", range(40))
def test_against_linear_programs(seed):
    rng, size, ties = np.random.default_rng(seed), 2 + seed % 6, seed % 5 > 0
    top = int(rng.integers(2, 6))
    steps = rng.integers(1, (top if seed % 2 else 5) + 1, (2, size))
    steps[:, :2] = [[1, top], [top if seed % 2 else rng.integers(1, 6), 1]]
    if size > 3 and seed % 3 == 0:
        steps[:, 3] = steps[:, seed % 2]
    x, y = ([TRIANGLES[step - 1] for step in vector] for vector in steps)
    names = [f"c{i}" for i in range(size)]
    found = PCS(x, y, names, best="c0", worst="c1").solve("fuzzy", ties=ties)
    k, lower, upper, miss = oracles.fuzzy(x, y, 0, 1, ties)
    assert found.epsilon == approx(k, abs=1e-7)
    assert [*found.lower, *found.upper] == approx([*lower, *upper], abs=1e-6)
    corners = found.fuzzy_weights.to_numpy()
    assert miss(corners) == approx(k, abs=1e-7) and (np.diff(corners) >= 0).all()
    assert corners @ [1 / 6, 4 / 6, 1 / 6] == approx(
        found.weights.to_numpy()
    ) and found.weights.sum() == approx(1)
    if ties and size > 3 and seed % 3 == 0:
        assert found.weights.iloc[3] == found.weights.iloc[seed % 2]
    order = rng.permutation(size)
    shuffled = PCS(*([v[i] for i in order] for v in (x, y, names)), best="c0", worst="c1")
    assert shuffled.solve("fuzzy", ties=ties).fuzzy_weights.loc[names].to_numpy() == approx(
        corners, abs=1e-8
    )


OWN = "(1,1,1) (2/3,1,3/2) (1.5,2,2.5) (2.5,3,3.5) (3.5,4,4.5)"
WORDS = {"same": 1, "bit": "(2/3, 1, 3/2)", "more": "1.5,2,2.5", "most": "(3,5; 4; 4,5)"}


@pytest.mark.parametrize(
    ("entries", "options"),
    [
        (["EI", "wi", "FI", "AI"], {"scale": "guo-zhao"}),
        (
            ["Equally important", "Weakly important (WI)", "3 - fairly", "absolutely"],
            {"scale": "Guo Zhao"},
        ),
        ([1, 2, 3, 5], {"scale": "guo-zhao"}),
        ([1, 2, 3, 5], {"scale": OWN}),
        ([1, 2, 3, 5], {"scale": TRIANGLES}),
        ([1, 2, 3, 5], {"words": dict(zip([1, 2, 3, 5], WORDS.values(), strict=True))}),
        (list(WORDS), {"words": WORDS}),
        (list(WORDS.values()), {}),
    ],
)
@pytest.mark.parametrize("is_wide", [False, True])
def test_the_ways_to_write_them(tmp_path, entries, options, is_wide):
    equal, weak, fair, absolute = entries
    rows = [HEADER[1:], ["A", absolute, equal], ["B", weak, fair], ["C", equal, absolute]]
    path = save(tmp_path / "s.csv", list(zip(*rows, strict=True)) if is_wide else rows)
    result = bwmtree.read(path, **options).solve("fuzzy")
    assert dict(result.ranking[["criterion", "weight"]].values) == approx(FIRST, abs=6e-4)
    again = bwmtree.read(*bwmtree.write(result, tmp_path / "r.xlsx")).solve()
    assert again.fuzzy_weights.equals(result.fuzzy_weights)


def test_three_columns_a_judgment():
    x = [(1, 1, 1), (1, 2, 3), (6, 7, 8), (3, 4, 5)]
    k, *_ = oracles.fuzzy(x, [x[i] for i in (2, 3, 0, 1)], 0, 2, True)
    assert bwmtree.read(DATA / "field/fuzzy_triples.csv").solve("fuzzy").groups.epsilon[
        0
    ] == approx(k, abs=1e-7)


def test_a_mismatch_of_judgments_and_model_says_what_to_do(tmp_path):
    path = save(tmp_path / "s.csv", [HEADER[1:], ["A", 1, 7], ["B", 7, 1]])
    with pytest.raises(InputError, match=r"option scale \(guo-zhao"):
        leaves(path, model="fuzzy")
    assert "from 1 to 5" in problems(path, scale="guo-zhao")
    save(path, [HEADER[1:], ["A", "EI", "VI"], ["B", "VI", "EI"]])
    assert "option scale to guo-zhao" in problems(path)
    assert "option model to fuzzy" in problems(path, scale="guo-zhao")
    with pytest.raises(InputError, match="do not fall"):
        PCS([1, (3, 2, 4)], [(2, 3, 4), 1])


def test_a_panel_and_a_hierarchy_in_every_output(cli):
    answers = {
        "E1": ([1, 3, 5], [5, 3, 1]),
        "E2": ([2, 1, 4], [3, 4, 1]),
        "E3": ([1, 2, 5], [4, 4, 1]),
    }
    study, own = bwmtree.Hierarchy("G"), []
    for expert, vectors in answers.items():
        study.add("G", pcs := PCS(*vectors, list("ABC"), scale="guo-zhao"), expert)
        own.append(pcs.solve("fuzzy"))
    study.add_weights("A", {"a": 0.75, "shared": 0.25})
    study.add_weights("B", {"shared": 1})
    study.set_alternatives(pd.DataFrame({"a": [1, 2], "shared": [4, 3], "C": [5, 5]}, ["X", "Y"]))
    result = study.solve("fuzzy", max_cr=0.01)
    ranking = result.ranking.set_index("criterion")
    for column, part in (("weight", "weights"), ("lower", "lower"), ("upper", "upper")):
        assert ranking[column]["a"] == approx(0.75 * np.mean([getattr(s, part)["A"] for s in own]))
    assert np.isnan(ranking.lower["shared"]) and result.wins is None
    assert result.fuzzy_weights.high[0] == approx(np.mean([s.fuzzy_weights.high["A"] for s in own]))
    assert Analysis(result).confidence.lower.notna().all()
    bwmtree.write(result, "r.xlsx")
    outputs = [
        part for suffix in ("html", "xlsx", "md", "csv") for part in ("--out", f"a.{suffix}")
    ]
    found = json.loads(cli("analyze", "r.xlsx", "--json", *outputs)[1])
    assert found["monte_carlo"] is None and {"unsettled", "by_model"} <= found["not_run"].keys()
    assert "Guo and Zhao" in Path("a.md").read_text("utf-8") and cli("check", "r.xlsx")[0] == 1


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("shape", ["({}; {}; {})", "({},{},{})", "[{}, {}, {}]"])
def test_a_triangles_separators_are_not_taken_for_the_files(tmp_path, separator, shape):
    equal, weak, fair, _, absolute = (shape.format(*triangle) for triangle in TRIANGLES)
    rows = [HEADER[1:], ["A", absolute, equal], ["B", weak, fair], ["C", equal, absolute]]
    with (tmp_path / "s.csv").open("w", newline="") as file:
        csv.writer(file, delimiter=separator).writerows(rows)
    assert leaves(tmp_path / "s.csv", model="fuzzy") == approx(FIRST, abs=6e-4)
