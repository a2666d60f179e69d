"""Which vector goes with which."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from bwmtree._text import name_key
from bwmtree.io._reading.inference.runs import SAMPLE, ObjectRun, Run, Vector
from bwmtree.io._reading.inference.sides import Side

Item = TypeVar("Item")
Texts = list[list[str]]  # for each margin, what it says of each item


class Pair(NamedTuple):
    """An answer. One that is half given lacks a vector."""

    x: Vector | None
    y: Vector | None

    @property
    def vectors(self) -> list[Vector]:
        return [vector for vector in self if vector]

    @property
    def first(self) -> Vector:
        return self.vectors[0]


def pair_up(vectors: Sequence[Vector], sides: Sequence[Side]) -> list[Pair]:
    lines: dict[Run, tuple[list[int], list[int]]] = {}
    for (run, line), side in zip(vectors, sides, strict=True):
        if side is not None:
            (lines.get(run) or lines.setdefault(run, ([], [])))[side].append(line)
    pairs = [pair for run, own in lines.items() if all(own) for pair in _of_runs(run, run, *own)]
    x_runs, y_runs = ([run for run, own in lines.items() if not own[1 - s]] for s in (0, 1))
    xs, ys = (
        [Vector(run, line) for run in runs for line in lines[run][side]]
        for side, runs in enumerate((x_runs, y_runs))
    )
    if xs and ys and isinstance(xs[0].run, ObjectRun):
        by_line = _by_key(xs, ys, [own.line for own in xs], [own.line for own in ys])
        return pairs + sorted((Pair(*own) for own in by_line), key=lambda own: own.first.line)
    if len(x_runs) != len(y_runs) and len(xs) == len(ys):  # a matrix, and a list for each expert
        return pairs + list(map(Pair, xs, ys))
    for x, y in _matched(x_runs, y_runs, _titles(x_runs), _titles(y_runs)):
        pairs += _of_runs(x, y, lines[x][0] if x else [], lines[y][1] if y else [])
    return pairs


def _of_runs(x: Run | None, y: Run | None, xs: list[int], ys: list[int]) -> Iterator[Pair]:
    matched: Sequence[tuple[int | None, int | None]]
    if len(xs) == len(ys) == 1:
        matched = [(xs[0], ys[0])]
    elif x and y and x is not y and x.band is y.band and _share_stubs(x, y):
        matched = _by_key(xs, ys, xs, ys)
    else:
        matched = _matched(xs, ys, _stubs(x, xs), _stubs(y, ys))
    for first, second in matched:
        yield Pair(
            Vector(x, first) if x and first is not None else None,
            Vector(y, second) if y and second is not None else None,
        )


def _share_stubs(x: Run, y: Run) -> bool:
    """As in a form's export. Of two tables abreast, each lists the experts in its own order."""
    return not x.view.is_down and not any(
        a is not b and a.heading == b.heading for a in x.stubs[:2] for b in y.stubs[:2]
    )


def _stubs(run: Run | None, lines: list[int]) -> Texts:
    stubs = (stub for stub in (run.stubs if run else ()) if lines[0] in stub.typed)
    found = ([stub.filled[line] for line in lines] for stub in stubs)
    return [texts for texts in found if run and not _are_criteria(texts, run)]


def _titles(runs: list[Run]) -> Texts:
    if len(runs) < 2:
        return []
    titles = [{h or len(r.titles) - i: text for i, (h, text) in enumerate(r.titles)} for r in runs]
    found = ([own.get(key, "") for own in titles] for key in titles[0])
    return [texts for texts in found if not _are_criteria(texts, runs[0])]


def _are_criteria(texts: list[str], run: Run) -> bool:
    return 2 * sum(name_key(text) in run.names for text in texts[:SAMPLE]) > len(texts[:SAMPLE])


def _matched(
    xs: list[Item], ys: list[Item], x_texts: Texts, y_texts: Texts
) -> list[tuple[Item | None, Item | None]]:
    """By the margin that has the most names on both sides, and else in order."""
    x_keys, y_keys, best = [""] * len(xs), [""] * len(ys), (False, 0)
    y_margins = [(keys := list(map(name_key, texts)), set(keys)) for texts in y_texts]
    for texts in x_texts:
        ours = list(map(name_key, texts))
        for theirs, names in y_margins:
            shared = len(names.intersection(ours))
            merit = not ours[0].isdigit(), shared
            if shared > max(1, len(set(ours)) / 2, len(names) / 2) and merit > best:
                x_keys, y_keys, best = ours, theirs, merit
    return _by_key(xs, ys, x_keys, y_keys)


def _by_key(
    xs: Sequence[Item], ys: Sequence[Item], x_keys: Sequence[object], y_keys: Sequence[object]
) -> list[tuple[Item | None, Item | None]]:
    waiting: dict[object, deque[Item]] = defaultdict(deque)
    for y, key in zip(ys, y_keys, strict=True):
        waiting[key].append(y)
    matched: list[tuple[Item | None, Item | None]] = [
        (x, waiting[key].popleft() if waiting[key] else None)
        for x, key in zip(xs, x_keys, strict=True)
    ]
    return matched + [(None, y) for own in waiting.values() for y in own]
