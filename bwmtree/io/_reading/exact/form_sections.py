"""A form with a section for each possible best, and for each worst.

Whoever goes back and changes their choice leaves answers behind in the section that they left:

    Best?   Cost over [Risk]   Cost over [Time]   Risk over [Cost]   Risk over [Time]
    Risk    (3)                (5)                2                  4
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from bwmtree._errors import Findings
from bwmtree._text import listed, name_key
from bwmtree.io._format.addresses import cell_name, stretches
from bwmtree.io._reading.evidence import MOST
from bwmtree.io._reading.sheets.cells import Row, Sheet, text_of

_GRID_ROW = re.compile(r"([^\[]+)\[(.+)\]\s*", re.DOTALL)
_GAP = "…"
_MOST_NAMED = 200


class _Heading(NamedTuple):
    column: int
    question: str
    criterion: str


Sections = dict[str, list[int]]  # the columns, by the key of the criterion that they are for


class _Family(NamedTuple):
    """The sections of one vector of one group."""

    sections: Sections
    criteria: set[str]


def drop_abandoned_sections(sheet: Sheet, findings: Findings) -> None:
    """Each respondent's choice says which section counts. Their cells in others are emptied."""
    dropped = []
    for header, row in sheet.top_rows():
        for sections, criteria in _families(row):
            rows = sheet.rows_below(header)
            for number, chosen in _choices(rows, sections, criteria).items():
                cells = sheet.rows[number]
                left = [c for end, own in sections.items() if end != chosen for c in own]
                stale = [column for column in left if cells.pop(column, None) is not None]
                dropped += [(number, ends) for ends in stretches(stale)]
    if dropped:
        ranges = (
            ":".join(cell_name((number, column)) for column in dict.fromkeys(ends))
            for number, ends in sorted(dropped)
        )
        findings.notice(
            "unused_cells",
            sheet.location(),
            f"not read: the cells {listed(ranges, _MOST_NAMED)}. They are in the section for "
            "another best or worst than their respondent chose, as when someone goes back and "
            "changes that choice.",
        )


def _headings(header: Row) -> dict[int, _Heading]:
    matches = ((c, _GRID_ROW.fullmatch(v)) for c, v in header.items() if isinstance(v, str))
    return {c: _Heading(c, name_key(m[1]), name_key(m[2])) for c, m in matches if m}


def _families(header: Row) -> Iterator[_Family]:
    """Neighbouring sections that ask the same but for their own criterion."""
    found = _headings(header)
    for left, right in stretches(sorted(found)):
        headings = [found[column] for column in range(left, right + 1)]
        criteria = {heading.criterion for heading in headings}
        is_alike = len({heading.question for heading in headings}) == 1
        families = defaultdict(list)
        for section in _sections(headings, len(criteria)):
            question, columns = section[0].question, [heading.column for heading in section]
            # A section leaves out its own criterion, or else names it in the question.
            lacking = criteria - {heading.criterion for heading in section}
            for end in sorted(lacking or criteria) if len(lacking) < 2 else ():
                patterns = [] if is_alike else _patterns(question, end)
                for pattern in dict.fromkeys([*patterns, *[question] * len(lacking)]):
                    families[pattern].append((end, columns))
        taken: set[int] = set()
        for family in sorted(families.values(), key=len, reverse=True):
            own = {column for _, columns in family for column in columns}
            if 1 < len(family) == len(dict(family)) and taken.isdisjoint(own):
                taken |= own
                yield _Family(dict(family), criteria)


def _patterns(question: str, end: str) -> list[str]:
    """The question with a gap for the name. That may also be another word, or a part of one.

    how much more important is a than the others?      how much more important is … than
                                                       how much more import…nt is a than
    """
    name = re.escape(end)
    each = [question[: m.start()] + _GAP + question[m.end() :] for m in re.finditer(name, question)]
    whole = re.sub(rf"(?<!\w){name}(?!\w)", _GAP, question)
    return [own for own in (whole, question.replace(end, _GAP), *each) if own != question]


def _sections(headings: list[_Heading], criteria: int) -> Iterator[list[_Heading]]:
    """Where the sections' questions are worded alike, only their length tells them apart."""
    for _, run in groupby(headings, lambda heading: heading.question):
        own = list(run)
        size = len(own) if len(own) <= criteria else max(criteria - 1, 1)
        yield from (own[i : i + size] for i in range(0, len(own), size))


def _choices(rows: list[tuple[int, Row]], sections: Sections, criteria: set[str]) -> dict[int, str]:
    """By row, from the nearest column at the left that foretells which section is filled."""
    filled = {
        number: ends
        for number, row in rows
        if (ends := {end for end, own in sections.items() if not row.keys().isdisjoint(own)})
    }
    for column in reversed(range(min(map(min, sections.values())))):
        typed = ((n, name_key(text_of(row[column]))) for n, row in rows if column in row)
        chosen = {number: name for number, name in typed if name in criteria and number in filled}
        if sum(name in filled[number] for number, name in chosen.items()) >= MOST * len(filled):
            return chosen
    return {}
