import datetime
from itertools import pairwise

import pandas as pd
import pytest
from pytest import approx

import bwmtree
from tests.samples import (
    HEADER,
    LAYOUTS,
    assert_supplier_study,
    edit,
    leaves,
    long_rows,
    notice_codes,
    problems,
    question,
    save,
)

GOAL = "Choose a supplier"
WORDS = {1: "Equal importance", 3: "moderate", 5: "Strongly more important", 7: "7 - very strong"}


@pytest.fixture(params=[".csv", ".xlsx"])
def file(request, tmp_path):
    return tmp_path / f"study{request.param}"


def each_row(change):
    return lambda rows: [rows[0], *(change(i, list(row)) for i, row in enumerate(rows[1:]))]


def blank_top(rows):
    return [[e, None if p == GOAL else p, *rest] for e, p, *rest in rows]


def typed_once(rows):
    return rows[:2] + [
        [None if row[0] == above[0] else row[0], None if row[:2] == above[:2] else row[1], *row[2:]]
        for above, row in pairwise(rows[1:])
    ]


ORDINARY = {
    "title and gaps": lambda r: [
        ["Supplier study"],
        [],
        *r[:5],
        [],
        *r[5:],
        [],
        ["Source: survey"],
    ],
    "offset": lambda r: [[], *([None, *row] for row in r)],
    "extra column": lambda r: [[*r[0], "Comment"], *([*row, "ok"] for row in r[1:])],
    "reversed columns": lambda r: [row[::-1] for row in r],
    "reversed rows": lambda r: [r[0], *r[:0:-1]],
    "synonyms": lambda r: [
        ["DM", " Main Criteria", "SUB-CRITERIA", "BO (1-9)", "Others-to-Worst"],
        *r[1:],
    ],
    "criteria over subcriteria": lambda r: [
        ["Expert", "Criteria", "Sub-criteria", "BTO", "OTW"],
        *r[1:],
    ],
    "header again": lambda r: [*r[:11], r[0], *r[11:]],
    "totals": lambda r: [*r, ["Total", None, None, 113, 107]],
    "subtotals": lambda r: [*r[:5], [*r[1][:2], "Total", 15, 16], *r[5:]],
    "invisible cells": lambda r: [*r, ["\u200b"] * 5],
    "spaces and case": each_row(
        lambda i, r: (
            r if i % 7 else [f" {r[0].lower()}", f"{r[1].upper()}\xa0", f"{r[2].lower()} ", *r[3:]]
        )
    ),
    "numbers as text": each_row(lambda i, r: [*r[:3], f" {r[3]},0", f"{r[4]}.00"]),
    "words": each_row(lambda i, r: [*r[:3], *(WORDS.get(v, v) for v in r[3:])]),
    "typed once": typed_once,
    "blank top level": blank_top,
    "blank top level, last": lambda r: blank_top([r[0], *r[:0:-1]]),
    "blank top level, typed once": lambda r: typed_once(blank_top(r)),
}


@pytest.mark.parametrize("form", ORDINARY)
def test_ordinary_tables_give_the_clean_result(file, form):
    assert_supplier_study(save(file, ORDINARY[form](long_rows())))


@pytest.mark.parametrize("name", ["long.csv", "long_typed_once.csv"])
def test_the_sample_tables(name):
    assert_supplier_study(LAYOUTS / name)


def test_dataframes():
    frame = pd.read_csv(LAYOUTS / "long.csv")
    assert_supplier_study(frame)
    assert_supplier_study(frame.set_index(["expert", "parent"]))
    frame.loc[5, "others_to_worst"] = None
    assert problems(frame).startswith("DataFrame, row 5, column 'others_to_worst': 'Freight' has")


def test_merged_cells(tmp_path):
    def merge(sheet):
        for top in (2, 12, 22):
            sheet.merge_cells(f"A{top}:A{top + 9}")
            for first, last in ((0, 3), (4, 6), (7, 9)):
                sheet.merge_cells(f"B{top + first}:B{top + last}")

    path = edit(save(tmp_path / "merged.xlsx", long_rows()), merge)
    assert_supplier_study(path)
    assert "blank_parent" not in notice_codes(path)


@pytest.mark.parametrize(
    ("form", "said"), [(typed_once, "repeat the name"), (blank_top, "top level")]
)
def test_the_reading_of_blank_parents_is_stated(file, form, said):
    notices = bwmtree.read(save(file, form(long_rows()))).solve().notices
    assert [said in notice.message for notice in notices if notice.code == "blank_parent"] == [True]


@pytest.mark.parametrize(
    "rows",
    [
        # Is C a third of the top level, or under A?
        [[None, "A", 1, 3], [None, "B", 3, 1], ["A", "a1", 1, 1], [None, "C", 1, 1]],
        # Every other parent is typed, so this one was forgotten.
        [
            ["G", "A", 1, 3],
            ["G", "B", 3, 1],
            [None, "c", 2, 2],
            ["A", "a1", 1, 4],
            ["A", "a2", 4, 1],
        ],
    ],
)
def test_blank_parents_that_cannot_be_told_are_asked_about(file, rows):
    assert "does not show whether" in problems(save(file, [HEADER, *rows]))


def test_a_flat_table_an_only_child_and_given_weights(file):
    assert leaves(save(file, [HEADER[1:], ["A", 1, 3], ["B", 3, 1]])) == approx(
        {"A": 0.75, "B": 0.25}
    )
    rows = [
        ["G", "A", 1, 3],
        ["G", "B", 3, 1],
        ["A", "a1"],
        ["B", "b1", None, None, "20%"],
        ["B", "c", None, None, 0.8],
    ]
    assert leaves(save(file, [[*HEADER, "weight"], *rows])) == approx(
        {"a1": 0.75, "b1": 0.05, "c": 0.2}
    )


def test_a_total_is_a_criterion_unless_its_sums_say_otherwise(file):
    rows = [HEADER[1:], ["A", 1, 4], ["B", 4, 1]]
    assert set(leaves(save(file, [*rows, ["Total", 5, 5]]))) == {"A", "B"}
    assert set(leaves(save(file, [*rows, ["Total", 2, 2]]))) == {"A", "B", "Total"}


@pytest.mark.parametrize("own", [None, 0, 9, "-"])
def test_a_declared_end_is_compared_with_itself_as_one(file, own):
    path = save(
        file, [[*HEADER[1:], "role"], ["A", own, 4, "Best"], ["B", 2, 2], ["C", 4, own, "worst"]]
    )
    assert leaves(path) == approx({"A": 4 / 7, "B": 2 / 7, "C": 1 / 7})
    assert notice_codes(path) == {"own_comparison"}


def test_an_expert_may_leave_a_whole_group_empty(file):
    rows = long_rows()
    for row in rows[15:18]:
        row[3:] = [None, None]
    assert leaves(save(file, rows)) == approx(
        leaves(save(file.with_stem("cut"), rows[:15] + rows[18:]))
    )
    assert "skipped_group" in notice_codes(file)


def test_all_problems_come_at_once_with_their_cells(file):
    rows = long_rows()
    rows[2][3], rows[6][4], rows[9][3], rows[13][2] = 0.5, None, "lots", "Dlai"
    rows += [
        rows[25],
        ["E1", "Rsik", "Legal", 1, 2],
        ["E1", "Rsik", "Supply", 2, 1],
        ["E1", "Risk", None, 1, 1],
    ]
    with pytest.raises(bwmtree.InputError) as error:
        bwmtree.read(save(file, rows))
    found = [own for own in error.value.problems if own not in error.value.questions]
    expected = {
        "D3": "under 1",
        "E7": "half answered",
        "D10": "not a judgment",
        "C12": "lacks 'Délai' and adds 'Dlai'",
        "C32": "repeated",
        "C33": "Did you mean 'Risk'",
        "C35": "no criterion",
    }
    assert len(found) == len(expected)
    for cell, cause in expected.items():
        assert any(f"cell {cell}: " in p and cause in p and file.name in p for p in found), cell


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (
            [HEADER, ["G", "A", 1, 2], ["G", "B", 2, 1], ["A", "a1"], ["A", "a2"]],
            "nobody has judged the criteria of 'A'",
        ),
        ([HEADER, ["A", "B"], ["B", "A", 1, 1]], "is a cycle"),
        ([HEADER, ["G", "A", 1, 2], ["G", "G", 2, 1]], "under itself"),
        ([[*HEADER, "role"], ["G", "A", 5, 1, "best"], ["G", "B", 1, 5, "worst"]], "seem swapped"),
        ([HEADER, ["G", "A", 1, 1], ["G", "B", 5, 5]], "seems swapped"),
        ([[*HEADER, "role"], ["G", "A", 1, 5, "boss"], ["G", "B", 5, 1]], "'boss' is not a role"),
        (
            [[*HEADER, "weight"], ["G", "A", 1, 3, 0.7], ["G", "B", None, None, 0.3]],
            "both judgments and weights",
        ),
        ([HEADER[:3], ["G", "A", 1]], "no column 'others_to_worst'"),
        ([["Group", "Category", *HEADER[1:]], ["x", "G", "A", 1, 1]], "could each be the parent"),
        ([["Pillar", *HEADER[1:]], *(row[1:] for row in long_rows()[5:11])], "several bests"),
        ([HEADER, ["G", "A", 1, 46025], ["G", "B", 3, 1]], "is a date"),
        ([HEADER, ["G", "CO", 1, 2], ["G", "Co", 2, 1]], "the row exact_names, true"),
        ([HEADER], "no answers"),
        ([["apples", "pears"], [1, 2]], "no judgments were found"),
    ],
)
def test_bad_tables_name_their_cause(file, rows, cause):
    assert cause in problems(save(file, rows))


@pytest.mark.parametrize(
    ("cell", "value", "cause"),
    [
        ("D3", datetime.date(2026, 1, 3), "turns a fraction"),
        ("D3", "=1+1", "a formula with no stored value"),
        ("D3", "#DIV/0!", "the error #DIV/0!"),
        ("C3", datetime.date(2026, 10, 1), "format the cell as text"),
    ],
)
def test_cells_without_a_usable_value(tmp_path, cell, value, cause):
    path = edit(
        save(tmp_path / "s.xlsx", long_rows()), lambda sheet: sheet.__setitem__(cell, value)
    )
    assert any(f"cell {cell}: " in p and cause in p for p in problems(path).splitlines())


def test_groups_that_lost_their_parent_column_are_pointed_out(file):
    assert question(save(file, [row[2:] for row in long_rows()[:11]])).code == "groups"


def test_a_total_under_given_weights_is_no_criterion(tmp_path):
    rows = [["criterion", "weight"], ["A", 0.7], ["B", 0.3], ["Total", 1]]
    assert leaves(save(tmp_path / "w.csv", rows)) == pytest.approx({"A": 0.7, "B": 0.3})


def test_a_step_beyond_a_short_scale_is_refused_at_its_own_cell(tmp_path):
    rows = [["criterion", "BO", "OW"], ["A", 1, 4], ["B", 2, 7], ["C", 4, 1]]
    assert "cell C3: 7 is not a step" in problems(save(tmp_path / "s.csv", rows), scale="guo-zhao")
