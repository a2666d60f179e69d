"""The words that a study's judgments are given in."""

from collections.abc import Callable
from functools import lru_cache

from bwmtree._errors import Findings
from bwmtree._text import name_key, quoted, tidy
from bwmtree.io._reading.records import as_judgment


@lru_cache(maxsize=4096)
def is_word(value: object) -> bool:
    """Letters without a number, which would decide."""
    return (
        isinstance(value, str) and any(map(str.isalpha, value)) and not any(map(str.isdigit, value))
    )


class Vocabulary:
    """Saaty's words may mean other steps in another scale, so a study's words stand or fall
    together."""

    def __init__(self, has_own_scale: bool) -> None:
        self._has_own_scale = has_own_scale
        self._first: dict[str, tuple[str, str]] = {}  # each word as typed, and where

    def is_new(self, word: str, location: Callable[[], str]) -> bool:
        if name_key(word) in self._first:
            return False
        self._first[name_key(word)] = tidy(word), location()
        return True

    def check(self, findings: Findings) -> None:
        steps = {word: as_judgment(word) for word, _ in self._first.values()}
        unknown = [word for word, step in steps.items() if step is None]
        assumed = [word for word, step in steps.items() if step not in (None, 1)]
        if len(unknown) > 1 or (assumed and (unknown or self._has_own_scale)):
            findings.problem(
                self._first[name_key((unknown or assumed)[0])][1],
                "if this study has its own verbal scale, even familiar words may mean other steps. "
                f"Give the number for each of {quoted([*unknown, *assumed], 30)} in a word list "
                "with the columns word and means, as the option words.",
            )
