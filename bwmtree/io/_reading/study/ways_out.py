"""The questions that offer to go on without faulty answers. Each fault is a problem of its own."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from bwmtree._errors import Choice, Question
from bwmtree._text import counted, quoted

_MOST_NAMED = 30


@dataclass
class FaultyAnswers:
    """Whose answers they are, once for each answer."""

    half_answered: list[str | None] = field(default_factory=list)
    without_ends: list[str | None] = field(default_factory=list)
    others: list[str | None] = field(default_factory=list)

    def questions(self, panel: Collection[str | None]) -> Iterator[Question]:
        if experts := self.half_answered:
            skip = Choice("Leave out only the half-answered groups", {"incomplete": "skip"})
            yield Question(
                "half_answered",
                f"Cells are empty in {_answers(experts)}. Fill them in, or go on without?",
                None,
                [skip, *_excluding(experts, panel)],
            )
        if experts := self.without_ends:
            drop = Choice(
                "Leave out only those answers, and any that are too inconsistent",
                {"drop_unacceptable": True},
            )
            yield Question(
                "no_best_or_worst",
                f"The best or the worst is unclear in {_answers(experts)}. Correct that, or go on "
                "without?",
                None,
                [drop, *_excluding(experts, panel)],
            )
        if choices := _excluding(self.others, panel):
            names = quoted(_named(self.others), _MOST_NAMED)
            text = f"The answers of {names} have faults. Correct those, or go on without?"
            yield Question("faulty_answers", text, None, choices)


def which_counts(earlier: list[str], later: list[str]) -> Question:
    """Of the names that exclude either side of the responses that contradict each other."""
    choices = [_leaving_out(list(dict.fromkeys(names))) for names in (later, earlier)]
    text = "Only one of a person's responses can count. Which is to be left out?"
    return Question("repeated_response", text, None, choices)


def _answers(experts: list[str | None]) -> str:
    names = quoted(_named(experts), _MOST_NAMED)
    return counted(len(experts), "answer") + (f" by {names}" if names else "")


def _named(experts: list[str | None]) -> list[str]:
    return [name for name in dict.fromkeys(experts) if name]


def _excluding(experts: list[str | None], panel: Collection[str | None]) -> list[Choice]:
    """No choice if nobody would be left."""
    names = _named(experts)
    return [_leaving_out(names)] if 0 < len(names) < len(panel) else []


def _leaving_out(names: list[str]) -> Choice:
    return Choice(f"Leave out all answers of {quoted(names, _MOST_NAMED)}", {"exclude": names})
