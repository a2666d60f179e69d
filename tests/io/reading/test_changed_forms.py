"""Exports of a form that was changed and deployed again, as Kobo writes them."""

import itertools
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

import bwmtree
from tests.io.reading.service_exports import Sent, fields_of, kobo, redeployed, save
from tests.io.reading.test_online_exports import expected, refusal, solved, weights, write_form

DATA = Path(__file__).parents[2] / "data" / "kobo"
XML = "XML values and headers"
NAMES = ["Cost", "Quality", "Speed", "Service", "Image"]
# The answers in before_redeploy.xlsx.
PANEL = [
    Sent(1, {1: ([1, 2, 3, 6, 8], [8, 4, 3, 2, 1])}, {"expert": "Ana"}),
    Sent(2, {1: ([2, 1, 3, 7, 9], [5, 9, 3, 2, 1])}, {"expert": "Ben"}),
    Sent(3, {1: ([1, 2, 2, 5, 7], [7, 4, 4, 2, 1])}, {"expert": "Cem"}),
]
TREE = {"Goal": NAMES}


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def version(names, more=""):
    return fields_of(write_form(Path("form"), "\n  ".join(["Goal", *names]) + "\n" + more))


def only_problem(path, **options):
    with pytest.raises(bwmtree.InputError) as error:
        bwmtree.read(path, **options)
    (problem,) = error.value.args
    assert XML in problem
    return problem


def answered(path, value):
    (choice,) = (c for c in only_problem(path).choices if value in c.options["decide"].values())
    return solved(path, **choice.options)


def segments(result):
    return dict(zip(result.panel.expert, result.panel.segment, strict=True))


@pytest.mark.parametrize("name", ["before_redeploy.xlsx", "reordered_xml_names.xlsx"])
def test_exports_whose_headings_fit(name):
    assert weights(solved(DATA / name)) == expected(*PANEL, tree=TREE)


def test_criteria_that_changed_places_are_asked_about():
    path = DATA / "reordered_default_export.xlsx"
    assert "Service" in only_problem(path)
    assert weights(answered(path, "yes")) == expected(*PANEL, tree=TREE)
    swapped = {"Goal": ["Cost", "Quality", "Service", "Speed", "Image"]}
    assert weights(answered(path, "no")) == expected(*PANEL, tree=swapped)


def test_rows_of_two_orders_get_advice_that_is_safe():
    path = DATA / "reordered_with_a_new_response.xlsx"
    assert "delete" not in only_problem(path).lower()
    rows = list(openpyxl.load_workbook(path).active.values)
    only_problem(save(rows[:-1], Path("deleted anyway.xlsx")))


def test_under_xml_names_each_row_is_read_in_its_own_order():
    old, new = version(NAMES), version(["Image", "Cost", "Quality", "Service", "Speed"])
    dee = Sent(4, {1: ([8, 1, 2, 6, 3], [1, 8, 4, 2, 3])})
    rows = [*kobo(old, PANEL), *kobo(new, [dee])[1:]]
    right = expected(*PANEL, PANEL[0], tree=TREE)
    assert weights(solved(save(rows, Path("names.csv")))) == right
    pasted = [*kobo(old, PANEL, 0), *kobo(new, [dee], 0)]
    assert weights(solved(save(pasted, Path("pasted.csv")))) == right
    rows[-1][rows[0].index("bwmtree_study_1")] = ""
    rows.insert(2, kobo(new, [replace(dee, serial=5)])[1])
    assert "row 6 does not say which version" in refusal(save(rows, Path("typed.csv")))


@pytest.mark.parametrize("incomplete", [{}, {"incomplete": "skip"}])
@pytest.mark.parametrize(("name", "words"), [("added", "Risk"), ("reworded", "outweigh")])
def test_other_questions_get_one_true_message(name, words, incomplete):
    message = only_problem(DATA / f"{name}_default_export.xlsx", **incomplete)
    assert "not those of the form that was answered" in message and words in message


def changes():
    yield [*NAMES[:4], "Risk", "Size", NAMES[4]]
    yield ["Risk", "Size", *NAMES]
    for i, j in itertools.combinations(range(5), 2):
        yield [NAMES[{i: j, j: i}.get(k, k)] for k in range(5)]
    for i in range(5):
        yield [*NAMES[:i], "Risk", *NAMES[i:]]
        yield [*NAMES[:i], "Risk", *NAMES[i + 1 :]]
        yield [*NAMES[:i], *NAMES[i + 1 :]]


@pytest.mark.parametrize("names", list(changes()), ids="-".join)
def test_no_change_of_the_criteria_gives_wrong_weights(names):
    old, new = version(NAMES), version(names)
    for panel, all_versions in itertools.product((PANEL, PANEL[:1]), (True, False)):
        path = save(kobo(redeployed(old, new, all_versions), panel, 0), Path("export.csv"))
        try:
            result = solved(path, incomplete="skip")
        except bwmtree.InputError:
            only_problem(path)
        else:
            assert weights(result) == expected(*panel, tree=TREE)
    path = save(kobo(redeployed(old, new), PANEL), Path("names.csv"))
    assert weights(solved(path)) == expected(*PANEL, tree=TREE)


def test_groups_of_alternatives_that_changed_places():
    old, new = (version(own, "Alternatives\n  A\n  B\n") for own in (NAMES[:2], NAMES[1::-1]))
    sent = Sent(1, {1: ([1, 3], [3, 1]), 2: ([1, 3], [3, 1]), 3: ([4, 1], [1, 4])})
    path = save(kobo(redeployed(old, new), [sent], 0), Path("export.csv"))
    table = answered(path, "yes").alternatives.set_index("alternative")
    assert table.score["A"] == pytest.approx(3 / 4 * 3 / 4 + 1 / 4 * 1 / 5)


@pytest.mark.parametrize("is_from_builder", [False, True])
def test_a_pair_that_changed_places_under_the_newest_labels(is_from_builder):
    fields = redeployed(version(NAMES[:2]), version(NAMES[1::-1]), all_versions=False)
    header, row = kobo(fields, [Sent(1, {1: ([1, 3], [3, 1])})], 0)
    for i, heading in enumerate(header):
        if is_from_builder and heading.startswith(("g1_calc", "bwmtree")):
            header[i] = "calculation"
    assert XML in refusal(save([header, row], Path("export.csv")))


def test_a_question_of_ones_own_may_name_the_best():
    rows = kobo(version(NAMES), PANEL, 0)
    own = ["Why ${g1_calc_best_name}?", "Margins", "", "Our budget"]
    path = save([[*row, cell] for row, cell in zip(rows, own, strict=True)], Path("export.csv"))
    assert weights(solved(path)) == expected(*PANEL, tree=TREE)


def test_segments_under_the_newest_labels_are_asked_about():
    right = segments(solved(DATA / "segments.xlsx"))
    assert (right["Ana"], right["Dr. Chen"]) == ("Purchasing", "Production")
    path = DATA / "segments_latest_fields_only.xlsx"
    assert segments(answered(path, "no")) == right
    written = segments(answered(path, "yes"))
    assert (written["Ana"], written["Dr. Chen"]) == ("Finance", "Purchasing")


def test_sorting_the_rows_does_not_change_which_version_is_the_newest():
    header, *rows = openpyxl.load_workbook(DATA / "segments.xlsx").active.values
    found = segments(solved(save([header, *reversed(rows)], Path("sorted.xlsx"))))
    assert (found["Ana"], found["Omar"]) == ("Purchasing", "Production")


def test_a_decision_is_given_on_the_command_line_and_kept_in_the_workbook(cli):
    path = DATA / "reordered_default_export.xlsx"
    code, _, said = cli("solve", path)
    assert code == 2 and "--decide" in said
    decision = f"form of {path.name} reordered=yes"
    assert cli("solve", path, "--decide", decision, "--out", "results.xlsx")[0] == 0
    assert weights(solved("results.xlsx")) == expected(*PANEL, tree=TREE)


def test_a_segment_that_was_not_offered_is_asked_about_before_any_new_response():
    rows = list(openpyxl.load_workbook(DATA / "segments_latest_fields_only.xlsx").active.values)
    assert "is 'Finance' right?" in only_problem(save(rows[:5], Path("early.xlsx")))


@pytest.mark.parametrize(("offered", "is_asked"), [("BA", True), ("ABC", False)])
def test_only_segments_that_changed_places_are_in_doubt(offered, is_asked):
    old, new = (version(NAMES, "\n  ".join(["Where?", *own])) for own in ("AB", offered))
    ana, ben = (replace(own, others=own.others | {"segment": "s1"}) for own in PANEL[:2])
    right = {"Ana": "A", "Ben": offered[0]}
    rows = [*kobo(redeployed(old, new, False), [ana], 0), *kobo(new, [ben], 0)[1:]]
    path = save(rows, Path("labels.csv"))
    assert segments(answered(path, "no") if is_asked else solved(path)) == right
    path = save([*kobo(old, [ana]), *kobo(new, [ben])[1:]], Path("names.csv"))
    assert segments(solved(path)) == right


def test_a_form_that_was_saved_in_the_builder_is_read_quietly():
    result = solved(DATA / "saved_in_form_builder.xlsx")
    assert not any("calculation" in str(notice) for notice in result.notices)
    # Central's export holds the same responses.
    assert weights(result) == pytest.approx(weights(solved(DATA / "central.csv.zip")), abs=1e-9)


def test_the_command_reads_centrals_zip(cli):
    code, output, _ = cli("solve", DATA / "central.csv.zip")
    assert code == 0 and "Freight" in output


def test_an_export_without_responses_says_so():
    message = refusal(DATA / "no_responses.xlsx")
    assert "no responses yet" in message and "option map" not in message
