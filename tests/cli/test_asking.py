"""Questions on the command line, with a terminal and without."""

import io
import json
import shlex
import sys
from pathlib import Path

import pytest

from bwmtree import Choice, InputError, Question
from bwmtree._decisions import Decisions
from bwmtree._errors import Findings
from bwmtree.cli._commands import COMMANDS
from tests.samples import PANEL, save

GAP = [*PANEL[:-2], ["-Cy $x", "Size", None, 3], PANEL[-1]]


@pytest.fixture
def type_in(monkeypatch, capsys):
    def at_terminal(keys):
        monkeypatch.setattr(sys, "stdin", io.StringIO(keys))
        monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
        monkeypatch.setattr(sys.stderr, "isatty", lambda: True)

    return at_terminal


def experts(out):
    return [row["expert"] for row in json.loads(out)["panel"]]


def offered(err):
    return [shlex.split(line) for line in err.splitlines() if line.startswith(" " * 6)]


@pytest.mark.parametrize("command", ["solve", "check", "analyze"])
def test_a_script_is_told_flags_that_work(cli, command):
    path = save(Path("a.csv"), GAP)
    code, out, err = cli(command, path)
    assert (code, out) == (2, "") and "error: a.csv, row 9, cell C9" in err
    assert offered(err) == [["--incomplete", "skip"], ["--exclude=-Cy $x"]]
    for flags in offered(err):
        assert experts(cli(command, path, *flags, "--json")[1]) == ["Ana", "Bo"]


def test_only_flags_that_the_command_takes_are_offered(cli):
    path = save(Path("a.csv"), [*PANEL[:-3], ["-Cy $x", "Rent", 2, 5], *PANEL[-2:]])
    assert offered(cli("solve", path)[2]) == [["--drop-unacceptable"], ["--exclude=-Cy $x"]]
    assert offered(cli("check", path)[2]) == [["--exclude=-Cy $x"]]


def test_a_terminal_asks_and_then_gives_the_command(cli, type_in):
    path = save(Path("a b.csv"), GAP)
    type_in("0\nyes\n2\n")
    code, out, err = cli("solve", path, "--json", "--exclude", "Bo", "--model", "linear")
    assert (code, experts(out), err.count("Type a number from 1 to 2")) == (0, ["Ana"], 3)
    assert "  2. Leave out all answers of '-Cy $x'\n" in err
    assert cli(*shlex.split(err.splitlines()[-1])[1:])[:2] == (0, out)


@pytest.mark.parametrize("keys", ["\n", ""])
def test_there_is_no_default(cli, type_in, keys):
    type_in(keys)
    code, out, err = cli("solve", save(Path("a.csv"), GAP))
    assert (code, out) == (2, "") and err.endswith("Stopped without an answer.\n")


def asks_for_everything(arguments):
    findings = Findings()
    text = "It reads:\n  \x1b[31mGoal: Rent, Noise\nWhich mattered most?"
    answers = {"a=b": "Rent", "Noise": "Noise"}
    Decisions(arguments.decide).ask(findings, "best", "a.csv", text, "best of Ana", answers)
    if arguments.block is None:
        options = {"block": 2, "sheet": "B", "where": {"round": [2, 3]}, "normalisation": "max"}
        findings.problems.append(Question("other", "And?", None, [Choice("So", options)]))
    findings.raise_problems()
    print(arguments.decide, arguments.sheet, arguments.where)
    return 0


def test_any_question_is_asked_in_turn(cli, type_in, monkeypatch):
    monkeypatch.setitem(COMMANDS, "solve", asks_for_everything)
    given = "solve", "a.csv", "--sheet", "A", "--outline", "o.txt", "--where", "job=x"
    err = cli(*given)[2]
    assert "question: a.csv: It reads:\n    Goal: Rent, Noise\n  Which mattered most?\n" in err
    assert offered(err)[0] == ["--decide", "best of Ana=a=b"]
    assert "--normalisation max (in place of --sheet A)" in err
    type_in("1\n1\n")
    code, out, err = cli(*given)
    assert (code, out) == (0, "{'best of Ana': 'a=b'} B {'job': ['x'], 'round': [2, 3]}\n")
    assert err.splitlines()[-1] == (
        'bwmtree solve a.csv --sheet B --outline o.txt --decide "best of Ana=a=b" --block 2 '
        '--where "job=x" --where "round=2" --where "round=3" --normalisation max'
    )


def test_a_question_that_the_command_cannot_answer_is_an_error(cli, type_in, monkeypatch):
    def asks(arguments):
        raise InputError(Question("q", "How?", None, [Choice("So", {"normalisation": "max"})]))

    monkeypatch.setitem(COMMANDS, "check", asks)
    type_in("1\n")
    assert cli("check", "a.csv") == (2, "", "error: How?\n")


def test_a_decision_needs_a_value_and_a_question(cli):
    path = save(Path("a.csv"), PANEL)
    assert cli("solve", path, "--decide", "best")[::2] == (
        2,
        "error: 'best' has no '='. Give --decide KEY=VALUE as a question shows it.\n",
    )
    code, _, err = cli("solve", path, "--decide", "best=Rent")
    assert code == 0 and "nothing asked for 'best'" in err
