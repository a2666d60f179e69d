import csv
import json
from pathlib import Path

import pytest
from pytest import approx

import bwmtree
from tests.samples import (
    LAYOUTS,
    answering,
    assert_supplier_study,
    edit,
    leaves,
    long_rows,
    notice_codes,
    problems,
    question,
    save,
)

CASES = json.loads((Path(__file__).parents[2] / "data/published_cases.json").read_text("utf-8"))
C3, C5 = (case for case in CASES["cases"] if case["id"].startswith("solver"))


def rows_of(name, separator=","):
    return list(
        csv.reader((LAYOUTS / name).read_text("utf-8-sig").splitlines(), delimiter=separator)
    )


def test_the_wide_samples(tmp_path):
    assert_supplier_study(LAYOUTS / "row_per_respondent.csv")
    assert_supplier_study(LAYOUTS / "two_rows_per_expert.csv", level="top_level")
    assert_supplier_study(save(tmp_path / "a.xlsx", rows_of("row_per_respondent.csv")))


@pytest.mark.parametrize(
    ("x", "y"),
    [
        ("bo_{}", "ow_{}"),
        ("BTO: {}", "OTW: {}"),
        ("Best to others [{}]", "Others to the worst [{}]"),
    ],
)
def test_survey_headings(tmp_path, x, y):
    header, *rows = rows_of("row_per_respondent.csv")
    for mark, form in (("BO: ", x), ("OW: ", y)):
        header = [
            h.split(mark)[0] + form.format(h.split(mark)[1]) if mark in h else h for h in header
        ]
    header[1:3] = ["Best time to call", "Bonus"]  # so the respondents have no names
    assert_supplier_study(save(tmp_path / "s.csv", [header, *rows]))


def test_a_surveys_declared_ends_are_used(tmp_path):
    rows = rows_of("row_per_respondent.csv")
    rows[1][5], rows[1][15] = "", "0"  # the best against itself, at the top and under Cost
    assert_supplier_study(save(tmp_path / "s.csv", rows))
    rows[2][3] = "Qualty"
    assert "cell D3: the best, 'Qualty'" in problems(save(tmp_path / "s.csv", rows))


def test_two_rows_with_names_typed_once_and_a_comment(tmp_path):
    header, *rows = rows_of("two_rows_per_expert.csv", ";")
    rows = [[None if row[1] == "OW" else row[0], *row[1:], "fine"] for row in rows]
    path = save(tmp_path / "s.xlsx", [["Round 1"], [*header, "Opinion"], *rows])
    assert_supplier_study(path, level="top_level")
    assert "half answered" in problems(save(path, [header, *(row[:-1] for row in rows[:-1])]))


def test_two_rows_in_a_block_a_group(tmp_path):
    rows = []
    for parent in ("Choose a supplier", "Cost", "Quality"):
        group = [row for row in long_rows() if row[1] == parent]
        rows.append(["Expert", "Parent", "Vector", *(row[2] for row in group if row[0] == "E1")])
        for expert in ("E1", "E2", "E3"):
            for vector, column in (("Best to others", 3), ("Others to worst", 4)):
                rows.append([expert, parent, vector, *(r[column] for r in group if r[0] == expert)])
    assert_supplier_study(save(tmp_path / "s.csv", rows))


def by_expert():
    header, *rows = long_rows()
    return {e: [header[1:], *(row[1:] for row in rows if row[0] == e)] for e in ("E1", "E2", "E3")}


def test_a_sheet_an_expert(tmp_path):
    path = save(tmp_path / "s.xlsx", Notes=[["Spring round"]], **by_expert())
    assert_supplier_study(path)
    assert set(bwmtree.read(path).solve().experts.expert) == {"E1", "E2", "E3"}
    broken = by_expert()
    broken["E2"][0] = ["parent", "criterion", "best_to_others", "othres"]
    assert question(save(path, **broken)).code == "further_sheets"


def test_a_file_an_expert_from_a_folder_or_a_pattern(tmp_path):
    files = [save(tmp_path / f"{expert}.xlsx", rows) for expert, rows in by_expert().items()]
    (tmp_path / "~$E1.xlsx").write_bytes(b"\x05owner")
    save(
        tmp_path / "E4.xlsx",
        [row if i == 0 else row[:2] for i, row in enumerate(by_expert()["E1"])],
    )
    bwmtree.write(bwmtree.read(files).solve(), tmp_path / "results.xlsx")
    for source in (tmp_path, str(tmp_path / "*.xlsx"), [*files, files[0]]):
        assert_supplier_study(source)
    assert {"lock_file", "blank_copy", "results_skipped"} <= notice_codes(tmp_path)


def solver_sheet(case, filled=True):
    """Our own look-alike of a BWM Excel Solver sheet, with formulas that have no stored value."""
    names, size = case["criteria"], len(case["criteria"])
    echoes = [f"={chr(67 + i)}3" for i in range(size)]

    def typed(values):
        return values if filled else [None] * len(values)

    rows = [
        [],
        [f"Criteria Number = {size}", *(f"Criterion {i + 1}" for i in range(size))],
        ["Names of Criteria", *typed(names)],
        [],
        ["Select the Best", *typed([case["best"]])],
        ["Select the Worst", *typed([case["worst"]])],
        ["Best to Others", *echoes, None, "stray"],
        ["=C5", *typed(case["best_to_others"]), None, 0],
        [],
        ["Others to the Worst", "=C6"],
        *map(list, zip(echoes, typed(case["others_to_worst"]), strict=True)),
        [],
        ["Weights", *echoes],
        [None, *[0.123] * size],  # stale
        ["Ksi*", 0.9],
    ]
    return [[None, *row] for row in rows]


def stored(case):
    return approx(dict(zip(case["criteria"], case["published"]["weights"], strict=True)), abs=1e-9)


def test_the_solver_workbook(tmp_path, libreoffice):
    sheets = {
        "Example": solver_sheet(C3),
        "Renamed": solver_sheet(C5),
        "C=3": solver_sheet(C3, False),
    }
    path = save(tmp_path / "solver.xlsx", Instruction=[["Step 1"]], **sheets)
    assert leaves(path, model="linear") == stored(C5)
    assert leaves(*libreoffice("xlsx", path), model="linear") == stored(C5)


def test_solver_sheets_with_different_criteria_are_listed(tmp_path):
    path = save(tmp_path / "solver.xlsx", Cars=solver_sheet(C5), Letters=solver_sheet(C3))
    options = answering(path, "They are separate studies: read only Cars")
    assert leaves(path, model="linear", **options) == stored(C5)


def with_a_spare_criterion(name, x, y):
    return C3 | {
        "criteria": ["A", name, "B", "C"],
        "best_to_others": [1, x, 3, 4],
        "others_to_worst": [2, y, 5, 1],
    }


@pytest.mark.parametrize(
    ("case", "changes"),
    [
        (
            C3,
            [("insert_rows", 12), ("insert_rows", 8, 2), ("insert_rows", 1, 4), ("insert_cols", 1)],
        ),
        (with_a_spare_criterion(None, None, None), []),
        (with_a_spare_criterion("Gone", 2, 2), [("delete_rows", 12), ("delete_cols", 4)]),
        (
            with_a_spare_criterion("Gone", 2, 2),
            [("__setitem__", "B12", "#REF!"), ("delete_cols", 4)],
        ),
    ],
)
def test_an_edited_solver_sheet(tmp_path, case, changes):
    path = save(tmp_path / "solver.xlsx", solver_sheet(case))
    edit(path, lambda sheet: [getattr(sheet, method)(*arguments) for method, *arguments in changes])
    assert leaves(path, model="linear") == stored(C3)


def test_solver_rows_that_cannot_be_matched_are_not_guessed(tmp_path):
    path = save(tmp_path / "solver.xlsx", solver_sheet(with_a_spare_criterion("Gone", 2, 2)))
    assert "3 criteria but 4 judgments" in problems(edit(path, lambda sheet: sheet.delete_cols(4)))


@pytest.mark.parametrize(
    ("name", "separator", "level"),
    [("row_per_respondent.csv", ",", "leaves"), ("two_rows_per_expert.csv", ";", "top_level")],
)
def test_a_totals_row_under_a_wide_table(tmp_path, name, separator, level):
    rows = rows_of(name, separator)
    path = save(tmp_path / "s.csv", [*rows, ["Total", None, *[12] * (len(rows[0]) - 2)]])
    assert_supplier_study(path, level=level)


def test_two_rows_never_lose_an_expert_or_a_criterion(tmp_path):
    rows = rows_of("two_rows_per_expert.csv", ";")
    rows[1][1], rows[2][1] = "B0", "0W"
    for row in rows[1:]:
        row[3] = "high"
    path = save(tmp_path / "s.csv", rows)
    assert "E2:F2, E3:F3" in question(path).text


def test_results_are_never_taken_for_another_expert(tmp_path):
    pair, expected = [["criterion", "bo", "ow"], ["A", 1, 3], ["B", 3, 1]], {"A": 0.75, "B": 0.25}
    path = save(tmp_path / "s.xlsx", pair, Mine=[["Criterion", "Weight"], ["A", 0.5], ["B", 0.5]])
    assert leaves(path) == approx(expected) and notice_codes(path) == {"unused_sheet"}
    assert leaves(path, sheet="Mine") == approx({"A": 0.5, "B": 0.5})
    ranking, *_ = bwmtree.write(bwmtree.read(path).solve(), tmp_path / "r.csv")
    assert "r.csv" in problems(path, ranking)
    rows = [["Expert", "Vector", "A", "B"], ["E1", "BO", 1, 3], ["E1", "OW", 3, 1]]
    rows += [["E2", "BO", 1, 3], ["E2", "OW", 3, 1], ["Sum", "BO", 2, 6], ["Sum", "OW", 6, 2]]
    assert leaves(save(tmp_path / "t.csv", rows)) == approx(expected)


@pytest.mark.parametrize(
    ("name", "separator", "level"),
    [("row_per_respondent.csv", ",", "leaves"), ("two_rows_per_expert.csv", ";", "top_level")],
)
@pytest.mark.parametrize("answer", ["Average", "Total"])
def test_an_unrelated_answer_does_not_make_a_totals_row(tmp_path, name, separator, level, answer):
    header, *rows = rows_of(name, separator)
    rows = [[answer if "E2" in row else "High", *row] for row in rows]
    assert_supplier_study(save(tmp_path / "s.csv", [["Experience", *header], *rows]), level=level)


def test_a_sheet_with_one_vector_is_half_answered_not_a_result(tmp_path):
    sheets = by_expert()
    for row in sheets["E2"][1:]:
        row[2] = None
    found = problems(save(tmp_path / "s.xlsx", **sheets))
    assert "sheet E2, cell C2: 'Cost' has no best_to_others" in found


def test_without_names_a_row_that_may_be_a_person_counts_with_a_notice(tmp_path):
    header = ["Experience", "BO: A", "BO: B", "OW: A", "OW: B"]
    rows = [header, ["High", 1, 3, 3, 1], ["Average", 1, 5, 5, 1]]
    assert leaves(save(tmp_path / "s.csv", rows))["B"] == approx(1 / (1 + 15**0.5))
    assert "may_be_summary" in notice_codes(tmp_path / "s.csv")
    rows[2] = ["Total", 2, 8, 8, 2]
    assert leaves(save(tmp_path / "s.csv", rows)) == approx({"A": 0.75, "B": 0.25})


def test_an_answer_of_bests_and_worsts_alone_is_one_group(tmp_path):
    rows = [["vector", *"ABCDEF"], ["BO", 4, 1, 1, 4, 1, 4], ["OW", 1, 4, 4, 1, 4, 1]]
    expected = dict.fromkeys("BCE", 4 / 15) | dict.fromkeys("ADF", 1 / 15)
    path = save(tmp_path / "s.csv", rows)
    assert leaves(path, **answering(path, "Yes, one group")) == pytest.approx(expected)
