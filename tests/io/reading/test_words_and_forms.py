"""Files in which a word could outrank the numbers, and the exports of real form builders."""

import csv
import json
import shlex
import shutil
from pathlib import Path

import pytest

import bwmtree
from tests.samples import answering, leaves, problems, question, save

DATA = Path(__file__).parents[2] / "data/reading"
FOUR = ["Cost", "Quality", "Risk", "Speed"]
# The panel that many of the files hold, typed out from them.
PANEL = [([1, 2, 8, 4], [8, 4, 1, 2]), ([3, 1, 7, 2], [2, 7, 1, 4])]
PANEL += [([1, 3, 4, 9], [9, 3, 2, 1]), ([2, 1, 6, 3], [3, 6, 1, 2])]
TOP = [([1, 2, 6], [6, 3, 1]), ([3, 1, 8], [3, 8, 1]), ([1, 4, 7], [7, 2, 1])]
SECOND = [([1, 3, 5], [5, 2, 1]), ([2, 1, 4], [2, 4, 1]), ([7, 3, 1], [1, 2, 7])]
THIRD = [([6, 1, 2], [1, 6, 3]), ([1, 9, 3], [9, 1, 3]), ([2, 4, 1], [2, 1, 4])]


def group(names, answers):
    return sorted(sorted(zip(names, x, y, strict=True)) for x, y in answers)


def as_read(name, **options):
    study = bwmtree.read(DATA / name, **options)
    return {
        None if node == study.goal else node: sorted(
            sorted(zip(pcs.criteria, pcs.best_to_others, pcs.others_to_worst, strict=True))
            for pcs in answers.values()
        )
        for node, answers in study.graph.nodes(data="judgments")
        if answers
    }


def said(name, code, **options):
    notices = bwmtree.read(DATA / name, **options).solve().notices
    return " ".join(notice.message for notice in notices if notice.code == code)


def tree(top, second, third, answers=(TOP, SECOND, THIRD)):
    groups = zip([None, *top], [top, second, third], answers, strict=False)
    return {parent: group(names, own) for parent, names, own in groups}


PRICE, FIT = ["Price", "Freight", "Duties"], ["Fit", "Finish", "Life"]
WEIGHT = ["Price", "Weight", "Battery"]
TYPED_OUT = {
    "criterion_weight.csv": {None: group(WEIGHT, [([1, 2, 4], [4, 2, 1])])},
    "criterion_weight_two_sheets.xlsx": {
        None: group(
            WEIGHT, [([1, 2, 4], [4, 2, 1]), ([1, 3, 6], [6, 2, 1]), ([2, 1, 4], [2, 4, 1])]
        )
    },
    "criterion_category.csv": {
        None: group(
            ["Price", "Category", "Battery"], [([1, 2, 4], [4, 2, 1]), ([1, 3, 6], [6, 2, 1])]
        )
    },
    "paper_same_ow_traceback.csv": {None: group(FOUR[:3], [TOP[0], ([1, 3, 6], [6, 3, 1])])},
    "criterion_others.csv": tree(["Cost", "Quality", "Other"], ["Price", "Freight", "Others"], FIT),
    "parent_has_keyword.csv": tree(["Top management", "Quality", "Risk"], PRICE, FIT),
    "title_top_management.xlsx": {
        None: group(["Cost", "Top management"], [([1, 3], [3, 1]), ([1, 2], [2, 1])]),
        "Top management": group(
            ["Vision", "Budget", "Time"], [([1, 2, 4], [4, 2, 1]), ([2, 1, 6], [3, 6, 1])]
        ),
    },
    "cpp_csharp.csv": {None: group(["C++ skills", "C# skills", *FOUR[2:]], PANEL)},
    "same_numbering_form.csv": tree(FOUR[:3], ["C1", "C2", "C3"], ["C1", "C2", "C3"]),
    "paper_experts_and_groups.csv": {
        None: group(["Environment", "Economy", "Society"], TOP[:2]),
        "Economy": group(["Purchase", "Freight", "Duties"], SECOND[:2]),
    },
    "branching_form.csv": {None: group(FOUR, PANEL)},
}
EXPORTS = [path.name for path in sorted(DATA.glob("export_*"))]
LIKE_THEIR_CLEAN = ["plus_in_name.xlsx", "pair_rows.csv", "csv_in_column_a.xlsx"]
LIKE_THEIR_CLEAN += ["json_levels.json", "fuzzy_modal.csv", "fuzzy_modal_ordered.csv"]


@pytest.mark.parametrize("name", TYPED_OUT)
def test_read_as_typed(name):
    assert as_read(name) == TYPED_OUT[name]


@pytest.mark.parametrize("name", [*EXPORTS, *LIKE_THEIR_CLEAN])
def test_read_as_the_clean_file(name):
    clean = "export" if name in EXPORTS else name.partition(".")[0]
    assert as_read(name) == as_read(f"{clean}.clean.csv")


@pytest.mark.parametrize("name", ["NO", "ID", "DM", "Total (kg CO2)"])
def test_a_criterion_may_be_called_like_a_column_of_remarks(name, tmp_path):
    path = tmp_path / "s.csv"
    path.write_text((DATA / "criterion_NO.csv").read_text().replace("NO", name))
    answers = [PANEL[0], ([1, 5, 7, 2], [7, 2, 1, 4]), ([1, 3, 9, 5], [9, 3, 1, 2])]
    assert as_read(path) == {None: group(["SO2", name, "CO", "PM10"], answers)}


def test_a_forms_own_question_names_the_experts():
    panel = bwmtree.read(DATA / "export_ms_own_name.xlsx").solve().panel
    assert panel.expert.tolist() == [f"Person {i}" for i in range(4)]


def rows_of(name):
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def test_an_unrelated_grid_is_named_and_left():
    answers = [([*map(int, r[3:7])], [*map(int, r[8:12])]) for r in rows_of("likert_block.csv")[1:]]
    assert as_read("likert_block.csv") == {None: group(FOUR, answers)}
    assert "Agreement [Rules]" in said("likert_block.csv", "unused_column")


def test_triangles_in_three_columns(tmp_path):
    rows = rows_of("fuzzy_lmu_brackets.csv")[1:]
    rows = [[*row[:2], f"({'; '.join(row[2:5])})", f"({'; '.join(row[5:])})"] for row in rows]
    clean = save(tmp_path / "s.csv", [["expert", "criterion", "BO", "OW"], *rows])
    assert as_read("fuzzy_lmu_brackets.csv") == as_read(clean)
    header, *rows = rows_of("fuzzy_modal.csv")
    totals = ["Total", *(sum(int(row[i]) for row in rows) for i in range(1, 7))]
    with_totals = save(tmp_path / "totals.csv", [header, *rows, totals])
    assert as_read(with_totals) == as_read("fuzzy_modal.clean.csv")
    unnamed = tmp_path / "unnamed.csv"
    text = (DATA / "fuzzy_modal.csv").read_text()
    unnamed.write_text(text.replace("lower", "inf").replace("modal", "mod").replace("upper", "sup"))
    assert as_read(unnamed) == as_read("fuzzy_modal.clean.csv")


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("question_names_other_end.csv", "vectors"),
        ("title_names_other_criterion.csv", "parent"),
        ("misspelt_first_criterion.csv", "spelling"),
        ("form_scenarios.xlsx", "block"),
        ("json_scenarios.json", "block"),
        ("form_with_example.xlsx", "vectors"),
        ("example_sheet_hides_form.xlsx", "further_sheets"),
    ],
)
def test_the_question_is_about_the_true_cause(name, code):
    assert question(DATA / name).code == code


def test_intervals_are_refused():
    found = problems(DATA / "intervals.csv")
    assert "cell B3" in found and "interval judgments are not supported" in found


def test_the_drafts_are_right():
    def drafted(name):
        return {"map": bwmtree.draft_map(DATA / name)}

    for name in ("question_names_other_end.csv", "misspelt_first_criterion.csv"):
        assert as_read(name, **drafted(name)) == {None: group(FOUR, PANEL)}


def test_a_worked_example_can_be_left_out():
    options = answering(DATA / "form_with_example.xlsx", "The numbers for", "H3", "Yes")
    assert as_read("form_with_example.xlsx", **options) == as_read("form_with_example.clean.csv")


@pytest.mark.parametrize(
    ("name", "block"),
    [("form_scenarios.xlsx", n) for n in (1, 2, 3)] + [("json_scenarios.json", n) for n in (1, 2)],
)
def test_each_block_can_be_chosen(name, block):
    clean = f"{name.partition('.')[0]}{f'.{block}' * (block > 1)}.clean.csv"
    same = {"TRN - Transit links is TRN - Transit links and parking": "yes"}
    same["NSE - Street noise is NSE - Street noise at night"] = "yes"
    assert as_read(name, block=block, decide=same) == as_read(clean)
    assert f"block {block} of" in said(name, "layout", block=block, decide=same)


def test_a_block_that_is_not_there():
    assert "Choose from 1, 2" in problems(DATA / "json_scenarios.json", block=4)
    assert "no block to choose" in problems(DATA / "export.clean.csv", block=2)
    assert "from 1 up" in problems(DATA / "form_scenarios.xlsx", block=0)


def test_sheets_of_different_layouts_can_be_named():
    assert as_read("example_sheet_hides_form.xlsx", sheet="Form Responses 1") == {
        None: group(FOUR, PANEL)
    }
    every = ["Goal", "Cost", "Quality"]
    assert as_read("group_sheet_other_shape.xlsx", sheet=every) == tree(FOUR[:3], PRICE, FIT)


@pytest.mark.parametrize(
    ("name", "experts", "leaves"),
    [
        ("slow_side_by_side_300.csv", 300, 30),
        ("slow_form_300_leaves.csv", 30, 300),
        ("slow_wide_500.csv", 30, 30),
    ],
)
def test_large_files(name, experts, leaves):
    result = bwmtree.read(DATA / name).solve()
    assert (len(result.panel), len(result.ranking)) == (experts, leaves)


def form(path, first, second, groups=(("", FOUR, PANEL),)):
    header, rows = ["Name"], [[f"P{i}"] for i in range(len(groups[0][2]))]
    for about, names, answers in groups:
        header += [about + question.format(name) for question in (first, second) for name in names]
        for row, (x, y) in zip(rows, answers, strict=True):
            row += x + y
    return save(path, [header, *rows])


@pytest.mark.parametrize(
    ("first", "second", "is_read"),
    [
        (
            "Enter how much the best is preferred to each, including the worst [{}]",
            "Enter how much each is preferred to the worst, including the best [{}]",
            True,
        ),
        (
            "The best is at least how many times as important as [{}]",
            "Each is how many times as important as the worst [{}]",
            True,
        ),
        (
            "How far does your No. 1 outweigh each, including the worst? [{}]",
            "How far does each, including the best, outweigh your weakest? [{}]",
            False,
        ),
        (
            "Compare your key one with each. The least important should have the top number [{}]",
            "Compare each with your weakest. The most important should have the top number [{}]",
            False,
        ),
        (
            "How much more severe is the worst barrier than each? [{}]",
            "How much more severe is each than the mildest, the best case? [{}]",
            False,
        ),
    ],
)
def test_a_question_may_name_the_other_end(first, second, is_read, tmp_path):
    path = form(tmp_path / "s.csv", first, second)
    if is_read:
        assert as_read(path) == {None: group(FOUR, PANEL)}
    else:
        assert question(path).code == "vectors"


def test_what_a_groups_names_share_keeps_them_apart_from_anothers(tmp_path):
    two = [([1, 3], [3, 1]), ([5, 1], [1, 5]), ([1, 2], [2, 1])]
    names = {"": ["Cost", "Risk"], "Cost: ": ["Fixed cost", "Running cost"]}
    names["Risk: "] = ["Fixed risk", "Running risk"]
    groups = [(about, own, two) for about, own in names.items()]
    path = form(tmp_path / "s.csv", "Best against - {}", "Against worst - {}", groups)
    assert as_read(path) == {p.strip(": ") or None: group(own, two) for p, own in names.items()}


def test_a_json_record_with_vectors_of_its_own_and_sub_groups(tmp_path):
    def vectors(names, answer):
        return {
            k: dict(zip(names, v, strict=True)) for k, v in zip(("bo", "ow"), answer, strict=True)
        }

    people = [
        {"name": f"P{i}", **vectors(FOUR[:3], top), "children": {"Cost": vectors(PRICE, below)}}
        for i, (top, below) in enumerate(zip(TOP, SECOND, strict=True))
    ]
    (tmp_path / "s.json").write_text(json.dumps(people))
    assert as_read(tmp_path / "s.json") == {
        None: group(FOUR[:3], TOP),
        "Cost": group(PRICE, SECOND),
    }


@pytest.mark.parametrize("both", [True, False])
def test_an_experts_age_beside_two_rows_is_no_criterion(both, tmp_path):
    rows = [["expert", "vector", *FOUR, "Age"]]
    for i, (x, y) in enumerate(PANEL[:3]):
        rows += [[i, "BO", *x, 30 + i], [i, "OW", *y, 30 + i if both else None]]
    assert set(leaves(save(tmp_path / "s.csv", rows))) == set(FOUR)


def test_a_row_of_means_under_a_judgments_table(tmp_path):
    rows = [["criterion", "BO", "OW"], *zip(FOUR, *PANEL[0], strict=True), ["Mean", 3.75, 3.75]]
    assert as_read(save(tmp_path / "s.csv", rows)) == {None: group(FOUR, PANEL[:1])}


def test_the_notice_shows_each_group_and_one_experts_ends():
    notice = said("parent_has_keyword.csv", "layout")
    assert "under 'Top management': 'Price', 'Freight', 'Duties'" in notice
    assert "For 'Ana', 'Top management' is the most important and 'Risk' the least" in notice


def test_the_command_after_a_draft_keeps_the_users_flags_and_works(cli):
    shutil.copy(DATA / "question_names_other_end.csv", "my answers.csv")
    err = cli("map", "my answers.csv", "--encoding", "utf-8", "--out", "map.xlsx")[2]
    again = shlex.split(err.rpartition("then run: bwmtree ")[2])
    assert "--encoding" in again and cli(*again)[0] == 0
