"""The steps that a questionnaire offered, in its own wording, and which of them an answer names.

With the choices `7 - strong` and `8 - very strong`:

    7 - strong, Strong, strongly more important, strong (7)     7
    very                                                        8
    5 - strong, between strong and very strong                  an error
"""

import re
from collections.abc import Iterable, Mapping

from bwmtree._text import name_key, quoted, words_of
from bwmtree.io._reading.sheets.cells import Unreadable
from bwmtree.solvers._entries import STEP_WORDS
from bwmtree.solvers._triangles import TERMS

_STEP_NUMBER = re.compile(r"^\W*(\d)(?!\d)|\((\d)\)$")
_FILLER = frozenset(("more", "important", "importance"))


def is_bare(text: str) -> bool:
    return not any(map(str.isdigit, text))


def _words(text: str) -> list[str]:
    return words_of(_STEP_NUMBER.sub(" ", name_key(text), count=1))


def _core(words: Iterable[str]) -> list[str]:
    return [word.removesuffix("ly") for word in words if word not in _FILLER]


class Choices:
    def __init__(self, steps: Mapping[str, float]) -> None:
        self._steps = steps
        self._words = {choice: _words(choice) for choice in steps}
        cores = [_core(words) for words in self._words.values()]
        is_ours = any(cores == [_core(_words(t)) for t in own] for own in (STEP_WORDS, TERMS))
        has_words = any(word.isalpha() for words in self._words.values() for word in words)
        self.are_reworded = has_words and not is_ours

    def step_of(self, answer: str) -> float | Unreadable | None:
        """None where the wording has nothing to say about it."""
        if answer in self._steps:
            return self._steps[answer]
        words = _words(answer)
        if not self.are_reworded or all(word.isdigit() for word in words):
            return None
        named = [c for c, own in self._words.items() if own == words] or [
            c for c, own in self._words.items() if _core(own) == _core(words) != []
        ]
        if number := _STEP_NUMBER.search(name_key(answer)):
            step = float(number[1] or number[2])
            if named and step not in (self._steps[choice] for choice in named):
                return Unreadable(
                    f"'{answer}', but this questionnaire offered {quoted(named)}",
                    "Keep the number or the words.",
                )
            return step if named else None
        if len(named) == 1:
            return self._steps[named[0]]
        return self._step_of_part(answer, _core(words) or words, named)

    def _step_of_part(
        self, answer: str, words: list[str], named: list[str]
    ) -> float | Unreadable | None:
        """A choice may be cut short. Its other parts may mislead: `strong` in `not strong`."""
        near = named or [
            c for c, own in self._words.items() if not {*own, *_core(own)}.isdisjoint(words)
        ]
        whole = [c for c in near if {*self._words[c], *_core(self._words[c])} >= set(words)]
        if len(whole) == 1 and _core(self._words[whole[0]])[: len(words)] == words:
            return self._steps[whole[0]]
        if near:
            fault = "fits several steps" if len(whole) > 1 else "is not quite a step"
            return Unreadable(
                f"'{answer}', which {fault} of this questionnaire: {quoted(whole or near, 9)}",
                "Type the number of the step that was meant.",
            )
        return None
