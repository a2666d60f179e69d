"""The pairs of a file's readings, sorted into groups, each with what its labels say of it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache

from bwmtree._text import name_key
from bwmtree.io._reading.evidence import Values, spelt_alike
from bwmtree.io._reading.groups.titles import Parents, mostly_same
from bwmtree.io._reading.inference.pairing import Pair
from bwmtree.io._reading.inference.readings import Reading
from bwmtree.io._reading.inference.runs import Run
from bwmtree.io._reading.records import DASHES
from bwmtree.io._reading.sheets.cells import Sheet
from bwmtree.io._reading.words.lexicon import end_in, is_one_of

_NEAR = 4  # stubs


@dataclass(eq=False, slots=True)
class Answer:
    pair: Pair
    reading: Reading
    x: Values
    y: Values
    parent: str | None = None
    expert: str | None = None
    segment: str | None = None
    block: int | None = None  # which time of asking
    occasion: str = ""  # the title of that time
    turn: int = 0

    @property
    def vectors(self) -> tuple[Values, Values]:
        return self.x, self.y

    @property
    def run(self) -> Run:
        return self.pair.first.run

    @property
    def sheet(self) -> Sheet:
        return self.run.view.sheet

    @property
    def judged(self) -> frozenset[str]:
        x, y = self.x, self.y
        if x.keys() == y.keys() and DASHES.isdisjoint(x.values()):
            return frozenset(x)
        return frozenset(n for own in (x, y) for n, value in own.items() if value not in DASHES)

    def titles(self) -> Iterator[tuple[str, str]]:
        for vector in self.pair.vectors:
            yield from vector.run.titles


@dataclass(eq=False)
class Group:
    criteria: frozenset[str]  # as judged in its first answer
    parent: str | None
    answers: list[Answer] = field(default_factory=list)
    is_stated: bool = False  # by a column of parents, so that it needs no confirming


def groups_of(readings: Sequence[Reading], pairs: Sequence[list[Pair]]) -> list[Group]:
    """In the order in which they stand, as do their answers."""
    answers = [
        _answer(p, reading) for reading, own in zip(readings, pairs, strict=True) for p in own
    ]
    sheets = {sheet: i for i, sheet in enumerate(dict.fromkeys(own.sheet for own in answers))}
    answers.sort(key=lambda own: (sheets[own.sheet], min(v.start for v in own.pair.vectors)))
    usual: dict[frozenset[str], frozenset[str]] = {}
    alike: dict[frozenset[str], list[Answer]] = defaultdict(list)
    for answer in answers:
        if (judged := answer.judged) not in usual:
            kin = (own for own in alike if alike[own][0].reading is answer.reading)
            usual[judged] = next((own for own in kin if mostly_same(own, judged)), judged)
        alike[usual[judged]].append(answer)
    parents = Parents(name for names in usual for name in names)
    return [group for names, own in alike.items() for group in _by_parent(names, own, parents)]


def _answer(pair: Pair, reading: Reading) -> Answer:
    x, y = (vector.values() if vector else {} for vector in pair)
    return Answer(pair, reading, x, spelt_alike(x, y))


def _by_parent(criteria: frozenset[str], answers: list[Answer], parents: Parents) -> list[Group]:
    """The same criteria may be judged under several parents, as alternatives are."""
    own = frozenset(name for answer in answers[:1] for name in (*answer.x, *answer.y)) & criteria

    @cache
    def named(text: str) -> str | None:
        return parents.stated_in(text, own)

    @cache
    def by_titles(*runs: Run) -> str | None:
        titles = (text for run in runs for _, text in run.titles)
        return next(filter(None, map(named, titles)), None)

    columns = [_in_column(answer) for answer in answers]
    is_stated = all(columns) and len(set(map(name_key, columns))) == 1
    stubs = {run: _stubs_of_parents(run, named) for run in {answer.run for answer in answers}}
    groups: dict[str | None, Group] = {}
    before: dict[Sheet, str | None] = {}
    for answer, column in zip(answers, columns, strict=True):
        beside = (named(stub.get(answer.pair.first.line, "")) for stub in stubs[answer.run])
        parent = (
            named(column) or (column if is_stated else None) or next(filter(None, beside), None)
        )
        parent = parent or by_titles(*(vector.run for vector in answer.pair.vectors))
        answer.parent = before[answer.sheet] = parent or before.get(answer.sheet)
        if answer.parent not in groups:
            groups[answer.parent] = Group(criteria, answer.parent, [], bool(column and parent))
        groups[answer.parent].answers.append(answer)
    return list(groups.values())


def _in_column(answer: Answer) -> str:
    """What a column with a heading such as `parent` has for it."""
    run, line = answer.pair.first
    if run.parent_stub:
        return run.parent_stub.filled[line]
    return next((text for heading, text in run.titles if is_one_of(heading, "parent")), "")


def _stubs_of_parents(run: Run, named: Callable[[str], str | None]) -> list[dict[int, str]]:
    """Those that name a criterion at first or at last, unless as somebody's best or worst."""
    ends = run.lines[0], run.lines[-1]
    return [
        stub.filled
        for stub in run.stubs[:_NEAR]
        if not (end_in(stub.heading) or is_one_of(stub.heading, "expert", "identity"))
        and any(named(stub.filled[line]) for line in ends)
        and (run.view.is_down or not run.margins.has_steps_before(stub.place, run.all_places[0]))
    ]
