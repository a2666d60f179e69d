"""What is unusual about one answer, in words."""

import math
from collections.abc import Iterator
from statistics import covariance
from typing import NamedTuple

from bwmtree._settings import Settings
from bwmtree._text import quoted
from bwmtree.solvers._consistency import RATIO_NAMES, ROUNDING, Consistency
from bwmtree.solvers._judgments import OTHERS_TO_WORST, VECTORS, Judgments


class Remark(NamedTuple):
    code: str
    message: str
    cell: tuple[str, str] | None = None  # the criterion and vector that it is about


def remarks(judgments: Judgments, consistency: Consistency, settings: Settings) -> Iterator[Remark]:
    criteria, x, y = judgments.criteria, judgments.x, judgments.y
    b, w = judgments.best, judgments.worst
    entries = (judgments.x_entries, judgments.y_entries)
    if x[w] != y[b]:
        yield Remark(
            "two_best_over_worst",
            f"'{criteria[b]}' over '{criteria[w]}' is {entries[0][w]:g} in one vector and "
            f"{entries[1][b]:g} in the other. Both were kept as judgments.",
            (criteria[b], OTHERS_TO_WORST),
        )
    yield from _reversal(judgments)
    highest = max(max(entries[0]), max(entries[1]))
    a_bw = max(entries[0][w], entries[1][b])
    if highest > min(9, a_bw):
        side = 0 if highest in entries[0] else 1
        name = criteria[entries[side].index(highest)]
        said, cell = f"'{name}' has {highest:g} in {VECTORS[side]}", (name, VECTORS[side])
        if highest > 9 and not judgments.is_fuzzy:
            yield Remark("above_nine", f"{said}, above the usual 9. It was used as typed.", cell)
        if highest > a_bw:
            yield Remark(
                "above_best_over_worst", f"{said}, more than best over worst ({a_bw:g}).", cell
            )
    if consistency.consistency_ratio > 1 + ROUNDING:
        yield Remark(
            "ratio_above_one",
            f"the consistency ratio is {consistency.consistency_ratio:.4g}. It passes 1 only "
            "where a judgment exceeds best over worst.",
        )
    if consistency.acceptable is False:
        why = _why_unacceptable(consistency, settings.max_cr)
        yield Remark("unacceptable", f"the judgments are too inconsistent: {why}.")
    yield from _tie_remarks(judgments, settings)


def _why_unacceptable(consistency: Consistency, max_cr: float | None) -> str:
    if math.isinf(consistency.consistency_ratio):
        return "CR is infinite, as the best and the worst are called equal while others differ"
    is_cr, limit = consistency.is_decided_by_cr(max_cr), max_cr
    if limit is None:
        limit = consistency.output_threshold if is_cr else consistency.threshold
    return f"{RATIO_NAMES[is_cr]} {consistency.ratio(is_cr):.4f}, where {limit:.4g} is the limit"


def _reversal(judgments: Judgments) -> Iterator[Remark]:
    """An expert who ranks where they should compare gives two vectors that rise together."""
    x, y, b, w = judgments.x, judgments.y, judgments.best, judgments.worst
    if min(x[w], y[b]) > 1 or judgments.a_bw < 3:
        return
    side, end, own = (1, b, w) if y[b] == 1 else (0, w, b)
    # The end's comparison with itself was taken as 1, whatever was typed.
    others = [i for i in range(len(x)) if i != own]
    if len(others) > 1 and covariance([x[i] for i in others], [y[i] for i in others]) < 0:
        return
    yield Remark(
        "vector_reversed",
        f"{VECTORS[side].replace('_', '-')} looks reversed: it makes '{judgments.criteria[b]}' and "
        f"'{judgments.criteria[w]}' equal, where the other vector sets them far apart. Ask the "
        "expert whether they read the question the other way round.",
        (judgments.criteria[end], VECTORS[side]),
    )


def _tie_remarks(judgments: Judgments, settings: Settings) -> Iterator[Remark]:
    ends = (
        ("best", judgments.best, judgments.declared_best),
        ("worst", judgments.worst, judgments.declared_worst),
    )
    for role, index, declared in ends:
        unruled = settings.model == "linear" and not declared and judgments.a_bw > 1
        if not unruled and len(declared) < 2:
            continue
        name = judgments.criteria[index]
        tied = [judgments.criteria[i] for i in judgments.tied_with(index)]
        if unruled and len(tied) > 1:
            yield Remark(
                "tie_ignored",
                f"{quoted(tied)} tie as the {role}. The linear model has no tie rule and took "
                f"'{name}', so their weights may differ.",
            )
        if apart := [other for other in declared if other not in tied]:
            yield Remark(
                "not_tied",
                f"{quoted(apart)} and '{name}' are declared the {role}, but their judgments "
                f"differ, so '{name}' alone was taken.",
            )
