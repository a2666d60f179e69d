"""Rounds that ask different groups or lack an expert, and forms with a section for each end.

Every answer is fully consistent, so that its weights are the reciprocals of best-to-others.
"""

import math

import pytest

import bwmtree
from tests.samples import answering, problems, question, save

BO = "How much more important is the best than each of the others?"
OW = "How much more important is each than the worst?"
FIRST, SECOND, THIRD = ({"Cost": 1, "Risk": step} for step in (3, 5, 7))
COST, COST_AGAIN = {"Price": 1, "Tax": 4}, {"Price": 2, "Tax": 1}
RISK = {"Fire": 1, "Flood": 9}


def vectors(answer):
    return [*answer.values()], [max(answer.values()) // step for step in answer.values()]


def ends(answer):
    return min(answer, key=answer.get), max(answer, key=answer.get)


def local(*answers):
    means = {n: math.prod(1 / own[n] for own in answers) ** (1 / len(answers)) for n in answers[0]}
    return {name: mean / sum(means.values()) for name, mean in means.items()}


def tree(top, **groups):
    found = local(top)
    for parent, answer in groups.items():
        share = found.pop(parent)
        for name, weight in local(answer).items():
            found[name] = found.get(name, 0) + share * weight
    return found


def check(expected, *paths, **options):
    """Returns the notices."""
    result = bwmtree.read(*paths, **options).solve()
    found = dict(zip(result.ranking.criterion, result.ranking.weight, strict=True))
    assert found == pytest.approx(expected)
    return " ".join(map(str, result.notices))


def table(answer, *titles):
    x, y = vectors(answer)
    return [*([title] for title in titles), ["Vector", *answer], ["BO", *x], ["OW", *y], []]


def stacked(*tables):
    return [row for own in tables for row in table(*own)]


def listed(title, answer, *first):
    rows = ([*first, *own] for own in zip(answer, *vectors(answer), strict=True))
    return [[title], [*["ID"] * len(first), "Criterion", "BO", "OW"], *rows, []]


def grid(question, names, steps):
    return [(f"{question} [{name}]", step) for name, step in zip(names, steps, strict=True)]


def questions(answer, start=""):
    x, y = vectors(answer)
    return grid(start + BO, answer, x) + grid(start + OW, answer, y)


def form(*respondents):
    header = ["Name", *(heading for heading, _ in respondents[0])]
    return [header, *([f"E{i}", *(v for _, v in own)] for i, own in enumerate(respondents, 1))]


def asked(*groups):
    return form([column for own in groups for column in questions(*own)])


@pytest.mark.parametrize("titles", [("Round 1", "Round 2"), ("Before", "After")])
def test_a_title_holds_for_the_groups_below_it(titles, tmp_path):
    one, two = ((title, "Main criteria") for title in titles)
    added = save(tmp_path / "a.csv", stacked((FIRST, *one), (SECOND, *two), (COST, "Cost")))
    assert "A14:C16" in check(tree(FIRST), added, block=1)
    check(tree(SECOND, Cost=COST), added, block=2)
    dropped = save(tmp_path / "b.csv", stacked((FIRST, *one), (COST, "Cost"), (SECOND, *two)))
    check(tree(FIRST, Cost=COST), dropped, block=1)
    check(tree(SECOND), dropped, block=2)


@pytest.mark.parametrize(
    ("one", "two"),
    [("Round 1. ", "Round 2. "), ("If prices rise. ", "If prices fall. "), ("R1 ", "R2 ")],
)
def test_a_question_belongs_to_the_round_that_it_names(one, two, tmp_path):
    rows = asked((FIRST, one), (SECOND, two), (COST, f"{one}Cost: "), (RISK, f"{two}Risk: "))
    path = save(tmp_path / "form.csv", rows)
    once = {"Price in block 1": "yes", "Fire in block 1": "no"}
    check(tree(FIRST, Cost=COST), path, block=1, decide=once)
    once = {"Price in block 2": "no", "Fire in block 2": "yes"}
    check(tree(SECOND, Risk=RISK), path, block=2, decide=once)


@pytest.mark.parametrize("start", ["", "Round 1. "])
def test_a_top_level_that_is_asked_once_holds_for_each_block(start, tmp_path):
    rows = asked((FIRST, start), (COST, "Round 1. Cost: "), (COST_AGAIN, "Round 2. Cost: "))
    path = save(tmp_path / "form.csv", rows)
    check(tree(FIRST, Cost=COST), path, block=1)
    check(tree(FIRST, Cost=COST_AGAIN), path, block=2)


def test_a_group_that_is_asked_in_two_rounds_of_three(tmp_path):
    tops = [(own, f"Round {n}. ") for n, own in enumerate((FIRST, SECOND, THIRD), 1)]
    later = (COST, "Round 2. Cost: "), (COST_AGAIN, "Round 3. Cost: ")
    path = save(tmp_path / "form.csv", asked(*tops, *later))
    check(tree(FIRST), path, block=1)
    check(tree(SECOND, Cost=COST), path, block=2)
    check(tree(THIRD, Cost=COST_AGAIN), path, block=3)
    untitled = asked((FIRST,), (SECOND,), (THIRD,), (COST, "Cost: "), (COST_AGAIN, "Cost: "))
    assert "not asked equally often" in problems(save(tmp_path / "bare.csv", untitled), block=2)


def test_numbers_that_count_the_tables_are_no_rounds(tmp_path):
    groups = (FIRST, ""), (COST, "Cost: "), (SECOND, ""), (COST_AGAIN, "Cost: ")
    rows = asked(*((own, f"Block {n}. {title}") for n, (own, title) in enumerate(groups, 1)))
    check(tree(SECOND, Cost=COST_AGAIN), save(tmp_path / "form.csv", rows), block=2)


def rounds(titles):
    """Ana takes part three times, Bela the last two, and Chen the last."""
    return {
        "Ana": stacked(*zip((FIRST, SECOND, THIRD), titles, strict=True)),
        "Bela": stacked(*zip((THIRD, FIRST), titles[1:], strict=True)),
        "Chen": table(SECOND, titles[2]),
    }


def test_those_who_join_late_count_in_their_own_rounds(tmp_path):
    sheets = rounds(["Round 1", "Round 2", "Round 3"])
    path = save(tmp_path / "panel.xlsx", **sheets)
    assert "no block 1" in check(local(FIRST), path, block=1)
    assert "'Chen'" in check(local(SECOND, THIRD), path, block=2)
    check(local(THIRD, FIRST, SECOND), path, block=3)
    files = [save(tmp_path / f"{name}.csv", rows) for name, rows in sheets.items()]
    check(local(THIRD, FIRST, SECOND), *files, block=3)
    assert "Chen.csv" in check(local(SECOND, THIRD), *files, block=2)


@pytest.mark.parametrize("block", [1, 2])
def test_rounds_without_numbers_must_agree(block, tmp_path):
    sheets = rounds(["Before", "During", "After"])
    for other in ("Bela", "Chen"):
        path = save(tmp_path / f"{other}.xlsx", Ana=sheets["Ana"], **{other: sheets[other]})
        assert "not asked equally often" in problems(path, block=block)
    files = [save(tmp_path / f"{name}.csv", sheets[name]) for name in ("Ana", "Bela")]
    assert "not asked equally often" in problems(*files, block=block)
    path = save(tmp_path / "alike.xlsx", Ana=sheets["Ana"], Bela=sheets["Ana"])
    check(local((FIRST, SECOND)[block - 1]), path, block=block)


@pytest.mark.parametrize(
    "titles", [("Before workshop", "After workshop"), ("Scenario A", "Scenario B")]
)
def test_times_are_no_experts(titles, tmp_path):
    path = save(tmp_path / "one.csv", stacked(*zip((FIRST, SECOND), titles, strict=True)))
    assert len(question(path).choices) == 2
    check(local(SECOND), path, block=2)


def test_a_scenario_that_names_a_criterion_is_not_its_group(tmp_path):
    first = {"Cost": 1, "Quality": 2, "Risk": 4, "Speed": 8}
    second = {"Cost": 2, "Quality": 1, "Image": 4, "Trust": 8}
    rows = asked((first, "If cost doubles: "), (second, "If risk doubles: "))
    assert question(save(tmp_path / "form.csv", rows)).code == "parent"


def test_rows_that_are_labelled_with_the_best_and_the_worst(tmp_path):
    rows = []
    for title, answer in (("Main criteria", FIRST), ("Cost", COST)):
        (x, y), (best, worst) = vectors(answer), ends(answer)
        rows += [[title], ["Best to others", *answer], [best, *x], []]
        rows += [["Others to worst", *answer], [worst, *y], []]
    check(tree(FIRST, Cost=COST), save(tmp_path / "sheet.csv", rows))


def panel(names):
    steps = (1, 2, 4, 8), (8, 1, 2, 4), (2, 8, 1, 4)
    return [dict(zip(names, own, strict=True)) for own in steps]


PANEL = panel(["Cost", "Quality", "Risk", "Speed"])


def with_extra(question):
    places = ([sorted(own.values()).index(step) + 1 for step in own.values()] for own in PANEL)
    both = zip(PANEL, places, strict=True)
    return form(*(questions(own) + grid(question, own, ranks) for own, ranks in both))


@pytest.mark.parametrize("question", ["Rank from most to least important", "Rank, the best first"])
def test_a_ranking_of_the_same_criteria_is_passed_over(question, tmp_path):
    assert question in check(local(*PANEL), save(tmp_path / "form.csv", with_extra(question)))


def test_ratings_of_a_best_and_a_worst_case(tmp_path):
    cases = [
        column
        for end, steps in (("best", (2, 5, 3)), ("worst", (4, 4, 1)))
        for column in grid(f"Risk: in the {end} case, how likely is", RISK | {"Theft": 3}, steps)
    ]
    path = save(tmp_path / "form.csv", form(*(questions(own) + cases for own in PANEL)))
    assert "best case" in check(local(*PANEL), path)


def sections(answer, start="", *, has_own, leaves_some=False):
    wordings = "How much more important is {} than the others?", "How much more is each than {}?"
    columns = []
    for degree, end, steps, wording in zip(
        ("most", "least"), ends(answer), vectors(answer), wordings, strict=True
    ):
        columns.append((f"{start}Which is the {degree} important?", end))
        left = next(name for name in answer if name != end) if leaves_some else None
        for anchor in answer:
            for name, step in zip(answer, steps, strict=True):
                stale = (1 if name == anchor else 3) if anchor == left else None
                if has_own or name != anchor:
                    heading = f"{wording.format(anchor)} [{name}]"
                    columns.append((heading, step if anchor == end else stale))
    return columns


@pytest.mark.parametrize("has_own", [False, True])
@pytest.mark.parametrize("names", ["A B C D", "C C++ C# Java", "Importance Others Each More"])
def test_sections_of_names_that_are_part_of_the_question(names, has_own, tmp_path):
    answers = panel(names.split())
    rows = form(*(sections(own, has_own=has_own, leaves_some=True) for own in answers))
    assert "another best or worst" in check(local(*answers), save(tmp_path / "form.csv", rows))


def test_sections_of_groups_that_share_a_criterion(tmp_path):
    top = {"Cost": 1, "Quality": 2, "Risk": 4}
    cost, risk = {"Price": 1, "Tax": 3, "Other": 6}, {"Fire": 8, "Flood": 2, "Other": 1}
    groups = (top, ""), (cost, "Cost: "), (risk, "Risk: ")
    row = [column for own in groups for column in sections(*own, has_own=True)]
    check(tree(top, Cost=cost, Risk=risk), save(tmp_path / "form.csv", form(row)))


@pytest.mark.parametrize("has_own", [False, True])
def test_sections_in_two_rounds(has_own, tmp_path):
    titled = zip(PANEL, ("Round 1: ", "Round 2: "), strict=False)
    row = [column for own in titled for column in sections(*own, has_own=has_own)]
    path = save(tmp_path / "form.csv", form(row))
    assert len(question(path).choices) == 2
    for block in (1, 2):
        check(local(PANEL[block - 1]), path, block=block)


@pytest.mark.parametrize(
    "titles",
    [
        ("Round 1 (3 March)", "Round 2 (1 April)"),
        ("2023", "2024"),
        ("Baseline", "Follow-up"),
        ("March 2024", "June 2024"),
        ("2024-03-01", "2024-06-01"),
        ("Ana, 3 March 2024", "Ana, 9 June 2024"),
    ],
)
def test_dates_are_no_experts(titles, tmp_path):
    path = save(tmp_path / "one.csv", stacked(*zip((FIRST, SECOND), titles, strict=True)))
    assert len(question(path).choices) == 2
    check(local(SECOND), path, block=2)


@pytest.mark.parametrize("times", [("Round 1", "Round 2"), ("before", "after"), ("2023", "2024")])
def test_titles_with_the_expert_and_the_time(times, tmp_path):
    titles = [f"{name}, {time}" for time in times for name in ("Ana", "Bela")]
    rows = stacked(*zip((FIRST, SECOND, THIRD, FIRST), titles, strict=True))
    check(local(THIRD, FIRST), save(tmp_path / "one.csv", rows), block=2)


def test_judgments_tables_under_the_titles_of_rounds(tmp_path):
    def sheet(*rounds):
        rows = []
        for title, top, cost in rounds:
            rows += [[title], [], *listed("Main criteria", top), *listed("Cost", cost)]
        return rows

    ana = sheet(("Before", FIRST, COST), ("After", SECOND, COST_AGAIN))
    bela = sheet(("Before", THIRD, COST), ("After", FIRST, COST))
    top = local(FIRST, THIRD)
    weights = {"Risk": top["Risk"], "Price": top["Cost"] * 0.8, "Tax": top["Cost"] * 0.2}
    check(weights, save(tmp_path / "panel.xlsx", Ana=ana, Bela=bela), block=1)


def test_a_group_that_is_asked_once_may_belong_to_one_block(tmp_path):
    rows = asked((FIRST,), (COST, "Cost: "), (SECOND,), (COST_AGAIN, "Cost: "), (RISK, "Risk: "))
    path = save(tmp_path / "form.csv", rows)
    check(tree(FIRST, Cost=COST), path, **answering(path, "Block 1", "No"))
    check(tree(SECOND, Cost=COST_AGAIN, Risk=RISK), path, **answering(path, "Block 2", "Yes"))


def test_one_sheets_rounds_are_not_pooled_as_experts_beside_a_block(tmp_path):
    ana = stacked((FIRST, "Optimistic"), (SECOND, "Pessimistic"))
    bela = stacked((THIRD, "Pessimistic"), (FIRST, "Neutral"))
    path = save(tmp_path / "panel.xlsx", Ana=ana, Bela=bela)
    assert "not asked equally often" in problems(path, block=2)


def test_experts_under_the_titles_of_rounds(tmp_path):
    (a, b), (one, two) = ("Round 1", "Round 2"), ("Ana", "Bela")
    rows = stacked((FIRST, a, one), (SECOND, two), (THIRD, b, one), (FIRST, two))
    check(local(THIRD, FIRST), save(tmp_path / "one.csv", rows), block=2)


def test_a_titled_judgments_table_for_each_expert(tmp_path):
    rows = listed("Ana", PANEL[0]) + listed("Bela", PANEL[1])
    check(local(*PANEL[:2]), save(tmp_path / "one.csv", rows))


def test_tables_of_two_groups_are_not_read_as_one(tmp_path):
    rows = listed("Table 1: Main", FIRST, "a") + listed("Table 2: Cost", {"Fee": 1, "Tax": 3}, "b")
    check(tree(FIRST, Cost={"Fee": 1, "Tax": 3}), save(tmp_path / "one.csv", rows))


@pytest.mark.parametrize("titles", [("Round II", "Round I"), ("2nd round", "First round")])
def test_a_rounds_number_may_be_spelt_out(titles, tmp_path):
    path = save(tmp_path / "one.csv", stacked(*zip((SECOND, FIRST), titles, strict=True)))
    check(local(SECOND), path, block=2)


def test_experts_may_be_called_like_months(tmp_path):
    rows = stacked((FIRST, "April"), (SECOND, "June"))
    check(local(FIRST, SECOND), save(tmp_path / "one.csv", rows))
