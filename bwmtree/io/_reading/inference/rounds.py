"""The same questions may be asked several times, as rounds or scenarios. Each time is a block."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from bwmtree._text import name_key
from bwmtree.io._reading.inference.answers import Answer, Group
from bwmtree.io._reading.words.lexicon import WORDS, is_one_of

_ROUND = "|".join(WORDS["round"])
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
OCCASION = re.compile(
    rf"\b(?:(?:{_ROUND})[ _#-]*(?P<number>\d\d?)|(?:{_ROUND}) (?:[a-h]|[ivx]+)"
    rf"|(?:first|second|third|1st|2nd|3rd) round|{'|'.join(WORDS['occasion'])}"
    rf"|\d+ {_MONTH}|{_MONTH} \d+|\d+(?:[-/.]\d+){{2}})\b",
    re.IGNORECASE,
)


def number_by_titles(groups: Sequence[Group], answers: Sequence[Answer]) -> dict[int, str]:
    """`Round 3` is block 3 wherever it stands. Other titles count in order. Returns them."""
    parents = {group.parent for group in groups}
    marks: dict[Answer, re.Match[str]] = {}
    above: dict[object, re.Match[str]] = {}  # it holds for the tables below, up to the next
    for answer in answers:
        titles = (text for heading, text in answer.titles() if _may_date(heading, text, parents))
        mark = next(filter(None, map(OCCASION.search, titles)), None)
        if mark and not answer.run.key[0]:
            above[answer.sheet] = mark
        if mark := mark or above.get(answer.sheet):
            marks[answer] = mark
    is_numbered = all(mark["number"] for mark in marks.values())
    differ = any(len({name_key(marks[a][0]) for a in g.answers if a in marks}) > 1 for g in groups)
    if not (is_numbered or differ):
        return {}
    order = list(dict.fromkeys(name_key(mark[0]) for mark in marks.values()))
    for answer, mark in marks.items():
        answer.block = int(mark["number"]) if is_numbered else order.index(name_key(mark[0])) + 1
    return {answer.block or 0: mark[0] for answer, mark in marks.items()}


def _may_date(heading: str, text: str, parents: set[str | None]) -> bool:
    """A column's value is chosen by `where`, and a parent may be called Baseline."""
    return text not in parents and (not heading or not is_one_of(heading, "round", "expert"))


def number_by_place(group: Group) -> None:
    """Where no title says so, a table that the same experts fill in again is the next block."""
    if any(answer.block for answer in group.answers):
        return
    sheets: dict[object, dict[object, list[Answer]]] = defaultdict(lambda: defaultdict(list))
    for answer in group.answers:
        run = answer.run
        sheets[answer.sheet][run.band, run.all_places[0]].append(answer)
    for tables in (list(own.values()) for own in sheets.values() if len(own) > 1):
        first = _who(tables[0])
        is_abreast = len({table[0].pair.first.start[0] for table in tables}) == 1
        are_panels = is_abreast or any(len(table) > 1 for table in tables)
        if are_panels and all(2 * len(_who(t) & first) >= len(_who(t)) for t in tables[1:]):
            for block, table in enumerate(sorted(tables, key=_position), 1):
                for answer in table:
                    answer.block = block


def _who(answers: Iterable[Answer]) -> set[str]:
    return {name_key(answer.expert or "") for answer in answers}


def _position(table: list[Answer]) -> tuple[int, int]:
    run = table[0].run
    return run.view.address(run.band.header, run.all_places[0])
