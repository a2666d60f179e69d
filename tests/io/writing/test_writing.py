import csv
import os

import openpyxl
import pandas as pd
import pytest
from pytest import approx

import bwmtree
from bwmtree import PCS, Hierarchy, InputError
from case_studies.buildings import __main__ as buildings
from tests.samples import AWKWARD, LAYOUTS, awkward_study, long_rows, save


def varied_study(scale="lootsma"):
    """Everything that a workbook has to carry."""
    study = Hierarchy("G", repeated_names="separate")
    study.add(
        "G", PCS([1, 1, 2, 7], [7, 7, 3, 1], ["A", "B", "Co", "CO"], best="B", scale=scale), "E1"
    )
    study.add(
        "G", PCS([3, 1, 4, 6], [2, 5, 2, 1], ["A", "B", "Co", "CO"], scale=range(1, 18, 2)), "E2"
    )
    study.add("A", PCS([1, 3], [4, 1], ["a", "Other"], scale=scale), "E2")
    study.add_weights("B", {"b ": 1 / 3, "Other": 2 / 3})
    study.add_labels({"a": "The first"})
    leaves = ["a", "Other (A)", "b ", "Other (B)", "Co", "CO"]
    values = pd.DataFrame([range(1, 7), range(9, 3, -1)], ["X", "Y"], leaves).assign(
        Note=["hm", None]
    )
    study.set_alternatives(values, {"a": "min"})
    return study


def assert_same(first, second):
    for table in ("ranking", "weights", "groups", "experts", "alternatives"):
        if getattr(first, table) is not None:
            pd.testing.assert_frame_equal(getattr(first, table), getattr(second, table), rtol=1e-13)
    assert first.settings == second.settings


@pytest.mark.parametrize("scale", [None, "lootsma", range(1, 18, 2)])
@pytest.mark.parametrize("model", ["nonlinear", "linear"])
def test_a_results_workbook_solves_again_to_the_same_numbers(tmp_path, scale, model):
    options = {"aggregate": "arithmetic", "ties": False, "max_cr": 0.4, "normalisation": "sum"}
    result = varied_study(scale).solve(model, expert_weights={"E1": 1, "E2": 2}, **options)
    assert_same(bwmtree.read(bwmtree.write(result, tmp_path / "r.xlsx")).solve(), result)


def test_a_hierarchy_is_written_as_input(tmp_path):
    for study, name in (
        (varied_study(), "s.xlsx"),
        (bwmtree.read(LAYOUTS / "long.csv", scale="lootsma"), "s.csv"),
    ):
        assert_same(bwmtree.read(bwmtree.write(study, tmp_path / name)).solve(), study.solve())
    with pytest.raises(InputError, match="would lose"):
        bwmtree.write(varied_study(), tmp_path / "s.csv")


def test_the_results_workbook_is_laid_out_like_the_paper(tmp_path):
    result = buildings.study().solve()
    book = openpyxl.load_workbook(*bwmtree.write(result, tmp_path / "r.xlsx"))
    assert book.sheetnames[:5] == ["Ranking", "Hierarchy", "Intervals", "Consistency", "Panel"]
    header, *rows = book["Hierarchy"].values
    assert header == (
        "Category",
        "Weight",
        "Criterion",
        "Label",
        "Local weight",
        "Global weight",
        "Rank",
        "ε*",
        "CR",
    )
    c11 = next(row for row in rows if row[2] == "c11")
    assert (c11[1], *c11[4:]) == approx((0.4107, 0.4834, 0.1985, 1, 0.2583, 0.0578), abs=1e-4)
    ranking = book["Ranking"]
    assert (ranking["D2"].value, ranking["D2"].number_format) == (
        approx(result.ranking.weight[0], rel=1e-15),
        "0.0000",
    )
    assert (ranking.freeze_panes, len(ranking._charts)) == ("A2", 1)
    assert ranking.column_dimensions["C"].width > max(map(len, result.ranking.label))


def test_names_stay_text_in_a_workbook(tmp_path, libreoffice):
    result = awkward_study().solve()
    (path,) = bwmtree.write(bwmtree.Analysis(result, draws=10), tmp_path / "r.xlsx")
    cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet.rows for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    for saved in (path, *libreoffice("xlsx", path)):
        assert set(AWKWARD) < set(bwmtree.read(saved).solve().ranking.criterion)


def test_names_stay_text_in_csv(tmp_path):
    study = awkward_study()
    written = bwmtree.write(study.solve(), tmp_path / "r.csv")
    assert {"r.csv", "r-intervals.csv", "r-scores.csv"} < {path.name for path in written}
    with written[0].open(encoding="utf-8-sig", newline="") as file:
        names = [row["criterion"] for row in csv.DictReader(file)]
    assert {"'=1+1", "'+A1", "'@x", "'-1", "007", "品質"} < set(names)
    study._study.alternatives = None
    assert_same(bwmtree.read(bwmtree.write(study, tmp_path / "s.csv")).solve(), study.solve())


@pytest.mark.parametrize(
    ("suffix", "escaped"),
    [
        ("md", [r"| R\&D \<b\> |", r"| \$5 or \$6\_ |", r"| a\|b\\c% |", "| 品質 |"]),
        (
            "tex",
            [
                r"& R\&D \textless{}b\textgreater{} &",
                r"& \$5 or \$6\_ &",
                r"b\textbackslash{}c\% &",
            ],
        ),
    ],
)
def test_markup_is_escaped(tmp_path, suffix, escaped):
    (path,) = bwmtree.write(awkward_study().solve(), tmp_path / f"r.{suffix}")
    assert [text for text in escaped if text not in path.read_text("utf-8")] == []


@pytest.mark.parametrize("name", ["s.csv", "link.csv", "r.csv"])
def test_an_input_is_never_replaced(tmp_path, name):
    source = save(tmp_path / ("r-intervals.csv" if name == "r.csv" else "s.csv"), long_rows())
    os.link(source, tmp_path / "link.csv")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(InputError, match="is an input"):
        bwmtree.write(bwmtree.read(source).solve(), tmp_path / name)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("sign", ["refusal", "lock file"])
def test_a_file_held_open_is_explained_and_kept(tmp_path, monkeypatch, sign):
    def refuse(*_):
        raise PermissionError(13, "in use")

    target = tmp_path / "r.xlsx"
    target.write_text("earlier")
    if sign == "refusal":
        monkeypatch.setattr(os, "replace", refuse)
    else:
        (tmp_path / "~$r.xlsx").touch()
    with pytest.raises(InputError, match="Close it in Excel"):
        bwmtree.write(buildings.study().solve(), target)
    assert (target.read_text(), list(tmp_path.glob("*.tmp"))) == ("earlier", [])
