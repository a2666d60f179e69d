import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

import bwmtree
from bwmtree.cli import _console
from tests.samples import EXPECTED, HEADER, LAYOUTS, edit, long_rows, save

LONG = LAYOUTS / "long.csv"


def strict_json(text):
    return json.loads(text, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


def careless(folder):
    rows = long_rows()
    rows[16][4] = 5  # E2's Freight over the worst: |2 x 5 - 5| / 20 = 0.25, where 0.1354 is allowed
    return save(folder / "study.xlsx", Judgments=rows)


def process(*arguments, **environment):
    environment = os.environ | {"PYTHONPATH": str(Path(bwmtree.__file__).parents[1])} | environment
    return subprocess.run(
        [sys.executable, *map(str, arguments)], capture_output=True, env=environment
    )


def test_demo(cli, tmp_path):
    code, out, err = cli("demo")
    folder = tmp_path / "bwmtree-demo"
    assert code == 0 and "├─ c11: Scarcity of financial means" in out and "recovered" in err
    assert sorted(path.name for path in folder.iterdir()) == [
        "report.html",
        "results.xlsx",
        "study.xlsx",
    ]
    again = cli("solve", folder / "results.xlsx")[1]
    assert again.partition("Panel:")[0] == out.partition("Panel:")[0] != ""
    assert cli("demo")[0] == 0
    edit(folder / "study.xlsx", lambda sheet: sheet.__setitem__("D3", 3))
    code, _, err = cli("demo")
    assert code == 2 and "was edited" in err


def test_solve_prints_json_alone_on_standard_output(cli, tmp_path):
    code, out, err = cli("solve", LONG, "--json", "--out", "r.xlsx", "--out", "r.json")
    result = strict_json(out)
    assert {row["criterion"]: row["weight"] for row in result["ranking"]} == approx(
        EXPECTED["leaves"], abs=1e-7
    )
    wholes = [row["aggregate"] for row in result["groups"] if row["expert"] is None]
    assert wholes == ["geometric", "judgments", "geometric"]
    assert code == 0 and "notice: " in err and "Wrote r.xlsx" in err
    assert (tmp_path / "r.json").read_text() == out


def test_an_infinite_ratio_is_null_and_survives_every_writer(cli, tmp_path):
    path = save(tmp_path / "s.csv", [HEADER[1:], ["A", 1, 1], ["B", 2, 2], ["C", 1, 1]])
    outs = [f"--out=r.{suffix}" for suffix in ("xlsx", "html", "md", "tex", "csv")]
    code, out, _ = cli("analyze", path, "--json", "--max-cr", "0.5", "--draws", 10, *outs)
    assert (code, strict_json(out)["groups"][0]["consistency_ratio"]) == (0, None)
    assert (
        strict_json(cli("check", path, "--json", "--max-cr", "0.5")[1])["repairs"][0][
            "ratio_before"
        ]
        is None
    )


def test_flags_reach_the_solver(cli, tmp_path):
    path = save(tmp_path / "s.csv", [HEADER[1:], ["A", 1, 5], ["B", 5, 1]])
    flags = [
        "--scale",
        "1,2,3,4,7,8,9,10,11",
        "--model",
        "linear",
        "--aggregate",
        "arithmetic",
        "--no-ties",
    ]
    result = strict_json(cli("solve", path, "--json", *flags)[1])
    assert result["ranking"][0]["weight"] == approx(7 / 8)
    assert [result["settings"][name] for name in ("model", "aggregate", "ties")] == [
        "linear",
        "arithmetic",
        False,
    ]


def test_check_proposes_a_change_and_gives_its_cell(cli, tmp_path):
    assert cli("check", LONG)[0] == 0
    code, out, _ = cli("check", careless(tmp_path))
    assert code == 1
    assert "E2, Cost: " in out and "(input-based CR 0.25 → " in out and "at fault: Freight" in out
    (repair,) = strict_json(cli("check", "study.xlsx", "--json")[1])["repairs"]
    assert repair["location"] in out
    cell = repair["location"].rpartition(" ")[2]
    edit(tmp_path / "study.xlsx", lambda sheet: sheet.__setitem__(cell, repair["proposed"]))
    assert cli("check", "study.xlsx")[0] == 0


def test_strict_fails_only_if_unacceptable_judgments_are_used(cli, tmp_path):
    path = careless(tmp_path)
    flags = ([], ["--strict"], ["--strict", "--drop-unacceptable"], ["--strict", "--max-cr", "0.9"])
    assert [cli("solve", path, *extra)[0] for extra in flags] == [0, 1, 0, 0]


def test_analyze(cli):
    code, out, _ = cli("analyze", LONG, "--sweep", "Quality", "--draws", 100)
    assert code == 0 and "local weight of 'Quality'" in out and "\nleft out " in out
    assert ["Délai", "Defects"] in strict_json(cli("analyze", LONG, "--json", "--draws", 1)[1])[
        "unsettled"
    ]


@pytest.mark.parametrize("experts", [["2"], ["E1,E2"], ["E1", "E2"]])
def test_template(cli, tmp_path, experts):
    assert cli("template", LONG, "--out", "q.xlsx", "--experts", *experts)[0] == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["q-E1.xlsx", "q-E2.xlsx"]
    code, _, err = cli("solve", "*.xlsx")
    assert code == 2 and "blank copy" in err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve", "absent.xlsx"], "no such file"),
        (["solve", "none/*.xlsx"], "Check the name"),
        (["solve", LONG, "--model", "linaer"], "Did you mean 'linear'"),
        (["solve", LONG, "--aggregate", "judgments"], "'E2': best 'Quality'"),
        (["solve", LONG, "--out", "r.odt"], "End it in .xlsx"),
        (["solve", LONG, "--out", LONG], "is an input"),
        (["solve", LONG, "--out", LONG / "r.xlsx"], "cannot be written"),
        (["analyze", LONG, "--seed", "-1"], "from 0 up"),
        (["template", LONG, "--out", "q.csv"], "End its name in .xlsx"),
    ],
)
def test_bad_input_exits_2_with_a_message(cli, arguments, cause):
    code, out, err = cli(*arguments)
    assert (code, out) == (2, "") and cause in err


def test_help_and_version_import_nothing_heavy():
    shown = process("-X", "importtime", "-m", "bwmtree", "--help")
    assert shown.returncode == 0 and b"analyze" in shown.stdout and b"numpy" not in shown.stderr
    assert process("-m", "bwmtree", "--version").stdout.split() == [
        b"bwmtree",
        bwmtree.__version__.encode(),
    ]


def test_a_console_without_unicode():
    shown = process("-m", "bwmtree", "solve", LONG, PYTHONIOENCODING="ascii")
    assert shown.returncode == 0 and b"|- Cost" in shown.stdout


def test_progress_shows_on_a_terminal_only(cli, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(_console, "_QUIET_SECONDS", 0)
    assert "Drawing" not in cli("analyze", LONG, "--draws", 10)[2]
    monkeypatch.setattr(sys, "stderr", Terminal())
    cli("analyze", LONG, "--draws", 10, "--out", "r.xlsx")
    assert (
        "Drawing judgments" in sys.stderr.getvalue() and "Writing Ranking" in sys.stderr.getvalue()
    )
