"""A map is checked against the headings of each file that it is used on."""

import random
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import bwmtree
from bwmtree.io._reading.maps.blocks import swapped
from tests.io.reading.shapes import SHAPES, random_panel, shaped
from tests.io.reading.test_shapes import as_read, as_written
from tests.samples import leaves, problems, save

DATA = Path(__file__).parents[2] / "data" / "panel"
ORIGINAL, RELEASED = DATA / "map_reuse_original.csv", DATA / "map_reuse_map.csv"
QUESTION = "Seberapa penting kriteria terbaik"
SEVENTHS = approx({"Cost": 4 / 7, "Risk": 2 / 7, "Fit": 1 / 7})
REVERSED = approx({"Cost": 1 / 7, "Risk": 2 / 7, "Fit": 4 / 7})


def doubts(*sources, **options):
    notices = bwmtree.read(*sources, **options).solve().notices
    return [str(notice) for notice in notices if notice.code == "map_heading"]


def table(folder, name, headings, steps=(1, 2, 4)):
    rows = zip(("Cost", "Risk", "Fit"), steps, steps[::-1], strict=True)
    return save(folder / f"{name}.csv", [["criterion", *headings], *rows])


def two_columns(first="BO", second="OW"):
    rows = [["B2:B4", first, "{column A}"], ["C2:C4", second, "{column A}"]]
    return pd.DataFrame(rows, columns=["cells", "holds", "criterion"])


@pytest.mark.parametrize("kind", ["released", ".csv", ".xlsx", "frame"])
@pytest.mark.parametrize(
    ("name", "cell", "found", "expected"),
    [("reordered", "C1", "Quality", "Cost"), ("inserted", "D1", "Cost", "Quality")],
)
def test_moved_columns_are_refused(cli, kind, name, cell, found, expected):
    its_map = RELEASED if kind == "released" else bwmtree.draft_map(ORIGINAL)
    if kind.startswith("."):
        cli("map", ORIGINAL, "--out", its_map := f"map{kind}")
    assert not doubts(ORIGINAL, map=its_map)
    lines = problems(DATA / f"map_reuse_{name}.csv", map=its_map).splitlines()
    (line,) = (line for line in lines if f"cell {cell}: the heading" in line)
    assert f"{name}.csv" in line
    assert f"is '{QUESTION} [{found}]'" in line and f"expects '{QUESTION} [{expected}]'" in line


def test_a_draft_follows_the_labels_of_the_vectors():
    folder = DATA / "map_folder"
    assert leaves(folder, map=bwmtree.draft_map(folder)) == leaves(folder)


@pytest.mark.parametrize("names", [None, ("Chen", "Ana")])
def test_one_file_with_its_vectors_exchanged(names):
    folder = DATA / "map_folder"
    its_map = DATA / "map_folder_map.csv"
    found = problems([folder / f"{name}.csv" for name in names] if names else folder, map=its_map)
    assert "Chen.csv, row 1, cell B1: the heading is 'OW'" in found and "expects 'BO'" in found
    assert "Bela" not in found
    assert not doubts(folder / "Ana.csv", folder / "Bela.csv", map=its_map)


def test_files_that_disagree_in_an_unknown_language(tmp_path):
    table(tmp_path, "a", ["hoch", "tief"])
    table(tmp_path, "b", ["oben", "unten"])
    assert leaves(tmp_path, map=two_columns()) == SEVENTHS
    table(tmp_path, "c", ["tief", "hoch"], (4, 2, 1))
    assert "c.csv, row 1, cell B1: the heading is 'tief'" in problems(tmp_path, map=two_columns())


def test_a_swap_on_purpose_is_read(tmp_path):
    path = table(tmp_path, "a", ["BO", "OW"])
    assert leaves(path, map=two_columns("OW", "BO")) == REVERSED
    assert "upside down" in doubts(path, map=two_columns("OW", "BO"))[0]
    draft = bwmtree.draft_map(path)
    draft["holds"] = draft["holds"].map(swapped)
    assert leaves(path, map=draft) == REVERSED and not doubts(path, map=draft)


def test_renamed_criteria_are_read(tmp_path):
    header = [f"{v}: {name}" for v in ("BO", "OW") for name in ("Cost", "Cost of repair", "Form")]
    path = save(tmp_path / "s.csv", [header, [1, 2, 4, 4, 2, 1]])
    rows = zip("ABCDEF", header, ("Cost", "Risk", "Fit") * 2, strict=True)
    blocks = [[f"{column}2", heading[:2], name, "my remark"] for column, heading, name in rows]
    its_map = pd.DataFrame(blocks, columns=["cells", "holds", "criterion", "heading"])
    assert leaves(path, map=its_map) == SEVENTHS
    assert "'BO: Cost of repair'" in doubts(path, map=its_map)[0]


def test_ranges_corrected_for_a_new_export_are_read():
    path, draft = DATA / "map_reuse_inserted.csv", bwmtree.draft_map(ORIGINAL)
    draft["cells"] = [f"{column}2:{column}" for column in "DEFGHIJK"]
    assert leaves(path, map=draft) == leaves(path, map=draft.drop(columns="heading"))
    assert ("Cost", 1, 8) in as_read(path, map=draft)["Goal"][1]


def test_names_and_answers_in_headings_may_differ(tmp_path):
    def form(name, best, worst, steps):
        headings = [
            f"{name}: the best, {best}, over others",
            f"The worst, {worst} {{B3}}",
        ]
        return table(tmp_path, name, headings, steps)

    draft = bwmtree.draft_map(form("Ana", "Cost", "Fit", (1, 2, 4)))
    assert draft["heading"][0] == "at B2: {B1} …: the best, …, over others"
    assert leaves(form("Bela", "Fit", "Cost", (4, 2, 1)), map=draft) == REVERSED


def test_stacked_matrices_that_change_places(tmp_path):
    def stacked(*titles):
        rows = [[], [], ["Wer", "Cost", "Risk", "Fit"], ["E1"], ["E2"]]
        steps = {"Erster Teil": [1, 2, 4], "Zweiter Teil": [4, 2, 1]}
        parts = ([[], [t], rows[2], *([*e, *steps[t]] for e in rows[3:])] for t in titles)
        return save(tmp_path / "s.csv", [row for part in parts for row in part])

    draft = bwmtree.draft_map(stacked("Erster Teil", "Zweiter Teil"))
    assert "expects 'Zweiter Teil'" in problems(stacked("Zweiter Teil", "Erster Teil"), map=draft)


def test_swapping_what_a_pointer_holds(tmp_path):
    path = save(tmp_path / "s.csv", [["", "Cost", "Risk", "Fit"], ["BO", 1, 2, 4], ["OW", 4, 2, 1]])
    holds = swapped("{column A}")
    its_map = pd.DataFrame([["B2:D3", holds, "{row 1}"]], columns=["cells", "holds", "criterion"])
    assert leaves(path, map=its_map) == REVERSED
    assert [swapped(text) for text in (holds, "BO", "worst", "segment")] == [
        "{column A}",
        "others_to_worst",
        "best",
        "segment",
    ]


@pytest.mark.parametrize("shape", SHAPES)
def test_a_draft_fits_other_answers_to_the_same_questions(shape, tmp_path):
    fitted = 0
    for seed in range(4):
        panel, paths = random_panel(random.Random(f"{shape} {seed}")), []
        for turn in range(2):
            sheets, (columns, *blocks), _ = shaped(panel, shape, random.Random(seed))
            paths.append(save(tmp_path / f"{seed}-{turn}.xlsx", **sheets))
            expected = as_written(panel)
            for key, (x, y) in panel.answers.items():
                panel.answers[key] = y, x
        assert not doubts(paths[1], map=pd.DataFrame(blocks, columns=columns)), seed
        draft = bwmtree.draft_map(paths[0])
        try:
            unchecked = as_read(paths[1], map=draft.drop(columns="heading"))
        except bwmtree.InputError:
            continue
        if unchecked == expected:
            assert as_read(paths[1], map=draft) == expected, seed
            fitted += 1
    assert fitted


@pytest.mark.parametrize("is_turned", [False, True])
def test_the_experts_names_may_not_change_places_with_their_teams(tmp_path, is_turned):
    def saved(name, rows):
        return save(tmp_path / name, zip(*rows, strict=True) if is_turned else rows)

    rows = [["Who", "Team", *(f"{v}: {c}" for v in ("BO", "OW") for c in ("Cost", "Risk", "Fit"))]]
    people = zip(("Ana", "Bela", "Chen"), ("Sales", "Sales", "IT"), strict=True)
    rows += [[*person, 1, 2, 4, 4, 2, 1] for person in people]
    drafted = bwmtree.draft_map(original := saved("a.csv", rows))
    assert leaves(original, map=drafted) == SEVENTHS
    found = problems(saved("b.csv", [[b, a, *rest] for a, b, *rest in rows]), map=drafted)
    assert "the heading is 'Team'" in found and "expects 'Who'" in found


def test_titles_to_the_left_of_two_tables_are_recorded_in_any_language(tmp_path):
    def side_by_side(name, *titles):
        names = ["Cost", "Risk", "Fit"]
        steps = {"Mejor": [[1, 2, 4], [3, 1, 6]], "Peor": [[4, 2, 1], [2, 6, 1]]}
        tables = [
            [
                [title, *[None] * 3],
                [None, *names],
                ["Ana", *steps[title][0]],
                ["Bo", *steps[title][1]],
            ]
            for title in titles
        ]
        return save(tmp_path / name, [[*a, None, *b] for a, b in zip(*tables, strict=True)])

    its_map = bwmtree.draft_map(side_by_side("first.csv", "Mejor", "Peor"))
    assert "'Mejor'" in problems(side_by_side("exchanged.csv", "Peor", "Mejor"), map=its_map)
