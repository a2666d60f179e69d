"""A study's inputs as the format's tables, from which it reads back to the same numbers."""

from dataclasses import asdict
from itertools import product
from typing import Any

import numpy as np

from bwmtree._table import Table
from bwmtree.hierarchy._directions import DIRECTION
from bwmtree.hierarchy._study import Study
from bwmtree.hierarchy._typed_values import Alternatives, Rating
from bwmtree.io._format.names import (
    ALTERNATIVES,
    DECISION_COLUMNS,
    DECISIONS,
    EXPERTS,
    FORMATS,
    JUDGMENTS,
    LEFT_OUT,
    SETTINGS,
)
from bwmtree.io._format.spellings import need_exact_names
from bwmtree.solvers._judgments import GivenWeights, Judgments
from bwmtree.solvers._triangles import Triangle

_ALWAYS_WRITTEN = ("parent", "criterion", "best_to_others", "others_to_worst")


def input_tables(study: Study, *, scale_on_rows: bool = False) -> dict[str, Table]:
    """By sheet name. One scale for all is a setting, unless `scale_on_rows`."""
    answers = [answer for _, group in study.groups.values() for answer in group.values()]
    scales = {answer.scale for answer in answers if isinstance(answer, Judgments)}
    scale_on_rows = scale_on_rows or len(scales) > 1
    scale = None if scale_on_rows else next(iter(scales), None)
    tables = {
        JUDGMENTS: _judgments(study, scale_on_rows),
        SETTINGS: settings_table(
            study, scale=scale and scale.name, **_settings(study), **_left_out(study)
        ),
    }
    if (experts := _experts(study)).rows:
        tables[EXPERTS] = experts
    if study.alternatives:
        tables[ALTERNATIVES] = _alternatives(study.alternatives)
    if study.decisions:
        tables[DECISIONS] = Table(DECISION_COLUMNS, list(study.decisions.items()))
    return tables


def _experts(study: Study) -> Table:
    """The segments of those who judged stand beside their judgments, and so are not here."""
    judges = set(study.experts)
    segments = {name: own for name, own in study.segments.items() if name not in judges}
    weights = {name: float(weight) for name, weight in study.expert_weights.items()}
    rows = [(name, weights.get(name), segments.get(name)) for name in {**weights, **segments}]
    return Table.of("expert weight segment", rows).without_empty_columns(keep=("expert",))


def _settings(study: Study) -> dict[str, object]:
    """All of them, so that the workbook does not depend on a later version's defaults."""
    seed = str(study.settings.seed)  # a cell's number has only 15 digits
    return asdict(study.settings) | {"seed": seed}


def _left_out(study: Study) -> dict[str, object]:
    counts = study.left_out._asdict()
    if not counts["unmatched"]:
        del counts["condition"]
    return {LEFT_OUT + reason: count for reason, count in counts.items() if count}


def settings_table(study: Study, **settings: object) -> Table:
    if has_inexact_names(study):
        settings["exact_names"] = True
    return Table.of("setting value", [("format", FORMATS[-1]), *settings.items()])


def has_inexact_names(study: Study) -> bool:
    nodes = [name for parent, (children, _) in study.groups.items() for name in (parent, *children)]
    rated = study.alternatives
    if rated and rated.raters and need_exact_names(rated.raters, rated.names):
        return True
    return need_exact_names(nodes, study.experts)


def _judgments(study: Study, scale_on_rows: bool) -> Table:
    # Unnamed answers go first: further down, an empty cell would repeat the name above.
    rows: dict[str | None, list[tuple[Any, ...]]] = {name: [] for name in (None, *study.experts)}
    for parent, (children, answers) in study.groups.items():
        labels = [study.label(name, parent) for name in children]
        for expert, answer in answers.items() or [(None, None)]:
            rows[expert].extend(
                (
                    expert,
                    parent,
                    name,
                    labels[i],
                    *_entries(answer, i, scale_on_rows),
                    study.segments.get(expert or ""),
                )
                for i, name in enumerate(children)
            )
    table = Table.of(
        "expert parent criterion label best_to_others others_to_worst role weight group_scale"
        " segment",
        [row for own in rows.values() for row in own],
    )
    return table.without_empty_columns(keep=_ALWAYS_WRITTEN)


def _entries(answer: Judgments | GivenWeights | None, i: int, with_scale: bool) -> tuple[Any, ...]:
    if not isinstance(answer, Judgments):
        return None, None, None, answer and answer.weights[i], None
    name = answer.criteria[i]
    role = (
        "best"
        if name in answer.declared_best
        else "worst"
        if name in answer.declared_worst
        else None
    )
    x, y = _cell(answer.x_entries[i]), _cell(answer.y_entries[i])
    return x, y, role, None, answer.scale.name if answer.scale and with_scale else None


def _cell(entry: float) -> object:
    if isinstance(entry, Triangle):
        return format(entry)
    return int(entry) if entry.is_integer() else entry


def _alternatives(alternatives: Alternatives) -> Table:
    """Nobody's values come first: further down, an empty cell would repeat the expert above."""
    columns = alternatives.columns
    owners = product(alternatives.experts, alternatives.names)
    rows: list[tuple[Any, ...]] = [
        (*owner, *map(_rating, values))
        for owner, *values in zip(owners, *(column.values for column in columns), strict=True)
        if not alternatives.raters or any(value is not None for value in values)
    ]
    if any(column.direction for column in columns):
        rows.insert(0, (None, DIRECTION, *(column.direction for column in columns)))
    headings = ("expert", "alternative", *(column.name for column in columns))
    return (
        Table(headings, rows) if alternatives.raters else Table(headings[1:], [r[1:] for r in rows])
    )


def _rating(value: Rating) -> Rating:
    if not isinstance(value, Triangle):
        return value
    return f"({'; '.join(np.format_float_positional(c, trim='-') for c in value.corners)})"
