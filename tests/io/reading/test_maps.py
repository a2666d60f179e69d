import json

import pytest
from pytest import approx

import bwmtree
from tests.samples import leaves, problems, question, save

HEADER = ["sheet", "cells", "holds", "parent", "criterion", "expert"]
ROWS = [["Who", "Side", "A", "B", "C"], ["E1", "BO", 1, 2, 4], [None, "OW", 4, 2, 1]]
WHOLE = [None, "C2:E", "{column B}", None, "{row 1}", "{column A}"]
SEVENTHS = approx({"A": 4 / 7, "B": 2 / 7, "C": 1 / 7})


def with_(**changes):
    return [changes.get(name, value) for name, value in zip(HEADER, WHOLE, strict=True)]


@pytest.mark.parametrize(
    ("blocks", "cause"),
    [
        ([with_(cells="C2:E9")], "row 2: C2:E9 is out of range"),
        ([with_(cells="C2:H")], "row 2: C2:H is out of range"),
        ([with_(cells="E3:C2")], "row 2: E3:C2 runs backwards"),
        ([with_(cells="all")], "row 2: 'all' is not a range"),
        ([WHOLE, with_(cells="D3")], "row 3: D3 overlaps C2:E"),
        ([with_(holds="BO")], "row 2: .*cell C3 gives the best_to_others of 'A' by 'E1' twice"),
        ([with_(holds="{column A}")], "row 2: .*cell C2 would hold 'E1'"),
        ([with_(criterion=None)], "row 2: .*cell C2 has no criterion"),
        ([with_(criterion="{row 7}")], "row 2: {row 7} is empty"),
        ([with_(criterion="{line 1 }")], "row 2: {line 1 } is not a pointer"),
        ([with_(criterion="{row 1")], "row 2: .* brace"),
        ([with_(sheet="Shet1")], "row 2: .* no sheet 'Shet1'. Did you mean 'Sheet1'"),
        ([], "no rows"),
    ],
)
def test_a_faulty_map_names_its_row(tmp_path, blocks, cause):
    with pytest.raises(bwmtree.InputError, match=f"m.csv.*{cause}".replace("{", r"\{")):
        bwmtree.read(
            save(tmp_path / "s.xlsx", ROWS), map=save(tmp_path / "m.csv", [HEADER, *blocks])
        )


def test_errors_name_the_users_own_cell_on_its_own_sheet(tmp_path):
    path = save(tmp_path / "s.xlsx", Up=[["A", "B"], [1, 3]], Down=[["b", "a"], [1, "lots"]])
    blocks = [[s, "A2:B2", v, None, "{row 1}"] for s, v in (("Up", "BO"), ("Down", "OW"))]
    found = problems(path, map=save(tmp_path / "m.csv", [HEADER, *blocks]))
    assert "s.xlsx, sheet Down, cell B2: 'lots' is not a judgment" in found
    assert leaves(path, map=tmp_path / "m.csv", words={"LOTS ": 3}) == approx(
        {"A": 0.75, "B": 0.25}
    )


def test_a_workbook_carries_its_own_map_and_words(tmp_path):
    rows = [
        ROWS[0],
        ["E1", "hoch", 1, "etwas", 4],
        [None, "tief", 4, "etwas", 1],
        [],
        ["Quelle: wir"],
    ]
    words = [["word", "means"], ["hoch", "BO"], ["tief", "OW"], ["etwas", 2], ["unused", None]]
    path = save(tmp_path / "s.xlsx", Map=[HEADER, WHOLE], Words=words, Data=rows)
    assert leaves(path) == SEVENTHS
    assert [n.message for n in bwmtree.read(path).solve().notices] == ["not read: the cells A5."]


def test_a_sheet_called_map_that_is_none_is_left_alone(tmp_path):
    assert leaves(save(tmp_path / "s.xlsx", ROWS, Map=[["North", "South"]])) == SEVENTHS


def test_one_map_serves_every_sheet_and_file_and_is_no_expert_itself(tmp_path):
    for file in ("x", "y"):
        save(tmp_path / f"{file}.xlsx", One=ROWS, Two=ROWS, Notes=[["none"]])
    its_map = save(tmp_path / "m.csv", [HEADER, with_(sheet="*", expert="{file} {{{sheet}}}")])
    experts = bwmtree.read(tmp_path, map=its_map).solve().experts.expert
    assert set(experts) == {"x {One}", "x {Two}", "y {One}", "y {Two}"}
    save(its_map, [HEADER, with_(sheet="*", expert=None)])
    assert set(bwmtree.read(tmp_path / "x.xlsx", map=its_map).solve().experts.expert) == {
        "One",
        "Two",
    }


def test_numbered_codes_name_criteria_and_leave_judgments_alone(tmp_path):
    path = save(tmp_path / "s.csv", [["pick", 1, 2, 3, 1, 2, 3], [1, None, 2, 4, 4, 2, None]])
    blocks = [
        [None, "A2", "best"],
        *([None, c, v, None, "{row 1}"] for c, v in (("B2:D2", "BO"), ("E2:G2", "OW"))),
    ]
    its_map = save(tmp_path / "m.csv", [HEADER, *blocks])
    assert leaves(path, map=its_map, words={1: "A", 2: "B", 3: "C"}) == SEVENTHS


def test_a_form_with_a_branch_for_each_best(tmp_path):
    rows = [
        [*"ABC" * 3],
        [1, 2, 4, None, None, None, 4, 2, 1],
        [None, None, None, 1, 2, 4, 4, 2, 1],
    ]
    blocks = [
        [None, c, v, None, "{row 1}", "E{nth row}"] for c, v in (("A2:F", "BO"), ("G2:I", "OW"))
    ]
    assert (
        leaves(save(tmp_path / "s.csv", rows), map=save(tmp_path / "m.csv", [HEADER, *blocks]))
        == SEVENTHS
    )


@pytest.mark.parametrize(
    ("x", "y"),
    [
        ((None, 2, 4), (4, 2, None)),
        ((None, 2, 4), (None, 2, None)),
        ((None, 2, None), (4, 2, None)),
        ((1, 2, 4), (None, 2, 1)),
        (("-", 2, 4), (4, 2, 1)),
    ],
)
def test_gaps_that_the_method_fills(tmp_path, x, y):
    assert leaves(save(tmp_path / "s.csv", [ROWS[0], ["E", "BO", *x], ["E", "OW", *y]])) == SEVENTHS


@pytest.mark.parametrize(
    ("x", "y"),
    [
        ((1, None, 4), (4, 2, 1)),  # forgotten, and no second best
        ((1, None, 4), (4, 4, 1)),
        ((1, 2, 4), (4, None, 1)),
        ((1, None, 4), (4, None, 1)),
        ((1, 2, None), (None, 2, 1)),
        ((1, 1, 4), (4, None, 1)),
    ],
)
def test_other_gaps_leave_the_group_half_answered(tmp_path, x, y):
    assert "half answered" in problems(
        save(tmp_path / "s.csv", [ROWS[0], ["E", "BO", *x], ["E", "OW", *y]])
    )


ANSWERS = [
    ([1, 2, 4], [4, 2, 1], "Flat A", "Flat C"),
    ([3, 1, 6], [2, 6, 1], "Flat B", "Flat C"),
] * 2
FLATS = ["Flat A", "Flat B", "Flat C"]
# Both answers are consistent: (4, 2, 1) / 7 and (2, 6, 1) / 9, by geometric mean.
MEANS = [8**0.5, 12**0.5, 1]
PANEL = approx({name: mean / sum(MEANS) for name, mean in zip(FLATS, MEANS, strict=True)})


def google_forms():
    questions = ["Compare your first choice with [{}]", "Compare each with your last choice [{}]"]
    header = [
        "Timestamp",
        "1. Most wanted?",
        "2. Least wanted?",
        *(q.format(f) for q in questions for f in FLATS),
    ]
    return [header, *(["2026/03/02 10:00", b, w, *x, *y] for x, y, b, w in ANSWERS)]


def qualtrics():
    codes = [
        "ResponseId",
        "Progress",
        "Q1",
        "Q2",
        *(f"Q{q}_{i}" for q in (3, 4) for i in (1, 2, 3)),
    ]
    texts = ["Response ID", "Progress", "Pick the best", "Pick the worst"]
    texts += [
        f"{question} - {flat}" for question in ("Rate your pick", "Rate again") for flat in FLATS
    ]
    ids = [json.dumps({"ImportId": code}, separators=(",", ":")) for code in codes]
    return [
        codes,
        texts,
        ids,
        *([f"R_{i}", 100, b, w, *x, *y] for i, (x, y, b, w) in enumerate(ANSWERS)),
    ]


def microsoft_forms():
    header = ["ID", "Most important", "Least important", *FLATS, *(f"{flat}2" for flat in FLATS)]
    return [header, *([i, b, w, *y, *x] for i, (x, y, b, w) in enumerate(ANSWERS, 1))]


def two_columns_an_expert():
    header = ["Criterion", *(f"{vector} (DM{i})" for i in range(4) for vector in ("BO", "OW"))]
    return [
        header,
        *([f, *(v[i] for answer in ANSWERS for v in answer[:2])] for i, f in enumerate(FLATS)),
    ]


def two_columns_a_criterion():
    rows = [
        [f"E{i}", *(s for pair in zip(x, y, strict=True) for s in pair)]
        for i, (x, y, *_) in enumerate(ANSWERS)
    ]
    return [
        [None, *(cell for flat in FLATS for cell in (flat, None))],
        ["Name", *["BO", "OW"] * 3],
        *rows,
    ]


def a_table_an_expert():
    tables = [
        [[f"Expert {i}"], [None, *FLATS], ["BO", *x], ["OW", *y], []]
        for i, (x, y, *_) in enumerate(ANSWERS)
    ]
    return [row for table in tables for row in table]


def as_papers_print_it():
    rows = []
    for i, (x, y, best, worst) in enumerate(ANSWERS):
        rows += [[f"Expert {i}"], ["Best to Others", *FLATS], [f"Best: {best}", *x], []]
        rows += [
            ["Others to the Worst", f"Worst: {worst}"],
            *map(list, zip(FLATS, y, strict=True)),
            [],
        ]
    return rows


def a_row_a_pair():
    rows = [["Expert", "Type", "One", "Other", "Value"]]
    for i, (x, y, best, worst) in enumerate(ANSWERS):
        rows += [[f"E{i}", "BO", best, flat, step] for flat, step in zip(FLATS, x, strict=True)]
        rows += [[f"E{i}", "OW", flat, worst, step] for flat, step in zip(FLATS, y, strict=True)]
    return rows


def matrices_with_sums():
    rows = []
    for title, side in (("Best-to-others vectors", 0), ("Others-to-worst vectors", 1)):
        matrix = [answer[side] for answer in ANSWERS]
        rows += [[title], ["No.", *FLATS], *([i, *steps] for i, steps in enumerate(matrix, 1))]
        rows += [["Jumlah", *(sum(column) for column in zip(*matrix, strict=True))], []]
    return rows


@pytest.mark.parametrize(
    "shape",
    [
        google_forms,
        qualtrics,
        microsoft_forms,
        two_columns_an_expert,
        two_columns_a_criterion,
        a_table_an_expert,
        as_papers_print_it,
        a_row_a_pair,
    ],
)
def test_further_shapes_are_read_unaided(tmp_path, shape):
    path = save(tmp_path / "s.csv", shape())
    assert leaves(path) == PANEL


def test_a_row_of_sums_in_any_language_is_no_expert(tmp_path):
    assert leaves(save(tmp_path / "s.csv", matrices_with_sums())) == PANEL


@pytest.mark.parametrize(
    "content",
    [
        {
            "responses": [
                {
                    "bestToOthers": dict(zip(FLATS, x, strict=True)),
                    "othersToWorst": dict(zip(FLATS, y, strict=True)),
                }
                for x, y, *_ in ANSWERS
            ]
        },
        {
            "criteria": FLATS,
            "experts": {f"P{i}": {"bo": x, "ow": y} for i, (x, y, *_) in enumerate(ANSWERS)},
        },
        [
            {"expert": i, "criterion": f, "bo": x[k], "ow": y[k]}
            for i, (x, y, *_) in enumerate(ANSWERS)
            for k, f in enumerate(FLATS)
        ],
    ],
)
def test_json_of_other_shapes(tmp_path, content):
    (tmp_path / "s.json").write_text(json.dumps(content))
    assert leaves(tmp_path / "s.json") == leaves(tmp_path) == PANEL


def test_a_column_about_the_expert_is_no_criterion(tmp_path):
    rows = [
        [*row, "Years" if row[0] == "No." else 9] if len(row) > 1 else row
        for row in matrices_with_sums()
    ]
    path = save(tmp_path / "s.csv", rows)
    assert "'Years' has the same number" in question(path).text
    assert leaves(path, map=bwmtree.draft_map(path)) == PANEL


def test_a_name_misspelt_in_one_vector_does_not_drop_out(tmp_path):
    rows = google_forms()
    rows = [
        [*row[:6], cell, *row[6:], cell] for row, cell in zip(rows, [None, 2, 2, 2, 2], strict=True)
    ]
    rows[0][6], rows[0][-1] = (
        rows[0][3].replace("A]", "D]"),
        rows[0][-2].replace("Flat C", "Falt D"),
    )
    assert "'Flat D' and 'Falt D'" in question(save(tmp_path / "s.csv", rows)).text


@pytest.mark.parametrize("vectors", [("BO", "OW"), ("BO: ", "OW: ")])
def test_groups_without_headings_are_never_flattened(tmp_path, vectors):
    names, x, y = ["A", "B", "a1", "a2", "a3"], [1, 3, 1, 2, 6], [3, 1, 6, 3, 1]
    rows = [[None, *names], [vectors[0], *x], [vectors[1], *y]]
    if ":" in vectors[0]:
        rows = [[vector + name for vector in vectors for name in names], [*x, *y]]
    assert (
        question(save(tmp_path / "s.csv", rows)).choices[0].text
        == "No, 2 groups: (1) A, B; (2) a1, a2, a3"
    )


def test_a_column_of_judgments_is_never_taken_for_the_experts(tmp_path):
    rows = [
        [*"ABC"],
        [1, 2, 4, "BO", "E1"],
        [4, 2, 1, "OW"],
        [1, 2, 5, "BO", "E2"],
        [5, 2, 1, "OW"],
    ]
    assert bwmtree.read(save(tmp_path / "s.csv", rows)).solve().panel.expert.tolist() == [
        "E1",
        "E2",
    ]


def test_categories_over_one_group_do_not_divide_it(tmp_path):
    rows = [[None, "Money", None, "Place"], [None, *"ABCD"], ["BO", 1, 2, 4, 8], ["OW", 8, 4, 2, 1]]
    assert leaves(save(tmp_path / "s.csv", rows))["A"] == approx(8 / 15)


def test_a_form_in_unknown_words_is_drafted_with_them_listed(tmp_path):
    words = dict(zip((1, 2, 3, 4, 6), ("sama", "dua", "tiga", "empat", "enam"), strict=True))
    path = save(
        tmp_path / "s.csv", [[words.get(cell, cell) for cell in row] for row in google_forms()]
    )
    assert "the option words" in problems(path)
    draft = bwmtree.draft_map(path)
    assert set(draft.word.dropna()) == set(words.values()) - {
        "tiga"
    }  # which stands in one column only
    assert leaves(path, words={word: step for step, word in words.items()}) == PANEL
