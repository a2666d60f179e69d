"""Which of the names over a group's steps are its criteria."""

import difflib
from collections.abc import Iterator
from statistics import median

from bwmtree._decisions import Decisions
from bwmtree._errors import Findings
from bwmtree._text import as_number
from bwmtree.io._reading.evidence import Values, is_left_out
from bwmtree.io._reading.inference.answers import Answer, Group
from bwmtree.io._reading.inference.runs import SAMPLE
from bwmtree.io._reading.words.lexicon import SUMMARIES, is_one_of

_ALIKE = 0.6
_TOP_STEP = 9
_OFF_BY = 3  # the factor by which a criterion's two judgments may miss best over worst
_NO_CHANCE = 5  # answers in which a criterion would not get the same judgment twice


class Sifter:
    def __init__(self, group: Group, decisions: Decisions, findings: Findings) -> None:
        self._decisions, self._findings = decisions, findings
        self._answers = group.answers
        self._whole = [answer for answer in group.answers if answer.x and answer.y]
        self.respelt: dict[str, str] = {}  # in the second vector

    def sift(self) -> None:
        alike: dict[object, list[Answer]] = {}
        for answer in self._whole:
            if answer.x.keys() != answer.y.keys():
                alike.setdefault((*answer.x, None, *answer.y), []).append(answer)
        for answers in alike.values():
            self._align(answers)
        judged = {name for answer in self._answers for name in answer.judged}
        for name in (n for a in self._whole[:1] for n in (*a.x,)[:: max(len(a.x) - 1, 1)]):
            if name not in judged and not self._whole[0].run.key[0]:
                _drop(self._answers, name)  # a title or a note at either end
        while self._whole and (name := next(self._helpers(), None)):
            _drop(self._answers, name)

    def _align(self, answers: list[Answer]) -> None:
        """A name that one vector lacks is that vector's own end, a misspelling, or no criterion."""
        first = answers[0]
        x_only, y_only = (
            [
                name
                for name in first.vectors[side]
                if name not in first.vectors[1 - side]
                and not all(
                    is_left_out(name, a.vectors[1 - side], a.vectors[side]) for a in answers
                )
            ]
            for side in (0, 1)
        )
        lone = [[n for n in a if n not in b] for a, b in (first.vectors, first.vectors[::-1])]
        if len(lone[0]) == len(lone[1]) == 1:
            if x_only or y_only:
                self._respell(answers, lone[0][0], lone[1][0])
            return
        for side, vector in enumerate(first.pair):
            names = list(first.vectors[side])
            shared = [i for i, name in enumerate(names) if name not in lone[side]] or [0]
            outer = names[: shared[0]] + names[shared[-1] + 1 :]
            doubtful = (x_only, y_only)[side] if len(lone[side]) == 1 else lone[side]
            if vector and not vector.run.key[0].strip("0123456789"):
                for name in (name for name in outer if name in doubtful):
                    if not self._is_one_sided_criterion(name, side, answers):
                        _drop(answers, name)

    def _respell(self, answers: list[Answer], kept: str, other: str) -> None:
        is_alike = difflib.SequenceMatcher(None, kept, other).ratio() >= _ALIKE
        is_in_place = list(answers[0].x).index(kept) == list(answers[0].y).index(other)
        text = f"Are '{kept}' and '{other}' one criterion?"
        if (is_alike or is_in_place) and self._ask(
            answers[0], "spelling", text, f"{other} is {kept}"
        ):
            self.respelt[other] = kept
            for answer in answers:
                answer.y = {self.respelt.get(name, name): v for name, v in answer.y.items()}

    def _is_one_sided_criterion(self, name: str, side: int, answers: list[Answer]) -> bool:
        """In a form's export, other questions stand beside the comparisons as a matter of course."""
        x, y = answers[0].pair
        numbers = [as_number(a.vectors[side][name]) or 0 for a in answers]
        is_form = x and y and x.line == y.line and x.run.band is y.run.band and not x.run.key[1:]
        if is_form or any(n % 1 or n > _TOP_STEP for n in numbers):
            return False
        text = f"'{name}' has numbers in one of the two tables only. Is it a criterion?"
        return bool(self._ask(answers[0], "criterion", text, f"{name} is a criterion"))

    def _helpers(self) -> Iterator[str]:
        """A first or last name with one number for both vectors, as years of experience have."""
        sample = {(*a.x.values(), *a.y.values()): a for a in self._whole[:SAMPLE]}.values()
        names = list(self._whole[0].x)
        for name in (names[0], names[-1]) if len(names) > 2 else ():
            numbers = [as_number(a.x.get(name)) or 0 for a in sample]
            if not all(
                n and n == as_number(a.y.get(name)) for n, a in zip(numbers, sample, strict=True)
            ):
                continue
            tops = [_greatest(a.x | {name: None}) for a in sample]
            is_sound = all(
                1 < n <= top and top / _OFF_BY <= n * n <= top * _OFF_BY
                for n, top in zip(numbers, tops, strict=True)
            )
            is_possible = all(1 < n <= top for n, top in zip(numbers, tops, strict=True))
            if (is_sound and len(sample) < _NO_CHANCE) or (is_possible and len(sample) == 1):
                continue
            if is_one_of(name, *SUMMARIES) or max(tops) == 1:
                continue  # summaries are told by their values, whatever the layout
            if median(numbers) > _TOP_STEP or is_one_of(name, "expert", "identity", "number"):
                yield name
            text = (
                f"'{name}' has the same number in both vectors of every answer. Is it a criterion?"
            )
            if self._ask(self._whole[0], "criterion", text, f"{name} is a criterion") is False:
                yield name

    def _ask(self, answer: Answer, code: str, text: str, key: str) -> bool | None:
        location = answer.sheet.location(answer.pair.first.start)
        answers = {"yes": "Yes", "no": "No"} if code == "spelling" else {"no": "No", "yes": "Yes"}
        said = self._decisions.ask(self._findings, code, location, text, key, answers)
        return None if said is None else said == "yes"


def _greatest(values: Values) -> float:
    return max(as_number(value) or 1 for value in values.values())


def _drop(answers: list[Answer], name: str) -> None:
    for answer in answers:
        answer.x, answer.y = (
            {n: v for n, v in o.items() if n != name} for o in (answer.x, answer.y)
        )
