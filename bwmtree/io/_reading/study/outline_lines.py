"""The lines of a typed outline, each with its number or bullet taken off its name."""

import re
from collections.abc import Collection
from typing import NamedTuple

from bwmtree._text import tidy

PLAIN, HEADING = "", "#"
_TAB = 4
_LINE = re.compile(r"(\s*)(.*?)(?:(?<!\S)::|::(?!\S)|$)(.*)")  # indent, text and description
_RULE = re.compile(r"[-=_*]{3,}\s*")
_HEADING = re.compile(r"(#{1,6})\s+")
# Word's bullets paste as characters for private use, or as the letters that its fonts draw so.
_BULLET = re.compile(r"([•◦▪▫●○■□‣➢➤►✓❖·\uf020-\uf0ff])\s*|([-*+–—])(?:\s+|$)")
_LETTER_BULLET = re.compile(r"([o§Øüv])(\s+)")
_NUMBER = re.compile(r"(\(?\d{1,3}\)|\d{1,3}\.(?!\d))\s*(?=\S)")
_DOTTED = re.compile(r"(\d{1,3}(?:\.\d{1,3})*)[.)]?(\s+)(?=\S)")
_LETTER = re.compile(r"(\(?)([a-z]|[ivx]+|[A-Z]|[IVX]+)([.)])\s+(?=\S)")
_BOLD = re.compile(r"\*\*(.+)\*\*\s*")
_ROMAN = [
    tens + ones
    for tens in ("", "x", "xx")
    for ones in ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
]


class Mark(NamedTuple):
    style: str = PLAIN  # what the lines of one level share, such as `•`, `1.1` or `(a)`
    place: tuple[int, ...] = ()  # (2, 1) for 2.1, and (3,) for c)


class Line(NamedTuple):
    number: int
    indent: int  # below 0 for a heading, which outranks all other lines
    mark: Mark
    name: str  # empty where the line only adds a paragraph
    description: str


def outline_lines(text: str) -> list[Line]:
    typed = [_LINE.findall(line)[0] for line in text.splitlines()]
    marks = _Marks([_HEADING.sub("", own, 1) for _, own, _ in typed])
    lines = []
    for number, (margin, own, description) in enumerate(typed, 1):
        if _RULE.fullmatch(own):
            continue
        heading = _HEADING.match(own)
        mark, name = marks.split(own[heading.end() :] if heading else own)
        indent = len(margin.expandtabs(_TAB))
        if heading:
            indent, mark = len(heading[1]) - 7, mark._replace(style=HEADING)
        name = name.rstrip() if description else name
        lines.append(Line(number, indent, mark, name if tidy(name) else "", tidy(description)))
    is_list = any(line.mark.style for line in lines)
    return list(map(_without_bold, lines)) if is_list else lines


def _without_bold(line: Line) -> Line:
    bold = _BOLD.fullmatch(line.name)
    return line._replace(name=bold[1]) if bold else line


class _Marks:
    """`2.4 GHz`, `E. coli` and `o custo` are names, unless other lines show them to be marks."""

    def __init__(self, texts: Collection[str]) -> None:
        self._counts = {_count(own[1]) for own in map(_DOTTED.match, texts) if own}
        self._has_list = any(_BULLET.match(own) or _NUMBER.match(own) for own in texts)
        self._latest: dict[str, int] = {}  # by the style of letters

    def split(self, text: str) -> tuple[Mark, str]:
        """To be called for each line in turn."""
        if found := _BULLET.match(text):
            return Mark(found[1] or found[2]), text[found.end() :]
        if (found := _LETTER_BULLET.match(text)) and self._is_bullet(found):
            return Mark(found[1]), text[found.end() :]
        if found := _NUMBER.match(text):
            return Mark(re.sub(r"\d+", "1", found[1]), _count(found[1])), text[found.end() :]
        if (found := _DOTTED.match(text)) and self._is_numbering(found):
            count = _count(found[1])
            return Mark("1." * len(count), count), text[found.end() :]
        if (found := _LETTER.match(text)) and (mark := self._lettered(*found.groups())):
            self._latest[mark.style] = mark.place[0]
            return mark, text[found.end() :]
        return Mark(), text

    def _is_bullet(self, found: re.Match[str]) -> bool:
        is_cited = found.string[found.end() :][:1].isdigit()  # as in § 12
        return found[2] != " " or (self._has_list and found[1] in "o§" and not is_cited)

    def _is_numbering(self, found: re.Match[str]) -> bool:
        count = _count(found[1])
        if "\t" in found[2] or (*count, 1) in self._counts:
            return True
        if len(count) == 1:
            return {(n,) for n in range(1, max(count[0], 2) + 1)} <= self._counts
        return count[:-1] in self._counts or (*count[:-1], 1) in self._counts

    def _lettered(self, opening: str, letters: str, closing: str) -> Mark | None:
        """An `i` is a letter only after `h`, and else a Roman numeral."""
        cased, key = str.upper if letters.isupper() else str.lower, letters.lower()
        readings = [("a", ord(key) - ord("a") + 1)] if len(key) == 1 else []
        readings += [("i", _ROMAN.index(key))] if key in _ROMAN else []
        marks = [Mark(opening + cased(first) + closing, (count,)) for first, count in readings]
        for mark in marks:
            if mark.place[0] in (1, self._latest.get(mark.style, 0) + 1):
                return mark
        could_be_initial = letters.isupper() and closing == "."
        return marks[-1] if marks and not could_be_initial else None


def _count(label: str) -> tuple[int, ...]:
    """`2.0` is another way to write `2.`"""
    return tuple(map(int, re.findall(r"\d+", label.removesuffix(".0"))))
