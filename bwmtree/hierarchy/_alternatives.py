"""Alternatives from a DataFrame."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from functools import partial
from typing import TYPE_CHECKING

from bwmtree._errors import InputError, Notice
from bwmtree._quantities import decimal_mark
from bwmtree._text import as_name, as_number, counted, did_you_mean, name_key, tidy
from bwmtree.hierarchy._directions import holds_directions
from bwmtree.hierarchy._rated_rows import (
    RatedTable,
    join_ratings,
    sort_each_experts_rows,
    without_summary_raters,
)
from bwmtree.hierarchy._typed_values import (
    Alternatives,
    Column,
    TypedRow,
    make_alternatives,
    sort_rows,
)

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Alternatives", "Column", "alternatives_from_frame"]

_PLACE = "alternatives"


def alternatives_from_frame(
    frame: pd.DataFrame,
    directions: Mapping[str, str] | None,
    panel: Collection[str] = (),
    turned_away: Collection[str] = (),
) -> Alternatives:
    """`turned_away` are the keys of names whose ratings do not count, unless they are back."""
    for heading in frame.columns:
        if name_key(str(heading)) in ("alternative", "alternatives"):
            frame = frame.set_index(heading, append=any(map(_is_expert, frame.index.names)))
            break
    frame, experts = _without_experts(frame)
    headings = [str(heading) for heading in frame.columns]
    cells = frame.astype(object)
    table = (cells.where(cells.notna(), None) if experts else cells).to_numpy().tolist()
    rows = []
    for i, (label, values) in enumerate(zip(frame.index, table, strict=True)):
        expert = experts[i] if experts else None
        name = (_text(label) or "") if experts else as_name(label, "an alternative's name")
        place = f"expert '{expert}', alternative '{name}'" if expert else f"alternative '{name}'"
        rows.append(TypedRow(_PLACE, name, values, partial(_cell, place, headings), expert=expert))
    if directions is not None:
        rows = _with_directions(rows, headings, {str(k): v for k, v in directions.items()})
    mark = decimal_mark(value for row in table for value in row)
    if experts:
        rated = RatedTable(headings, sort_each_experts_rows(rows, mark, panel), mark)
        return _of_those_who_count(rated, panel, set(turned_away) - set(map(name_key, panel)))
    return make_alternatives(headings, sort_rows(rows, mark), mark, _PLACE)


def _of_those_who_count(rated: RatedTable, panel: Collection[str], gone: set[str]) -> Alternatives:
    (rated,) = without_summary_raters([rated], panel, gone)
    raters = {row.expert for row in rated.rows.alternatives if row.expert}
    left_out = {name for name in raters if name_key(name) in gone}
    found = join_ratings([rated], _PLACE, left_out)
    if not left_out:
        return found
    # Only counted, as a report must not name those who were excluded.
    message = f"the ratings of {counted(len(left_out), 'expert')} are left out, like their answers."
    return found._replace(notices=(*found.notices, Notice("excluded", message, _PLACE)))


def _cell(row: str, headings: list[str], position: int) -> str:
    return f"{row}, column '{headings[position]}'"


def _is_expert(heading: object) -> bool:
    return name_key(str(heading)) in ("expert", "experts")


def _text(name: object) -> str | None:
    """Beside an empty cell, pandas turns the expert 1 into 1.0."""
    if name is None or str(name) in ("nan", "<NA>") or not tidy(str(name)):
        return None
    return f"{name:.15g}" if isinstance(name, float) else str(name)


def _without_experts(frame: pd.DataFrame) -> tuple[pd.DataFrame, list[str | None]]:
    """Numbers under `Expert`, with one row an alternative, are values on a criterion so named."""
    levels = [i for i, name in enumerate(frame.index.names) if _is_expert(name)]
    if levels and frame.index.nlevels > 1:
        return frame.droplevel(levels[0]), [*map(_text, frame.index.get_level_values(levels[0]))]
    for heading in filter(_is_expert, frame.columns):
        names = [*map(_text, frame[heading])]
        are_names = all(name and as_number(name) is None for name in names)
        if are_names or not frame.index.is_unique:
            return frame.drop(columns=heading), names
    return frame, []


def _with_directions(
    rows: list[TypedRow], headings: list[str], given: Mapping[str, str]
) -> list[TypedRow]:
    """Those given override a row of the table's own. Without either, more is better."""
    for name in given:
        if name not in headings:
            raise InputError(
                f"'{name}' has a direction but no column.{did_you_mean(name, headings)} "
                "Use the columns' names."
            )
    own = [row for row in rows if holds_directions(row.name, row.values)]
    defaults = own[0].values if own else ["max"] * len(headings)
    senses = [given.get(name, sense) for name, sense in zip(headings, defaults, strict=True)]
    others = [row for row in rows if row not in own]
    return [TypedRow(_PLACE, "", senses, lambda _: _PLACE, is_directions=True), *others]
