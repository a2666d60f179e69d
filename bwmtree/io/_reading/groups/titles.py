"""The criterion that a title, a question or a sheet's name puts a group under."""

import re
from collections.abc import Collection, Iterable

from bwmtree._text import name_key, position_of
from bwmtree.io._format.lengths import LONGEST_SHEET_NAME, excel_length
from bwmtree.io._reading.words.lexicon import pattern_of, vector_pattern
from bwmtree.io._reading.words.mentions import names_in, telling_words
from bwmtree.solvers._judgments import VECTORS

_PART = re.compile(r"[:;?!()\[\]/|–—。…]|\. | - ")
_ABOUT_THE_METHOD = (*(f"names {own}" for own in (*VECTORS, "best", "worst")), "round")


def mostly_same(one: Collection[str], other: Collection[str]) -> bool:
    """Whether two lists are one group's, perhaps with a slip or a gap."""
    shared = len(set(map(name_key, one)) & set(map(name_key, other)))
    return 2 * shared > max(len(one), len(other)) or shared == min(len(one), len(other))


class Parents:
    def __init__(self, criteria: Iterable[str]) -> None:
        self._criteria = tuple(dict.fromkeys(sorted(criteria)))

    def mentioned_in(self, title: str, own: Collection[str]) -> list[str]:
        """The other groups' criteria that it names, the last first."""
        key = name_key(title)
        rest = title if title in self._criteria else vector_pattern().sub(":", title)
        found = [name for name in names_in(rest, self._criteria) if name not in own]
        if not found and LONGEST_SHEET_NAME in (len(title), excel_length(title)):  # cut short
            found = [n for n in self._criteria if name_key(n).startswith(key) and n not in own]
        return sorted(found, key=lambda name: -key.rfind(name_key(name)))

    def stated_in(self, title: str, own: Collection[str]) -> str | None:
        """One that a part of the title names, with nothing beside it that could change the sense.

        Economic criteria (best to others)      Economic
        Socio-economic                          none: it only mentions it
        """
        for name in self.mentioned_in(title, own) if title else ():
            if position_of(title, [name]) == 0 or name_key(name).startswith(name_key(title)):
                return name
            pattern = r"[\W_]*".join(map(re.escape, re.findall(r"\w+", name_key(name))))
            marked = re.sub(rf"(?<![a-z0-9]){pattern}(?![a-z0-9])", "\0", name_key(title))
            parts = (part for part in _PART.split(marked) if "\0" in part)
            rests = (
                pattern_of(*_ABOUT_THE_METHOD).sub(" ", own.replace("\0", " ")) for own in parts
            )
            if not all(map(telling_words, rests)):
                return name
        return None
