"""The ranking under other choices: another model, another scale, one expert fewer."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from bwmtree._progress import tracked
from bwmtree._settings import Settings
from bwmtree._table import Table
from bwmtree.hierarchy._outcome import Outcome, combine_panels
from bwmtree.solvers._judgments import Judgments
from bwmtree.solvers._models import MODELS
from bwmtree.solvers._panel import Answers, Combined, solve_panels
from bwmtree.solvers._ranks import ranks
from bwmtree.solvers._scales import SCALES
from bwmtree.solvers._system import Floats


def scenario_table(
    outcome: Outcome, columns: str, scenarios: Iterable[tuple[tuple[object, ...], Floats]]
) -> Table:
    """A row for each scenario and leaf, the leaves in the order of the study's own ranking."""
    structure, order = outcome.structure, outcome.ranked
    names = [structure.names[node] for node in outcome.ranked_leaves]
    rows: list[tuple[Any, ...]] = []
    for key, weights in scenarios:
        leaves = zip(names, weights[order].tolist(), ranks(weights)[order].tolist(), strict=True)
        rows.extend((*key, *leaf) for leaf in leaves)
    return Table.of(f"{columns} criterion weight rank", rows)


def _leaf_weights(outcome: Outcome, combined: Sequence[Combined]) -> Floats:
    structure = outcome.structure
    return structure.propagate([group.weights for group in combined])[structure.leaves]


def _solved_again(outcome: Outcome, answers: Sequence[Answers], settings: Settings) -> Floats:
    """The same experts count as in the result, whatever their verdicts would now be."""
    panels = solve_panels(answers, settings)
    return _leaf_weights(outcome, combine_panels(outcome.structure, panels, outcome.expert_weights))


def by_model(outcome: Outcome) -> Table:
    answers, settings = [panel.answers for panel in outcome.panels], outcome.study.settings
    scenarios = [
        ((model,), _solved_again(outcome, answers, settings.updated({"model": model})))
        for model in MODELS
    ]
    return scenario_table(outcome, "model", scenarios)


def by_scale(outcome: Outcome) -> Table:
    """Empty unless every judgment is a step."""
    judged = [a for p in outcome.panels for a in p.answers.values() if isinstance(a, Judgments)]
    scenarios = []
    if judged and all(answer.in_steps for answer in judged):
        for name, scale in SCALES.items():
            answers: list[Answers] = [
                {
                    expert: a.with_entries(a.x_entries, a.y_entries, scale)
                    if isinstance(a, Judgments)
                    else a
                    for expert, a in panel.answers.items()
                }
                for panel in outcome.panels
            ]
            scenarios.append(((name,), _solved_again(outcome, answers, outcome.study.settings)))
    return scenario_table(outcome, "scale", scenarios)


def leave_one_out(outcome: Outcome) -> Table:
    """Where an expert alone weighs a group, that answer stays; `kept_in` lists those groups."""
    experts = outcome.study.experts if len(outcome.study.experts) > 1 else ()
    answered = [np.array(list(panel.answers), dtype=object) for panel in outcome.panels]
    scenarios = []
    for expert in tracked(experts, "Leaving experts out", len(experts)):
        combined, kept_in = list(outcome.combined), []
        for position, panel in enumerate(outcome.panels):
            if expert in panel.answers and len(panel.own.weights) > 1:
                others = outcome.expert_weights[position] * (answered[position] != expert)
                if others.any():
                    combined[position] = panel.combine(others)
                else:
                    kept_in.append(outcome.structure.groups[position].name)
        scenarios.append(((expert, tuple(kept_in)), _leaf_weights(outcome, combined)))
    return scenario_table(outcome, "left_out kept_in", scenarios)
