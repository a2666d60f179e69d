"""Names, unrelated content, order and agreement change nothing: the same answers, or a refusal.

A failure prints its cases. To get one's file and the answers that it holds:

    from tests.io.reading.shapes.cases import Case
    path, expected = Case.parse("Case(shape='kobo', seed=7, change=Change())").write(folder)

For a larger sweep, set BWMTREE_SEEDS to other seeds, such as "1 2 3".
"""

import os
import re
import traceback
from collections import Counter

import pytest

import bwmtree
from tests.io.reading.shapes.cases import Case, as_read, cases
from tests.io.reading.shapes.catalogue import CATALOGUE
from tests.io.reading.shapes.changes import KINDS, PHRASES, ROLES, AddSummary, Change, Rename

SEEDS = [int(seed) for seed in os.environ.get("BWMTREE_SEEDS", "0").split()]
LEAST_READ = 0.95
# Every panel here is complete and valid, so none of these can be the true cause.
BLAMES_THE_DATA = re.compile(
    r"half answered|not a judgment|is repeated|bare numbers|no judgments|spelt in two ways"
    r"|has no (best_to_others|others_to_worst|BO|OW|criterion)|the header has no column"
    r"|\d+ BO and \d+ OW|gives the .* twice|second goal|nobody judged|look like \d+ groups"
    r"|no criterion has 1|has answers but no criterion|is not a criterion of this group"
    r"|unlike the others|hold different criteria",
    re.IGNORECASE,
)


def outcome(case, folder, changed=True):
    """'read', 'asked', 'refused', 'misread' or 'crashed', and the particulars."""
    path, expected = case.write(folder, changed=changed)
    try:
        study = bwmtree.read(path)
        found = as_read(study)
    except bwmtree.InputError as error:
        is_asked = error.questions and any(
            found == expected for found in after_choices(path, error.questions[0])
        )
        return "asked" if is_asked else "refused", str(error).replace(f"{folder}{os.sep}", "")
    except Exception:
        return "crashed", traceback.format_exc(limit=-2)
    if found == expected or (changed and is_counted_openly(case, study, found, expected)):
        return "read", ""
    written, read = ({row for expert in side for row in expert} for side in (expected, found))
    return "misread", (
        f"{len(found)} experts for {len(expected)}; "
        f"lost {sorted(written - read)[:3]}, gained {sorted(read - written)[:3]}"
    )


def after_choices(path, question, more=3):
    """The answers as read, for each way to answer this question and those that follow."""
    for choice in question.choices:
        try:
            yield as_read(bwmtree.read(path, **choice.options))
        except bwmtree.InputError as error:
            if error.questions and more:
                yield from after_choices(path, error.questions[0], more - 1)


def is_counted_openly(case, study, found, expected):
    """A summary that a person could have answered counts, with a notice."""
    extra = list((Counter(map(tuple, found)) - Counter(map(tuple, expected))).elements())
    if not isinstance(case.change, AddSummary) or not len(extra) == 1 == len(found) - len(expected):
        return False
    steps = [step for *_, x, y in extra[0] for step in (x, y)]
    codes = [notice.code for notice in study._study.notices]
    is_said = "may_be_summary" in codes or all(expert == found[0] for expert in found)
    return is_said and all(round(step, 6) in range(1, 10) for step in steps)


def verdict(case, folder):
    """The outcome, where 'refused' is kept for refusals that may give the true cause."""
    result, details = outcome(case, folder)
    if result == "refused":
        if blame := BLAMES_THE_DATA.search(details):
            return f"blames the data ('{blame[0]}')", details
        if outcome(case, folder, changed=False)[0] != "read":
            return "not read without the change either", details
    return result, details


def report(results, total):
    lines = [f"{case}\n    {result}: {details[:300]}" for case, result, details in results[:25]]
    return "\n".join([f"{len(results)} of {total} cases:", *lines])


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("shape", CATALOGUE)
def test_every_shape_is_read(shape, seed, tmp_path):
    plain = [Case(shape, 4 * seed + i, Change()) for i in range(4)]
    results = [(case, *outcome(case, tmp_path)) for case in plain]
    if unread := [result for result in results if result[1] != "read"]:
        pytest.fail(report(unread, len(results)), pytrace=False)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", KINDS)
def test_the_same_answers_or_a_true_refusal(kind, seed, tmp_path):
    results = [(case, *verdict(case, tmp_path)) for case in cases(kind, seed)]
    if faults := [result for result in results if result[1] not in ("read", "asked", "refused")]:
        pytest.fail(report(faults, len(results)), pytrace=False)
    # Further numbers on the same criteria may be answers, so there a question is the right end.
    unread = ("refused",) if kind == "grid" else ("refused", "asked")
    refused = [result for result in results if result[1] in unread]
    if len(results) - len(refused) < LEAST_READ * len(results):
        pytest.fail(f"Too many refusals. {report(refused, len(results))}", pytrace=False)


@pytest.mark.parametrize("role", ROLES)
def test_every_phrase_is_tried_in_every_role(role):
    tried = {name.upper() for case in cases(role, 0) for name in case.change.names()}
    assert tried == {phrase.upper() for phrase in PHRASES}


@pytest.mark.parametrize("kind", KINDS)
def test_a_printed_case_can_be_made_again(kind):
    case = cases(kind, 0)[0]
    assert Case.parse(str(case)) == case


@pytest.mark.parametrize("shape", ["solver_by_group", "solver_by_expert"])
@pytest.mark.parametrize("name", ["Weights", "Ksi", "Sum of weights"])
def test_a_criterion_named_like_a_result_of_the_solver(shape, name, tmp_path):
    for seed in range(3):
        assert outcome(Case(shape, seed, Rename("criterion", (name,))), tmp_path) == ("read", "")
