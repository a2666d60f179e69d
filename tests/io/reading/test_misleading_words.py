"""Invented forms whose titles name the wrong parent, or whose questions name the wrong end."""

import random

import pytest

import bwmtree
from tests.io.reading.shapes.cases import Case, as_read, as_written
from tests.io.reading.shapes.catalogue import CATALOGUE
from tests.io.reading.shapes.changes import Retitle
from tests.io.reading.shapes.files import plain, turned
from tests.io.reading.shapes.panels import answered
from tests.io.reading.test_invariance import outcome, report
from tests.samples import answering, question, save

FLAT = {"Goal": ["Price", "Range", "Seats", "Looks"]}
TREE = {
    "Goal": ["Technical", "Legal", "Human"],
    "Technical": ["Uptime", "Speed", "Storage"],
    "Legal": ["Privacy", "Licence", "Liability"],
    "Human": ["Skills", "Morale", "Turnover"],
}
UNEVEN = {"Goal": TREE["Goal"], "Legal": TREE["Legal"], "Privacy": ["Consent", "Access", "Erasure"]}
ASKED = (
    "How much more important is the best than each? [{}]",
    "How much more important is each than the worst? [{}]",
)
# Their parents come from a column's values or a sheet's name, not from titles.
UNTITLED = ("json_objects", "json_in_cells", "a_sheet_a_group")
CHOICES = ("Which is the most important?", "Which is the least important?")


def form(folder, groups, questions=ASKED, *, titles=None, choices=(), order=(0, 1)):
    """The file, and the answers that it holds."""
    panel = answered(groups, ["Ana", "Bela", "Chen", "Dara"], random.Random(1))
    columns = [["Name", *panel.experts]]
    for parent, criteria in groups.items():
        about = panel.about((titles or {}).get(parent, parent))
        for v in order:
            if choices:
                ends = (panel.end(e, parent, v) for e in panel.experts)
                columns.append([about + choices[v], *ends])
            for name in criteria:
                cells = (panel.cell(e, parent, v, name) for e in panel.experts)
                columns.append([about + questions[v].format(name), *cells])
    return save(folder / "form.csv", plain(turned(columns))), as_written(panel)


@pytest.mark.parametrize("choices", [(), CHOICES])
@pytest.mark.parametrize(
    "titles",
    [
        {"Human": "Socio-technical"},
        {"Human": "Non-technical factors"},
        {"Human": "Technical"},
        {"Technical": "Legal"},
        {"Legal": "After the technical part, the law"},
    ],
)
def test_two_groups_are_never_merged_under_one_parent(titles, choices, tmp_path):
    path, _ = form(tmp_path, TREE, titles=titles, choices=choices)
    assert question(path).code == "parent"


@pytest.mark.parametrize("choices", [(), CHOICES])
@pytest.mark.parametrize("title", ["Speed and stamina", "Effect on privacy", "Stress, speed, pay"])
def test_a_passing_mention_does_not_make_a_parent(title, choices, tmp_path):
    path, expected = form(tmp_path, TREE, titles={"Human": title}, choices=choices)
    assert as_read(bwmtree.read(path, **answering(path, "Human"))) == expected


@pytest.mark.parametrize("title", ["Non-technical", "Beyond the technical"])
def test_a_title_may_name_a_sibling_that_has_no_group(title, tmp_path):
    groups = {parent: own for parent, own in TREE.items() if parent != "Technical"}
    path, _ = form(tmp_path, groups, titles={"Human": title})
    assert question(path).code == "parent"


@pytest.mark.parametrize(
    ("groups", "titles"),
    [
        (dict(reversed(TREE.items())), {"Human": "Human: think of your own team"}),
        (UNEVEN, {}),
        (UNEVEN, {"Legal": "Part B. Legal criteria", "Privacy": "3.1 Sub-criteria of privacy"}),
    ],
)
def test_ordinary_titles_are_read(groups, titles, tmp_path):
    path, expected = form(tmp_path, groups, titles=titles)
    assert as_read(bwmtree.read(path)) == expected


@pytest.mark.parametrize(
    "change",
    [
        Retitle("Non-{sibling}"),
        Retitle("{leaf} and more"),
        Retitle("Impact on {leaf}"),
        Retitle("{word} (not {sibling})", is_mutual=True),
    ],
    ids=repr,
)
def test_no_shape_with_titles_is_misread_for_one(change, tmp_path):
    names = [name for name, shape in CATALOGUE.items() if shape.nests and name not in UNTITLED]
    cases = [Case(name, 0, change) for name in names]
    results = [(case, *outcome(case, tmp_path)) for case in cases]
    if faults := [result for result in results if result[1] not in ("read", "asked", "refused")]:
        pytest.fail(report(faults, len(results)), pytrace=False)


MISLEADING = [
    (
        "Compare the one you are least ready to drop with the others [{}]",
        "Compare the others with the one you are most ready to drop [{}]",
    ),
    (
        "Compare your pick with all the others. The least important will score highest here. [{}]",
        "Compare the others with your reject. The most important will score highest here. [{}]",
    ),
    (
        "Weigh your pick against the rest. The worst has the largest value. [{}]",
        "Weigh the rest against your reject. The best has the largest value. [{}]",
    ),
    (
        "Preference of the lowest rank over each of these [{}]",
        "Preference of each of these over the highest rank [{}]",
    ),
    (
        "How much more harmful is the worst threat than {}?",
        "How much more harmful is {} than the most harmless threat?",
    ),
]


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
@pytest.mark.parametrize("questions", MISLEADING)
def test_words_against_the_form_of_the_question_are_a_doubt(questions, order, tmp_path):
    assert question(form(tmp_path, FLAT, questions, order=order)[0]).code == "vectors"


@pytest.mark.parametrize(
    "questions",
    [
        ("Least dispensable one vs {}", "{} vs most dispensable one"),
        (
            "Compare your pick with {}. The worst has the largest value.",
            "Compare {} with your reject. The best has the largest value.",
        ),
    ],
)
def test_loose_words_alone_do_not_reverse_the_usual_order(questions, tmp_path):
    assert question(form(tmp_path, FLAT, questions)[0]).code == "vectors"


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
@pytest.mark.parametrize(
    "questions",
    [
        ASKED,
        ("Most important vs {}", "{} vs least important"),
        ("Rate each against the best [{}]", "Rate each against the worst [{}]"),
        ("Best to others [{}]", "Worst to others [{}]"),
        (
            "How much less important is each than the best? [{}]",
            "How much less important is the worst than each? [{}]",
        ),
        (
            "Think of the best. Compare it with the others [{}]",
            "Think of the worst. Compare the others with it [{}]",
        ),
    ],
)
def test_plain_questions_are_read_in_either_order(questions, order, tmp_path):
    path, expected = form(tmp_path, FLAT, questions, order=order)
    assert as_read(bwmtree.read(path)) == expected


@pytest.mark.parametrize(
    "parents", [("Top management", "Bottom line"), ("Least cost", "Best use"), ("Other", "Less")]
)
def test_parents_may_hold_the_words_of_the_questions(parents, tmp_path):
    groups = dict(zip(["Goal", *parents], [parents, TREE["Legal"], TREE["Human"]], strict=True))
    path, expected = form(tmp_path, groups)
    assert as_read(bwmtree.read(path)) == expected
