"""What programs and files may rely on. Add to these lists; never remove or rename."""

import inspect
import json
import pkgutil
import re
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import bwmtree
from bwmtree.cli._arguments import build_parser
from tests.samples import EXPECTED, assert_supplier_study, leaves
from tests.solvers.test_fuzzy import FIRST

FROZEN = Path(__file__).parent / "frozen"
CALLS = {
    "PCS": "best_to_others others_to_worst criteria * best worst scale",
    "PCS.solve": "self model * ties max_cr thresholds",
    "PCS.repair": "self * max_cr thresholds",
    "Hierarchy": "goal * repeated_names",
    "Hierarchy.add": "self node pcs expert",
    "Hierarchy.add_weights": "self node weights expert",
    "Hierarchy.add_labels": "self labels",
    "Hierarchy.set_alternatives": "self values directions",
    "Hierarchy.solve": (
        "self model * aggregate ties expert_weights max_cr "
        "drop_unacceptable normalisation segments seed thresholds judged_alternatives"
    ),
    "Result.weights_for": "self columns",
    "Analysis": "result * seed draws sweep parent",
    "Analysis.sweep": "self node * parent weights",
    "Analysis.crossings": "self node * parent",
    "solve_batch": "best_to_others others_to_worst * model ties scale",
    "read": "sources * scale sheet repeated_names encoding map words incomplete block exclude where"
    " segment outline decide drop_unacceptable",
    "draft_map": "sources * outline",
    "write": "content path * anonymous",
    "write_questionnaire": (
        "outline path * experts scale max_cr repeated_names encoding thresholds wording xlsform"
    ),
    "plot_ranking": "result ax",
    "plot_hierarchy": "result ax",
    "plot_sweep": "result ax * node parent",
    "plot_rank_frequencies": "result ax",
    "plot_consistency": "result ax",
}
ATTRIBUTES = {
    "PCS": "criteria best worst best_to_others others_to_worst solve repair",
    "Solution": (
        "weights lower upper epsilon modified consistency_index consistency_ratio notices"
        " input_consistency_ratio threshold output_threshold acceptable ordinal_conflicts"
        " ordinal_ratio fuzzy_weights threshold_source"
    ),
    "Repair": "at_fault pcs changes",
    "BatchSolution": "weights lower upper epsilon consistency_ratio",
    "Hierarchy": "goal graph add add_weights add_labels set_alternatives solve",
    "Result": (
        "ranking weights groups experts repairs alternatives wins notices settings "
        "weights_for panel fuzzy_weights"
    ),
    "Analysis": (
        "result pairs unsettled rank_bounds rank_frequencies leave_one_out by_model by_scale sweep"
        " crossings confidence pair_confidence alternative_confidence alternative_pair_confidence"
        " by_segment segment_differences by_method clear_by_chance local_confidence by_aggregation"
        " stability alternative_scenarios alternative_rank_frequencies"
    ),
    "Notice": "code message location",
    "InputError": "problems questions",
    "Question": "code text location choices",
    "Choice": "text options",
    "BWMError": "",
}
COMMON = "help scale thresholds max-cr repeated-names encoding"
COMMON += " judged-alternatives no-judged-alternatives"
FILES = "sheet map words block exclude where segment incomplete outline decide"
STUDY = f"{COMMON} json {FILES} model aggregate ties no-ties"
SOLVING = f"{STUDY} out drop-unacceptable no-drop-unacceptable normalisation seed"
SOLVING += " anonymous no-anonymous"
FLAGS = {
    "demo": "help out",
    "app": "help port no-browser",
    "solve": f"{SOLVING} strict",
    "check": STUDY,
    "map": f"help {FILES} encoding out",
    "template": f"{COMMON} out experts wording xlsform",
    "analyze": f"{SOLVING} draws sweep sweep-parent",
}
RESULT_TABLES = {
    "ranking": "criterion label weight lower upper rank",
    "weights": "parent criterion local local_lower local_upper global global_lower global_upper",
    "groups": "parent expert best worst epsilon consistency_ratio input_consistency_ratio "
    "threshold "
    "output_threshold acceptable ordinal_conflicts ordinal_ratio share aggregate kendall_w "
    "unacceptable_answers effective_draws r_hat threshold_source",
    "experts": "parent expert criterion local global",
    "panel": "expert source segment weight groups_answered groups_used",
    "alternatives": "alternative score lower upper rank",
    "wins": "above below lead least_lead certain",
}
REPAIRS = (
    "parent expert at_fault criterion judgment current proposed ratio_before ratio_after "
    "location message"
)
ANALYSIS_TABLES = {
    "rank_bounds": "criterion rank best_rank worst_rank",
    "leave_one_out": "left_out kept_in criterion weight rank",
    "confidence": "criterion weight lower upper",
    "pair_confidence": "above below confidence",
    "alternative_confidence": "alternative score lower upper",
    "alternative_pair_confidence": "above below confidence",
    "by_method": "method alternative score rank",
    "by_model": "model criterion weight rank",
    "by_scale": "scale criterion weight rank",
    "by_aggregation": "aggregate criterion weight rank",
    "local_confidence": "parent criterion weight lower upper",
    "stability": "analysis case first winner spearman greatest_move",
    "alternative_scenarios": "analysis case alternative score rank",
}
SOLVE_JSON = RESULT_TABLES | {
    "notices": "code message location",
    "settings": (
        "model aggregate ties max_cr drop_unacceptable repeated_names normalisation seed thresholds"
        " judged_alternatives"
    ),
}


def test_names():
    assert set(bwmtree.__all__) == {name.partition(".")[0] for name in [*CALLS, *ATTRIBUTES]}
    for name, attributes in ATTRIBUTES.items():
        kind = getattr(bwmtree, name)
        own = {*vars(kind), *inspect.get_annotations(kind)}
        assert {attribute for attribute in own if attribute[0] != "_"} == set(attributes.split()), (
            name
        )
    modules = {module.name for module in pkgutil.walk_packages(bwmtree.__path__, "bwmtree.")}
    public = {name.removeprefix("bwmtree.") for name in modules if "._" not in name}
    assert public == {"solvers", "hierarchy", "analysis", "io", "cli", "app"}


def test_each_package_offers_its_own_names():
    packages = (bwmtree.solvers, bwmtree.hierarchy, bwmtree.analysis, bwmtree.io)
    offered = {name: getattr(package, name) for package in packages for name in package.__all__}
    assert offered.keys() == set(bwmtree.__all__) - {
        "BWMError",
        "InputError",
        "Notice",
        "Question",
        "Choice",
    }
    assert all(getattr(bwmtree, name) is value for name, value in offered.items())


@pytest.mark.parametrize("name", CALLS)
def test_arguments(name):
    target = bwmtree
    for part in name.split("."):
        target = getattr(target, part)
    parameters = inspect.signature(target).parameters.values()
    by_keyword = [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]
    by_position = [p.name for p in parameters if p.name not in by_keyword]
    assert ([*by_position, "*", *by_keyword] if by_keyword else by_position) == CALLS[name].split()


@pytest.mark.parametrize("command", FLAGS)
def test_flags(command, capsys):
    with pytest.raises(SystemExit):
        build_parser().parse_args([command, "--help"])
    usage = capsys.readouterr().out.partition("\n\n")[0]
    assert {"help", *re.findall(r"--([\w-]+)", usage)} == set(FLAGS[command].split())


def keys(content):
    return {
        name: " ".join(value[0] if isinstance(value, list) else value)
        for name, value in content.items()
    }


def test_json_keys_and_columns(cli):
    path = FROZEN / "format1-results.xlsx"
    assert keys(json.loads(cli("solve", path, "--json")[1])) == SOLVE_JSON
    checked = keys(json.loads(cli("check", path, "--json", "--max-cr", "0.05")[1]))
    assert checked == {
        "groups": SOLVE_JSON["groups"],
        "repairs": REPAIRS,
        "panel": SOLVE_JSON["panel"],
        "notices": SOLVE_JSON["notices"],
    }
    analysed = json.loads(cli("analyze", path, "--json", "--draws", 1)[1])
    assert (analysed.pop("unsettled_ties"), len(analysed.pop("unsettled")[0])) == ([], 2)
    assert [analysed.pop(key) for key in ("by_segment", "segment_differences", "not_run")] == [
        [],
        [],
        {},
    ]
    assert isinstance(analysed.pop("clear_by_chance"), float)
    nested = {
        "alternative_rank_frequencies": "alternative shares",
        "sweep": "node parent rankings crossings",
        "monte_carlo": "seed draws rank_frequencies",
    }
    assert keys(analysed) == SOLVE_JSON | ANALYSIS_TABLES | nested
    result = bwmtree.read(path).solve()
    analysis = bwmtree.Analysis(result)
    pairs = {
        "by_segment": "segment criterion weight lower upper rank",
        "segment_differences": "criterion higher_in lower_in confidence corrected_confidence",
        "pairs": "above below tied settled",
        "unsettled": "above below above_rank below_rank least_lead",
    }
    for owner, tables in (
        (result, RESULT_TABLES | {"repairs": REPAIRS}),
        (analysis, ANALYSIS_TABLES | pairs),
    ):
        assert {name: " ".join(getattr(owner, name)) for name in tables} == tables
    assert " ".join(analysis.sweep()) == "local_weight criterion weight rank"
    assert " ".join(analysis.crossings()) == "local_weight rising falling"


def test_a_format_1_results_workbook_opens_whole():
    """The supplier study, with equal expert weights, a label, a limit and two alternatives."""
    result = bwmtree.read(FROZEN / "format1-results.xlsx").solve()
    assert_supplier_study(FROZEN / "format1-results.xlsx")
    assert (result.ranking.label[0], result.settings["max_cr"]) == ("Unit price", 0.3)
    price = EXPECTED["leaves"]["Price"]  # X wins on price alone, where less is better
    assert dict(result.alternatives[["alternative", "score"]].values) == approx(
        {"X": price, "Y": 1 - price}
    )


def test_a_format_1_input_workbook_opens_whole():
    """Roles, a scale a group, given and expert weights, exact and separate names."""
    # Steps 3 on Lootsma's scale and 5 on Saaty's, weighted 3 to 1: 0.75 x 2/3 + 0.25 x 5/6.
    first = 17 / 24
    expected = {"a1": 0.6 * first, "Other (CO)": 0.4 * first, "Other (Co)": 1 - first}
    assert leaves(FROZEN / "format1-input.xlsx") == approx(expected)


def test_format_1_questionnaires_open_whole():
    """The supplier study's three experts, filled in and saved in LibreOffice."""
    assert_supplier_study(str(FROZEN / "format1-questionnaire-*.xlsx"))


def test_format_2_workbooks_open_whole():
    """Two experts in two segments give the steps 3 and 1 of Lootsma's scale, so 2 and 1."""
    result = bwmtree.read(FROZEN / "format2-segments.xlsx").solve()
    assert result.panel.segment.tolist() == ["Industry", "Government"]
    assert result.settings["thresholds"] == "computed"
    assert result.ranking.weight[0] == approx(2**0.5 / (1 + 2**0.5))
    settings = bwmtree.read(FROZEN / "format2-bayesian.xlsx").solve().settings
    assert (settings["model"], settings["seed"]) == ("bayesian", 2**60 + 1)


@pytest.mark.parametrize("name", ["fuzzy.xlsx", "triangles.csv", "questionnaire.xlsx"])
def test_format_2_fuzzy_files_open_whole(name):
    """Guo and Zhao's first case. The questionnaire is translated, described and right to left."""
    found = leaves(FROZEN / f"format2-{name}", model="fuzzy" if name.endswith("csv") else None)
    assert found == approx(FIRST, abs=6e-4)


def test_a_released_map_and_wording_keep_working(tmp_path):
    study = bwmtree.read(FROZEN / "format2-mapped.csv", map=FROZEN / "format2-map.xlsx")
    assert study.solve().ranking.weight.tolist() == approx([4 / 7, 2 / 7, 1 / 7])
    (path,) = bwmtree.write_questionnaire(
        study, tmp_path / "q.xlsx", wording=FROZEN / "format2-wording.csv", scale="guo-zhao"
    )
    sheet = openpyxl.load_workbook(path).active
    assert sheet.sheet_view.rightToLeft and "[your_name]" in [cell.value for cell in sheet["B"]]


def scores_in(name, **options):
    found = bwmtree.read(FROZEN / name).solve(**options).alternatives
    return dict(zip(found.alternative, found.score, strict=True))


def test_format_3_ratings_open_whole():
    cost = 6**0.5 / (1 + 6**0.5)  # two experts put it 2 and 3 times above the other criterion

    def total(on_cost, on_quality):
        return cost * on_cost + (1 - cost) * on_quality

    means = {"X": total(4.5, 7.5), "Y": total(6.5, 4.5)}
    assert scores_in("format3-ratings.xlsx", normalisation="none") == approx(means)
    graded = {"X": total(7, (7 + 4 * 9 + 9) / 6), "Y": total(3, 5)}
    assert scores_in("format3-triangles.xlsx", normalisation="none") == approx(graded)


@pytest.mark.parametrize("name", ["format3-judged.xlsx", "format3-questionnaire.xlsx"])
def test_format_3_judged_alternatives_open_whole(name):
    north = 3 / 4 * 4 / 5 + 1 / 4 * 1 / 10
    assert scores_in(name) == approx({"North": north, "South": 1 - north})
    segments = bwmtree.read(FROZEN / name).solve().panel.segment.dropna().tolist()
    assert segments == ["Town"] * name.endswith("questionnaire.xlsx")


@pytest.mark.parametrize(
    "name", ["format1-questionnaire-E1.xlsx", "format2-fuzzy.xlsx", "format3-kobo.xlsx"]
)
def test_a_setting_that_an_older_format_omits_keeps_the_default_of_its_day(name):
    omitted = {"seed": 0, "thresholds": "published", "judged_alternatives": False}
    assert bwmtree.read(FROZEN / name).solve().settings.items() >= omitted.items()


def test_format_4_opens_whole(tmp_path):
    """Its decisions pass into the next workbook."""
    study = bwmtree.read(FROZEN / "format4-decisions.xlsx")
    result = study.solve()
    assert (result.ranking.weight.tolist(), result.notices) == (approx([0.75, 0.25]), ())
    (path,) = bwmtree.write(study, tmp_path / "again.xlsx")
    kept = list(openpyxl.load_workbook(path)["Decisions"].values)
    assert kept[1:] == [("best of Ana", "Rent")]


def test_a_map_with_headings_keeps_working():
    files = FROZEN / "format3-mapped.csv", FROZEN / "format3-map.csv"
    found = leaves(files[0], map=files[1], exclude=["Bela", "Chen", "Dewi"])
    assert found == approx({"Cost": 8 / 15, "Quality": 4 / 15, "Risk": 1 / 15, "Speed": 2 / 15})


def test_format_3_counts_of_those_left_out_open_whole(cli):
    assert cli("solve", FROZEN / "format3-left-out.xlsx", "--out", "paper.md")[0] == 0
    said = Path("paper.md").read_text("utf-8")
    assert "where Round is '2' were used, which left out 2. 1 response was excluded" in said
