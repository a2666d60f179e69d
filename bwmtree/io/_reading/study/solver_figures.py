"""Where a sheet of the BWM Excel Solver shows other figures than its judgments give, and why."""

from collections.abc import Iterable, Iterator, Mapping

from bwmtree._errors import Findings
from bwmtree.io._reading.exact.excel_solver import Stored, stored_results
from bwmtree.io._reading.records import Record
from bwmtree.solvers._judgments import GivenWeights, Judgments
from bwmtree.solvers._pcs import PCS
from bwmtree.solvers._solution import Solution

_VERDICTS = {None: None, True: "acceptable", False: "not acceptable"}


def compare_with_solver(
    records: Mapping[str, Record], answer: Judgments | GivenWeights, findings: Findings
) -> None:
    sheet = next(iter(records.values())).sheet
    if not sheet.is_solver or not isinstance(answer, Judgments) or answer.is_fuzzy:
        return
    if (stored := stored_results(sheet)) is None:
        return
    answer = answer.with_entries(answer.x_entries, answer.y_entries, None)  # it knows no scales
    ours = PCS._of(answer).solve("linear")
    weights = [stored.weights.get(records[name].x_at[1], 0.0) for name in answer.criteria]
    for message in _on_weights(weights, stored, answer, ours):
        findings.notice("solver_weights_differ", sheet.location(stored.weights_at), message)
    for message in _on_consistency(stored, answer, ours):
        findings.notice("solver_ratio_differs", sheet.location(stored.ratio_at), message)


def _differ(stored: Iterable[float], exact: Iterable[float]) -> bool:
    """By more than the rounding of a figure that was typed in."""
    pairs = list(zip(stored, exact, strict=True))
    is_rounded = all(round(theirs, 2) == theirs for theirs, _ in pairs)
    return any(abs(theirs - ours) > (0.0051 if is_rounded else 0.00051) for theirs, ours in pairs)


def _figures(values: Iterable[float]) -> str:
    return ", ".join(f"{value:.4f}" for value in values)


def _on_weights(
    weights: list[float], stored: Stored, answer: Judgments, ours: Solution
) -> Iterator[str]:
    exact = ours._solved.weights.tolist()
    if not any(weights) or not _differ(weights, exact):
        return
    first_best, first_worst = answer.x.index(1), answer.y.index(1)
    miss = max(
        max(abs(weights[first_best] - x * weight), abs(weight - y * weights[first_worst]))
        for weight, x, y in zip(weights, answer.x, answer.y, strict=True)
    )
    cause = "Most likely Solver was not run again after the judgments changed."
    if stored.ksi is not None and abs(miss - stored.ksi) < 1e-4:
        cause = (
            "Most likely Solver stopped short of the optimum, or one of its constraints was edited."
        )
        if (first_best, first_worst) != (answer.best, answer.worst):
            cause = (
                "The sheet takes the first 1 in each vector for the best and the worst"
                f" ('{answer.criteria[first_best]}' and '{answer.criteria[first_worst]}'),"
                " whichever were chosen."
            )
    yield (
        f"the sheet shows the weights {_figures(weights)}, but under the same, linear, model its "
        f"judgments give {_figures(exact)}. {cause} The sheet's figures were not used."
    )


def _on_consistency(stored: Stored, answer: Judgments, ours: Solution) -> Iterator[str]:
    ratio = ours.input_consistency_ratio or 0.0
    other_ratio = stored.ratio is not None and _differ([stored.ratio], [ratio])
    verdicts = stored.acceptable, ours.acceptable
    if not other_ratio and (None in verdicts or verdicts[0] == verdicts[1]):
        return
    a = max(answer.x)
    theirs = max(abs(x * y - a) for x, y in zip(answer.x, answer.y, strict=True)) / (a * a - a or 1)
    if not other_ratio:
        cause = (
            "Best over worst has two different answers, which the sheet's verdict does not weigh."
            if answer.x[answer.worst] != answer.y[answer.best]
            else (
                "Most likely the sheet looks up another threshold, or fails a ratio that equals it."
            )
        )
    elif not _differ([stored.ratio or 0.0], [theirs]):
        cause = (
            f"The sheet takes the greatest best-to-others judgment ({a:g}) as best over worst, "
            f"where the answer for that is {answer.a_bw:g}."
        )
    else:
        cause = "Most likely the sheet's formula was overwritten, or points at the wrong cells."
    shown, found = (
        ", ".join(filter(None, (None if figure is None else f"{figure:.4f}", _VERDICTS[verdict])))
        for figure, verdict in zip((stored.ratio, ratio), verdicts, strict=True)
    )
    yield f"the sheet shows the input-based CR as {shown}, but its judgments give {found}. {cause}"
