"""Ordinary slips, and what must come of them. The files are invented."""

import json
import shutil
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from pytest import approx

import bwmtree
from tests.samples import HEADER, edit, leaves, problems, save

FAULTS = Path(__file__).parent / "data/faults"
TIDY = [HEADER[1:], ["Cost", 1, 6], ["Access", 2, 3], ["Ecology", 6, 1]]
OTHER = [HEADER[1:], ["Cost", 3, 2], ["Access", 1, 6], ["Ecology", 6, 1]]


def solved(source, **options):
    return bwmtree.read(FAULTS / source, **options).solve()


def said(result, code):
    return " ".join(str(notice) for notice in result.notices if notice.code == code)


@pytest.mark.parametrize(
    ("source", "experts", "code", "named"),
    [
        ("copied_file", 2, "copy_skipped", ["E1 (1).csv"]),
        ("saved_in_two_formats", 2, "copy_skipped", ["E1.ods", "E1.xlsx"]),
        ("overlapping_exports", 2, "copy_skipped", ["export_march", "export_april"]),
        ("stray_weights", 2, "unused_file", ["weights_2019_paper.csv"]),
        (
            "unread_files",
            2,
            "unused_file",
            ["E3.numbers", "E4.xlsb", "E5.zip", "E6.xlsx.gsheet", "late"],
        ),
        ("unread_files", 2, "identical_answers", ["'E1', 'E2'"]),
        ("hidden_sheet.xlsx", 1, "unused_sheet", ["hidden"]),
        ("hidden_row.xlsx", 1, "hidden_cells", ["were read too"]),
        ("sheet_added_to_results.xlsx", 2, "unused_sheet", ["'E3'", "'Expert weights'"]),
        ("questionnaire_saved_as.csv", 1, "settings_lost", ["option scale"]),
    ],
)
def test_who_is_in_the_panel(source, experts, code, named):
    result = solved(source)
    assert len(result.panel) == experts
    assert [name for name in named if name not in said(result, code)] == []


def test_what_is_skipped_in_a_folder_is_read_when_named():
    folder = FAULTS / "stray_weights"
    assert len(bwmtree.read(folder, folder / "weights_2019_paper.csv").solve().panel) == 3
    names = openpyxl.load_workbook(FAULTS / "hidden_sheet.xlsx").sheetnames
    assert len(solved("hidden_sheet.xlsx", sheet=names).panel) == 2
    assert leaves(FAULTS / "questionnaire_saved_as.csv", scale="lootsma")["Land"] == approx(
        0.3919, abs=5e-5
    )


def test_weights_for_a_group_that_nobody_judged_are_not_stray(tmp_path):
    save(tmp_path / "j.csv", [HEADER, ["A", "a1", 1, 3], ["A", "a2", 3, 1]])
    save(tmp_path / "w.csv", [["parent", "criterion", "weight"], ["G", "A", 0.8], ["G", "B", 0.2]])
    assert leaves(tmp_path) == approx({"a1": 0.6, "a2": 0.2, "B": 0.2})


@pytest.mark.parametrize(
    "copy", ["E1 (2).csv", "E1 - Copy.csv", "Copy of E1.csv", "E1 copy 2.csv", "E1.xlsx"]
)
def test_copies_count_once_or_must_agree(tmp_path, copy):
    for name, rows in (("E1.csv", TIDY), (copy, TIDY), ("E2.csv", OTHER)):
        save(tmp_path / name, rows)
    assert sorted(bwmtree.read(tmp_path).solve().panel.expert) == ["E1", "E2"]
    save(tmp_path / copy, OTHER)
    assert "its answers differ" in problems(tmp_path)


def test_a_named_expert_in_two_files_and_a_copied_sheet(tmp_path):
    named = [[who, *row] for who, row in zip(["expert", *["Ana"] * 3], TIDY, strict=True)]
    files = save(tmp_path / "march.csv", named), save(tmp_path / "april.csv", named)
    assert bwmtree.read(files).solve().panel.expert.tolist() == ["Ana"]
    book = save(tmp_path / "s.xlsx", **{"E1": TIDY, "E1 (2)": TIDY, "E2": OTHER})
    assert bwmtree.read(book).solve().panel.expert.tolist() == ["E1", "E2"]


def test_two_waves_of_one_form_are_not_taken_for_each_other(tmp_path):
    header = ["Timestamp", "BO: A", "BO: B", "OW: A", "OW: B"]
    for wave, day in (("spring", 2), ("autumn", 9)):
        save(tmp_path / f"{wave}.xlsx", [header, [pd.Timestamp(2026, 3, day), 1, 3, 3, 1]])
    assert len(bwmtree.read(tmp_path).solve().panel) == 2


def test_the_panel_says_who_from_where_with_what_weight_in_how_many_groups(cli):
    rows = [
        ["E1", "G", "A", 1, 3],
        ["E1", "G", "B", 3, 1],
        ["E1", "A", "a1", 1, 2],
        ["E1", "A", "a2", 2, 1],
    ]
    save(Path("one.csv"), [["expert", *HEADER], *rows])
    save(Path("two.csv"), [HEADER, ["G", "A", 1, 5], ["G", "B", 5, 1]])
    save(Path("experts.csv"), [["expert", "weight", "segment"], ["E1", 2, "Staff"], ["two", 0]])
    expected = [["E1", "one.csv", "Staff", 2, 2, 2], ["two", "two.csv", None, 0, 1, 0]]
    for command in ("solve", "check", "analyze"):
        assert [
            list(row.values()) for row in json.loads(cli(command, ".", "--json")[1])["panel"]
        ] == expected
        assert "Panel: 2 experts" in cli(command, ".")[1]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("percent_beside_plain.xlsx", "70% stands beside the plain number 30"),
        ("ods_error_as_zero.ods", "#N/A"),
        ("ods_other_prefix.ods", "save it as .xlsx"),
        ("formula_stored_zero.xlsx", "a formula with no stored value"),
    ],
)
def test_cells_that_are_refused(source, cause):
    assert cause in problems(FAULTS / source)


@pytest.mark.parametrize(
    "source",
    ["ods_external_link.ods", "xmf_dropdown.xlsx", "xmf_sparkline.xlsx"],
)
def test_files_that_hold_six_three_and_one(source):
    assert solved(source).ranking.weight.tolist() == approx([0.6, 0.3, 0.1])


@pytest.mark.parametrize(
    ("source", "name"),
    [
        ("inline_rich_indented.xlsx", "CO2"),
        ("escape_surrogates.xlsx", "Cost 💰"),
        ("escape_surrogates.xlsx", "Risk"),
        ("format_padded.xlsx", "1.10"),
        ("cp1252_acute.csv", "Supplier´s risk"),
        ("xmf_questionnaire_only_child.xlsx", "Cost"),
    ],
)
def test_names_are_as_a_spreadsheet_shows_them(source, name):
    assert name in bwmtree.read(FAULTS / source).graph


def test_true_is_true():
    assert solved("bool_true.xlsx").settings["ties"] is True


def test_a_cut_and_paste_leaves_the_typed_answers():
    weights = solved("questionnaire_cut_paste.xlsx").weights
    assert weights[weights.parent == "Cost"].local.tolist() == approx([0.6, 0.3, 0.1])


def test_a_thousands_dot_is_told_by_the_files_other_numbers(tmp_path):
    # X is dearer at 1,200 than Y at 950, and price weighs 3 to 1.
    assert solved("thousands_dot").alternatives.alternative.tolist() == ["Y", "X"]
    shutil.copy(FAULTS / "thousands_dot/judgments.csv", tmp_path)
    for x, y, winner in (
        ("1.200;8", "950;7", None),
        ("1.200;7.5", "950;7", "X"),
        ("1.200,5;8", "1.100;7", "Y"),
    ):
        (tmp_path / "alternatives.csv").write_text(
            f"alternative;Price;Quality\ndirection;min;max\nX;{x}\nY;{y}\n"
        )
        if winner is None:
            assert "could be 1200 or 1.200" in problems(tmp_path)
        else:
            assert bwmtree.read(tmp_path).solve().alternatives.alternative[0] == winner


def test_percent_formats_beside_plain_numbers(tmp_path):
    path = save(tmp_path / "s.xlsx", [["criterion", "weight"], ["A", 0.7], ["B", 30]])
    assert "stands beside" in problems(
        edit(path, lambda s: setattr(s["B2"], "number_format", "0.0%"))
    )
    study = bwmtree.read(save(path, TIDY))
    study.set_alternatives(pd.DataFrame({"Cost": ["70%", 30], "Access": [1, 2], "Ecology": [1, 2]}))
    with pytest.raises(bwmtree.InputError, match="stands beside"):
        study.solve()


def test_summaries_are_not_alternatives_but_a_firm_may_be_called_total():
    result = solved("total_among_alternatives.xlsx")
    assert "Total" not in set(result.alternatives.alternative) and said(result, "total_row")
    study = bwmtree.read(pd.DataFrame(TIDY[1:], columns=TIDY[0]))
    rows = {"Shell": 4, "Total": 3, "BP": 2, "Average": 3, "Weights": 0.3, "Max": 4}
    study.set_alternatives(pd.DataFrame(dict.fromkeys(["Cost", "Access", "Ecology"], rows)))
    assert study.solve().alternatives.alternative.tolist() == ["Shell", "Total", "BP"]


def test_an_average_is_no_expert_in_a_long_table(tmp_path):
    means = [["Cost", 2, 4], ["Access", 1.5, 4.5], ["Ecology", 6, 1]]
    tables = {"E1": TIDY[1:], "E2": OTHER[1:], "Average": means}
    rows = [[who, *row] for who, table in tables.items() for row in table]
    result = bwmtree.read(save(tmp_path / "s.csv", [["expert", *TIDY[0]], *rows])).solve()
    assert result.panel.expert.tolist() == ["E1", "E2"] and "mean" in said(result, "total_row")


def test_a_reversed_vector_is_unacceptable(cli):
    code, out, err = cli("check", FAULTS / "reversed_vector.csv")
    assert (code, "UNACCEPTABLE" in out, "others-to-worst looks reversed" in err) == (1, True, True)
    solution = bwmtree.PCS([1, 2, 4, 8], [1, 3, 5, 1]).solve()  # docs/consistency.md
    assert solution.input_consistency_ratio < solution.threshold and solution.acceptable is False


def test_a_half_answered_group_can_be_skipped_and_other_files_are(cli):
    Path("in").mkdir()
    for name, rows in (
        ("E1", TIDY),
        ("E2", [*TIDY[:2], ["Access", None, 3], TIDY[3]]),
        ("E3", TIDY[:3]),
    ):
        save(Path(f"in/{name}.xlsx"), [HEADER, *(["G", *row] for row in rows[1:])])
    save(Path("in/E0.csv"), [HEADER, *(["G", *row] for row in TIDY[1:])])
    save(Path("in/budget.xlsx"), [["Item", "Days", "People"], ["Travel", 1, 3], ["Hotel", 3, 1]])
    assert "--incomplete skip" in cli("check", "in")[2]
    for _ in range(2):  # the second time, our own results lie in the folder
        code, out, err = cli(
            "solve",
            "in",
            "--incomplete",
            "skip",
            "--json",
            "--out",
            "in/r.csv",
            "--out",
            "in/r.xlsx",
        )
        assert code == 0 and [row["expert"] for row in json.loads(out)["panel"]] == ["E0", "E1"]
        assert all(text in err for text in ("E2, G: half", "E3, G: half", "budget.xlsx"))


def test_many_notices_of_one_kind_are_one_line(cli):
    rows = [row for k in range(20) for row in ([k, "A", 1, 4], [k, "B", 3, 1])]
    path = save(Path("s.csv"), [["expert", *TIDY[0]], *rows])
    _, out, err = cli("solve", path, "--json")
    assert err.count("Both were kept") == 1 and "20 answers give two values" in err
    assert sum(n["code"] == "two_best_over_worst" for n in json.loads(out)["notices"]) == 20


@pytest.mark.parametrize(
    ("given", "files"), [("1001", 1001), ("Smith, J.", 1), ("Smith, John", 1), ("A1, A2", 2)]
)
def test_experts_do_what_they_say(cli, monkeypatch, given, files):
    monkeypatch.setattr("bwmtree.io._questionnaire.template.questionnaire", lambda *_: b"")
    Path("o.txt").write_text("A\nB\n")
    cli("template", "o.txt", "--out", "q/q.xlsx", "--experts", given)
    assert len(list(Path("q").iterdir())) == files


def test_a_tilde_and_brackets_in_paths(cli, tmp_path, monkeypatch):
    home = tmp_path / "Study [2026]"
    home.mkdir()
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(home))
    save(home / "E1.csv", TIDY)
    for arguments in (
        ["solve", "Study [2026]/*.csv", "--out", "~/r.json"],
        ["template", "~/E1.csv", "--out", "~/q.xlsx"],
        ["map", "~/E[12].csv", "--out", "~/m.csv"],
        ["check", "~/E1.csv", "--map", "~/m.csv"],
    ):
        assert cli(*arguments)[0] == 0
    assert {path.name for path in home.iterdir()} == {"E1.csv", "r.json", "q.xlsx", "m.csv"}
    assert not Path("~").exists()


def test_a_batch_matches_dataframes_by_name():
    x = pd.DataFrame([[1, 2, 4], [4, 1, 2]], ["E1", "E2"], list("ABC"))
    batch = bwmtree.solve_batch(x, (4 // x).iloc[::-1, ::-1])
    assert (7 * batch.weights).round(9).tolist() == [[4, 2, 1], [1, 4, 2]]
    with pytest.raises(bwmtree.InputError, match="cannot be matched by name: 'C', 'D'"):
        bwmtree.solve_batch(x, (4 // x).rename(columns={"C": "D"}))
