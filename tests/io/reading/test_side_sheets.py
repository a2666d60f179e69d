import pytest
from pytest import approx

import bwmtree
from tests.samples import HEADER, assert_supplier_study, leaves, long_rows, problems, save

PAIR = [HEADER[1:], ["A", 1, 5], ["B", 5, 1]]
PANEL = [
    ["expert", *HEADER[1:]],
    ["E1", "A", 1, 3],
    ["E1", "B", 3, 1],
    ["E2", "A", 3, 1],
    ["E2", "B", 1, 3],
]


def settings(**values):
    return [["Setting", "Value"], *map(list, values.items())]


def test_settings_apply_and_arguments_override_them(tmp_path):
    given = settings(scale="Lootsma", model="LINEAR", ties=False, max_cr="0,2")
    path = save(tmp_path / "s.xlsx", Judgments=PAIR, Settings=given)
    assert leaves(path)["A"] == approx(0.8)
    assert leaves(path, scale="saaty")["A"] == approx(5 / 6)
    used = bwmtree.read(path).solve(ties=True).settings
    assert (used["model"], used["ties"], used["max_cr"]) == ("linear", True, 0.2)


def test_expert_weights(tmp_path):
    weights = [["Expert", "Weight"], ["e1", 3], ["E2", 1], ["E3", 5]]
    path = save(
        tmp_path / "s.xlsx", PANEL, Experts=weights, Settings=settings(aggregate="arithmetic")
    )
    assert leaves(path)["A"] == approx(0.75 * 0.75 + 0.25 * 0.25)
    assert [notice.code for notice in bwmtree.read(path).solve().notices] == ["unused_weight"]


def test_side_tables_as_csv_files_and_judgments_under_their_name(tmp_path):
    files = (
        save(tmp_path / "s.csv", PAIR),
        save(tmp_path / "settings.csv", settings(scale="lootsma")),
    )
    assert leaves(*files)["A"] == approx(0.8)
    assert_supplier_study(save(tmp_path / "experts.csv", long_rows()))


@pytest.mark.parametrize("corner", ["Alternative", "Supplier", None])
def test_alternatives(tmp_path, corner):
    rows = [
        ["Offers"],
        [corner, "b", "A"],
        ["X", 1, 10],
        ["Y", 2, "20,5"],
        ["Direction", "max", "Min"],
    ]
    scores = bwmtree.read(save(tmp_path / "s.xlsx", PAIR, Alternatives=rows)).solve().alternatives
    assert dict(zip(scores.alternative, scores.score, strict=True)) == approx(
        {"X": 5 / 6, "Y": 1 / 6}
    )


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"Settings": settings(format=5, novelty=1)}, "format 5, which is newer"),
        ({"Settings": settings(modle="linear")}, "Did you mean 'model'"),
        ({"Settings": settings(ties="perhaps")}, "cell B2: ties is 'perhaps'"),
        ({"Settings": [["model", "linear"], ["model", "nonlinear"]]}, "set otherwise"),
        ({"Experts": [["expert", "weight"], ["E1", 1], ["E22", 1]]}, "no weight is given for 'E2'"),
        ({"Experts": [["expert", "weight"], ["E1", 1], ["E2", -1]]}, "cell B3: -1 is negative"),
        ({"Alternatives": [["alternative", "A"], ["X", 1]]}, "the leaf 'B' has no column"),
        (
            {"Alternatives": [["alternative", "A", "B"], ["X", 1, "n/a"]]},
            "cell C2: 'n/a' is not a number",
        ),
    ],
)
def test_bad_side_sheets(tmp_path, sheets, cause):
    assert cause in problems(save(tmp_path / "s.xlsx", Judgments=PANEL, **sheets))


@pytest.mark.parametrize("weights", [(2, 1, 1, 1), (1, 1, 1, 1), (2, 1, 1, 2), (1, 3, 3, 1)])
def test_expert_weights_in_a_file_are_not_taken_for_bare_judgments(tmp_path, weights):
    experts = ["E1", "E2", "E3", "E4"]
    rows = [[e, *row] for e in experts for row in (["A", 1, 3], ["B", 3, 1])]
    save(tmp_path / "j.csv", [["expert", "criterion", "BO", "OW"], *rows])
    save(tmp_path / "experts.csv", [["expert", "weight"], *zip(experts, weights, strict=True)])
    assert tuple(bwmtree.read(tmp_path).solve().panel.weight) == weights


def test_a_row_of_counts_beside_a_median_is_no_alternative(tmp_path):
    judgments = [HEADER, ["G", "A", 1, 3], ["G", "B", 3, 1]]
    offers = [["X", 100, 6], ["Y", 120, 9], ["Z", 90, 5], ["W", 136, 5]]
    table = [["alternative", "A", "B"], *offers, ["Median", 110, 5.5], ["N", 4, 4]]
    result = bwmtree.read(save(tmp_path / "s.xlsx", judgments, Alternatives=table)).solve()
    assert sorted(result.alternatives.alternative) == ["W", "X", "Y", "Z"]
    assert any("'Median' holds the median" in notice.message for notice in result.notices)


def test_an_expert_called_bo_has_a_weight_like_any_other(tmp_path):
    rows = [
        [e, "G", *own] for e, n in (("Ann", 9), ("Bo", 3)) for own in (["A", 1, n], ["B", n, 1])
    ]
    save(tmp_path / "j.csv", [["expert", *HEADER], *rows])
    save(tmp_path / "experts.csv", [["expert", "weight"], ["Ann", 0], ["Bo", 1]])
    assert bwmtree.read(tmp_path).solve().ranking.weight[0] == pytest.approx(0.75)


def test_a_word_list_among_the_answers_is_called_so(tmp_path):
    answers = save(tmp_path / "a.csv", [HEADER, ["G", "A", 1, 3], ["G", "B", 3, 1]])
    words = save(tmp_path / "w.csv", [["word", "means"], ["a bit", 3]])
    with pytest.raises(bwmtree.InputError, match=r"w\.csv: a map or a word list"):
        bwmtree.read(answers, words)
