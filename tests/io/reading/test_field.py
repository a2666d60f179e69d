"""Invented answers in the shapes of real studies' files; tests/data/field/README.md lists them."""

from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from pytest import approx

import bwmtree
from tests.oracles import linear
from tests.samples import edit, leaves, problems, question

FIELD = Path(__file__).parents[2] / "data/field"
UNAIDED = [
    "side_by_side_groups.xlsx",
    "side_by_side_same_names.xlsx",
    "tag_under_expert_name.xlsx",
    "two_matrices_two_sheets.xlsx",
    "forms_question_headers.xlsx",
    "json_in_cells.csv",
    "json_records.json",
    "local_expert_header.csv",
    "local_criterion_header.csv",
    "unknown_group_column.csv",
    "best_worst_as_vector_headers.csv",
    "solver_sheet_per_group.xlsx",
]
WITH_GAPS = [
    "named_top_best_blank_self.csv",
    "self_comparisons_blank.csv",
    "best_over_worst_asked_once.csv",
]
DRAFTED = ["two_matrices_stacked.csv", "row_per_comparison.csv", "forms_repeated_block.xlsx"]


def clean(name, kind="clean"):
    return approx(leaves(FIELD / f"{name.partition('.')[0]}.{kind}.csv"), abs=1e-12)


def notices(path, code):
    return [str(notice) for notice in bwmtree.read(path).solve().notices if notice.code == code]


@pytest.mark.parametrize("name", UNAIDED + WITH_GAPS)
def test_read_unaided(name):
    assert leaves(FIELD / name) == clean(name)
    assert name in UNAIDED or notices(FIELD / name, "own_comparison")


@pytest.mark.parametrize("path", sorted(FIELD.glob("*.map.csv")), ids=lambda path: path.name)
def test_read_through_its_map(path):
    stem = path.name.partition(".")[0]
    (file,) = (found for found in FIELD.glob(f"{stem}.*") if len(found.suffixes) == 1)
    words = next(FIELD.glob(f"{stem}.words.csv"), None)
    assert leaves(file, map=path, words=words) == clean(stem)
    assert leaves(file, map=pd.read_csv(path), words=words) == clean(stem)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("name", UNAIDED + DRAFTED + WITH_GAPS[:2])
def test_the_draft_is_right_without_edits(name, suffix, cli):
    code, out, err = cli("map", FIELD / name, "--out", f"map{suffix}")
    assert (code, "is read as follows" in out, f"--map map{suffix}" in err) == (0, True, True)
    assert leaves(FIELD / name, map=f"map{suffix}") == clean(name)


@pytest.mark.parametrize("name", [*DRAFTED[:2], "headerless_bo_then_ow.csv"])
def test_which_vector_is_which_is_never_guessed_unaided(name):
    asked = question(FIELD / name)
    assert asked.code == "vectors"
    assert asked.text in " ".join(bwmtree.draft_map(FIELD / name).attrs["notes"])


def test_bare_numbers_are_drafted_with_numbered_criteria():
    path = FIELD / "headerless_bo_then_ow.csv"
    found = leaves(path, map=bwmtree.draft_map(path))
    names = {"C1": "Rent", "C2": "Transit", "C3": "Noise", "C4": "Daylight"}
    assert {names[name]: weight for name, weight in found.items()} == clean(path.name)


def test_a_repeated_block_is_refused_and_a_map_reads_either():
    path = FIELD / "forms_repeated_block.xlsx"
    assert [choice.options for choice in question(path).choices] == [{"block": 1}, {"block": 2}]
    rows = [["N2:Q", "BO"], ["R2:U", "OW"]]
    second = pd.DataFrame(rows, columns=["cells", "holds"]).assign(
        criterion="{row 1}", expert="{column A}"
    )
    words = {
        f"{vector}: {name}2": name
        for vector in ("BO", "OW")
        for name in leaves(FIELD / "forms_repeated_block.clean.csv")
    }
    assert leaves(path, map=second, words=words) == clean(path.name, "second.clean")


def test_an_own_verbal_scale_is_asked_for_whole(cli):
    path = FIELD / "own_verbal_scale.csv"
    assert leaves(path, words=FIELD / "own_verbal_scale.words.csv") == clean(path.name)
    assert "'Slightly more', 'Extremely more', 'Moderately more'" in problems(path)
    assert "'Moderately more'" in problems(path, words={"Slightly more": 3})
    cli("map", path, "--out", "map.xlsx")
    book = openpyxl.load_workbook("map.xlsx")
    steps = {"Slightly more": 3, "Moderately more": 5, "Extremely more": 9}
    for word, means in book["Words"].iter_rows(min_row=2, max_col=2):
        means.value = steps.pop(word.value)
    book.save("map.xlsx")
    assert not steps and leaves(path, map="map.xlsx") == clean(path.name)


def test_triangles_are_not_taken_for_criteria():
    assert "option model to fuzzy" in problems(FIELD / "fuzzy_triples.csv")


def test_the_draft_colours_each_cell_by_what_it_is_taken_for(cli):
    cli("map", FIELD / "forms_question_headers.xlsx", "--out", "map.xlsx")
    sheet = openpyxl.load_workbook("map.xlsx")["1. Sheet1"]
    colour = {
        cell: sheet[cell].fill.fgColor.rgb
        for cell in ["B2", "F2", "G2", "A2", "H2", "K4", "L2", "O4"]
    }
    assert (colour["H2"], colour["L2"]) == (colour["K4"], colour["O4"])
    assert len(set(colour.values())) == 6 and sheet["B2"].fill.fill_type is None


def test_the_solvers_own_figures_are_set_beside_ours(tmp_path):
    path = FIELD / "solver_stored_results_disagree.xlsx"
    (weights,), (ratio,) = (
        notices(path, f"solver_{kind}") for kind in ("weights_differ", "ratio_differs")
    )
    # By hand: |6 x 5 - 8| / (64 - 8) = 0.3929; the weights are those of tests.oracles.linear.
    assert all(text in weights for text in ("C19", "0.5200", "0.6437", "not run again"))
    assert all(
        text in ratio for text in ("0.0200, acceptable", "0.3929, not acceptable", "formula")
    )

    def recalculate(sheet):
        for cell, weight in zip("CDEF", linear([1, 6, 8, 5], [8, 5, 1, 4])[1], strict=True):
            sheet[f"{cell}19"] = weight
        sheet["C22"], sheet["D22"] = 22 / 56, "The consistency level is not acceptable"

    copy = tmp_path / "s.xlsx"
    copy.write_bytes(path.read_bytes())
    assert not [
        n for n in bwmtree.read(edit(copy, recalculate)).solve().notices if "solver" in n.code
    ]
