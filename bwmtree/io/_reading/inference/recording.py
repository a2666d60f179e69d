"""A group's answers as records, with their cells marked as used."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache

from bwmtree._text import position_of
from bwmtree.io._reading.evidence import spelt_alike
from bwmtree.io._reading.groups.outlined import Tree
from bwmtree.io._reading.groups.part import Part
from bwmtree.io._reading.inference.answers import Answer, Group
from bwmtree.io._reading.inference.margins import Stub
from bwmtree.io._reading.inference.runs import Run
from bwmtree.io._reading.inference.sides import ENDS, choice_stubs
from bwmtree.io._reading.records import Record, with_role
from bwmtree.io._reading.words.lexicon import is_one_of, vector_in
from bwmtree.solvers._judgments import VECTORS


def part_of(
    group: Group, respelt: Mapping[str, str], elsewhere: set[str], tree: Tree | None
) -> Part:
    """`elsewhere` are the criteria of other groups, whose columns this one may leave empty."""
    choices = cache(choice_stubs)
    records: list[Record] = []
    for answer in group.answers:
        own = _records(answer, respelt, elsewhere)
        for end, vectors in zip(ENDS, (answer.pair, answer.pair[::-1]), strict=True):
            run = (vectors[0] or answer.pair.first).run
            if stub := choices(run).get(end):
                # Beside two rows, it may be typed in either.
                lines = (v.line for v in vectors if v and v.run.band is run.band)
                if (line := next((own for own in lines if own in stub.typed), None)) is not None:
                    location = run.view.sheet.location(run.view.address(line, stub.place))
                    chosen = stub.typed[line]
                    _declare(own, end, (tree and tree.match(chosen)) or chosen, location)
        records += own
    _mark(group)
    titles = dict.fromkeys(text for _, text in group.answers[0].titles())
    return Part(records, list(titles), group.is_stated)


def _records(answer: Answer, respelt: Mapping[str, str], elsewhere: set[str]) -> list[Record]:
    x, y = answer.x, answer.y
    first, second = (vector or answer.pair.first for vector in answer.pair)
    x_at = first.run.addresses(first.line)
    y_at = spelt_alike(x_at, second.run.addresses(second.line))
    if respelt:
        y_at |= {respelt[name]: at for name, at in y_at.items() if name in respelt}
    names = x if x.keys() == y.keys() else _in_one_order(list(x), list(y))
    sheet, y_sheet = first.run.view.sheet, second.run.view.sheet
    stub = next((s for s in first.run.stubs if is_one_of(s.heading, "segment")), None)
    segment = (stub.typed.get(first.line) or stub.typed.get(second.line)) if stub else None
    expert, parent = answer.expert, answer.parent
    records = [
        Record(
            sheet,
            expert,
            parent,
            name,
            at := x_at.get(name) or first.start,
            x.get(name),
            at,
            y.get(name),
            y_at.get(name) or second.start,
            y_sheet,
            segment,
        )
        for name in names
    ]
    if elsewhere:
        records = [r for r in records if r.is_judged or r.criterion not in elsewhere]
    return [record._replace(turn=answer.turn) for record in records] if answer.turn else records


def _in_one_order(x: list[str], y: list[str]) -> list[str]:
    for i, name in enumerate(y):
        if name not in x:
            x.insert(i, name)
    return x


def _declare(records: list[Record], end: str, chosen: str, location: str) -> None:
    """Without self-comparisons, and with best over worst asked once, no cell is the best's."""
    names = [record.criterion for record in records]
    has_all = all(r.x is not None for r in records) and sum(r.y is None for r in records) == 1
    if end == "best" and has_all and position_of(chosen.partition(";")[0], names) is None:
        records.insert(0, records[0]._replace(criterion=chosen, x=None, y=None, role=None))
    with_role(records, end, chosen, location)


def _mark(group: Group) -> None:
    lines: dict[tuple[Run, int], list[int]] = defaultdict(list)
    kept: dict[Run, set[str]] = defaultdict(set)
    for answer in group.answers:
        for side, vector in enumerate(answer.pair):
            if vector:
                lines[vector.run, side].append(vector.line)
                if not kept[vector.run]:
                    kept[vector.run] = {*answer.x, *answer.y}
    names = {group.parent, *(answer.expert for answer in group.answers)}
    for (run, side), own in lines.items():
        dropped = run.places.keys() - kept[run] if len(run.places) > len(kept[run]) else ()
        unused = {run.places[name] for name in dropped}
        places = [place for place in run.all_places if place not in unused]
        _use(run, own, places, VECTORS[side])
        headers = [margin.line for margin in run.margins.lines]
        _use(run, headers, [*places, *_corner(run)], "name")
        for stub in run.stubs:
            if role := _role_of(stub, run, own[0], names):
                _use(run, own, [stub.place], role)
                _use(run, headers, [stub.place], "name")


def _corner(run: Run) -> list[int]:
    lead_in = run.margins.lead_in(run.all_places[0])
    return [place for place in lead_in if run.view.is_down or place not in run.band.stubs]


def _role_of(stub: Stub, run: Run, line: int, names: set[str | None]) -> str | None:
    for end, own in choice_stubs(run).items():
        if own is stub:
            return end
    if is_one_of(stub.heading, "segment"):
        return "segment"
    text = stub.filled.get(line, "")
    is_read = text in names or vector_in(text) or is_one_of(stub.heading, "parent")
    return (
        "name"
        if is_read or (stub.place < run.all_places[0] and (run.view.is_down or not stub.heading))
        else None
    )


def _use(run: Run, lines: list[int], places: list[int], role: str) -> None:
    run.view.sheet.use(*((places, lines) if run.view.is_down else (lines, places)), role)
