"""Last or first "criteria" that only sum up each answer, in whatever layout they came.

Cost  Risk  Speed  Keskiarvo  SD
1     3     7      3.67       3.06
7     2     1      3.33       3.21

One that a person could have answered counts. If it may be a summary or a helper column all the
same, a notice says so.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain

from bwmtree._errors import Findings
from bwmtree._summaries import EXTREMES, RANGE, SPREADS, USUAL, VARIANCES, Summary, rounding
from bwmtree._text import as_number
from bwmtree.io._reading.evidence import (
    NEARLY_ALL,
    NO_STEP,
    SAMPLE,
    Steps,
    behaviour,
    entry_of,
    vectors_of,
)
from bwmtree.io._reading.records import Record, typed_number
from bwmtree.io._reading.sheets.cells import Value
from bwmtree.io._reading.words.lexicon import SUMMARIES, header_key, is_one_of

_FEWEST_OTHERS = 3  # a criterion may well lie halfway between two others
_NO_CHANCE = 6  # judgments, in whole or half steps, that would not all hit the summary by chance
_MOST_SUMMARIES = 8  # side by side
_ANY_KIND: list[Summary] = [*(USUAL | EXTREMES | SPREADS | VARIANCES | RANGE).values(), len]
Answers = list[list[Record]]


def without_summary_criteria(records: list[Record], findings: Findings) -> list[Record]:
    answers: dict[object, list[Record]] = defaultdict(list)
    for record in records:
        answers[record.sheet, record.expert, record.parent, record.turn].append(record)
    parents = {answer[0].parent for answer in answers.values()}
    dropped: set[int] = set()
    for step in (-1, 1):  # from the last criterion inwards, and then from the first
        by_end: dict[str, Answers] = defaultdict(list)
        for answer in answers.values():
            rest = [record for record in answer if id(record) not in dropped] if dropped else answer
            if rest:
                by_end[rest[min(step, 0)].criterion].append(rest)
        for own in by_end.values():
            sample = [answer[::step] for answer in own[:SAMPLE]]
            for first in _summaries(sample, is_last=step < 0)[::step]:
                if (name := first.criterion) not in parents:
                    why = "sums up the other judgments, so it was not taken for a criterion."
                    findings.notice("total_row", first.sheet.location(first.at), f"'{name}' {why}")
                    dropped |= {id(r) for answer in own for r in answer if r.criterion == name}
    groups: dict[str | None, Answers] = defaultdict(list)
    for answer in answers.values():
        if len(own := groups[answer[0].parent]) < SAMPLE:
            rest = [record for record in answer if id(record) not in dropped]
            if any(record.is_judged for record in rest):
                own.append(rest)
    for own in filter(None, groups.values()):
        _note_doubts(own, parents, findings)
    return [record for record in records if id(record) not in dropped] if dropped else records


def _summaries(answers: Answers, is_last: bool) -> list[Record]:
    """Those of the first answer. Each answer begins at the end where they may stand."""
    outer = answers[0][: min(_MOST_SUMMARIES, len(answers[0]) - 2)]
    typed = {value for own in answers for r in own[: len(outer)] for value in (r.x, r.y)}
    is_odd = any(is_no_step(value) for value in typed)
    if not (is_odd or any(is_one_of(record.criterion, *SUMMARIES) for record in outer)):
        outer = outer[:is_last]
    return max((_among(answers, n) for n in range(1, len(outer) + 1)), key=len, default=[])


def _among(answers: Answers, count: int) -> list[Record]:
    """Which of so many criteria at the end sum up all the others.

    Once that is beyond chance, a least, a greatest or a whole median beside them is believed too.
    """
    outer = answers[0][:count]
    names = [record.criterion for record in outer]
    answers = [own for own in answers if [r.criterion for r in own[:count]] == names]
    columns = (_Column(name, answers, i, count) for i, name in enumerate(names))
    fitting = {i: column for i, column in enumerate(columns) if column.fits_any()}
    is_certain = any(column.is_beyond_chance() for column in fitting.values())
    if is_certain or sum(column.is_no_step for column in fitting.values()) > 1:
        return [outer[i] for i in fitting]
    return []


class _Column:
    def __init__(self, name: str, answers: Answers, position: int, count: int) -> None:
        self._name, self._is_named = name, is_one_of(name, *SUMMARIES)
        self._source = answers, position, count
        self._rows: dict[tuple[Value | None, Steps], None] = {}  # those who agree add no evidence

    def _cells(self) -> Iterator[tuple[Value | None, Steps]]:
        answers, position, count = self._source
        for answer in answers:
            own, others = answer[position], answer[count:]
            if own.is_judged and len(others) >= _FEWEST_OTHERS - self._is_named:
                for vector in "xy":
                    steps = tuple(entry_of(typed_number(getattr(r, vector))) for r in others)
                    # Among fractions one more is nothing odd, and the experts' mean is no answer.
                    if all(step != NO_STEP and (step or 1) % 1 == 0 for step in steps):
                        yield typed_number(getattr(own, vector)), steps

    def fits_any(self) -> bool:
        """Whether one kind of summary gives all its cells. It reads no further than it must."""
        kinds = _ANY_KIND
        for own, steps in self._cells():
            self._rows[own, steps] = None
            value, given = as_number(own) or 0, [step for step in steps if step] or [1]
            kinds = [how for how in kinds if given[1:] and abs(how(given) - value) <= rounding(1)]
            if not kinds:
                return False
        return bool(self._rows)

    @property
    def is_no_step(self) -> bool:
        return any(is_no_step(own) for own, _ in self._rows)

    def is_beyond_chance(self) -> bool:
        if self.is_no_step:
            return self._is_named or len(self._rows) > 2
        return len(self._rows) >= _NO_CHANCE and sums_up(self._name, list(self._rows))


def _note_doubts(answers: Answers, parents: set[str | None], findings: Findings) -> None:
    """Looks at those with a summary's name, and from both ends inwards while there are doubts."""
    listed = [record for record in answers[0] if record.criterion not in parents]
    doubts = {}
    for record in listed:
        if is_one_of(name := record.criterion, *SUMMARIES) and len(answers[0]) > 2:
            ordered = [sorted(own, key=lambda r: r.criterion != name) for own in answers]
            having = [own for own in ordered if own[0].criterion == name]
            if _Column(name, having, 0, 1).fits_any():
                doubts[record] = "may_be_summary", "may only sum up the other judgments"
    for inwards in (listed, listed[::-1]):
        for record in inwards:
            # In a row of its own with both judgments, it was listed as a criterion.
            is_listed = record.at[0] == record.x_at[0] == record.y_at[0]
            if is_listed or not (sign := _sign_of_a_helper(record.criterion, answers)):
                break
            doubts.setdefault(record, ("layout", f"{sign}, as a helper column would"))
    for record, (code, why) in doubts.items():
        message = f"'{record.criterion}' {why}. It counts as a criterion; delete it if it is none."
        findings.notice(code, record.sheet.location(record.at), message)


def _sign_of_a_helper(name: str, answers: Answers) -> str | None:
    """What sets it apart from a criterion, if the others are whole answers without it.

    Cost  Risk  CI   Step
    1     5     2.3  1
    5     1     2.3  2
    """
    having = [own for own in answers if any(r.criterion == name for r in own)]
    cells = [(r.x, r.y) for own in having for r in own if r.criterion == name]
    steps = [(entry_of(x), entry_of(y)) for x, y in cells]
    is_same = all(x == y and x not in (None, NO_STEP) for x, y in steps)
    is_counted = numbers_rows(cells) or (len(set(cells)) == 1 and numbers_rows(cells[:1]))
    if not (is_same or is_counted):
        return None
    rest = [vectors_of([r for r in own if r.criterion != name]) for own in having]
    others = [step for x, y in rest for step in (*x, *y) if step]
    if behaviour(rest).whole < NEARLY_ALL or max(others) == 1:
        return None
    if is_counted:  # 1 and 2 are a sound answer where best over worst is 2
        return "only counts 1, 2" + ", 3" * (len(set(cells)) > 1) if max(others) > 2 else None
    step = steps[0][0] or 1
    is_odd = not 1 < step <= max(others) or (step % 1 and not any(other % 1 for other in others))
    if is_odd or any(answer != rest[0] for answer in rest) or len(set(steps)) > 1:
        return "has the same number in both vectors of every answer"
    return None


def numbers_rows(cells: Sequence[tuple[Value | None, Value | None]]) -> bool:
    """Whether they run on from 1, with the two of each answer equally far apart."""
    numbers = [(as_number(x) or 0, as_number(y) or 0) for x, y in cells]
    is_counted = sorted(chain(*numbers)) == [*range(1, 2 * len(cells) + 1)]
    return is_counted and len({abs(x - y) for x, y in numbers}) == 1


def sums_up(
    heading: str,
    rows: Sequence[tuple[Value | None, Steps]],
) -> bool:
    """Whether each cell sums up the steps beside it, and not by chance.

    The more the cells look like judgments, the more it takes. Those who agree add no evidence.

    3.67, 14      nothing more
    2.5, a total  a heading that says so, or a second answer
    a whole mean  a heading that says so, and a third answer
    """
    cells = {(as_number(own) or 0, tuple(filter(None, steps)) or (1,)) for own, steps in rows}
    answers, is_average = len(cells) / 2, is_one_of(heading, "average")
    kinds: list[Summary] = []
    if any(is_no_step(value) for value, _ in cells):
        kinds += USUAL.values()
    elif any(value % 1 for value, _ in cells):
        kinds += USUAL.values() if is_average or answers > 1 else ()
    elif is_one_of(heading, "total") or answers > 1:
        kinds.append(USUAL["total"])
    if is_average and answers > 2:
        # A criterion that ties with the middle one is the median, so that takes the very word.
        is_median = header_key(heading) == "median"
        kinds += [USUAL["median"]] if is_median else [USUAL["mean"], USUAL["geometric mean"]]
    elif answers > 2 and is_one_of(heading, "spread"):
        kinds += EXTREMES.values()
    return any(
        all(abs(how([*steps]) - value) < rounding(1) for value, steps in cells) for how in kinds
    )


def is_no_step(value: Value | None) -> bool:
    """Whether it is a number that nobody would pick: beyond the scale, or finer than a half."""
    number = as_number(value) or 0
    return bool(2 * number % 1) or number > 9
