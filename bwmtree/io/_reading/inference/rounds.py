"""The same questions may be asked several times, as rounds or scenarios. Each time is a block."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache

from bwmtree._text import name_key
from bwmtree.io._reading.inference.answers import Answer, Group
from bwmtree.io._reading.inference.runs import Run
from bwmtree.io._reading.words.lexicon import WORDS, is_one_of

_ROUND = "|".join(WORDS["round"])
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_SPELT = {
    form: number
    for number, forms in enumerate(("i first 1st", "ii second 2nd", "iii third 3rd", "iv"), 1)
    for form in forms.split()
}
OCCASION = re.compile(
    rf"\b(?:(?:{_ROUND})[ _#-]*(\d\d?)|(?:{_ROUND}) ([a-h]|[ivx]+)|({'|'.join(_SPELT)}) round"
    rf"|{'|'.join(WORDS['occasion'])}|\d+ {_MONTH}|{_MONTH} \d+|\d+(?:[-/.]\d+){{2}}|20\d\d)\b",
    re.IGNORECASE,
)


def number_in(title: str) -> int | None:
    """2 for `Round 2`, `Round II` or `Second round`."""
    mark = OCCASION.search(title)
    typed = next(filter(None, mark.groups()), "").lower() if mark else ""
    return (int(typed) if typed.isdigit() else _SPELT.get(typed)) or None


def number_by_titles(groups: Sequence[Group], answers: Sequence[Answer]) -> None:
    """`Round 3` is block 3 wherever it stands. Other titles count in order."""
    parents = {group.parent for group in groups}

    @cache
    def mark_of(run: Run) -> str | None:
        titles = (text for heading, text in run.titles if _may_date(heading, text, parents))
        return next((found[0] for found in map(OCCASION.search, titles) if found), None)

    marks: dict[Answer, str] = {}
    above: dict[object, str] = {}  # it holds for the tables below, up to the next
    for answer in answers:
        mark = next(filter(None, (mark_of(vector.run) for vector in answer.pair.vectors)), None)
        if mark and not answer.run.key[0]:
            above[answer.sheet] = mark
        if mark := mark or above.get(answer.sheet):
            marks[answer] = mark
    numbers = {name_key(mark): number_in(mark) for mark in marks.values()}
    times = max(len({name_key(marks[a]) for a in own.answers if a in marks}) for own in groups)
    # More marks than any group has times of asking only count the tables.
    if len(numbers) > times or (times < 2 and not all(numbers.values())):
        return
    if not all(numbers.values()):
        numbers = {mark: i for i, mark in enumerate(numbers, 1)}
    for answer, mark in marks.items():
        answer.block, answer.occasion = numbers[name_key(mark)], mark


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
