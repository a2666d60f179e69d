"""Alternatives that are rated by several experts, in words or in triangles."""

from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pytest import approx

import bwmtree
from bwmtree import InputError
from bwmtree.analysis._fuzzy_topsis import closeness
from bwmtree.io._writing.prose import alternatives as prose
from bwmtree.io._writing.prose.facts import Facts
from tests.ratings import ALL, HEADER, ROWS, WITHOUT_CY, said, scores
from tests.samples import save

CLAIMS = Path(__file__).parents[1] / "data/claims"
# Everyone gives Cost 0.75 and Quality 0.25.
PANEL = [["expert", "criterion", "best_to_others", "others_to_worst", "sector"]] + [
    [expert, *row, sector]
    for expert, sector in (("Ana", "public"), ("Bo", "public"), ("Cy", "private"))
    for row in (["Cost", 1, 3], ["Quality", 3, 1])
]
GIVEN = [["criterion", "weight"], ["Cost", 0.75], ["Quality", 0.25]]


@pytest.fixture
def solve(tmp_path):
    """Without normalising. Each result must also come back from its own workbook."""

    def run(rows, judgments=PANEL, sheets=None, **options):
        path = save(tmp_path / "s.xlsx", Judgments=judgments, Alternatives=rows, **sheets or {})
        result = bwmtree.read(path, **options).solve(normalisation="none")
        again = bwmtree.read(bwmtree.write(result, tmp_path / "r.xlsx")[0]).solve()
        assert scores(again) == approx(scores(result), rel=1e-14)
        return result

    return run


def test_the_claims():
    by_experts = bwmtree.read(CLAIMS / "rated_by_experts").solve(normalisation="none")
    weights = by_experts.weights_for(["Cost", "Quality"])
    assert scores(by_experts) == approx({"X": weights @ [4.5, 7.5], "Y": weights @ [6.5, 4.5]})
    triangles = bwmtree.read(CLAIMS / "rated_in_triangles").solve(normalisation="none")
    assert scores(triangles) == approx({"X": weights @ [7, 52 / 6], "Y": weights @ [3, 5]})
    with pytest.raises(InputError, match=r"B2.*'Good', 'Poor', 'Very good', 'Fair'.*option words"):
        bwmtree.read(CLAIMS / "rated_in_words").solve()
    meanings = {"good": 7, "Very good": "(7, 9, 9)", "Poor": 3, "Fair": 5}
    words = bwmtree.read(CLAIMS / "rated_in_words", words=meanings).solve(normalisation="none")
    assert scores(words) == approx(scores(triangles))


@pytest.mark.parametrize(
    "rows",
    [
        [HEADER, *ROWS],
        [HEADER, *([None if i % 2 else row[0], *row[1:]] for i, row in enumerate(ROWS))],
        [
            HEADER,
            *(
                [r[0], None if i % 3 else r[1], *r[2:]]
                for i, r in enumerate(ROWS[::2] + ROWS[1::2])
            ),
        ],
        [
            ["Supplier", "Decision maker", "cost", "quality"],
            *([b, a.upper(), *r] for a, b, *r in ROWS),
        ],
        [["Expert", "Supplier", "Cost", "Quality"], *ROWS],
        [HEADER, ["direction", None, "max", "max"], *ROWS],
        [HEADER, *ROWS, [None, "direction", "max", "max"]],
        [HEADER, *ROWS, ["Mean", "X", 6, 6], [None, "Y", 5, 6]],
        [HEADER, *ROWS[:2], ["Ana", "Total", 11, 11], *ROWS[2:]],
        [HEADER, *([a, b, f"({c - 1},{c},{c + 1})", d] for a, b, c, d in ROWS)],
        [
            [*HEADER[:2], *(f"{name} {corner}" for name in HEADER[2:] for corner in "lmu")],
            *([a, b, c - 1, c, c + 1, d - 2, d, d + 2] for a, b, c, d in ROWS),
        ],
    ],
)
def test_ways_to_type_the_same_ratings(solve, rows):
    result = solve(rows)
    assert scores(result) == approx(ALL)
    assert not said(result, "unknown_rater") + said(result, "missing_rating")


def test_several_sheets_and_files(solve, tmp_path):
    more = {"Alternatives Cy": [["alternative", "expert", "quality", "cost"]]}
    more["Alternatives Cy"] += [[b, a, d, c] for a, b, c, d in ROWS[2:]]
    assert scores(solve([HEADER, *ROWS[:4]], sheets=more)) == approx(ALL)
    (folder := tmp_path / "study").mkdir()
    save(folder / "judgments.csv", PANEL)
    for i in (0, 2, 4):
        save(folder / f"alternatives_{i}.csv", [HEADER, *ROWS[i : i + 2]])
    assert scores(bwmtree.read(folder).solve(normalisation="none")) == approx(ALL)
    save(folder / "alternatives_old.csv", [HEADER, ["Bo", "X", 1, 8]])
    with pytest.raises(InputError, match=r"alternatives_old.*C2: it differs from .*alternatives_2"):
        bwmtree.read(folder)


def test_weights_and_weight_0(solve):
    def weighted(*weights):
        listed = [["expert", "weight"], *zip(("Ana", "Bo", "Cy"), weights, strict=True)]
        return scores(solve([HEADER, *ROWS], sheets={"Experts": listed}))

    assert weighted(1, 1, 0) == approx(WITHOUT_CY)
    assert weighted(2, 1, 1) == approx({"X": 0.75 * 5.75 + 0.25 * 6.25, "Y": 0.75 * 5.25 + 1.375})


@pytest.mark.parametrize(
    ("judgments", "options"),
    [
        (PANEL, {"exclude": "cy"}),
        (PANEL, {"where": {"sector": "public"}}),
        (PANEL[:5], {"exclude": "Cy"}),
        (GIVEN, {"exclude": "Cy"}),
        ([row[1:4] for row in PANEL[:3]], {"exclude": "Cy"}),
    ],
)
def test_whoever_is_left_out_is_not_checked(solve, judgments, options):
    rows = [HEADER, *ROWS[:4], ["Cy", "X", "dunno", 3], ["Cy", "Q", 1, 1], ["Cy", "Q", 2, 2]]
    assert scores(solve(rows, judgments, **options)) == approx(WITHOUT_CY)


@pytest.mark.parametrize(
    "rows",
    [
        [["Cy", "X", 10, 1], ["Cy", "Y", 20, 1], *([a, b, None, d] for a, b, _, d in ROWS[:4])],
        [*([a, b, None, d] for a, b, _, d in ROWS), [None, "X", 10, None], [None, "Y", 20, None]],
    ],
)
def test_a_price_that_is_typed_once_is_nobodys_opinion(solve, rows):
    result = solve([HEADER, [None, "direction", "min", "max"], *rows], exclude="Cy")
    assert scores(result) == approx({"X": -7.5 + 0.25 * 7.5, "Y": -15 + 0.25 * 4.5})
    assert not said(result, "missing_rating")


def test_gaps_and_strangers_get_notices(solve):
    result = solve([HEADER, *ROWS[:4], ["Cyy", "X", 9, None], ["Cyy", "Y", 2, 9]])
    assert scores(result) == approx(ALL | {"X": 0.75 * 6 + 0.25 * 7.5})
    assert "by 'Cyy' of 'X' on 'Quality'" in said(result, "missing_rating")
    assert "no ratings from 'Cy'" in said(result, "missing_rating")
    assert "Did you mean 'Cy'?" in said(result, "unknown_rater")
    assert not said(solve([HEADER, *ROWS], GIVEN), "unknown_rater")


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([*ROWS, ["Bo", "Z", 1, None]], "nobody who counts has rated 'Z' on 'Quality'"),
        ([*ROWS, ["Bo", "X", 1, 1]], "'X' has several rows by 'Bo'"),
        ([*ROWS, [None, "X", 1, 1]], "C8: experts rate 'X' on 'Cost', but this value is nobody's"),
        ([*ROWS[1:], ["Ana", "X", "(3,2,1)", 1]], r"C7: \(3; 2; 1\) is not a triangle"),
    ],
)
def test_bad_ratings(solve, rows, cause):
    with pytest.raises(InputError, match=cause):
        solve([HEADER, *rows])


def test_a_lists_numbers_recode_no_rating(solve):
    words = [["word", "means"], [5, 2], [7, 4], ["Top", 9], ["Cyrus", "Cy"]]
    rows = [HEADER, *ROWS[:4], ["Cyrus", "X", "top", 3], ["Cyrus", "Y", 2, "Top"]]
    result = solve(rows, sheets={"Words": words})
    assert scores(result) == approx(ALL) and not said(result, "unknown_rater")


def test_a_criterion_may_be_called_expert(solve):
    weights = [["criterion", "weight"], ["Expert", 3], ["Cost", 1]]
    result = solve([["alternative", "Expert", "Cost"], ["X", 4, 8], ["Y", 8, 4]], weights)
    assert scores(result) == approx({"X": 5, "Y": 7})


def from_frame(values, shares, method):
    """`values` run over experts, alternatives and three criteria."""
    study = bwmtree.Hierarchy("G")
    for expert in shares:
        study.add_weights("G", {"A": 5, "B": 3, "C": 2}, expert)
    index = pd.MultiIndex.from_product([shares, list("WXYZ")], names=["expert", "alternative"])
    frame = pd.DataFrame(values.reshape(-1, 3), index, list("ABC"))
    study.set_alternatives(frame.reset_index() if len(shares) % 2 else frame, {"B": "min"})
    return study.solve(expert_weights=shares, normalisation=method)


@pytest.mark.parametrize("method", ["minmax", "max", "sum", "vector", "none"])
def test_leaving_each_out_is_solving_without_them(method):
    values = np.random.default_rng(1).integers(1, 10, (5, 4, 3)).astype(float)
    values[0, 1, 2] = np.nan
    values[1:, :, 0] = 7  # without the first expert, the means differ by rounding at most
    values[2, 3, 0] = np.nan
    shares = {"a": 0.1, "b": 0.7, "c": 0.3, "d": 1.9, "e": 0.23}
    own = from_frame(values, shares, method)._tables.scores
    assert own.raters == shares
    found = own.without_each(np.repeat(own.solved.weights[:, None], 5, 1), list(shares))
    for i, gone in enumerate(shares):
        rest = {name: share for name, share in shares.items() if name != gone}
        expected = scores(from_frame(np.delete(values, i, 0), rest, method))
        assert dict(zip("WXYZ", found[:, i], strict=True)) == approx(expected)


def test_chen_2000():
    """Tables 5 and 8. For A1 the paper prints a distance of 2.10, which Table 7 does not give."""
    ratings = [
        [(5.7, 7.7, 9.3), (5, 7, 9), (5.7, 7.7, 9), (8.33, 9.67, 10), (3, 5, 7)],
        [(6.3, 8.3, 9.7), (9, 10, 10), (8.3, 9.7, 10), (9, 10, 10), (7, 9, 10)],
        [(6.3, 8, 9), (7, 9, 10), (7, 9, 10), (7, 9, 10), (6.3, 8.3, 9.7)],
    ]
    weights = [(0.7, 0.9, 1), (0.9, 1, 1), (0.77, 0.93, 1), (0.9, 1, 1), (0.43, 0.63, 0.83)]
    table_7 = [
        (0.41, 0.71, 0.96),
        (0.45, 0.7, 0.9),
        (0.44, 0.72, 0.9),
        (0.75, 0.97, 1),
        (0.13, 0.32, 0.58),
    ]
    from_ideal = sum(np.linalg.norm(1 - np.array(own)) / 3**0.5 for own in table_7)
    found = closeness(np.array(ratings).T, np.array(weights).T, np.zeros(5, bool))
    assert found == approx([3.45 / (3.45 + from_ideal), 0.77, 0.71], abs=0.005)


def test_fuzzy_topsis_as_pyfdm_has_it():
    """Its fTOPSIS gave these figures for the mean of the two experts' triangles."""
    study = bwmtree.Hierarchy("G")
    study.add_weights("G", {"Risk": 5, "Quality": 3, "Price": 2})
    rows = [
        ["a", "X", (3, 5, 7), (3, 5, 7), 100],
        ["a", "Y", (1, 3, 5), (1, 3, 5), 80],
        ["a", "Z", (5, 7, 9), (7, 9, 10), 130],
        ["b", "X", "(5, 7, 9)", "(7; 9; 10)", None],
        ["b", "Y", (3, 5, 7), (3, 5, 7), None],
        ["b", "Z", (7, 9, 9), (7, 9, 10), None],
    ]
    frame = pd.DataFrame(rows, columns=["expert", "alternative", "Risk", "Quality", "Price"])
    study.set_alternatives(frame, {"Risk": "min", "Price": "min"})
    result = study.solve()
    found = bwmtree.Analysis(result).by_method.query("method == 'fuzzy TOPSIS'")
    assert found.sort_values("alternative").score.tolist() == approx(
        [0.1848830959, 0.2180274811, 0.1736770943]
    )
    text = " ".join(prose.methods(Facts(result._tables)))
    assert "by 2 experts were combined by their arithmetic mean." in text and "graded mean" in text


def test_vikor_gives_its_compromise_set(cli):
    """X leads Y by 0.14 in Q, where three alternatives require 0.5."""
    cli("analyze", CLAIMS / "winner", "--draws", 5, "--out", "r.md")
    assert "its compromise set is 'X', 'Y'" in Path("r.md").read_text("utf-8")


def test_ties_at_the_end_of_vikors_scale():
    """Y and Z have the same total regret, 0.1 + 0.2 + 0.4 and 0.3 + 0.4, and the same greatest."""
    study = bwmtree.Hierarchy("G")
    study.add_weights("G", {"A": 0.1, "B": 0.2, "C": 0.3, "D": 0.4})
    values = [[1, 1, 1, 1], [0, 0, 1, 0], [1, 1, 0, 0]]
    study.set_alternatives(pd.DataFrame(values, list("XYZ"), list("ABCD")))
    found = bwmtree.Analysis(study.solve()).by_method.query("method == 'VIKOR'")
    assert found["rank"].tolist() == [1, 2, 2]


def test_judged_alternatives_have_no_other_methods(tmp_path):
    study = bwmtree.Hierarchy("G")
    study.add_weights("G", {"Cost": 3, "Quality": 1})
    study.add("Cost", bwmtree.PCS({"X": 1, "Y": 3}, {"X": 3, "Y": 1}))
    study.add("Quality", bwmtree.PCS({"X": 2, "Y": 1}, {"X": 1, "Y": 2}))
    result = study.solve(judged_alternatives=True)
    found = bwmtree.Analysis(result).by_method
    assert (
        set(found.method) == {"weighted sum"} and "no ratings" in found.attrs["left_out"]["VIKOR"]
    )
    assert "no further normalisation" in next(prose.methods(Facts(result._tables)))
    path = bwmtree.write(result, tmp_path / "r.xlsx")[0]
    assert dict(openpyxl.load_workbook(path)["Settings"].values)["format"] == 4
    assert scores(bwmtree.read(path).solve()) == scores(result)


def test_raters_who_judged_nothing_have_weights(solve):
    listed = [["expert", "weight"], ["Ana", 1], ["Bo", 1], ["Cy", 0]]
    for judgments in (GIVEN, PANEL[:3]):
        assert scores(solve([HEADER, *ROWS], judgments, {"Experts": listed})) == approx(WITHOUT_CY)


def test_one_word_for_judgments_and_for_ratings(solve):
    judgments = [[cell if cell != 3 else "High" for cell in row] for row in PANEL]
    rows = [[cell if cell != 9 else "High" for cell in row] for row in (HEADER, *ROWS)]
    words = [["word", "means", "rating"], ["High", 3, "(8; 9; 10)"]]
    assert scores(solve(rows, judgments, {"Words": words})) == approx(ALL)


def summed_up(name, how, digits=9):
    values = np.array([row[2:] for row in ROWS], float).reshape(3, 2, 2)
    found = how(values, axis=0).round(digits).tolist()
    return [[name, alternative, *own] for alternative, own in zip("XY", found, strict=True)]


def weighted(values, axis):
    return np.average(values, axis, [1, 2, 4])


@pytest.mark.parametrize(
    "summaries",
    [
        summed_up("SD", np.std),
        summed_up("SD", np.std, 1),
        summed_up("Aggregated", np.mean),
        summed_up("Aggregated", weighted),
        summed_up("Group median", np.median),
        summed_up("Min", np.min) + summed_up("Max", np.max),
        summed_up("Mean", np.mean) + summed_up("Max", np.max),
        summed_up("Hajonta", np.std, 2) + summed_up("Yhteensä", np.sum),
    ],
)
def test_a_summary_of_the_raters_is_no_rater(solve, summaries):
    for result in (
        solve([HEADER, *ROWS, *summaries]),
        solve([HEADER, *summaries, *ROWS]),
        solve([HEADER, *ROWS], sheets={"Alternatives 2": [HEADER, *summaries]}),
    ):
        assert scores(result) == approx(ALL)
        assert all(f"'{row[0]}'" in said(result, "total_row") for row in summaries)
        assert not said(result, "unknown_rater") + said(result, "may_be_summary")
    without = solve([HEADER, *ROWS, *summaries], exclude=["Cy"])
    assert scores(without) == approx(WITHOUT_CY)
    study = bwmtree.Hierarchy("Goal")
    study.add_weights("Goal", dict(GIVEN[1:]))
    study.set_alternatives(pd.DataFrame([*ROWS, *summaries], columns=HEADER))
    assert scores(study.solve(normalisation="none")) == approx(ALL)


@pytest.mark.parametrize(
    "rows",
    [
        summed_up("Max", np.max),
        summed_up("Dee", weighted, 2),
        [["SD", "X", 8, 8], ["SD", "Y", 3, 6]],
    ],
)
def test_a_rater_who_could_be_a_person_counts(solve, rows):
    result = solve([HEADER, *ROWS, *rows])
    own = {name: 0.75 * cost + 0.25 * quality for _, name, cost, quality in rows}
    assert scores(result) == approx({name: (3 * ALL[name] + own[name]) / 4 for name in ALL})
    assert f"'{rows[0][0]}'" in said(result, "may_be_summary")
