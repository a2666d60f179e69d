"""The alternatives' raw values, and putting them on a common footing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from bwmtree._errors import Findings, InputError
from bwmtree._text import as_name, as_quantity, did_you_mean, name_key, quoted
from bwmtree.solvers._system import Floats

if TYPE_CHECKING:
    import pandas as pd

DIRECTION = "direction"
_DIRECTIONS = {
    **dict.fromkeys(("max", "maximum", "maximise", "maximize", "benefit", "+", "1", "1.0"), "max"),
    **dict.fromkeys(("min", "minimum", "minimise", "minimize", "cost", "-", "-1", "-1.0"), "min"),
}


class Column(NamedTuple):
    name: str
    direction: str | None
    values: tuple[float | str | None, ...]  # as typed where they are not numbers
    # What is wrong with it counts only if it turns out to be a leaf's column.
    problems: tuple[str, ...] = ()


class Alternatives(NamedTuple):
    names: tuple[str, ...]
    columns: tuple[Column, ...]
    location: str


def make_column(
    name: str, cells: list[tuple[str, object]], direction: tuple[str, object] | None
) -> Column:
    """A column from its values and its direction, each with its location."""
    findings = Findings()
    values: list[float | str | None] = []
    for location, value in cells:
        try:
            values.append(as_quantity(value))
        except InputError as error:
            findings.absorb(location, error)
            values.append(None if value is None else str(value))
    sense = None
    if direction is not None and not (sense := _DIRECTIONS.get(name_key(str(direction[1])))):
        found = "missing" if direction[1] is None else f"'{direction[1]}'"
        findings.problem(direction[0], f"the direction of '{name}' is {found}. Give max or min.")
    return Column(name, sense, tuple(values), tuple(findings.problems))


def make_alternatives(names: list[str], columns: list[Column], location: str) -> Alternatives:
    if not names:
        raise InputError(f"{location}: there are no alternatives. Give a row for each.")
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"{location}: {quoted(repeated)} has several rows. Keep one for each.")
    return Alternatives(tuple(names), tuple(columns), location)


def alternatives_from_frame(
    frame: pd.DataFrame, directions: Mapping[str, str] | None
) -> Alternatives:
    for heading in frame.columns:
        if name_key(str(heading)) in ("alternative", "alternatives"):
            frame = frame.set_index(heading)
            break
    rows = [as_name(name, "an alternative's name") for name in frame.index]
    headings = [str(heading) for heading in frame.columns]
    senses = None if directions is None else {str(k): v for k, v in directions.items()}
    for name in senses or ():
        if name not in headings:
            raise InputError(
                f"'{name}' has a direction but no column.{did_you_mean(name, headings)} "
                "Use the columns' names."
            )
    columns = []
    for position, heading in enumerate(headings):
        cells, direction = [], None
        for row, value in zip(rows, frame.iloc[:, position].tolist(), strict=True):
            if name_key(row) == DIRECTION:
                direction = ("alternatives", value)
            else:
                cells.append((f"alternative '{row}', column '{heading}'", value))
        if senses is not None and (heading in senses or direction is None):
            direction = ("alternatives", senses.get(heading, "max"))
        columns.append(make_column(heading, cells, direction))
    names = [row for row in rows if name_key(row) != DIRECTION]
    return make_alternatives(names, columns, "alternatives")


def normalise(column: Column, method: str) -> Floats:
    """The column scaled so that more is better. A constant one favours nobody."""
    values = np.array(column.values, float)
    low, high, less_is_better = values.min(), values.max(), column.direction == "min"
    normalised: Floats
    if method == "none":
        normalised = -values if less_is_better else values
    elif low == high and (method == "minmax" or low <= 0):
        level = {"sum": 1 / len(values), "vector": len(values) ** -0.5}.get(method, 1.0)
        normalised = np.full(len(values), level)
    elif method == "minmax":
        normalised = (high - values if less_is_better else values - low) / (high - low)
    elif method == "vector":
        unit = values / np.hypot.reduce(abs(values))
        normalised = 1 - unit if less_is_better else unit
    elif low < 0 or (less_is_better and low == 0):
        raise InputError(
            f"'{column.name}' holds {low:g}, and the normalisation '{method}' needs "
            f"{'positive values' if less_is_better else 'values from 0 up'}. Use minmax or vector."
        )
    else:
        ratios = 1 / values if less_is_better else values
        normalised = ratios / (ratios.max() if method == "max" else ratios.sum())
    return normalised
