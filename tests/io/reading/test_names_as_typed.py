"""A name comes out as it was typed, whatever the headings put around it, or there is a notice."""

import random

import pytest

import bwmtree
from tests.io.reading.shapes.cases import as_read, as_written
from tests.io.reading.shapes.catalogue import CATALOGUE
from tests.io.reading.shapes.files import Book, turned
from tests.io.reading.shapes.panels import PEOPLE, answered

FORMS = ["google_forms", "microsoft_forms", "qualtrics", "limesurvey", "kobo"]
PILLARS = ["Economic", "Environmental", "Social"]
WORDINGS = {
    "grid": ("Best to others, in your view [{}]", "Others to worst, as you see it [{}]"),
    "dash": ("Compare the best with each - {}", "Compare each with the worst - {}"),
    "sentence": ("How much better is the best than {}?", "How much better is {} than the worst?"),
}
NAME_FIRST = ("{} (best to others)", "{} (others to worst)")
NAMES = [
    ["24 h service", "3 D printing", "5G coverage", "Cost"],
    ["1 year", "2 years", "5 years"],
    ["Cost [EUR]", "Time [h]", "Mass [kg]"],
    ["[A] Cost", "[B] Time", "[C] Mass"],
    ["PM", "PM10", "PM2.5"],
    ["Cost of land", "Cost of water", "Cost of data"],
    ["E-mail", "E-shop", "E-bike"],
    ["Supplier's cost", "Supplier's risk", "Supplier's size"],
    ["10%", "20%", "30%"],
]


def panel_of(groups, count=4):
    panel = answered(groups, PEOPLE[:count], random.Random(str(groups)))
    panel.skips_self = False
    return panel


def nested(*groups, top=PILLARS):
    return panel_of({"Goal": top, **dict(zip(top, groups, strict=True))})


def as_shape(panel, shape):
    return CATALOGUE[shape].write(panel, random.Random(shape), [0, 1])


def as_questions(panel, wording, before=None):
    columns = before or [["Name", *panel.experts]]
    columns += [
        [text.format(name), *(panel.cell(e, "Goal", v, name) for e in panel.experts)]
        for v, text in enumerate(wording)
        for name in panel.groups["Goal"]
    ]
    return Book({"Data": turned(columns)})


def as_matrices(panel, is_turned, corner="Expert"):
    rows = []
    for parent, criteria in panel.groups.items():
        for v, title in enumerate(["Best to others", "Others to worst"]):
            table = [
                [corner, *criteria],
                *([e, *panel.vector(e, parent, v)] for e in panel.experts),
            ]
            rows += [[panel.about(parent) + title], *(turned(table) if is_turned else table), []]
    return Book({"Data": rows})


def read(file, folder):
    return bwmtree.read(file.save(folder / "answers"))


@pytest.mark.parametrize("wording", WORDINGS)
@pytest.mark.parametrize("names", NAMES, ids=str)
def test_names_are_whole_without_a_column_that_repeats_them(names, wording, tmp_path):
    panel = panel_of({"Goal": names})
    assert as_read(read(as_questions(panel, WORDINGS[wording]), tmp_path)) == as_written(panel)


@pytest.mark.parametrize("names", [*NAMES[:5], ["1. Cost", "2. Time", "3. Risk"]], ids=str)
def test_a_name_may_begin_its_heading(names, tmp_path):
    panel = panel_of({"Goal": names})
    assert as_read(read(as_questions(panel, NAME_FIRST), tmp_path)) == as_written(panel)


@pytest.mark.parametrize(
    "wording",
    [
        ("How important is {} compared to the best?", "How important is {} compared to the worst?"),
        ("Compare the best with the {}", "Compare the {} with the worst"),
        ("Rate {} relative to the best", "Rate {} relative to the worst"),
        ("Compare the best with {} (1-9)", "Compare the worst with {} (1-9)"),
        ("Beside the best: how important is {}?", "Beside the worst: how important is {}?"),
        ("The best against (1 = equal) - {}", "Against the worst (1 = equal) - {}"),
    ],
    ids=lambda wording: wording[0],
)
def test_the_words_of_a_question_are_no_part_of_a_name(wording, tmp_path):
    panel = panel_of({"Goal": ["Cost", "Quality", "Risk"]})
    assert as_read(read(as_questions(panel, wording), tmp_path)) == as_written(panel)


@pytest.mark.parametrize("shape", FORMS)
def test_digits_in_names_are_no_numbering(shape, tmp_path):
    panel = nested(
        ["24 h service", "Cost [EUR]", "Rent"], ["PM", "PM10", "PM2.5"], ["Noise", "CO2", "Jobs"]
    )
    assert as_read(read(as_shape(panel, shape), tmp_path)) == as_written(panel)


@pytest.mark.parametrize("shape", FORMS)
@pytest.mark.parametrize(("codes", "size"), [(("EC", "EN", "SO"), 4), (("C1.", "C2.", "C3."), 6)])
def test_coded_groups_of_equal_size(codes, size, shape, tmp_path):
    panel = nested(*([f"{code}{i + 1}" for i in range(size)] for code in codes))
    assert as_read(read(as_shape(panel, shape), tmp_path)) == as_written(panel)


@pytest.mark.parametrize("is_turned", [False, True])
@pytest.mark.parametrize(
    "names",
    [
        ["1.1", "1.2", "1.3"],
        ["A", "B", "C"],
        ["1 year", "2 years", "5 years"],
        ["Expert", "Cost", "Risk"],
        ["Cost", "Name", "Weight", "ID"],
    ],
    ids=str,
)
def test_two_matrices_with_odd_names(names, is_turned, tmp_path):
    book = as_matrices(panel_of({"Goal": names}), is_turned, "Criterion" if is_turned else "Expert")
    study = bwmtree.read(book.save(tmp_path / "answers", as_workbook=True))
    expected = as_written(panel_of({"Goal": names}))
    assert as_read(study) == [sorted((p, str(c), x, y) for p, c, x, y in own) for own in expected]


def test_a_code_that_comes_again_is_still_one_expert(tmp_path):
    panel = panel_of({"Goal": ["Cost", "Quality", "Risk"]})
    before = [["Expert", "E1", "E2", "E1", "E3"], ["Name", *panel.experts]]
    with pytest.raises(bwmtree.InputError, match="'E1' is repeated"):
        read(as_questions(panel, ("BO: {}", "OW: {}"), before), tmp_path)
