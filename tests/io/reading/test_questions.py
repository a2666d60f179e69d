"""The ways out of faulty answers, and the decisions that a workbook keeps."""

from dataclasses import fields

import openpyxl
import pytest

import bwmtree
from bwmtree._decisions import Decisions
from bwmtree._errors import Findings
from bwmtree._settings import Settings
from bwmtree.io._reading.read import read_study
from bwmtree.io._reading.sources.options import read_options
from tests.samples import PANEL, save

KEPT = {"best of Ana": "=Rent", "77 of Bo": "007"}


def questions(*sources, **options):
    with pytest.raises(bwmtree.InputError) as error:
        bwmtree.read(*sources, **options)
    return error.value.questions


def changed(*cells):
    rows = [list(row) for row in PANEL]
    for row, value in cells:
        rows[row][2] = value
    return rows


@pytest.mark.parametrize(
    ("cells", "code", "ways"),
    [
        (
            [(2, None), (5, None)],
            "half_answered",
            [{"incomplete": "skip"}, {"exclude": ["Ana", "Bo"]}],
        ),
        ([(2, None), (5, None), (8, None)], "half_answered", [{"incomplete": "skip"}]),
        ([(4, 2)], "no_best_or_worst", [{"drop_unacceptable": True}, {"exclude": ["Bo"]}]),
        ([(1, 2), (4, 2)], "faulty_answers", [{"exclude": ["Ana", "Bo"]}]),
        ([(2, "x"), (5, -1)], "faulty_answers", [{"exclude": ["Ana", "Bo"]}]),
    ],
)
def test_doubts_of_one_kind_make_one_question(tmp_path, cells, code, ways):
    path = save(tmp_path / "a.csv", changed(*cells))
    (question,) = questions(path)
    assert (question.code, [choice.options for choice in question.choices]) == (code, ways)
    for choice in question.choices if len(cells) < 3 else ():
        assert len(bwmtree.read(path, **choice.options).solve().panel) == 3 - len(cells)


def test_nobody_is_asked_to_leave_everybody_out(tmp_path):
    assert questions(save(tmp_path / "a.csv", changed((2, -1), (5, -1), (8, -1)))) == ()


def test_answers_add_up(tmp_path):
    path = save(tmp_path / "a.csv", changed((2, None), (5, "x")))
    first, _ = questions(path, scale="saaty")
    (second,) = questions(path, **first.choices[1].options)
    assert second.choices[0].options == {"scale": "saaty", "exclude": ["Ana", "Bo"]}


def test_either_of_two_responses_may_count(tmp_path):
    files = save(tmp_path / "a.csv", PANEL), save(tmp_path / "b.csv", changed((2, 3))[:4])
    (question,) = questions(files)
    studies = [bwmtree.read(files, **choice.options) for choice in question.choices]
    answers = [study.graph.nodes["Goal"]["judgments"] for study in studies]
    assert [own["Ana"].best_to_others["Size"] for own in answers] == [2, 3]
    assert [len(own) for own in answers] == [3, 3]


@pytest.fixture
def decided(tmp_path):
    study = bwmtree.read(save(tmp_path / "a.csv", PANEL))
    study._study.decisions = KEPT
    return study


def rows_of(path, sheet):
    return dict(list(openpyxl.load_workbook(path)[sheet].values)[1:])


def test_a_workbook_has_format_4_and_all_its_settings(tmp_path):
    study = bwmtree.read(save(tmp_path / "a.csv", PANEL))
    (path,) = bwmtree.write(study, tmp_path / "study.xlsx")
    settings = rows_of(path, "Settings")
    assert settings["format"] == 4 and settings.keys() >= {own.name for own in fields(Settings)}
    assert "Decisions" not in openpyxl.load_workbook(path)


def test_decisions_survive_round_trips_without_a_notice(tmp_path, decided):
    (first,) = bwmtree.write(decided, tmp_path / "first.xlsx")
    (second,) = bwmtree.write(bwmtree.read(first).solve(), tmp_path / "second.xlsx")
    again = bwmtree.read(second, sheet="Judgments")
    assert rows_of(second, "Decisions") == again._study.decisions == KEPT
    assert again.solve().notices == decided.solve().notices


@pytest.mark.parametrize(("given", "answer"), [({}, "=Rent"), ({"Best of Ana": "Noise"}, "Noise")])
def test_a_workbook_answers_unless_the_user_does(tmp_path, decided, given, answer):
    options, findings = read_options((), None, None, None), Findings()
    options.asking.decisions = decisions = Decisions(given)
    read_study(bwmtree.write(decided, tmp_path / "study.xlsx"), options, {})
    offered = {"=Rent": "Rent", "Noise": "Noise"}
    assert decisions.ask(findings, "best", None, "Which?", "best of Ana", offered) == answer
    assert decisions.to_keep == KEPT | {"best of Ana": answer}


def test_an_anonymous_workbook_has_no_decisions(tmp_path, decided):
    for name, content in (("study", decided), ("results", decided.solve())):
        (path,) = bwmtree.write(content, tmp_path / f"{name}.xlsx", anonymous=True)
        assert "Decisions" not in openpyxl.load_workbook(path)


def test_a_users_own_sheet_of_that_name_is_read_as_any_other(tmp_path):
    assert len(bwmtree.read(save(tmp_path / "a.xlsx", Decisions=PANEL)).solve().panel) == 3
