"""What the library has to say: errors that stop the work and notices that do not."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any


class BWMError(Exception):
    """The base of every error that bwmtree raises."""


class InputError(BWMError, ValueError):
    """Bad input. Each of `problems` says where, why and what to do."""

    @property
    def problems(self) -> tuple[str, ...]:
        """Every problem found, one message each."""
        return self.args

    @property
    def questions(self) -> tuple["Question", ...]:
        """The problems that a choice can settle."""
        return tuple(problem for problem in self.args if isinstance(problem, Question))

    def __str__(self) -> str:
        return "\n".join(self.problems)


@dataclass(frozen=True, slots=True)
class Notice:
    """Something to know about a result. `code` is stable; `message` may be reworded."""

    code: str
    message: str
    location: str | None = None

    def __str__(self) -> str:
        return located(self.location, self.message)


@dataclass(frozen=True)
class Choice:
    """One answer to a question. Repeat the call that asked, with `options` as its keywords."""

    text: str
    options: Mapping[str, Any]


class Question(str):
    """A problem that carries its ways out. As a string it is the whole message.

    `code` is stable; `text` may be reworded.
    """

    code: str
    text: str
    location: str | None
    choices: tuple[Choice, ...]

    def __new__(
        cls, code: str, text: str, location: str | None, choices: Iterable[Choice]
    ) -> "Question":
        choices = tuple(choices)
        ways = (f"\n- {choice.text}: {_as_keywords(choice.options)}" for choice in choices)
        question = super().__new__(cls, located(location, text) + "".join(ways))
        question.code, question.text, question.location = code, text, location
        question.choices = choices
        return question

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.code, self.text, self.location, self.choices


def _as_keywords(options: Mapping[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in options.items())


def located(location: str | None, message: str) -> str:
    if isinstance(message, Question):
        return Question(message.code, message.text, message.location or location, message.choices)
    return f"{location}: {message}" if location else message


class Findings:
    """Gathers problems and notices, so that the user gets them all in one run."""

    def __init__(self) -> None:
        self.problems: list[str] = []
        self.notices: list[Notice] = []

    def problem(self, location: str | None, message: str) -> None:
        self.problems.append(located(location, message))

    def notice(self, code: str, location: str | None, message: str) -> None:
        self.notices.append(Notice(code, message, location))

    def notice_once(self, code: str, location: str | None, message: str) -> None:
        if (notice := Notice(code, message, location)) not in self.notices[-1:]:
            self.notices.append(notice)

    def absorb(self, location: str | None, error: InputError) -> None:
        self.problems.extend(located(location, problem) for problem in error.problems)

    def extend(self, other: "Findings") -> None:
        self.problems += other.problems
        self.notices += other.notices

    @contextmanager
    def catching(self, location: str | None = None) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.absorb(location, error)

    def raise_problems(self) -> None:
        """Questions with the same choices are one, though several files raise them."""
        distinct: dict[object, str] = {}
        for own in self.problems:
            choices = [repr(choice.options) for choice in getattr(own, "choices", ())]
            distinct.setdefault((getattr(own, "code", own), *choices), own)
        if distinct:
            raise InputError(*distinct.values())
