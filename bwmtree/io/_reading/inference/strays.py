"""Steps that stand among the answers and belong to none. They may be an answer that was missed."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from bwmtree._text import as_number, name_key
from bwmtree.io._reading.evidence import is_no_judgment
from bwmtree.io._reading.groups.titles import mostly_same
from bwmtree.io._reading.inference.pairing import Pair
from bwmtree.io._reading.inference.readings import Cell, Reading, cells_of, is_named_by_stubs
from bwmtree.io._reading.inference.runs import Run, Vector
from bwmtree.io._reading.inference.sides import by_name, in_passing, side_of_lines
from bwmtree.io._reading.words.lexicon import SUMMARIES, is_one_of, vector_in

_RESULTS = "result", "weight", *SUMMARIES
_AS_A_VECTOR = 0.7


def half_answers(reading: Reading, taken: set[Cell]) -> list[Pair]:
    """Vectors whose labels say what they are, and whose partners are missing."""
    halves = (pair for pair in reading.pairs if reading.sides.told and not (pair.x and pair.y))
    runs = {vector.run for pair in reading.whole for vector in pair.vectors}
    return [
        pair
        for pair in halves
        if (pair.first.run in runs or pair.first.run.fit >= _AS_A_VECTOR)
        and taken.isdisjoint(cells_of(pair.first))
        and not _is_worked_out(pair.first)
    ]


def strays(readings: Sequence[Reading], runs: Sequence[Run], taken: set[Cell]) -> Iterator[Vector]:
    """`taken` are the cells of the answers. Those of each stray are added to it."""
    paired = {v for reading in readings for pair in reading.whole for v in pair.vectors}
    paired_runs = {vector.run for vector in paired}
    used = dict.fromkeys(run for run in runs if run in paired_runs)
    others = [
        run
        for run in runs
        if run not in used
        and taken.isdisjoint(cells_of(Vector(run, run.lines[0])))
        and (run.fit >= _AS_A_VECTOR or _is_named(run))
        and not _is_the_same_throughout(run)
        and not is_named_by_stubs(run, readings)
    ]
    for run in (*used, *others):
        unpaired = [vector for line in run.lines if (vector := Vector(run, line)) not in paired]
        if not unpaired:
            continue
        side_of = side_of_lines(run, in_passing if run.key[0] or run in used else by_name)
        is_alike = run in used or _has_twin(run, (*used, *others))
        for vector in unpaired:
            is_labelled = side_of(vector.line) is not None
            is_suspect = (is_labelled and run in used) or (
                (is_labelled or is_alike) and _may_be_judgments(vector)
            )
            if is_suspect and taken.isdisjoint(cells_of(vector)) and not _is_worked_out(vector):
                taken.update(cells_of(vector))
                yield vector
    yield from _lines_of_words(used)
    yield from _rows_of_lists(used, taken)


def _is_named(run: Run) -> bool:
    """As a vector, by a label of its own. Without self-comparisons, it has no 1 to show."""
    corner = (run.view.text(run.band.header + d, run.all_places[0] - 1) for d in (-1, 0))
    return any(map(vector_in, corner))


def _is_the_same_throughout(run: Run) -> bool:
    """Another question's answers, which come again in each of an expert's rows."""
    first, *others = (run.values(line) for line in run.lines[:2])
    return others == [first]


def _has_twin(run: Run, runs: Sequence[Run]) -> bool:
    """Another run over its criteria, unless a question of its own makes it something else."""
    return not run.key[0].strip("0123456789") and any(
        mostly_same(run.names, other.names)
        and (other.band is not run.band or set(other.all_places).isdisjoint(run.all_places))
        for other in runs
    )


def _is_worked_out(vector: Vector) -> bool:
    """Such as weights, means or totals."""
    numbers = (as_number(value) or 0 for value in vector.values().values())
    labels = (stub.typed.get(vector.line) for stub in vector.run.stubs[:3])
    return any(number % 1 for number in numbers) or any(
        is_one_of(label, *_RESULTS) for label in labels
    )


def _may_be_judgments(vector: Vector) -> bool:
    """Unlike a ranking, a single number, or the same one throughout."""
    steps = [v for v in vector.values().values() if v in vector.run.view.steps]
    numbers = sorted(as_number(step) or 0 for step in steps)
    is_ranking = len(steps) > 2 and numbers == list(range(1, len(steps) + 1))
    return len(set(steps)) > 1 and not is_ranking and numbers[0] <= 9


def _rows_of_lists(used: Collection[Run], taken: set[Cell]) -> Iterator[Vector]:
    """A list that runs down goes on as far as its steps do."""
    for run in (run for run in used if run.view.is_down):
        view, line = run.view, run.lines[0]
        for place in (run.all_places[0] - 1, run.all_places[-1] + 1):
            name = view.text(run.band.header, place)
            is_step = place in run.band.judged and view.lines[line].get(place) in view.steps
            if is_step and (view.sheet, view.address(line, place)) not in taken:
                vector = Vector(replace(run, places={name: place}, spares={}), line)
                if not (is_one_of(name, *_RESULTS) or is_no_judgment(vector.values())):
                    taken.update(cells_of(vector))
                    yield vector


def _lines_of_words(used: Collection[Run]) -> Iterator[Vector]:
    """Someone who answered in unknown words has a line that looks like the next table's header."""
    names = {name for run in used for name in run.names}
    headers = {(run.view, margin.line) for run in used for margin in run.margins.lines}
    for run in used:
        line = run.lines[-1] + 1
        cells = [run.view.lines.get(line, {}).get(place) for place in run.all_places]
        if (run.view, line) in headers or run.view.is_down or len(set(cells)) < 3:
            continue
        if all(cell in run.view.labels and name_key(str(cell)) not in names for cell in cells):
            yield Vector(run, line)
