"""The notices of a solved study."""

from collections.abc import Iterator, Mapping

import numpy as np

from bwmtree._errors import Notice
from bwmtree._text import counted, quoted
from bwmtree.hierarchy._solving import SolvedStudy
from bwmtree.solvers._judgments import GivenWeights, Judgments
from bwmtree.solvers._remarks import Remark, remarks
from bwmtree.solvers._thresholds import COMPUTED_ADVICE, can_be_computed


def whose(parent: str, expert: str | None) -> str:
    return parent if expert is None else f"{expert}, {parent}"


def study_notices(solved: SolvedStudy, raters: Mapping[str, float]) -> Iterator[Notice]:
    """`raters` are those whose ratings are averaged, with their weights."""
    study, structure = solved.study, solved.structure
    yield from study.notices
    yield from structure.notices()
    everyone = set(study.experts)
    yield from _sampling_notices(solved, raters)
    yield from _model_notices(solved)
    for position in structure.reading_order:
        parent, panel = structure.groups[position].name, solved.panels[position]
        if panel.answers.keys() < everyone and len(panel.own.weights) > 1:
            skipped = [expert for expert in study.experts if expert not in panel.answers]
            yield Notice(
                "skipped_group",
                f"{parent}: not judged by {quoted(skipped, 30)}, so the others decide its weights.",
            )
        for k, (expert, answer) in enumerate(panel.answers.items()):
            for code, message, cell in _answer_remarks(solved, position, k, answer):
                location = study.location(parent, expert, cell)
                yield Notice(code, f"{whose(parent, expert)}: {message}", location)


def _model_notices(solved: SolvedStudy) -> Iterator[Notice]:
    settings = solved.study.settings
    if settings.model == "fuzzy" and settings.aggregate not in ("auto", "arithmetic"):
        message = (
            f"the fuzzy model takes the arithmetic mean, so '{settings.aggregate}' was not used."
        )
        yield Notice("aggregate_ignored", message)
    if np.isnan(solved.lower[solved.structure.shared]).any():
        yield Notice(
            "no_exact_range",
            "under the fuzzy model, a criterion with several parents has no exact global range, so "
            "none is given for it or below it.",
        )
    if count := sum(
        isinstance(answer, Judgments)
        and found is not None
        and found.acceptable is None
        and can_be_computed(answer)
        for panel in solved.panels
        for answer, found in zip(panel.answers.values(), panel.consistency, strict=True)
    ):
        yield Notice("no_verdict", f"no verdict on {counted(count, 'answer')}. {COMPUTED_ADVICE}")
    if solved.study.settings.model == "fuzzy" and any(
        found and found.acceptable is None for panel in solved.panels for found in panel.consistency
    ):
        yield Notice(
            "no_verdict",
            "no threshold is published for fuzzy judgments, and none can be computed. For a "
            "verdict, set your own limit on CR with the option max_cr.",
        )


def _counting_notices(solved: SolvedStudy) -> Iterator[Notice]:
    yield Notice(
        "judgments_as_counts",
        "the Bayesian model takes scale values as counts, so greater values count as more evidence."
        " The scale therefore changes the intervals and credal confidences as well as the weights.",
    )
    alone = [
        (position, int(weights.argmax()))
        for position in solved.structure.reading_order
        if solved.combined[position].posterior
        and np.count_nonzero(weights := solved.expert_weights[position]) == 1
    ]
    if alone:
        names = [solved.structure.groups[position].name for position, _ in alone]
        position, k = alone[0]
        own, weights = solved.panels[position].own.weights[:, k], solved.combined[position].weights
        yield Notice(
            "prior_dominates",
            f"one expert alone judged {quoted(names, 3)}, so the Bayesian prior pulls the weights "
            f"towards equal: under '{names[0]}', that expert's {own.max() / own.min():.1f} to 1 "
            f"became {weights[own.argmax()] / weights[own.argmin()]:.1f} to 1. For one expert, "
            "prefer another model.",
        )


def _where_weights_count(solved: SolvedStudy, raters: Mapping[str, float]) -> str:
    """Under the Bayesian model: in the plain means that are taken beside it."""
    groups = zip(solved.structure.groups, solved.combined, solved.expert_weights, strict=True)
    given = [
        group.name
        for group, combined, weights in groups
        if not combined.posterior and len(group.children) > 1 and np.ptp(weights[weights > 0])
    ]
    places = [f"the weights given directly under {quoted(given, 3)}"] if given else []
    if len(set(raters.values())) > 1:
        places.append("the ratings of the alternatives, where they can decide the winner")
    return f" in it. Their weights did count in {' and in '.join(places)}" if places else ""


def _sampling_notices(solved: SolvedStudy, raters: Mapping[str, float]) -> Iterator[Notice]:
    if solved.draws is None:
        return
    yield from _counting_notices(solved)
    if len(set(solved.study.expert_weights.values()) - {0}) > 1:
        yield Notice(
            "expert_weights_ignored",
            "the Bayesian model has no expert weights, so all experts with a weight above 0 "
            f"counted equally{_where_weights_count(solved, raters)}.",
        )
    if (aggregate := solved.study.settings.aggregate) != "auto":
        message = f"the Bayesian model combines the experts itself, so '{aggregate}' was not used."
        yield Notice("aggregate_ignored", message)
    for group, combined in zip(solved.structure.groups, solved.combined, strict=True):
        if (posterior := combined.posterior) and not posterior.is_good:
            yield Notice(
                "poor_draws",
                f"{group.name}: the sampler did not settle ({posterior.effective_draws:,.0f} "
                f"effective draws, R-hat {posterior.r_hat:.3f}), so do not rely on these weights. "
                "Very large judgments cause this; another model may suit them better.",
            )


def _answer_remarks(
    solved: SolvedStudy, position: int, k: int, answer: Judgments | GivenWeights
) -> Iterator[Remark]:
    consistency = solved.panels[position].consistency[k]
    if isinstance(answer, GivenWeights):
        if abs((weight := sum(answer.weights)) - 1) > 1e-9:
            yield Remark(
                "weights_rescaled",
                f"the given weights add up to {weight:.10g} and were scaled to 1.",
            )
    elif consistency:
        yield from remarks(answer, consistency, solved.study.settings)
        if consistency.acceptable is False and solved.study.settings.drop_unacceptable:
            yield Remark("left_out", "this answer is unacceptable and was left out.")
