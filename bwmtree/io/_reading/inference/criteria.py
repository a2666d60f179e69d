"""Which of the names over a group's steps are its criteria."""

import difflib
from collections.abc import Iterator
from itertools import chain
from statistics import median

from bwmtree._decisions import Decisions
from bwmtree._errors import Findings
from bwmtree._text import as_number
from bwmtree.io._reading.evidence import Values, has_end, is_left_out, mirror, misspelt
from bwmtree.io._reading.inference.answers import Answer, Group
from bwmtree.io._reading.inference.runs import SAMPLE
from bwmtree.io._reading.inference.sides import ENDS
from bwmtree.io._reading.words.lexicon import SUMMARIES, end_in, is_one_of

_ALIKE = 0.6
_TOP_STEP = 9
_OFF_BY = 3  # the factor by which a criterion's two judgments may miss best over worst
_NO_CHANCE = 4  # answers in which a criterion would not get the same judgment twice


class Sifter:
    def __init__(self, group: Group, decisions: Decisions, findings: Findings) -> None:
        self._decisions, self._findings = decisions, findings
        self._answers = group.answers
        self._whole = [answer for answer in group.answers if answer.x and answer.y]
        self.respelt: dict[str, str] = {}  # in the second vector

    def sift(self) -> None:
        for answer in self._whole:
            _add_references(answer)
        alike: dict[object, list[Answer]] = {}
        for answer in self._whole:
            if answer.x.keys() != answer.y.keys():
                alike.setdefault((*answer.x, None, *answer.y), []).append(answer)
        for answers in alike.values():
            self._align(answers)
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
                and first.vectors[side][name] is not None
                and not all(
                    is_left_out(name, a.vectors[1 - side], a.vectors[side]) for a in answers
                )
            ]
            for side in (0, 1)
        )
        lone = [[n for n in a if n not in b] for a, b in (first.vectors, first.vectors[::-1])]
        if len(lone[0]) == len(lone[1]) == 1 or misspelt(*first.vectors):
            for kept, other in zip(*lone, strict=True) if x_only or y_only else ():
                self._respell(answers, kept, other)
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
        """In a form's export, other questions usually stand beside the comparisons."""
        x, y = answers[0].pair
        numbers = [as_number(a.vectors[side][name]) or 0 for a in answers]
        is_form = x and y and x.line == y.line and x.run.band is y.run.band and not x.run.key[1:]
        if is_form or any(n % 1 or n > _TOP_STEP for n in numbers):
            return False
        text = f"'{name}' has numbers in one of the two tables only. Is it a criterion?"
        return bool(self._ask(answers[0], "criterion", text, f"{name} is a criterion"))

    def _helpers(self) -> Iterator[str]:
        """A first or last name without which the answers are whole, and that is no judgment."""
        sample = list({(*a.x.values(), *a.y.values()): a for a in self._whole[:SAMPLE]}.values())
        names = list(sample[0].x)
        for name in (names[0], names[-1]) if len(names) > 2 else ():
            rests = [
                [{n: v for n, v in own.items() if n != name} for own in a.vectors] for a in sample
            ]
            if is_one_of(name, *SUMMARIES) or 2 * sum(not mirror(*r)[0] for r in rests) > len(
                rests
            ):
                continue  # summaries are told by their values, whatever the layout
            cells = [(as_number(a.x.get(name)) or 0, as_number(a.y.get(name)) or 0) for a in sample]
            is_blank = not any(name in answer.judged for answer in self._answers)
            if is_blank and not sample[0].run.key[0] and all(map(has_end, rests[0])):
                yield name  # a title or a note
            elif sign := _sign_of_a_helper(
                name, cells, [max(map(_greatest, own)) for own in rests]
            ):
                is_certain = median(map(max, cells)) > _TOP_STEP or (
                    len(cells) > 1 and is_one_of(name, "expert", "identity", "number")
                )
                text = f"'{name}' {sign}. Is it a criterion?"
                if (
                    is_certain
                    or self._ask(sample[0], "criterion", text, f"{name} is a criterion") is False
                ):
                    yield name

    def _ask(self, answer: Answer, code: str, text: str, key: str) -> bool | None:
        location = answer.sheet.location(answer.pair.first.start)
        answers = {"yes": "Yes", "no": "No"} if code == "spelling" else {"no": "No", "yes": "Yes"}
        said = self._decisions.ask(self._findings, code, location, text, key, answers)
        return None if said is None else said == "yes"


def _sign_of_a_helper(name: str, cells: list[tuple[float, float]], tops: list[float]) -> str | None:
    """A criterion too can get one number in both vectors: about the root of best over worst."""
    counted = [*range(1, 2 * len(cells) + 1)]
    if is_one_of(name, "number", "identity") and sorted(chain(*cells)) == counted:
        return "only counts the rows"
    if all(min(own) == 0 and max(own) > _TOP_STEP for own in cells):
        return "is beyond the scale, and in one vector only"
    if not all(x == y != 0 for x, y in cells):
        return None
    is_possible = all(1 < x <= top for (x, _), top in zip(cells, tops, strict=True))
    is_sound = all(
        top / _OFF_BY <= x * x <= top * _OFF_BY for (x, _), top in zip(cells, tops, strict=True)
    )
    if is_possible and (len(cells) == 1 or (is_sound and len(cells) < _NO_CHANCE)):
        return None
    return "has the same number in both vectors of every answer"


def _add_references(answer: Answer) -> None:
    """In a row for each comparison, the best or the worst may stand only in a column of its own."""
    for end, vector, values in zip(ENDS, answer.pair, answer.vectors, strict=True):
        if vector and vector.run.view.is_down and not has_end(values):
            for heading, text in vector.run.titles:
                is_end = heading and (text in vector.run.siblings or end_in(heading) == end)
                if is_end and text not in values:
                    values[text] = None
                    break


def _greatest(values: Values) -> float:
    return max(as_number(value) or 1 for value in values.values())


def _drop(answers: list[Answer], name: str) -> None:
    for answer in answers:
        answer.x, answer.y = (
            {n: v for n, v in o.items() if n != name} for o in (answer.x, answer.y)
        )
