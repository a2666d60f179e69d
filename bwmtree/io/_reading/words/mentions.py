"""The criteria that a title or a question names."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from bwmtree._text import letters_of, name_key, position_of
from bwmtree.io._reading.words.lexicon import UNSPACED, is_one_of

_LETTER = re.compile(rf"[^\W_{UNSPACED}]")  # or digit, of a script with spaces
_WORD = re.compile(rf"{_LETTER.pattern}+|[{UNSPACED}]")
_SCALE = re.compile(r"[(\[]1 ?(?:(?:[-–]|to) ?9\b|=)")  # or `C1 (1-9)` would name C1.1


@lru_cache(maxsize=1 << 16)
def _spaced(text: str) -> str:
    return f" {' '.join(_WORD.findall(name_key(text)))} "


@lru_cache(maxsize=1 << 12)
def names_in(label: str, names: tuple[str, ...]) -> tuple[str, ...]:
    """Each as often as it stands there. `Cost` in `Cost of land` does not count beside that."""
    if (whole := position_of(label, names)) is not None:
        return (names[whole],)
    words, found = _spaced(_SCALE.sub("(", label)), []
    present = [name for name in names if _spaced(name) in words and _spaced(name).strip()]
    # Of names with the same words, such as C++ and C#, one that stands there as typed goes first.
    present.sort(key=lambda n: (-len(_spaced(n)), name_key(n) not in name_key(label), -len(n)))
    for name in present:
        while _spaced(name) in words:
            words = words.replace(_spaced(name), " | ", 1)
            found.append(name)
    return tuple(found)


def named_in(label: str, names: Iterable[str]) -> str | None:
    """The one name that a label is, or holds among other words."""
    found = set(names_in(label, tuple(dict.fromkeys(names))))
    return found.pop() if len(found) == 1 else None


def telling_words(text: str) -> Counter[str]:
    words = (word for word in _spaced(text).split() if not re.fullmatch(r"[a-z]|.*\d.*", word))
    return Counter(word for word in words if not is_one_of(word, "filler"))


def without_name(label: str, name: str | None) -> str:
    if not name or letters_of(label) == letters_of(name):
        return "" if name else label
    rest = re.sub(rf"(?<![^\W_]){re.escape(name)}(?![^\W_])", "", label, count=1, flags=re.I)
    return rest.strip(" _-–:,()") if rest != label else label
