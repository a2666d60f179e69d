"""Outlines as people type and paste them."""

import pytest

from bwmtree import InputError
from bwmtree.io._reading.sheets.files import MemoryFile
from bwmtree.io._reading.sources.outline import read_outline

GOAL = "Choose a supplier"
# Each line's name and level.
LINES = [
    *[("Cost", 0), ("Price", 1), ("Net", 2), ("Tax", 2), ("Freight", 1)],
    *[("Quality", 0), ("Defects", 1), ("Life", 1), ("Risk", 0)],
]
BELOW = {"Cost": "Price Freight", "Price": "Net Tax", "Quality": "Defects Life"}
MARKS = {
    "numbers": "1. 1.1 1.1.1 1.1.2 1.2 2. 2.1 2.2 3.",
    "closed numbers": "1. 1.1. 1.1.1. 1.1.2. 1.2. 2. 2.1. 2.2. 3.",
    "bare numbers": "1 1.1 1.1.1 1.1.2 1.2 2 2.1 2.2 3",
    "noughts": "1.0 1.1 1.1.1 1.1.2 1.2 2.0 2.1 2.2 3.0",
    "brackets": "1) a) (i) (ii) b) 2) a) b) 3)",
    "Word's numbers": "1. a. i. ii. b. 2. a. b. 3.",
    "Roman": "I. A. 1. 2. B. II. A. B. III.",
    "letters that run on": "A. (1) a) b) (2) B. (3) (4) C.",
    "Word's bullets": "• o § § o • o o •",
    "Word's own characters": "\uf0b7 o \uf0a7 \uf0a7 o \uf0b7 o o \uf0b7",
    "round and square": "● ○ ▪ ▪ ○ ● ○ ○ ●",
    "numbers and bullets": "1. • - - • 2. • • 3.",
    "dashes": "* - + + - * - - *",
}


def outline(text):
    return read_outline(MemoryFile("outline.txt", text.encode()), None, {})


def tree(text):
    return {parent: " ".join(names) for parent, (names, _) in outline(text).study.groups.items()}


def notices(text):
    return [notice.message for notice in outline(text).study.notices]


@pytest.mark.parametrize("goal", [GOAL, None])
@pytest.mark.parametrize("indent", ["", "   ", "\t"])
@pytest.mark.parametrize("gap", [" ", "\t"])
@pytest.mark.parametrize("style", MARKS)
def test_marks_give_the_levels_and_are_no_part_of_a_name(style, gap, indent, goal):
    marked = zip(MARKS[style].split(), LINES, strict=True)
    lines = [f"{indent * level}{mark}{gap}{name}" for mark, (name, level) in marked]
    text = "\r\n".join([goal or "", *lines])
    assert tree(text) == {goal or "Goal": "Cost Quality Risk", **BELOW}
    assert notices(text) == []


@pytest.mark.parametrize(
    "text",
    [
        "# G\n## Cost\n- Price\n- Freight\n\n## Quality\n- Defects\n- Life",
        "# G\n## 1. Cost\n### 1.1 Price\n### 1.2 Freight\n## 2. Quality\nDefects\nLife",
        "G\n===\n## Cost\n  * Price\n  * Freight\n---\n## Quality\n  * Defects\n  * Life",
        "# G\n1. **Cost**\n   1. Price\n   1. Freight\n1. **Quality**\n   - Defects\n   - Life",
        "G\n- Cost\n  - Price\n  - Freight\n- Quality\n  - Defects\n  - Life",
        "Goal: G\nCost\n1.1 Price\n1.2 Freight\nQuality\n2.1 Defects\n2.2 Life",
        "G\n  Cost\n  •Price\n  •Freight\n  Quality\n  •Defects\n  •Life",
    ],
)
def test_markdown_and_mixtures(text):
    assert tree(text) == {"G": "Cost Quality", "Cost": "Price Freight", "Quality": "Defects Life"}
    assert notices(text) == []


@pytest.mark.parametrize("before", ["  ", "\t", "• ", "-\t", "  - "])
def test_categories_at_the_margin_under_the_goal(before):
    text = "G :: Hello\nCost\n_Price :: Net\n_Freight\n\nQuality\n_Defects\n_Life\n"
    text += "Alternatives\n_X\n_Y\nWhere do you work?\n_Town\n_Country"
    found = outline(text.replace("_", before))
    assert {parent: names for parent, (names, _) in found.study.groups.items()} == {
        "G": ("Cost", "Quality"),
        "Cost": ("Price", "Freight"),
        "Quality": ("Defects", "Life"),
        **dict.fromkeys(("Price", "Freight", "Defects", "Life"), ("X", "Y")),
    }
    assert (found.introduction, found.description("Price")) == (["Hello"], "Net")
    assert found.segment_question == ("Where do you work?", ["Town", "Country"])
    assert "'G' was taken for the goal" in found.study.notices[0].message


def test_a_first_line_that_could_be_either_is_settled_as_the_message_says():
    rest = "\nQuality\n  Defects\n  Life\nRisk"
    with pytest.raises(InputError, match=r"line 1: 'Cost' could be the goal or a criterion"):
        outline(f"Cost{rest}")
    assert tree(f"Goal: Cost{rest}")["Cost"] == "Quality Risk"
    assert tree(f"Goal: G\nCost{rest}")["G"] == "Cost Quality Risk"


def test_a_flat_list_has_no_goal():
    assert (tree("Cost\nRisk"), notices("Cost\nRisk")) == ({"Goal": "Cost Risk"}, [])
    assert "taken for a criterion" in notices(f"{GOAL}\nCost\nRisk")[0]
    assert "taken for a criterion" in notices("G\n- Cost\n- Quality\nRisk")[0]
    assert tree("Cost\nCO2\nPM10") == {"Goal": "Cost CO2 PM10"}


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("C1,C1.1,C1.2,C2", {"Goal": "C1 C2", "C1": "C1.1 C1.2"}),
        ("G,C1,C2,C1.1 Price,C1.2 Tax", {"G": "C1 C2", "C1": "C1.1 Price C1.2 Tax"}),
        ("Site,C1: Cost,C11,C12,C2", {"Site": "C1: Cost C2", "C1: Cost": "C11 C12"}),
        ("Site,- A,- A1,- A2,- B", {"Site": "A B", "A": "A1 A2"}),
        ("Site, C1, C2,  C1.1,  X", {"Site": "C1 C2", "C2": "C1.1 X"}),
    ],
)
def test_codes_are_names_and_nest(lines, expected):
    assert tree(lines.replace(",", "\n")) == expected


@pytest.mark.parametrize(
    "names",
    [
        [f"C{n}" for n in range(1, 23)],
        sorted(f"C{n}" for n in range(1, 13)),
        ["CO", "CO2", "PM2.5", "PM10"],
        ["2.4 GHz", "5 GHz", "24 hour service", "3D printing"],
        ["E. coli", "S. aureus", "o custo", "§ 12", "-1", "#1 seller"],
    ],
)
def test_names_that_only_look_marked_stay_whole(names):
    assert outline("\n  ".join(["G", *names])).study.groups["G"][0] == tuple(names)


def test_an_i_after_h_is_a_letter():
    lines = [f"{letter}) N{letter}" for letter in "abcdefghij"]
    assert list(tree("\n".join(lines))) == ["Goal"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1. Cost\n1. Price\n2. Freight\n2. Quality", "line 2: 'Price' has a number"),
        ("1. Cost\n1.1 Price\n2.1 Defects\n2.2 Life", "line 3: 'Defects' has a number"),
        ("1. Cost\n2. Quality\n1.1 Price\n1.2 Tax", "line 3: 'Price' has a number"),
        ("1. Cost\n 2. Quality\n3. Risk", "line 2: 'Quality' has a number"),
        ("1. Cost\n2) Quality\n3. Risk", "line 2: 'Quality' has a number"),
        ("1. Cost\nPrice\nTax\n2. Quality", "line 2: 'Price' is in line with 'Cost'"),
        ("G\n1. Cost\nPrice\nTax\n2. Quality\nLife", "line 2: 'Cost' would stand alone"),
        ("Goal: G\n- Cost\n- Quality\nRisk", "line 4: 'Risk' stands beside the goal"),
        ("G\n- Cost\n* Quality\n- Risk", "line 3: 'Quality' would stand alone"),
        ("C1\nC1.1\nC1.2\nC2.1", "line 4: 'C2.1' has a code whose parent"),
    ],
)
def test_what_could_be_meant_in_two_ways_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        outline(text)
