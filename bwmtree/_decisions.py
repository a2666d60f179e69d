"""What the researcher has decided, and asking for what they have not."""

from collections.abc import Iterable, Iterator, Mapping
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

    def decided(self, key: str, values: Iterable[str]) -> str | None:
        """Which of these values was given for the key, if any."""
        _, given = (self._earlier | self._given).get(name_key(_as_key(key)), ("", None))
        for value in values:
            if given is not None and name_key(value) == name_key(given):
                self.taken[_as_key(key)] = value
                return value
        return None

    def ask(
        self,
        findings: Findings,
        code: str,
        location: str | None,
        text: str,
        key: str,
        answers: Mapping[str, str],
        others: Iterable[Choice] = (),
    ) -> str | None:
        """The value that was decided for this key. Failing that, the question is a problem.

        `answers` has each possible value, the likeliest first, with the words that offer it.
        """
        if (value := self.decided(key, answers)) is not None:
            return value
        if given := self._given.get(name_key(_as_key(key))):
            text = f"'{given[1]}' is no answer here. {text}"
        choices = [deciding(words, key, value) for value, words in answers.items()]
        self.offer(findings, Question(code, text, location, [*choices, *others]))
        return self.decided(key, answers)

    def offer(self, findings: Findings, question: Question) -> Choice | None:
        """Only a draft takes a choice unasked."""
        findings.problems.append(question)
        return None

    def note_unused(self, findings: Findings) -> None:
        taken = set(map(name_key, self.taken))
        if unused := [typed for key, (typed, _) in self._given.items() if key not in taken]:
            message = f"nothing asked for {quoted(unused)}, so that decision was not used."
            findings.notice("unused_decision", None, message)


class Guesses(Decisions):
    """For a draft: it takes the likeliest answer to each question, and keeps the questions."""

    def __init__(self, decisions: Decisions) -> None:
        super().__init__(dict(decisions._given.values()))
        self.questions: list[Question] = []

    def offer(self, findings: Findings, question: Question) -> Choice | None:
        self.questions.append(question)
        for key, value in question.choices[0].options.get("decide", {}).items():
            self._given[name_key(key)] = key, value
        return question.choices[0]


def _as_key(text: str) -> str:
    return tidy(text.replace("=", " "))  # which would end the key in --decide KEY=VALUE


def deciding(words: str, key: str, value: str) -> Choice:
    return Choice(words, {"decide": {_as_key(key): value}})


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
