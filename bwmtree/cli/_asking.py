"""Questions on the command line: a terminal asks them, and a script is told their flags."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterable

from bwmtree._decisions import with_choice
from bwmtree._errors import BWMError, Choice, Question, located
from bwmtree._flags import command_line, flag_words, flags
from bwmtree._text import tidy
from bwmtree.cli._repeating import command

BAD_INPUT = 2


def run_asking(run: Callable[[Namespace], int], arguments: Namespace) -> int:
    """Runs a command, and again after each answer. Reports the problems that remain."""
    said: set[str] = set()
    has_answered = False
    while True:
        try:
            code = run(arguments)
            break
        except BWMError as error:
            problems, code = error.args, BAD_INPUT
        questions = [own for own in problems if _can_ask(arguments) and _choices(own, arguments)]
        if not questions:
            report(problems, arguments)
            break
        report((own for own in problems if own not in questions and own not in said), arguments)
        said.update(problems)
        if (choice := _ask(questions[0], arguments)) is None:
            break
        arguments, has_answered = Namespace(**with_choice(vars(arguments), choice.options)), True
    if has_answered:
        _say(f"\nTo give the same answers again, run:\n{command(arguments.command, arguments)}")
    return code


def report(problems: Iterable[str], arguments: Namespace) -> None:
    for problem in problems:
        kind = "question" if _choices(problem, arguments) else "error"
        _say(f"{kind}: {problem_text(problem, arguments)}")


def problem_text(problem: str, arguments: Namespace) -> str:
    """A question ends in the flags of its choices."""
    if not isinstance(problem, Question):
        return tidy(problem)
    lines = _lines(problem)
    for choice in _choices(problem, arguments):
        lines += [f"- {tidy(choice.text)}:", f"    {_flags_of(choice, arguments)}"]
    return "\n  ".join(lines)


def _can_ask(arguments: Namespace) -> bool:
    is_terminal = sys.stdin is not None and sys.stdin.isatty() and sys.stderr.isatty()
    return is_terminal and hasattr(arguments, "files")


def _choices(problem: str, arguments: Namespace) -> list[Choice]:
    """Those that this command has the flags for."""
    choices = problem.choices if isinstance(problem, Question) else ()
    return [choice for choice in choices if choice.options.keys() <= vars(arguments).keys()]


def _flags_of(choice: Choice, arguments: Namespace) -> str:
    # A flag that may be repeated would count beside the new one.
    before = {name: getattr(arguments, name) for name in choice.options}
    repeatable = {name: own for name, own in before.items() if isinstance(own, list | dict)}
    after = flags(with_choice(before, choice.options))
    gone = [word for words in flags(repeatable) if words not in after for word in words]
    added = command_line(flag_words(choice.options))
    return f"{added} (in place of {command_line(gone)})" if gone else added


def _lines(question: Question) -> list[str]:
    lines = located(question.location, question.text).splitlines()
    return [" " * (len(line) - len(line.lstrip(" "))) + tidy(line) for line in lines]


def _ask(question: Question, arguments: Namespace) -> Choice | None:
    """None if the user stops. There is no default, as that would be a guess."""
    choices = {str(number): own for number, own in enumerate(_choices(question, arguments), 1)}
    _say("\n" + "\n  ".join(_lines(question)) + "\n")
    for number, choice in choices.items():
        _say(f"  {number}. {tidy(choice.text)}")
    span = "1" if len(choices) == 1 else f"a number from 1 to {len(choices)}"
    while True:
        print(f"Type {span}, or just Enter to stop: ", end="", file=sys.stderr, flush=True)
        typed = sys.stdin.readline().strip()
        if not typed:
            _say("Stopped without an answer.")
            return None
        if choice_typed := choices.get(typed.removesuffix(".")):
            return choice_typed


def _say(text: str) -> None:
    print(text, file=sys.stderr)
