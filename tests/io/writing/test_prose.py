"""Each sentence is checked against the input that it speaks of, over combinations of settings."""

import json
import re
from itertools import product
from pathlib import Path

import pytest

import bwmtree
from bwmtree import PCS

FAULTS = Path(__file__).parents[2] / "data/faults"
NAMES = ["A", "B", "C"]
# Consistent on Saaty's scale alone; the last is unacceptable there: |6 x 6 - 6| / 30 = 1.
ANSWERS = {"E1": ([1, 2, 6], [6, 3, 1]), "E2": ([3, 1, 6], [2, 6, 1]), "E3": ([1, 6, 6], [6, 6, 1])}


def prose(content, folder):
    (path,) = bwmtree.write(content, folder / "r.md")
    lines = path.read_text("utf-8").splitlines()
    return " ".join(line for line in lines if not line.startswith("|")).replace("\\", "")


@pytest.mark.parametrize(
    ("model", "aggregate", "scale", "drop", "max_cr", "weights"),
    list(
        product(
            ["nonlinear", "linear"],
            ["auto", "arithmetic"],
            [None, "lootsma"],
            [False, True],
            [None, 0.5],
            [(1, 1, 1), (2, 1, 1), (1, 0, 1)],
        )
    ),
)
def test_the_methods_say_what_was_done(tmp_path, model, aggregate, scale, drop, max_cr, weights):
    study = bwmtree.Hierarchy("G")
    for expert, vectors in ANSWERS.items():
        study.add("G", PCS(*vectors, NAMES, scale=scale), expert)
    weight_of = dict(zip(ANSWERS, weights, strict=True))
    options = {"max_cr": max_cr, "drop_unacceptable": drop, "thresholds": "published"}
    result = study.solve(model, aggregate=aggregate, expert_weights=weight_of, **options)
    text = prose(bwmtree.Analysis(result, draws=2), tmp_path).partition("## Methods")[2]
    has_verdicts = scale is None or max_cr is not None
    used = [e for e in ANSWERS if weight_of[e] and not (e == "E3" and drop and has_verdicts)]
    combined = re.search(r"answers of (\d) experts", text)
    assert (int(combined[1]) if combined else 1) == len(used)
    assert ("weighted geo" in text or "weighted arith" in text) == (
        len({weight_of[e] for e in used}) > 1
    )
    assert ("arithmetic mean" in text) == (aggregate == "arithmetic" and len(used) > 1)
    assert ("of their judgments" in text) == (aggregate == "auto" and used == ["E1", "E3"])
    assert ("Liang" in text) == (scale is None and max_cr is None)
    assert ("and left out" in text) == (drop and has_verdicts)
    assert ("no verdict" in text) == (not has_verdicts)
    assert ("weight 0" in text) == (0 in weights)
    assert ("optimal weight sets" in text) == (model == "nonlinear")
    assert ("Saaty" in text) == (scale is None)
    assert "tied" not in text and "Global weights" not in text


@pytest.mark.parametrize(
    ("name", "flags", "true", "untrue"),
    [
        ("prose_weight_zero.xlsx", [], "answers of 2 experts", ["3 experts"]),
        ("prose_drop.csv", ["--drop-unacceptable"], "answers of 2 experts", ["3 experts"]),
        (
            "prose_noverdict.csv",
            ["--scale", "lootsma", "--thresholds", "published", "--drop-unacceptable"],
            "no verdict",
            ["Liang", "and left out", "were left out"],
        ),
        ("prose_given.csv", [], "given directly", ["Best-Worst", "draws", "judgments", "model"]),
        (
            "prose_disjoint.csv",
            [],
            "one of 2 experts alone",
            ["expert is left out", "left out in turn"],
        ),
        ("prose_onlychild.csv", [], "Consistency of 2 sets", ["4 sets", "2 groups"]),
    ],
)
def test_reports_on_unusual_studies(cli, name, flags, true, untrue):
    assert cli("analyze", FAULTS / name, *flags, "--draws", 5, "--out", "r.md")[0] == 0
    text = Path("r.md").read_text("utf-8")
    assert true in text and [phrase for phrase in untrue if phrase in text] == []


def test_ties_are_not_told_as_an_order(tmp_path):
    study = bwmtree.Hierarchy("G")
    study.add_weights("G", {"A": 4, "B": 3, "C": 1, "D": 1})
    assert "followed by 'B' (33.3%)." in prose(study.solve(), tmp_path)


def test_an_untested_pair_is_not_called_close(tmp_path):
    study = bwmtree.Hierarchy("G")
    for k, x in enumerate(([1, 2, 4], [1, 2, 4], [2, 1, 4])):
        study.add("G", bwmtree.PCS(x, [4 // step for step in x], list("ABC")), f"E{k}")
    study.add("C", bwmtree.PCS([1, 2], [2, 1], ["p", "q"]), "E0")
    text = bwmtree.write(study.solve(), tmp_path / "r.md")[0].read_text("utf-8")
    assert "'A' is not clearly above 'B', and cannot be tested against 'p', 'q'." in text


@pytest.mark.parametrize("name", ["winner", "rated_by_experts", "segments_null.csv", "top_one.csv"])
def test_the_result_comes_first_and_the_rest_under_the_readers_questions(cli, name):
    code, out, _ = cli("analyze", FAULTS.parent / "claims" / name, "--draws", 5, "--out", "r.md")
    findings, *chapters = Path("r.md").read_text("utf-8").split("\n## ")
    items = [line for line in findings.splitlines() if line.startswith("- ")]
    assert code == 0 and 3 <= len(items) <= 6 and items[0].startswith("- The most important of")
    questions = [
        "What came out?",
        "Are the answers sound?",
        "Would another panel agree?",
        "Does it depend on our choices?",
    ]
    assert [own.partition("\n")[0] for own in chapters] == [*questions, "Appendix", "Methods"]
    assert [line for line in out.splitlines() if line in questions] == questions


def test_the_methods_say_whose_consistency_ratio_it_is(cli):
    path = FAULTS.parent / "claims/linear_cr.csv"
    assert cli("solve", path, "--model", "linear", "--max-cr", 0.1, "--out", "r.md")[0] == 0
    assert "ratio is that of the nonlinear model" in Path("r.md").read_text("utf-8")


@pytest.mark.parametrize("command", ["solve", "check", "analyze"])
def test_the_terminal_sums_up_a_large_panel(cli, tmp_path, command):
    for k in range(40):
        (tmp_path / f"expert-{k}.csv").write_text(
            f"vector,A,B\nBO,1,{k % 8 + 2}\nOW,{k % 8 + 2},1\n"
        )
    out = cli(command, tmp_path)[1]
    assert "Panel: 40 experts" in out and "From 40 files" in out and out.count("expert-") < 10


def test_judged_alternatives_are_not_said_to_have_ratings(cli):
    path = FAULTS.parents[1] / "frozen/format3-judged.xlsx"
    assert cli("analyze", path, "--draws", 5, "--out", "r.md")[0] == 0
    text = Path("r.md").read_text("utf-8")
    assert "Rank frequencies come from" in text
    assert "ratings did not move" not in text and "by other methods" not in text


def test_the_workbook_keeps_the_seed(cli):
    path = FAULTS.parent / "claims/mc_tie.csv"
    first = cli("analyze", path, "--draws", 50, "--seed", 7, "--json", "--out", "r.xlsx")[1]
    again = cli("analyze", "r.xlsx", "--draws", 50, "--json")[1]
    draws = [json.loads(text)["monte_carlo"] for text in (first, again)]
    assert draws[0] == draws[1] and draws[1]["seed"] == 7
