"""Making the terminal safe for any name, and showing progress on it."""

import codecs
import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from bwmtree._progress import Advance

_PLAIN = {"ε": "e", "ξ": "x", "→": "->", "∞": "inf", "─": "-", "│": "|", "├": "|", "└": "`"}
_QUIET_SECONDS = 0.5


def tolerate_narrow_encodings() -> None:
    """A Windows pipe or an ASCII locale gets stand-ins for the letters that it lacks."""
    codecs.register_error("bwmtree", _stand_ins)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="bwmtree")


def _stand_ins(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letters = error.object[error.start : error.end]
    return "".join(_PLAIN.get(letter) or ascii(letter)[1:-1] for letter in letters), error.end


@contextmanager
def progress_bar(title: str, total: int) -> Iterator[Advance]:
    """Appears only once the work has proved long."""
    from tqdm import tqdm

    shape = "{l_bar}{bar}| {elapsed} < {remaining}"
    with tqdm(desc=title, total=total, delay=_QUIET_SECONDS, leave=False, bar_format=shape) as bar:
        yield bar.update
