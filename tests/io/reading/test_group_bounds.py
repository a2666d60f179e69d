"""Where one group, round, section or table ends and another begins. All panels are invented."""

import json
import random

import pytest

import bwmtree
from tests.io.reading.shapes import forms, tables
from tests.io.reading.shapes.cases import as_read, as_written
from tests.io.reading.shapes.files import plain, turned
from tests.io.reading.shapes.panels import answered
from tests.samples import HEADER, answering, problems, question, save

FOUR = ["Price", "Range", "Seats", "Looks"]
TREE = {
    "Goal": ["Technical", "Legal", "Human"],
    "Technical": ["Uptime", "Speed", "Storage"],
    "Legal": ["Privacy", "Licence", "Liability"],
    "Human": ["Skills", "Morale", "Turnover"],
}
PEOPLE = ["Ana", "Bela", "Chen"]
SIDES = (0, 1)


def panel_of(groups, experts=PEOPLE, seed=1):
    return answered(groups, experts, random.Random(seed))


def said(study, code):
    return " ".join(n.message for n in study.solve().notices if n.code == code)


def two_rows(panel, parent):
    rows = [[e, ("BO", "OW")[v], *panel.vector(e, parent, v)] for e in panel.experts for v in SIDES]
    return plain([["expert", "vector", *panel.groups[parent]], *rows])


def drafted(path):
    return as_read(bwmtree.read(path, map=bwmtree.draft_map(path)))


def titles_in_json(folder, panel, titles):
    records = [
        {"respondent": expert, "level": titles.get(parent, parent)}
        | {
            key: dict(zip(panel.groups[parent], steps, strict=True))
            for key, steps in zip(HEADER[2:], answer, strict=True)
        }
        for (expert, parent), answer in panel.answers.items()
    ]
    (path := folder / "answers.json").write_text(json.dumps(records))
    return path


def titles_of_sheets(folder, panel, titles):
    sheets = {titles.get(parent, parent): two_rows(panel, parent) for parent in panel.groups}
    return save(folder / "answers.xlsx", **sheets)


def titles_of_judgments_tables(folder, panel, titles):
    sheets = {
        titles.get(parent, parent): [["expert", *HEADER[1:]]]
        + [[e, *row] for e in PEOPLE for row in zip(own, *panel.answers[e, parent], strict=True)]
        for parent, own in panel.groups.items()
    }
    return save(folder / "answers.xlsx", **sheets)


TITLED = [titles_in_json, titles_of_sheets, titles_of_judgments_tables]


@pytest.mark.parametrize("write", TITLED)
@pytest.mark.parametrize("title", ["Socio-technical", "Non-technical factors"])
def test_two_titles_that_name_one_parent(write, title, tmp_path):
    panel = panel_of(TREE)
    path = write(tmp_path, panel, {"Human": title})
    assert as_read(bwmtree.read(path, **answering(path, "Human"))) == as_written(panel)


@pytest.mark.parametrize("write", TITLED)
@pytest.mark.parametrize(
    "titles",
    [
        {"Human": "Speed and stamina"},
        {"Technical": "Machines (not human)", "Human": "People (not technical)"},
    ],
)
def test_a_title_that_names_a_parent_in_passing(write, titles, tmp_path):
    assert question(write(tmp_path, panel_of(TREE), titles)).code == "parent"


@pytest.mark.parametrize("write", TITLED)
@pytest.mark.parametrize("form", ["{} criteria", "2. {}", "Sub-criteria of {}"])
def test_ordinary_titles(write, form, tmp_path):
    panel = panel_of({parent: own for parent, own in TREE.items() if parent != "Legal"})
    path = write(tmp_path, panel, {name: form.format(name) for name in TREE["Goal"]})
    assert as_read(bwmtree.read(path)) == as_written(panel)


def test_a_sheet_for_each_expert_and_group(tmp_path):
    panel = panel_of({parent: TREE[parent] for parent in ("Goal", "Legal")})
    sheets = {
        f"{e} {parent}": [HEADER[1:], *zip(panel.groups[parent], *answer, strict=True)]
        for (e, parent), answer in panel.answers.items()
    }
    path = save(tmp_path / "a.xlsx", **sheets)
    assert as_read(bwmtree.read(path, **answering(path, "Legal"))) == as_written(panel)


DOCUMENTED = [tables.judgments_table, tables.two_rows_with_parents]


@pytest.mark.parametrize("write", DOCUMENTED)
@pytest.mark.parametrize("count", [1, 3])
@pytest.mark.parametrize("seed", range(4))
def test_one_parent_typed_for_two_groups(write, count, seed, tmp_path):
    panel = panel_of(TREE, PEOPLE[:count], seed)
    rows = plain(write(panel, random.Random(seed), SIDES).sheets["Data"])
    assert not said(bwmtree.read(save(tmp_path / "right.csv", rows)), "one_flat_group")
    for row in rows:
        for i, cell in enumerate(row):
            if str(cell).startswith("Human ") or (i == 1 and cell == "Human"):
                row[i] = cell.replace("Human", "Legal")
    try:
        found = said(bwmtree.read(save(tmp_path / "wrong.csv", rows)), "one_flat_group")
    except bwmtree.InputError as error:
        found = str(error)
    assert "'Turnover' all stand under 'Legal'" in found
    assert count == 1 or "near 'Skills'" in found


@pytest.mark.parametrize(
    ("x", "y"),
    [([1, 1, 4, 4], [4, 4, 1, 1]), ([1, 1, 1, 1], [1, 1, 1, 1]), ([1, 4, 1, 2], [4, 1, 4, 2])],
)
def test_ties_are_no_second_group(x, y, tmp_path):
    rows = [HEADER, *(["Car", *row] for row in zip(FOUR, x, y, strict=True))]
    assert not said(bwmtree.read(save(tmp_path / "ties.csv", rows)), "one_flat_group")


WORDINGS = [*forms.NAMING_THE_END, forms.COMPARISONS[1]]


def export(panel, questions):
    return plain(forms._google(questions, panel.experts).sheets["Form responses 1"])


def abandon_a_section(questions, expert):
    """Fills the first section of each family that the expert did not use."""
    is_due = False
    for asked in questions:
        is_due |= None in asked.items
        if is_due and not any(expert in cells for cells in asked.items.values()):
            is_due = False
            for cells in asked.items.values():
                cells[expert] = 3


@pytest.mark.parametrize("texts", WORDINGS)
@pytest.mark.parametrize("groups", [{"Goal": FOUR}, TREE])
def test_answers_left_in_an_abandoned_section(texts, groups, tmp_path):
    panel = panel_of(groups)
    questions = forms._sections(panel, SIDES, texts)
    abandon_a_section(questions, "Bela")
    path = save(tmp_path / "form.csv", export(panel, questions))
    study = bwmtree.read(path)
    assert as_read(study) == drafted(path) == as_written(panel)
    assert "another best or worst" in said(study, "unused_cells")
    assert "compared with itself" not in said(study, "own_comparison")


def test_an_abandoned_section_does_not_stand_in_for_the_chosen_one(tmp_path):
    panel = panel_of({"Goal": FOUR})
    rows = export(panel, forms._sections(panel, SIDES, WORDINGS[0]))
    ends = [panel.end("Ana", "Goal", v) for v in SIDES]
    rows[1][2] = next(name for name in FOUR if name not in ends)
    assert "half answered" in problems(save(tmp_path / "form.csv", rows))


@pytest.mark.parametrize("texts", WORDINGS)
@pytest.mark.parametrize("groups", [{"Goal": FOUR}, TREE])
@pytest.mark.parametrize("shared", [(), (0,), (1,), SIDES])
def test_unused_sections_may_be_deleted(texts, groups, shared, tmp_path):
    panel, last = panel_of(groups, [f"P{i}" for i in range(60)]), [*groups][-1]
    ends = {e: [panel.end(e, last, v) for v in shared] for e in panel.experts}
    panel.experts = [e for e in panel.experts if ends[e] == ends["P0"]][:4]
    columns = turned(export(panel, forms._sections(panel, SIDES, texts)))
    path = save(tmp_path / "form.csv", turned([column for column in columns if any(column[1:])]))
    assert as_read(bwmtree.read(path)) == drafted(path) == as_written(panel)


def abreast(*headings):
    def write(panels):
        columns = [
            [headings[v].format(i=i, name=name), *(p.cell(e, "Goal", v, name) for e in PEOPLE)]
            for i, p in enumerate(panels, 1)
            for v in SIDES
            for name in p.criteria
        ]
        return plain(turned([["Name", *PEOPLE], *columns]))

    return write


def stacked(panels):
    return [r for i, p in enumerate(panels, 1) for r in ([f"Round {i}"], *two_rows(p, "Goal"), [])]


@pytest.mark.parametrize(
    "write",
    [
        stacked,
        abreast("BO: {name}", "OW: {name}"),
        abreast("Round {i} BO: {name}", "Round {i} OW: {name}"),
        abreast("Compare the best with others [{name}]", "Compare others with the worst [{name}]"),
    ],
)
@pytest.mark.parametrize(
    "rounds",
    [[FOUR, FOUR], [FOUR, FOUR[:3]], [FOUR, [*FOUR, "Noise"], FOUR], [FOUR, FOUR, FOUR[1:]]],
)
def test_rounds_may_differ_a_little(write, rounds, tmp_path):
    panels = [panel_of({"Goal": own}, seed=seed) for seed, own in enumerate(rounds)]
    path = save(tmp_path / "rounds.csv", write(panels))
    for block, panel in enumerate(panels, 1):
        assert as_read(bwmtree.read(path, block=block)) == as_written(panel)
    assert f"no block {len(rounds) + 1}" in problems(path, block=len(rounds) + 1)


def judgments(panel):
    return plain(tables.judgments_table(panel, None, SIDES).sheets["Data"])


@pytest.mark.parametrize("groups", [{"Goal": FOUR}, TREE])
@pytest.mark.parametrize("has_experts", [False, True])
@pytest.mark.parametrize(
    "other",
    [
        [["Notes"], ["Date", "March"], ["Place", "Delft"]],
        [["Scale", "Meaning"], [1, "Equal"], [9, "Extreme"]],
        [[1, "Equal importance"], [9, "Extreme importance"]],
        [["Name", "Age", "Sector"], ["Ana", 34, "Public"], ["Bela", 51, "Public"]],
        [["Name", "Job", "Sector"], ["Ana", "Buyer", "Public"], ["Bela", "Buyer", "Private"]],
    ],
)
def test_another_table_underneath_is_named_as_unused(groups, has_experts, other, tmp_path):
    panel = panel_of(groups, PEOPLE if has_experts else PEOPLE[:1])
    rows = [row[not has_experts :] for row in judgments(panel)]
    study = bwmtree.read(save(tmp_path / "study.csv", [*rows, [], *other]))
    assert as_read(study) == as_written(panel)
    assert f"A{len(rows) + 2}" in said(study, "unused_cells")


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ([["Price", "List"], ["Price", "Tax"]], "judg"),
        ([["Prize", "List"], ["Prize", "Tax"]], "second goal"),
        ([["Prize", "List"], [None, "Tax"]], "Prize"),
        ([["Car", "Noise"]], "half answered"),
    ],
)
def test_unanswered_rows_after_a_gap_are_no_other_table(more, cause, tmp_path):
    rows = [HEADER, ["Car", "Price", 1, 3], ["Car", "Range", 3, 1], [], *more]
    assert cause in problems(save(tmp_path / "study.csv", rows))
