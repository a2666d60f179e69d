"""A criterion counts even if its name and judgments resemble a helper column. Data are invented."""

import pytest
from pytest import approx

import bwmtree
from tests.io.reading.shapes.cases import as_read
from tests.io.reading.shapes.files import turned
from tests.samples import leaves, problems, question, save

NAMES = ["Weight", "Mode", "Average", "Total", "Garden"]
ANA = {"Rent": (1, 6), "Noise": (3, 2), "Light": (6, 1)}
BELA = {"Rent": (2, 3), "Noise": (1, 7), "Light": (7, 1)}
CHEN = {"Rent": (8, 1), "Noise": (4, 2), "Light": (1, 8)}
TITLES = ("Best to others", "Others to worst")


def vector(answer, v):
    return [steps[v] for steps in answer.values()]


def table(answer):
    return [["Vector", *answer], ["BO", *vector(answer, 0)], ["OW", *vector(answer, 1)], []]


def crossed(answer):
    down = turned([list(answer), vector(answer, 1)])
    return [[TITLES[0], *answer], [None, *vector(answer, 0)], [], [TITLES[1]], *down, []]


def two_rows(panel):
    rows = [[expert, *row] for expert, answer in panel.items() for row in table(answer)[1:3]]
    return [["Expert", "Vector", *panel["Ana"]], *rows]


def matrices(panel, corner="Expert", turn=list):
    rows = []
    for v, title in enumerate(TITLES):
        matrix = [[corner, *panel["Ana"]], *([e, *vector(a, v)] for e, a in panel.items())]
        rows += [[title], *turn(matrix), []]
    return rows


def under_titles(panel):
    return [row for title, answer in panel.items() for row in ([title], *table(answer))]


def with_column(answer, name, steps, at=3):
    items = list(answer.items())
    return dict([*items[:at], (name, steps), *items[at:]])


def expected(*answers):
    return sorted(sorted(("", name, *steps) for name, steps in own.items()) for own in answers)


def doubts(study):
    notices = study.solve().notices
    return " ".join(n.message for n in notices if "counts as a criterion" in n.message)


@pytest.mark.parametrize("name", NAMES)
def test_a_second_worst_is_no_row_number(tmp_path, name):
    rows = two_rows({"Ana": {"Rent": (1, 2), "Noise": (2, 1), name: (2, 1)}})
    path = save(tmp_path / "s.csv", rows)
    assert leaves(path) == approx({"Rent": 0.5, "Noise": 0.25, name: 0.25})
    assert "counts 1, 2" not in doubts(bwmtree.read(path))


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("at", [0, 1, 3])
@pytest.mark.parametrize("layout", [table, crossed])
def test_one_answer_proves_no_helper_column(tmp_path, layout, at, name):
    for steps in (1, 2), (2, 1), (3, 2), (6, 6):
        answer = with_column(ANA, name, steps, at)
        assert as_read(bwmtree.read(save(tmp_path / "s.csv", layout(answer)))) == expected(answer)


@pytest.mark.parametrize("name", ["Mode", "Average", "Median"])
@pytest.mark.parametrize("layout", [two_rows, matrices, under_titles])
def test_experts_who_agree_prove_no_median(tmp_path, layout, name):
    answer = with_column(ANA, name, ANA["Noise"], 0)
    rows = layout(dict.fromkeys(["Ana", "Bela", "Chen"], answer))
    study = bwmtree.read(save(tmp_path / "s.csv", rows))
    assert as_read(study) == expected(answer, answer, answer)
    assert f"'{name}' may only sum up" in doubts(study)


@pytest.mark.parametrize("layout", [two_rows, matrices])
def test_a_median_of_three_answers_needs_that_name(tmp_path, layout):
    for name in ("Median", "Mode"):
        panel = {
            "Ana": with_column(ANA, name, (3, 2)),
            "Bela": with_column(BELA, name, (2, 3)),
            "Chen": with_column(CHEN, name, (4, 2)),
        }
        answers = (ANA, BELA, CHEN) if name == "Median" else panel.values()
        assert as_read(bwmtree.read(save(tmp_path / "s.csv", layout(panel)))) == expected(*answers)


def test_no_table_of_several_loses_a_criterion(tmp_path):
    answers = [
        with_column(answer, "Weight", steps, 0)
        for answer, steps in ((ANA, (1, 2)), (BELA, (5, 2)), (CHEN, (2, 1)))
    ]
    panel = dict(zip(["Ana", "Bela", "Chen"], answers, strict=True))
    sheets = {expert: table(answer) for expert, answer in panel.items()}
    for path in save(tmp_path / "s.csv", under_titles(panel)), save(tmp_path / "s.xlsx", **sheets):
        assert as_read(bwmtree.read(path)) == expected(*answers)
    rounds = {f"Round {i}": answer for i, answer in enumerate(answers, 1)}
    path = save(tmp_path / "rounds.csv", under_titles(rounds))
    for block, answer in enumerate(answers, 1):
        assert as_read(bwmtree.read(path, block=block)) == expected(answer)


@pytest.mark.parametrize("name", ["Garden", "Name"])
def test_one_sheet_may_have_the_same_step_in_both_vectors(tmp_path, name):
    ana, bela = with_column(ANA, name, (6, 6), 0), with_column(BELA, name, (4, 2), 0)
    path = save(tmp_path / "s.xlsx", Ana=crossed(ana), Bela=crossed(bela))
    assert as_read(bwmtree.read(path)) == expected(ana, bela)


@pytest.mark.parametrize("layout", [two_rows, matrices])
@pytest.mark.parametrize("at", [0, 3])
@pytest.mark.parametrize(
    ("name", "ana", "bela", "sign"),
    [
        ("CI", (2.3, 2.3), (2.3, 2.3), "has the same number in both vectors"),
        ("CI", (3, 3), (3.73, 3.73), "has the same number in both vectors"),
        ("Step", (1, 2), (1, 2), "only counts 1, 2"),
        ("Line", (1, 2), (3, 4), "only counts 1, 2, 3"),
    ],
)
def test_what_may_be_a_helper_counts_with_a_notice(tmp_path, layout, at, name, ana, bela, sign):
    panel = {"Ana": with_column(ANA, name, ana, at), "Bela": with_column(BELA, name, bela, at)}
    study = bwmtree.read(save(tmp_path / "s.csv", layout(panel)))
    assert as_read(study) == expected(*panel.values()) and f"'{name}' {sign}" in doubts(study)


@pytest.mark.parametrize(("steps", "is_doubted"), [((2, 2), False), ((2.3, 2.3), True)])
def test_one_answer_gets_a_notice_only_if_it_is_odd(tmp_path, steps, is_doubted):
    study = bwmtree.read(save(tmp_path / "s.csv", table(with_column(ANA, "CI", steps))))
    assert bool(doubts(study)) == is_doubted


@pytest.mark.parametrize("layout", [two_rows, matrices])
@pytest.mark.parametrize(
    ("name", "ana", "bela"),
    [("No", (1, 2), (3, 4)), ("ID", (1, 1), (2, 2)), ("Total", (10, 9), (10, 11))],
)
def test_true_numbers_and_totals_are_passed_over(tmp_path, layout, name, ana, bela):
    panel = {"Ana": with_column(ANA, name, ana), "Bela": with_column(BELA, name, bela)}
    assert as_read(bwmtree.read(save(tmp_path / "s.csv", layout(panel)))) == expected(ANA, BELA)


def test_two_rows_numbered_under_such_a_heading_are_asked_about(tmp_path):
    path = save(tmp_path / "s.csv", table(with_column(ANA, "No", (1, 2))))
    assert "'No' only counts the rows" in problems(path)


@pytest.mark.parametrize("layout", [table, crossed])
def test_two_rounds_are_not_taken_for_the_two_vectors(tmp_path, layout):
    answers = [
        {"Rent": (2, 4), "Noise": (7, 1), "Light": (1, 7), "Space": (4, 2)},
        {"Rent": (5, 2), "Noise": (8, 1), "Light": (4, 3), "Space": (1, 8)},
        {"Rent": (7, 2), "Noise": (1, 8), "Light": (6, 2), "Space": (8, 1)},
    ]
    rows = [row for i, own in enumerate(answers, 1) for row in ([f"Round {i}"], *layout(own))]
    path = save(tmp_path / "s.csv", rows)
    for block, answer in enumerate(answers, 1):
        assert as_read(bwmtree.read(path, block=block)) == expected(answer)
    for source in path, save(tmp_path / "s.xlsx", Ana=rows, Bela=rows):
        assert len(question(source).choices) == 3


def test_a_chosen_worst_in_the_corner_is_no_title(tmp_path):
    def both(answer, *ends):
        rows = ([[TITLES[v], *answer], [ends[v], *vector(answer, v)], []] for v in (0, 1))
        return [row for own in rows for row in own]

    top, under = {"Rent": (1, 3), "Comfort": (3, 1)}, {"Noise": (1, 4), "Light": (4, 1)}
    rows = [["Main"], *both(top, "Rent", "Comfort"), ["Comfort"], *both(under, "Noise", "Light")]
    weights = {"Rent": 3 / 4, "Noise": 1 / 4 * 4 / 5, "Light": 1 / 4 * 1 / 5}
    assert leaves(save(tmp_path / "s.csv", rows)) == approx(weights)


def test_a_total_beyond_the_scale_stays_in_its_list_until_it_is_known_for_one(tmp_path):
    high = {"Rent": (1, 9), "Noise": (8, 8), "Light": (9, 1)}
    rows = [["Expert", "Side", "Item", "Score"]]
    for expert, answer in {"Ana": ANA, "Bela": BELA, "Chen": high}.items():
        for v, title in enumerate(TITLES):
            rows += [[expert, title, name, steps[v]] for name, steps in answer.items()]
            rows.append([expert, title, "Total", sum(vector(answer, v))])
    assert as_read(bwmtree.read(save(tmp_path / "s.csv", rows))) == expected(ANA, BELA, high)


@pytest.mark.parametrize("layout", [two_rows, matrices])
def test_a_total_and_a_mean_side_by_side(tmp_path, layout):
    ana = {"Rent": (1, 6), "Noise": (2, 3), "Light": (6, 1), "Space": (3, 2)}
    bela = {"Rent": (8, 1), "Noise": (1, 8), "Light": (4, 2), "Space": (2, 4)}
    panel = {
        "Ana": ana | {"Sum": (12, 12), "Mean": (3, 3)},
        "Bela": bela | {"Sum": (15, 15), "Mean": (3.75, 3.75)},
    }
    assert as_read(bwmtree.read(save(tmp_path / "s.csv", layout(panel)))) == expected(ana, bela)
    del panel["Bela"]
    assert as_read(bwmtree.read(save(tmp_path / "s.csv", layout(panel)))) == expected(ana)
