"""Summaries of experts and of criteria are neither. All data are invented."""

from pathlib import Path
from statistics import fmean, geometric_mean, median, stdev

import pytest

import bwmtree
from tests.io.reading.shapes.cases import as_read
from tests.samples import answering, save

PANEL = Path(__file__).parents[2] / "data" / "panel"
CRITERIA = ["Cost", "Quality", "Risk", "Speed"]
THREE = {
    "Ana": ([1, 2, 8, 4], [8, 4, 1, 2]),
    "Bela": ([1, 5, 7, 2], [7, 2, 1, 4]),
    "Chen": ([1, 3, 9, 5], [9, 3, 1, 2]),
}
FOUR = {
    "Ana": ([1, 2, 8, 4], [8, 4, 1, 2]),
    "Bela": ([3, 1, 7, 2], [2, 7, 1, 4]),
    "Chen": ([1, 3, 4, 9], [9, 3, 2, 1]),
    "Dewi": ([2, 1, 6, 3], [3, 6, 1, 2]),
}


def expected(panel):
    return sorted(
        [("", *judged) for judged in zip(CRITERIA, x, y, strict=True)] for x, y in panel.values()
    )


def notices(study, code, **options):
    return " ".join(n.message for n in study.solve(**options).notices if n.code == code)


def two_rows(folder, panel):
    rows = [
        [expert, name, *vector]
        for expert, vectors in panel.items()
        for name, vector in zip(("BO", "OW"), vectors, strict=True)
    ]
    return bwmtree.read(save(folder / "s.csv", [["expert", "vector", *CRITERIA], *rows]))


@pytest.mark.parametrize(
    ("file", "panel", "code", "name"),
    [
        ("avg_row.csv", THREE, "total_row", "Avg"),
        ("rata_rata_row.csv", THREE, "total_row", "Rata-rata"),
        ("mean_sheet.xlsx", THREE, "total_row", "Mean"),
        ("rata_rata_refused.csv", FOUR, "total_row", "Rata-rata"),
        ("mean_column.csv", FOUR, "total_row", "Mean"),
    ],
)
def test_a_mean_is_passed_over(file, panel, code, name):
    study = bwmtree.read(PANEL / file)
    assert as_read(study) == expected(panel) and f"'{name}'" in notices(study, code)


def test_the_experts_years_are_no_criterion():
    path = PANEL / "years_column.csv"
    assert as_read(bwmtree.read(path, **answering(path, "No"))) == expected(FOUR)


@pytest.mark.parametrize("place", range(4))
def test_whoever_gives_the_median_counts_with_a_notice(tmp_path, place):
    answers = list(THREE.items())
    answers.insert(place, ("Zoe", ([1, 3, 8, 4], [8, 3, 1, 2])))
    study = two_rows(tmp_path, dict(answers))
    assert as_read(study) == expected(dict(answers))
    assert "'Zoe' gave the median" in notices(study, "may_be_summary")


def test_triangles_of_the_least_the_mean_and_the_greatest_are_no_expert(tmp_path):
    panel = {
        expert: [[f"({max(1, s - 1)}; {s}; {s + (s > 1)})" for s in vector] for vector in vectors]
        for expert, vectors in THREE.items()
    }
    panel["Gabungan"] = (
        ["(1; 1; 1)", "(1; 3.33; 6)", "(6; 8; 10)", "(1; 3.67; 6)"],
        ["(6; 8; 10)", "(1; 3; 5)", "(1; 1; 1)", "(1; 2.67; 5)"],
    )
    study = two_rows(tmp_path, panel)
    assert len(as_read(study)) == 3
    assert "'Gabungan' is the mean" in notices(study, "total_row", model="fuzzy")


def test_totals_beyond_the_scale_are_no_header(tmp_path):
    panel = dict.fromkeys(("E1", "E2"), THREE["Ana"]) | {"Panel": None} | THREE
    panel["Panel"] = [5, 14, 40, 19], [40, 17, 5, 12]
    rows = [
        [expert, side, *judged]
        for expert, vectors in panel.items()
        for side, vector in zip(("BO", "OW"), vectors, strict=True)
        for judged in zip(CRITERIA, vector, strict=True)
    ]
    study = bwmtree.read(save(tmp_path / "s.csv", [["Expert", "Side", "Item", "Score"], *rows]))
    del panel["Panel"]
    assert as_read(study) == expected(panel)


def test_one_answer_that_hits_the_mean_is_no_proof_however_many_give_it(tmp_path):
    answer = list(zip("ABCDE", [1, 2, 3, 4, 2.5], [4, 3, 2, 1, 2.5], strict=True))
    rows = [[expert, *judged] for expert in THREE for judged in answer]
    study = bwmtree.read(save(tmp_path / "s.csv", [["expert", "criterion", "BO", "OW"], *rows]))
    assert as_read(study) == [[("", *judged) for judged in answer]] * 3


@pytest.mark.parametrize("is_long", [False, True])
@pytest.mark.parametrize("is_first", [False, True])
@pytest.mark.parametrize(
    "extra",
    [
        {"Mean": fmean, "SD": stdev},
        {"Rata-rata": fmean, "Geomean": geometric_mean},
        {"Summe": sum, "Mittelwert": fmean},
        {"Min": min, "Max": max, "Mitte": median, "Mittel": fmean, "Streuung": stdev},
    ],
)
def test_several_summaries_side_by_side_are_no_criteria(tmp_path, extra, is_first, is_long):
    def widened(own, more):
        return [*more, *own] if is_first else [*own, *more]

    names = widened(CRITERIA, extra)
    panel = {
        expert: [widened(v, [round(how(v), 2) for how in extra.values()]) for v in vectors]
        for expert, vectors in FOUR.items()
    }
    if is_long:
        rows = [["expert", "criterion", "BO", "OW"]]
        rows += [[e, *row] for e, own in panel.items() for row in zip(names, *own, strict=True)]
    else:
        rows = [["expert", "vector", *names]]
        rows += [[e, v, *own[i]] for e, own in panel.items() for i, v in enumerate(("BO", "OW"))]
    assert as_read(bwmtree.read(save(tmp_path / "s.csv", rows))) == expected(FOUR)


AGREEING = {
    "Ana": ([1, 2, 4, 8], [8, 4, 2, 1]),
    "Bela": ([1, 3, 5, 7], [7, 3, 2, 1]),
    "Chen": ([1, 2, 3, 9], [9, 5, 3, 1]),
    "Dewi": ([1, 4, 3, 6], [6, 2, 2, 1]),
}


@pytest.mark.parametrize("name", ["Promedio", "Panel", "Min", "Total"])
def test_a_mean_in_whole_steps_counts_with_a_notice(tmp_path, name):
    panel = AGREEING | {name: ([1, 3, 4, 7], [7, 3, 2, 1])}
    study = two_rows(tmp_path, panel)
    assert as_read(study) == expected(panel) and f"'{name}'" in notices(study, "may_be_summary")


def test_one_who_only_agrees_with_most_gets_no_notice(tmp_path):
    usual, other = AGREEING["Ana"], ([1, 3, 4, 8], [8, 4, 2, 1])
    study = two_rows(tmp_path, {"Ana": usual, "Bela": other, "Chen": usual})
    assert not notices(study, "may_be_summary")


def test_min_and_max_are_summaries_together_and_a_person_alone(tmp_path):
    least, greatest = ([1, 2, 3, 6], [6, 2, 2, 1]), ([1, 4, 5, 9], [9, 5, 3, 1])
    study = two_rows(tmp_path, AGREEING | {"Min": least, "Max": greatest})
    assert as_read(study) == expected(AGREEING)
    study = two_rows(tmp_path, panel := AGREEING | {"Min": least})
    assert as_read(study) == expected(panel)
    assert "'Min' gave the least" in notices(study, "may_be_summary")


def test_a_mean_of_everybody_includes_max(tmp_path):
    panel = dict(zip(["Ana", "Max", "Chen"], THREE.values(), strict=True))
    mean = [1, 3.33, 8, 3.67], [8, 3, 1, 2.67]
    assert as_read(two_rows(tmp_path, panel | {"Keskiarvo": mean})) == expected(panel)


def test_a_reversed_scale_hides_no_mean(tmp_path):
    typed = {e: [[10 - step for step in v] for v in own] for e, own in AGREEING.items()}
    vectors = zip(*typed.values(), strict=True)
    typed["Panel"] = [[*map(fmean, zip(*own, strict=True))] for own in vectors]
    rows = [["Name", *(f"{vector}: {name}" for vector in ("BO", "OW") for name in CRITERIA)]]
    rows += [[expert, *x, *y] for expert, (x, y) in typed.items()]
    words = {str(step): 10 - step for step in range(1, 10)}
    assert as_read(bwmtree.read(save(tmp_path / "s.csv", rows), words=words)) == expected(AGREEING)


@pytest.mark.parametrize(("name", "odd"), [("Mean", [3, 3]), ("Total", [14, 12])])
def test_one_whole_or_outdated_summary_row_is_no_criterion_either(tmp_path, name, odd):
    rows = [["expert", "criterion", "BO", "OW"]]
    for expert, vectors in FOUR.items():
        own = odd if expert == "Dewi" else map(fmean if name == "Mean" else sum, vectors)
        rows += [[expert, *row] for row in (*zip(CRITERIA, *vectors, strict=True), (name, *own))]
    assert as_read(bwmtree.read(save(tmp_path / "s.csv", rows))) == expected(FOUR)


def test_extremes_and_modes_under_unknown_names_get_a_notice(tmp_path):
    panel = {
        "Ana": ([1, 2, 8, 4], [8, 4, 1, 2]),
        "Bela": ([1, 5, 7, 2], [7, 2, 1, 4]),
        "Chen": ([1, 3, 9, 5], [9, 3, 1, 2]),
        "Dewi": ([1, 2, 7, 4], [7, 2, 1, 3]),
        "Eli": ([1, 4, 6, 3], [6, 2, 1, 2]),
    }
    assert not notices(two_rows(tmp_path, panel), "may_be_summary")
    panel["En düşük"] = [1, 2, 6, 2], [6, 2, 1, 2]
    panel["En yüksek"] = [1, 5, 9, 5], [9, 4, 1, 4]
    panel["Tepe"] = [1, 2, 7, 4], [7, 2, 1, 2]
    said = notices(two_rows(tmp_path, panel), "may_be_summary")
    for name, kind in (("En düşük", "least"), ("En yüksek", "greatest"), ("Tepe", "mode")):
        assert f"'{name}' gave the {kind}" in said
