"""What the researcher has decided, and asking for what they have not."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from bwmtree._errors import Choice, Findings, InputError, Question
from bwmtree._text import name_key, quoted, tidy


class Decisions:
    """The entries of `decide`. A key names one fact, such as `best of Ana`."""

    def __init__(self, given: object = None) -> None:
        if given is not None and not isinstance(given, Mapping):
            raise InputError(f"decide is {given!r}. Give a dict, as a question's choices do.")
        self._given = {name_key(str(k)): (str(k), str(v)) for k, v in (given or {}).items()}
        self._earlier: dict[str, tuple[str, str]] = {}
        self.taken: dict[str, str] = {}  # those that settled a doubt

    def remember(self, earlier: Mapping[str, str]) -> None:
        """Takes a workbook's decisions, which hold unless they are given anew."""
        self._earlier = {name_key(k): (k, v) for k, v in earlier.items()} | self._earlier

    @property
    def to_keep(self) -> dict[str, str]:
        """For the next workbook: the earlier ones too, though nothing asks for them again."""
        taken = {name_key(key): (key, value) for key, value in self.taken.items()}
        return dict((self._earlier | taken).values())

    def ask(
        self,
        findings: Findings,
        code: str,
        location: str | None,
        text: str,
        key: str,
        answers: Mapping[str, str],
    ) -> str | None:
        """The value that was decided for this key. Failing that, the question is a problem.

        `answers` has each possible value, with the words in which it is offered.
        """
        key = tidy(key).replace("=", " ")  # which would end the key in --decide KEY=VALUE
        if given := self._given.get(name_key(key)) or self._earlier.get(name_key(key)):
            for value in answers:
                if name_key(value) == name_key(given[1]):
                    self.taken[key] = value
                    return value
            text = f"'{given[1]}' is no answer here. {text}"
        choices = (Choice(words, {"decide": {key: value}}) for value, words in answers.items())
        findings.problems.append(Question(code, text, location, choices))
        return None

    def note_unused(self, findings: Findings) -> None:
        taken = set(map(name_key, self.taken))
        if unused := [typed for key, (typed, _) in self._given.items() if key not in taken]:
            message = f"nothing asked for {quoted(unused)}, so that decision was not used."
            findings.notice("unused_decision", None, message)


def with_choice(options: Mapping[str, Any], added: Mapping[str, Any]) -> dict[str, Any]:
    """A call's keywords after a choice. Decisions, conditions and exclusions add up."""
    merged = dict(options)
    for name, new in added.items():
        old = merged.get(name)
        if name in ("decide", "where"):
            merged[name] = {**(old or {}), **new}
        elif name == "exclude":
            merged[name] = [*([old] if isinstance(old, str) else old or ()), *new]
        else:
            merged[name] = new
    return merged


@contextmanager
def asking_with(options: Mapping[str, Any]) -> Iterator[None]:
    """Inside the package a choice holds only what it adds. A public call puts its own in too."""
    try:
        yield
    except InputError as error:
        error.args = tuple(
            _with_options(problem, options) if isinstance(problem, Question) else problem
            for problem in error.args
        )
        raise


def _with_options(question: Question, options: Mapping[str, Any]) -> Question:
    """Its message still shows only what each choice adds, as the rest may be whole tables."""
    whole = Question(question.code, question.text, question.location, question.choices)
    whole.choices = tuple(
        Choice(choice.text, with_choice(options, choice.options)) for choice in question.choices
    )
    return whole
