"""The ways to tell which of a group's vectors are best-to-others, and which others-to-worst."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from enum import IntEnum
from functools import cache
from itertools import combinations
from typing import NamedTuple

from bwmtree._text import name_key, position_of
from bwmtree.io._reading.inference.margins import Stub
from bwmtree.io._reading.inference.runs import SAMPLE, Run, Vector
from bwmtree.io._reading.records import DASHES, step_of
from bwmtree.io._reading.words.lexicon import VECTOR_OF_END, end_in, side_in, vector_in
from bwmtree.solvers._judgments import VECTORS

ENDS = tuple(VECTOR_OF_END)
_MOST_STUBS = 6  # further off, a stub is about the expert and not about the vector
_FEW_LINES = 4

Side = int | None  # 0 for best-to-others, 1 for others-to-worst


class Told(IntEnum):
    NOT = 0  # the sides may be the wrong way round
    IN_PASSING = 1  # by the words best and worst, or by the experts' choices of them
    BY_NAME = 2  # BO, others to worst


class Sides(NamedTuple):
    of: list[Side]  # each vector's
    told: Told = Told.NOT
    labels: tuple[str, ...] = ()  # what tells the two apart, in whatever language


def by_name(text: str) -> Side:
    return VECTORS.index(vector) if (vector := vector_in(text)) else None


def in_passing(text: str) -> Side:
    return VECTORS.index(vector) if (vector := side_in(text)) else None


def told_sides(vectors: Sequence[Vector]) -> Iterator[Sides]:
    """By plain English labels, and by each expert's choice of the best and the worst."""
    runs = list(dict.fromkeys(vector.run for vector in vectors))
    chosen = _as_when_asked_before({run: _by_choices(run) for run in runs})
    for side_of, told in ((by_name, Told.BY_NAME), (in_passing, Told.IN_PASSING)):
        for has_stubs in (True, False):
            lines = {run: side_of_lines(run, side_of, has_stubs) for run in runs}
            sides = [lines[run](line) for run, line in vectors]
            pairs = zip(sides, vectors, strict=True)
            is_opposed = any(s is not None and chosen[v.run] == 1 - s for s, v in pairs)
            yield Sides(sides, told if told is Told.BY_NAME or not is_opposed else Told.NOT)
    yield Sides([chosen[vector.run] for vector in vectors], Told.IN_PASSING)


def _as_when_asked_before(sides: dict[Run, Side]) -> dict[Run, Side]:
    """A question that comes again is the same vector, however carelessly it was answered."""
    stems = {run: run.key[0].rstrip(" 0123456789") for run in sides}
    known = {stems[run]: side for run, side in sides.items() if stems[run] and side is not None}
    return {run: known.get(stems[run]) if side is None else side for run, side in sides.items()}


def side_of_lines(
    run: Run, side_of: Callable[[str], Side] = in_passing, has_stubs: bool = True
) -> Callable[[int], Side]:
    """The nearest label decides. One expert called Bo does not make a stub one of vectors."""
    for stub in run.stubs[:_MOST_STUBS] if has_stubs else ():
        texts = (stub.filled.get(line, "") for line in run.lines[:SAMPLE])
        sides = [None if text in run.places else side_of(text) for text in texts]
        named = set(sides) - {None}
        if 3 * sides.count(None) <= 2 * len(sides) and (len(named) == 2 or len(sides) == 1):
            typed = sum(line in stub.typed for line in run.lines[:SAMPLE])
            own = stub.typed if 2 * typed > len(sides) else stub.filled
            return lambda line, own=own: side_of(own.get(line, ""))  # type: ignore[misc]
    side = next((s for _, text in run.titles if (s := side_of(text)) is not None), None)
    return lambda _: side


def choice_stubs(run: Run) -> dict[str, Stub]:
    """By end, the nearest stub whose heading asks for it and whose texts are these criteria."""
    found: dict[str, Stub] = {}
    near = run.margins.lead_in(run.all_places[0]) if run.view.is_down else None
    for stub in (stub for stub in run.stubs if near is None or stub.place in near):
        if (end := end_in(stub.heading)) and end not in found and names_criteria(stub, run):
            found[end] = stub
    return found


def names_criteria(stub: Stub, run: Run) -> bool:
    """Whether it does in most lines. A vector may lack its own end, as one of two does."""
    texts = [stub.typed[line] for line in run.lines[:SAMPLE] if line in stub.typed]
    names = list({*run.places, *run.siblings})
    hits = sum(position_of(re.split("[;,]", text)[0], names) is not None for text in texts)
    hits = max(hits, sum(position_of(text, names) is not None for text in texts))
    return 2 * hits >= max(len(texts), 1)


def _by_choices(run: Run) -> Side:
    """The end whose chosen criterion has the 1, or no judgment, in nearly every line."""
    fitting = []
    for end, stub in choice_stubs(run).items():
        hits = []
        for line in (line for line in run.lines[:SAMPLE] if line in stub.typed):
            values = run.values(line)
            position = position_of(stub.typed[line], list(values))
            own = None if position is None else list(values.values())[position]
            hits.append(own in DASHES or step_of(own) == 1)
        if 3 * sum(hits) > 2 * len(hits):
            fitting.append(ENDS.index(end))
    return fitting[0] if len(fitting) == 1 else None


def untold_sides(vectors: Sequence[Vector]) -> Iterator[Sides]:
    """By any label that takes two values, and then by where the vectors stand."""
    runs = {run: i for i, run in enumerate(dict.fromkeys(vector.run for vector in vectors))}
    names = sorted({name for run in runs for name in run.places}, key=len, reverse=True)
    varying = re.compile("|".join([*map(re.escape, names), r"\d+"]))

    @cache
    def lasting(text: str) -> str:
        return name_key(varying.sub("", text))

    for i in range(_MOST_STUBS):
        stubs = ((run.stubs[i : i + 1], line) for run, line in vectors)
        yield from _by_label([lasting(s[0].filled.get(line, "")) if s else "" for s, line in stubs])
        titles = {run: lasting(run.titles[i][1]) for run in runs if i < len(run.titles)}
        yield from _by_label([titles.get(vector.run, "") for vector in vectors])
    first = vectors[0].run.view.is_down
    yield Sides([int(vector.run.view.is_down != first) for vector in vectors])
    places = {run: {line: i for i, line in enumerate(run.lines)} for run in runs}
    in_run = [(places[run][line], len(run.lines)) for run, line in vectors]
    yield Sides([i % 2 for i, _ in in_run])
    yield Sides([runs[vector.run] % 2 for vector in vectors])
    yield Sides([2 * i // count for i, count in in_run])
    yield Sides([2 * runs[vector.run] // len(runs) for vector in vectors])
    if max(count for _, count in in_run) <= _FEW_LINES:  # such as two vectors and their ranks
        for pair in combinations(range(_FEW_LINES), 2):
            yield Sides([pair.index(i) if i in pair else None for i, _ in in_run])


def _by_label(texts: list[str]) -> Iterator[Sides]:
    usual = [text for text, count in Counter(texts).items() if _FEW_LINES * count >= len(texts)]
    for pair in combinations(usual, 2):
        yield Sides([pair.index(text) if text in pair else None for text in texts], Told.NOT, pair)
