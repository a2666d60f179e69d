"""Whose each answer is: by a heading that says so, a margin that tells them apart, or place."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations

from bwmtree._text import name_key
from bwmtree.io._format.addresses import column_letters
from bwmtree.io._reading.inference.answers import Answer, Group
from bwmtree.io._reading.inference.margins import Stub
from bwmtree.io._reading.inference.rounds import OCCASION
from bwmtree.io._reading.inference.runs import Run
from bwmtree.io._reading.records import is_placeholder
from bwmtree.io._reading.sheets.cells import Date, Sheet
from bwmtree.io._reading.words.lexicon import (
    expert_columns,
    is_numbered,
    is_one_of,
    vector_in,
    without_vector,
)
from bwmtree.io._reading.words.mentions import names_in, without_name

Names = list[str]  # one for each answer; empty where it has none

_TIME = re.compile(r"\d:\d\d")
_LONGEST_NAME = 60
_MOST_MARGINS = 6
_DISTINCT = 0.8  # of the answers; a name that comes twice is then reported


def name_experts(groups: Sequence[Group], answers: Sequence[Answer]) -> None:
    """`answers` are all of them, in the order in which they stand."""
    tables: dict[Sheet, dict[Group, list[Answer]]] = defaultdict(lambda: defaultdict(list))
    for group in groups:
        for answer in group.answers:
            tables[answer.sheet][group].append(answer)
    in_order = defaultdict(list)
    for answer in answers:
        in_order[answer.sheet].append(answer)
    for sheet, own in tables.items():
        _name_on_sheet(list(own.values()), in_order[sheet])


def _name_on_sheet(tables: list[list[Answer]], in_order: list[Answer]) -> None:
    is_panel = any(
        len({(a.block, _row(a)) for a in own}) > len({a.block for a in own}) for own in tables
    )
    headed = [_by_heading(own, is_panel) for own in tables]
    found = [
        h or (_telling(own) if is_panel else []) for h, own in zip(headed, tables, strict=True)
    ]
    panels = [set(map(name_key, names)) for names in found if names]
    if not any(headed) and not all(own & panels[0] for own in panels):
        found = [[] for _ in tables]  # they tell tables apart, as `Table 3` does, and not people
    for answers, names in zip(tables, found, strict=True):
        for answer, name in zip(answers, names, strict=False):
            answer.expert = name or None
    _repeat_from_above(tables, in_order)
    for answers in tables if is_panel or _is_export(in_order[0]) else ():
        counts = Counter[int | None]()
        is_by_place = len(tables) == 1 or all(map(_is_one_row, answers))
        for answer in answers:
            counts[answer.block] += 1
            if answer.expert is None:
                answer.expert = _place(answer) if is_by_place else f"E{counts[answer.block]}"


def _is_export(answer: Answer) -> bool:
    """A response with its time may come again in a later export, so it is not its file's alone."""
    cells = answer.sheet.rows[answer.pair.first.start[0]].values()
    return _is_one_row(answer) and any(
        isinstance(cell, Date) or _TIME.search(str(cell)) for cell in cells
    )


def _row(answer: Answer) -> object:
    """What a form's blocks have in common for one respondent."""
    run, line = answer.pair.first
    return (run.band, line) if _is_one_row(answer) else answer.pair.first.start


def _is_one_row(answer: Answer) -> bool:
    x, y = answer.pair
    if x and y:
        return x.line == y.line and x.run.band is y.run.band and not x.run.view.is_down
    return bool(answer.run.key[0])


def _place(answer: Answer) -> str:
    row, column = answer.pair.first.start
    lines = {vector.line for vector in answer.pair.vectors}
    is_column = answer.run.view.is_down and len(answer.run.lines) > len(lines)
    return f"{answer.sheet.name} " + (
        f"column {column_letters(column)}" if is_column else f"row {row}"
    )


def _repeat_from_above(tables: list[list[Answer]], in_order: list[Answer]) -> None:
    """A name that is typed once holds for that expert's further groups."""
    table_of = {answer: i for i, own in enumerate(tables) for answer in own}
    taken = {(a.expert, a.block, table_of[a]) for a in in_order}
    last = None
    for answer in in_order:
        key = last, answer.block, table_of[answer]
        if answer.expert is None and last and key not in taken and not _is_one_row(answer):
            answer.expert = last
            taken.add(key)
        last = answer.expert


def _by_heading(answers: list[Answer], is_panel: bool) -> Names:
    """On one person's sheet, `Name: Ana` may be left over from a copy, so only a column counts."""
    run = answers[0].run
    stubs = [stub.heading for stub in run.stubs] if is_panel or not run.view.is_down else []
    titles = [heading for heading, _ in run.titles] if is_panel or run.view.is_down else []
    headings = [*stubs, *titles]
    for i in expert_columns(dict(enumerate(headings))):
        names = _under(headings[i], answers) if i < len(stubs) else _titled(headings[i], answers)
        given = [name for name in names if not is_placeholder(name)]
        if is_one_of(headings[i], "expert"):
            if given:
                return [_without_vector(name) or name for name in names]
        elif 2 * len(given) >= len(names) and 3 * len(set(given)) >= len(given):
            return names
    return []


def _under(heading: str, answers: list[Answer]) -> Names:
    @cache
    def stub_of(run: Run) -> Stub | None:
        return next((stub for stub in run.stubs if stub.heading == heading), None)

    return [_typed(answer, stub_of) for answer in answers]


def _typed(answer: Answer, stub_of: Callable[[Run], Stub | None]) -> str:
    """A second text, beside the other vector of the same table, says what kind of expert it is."""
    texts = [
        text
        for run, line in sorted(answer.pair.vectors, key=lambda vector: vector.line)
        if (stub := stub_of(run)) and (text := stub.typed.get(line))
    ]
    return texts[0] if texts else ""


def _titled(heading: str, answers: list[Answer]) -> Names:
    return [next((text for h, text in own.titles() if h == heading), "") for own in answers]


def _without_vector(text: str) -> str:
    vector = vector_in(text)
    return without_vector(text, vector) if vector and text != "Bo" else text  # Bo is a first name


def _telling(answers: list[Answer]) -> Names:
    """The first margin whose texts differ from answer to answer, and may be names."""
    criteria, parent = tuple(answers[0].x | answers[0].y), answers[0].parent

    @cache
    def as_name(text: str) -> str:
        label, _, rest = text.partition(": ")
        text = rest if rest and is_one_of(label, "expert", "identity") else text
        text = without_name(_without_vector(text), parent)
        text = OCCASION.sub("", text).strip(" ,:;()-–") if answers[0].block else text
        is_name = len(text) <= _LONGEST_NAME and not _TIME.search(text)
        return text if is_name and not is_placeholder(text) else ""

    wanted = len({(answer.block, _row(answer)) for answer in answers})
    margins = [list(map(as_name, texts)) for texts in _margins(answers)]
    margins = [
        names
        for names in margins
        if len(set(names)) > 1 and not all(names_in(name, criteria) for name in names[:5])
    ]
    found = [names for names in margins if _tell_apart(names, answers, wanted)]
    return min(found, key=_unlike_names) if found else _crossed(margins, answers)


def _tell_apart(names: Names, answers: list[Answer], wanted: int) -> bool:
    """Also where each table lists the same names again."""
    distinct = {(a.block, name_key(name)) for a, name in zip(answers, names, strict=True) if name}
    if len({(a.block, _row(a), name) for a, name in zip(answers, names, strict=True)}) > wanted:
        return False  # one respondent's row would have several names
    tables = len({answer.run for answer in answers})
    return len(distinct) >= _DISTINCT * wanted or set(Counter(names).values()) == {tables} != {1}


def _crossed(margins: list[Names], answers: list[Answer]) -> Names:
    """Each name of one margin beside each of another: the experts, and the times of asking."""
    for names, times in combinations(margins, 2):
        pairs = set(zip(names, times, strict=True))
        if len(pairs) == len(answers) == len(set(names)) * len(set(times)):
            names, times = sorted((names, times), key=lambda own: -len(set(own)))
            order = list(dict.fromkeys(times))
            for answer, time in zip(answers, times, strict=True):
                answer.block, answer.occasion = order.index(time) + 1, time
            return names
    return []


def _unlike_names(names: Names) -> tuple[bool, bool, int]:
    is_expert = is_numbered(names[0], "numbered expert")
    return not is_expert, not any(map(str.isalpha, "".join(names))), names.count("")


def _margins(answers: list[Answer]) -> Iterator[Names]:
    """The stubs from the sheet's edge inwards, then headed columns, then the nearest titles."""
    run = answers[0].run
    before = [i for i, stub in enumerate(run.stubs) if stub.place < run.all_places[0]]
    after = range(len(before), len(run.stubs))
    for i in [*before[::-1], *after][: 2 * _MOST_MARGINS]:
        yield [_typed(a, lambda own: next(iter(own.stubs[i:]), None)) for a in answers]  # noqa: B023
    for heading in dict.fromkeys(heading for heading, _ in run.titles if heading):
        yield _titled(heading, answers)
    for side in (0, 1):
        runs = [(answer.pair[side] or answer.pair.first).run for answer in answers]
        for i in range(_MOST_MARGINS):
            yield [own.titles[i][1] if i < len(own.titles) - 1 else "" for own in runs]


def number_turns(group: Group) -> None:
    """Which of an expert's several answers counts is decided later, with the rest of the panel."""
    counts = Counter[object]()
    for answer in group.answers:
        key = answer.sheet, name_key(answer.expert or "")
        answer.turn = counts[key]
        counts[key] += 1
