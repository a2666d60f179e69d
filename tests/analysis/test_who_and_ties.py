"""Claims follow those who really stand behind them, and ties are told as ties. All is invented."""

import re
from pathlib import Path

import docx
import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import bwmtree
from bwmtree import PCS, Analysis
from bwmtree.io._writing.prose import confidence as prose
from bwmtree.io._writing.prose import methods
from bwmtree.io._writing.prose.facts import Facts
from bwmtree.io._writing.prose.findings import sentences


def judge(study, parent, expert, **ratios):
    best, worst = max(ratios.values()), min(ratios.values())
    x, y = [best // r for r in ratios.values()], [r // worst for r in ratios.values()]
    study.add(parent, PCS(x, y, list(ratios)), expert)


def rated(rows, judges=0):
    """Without judges, A and B have the given weights 0.75 and 0.25."""
    study = bwmtree.Hierarchy("G")
    for k in range(judges):
        judge(study, "G", f"E{k}", A=2 + k % 3, B=1)
    if not judges:
        study.add_weights("G", {"A": 0.75, "B": 0.25})
    study.set_alternatives(pd.DataFrame(rows, columns=["expert", "alternative", "A", "B"]))
    return study


def told(result, topic):
    return " ".join(topic(Facts(result._tables)))


def all_sentences(result, draws=20, sweep=None):
    found = sentences(Facts(result._tables, Analysis(result, draws=draws, sweep=sweep)._analyses))
    return [text for part in found for text in part]


def report(result, draws=20):
    return " ".join(all_sentences(result, draws))


# The four judges slightly prefer X, and the four who only rate much prefer Y.
CAMPS = [
    (f"{who}{k}", name, value, value)
    for who, values in (("E", (6, 5)), ("R", (2, 9)))
    for k in range(4)
    for name, value in zip("XY", values, strict=True)
]
SEGMENTS = {"E0": "mixed", "E1": "mixed", "R0": "mixed", "E2": "staff", "E3": "staff"}
SEGMENTS |= {"R1": "users", "R2": "users"}
BY_SEGMENT = (
    "the highest score goes to 'Y' in 'mixed', 'X' in 'staff', 'Y' in 'users' (with the whole "
    "panel's weights where nobody in 'users' judged)"
)


@pytest.mark.parametrize("anonymous", [False, True])
@pytest.mark.parametrize("weights", [None, {row[0]: 2 for row in CAMPS}])
def test_those_who_only_rate_count_in_their_segment_and_are_saved(tmp_path, anonymous, weights):
    result = rated(CAMPS, 4).solve(segments=SEGMENTS, expert_weights=weights)
    assert BY_SEGMENT in told(result, prose.on_segments)
    assert set(Analysis(result).by_segment.segment) == {"mixed", "staff"}
    bwmtree.write(result, tmp_path / "r.xlsx", anonymous=anonymous)
    again = bwmtree.read(tmp_path / "r.xlsx").solve()
    assert told(again, prose.on_segments) == told(result, prose.on_segments)
    assert again._tables.solved.study.segments == SEGMENTS  # these names are codes already


@pytest.mark.parametrize("column", ["segment", "role"])
def test_a_segments_winner_is_that_of_its_members_alone(cli, column):
    judged = bwmtree.Hierarchy("G")
    for k in range(4):
        judge(judged, "G", f"E{k}", A=2 + k, B=1)
    bwmtree.write(judged, "j.csv")
    lines = ["expert,alternative,A,B", *(",".join(map(str, row)) for row in CAMPS)]
    Path("alternatives.csv").write_text("\n".join(lines))
    Path("experts.csv").write_text(
        "\n".join(map(",".join, [("expert", column), *SEGMENTS.items()]))
    )
    files = ["j.csv", "alternatives.csv", "experts.csv"]
    result = bwmtree.read(*files, segment=column if column == "role" else None).solve()
    assert BY_SEGMENT in told(result, prose.on_segments)
    assert any("'R3' only rated" in n.message for n in result.notices) == (column == "role")
    for segment, winner in (("mixed", "Y"), ("staff", "X")):
        alone = bwmtree.read(*files, where={column: segment}).solve()
        assert alone.alternatives.alternative[0] == winner


def test_segments_of_raters_need_no_judges_and_a_missing_winner_is_told():
    rows = [row for row in CAMPS if row[0] != "E2" or row[1] == "X"]
    segments = {"E0": "staff", "R0": "users", "E2": "half"}
    text = told(rated(rows).solve(segments=segments), prose.on_segments)
    assert "goes to 'X' in 'staff', 'Y' in 'users'; that difference is not tested" in text
    assert "No winning alternative is given for 'half'" in text


def test_the_bayesian_model_says_where_expert_weights_did_count():
    rows = [("E0", "X", 6, 6), ("E0", "Y", 4, 4), ("E1", "X", 1, 1), ("E1", "Y", 9, 9)]
    study = rated(rows, 2)
    result = study.solve("bayesian", expert_weights={"E0": 10, "E1": 1})
    assert result.alternatives.alternative[0] == "X"  # 61/11 against 49/11
    (notice,) = (n.message for n in result.notices if n.code == "expert_weights_ignored")
    assert "Their weights did count in the ratings of the alternatives" in notice
    text = methods.methods(Facts(result._tables))
    assert "those given were applied to the ratings" in text and "weighted arithmetic" in text


def test_given_weights_are_said_to_be_weighted_beside_the_bayesian_model():
    study = bwmtree.Hierarchy("G")
    for expert, share in (("E0", 0.8), ("E1", 0.2)):
        study.add_weights("G", {"A": share, "B": 1 - share}, expert)
        judge(study, "A", expert, a=3, b=1)
    result = study.solve("bayesian", expert_weights={"E0": 3, "E1": 1})
    assert result.ranking.set_index("criterion").weight["B"] == approx(1 / 3)  # 1 to 4^(3/4 − 1/4)
    assert any(
        "did count in the weights given directly under 'G'" in str(n) for n in result.notices
    )
    assert "except in the hierarchical model" in methods.methods(Facts(result._tables))


def with_a_slip():
    rows = [(f"E{k}", "Harbour", 6 + k % 2, 7 - k % 3) for k in range(8)]
    rows += [(f"E{k}", "Airport", 2 + k % 3, 3) for k in range(1, 8)]
    return rated([*rows, ("E0", "Airprot", 9, 9)], 8)


@pytest.mark.parametrize("model", ["nonlinear", "bayesian"])
def test_an_alternative_that_one_expert_rated_is_not_tested(model):
    result = with_a_slip().solve(model)
    pairs = Analysis(result).alternative_pair_confidence
    assert pairs.confidence[pairs.above == "Airprot"].isna().all()
    text = told(result, prose.on_alternatives)
    assert "clearly" not in text and "'Airprot' come from one expert alone" in text
    (notice,) = (n.message for n in result.notices if n.code == "missing_rating")
    assert notice.endswith("Only 1 expert rated 'Airprot'. Did you mean 'Airport'?")


def test_the_others_are_still_tested_beside_a_lone_rating():
    analysis = Analysis(with_a_slip().solve())
    assert analysis.alternative_pair_confidence.dropna().above.tolist() == ["Harbour"]
    assert analysis.alternative_confidence.lower.isna().tolist() == [True, False, False]


def test_like_names_that_one_expert_both_rated_are_no_slip():
    rows = [(f"E{k}", "Site 1", 5, k) for k in range(3)] + [("E0", "Site 2", 4, 4)]
    assert not any("Did you mean" in notice.message for notice in rated(rows).solve().notices)


def test_the_degrees_of_freedom_are_those_of_the_fewer_raters():
    x, y = np.array([5, 7, 6, 8, 4, 6, 7, 5.0]), np.array([2, 4, 3.0])
    rows = [(f"E{k}", n, v, v) for n, own in (("X", x), ("Y", y)) for k, v in enumerate(own)]
    leads = [np.delete(x, k).mean() - y[np.arange(3) != k].mean() for k in range(8)]
    result = rated(rows).solve(normalisation="none")
    (found,) = Analysis(result).alternative_pair_confidence.confidence
    assert found == approx(stats.t(2).cdf(3 / np.sqrt(7 * np.var(leads))))
    assert "With only 3 experts rating 'Y', this assumes" in told(result, prose.on_alternatives)


def test_a_criterion_that_one_expert_rates_throughout_is_held_fixed_and_named():
    rows = [
        (f"E{k}", name, value + k % 2 * sign, None if k else (value - 1, value, value + 1))
        for k in range(6)
        for name, value, sign in (("X", 8, 1), ("Y", 2, -1))
    ]
    text = told(rated(rows).solve(), prose.on_alternatives)
    assert "clearly ahead of all others; this holds fixed the ratings on 'B'" in text


@pytest.mark.parametrize("normalisation", ["minmax", "max", "sum", "vector", "none"])
def test_a_score_near_zero_hides_no_lead(normalisation):
    rows = [(f"E{k}", "Top", 8 + k % 2, 9 - k % 3) for k in range(6)]
    rows += [(f"E{k}", "Mid", 1 + k % 2, 1) for k in range(6)]
    rows += [(f"E{k}", "Low", {0: 6, 1: 0.001}.get(k, 0), 0) for k in range(6)]
    result = rated(rows, 6).solve(normalisation=normalisation)
    assert "'Top' is clearly ahead of all others" in told(result, prose.on_alternatives)


def test_fixed_values_that_are_better_throughout_win_whatever_the_experts_answer():
    study = bwmtree.Hierarchy("G")
    judge(study, "G", "E0", A=9, B=1)
    judge(study, "G", "E1", A=1, B=9)
    study.set_alternatives(pd.DataFrame({"A": [9, 8, 1], "B": [5, 2, 1]}, list("XYZ")))
    result = study.solve(normalisation="max")
    assert "'X' is ahead of all others whatever" in told(result, prose.on_alternatives)


@pytest.mark.parametrize(("level", "is_said"), [(139, False), (9, False), (0, True)])
def test_experts_who_find_all_equal_agree(level, is_said):
    study = bwmtree.Hierarchy("G")
    for k in range(level):
        judge(study, "G", f"E{k}", A=1, B=1, C=1)
    judge(study, "G", "P", A=2, B=1, C=1)
    judge(study, "G", "Q", A=1, B=2, C=1)
    assert bool(told(study.solve(), prose.on_agreement)) == is_said


def test_the_small_panel_is_the_one_that_the_claim_rests_on():
    def headline(on_top, **options):
        study = bwmtree.Hierarchy("G")
        for k in range(12):
            judge(study, "A", f"E{k}", a=3 + k % 2, b=1)
        for k in range(on_top):
            judge(study, "G", f"E{k}", A=8 + k % 2, B=1)
        return told(study.solve(**options), prose.headline)

    assert "With only 3 experts judging 'G', this assumes one population" in headline(3)
    assert "one population" not in headline(6)
    weights = {f"E{k}": 1 if k else 11 for k in range(12)}  # 22² / (121 + 11) = 3.67
    assert "make them count as about 3.6," in headline(12, expert_weights=weights)


def test_few_raters_get_the_warning_once():
    rows = [
        (f"E{k}", n, v - k % 2 * (n == "X"), v) for k in range(3) for n, v in [("X", 9), ("Y", 2)]
    ]
    for judges in (0, 3):
        assert report(rated(rows, judges).solve()).count("With only 3 experts, this assumes") == 1


def test_draws_in_which_first_place_is_shared_are_told_apart():
    study = bwmtree.Hierarchy("G")
    judge(study, "G", None, A=2, B=1)  # one move in three makes the 2 a 1
    study.set_alternatives(pd.DataFrame({"A": [1, 0], "B": [0, 1]}, list("XY")))
    found = re.findall(
        r"'(\w)' alone comes first among the \w+ in (\d+)% \(and is tied [a-z ]+(\d+)",
        report(study.solve(), 30_000),
    )
    assert [name for name, *_ in found] == ["A", "X"]
    for _, alone, tied in found:
        assert (int(alone), int(tied)) == approx((200 / 3, 100 / 3), abs=1)


def test_a_method_that_breaks_a_tie_gives_no_other_winner():
    study = bwmtree.Hierarchy("G")
    judge(study, "G", None, A=1, B=1)
    values = pd.DataFrame({"A": [100, 120], "B": [6, 9]}, list("XY"))
    study.set_alternatives(values, directions={"A": "min"})
    text = report(study.solve())
    assert "The tie among the alternatives is broken by TOPSIS" in text and "(for 'Y')" in text
    assert "Another alternative" not in text


TREE = {"G": "AB", "A": "cd", "B": "efgh"}


def in_random_order(rng, answers, values):
    study = bwmtree.Hierarchy("G")
    for i in rng.permutation(len(answers)):
        parent, expert, ratios = answers[i]
        judge(study, parent, expert, **{n: ratios[n] for n in map(str, rng.permutation([*ratios]))})
    study.set_alternatives(values.sample(frac=1, random_state=rng))
    return study.solve()


def gist(text):
    """Without the order of names, nor which of a list that is cut short are shown."""
    if "move by a step" in text:  # random draws follow the rows
        return []
    text = re.sub(r"chance alone would give [\w ]+", "", text)
    if re.search(r"\d more|or another", text):
        text = re.sub(r"'\w+'", "name", text)
    return sorted(re.findall(r"\d+\.\d+|\w+", text))


@pytest.mark.parametrize("seed", range(12))
def test_no_sentence_depends_on_the_order_of_rows(seed):
    """Few distinct steps and values make for many ties."""
    rng = np.random.default_rng(seed)
    answers = [
        (parent, f"E{k}", dict(zip(names, rng.choice([1, 1, 2], len(names)).tolist(), strict=True)))
        for parent, names in TREE.items()
        for k in range(1 + seed % 3)
    ]
    if not seed:  # all six leaves share first place, from unequal starts
        answers = [(p, "E0", {n: 1 + (n == "B") for n in names}) for p, names in TREE.items()]
    values = pd.DataFrame(rng.integers(1, 3, (3, 6)), list("XYZ"), list("cdefgh"))
    results = [in_random_order(rng, answers, values) for _ in range(3)]
    first, *others = (all_sentences(result, sweep="A") for result in results)
    for other in others:
        assert list(map(gist, other)) == list(map(gist, first)), (other, first)
    assert seed or "depends on the shape" in first[0]


def test_of_equal_criteria_the_first_listed_is_swept():
    study = bwmtree.Hierarchy("G")
    judge(study, "G", None, Zinc=2, Alum=2, Tin=1)
    assert "local weight of 'Zinc'" in " ".join(all_sentences(study.solve()))


@pytest.mark.parametrize("model", ["nonlinear", "bayesian"])
def test_alternatives_judged_under_one_criterion_are_tested_and_not_swept(tmp_path, model):
    study, steps = bwmtree.Hierarchy("G"), [2, 5, 9, 3, 4, 6]
    for k, step in enumerate(steps):
        judge(study, "G", f"E{k}", Only=1)
        judge(study, "Only", f"E{k}", X=step, Y=1)
    analysis = Analysis(study.solve(model, judged_alternatives=True), draws=20)
    bwmtree.write(analysis, tmp_path / "r.html")
    text = report(analysis.result)
    assert text.startswith("'Only' is the only criterion") and "local weight" not in text
    assert "'X' is clearly ahead of all others" in text
    assert "Win confidence" in (tmp_path / "r.html").read_text("utf-8")


def test_what_is_settled_is_said_of_judged_criteria_only():
    study = bwmtree.Hierarchy("G")
    judge(study, "G", None, A=2, B=1)
    assert "settle the order of the criteria" in " ".join(all_sentences(study.solve()))
    given = bwmtree.Hierarchy("G")
    given.add_weights("G", {"A": 0.75, "B": 0.25})
    for criterion in "AB":
        judge(given, criterion, None, X=2, Y=1)
    assert "settle" not in " ".join(all_sentences(given.solve(judged_alternatives=True)))


def test_a_segments_size_for_the_criteria_is_of_those_who_judged_them():
    study = bwmtree.Hierarchy("G")
    for k in range(6):
        if k < 4:
            judge(study, "G", f"E{k}", A=2 + k, B=1)
        for criterion in "AB":
            judge(study, criterion, f"E{k}", X=2 + k, Y=1)
    segments = {f"E{k}": "NS"[k % 2] for k in range(6)}
    result = study.solve(judged_alternatives=True, segments=segments)
    assert "'A' in 'N' (2 experts), 'A' in 'S' (2 experts)" in told(result, prose.on_segments)


def test_the_finding_on_segments_says_what_was_not_compared():
    study = bwmtree.Hierarchy("G")
    for k, ratios in enumerate([(2, 1), (3, 1), (2, 1), (3, 1), (1, 9)]):
        judge(study, "G", f"E{k}", **dict(zip("AB", ratios, strict=True)))
    result = study.solve(segments={f"E{k}": "NNSSW"[k] for k in range(5)})
    text = " ".join(sentences(Facts(result._tables)).findings)
    assert "on any criterion" not in text and "fewer than two experts of 'W' judged" in text


def test_the_verdicts_on_experts_with_weight_0_are_not_the_panels():
    study = bwmtree.Hierarchy("G")
    judge(study, "G", "Ann", A=4, B=2, C=1)
    study.add("G", PCS([1, 9, 9], [9, 9, 1], list("ABC")), "Bo")
    assert "1 too inconsistent" in report(study.solve())
    facts = Facts(study.solve(expert_weights={"Ann": 1, "Bo": 0})._tables)
    assert "with a weight above 0: 1 acceptable." in " ".join(sentences(facts).findings)
    assert "unacceptable" not in methods.methods(facts)


def test_the_weights_of_those_who_only_rated_are_reported(tmp_path):
    rows = [[who, name, 2 + i, 3 + j] for i, who in enumerate("PQR") for j, name in enumerate("XY")]
    result = rated(rows).solve(expert_weights={"P": 1, "Q": 9, "R": 0})
    assert "1 further expert had weight 0" in methods.methods(Facts(result._tables))
    paper = docx.Document(bwmtree.write(result, tmp_path / "r.docx", anonymous=False)[0])
    found = [[cell.text for cell in row.cells] for table in paper.tables for row in table.rows]
    assert [float(row[1]) for row in found if row[0] in ("P", "Q", "R")] == [1, 9, 0]


def test_the_methods_name_what_was_taken_for_a_measurement():
    rows = [["P", "X", 2, 5], ["P", "Y", 4, 7], ["Q", "X", 3, None], ["Q", "Y", 6, None]]
    text = methods.methods(Facts(rated(rows).solve()._tables))
    assert "The values under 'B' were taken as measurements." in text


def test_a_segment_whose_judges_have_weight_0_did_judge():
    segments = {"E0": "A", "E1": "A", "E2": "B", "E3": "B", "R0": "B", "R1": "B"}
    weights = {name: float(name not in ("E2", "E3")) for name, *_ in CAMPS}
    result = rated(CAMPS, 4).solve(segments=segments, expert_weights=weights)
    text = told(result, prose.on_segments)
    assert "fewer than two experts of 'B' gave judgments that count under 'G'" in text
    assert "where nobody in 'B' gave judgments that count" in text and "judged" not in text


def test_the_methods_say_where_one_expert_alone_counts():
    one_judge = "The judgments that were used are those of one expert alone."
    one_rater = "The ratings of the alternatives that were used are one expert's alone"
    text = told(rated(CAMPS, 1).solve(), lambda facts: [methods.methods(facts)])
    assert one_judge in text and one_rater not in text
    for counting, ending in ((["E0"], "."), (["E0", "R0"], None), (["E0", "E1"], None)):
        weights = {name: float(name in counting) for name, *_ in CAMPS}
        text = methods.methods(Facts(rated(CAMPS, 4).solve(expert_weights=weights)._tables))
        assert (one_judge in text) == ("E1" not in counting)
        assert f"{one_rater}{ending}" in text if ending else one_rater not in text
    text = methods.methods(Facts(rated(CAMPS[-2:], 2).solve()._tables))
    assert f"{one_rater}, on whom the criteria's weights do not rest." in text
    assert one_judge not in text
