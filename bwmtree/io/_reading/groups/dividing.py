"""A list that has several bests and several worsts may be several groups.

    Cost  Price  Freight  Risk          Cost  Risk  Price  Freight
    1     1      3        6             1     6     1      3
    6     3      1        1             6     1     3      1
    each parent, then its own           one group after another

Part of an answer is itself a valid answer, so the numbers alone settle nothing. Codes or indents
that they bear out do.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from math import log
from statistics import fmean, pstdev

from bwmtree._decisions import Decisions
from bwmtree._errors import Findings
from bwmtree._text import listed, tidy
from bwmtree.io._reading.evidence import Values, mirror, step_or_end
from bwmtree.io._reading.groups.parents import code_parent
from bwmtree.io._reading.groups.part import Part
from bwmtree.io._reading.records import Record

Answers = list[tuple[Values, Values]]
Division = list[tuple[str | None, list[str]]]  # each group's parent, if known, and its criteria

_SAMPLE = 16
_SOUND = 0.7
_LARGEST = 30


def divided(part: Part, decisions: Decisions, findings: Findings) -> list[Part]:
    if part.is_placed or part.parent or len(part.criteria) < 4:
        return [part]
    answers = _answers(part.records)
    if not _has_several_ends(answers):
        return [part]
    names = list(answers[0][0])
    if (stated := _as_typed(names)) and all(_quality(answers, own) >= _SOUND for _, own in stated):
        return _parts(part, stated)
    guesses = (stated, _by_numbers(answers, names, True), _by_numbers(answers, names, False))
    divisions = {_short(division): division for division in guesses if division}
    chosen = decisions.ask(
        findings,
        "groups",
        part.location,
        f"These criteria have several bests and several worsts: {listed(map(tidy, names), 12)}. "
        "Are they one group? If no choice is right, give your list of criteria as an outline.",
        f"groups of {tidy(names[0])} to {tidy(names[-1])}",
        {key: _in_words(division) for key, division in divisions.items()}
        | {"one": "Yes, one group with ties"},
    )
    return _parts(part, divisions[chosen]) if chosen in divisions else [part]


def _answers(records: list[Record]) -> Answers:
    by_owner: dict[object, dict[str, Record]] = defaultdict(dict)
    for record in records:
        if record.is_judged or record.role:
            by_owner[record.sheet, record.expert, record.turn].setdefault(record.criterion, record)
    return [
        ({name: r.x for name, r in own.items()}, {name: r.y for name, r in own.items()})
        for own in islice(by_owner.values(), _SAMPLE)
    ]


def _has_several_ends(answers: Answers) -> bool:
    """Two bests that tie, with two worsts that do, are usual in one answer or two."""
    suspects = []
    for x, y in answers:
        steps = [(step_or_end(x[name]), step_or_end(y[name])) for name in x]
        bests, worsts = [b for a, b in steps if a == 1 < b], [a for a, b in steps if b == 1 < a]
        fewest = min(len(bests), len(worsts))
        is_level = len({*bests, *worsts}) == 1
        suspects.append(0 if fewest < 2 else 1 if fewest == 2 and is_level else 3)
    distinct = {(*x.values(), *y.values()) for x, y in answers}
    return (
        bool(answers)
        and 8 * suspects.count(0) <= len(answers)
        and (3 in suspects or len(distinct) > 2)
    )


def _quality(answers: Answers, names: Sequence[str]) -> float:
    if len(names) == 1:
        return 1
    return fmean(
        mirror(*({n: own.get(n) for n in names} for own in answer))[0] for answer in answers
    )


def _as_typed(names: list[str]) -> Division:
    """By codes such as C1 and C1.1, or by the spaces with which names are indented."""
    groups: dict[str | None, list[str]] = defaultdict(list)
    for i, name in enumerate(names):
        above = (other for other in reversed(names[:i]) if _indent(other) < _indent(name))
        groups[code_parent(name, names) or next(above, None)].append(name)
    return list(groups.items()) if len(groups) > 1 else []


def _indent(name: str) -> int:
    return len(name) - len(name.lstrip(" \t\xa0-–•"))


def _by_numbers(answers: Answers, names: list[str], has_heads: bool) -> Division:
    """The cuts that leave the soundest answers. With heads, each stretch begins with its parent."""

    def stretches(start: int) -> Iterator[tuple[float, int]]:
        first = start + has_heads
        for stop in range(first + 2, min(first + _LARGEST, len(names)) + 1):
            own = names[first:stop]
            if sum(step_or_end(x.get(name)) == 1 for x, _ in answers for name in own) > 2 * len(
                answers
            ):
                return
            if (quality := _quality(answers, own)) >= _SOUND:
                yield (quality - _scatter(answers, own) / 10) * (stop - start), stop

    @cache
    def best(start: int) -> tuple[float, tuple[int, ...]] | None:
        if start == len(names):
            return 0, ()
        ways = ((merit, stop, best(stop)) for merit, stop in stretches(start))
        return max(
            ((m + rest[0], (stop, *rest[1])) for m, stop, rest in ways if rest), default=None
        )

    for start in reversed(range(len(names))):  # from the end, so that no call goes deep
        best(start)
    _, stops = best(0) or (0, ())
    found = [names[start:stop] for start, stop in zip((0, *stops), stops, strict=False)]
    heads = [own[0] for own in found]
    if len(found) < 2 or (has_heads and _quality(answers, heads) < _SOUND):
        return []
    if has_heads:
        return [(None, heads), *((own[0], own[1:]) for own in found)]
    return [(None, own) for own in found]


def _scatter(answers: Answers, names: Sequence[str]) -> float:
    """In one group, each criterion's two judgments multiply to about the same."""
    return fmean(
        pstdev(log(step_or_end(x.get(name)) * step_or_end(y.get(name))) for name in names)
        for x, y in answers
    )


def _short(division: Division) -> str:
    kind = "under" if any(parent for parent, _ in division) else "from"
    return f"{kind} {', '.join(tidy(parent or own[0]) for parent, own in division[1:])}"


def _in_words(division: Division) -> str:
    groups = (
        f"({i}) {f'under {tidy(parent)}: ' if parent else ''}{listed(map(tidy, own), 3)}"
        for i, (parent, own) in enumerate(division, 1)
    )
    return f"No, {len(division)} groups: {'; '.join(groups)}"


def _parts(part: Part, division: Division) -> list[Part]:
    parts = []
    for i, (parent, names) in enumerate(division):
        above = parent or (None if i else part.parent)
        records = [r._replace(parent=above) for r in part.records if r.criterion in names]
        parts.append(Part(records, [] if i else part.titles))
    known = {name for _, names in division for name in names}
    parts[0].records += [record for record in part.records if record.criterion not in known]
    return parts
