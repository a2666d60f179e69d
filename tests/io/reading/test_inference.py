"""What the files do not settle is asked, and an outline settles it too. All panels are invented."""

import csv
import random
from pathlib import Path

import pytest

import bwmtree
from bwmtree.io._reading import limits
from tests.io.reading.shapes.cases import as_read, as_written
from tests.io.reading.shapes.files import plain
from tests.io.reading.shapes.panels import answered
from tests.samples import answering, problems, question, save

UNREAD = Path(__file__).parents[2] / "data" / "unread"
TREE = {
    "Goal": ["Technical", "Legal", "Human"],
    "Technical": ["Uptime", "Speed", "Storage"],
    "Legal": ["Privacy", "Licence fee", "Liability", "Patents", "Contracts"],
    "Human": ["Skills", "Morale", "Turnover"],
}
PEOPLE = ["Ana", "Bela", "Chen"]


@pytest.fixture
def panel():
    panel = answered(TREE, PEOPLE, random.Random(3))
    panel.skips_self = False
    return panel


def read(*sources, **options):
    return as_read(bwmtree.read(*sources, **options))


def experts(*sources, **options):
    return list(bwmtree.read(*sources, **options)._study.experts)


def ends(panel, expert, parent="Goal"):
    names = panel.groups[parent]
    return [names[vector.index(1)] for vector in panel.answers[expert, parent]]


def outline_of(folder, groups=TREE, spelt=lambda name: name):
    lines = ["Goal: Barriers"]
    for i, parent in enumerate(groups["Goal"], 1):
        lines.append(f"{i}. {spelt(parent)}")
        lines += (f"{i}.{k} {spelt(name)}" for k, name in enumerate(groups[parent], 1))
    (path := folder / "outline.txt").write_text("\n".join(lines))
    return path


def tables(panel, expert, labels, titled=True):
    rows = []
    for parent, names in panel.groups.items():
        x, y = panel.answers[expert, parent]
        rows += [[parent]] * titled + [["", *names], [labels[0], *x], [labels[1], *y], []]
    return rows


TURKISH = "En iyiden diğerlerine", "Diğerlerinden en kötüye"


@pytest.mark.parametrize("is_reversed", [False, True])
def test_labels_in_another_language_cost_one_question(panel, is_reversed, tmp_path):
    sheets = {expert: tables(panel, expert, TURKISH) for expert in PEOPLE}
    for rows in sheets.values() if is_reversed else ():
        rows[2::5], rows[3::5] = rows[3::5], rows[2::5]
    path = save(tmp_path / "panel.xlsx", **sheets)
    assert question(path).code == "vectors"
    assert read(path, **answering(path, ends(panel, "Ana")[0])) == as_written(panel)


def test_one_answer_settles_a_whole_folder(panel, tmp_path):
    for expert in PEOPLE:
        save(tmp_path / f"{expert}.csv", tables(panel, expert, TURKISH))
    assert read(tmp_path, **answering(tmp_path, ends(panel, "Ana")[0])) == as_written(panel)


def test_a_long_tables_heading_is_nobodys_name(panel, tmp_path):
    rows = [["Experto", "Dimensión", "Barrera", "Mejor frente a otros", "Otros frente al peor"]]
    for (expert, parent), vectors in panel.answers.items():
        rows += [[expert, parent, *own] for own in zip(TREE[parent], *vectors, strict=True)]
    path = save(tmp_path / "long.csv", rows)
    options = answering(path, ends(panel, "Ana")[0])
    assert (experts(path, **options), read(path, **options)) == (PEOPLE, as_written(panel))


def one_column(panel, typed):
    """Each category, and then its own criteria."""
    rows = [["Criterion", *(f"{expert} {side}" for expert in PEOPLE for side in ("BO", "OW"))]]

    def row(parent, name):
        k = TREE[parent].index(name)
        return [own[k] for expert in PEOPLE for own in panel.answers[expert, parent]]

    for i, category in enumerate(TREE["Goal"], 1):
        rows.append([typed(category, f"C{i}"), *row("Goal", category)])
        for k, name in enumerate(TREE[category], 1):
            rows.append([typed(name, f"C{i}.{k}"), *row(category, name)])
    return rows


def test_a_hierarchy_in_one_column_is_never_taken_for_one_group(panel, tmp_path):
    path = save(tmp_path / "column.csv", one_column(panel, lambda name, _: name))
    assert question(path).code == "groups"
    assert read(path, **answering(path, "No, 4 groups")) == as_written(panel)
    assert read(path, outline=outline_of(tmp_path)) == as_written(panel)


def test_codes_in_one_column_settle_the_hierarchy(panel, tmp_path):
    path = save(tmp_path / "column.csv", one_column(panel, lambda _, code: code))
    assert sorted(bwmtree.read(path).graph.successors("C2")) == [f"C2.{k}" for k in range(1, 6)]


def untitled(panel, folder):
    sheets = {expert: tables(panel, expert, ("BO", "OW"), titled=False) for expert in PEOPLE}
    return save(folder / "panel.xlsx", **sheets)


def test_groups_without_titles_are_placed_by_a_question_or_the_outline(panel, tmp_path):
    path = untitled(panel, tmp_path)
    assert question(path).code == "parent"
    assert read(path, **answering(path, "Yes")) == as_written(panel)
    assert read(path, outline=outline_of(tmp_path)) == as_written(panel)


def form(panel):
    columns = [["Name", *panel.experts]]
    for parent, names in panel.groups.items():
        answers = [panel.answers[expert, parent] for expert in panel.experts]
        for side, end in enumerate(("best", "worst")):
            chosen = [ends(panel, expert, parent)[side] for expert in panel.experts]
            columns.append([f"{parent}: Which is the {end}?", *chosen])
        for side, wording in enumerate(
            (
                "How much more important is the best than [{}]",
                "How much more important than the worst is [{}]",
            )
        ):
            columns += (
                [f"{parent}: {wording.format(name)}", *(own[side][i] for own in answers)]
                for i, name in enumerate(names)
            )
    return list(zip(*columns, strict=True))


def test_a_form_of_twenty_groups_of_twelve(tmp_path):
    areas = [f"A{letter}" for letter in "abcdefghijklmnopqrst"]
    groups = {"Goal": [f"Area {area}" for area in areas]}
    groups |= {f"Area {a}": [f"{a} item {letter}" for letter in "abcdefghijkl"] for a in areas}
    panel = answered(groups, PEOPLE, random.Random(0))
    assert read(save(tmp_path / "form.csv", form(panel))) == as_written(panel)


@pytest.mark.parametrize(
    ("typed", "outlined"),
    [("Licence fee", "License fees"), ("Legal", "Legal barriers"), ("Skills", "SKILLS")],
)
def test_the_outline_gives_its_spelling_to_near_names(panel, typed, outlined, tmp_path):
    path = save(tmp_path / "form.csv", form(panel))
    outline = outline_of(tmp_path, TREE, lambda name: outlined if name == typed else name)
    rows = [
        [[outlined if n == typed else n for n in row] for row in own] for own in as_written(panel)
    ]
    found = read(path, outline=outline)
    assert [sorted(map(list, own)) for own in found] == list(map(sorted, rows))


def test_what_only_the_outline_or_only_the_file_has_is_named(panel, tmp_path):
    path = untitled(panel, tmp_path)
    longer = outline_of(tmp_path, TREE | {"Human": [*TREE["Human"], "Ethics"]})
    assert "has 'Ethics' under 'Human'" in problems(path, outline=longer)
    other = outline_of(tmp_path, {"Goal": ["Price", "Range"], "Price": [], "Range": []})
    assert "'Technical' is not in the outline" in problems(path, outline=other)


def test_a_column_headed_expert_holds_no_criteria(tmp_path):
    rows = [["expert", "vector", "Price", "Quality"]]
    for name, x, y in zip(PEOPLE, ([1, 3], [1, 1], [4, 1]), ([3, 1], [1, 1], [1, 4]), strict=True):
        rows += [[name, "BO", *x], [name, "OW", *y]]
    assert experts(save(tmp_path / "two.csv", rows)) == PEOPLE


def test_an_expert_called_bo(panel, tmp_path):
    rows = []
    for name, expert in zip(["Ana", "Bo"], PEOPLE, strict=False):
        own = zip(TREE["Goal"], *panel.answers[expert, "Goal"], strict=True)
        rows += [[name], ["criterion", "BO", "OW"], *own, []]
    assert experts(save(tmp_path / "tables.csv", rows)) == ["Ana", "Bo"]


def solver_block(panel, expert, parent, titled):
    names, (x, y) = TREE[parent], panel.answers[expert, parent]
    best, worst = ends(panel, expert, parent)
    return [
        [parent if titled else ""],
        [f"Criteria Number = {len(names)}", *(f"Criterion {i + 1}" for i in range(len(names)))],
        ["Names of Criteria", *names],
        [],
        ["Select the Best", best],
        [],
        ["Select the Worst", worst],
        [],
        ["Best to Others", *names],
        [best, *x],
        [],
        ["Others to the Worst", worst],
        *zip(names, y, strict=True),
        [],
        ["Weights", *names],
        ["", *(round(step / sum(y), 3) for step in y)],
        [],
        ["Ksi*", 0.07],
        [],
    ]


def under_each_other(blocks):
    return [list(row) for block in blocks for row in block]


def abreast(blocks):
    def padded(block, i):
        row = list(block[i]) if i < len(block) else []
        return row + [""] * (8 - len(row))

    return [[c for own in blocks for c in padded(own, i)] for i in range(max(map(len, blocks)))]


@pytest.mark.parametrize("paste", [under_each_other, abreast])
@pytest.mark.parametrize("titled", [True, False])
def test_the_solvers_blocks_pasted_onto_one_sheet(panel, paste, titled, tmp_path):
    sheets = {e: paste([solver_block(panel, e, p, titled) for p in TREE]) for e in PEOPLE}
    path = save(tmp_path / "solver.xlsx", **sheets)
    assert read(path, **({} if titled else answering(path, "Yes"))) == as_written(panel)


@pytest.mark.parametrize("names", [["1", "2", "3"], ["2020", "2021", "2022"]])
def test_criteria_that_are_numbered_or_years(names, tmp_path):
    panel = answered({"Goal": names}, ["E1", "E2"], random.Random(0))
    rows = [
        [e, ("BO", "OW")[v], *panel.vector(e, "Goal", v)] for e in panel.experts for v in (0, 1)
    ]
    path = save(tmp_path / "numbers.csv", plain([["expert", "vector", *names], *rows]))
    assert read(path) == as_written(panel)


@pytest.mark.parametrize(
    "name", ["long_sheet_per_vector", "sheet_per_expert_arrows", "vectors_labelled_by_best"]
)
def test_awkward_layouts_are_read_after_one_question_at_most(name):
    path, clean = UNREAD / f"{name}.xlsx", read(UNREAD / f"{name}.clean.csv")
    try:
        found = [read(path)]
    except bwmtree.InputError as error:
        found = [read(path, **choice.options) for choice in error.questions[0].choices[:2]]
    assert clean in found


@pytest.mark.parametrize(
    ("name", "decide"),
    [("forms_block_shifted", {}), ("forms_block_ignored", {"Parking space is Parking": "yes"})],
)
def test_blocks_are_counted_by_where_they_stand(name, decide, cli):
    path, clean = UNREAD / f"{name}.xlsx", read(UNREAD / f"{name}.block2.csv")
    assert read(path, block=2, decide=decide) == clean
    assert cli("map", path, "--block", 2, "--out", "map.csv")[0] == 0
    assert read(path, map="map.csv") == clean


def test_a_group_without_its_parent_is_asked_about():
    path = UNREAD / "json_group_without_parent.json"
    asked = question(path)
    assert asked.code == "parent"
    assert read(path, **answering(path, "Leave them out")) == read(path.with_suffix(".clean.csv"))


def test_a_refusal_names_its_true_cause(tmp_path):
    assert "stand in one cell" in problems(UNREAD / "lists_in_cells.xlsx")
    assert "the best with the worst" in problems(UNREAD / "long_reference_compared.csv")
    rows = [["expert", "criteria", "BO", "OW"], ["E1", "Cost, Speed, Risk", "1, 2, 6", "6, 3, 1"]]
    assert "stand in one cell" in problems(save(tmp_path / "lists.csv", rows))


def test_a_study_past_a_limit_is_refused_before_its_last_file(panel, tmp_path, monkeypatch):
    for expert in PEOPLE:
        with (tmp_path / f"{expert}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(tables(panel, expert, ("BO", "OW")))
    (tmp_path / "Zoe.xlsx").write_bytes(b"never opened")
    monkeypatch.setattr(limits, "ROWS", 25)
    said = problems(tmp_path)
    assert "more than 25 rows of answers" in said
    assert "Zoe" not in said
