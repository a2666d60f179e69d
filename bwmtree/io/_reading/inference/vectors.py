"""An answer is still valid with its vectors swapped, so labels or a person must tell them."""

from pathlib import PurePath

from bwmtree._decisions import Decisions, deciding
from bwmtree._errors import Findings
from bwmtree._text import counted, listed
from bwmtree.io._reading.evidence import step_or_end
from bwmtree.io._reading.inference.answers import Answer, Group
from bwmtree.io._reading.inference.asking import Asking
from bwmtree.io._reading.inference.pairing import Pair
from bwmtree.io._reading.inference.rivals import other_ways

_MOST_SHOWN = 12
_SKIP = "skip"


def is_skipped(group: Group, decisions: Decisions) -> bool:
    return decisions.decided(_skipping_key(group), [_SKIP]) is not None


def _skipping_key(group: Group) -> str:
    return f"numbers for {', '.join(list(group.answers[0].x or group.answers[0].y)[:2])}"


def settle_vectors(groups: list[Group], may_skip: bool, asking: Asking, findings: Findings) -> bool:
    """One answer settles all that are labelled like it, in any file, or else stand like it."""
    answers = [answer for group in groups for answer in group.answers]
    example = next((answer for answer in answers if _ends(answer)), answers[0])
    labels = example.reading.sides.labels
    if frozenset(labels) in asking.labels:
        first = asking.labels[frozenset(labels)]
        is_swapped = None if first is None else first != labels[0]
    else:
        is_swapped = _ask(example, groups, may_skip, asking, findings)
        if labels and all(labels):
            asking.labels[frozenset(labels)] = None if is_swapped is None else labels[is_swapped]
    for answer in answers if is_swapped is not None else ():
        if is_swapped != (bool(labels) and answer.reading.sides.labels == labels[::-1]):
            answer.pair, answer.x, answer.y = Pair(*answer.pair[::-1]), answer.y, answer.x
    return is_swapped is not None


def _ask(
    answer: Answer, groups: list[Group], may_skip: bool, asking: Asking, findings: Findings
) -> bool | None:
    """Whether its vectors are the wrong way round."""
    first, second = _ends(answer) or (next(iter(answer.x or answer.y)), "another criterion")
    is_one_sheet = len({own.sheet for own in groups[0].answers}) == 1
    whose = (
        f"the expert in {PurePath(answer.sheet.file).name}" if is_one_sheet else answer.sheet.name
    )
    who = answer.expert or whose
    lines = [
        "These criteria were found, but it is not certain which numbers compare the best with "
        "the others:",
        *map(_line, groups[:_MOST_SHOWN]),
        f"Which mattered most to {who}: {first} or {second}?",
    ]
    others = other_ways(answer.reading, asking.decisions)
    if may_skip:
        words = f"The numbers for {listed(groups[0].answers[0].x, 3)} are not judgments"
        others.append(deciding(words, _skipping_key(groups[0]), _SKIP))
    choices = {first: first, second: second}
    key = f"most important to {who}"
    said = asking.ask(
        findings, "vectors", answer.pair.first, "\n".join(lines), key, choices, others
    )
    return None if said is None else said != first


def _ends(answer: Answer) -> tuple[str, str] | None:
    """The criterion that has its 1 in the first vector, and the one that has it in the second."""
    steps = {n: [step_or_end(own.get(n)) for own in answer.vectors] for n in sorted(answer.judged)}
    ordered = sorted(steps, key=lambda name: steps[name][0] / steps[name][1])
    is_clear = len(ordered) > 1 and steps[ordered[0]][0] == 1 == steps[ordered[-1]][1]
    return (ordered[0], ordered[-1]) if is_clear and answer.x and answer.y else None


def _line(group: Group) -> str:
    first = group.answers[0]
    names = dict.fromkeys(answer.expert or answer.sheet.name for answer in group.answers)
    by = f", by {listed(names, 4)}" if len(names) > 1 else ""
    under = f"Under {group.parent}: " if group.parent else ""
    count = counted(len(group.answers), "answer")
    return f"  {under}{listed(first.x | first.y, _MOST_SHOWN)} ({count}{by})"
