"""The online form, filled in with ODK Web Forms and with Enketo, which KoboToolbox runs."""

import csv

import numpy as np
import pytest
from pytest import approx

import bwmtree
from bwmtree.solvers._scales import SCALES
from tests.io.questionnaire.online.engines import comparison
from tests.io.questionnaire.online.forms import flat, form, wording

SUPPLIER = """Supplier
  Cost
    Price
    Freight
  Quality
    Defects
  Risk
  Service
Where do you work?
  Purchasing
  Production
"""
FOUR = ["Cost", "Quality", "Risk", "Service"]
VERDICTS = {"consistent enough": True, "do not fit together": False, "no published limit": None}


def answers(submission):
    fields = {name.partition("-")[2]: value for name, value in submission.items() if value}
    return {name: v for name, v in fields.items() if name[:1] == "g" and "_calc_" not in name}


def verdicts(filled):
    """Each one shown, with the criteria that it names."""
    return [
        (verdict, label.partition(": ")[2].split("; ") if ": " in label else [])
        for label in filled.do("labels")
        for words, verdict in VERDICTS.items()
        if words in label
    ]


def solved(folder, submission):
    with (folder / "export.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([submission, submission.values()])
    return bwmtree.read(folder / "export.csv").solve()


def test_the_submission_solves_to_the_weights(opened, tmp_path):
    filled = opened(form(tmp_path, SUPPLIER))
    filled.do("choose", "Where do you work?", "Production")
    filled.do("turn", 1)
    filled.answer("Supplier", FOUR, [2, 1, 8, 4], [4, 8, 1, 2], best=1, worst=2)
    assert verdicts(filled) == [(True, [])]
    filled.do("turn", 2)
    filled.do("choose", "Cost: which is the more important?", "Freight")
    filled.judge("Freight", "Price", 3)
    submission = filled.send()
    assert submission["about-segment"] == "s2"
    assert len(answers(submission)) == (2 + 2 * 4 - 3) + (1 + 1)
    weights = dict(solved(tmp_path, submission).ranking[["criterion", "weight"]].to_numpy())
    fifteenths = {"Price": 1, "Freight": 3, "Defects": 8, "Risk": 1, "Service": 2}
    assert weights == approx({name: share / 15 for name, share in fifteenths.items()})


def test_a_group_may_be_skipped_but_not_half_of_it(opened, tmp_path):
    filled = opened(form(tmp_path, flat("ABC")))
    assert answers(filled.send()) == {}
    filled.do("turn", 1)
    filled.do("choose", "Goal: which is the MOST important?", "A")
    assert filled.send() is None
    assert filled.do("options", "Goal: which is the LEAST important?") == ["B", "C"]
    filled.do("choose", "Goal: which is the LEAST important?", "C")
    for first, second in ("AC", "AB", "BC"):
        assert filled.send() is None
        assert verdicts(filled) == []
        filled.judge(first, second, 9)
    assert verdicts(filled) == [(False, ["B"])]
    assert len(answers(filled.send())) == 5


def test_no_judgment_exceeds_best_over_worst_when_that_is_lowered(opened, tmp_path):
    filled = opened(form(tmp_path, flat("ABC")))
    filled.do("turn", 1)
    filled.answer("Goal", "ABC", [1, 4, 8], [8, 2, 1], best=0, worst=2)
    filled.judge("A", "C", 3)
    assert verdicts(filled) == []
    assert filled.send() is None
    assert [text[0] for text in filled.do("options", comparison("A", "B"))] == ["1", "2", "3"]
    filled.judge("A", "B", 2)
    sent = answers(filled.send())
    assert [sent[f"g1_{n}"] for n in ("best_over_worst", "best_over_c2", "c2_over_worst")] == [
        *"322"
    ]


def test_changing_the_best_or_the_worst_leaves_no_stale_answer(opened, tmp_path):
    """An answer may stay only if it was given to the very sentence that now stands above it."""
    filled = opened(form(tmp_path, flat("ABCD")))
    filled.do("turn", 1)

    def step(first, second):  # it differs whenever one of the two does
        return str(1 + "ABCD".index(first) + "ABCD".index(second))

    previous = None
    for best, worst in ("AD", "AC", "BC", "AC", "AD", "DA", "CA", "CB", "AD"):
        if best != previous:
            filled.do("choose", "Goal: which is the MOST important?", best)
            assert previous is None or filled.send() is None
        filled.do("choose", "Goal: which is the LEAST important?", worst)
        assert filled.do("chosen", comparison(best, worst)) == ""
        filled.judge(best, worst, 9)
        expected = {"g1_best_over_worst": "9"}
        for number, name in enumerate("ABCD", 1):
            asked = {f"best_over_c{number}": (best, name), f"c{number}_over_worst": (name, worst)}
            if name in (best, worst):
                expected["g1_best" if name == best else "g1_worst"] = f"c{number}"
                continue
            for field, pair in asked.items():
                if not filled.do("chosen", comparison(*pair)):
                    filled.judge(*pair, step(*pair))
                expected[f"g1_{field}"] = step(*pair)
        assert answers(filled.send()) == expected
        previous = best


def test_a_pair_is_judged_again_when_it_is_turned_round(opened, tmp_path):
    filled = opened(form(tmp_path, flat("AB")))
    filled.do("turn", 1)
    filled.do("choose", "Goal: which is the more important?", "A")
    filled.judge("A", "B", 5)
    assert filled.do("chosen", comparison("A", "B")).startswith("5")
    filled.do("choose", "Goal: which is the more important?", "B")
    assert filled.do("chosen", comparison("B", "A")) == ""
    assert filled.send() is None


def check_verdicts(filled, names, rounds, scale="saaty", **options):
    """A seeded walk that changes one criterion's answers at a time. Returns the verdicts met."""
    rng, size, met = np.random.default_rng(len(names)), len(names), set()
    values = np.array(SCALES[scale].values)
    filled.do("turn", 1)
    for greatest in rounds:
        best, worst, *others = rng.permutation(size)
        x, y = np.ones(size, int), np.full(size, greatest)
        x[worst], y[worst] = greatest, 1
        filled.answer("Goal", names, x, y, best, worst)
        for j in [*others, *others][:4]:
            pcs = bwmtree.PCS(x, y, names, best=names[best], worst=names[worst], scale=scale)
            expected = pcs.solve(**options)
            a = values[greatest - 1]
            misses = abs(values[x - 1] * values[y - 1] - a)
            if expected.threshold is None or "max_cr" in options:
                is_at_fault = np.isclose(misses, misses.max())
            else:
                is_at_fault = misses > expected.threshold * (a * a - a) + 1e-9
            at_fault = [] if expected.acceptable else list(np.array(names)[is_at_fault])
            assert verdicts(filled) == [(expected.acceptable, at_fault)], (x, y)
            met.add(expected.acceptable)
            x[j], y[j] = rng.integers(1, greatest + 1, 2)
            filled.judge(names[best], names[j], x[j])
            filled.judge(names[j], names[worst], y[j])
    return met


@pytest.mark.parametrize(
    ("size", "rounds", "options", "met"),
    [
        (4, (9, 2, 5), {}, {True, False}),
        (3, (7, 1), {"scale": "lootsma", "thresholds": "published"}, {True, None}),
        (4, (8,), {"scale": "salo-hamalainen", "thresholds": "computed"}, {True, False}),
        (5, (9, 4), {"max_cr": 0.25}, {True, False}),
    ],
)
def test_the_live_verdict_is_the_engines(opened, tmp_path, size, rounds, options, met):
    names = list("ABCDE"[:size])
    filled = opened(form(tmp_path, flat(names), **options))
    assert check_verdicts(filled, names, rounds, **options) == met


AWKWARD = [
    "${g1_best} $' $& $$$1",
    "**a** _b_ `c` [d](e) \\* 2*3*4",
    "<b>f</b> <span>g</span> &amp; R&D <!-- h -->",
    "=1+1 it's {second} instance('steps')/root/item",
    "# 1. 品質 هزینه 😀",
    "1. one ---output-0",
]


def test_awkward_names_stay_text(opened, tmp_path):
    goal, described = "+ *Goal* ${x}", "> <i>so</i> __it__ ${is}"
    lines = [f"{AWKWARD[0]} :: {described}", *AWKWARD[1:], 'A 5" pipe']
    filled = opened(
        form(tmp_path, flat((f"- {own}" for own in lines), f"Goal: {goal} :: {described}"))
    )
    names = [*AWKWARD, "A 5″ pipe"]
    assert filled.do("labels")[0].startswith(described)
    filled.do("turn", 1)
    best = f"{goal}: which is the MOST important?"
    assert filled.do("options", best) == names
    assert filled.do("hint", best).endswith(f"• {names[0]}: {described}")
    filled.answer(goal, names, [1, 9, 9, 9, 9, 9, 9], [9, 9, 9, 9, 9, 9, 1], best=0, worst=6)
    assert filled.do("labels")[-1].endswith(": " + "; ".join(names[1:6]))
    assert set(solved(tmp_path, filled.send()).ranking["criterion"]) == {*AWKWARD, 'A 5" pipe'}


def test_another_language_from_right_to_left(opened, tmp_path):
    texts = {
        "language": "فارسی (fa)",
        "online_better": "{group}: کدام مهم‌تر است؟",
        "online_compare": "«{first}» چقدر از «{second}» مهم‌تر است؟",
    }
    english = wording(tmp_path / "en.csv", {"language": "English (en)"})
    persian = wording(tmp_path / "fa.csv", texts, {"Site": "مکان", "Cost": "هزینه"})
    path = form(tmp_path, flat(["Cost", "CO2"], "Site"), wording=[english, persian])
    filled = opened(path)

    def direction():
        return filled.page.evaluate("document.querySelector('form.or')?.dir")

    before = direction()
    filled.do("language", "فارسی")
    if filled.engine == "Enketo":
        assert (before, direction()) == ("ltr", "rtl")
    filled.do("turn", 1)
    filled.do("choose", "مکان: کدام مهم‌تر است؟", "هزینه")
    filled.do("choose", "«هزینه» چقدر از «CO2» مهم‌تر است؟", "4")
    assert answers(filled.send()) == {"g1_best": "c1", "g1_best_over_worst": "4"}
