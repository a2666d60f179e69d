"""Forms whose headings or choices could pass for something else. All panels are invented."""

import random

import pytest

import bwmtree
from tests.io.reading.shapes import forms
from tests.io.reading.shapes.cases import as_read, as_written
from tests.io.reading.shapes.files import Question, plain, turned
from tests.io.reading.shapes.panels import PEOPLE, answered
from tests.samples import question, save

TREE = {
    "Goal": ["Economic", "Green", "Social"],
    "Economic": ["Price", "Freight", "Credit", "Tax"],
    "Green": ["Waste", "Energy", "Water"],
    "Social": ["Safety", "Wages", "Training", "Hours"],
}
FOUR = TREE["Economic"]
SIDES = (0, 1)


def panel_of(groups, count=6, seed=1):
    return answered(groups, PEOPLE[:count], random.Random(seed))


def exported(service, questions, panel):
    book = service([forms._name(panel), *questions], panel.experts)
    return plain(*book.sheets.values())


def grids(panel, heading):
    return [
        Question(
            heading(parent, v),
            {c: {e: panel.cell(e, parent, v, c) for e in panel.experts} for c in criteria},
        )
        for parent, criteria in panel.groups.items()
        for v in SIDES
    ]


@pytest.mark.parametrize("texts", forms.COMPARISONS)
@pytest.mark.parametrize("count", [6, 10])
@pytest.mark.parametrize("seed", range(4))
def test_choices_exported_as_numbers_are_no_group(texts, count, seed, tmp_path):
    panel = panel_of(TREE, count, seed)
    questions = forms._questions(panel, SIDES, texts)
    for number, criteria in enumerate(TREE.values()):
        for choice in questions[4 * number :][:2]:
            choice.items[None] = {e: criteria.index(c) + 1 for e, c in choice.items[None].items()}
    path = save(tmp_path / "form.csv", exported(forms._qualtrics, questions, panel))
    assert as_read(bwmtree.read(path)) == as_written(panel)


@pytest.mark.parametrize("service", [forms._google, forms._qualtrics])
@pytest.mark.parametrize(
    "texts",
    [
        ("Compare the best with the others: {}", "Compare the others with the worst: {}"),
        ("Best-to-Others ({})", "Others-to-Worst ({})"),
        ("BO ({})", "OW ({})"),
    ],
)
@pytest.mark.parametrize("seed", range(3))
def test_questions_that_end_in_their_group(service, texts, seed, tmp_path):
    panel = panel_of(TREE, seed=seed)
    questions = grids(panel, lambda p, v: texts[v].format("Main criteria" if p == "Goal" else p))
    path = save(tmp_path / "form.csv", exported(service, questions, panel))
    assert as_read(bwmtree.read(path)) == as_written(panel)


@pytest.mark.parametrize("scale", ["(1-9 scale)", "(1 to 9)", "(1 = equal)"])
def test_a_scale_after_a_code_names_no_other_code(scale, tmp_path):
    tops = ["C1", "C2", "C3"]
    panel = panel_of({"Goal": tops} | {top: [f"{top}.{i}" for i in (1, 2, 3)] for top in tops})
    texts = forms.COMPARISONS[1]
    questions = grids(panel, lambda p, v: f"{panel.title(p)} {scale}: {texts[v]}")
    path = save(tmp_path / "form.csv", exported(forms._google, questions, panel))
    assert as_read(bwmtree.read(path)) == as_written(panel)


@pytest.mark.parametrize(
    "rounds",
    [
        [FOUR, [*FOUR, "Noise"]],
        [FOUR, ["Noise", *FOUR]],
        [FOUR, [*FOUR[:3], "Noise"]],
        [FOUR, FOUR, [*FOUR, "Noise", "Dust"]],
    ],
)
@pytest.mark.parametrize("seed", range(4))
def test_a_criterion_that_only_a_later_round_has(rounds, seed, tmp_path):
    """Microsoft Forms numbers repeated headings, so the new one looks like the first round's."""
    panels = [panel_of({"Goal": own}, seed=10 * seed + i) for i, own in enumerate(rounds)]
    questions = [q for p in panels for q in forms._questions(p, SIDES, forms.COMPARISONS[0])]
    path = save(tmp_path / "form.csv", exported(forms._microsoft, questions, panels[0]))
    assert len(question(path).choices) == len(rounds)
    for block, panel in enumerate(panels, 1):
        assert as_read(bwmtree.read(path, block=block)) == as_written(panel)


def test_codes_with_a_dot_are_no_rounds(tmp_path):
    tops = ["C1", "C2", "C3"]
    panel = panel_of({"Goal": tops} | {top: [f"{top}.{i}" for i in (1, 2, 3)] for top in tops})
    sheets = {}
    for v, title in enumerate(["Best to others", "Others to worst"]):
        columns = [
            [
                None if i else panel.title(parent),
                c,
                *(panel.cell(e, parent, v, c) for e in PEOPLE[:6]),
            ]
            for parent, criteria in panel.groups.items()
            for i, c in enumerate(criteria)
        ]
        sheets[title] = plain(turned([[None, "Expert", *panel.experts], *columns]))
    assert as_read(bwmtree.read(save(tmp_path / "a.xlsx", **sheets))) == as_written(panel)
