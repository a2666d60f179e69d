"""The public criteria hierarchy."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import networkx as nx

from bwmtree._errors import Findings, InputError
from bwmtree._quantities import as_quantity, on_one_footing
from bwmtree._settings import Settings
from bwmtree._text import as_name, counted, did_you_mean, quoted, tidy
from bwmtree.hierarchy._alternatives import alternatives_from_frame
from bwmtree.hierarchy._result import Result
from bwmtree.hierarchy._solving import checked_expert_weights, solve_study
from bwmtree.hierarchy._structure import node_labels, node_names, structure_of
from bwmtree.hierarchy._study import StudyBuilder
from bwmtree.hierarchy._tables import ResultTables
from bwmtree.solvers._judgments import GivenWeights, Judgments, make_given_weights
from bwmtree.solvers._pcs import PCS

if TYPE_CHECKING:
    import pandas as pd


class Hierarchy:
    """A goal and its criteria, to any depth, with judgments or given weights on each inner node.

    A name under several parents is one shared criterion; `repeated_names="separate"` keeps
    repeated leaves apart.

    >>> study = Hierarchy("Choose a supplier")
    >>> study.add("Choose a supplier", PCS({"Cost": 1, "Risk": 3}, {"Cost": 3, "Risk": 1}))
    >>> study.add_weights("Risk", {"Supply": 0.6, "Legal": 0.4})
    >>> study.solve().ranking["weight"].round(2).tolist()
    [0.75, 0.15, 0.1]
    """

    def __init__(self, goal: str, *, repeated_names: str = "shared") -> None:
        settings = Settings().updated({"repeated_names": repeated_names})
        self._study = StudyBuilder(as_name(goal, "the goal"), settings)

    @classmethod
    def _of(cls, study: StudyBuilder) -> Hierarchy:
        hierarchy = cls.__new__(cls)
        hierarchy._study = study
        return hierarchy

    @property
    def goal(self) -> str:
        return self._study.goal

    @property
    def graph(self) -> nx.DiGraph[str]:
        """A frozen copy of the DAG.

        Each node has a `label` or None. An inner node has `judgments`: by expert (None if
        unnamed), a PCS or a mapping of given weights.
        """
        study = self._study.snapshot()
        graph: nx.DiGraph[str] = nx.DiGraph()
        graph.add_node(study.goal)
        for parent, children in node_names(study).items():
            answers = study.groups[parent][1]
            graph.add_node(parent, judgments={name: _public(own) for name, own in answers.items()})
            graph.add_edges_from((parent, child) for child in children)
        labels = node_labels(study)
        for node, attributes in graph.nodes.items():
            attributes["label"] = labels.get(node)
        nx.freeze(graph)
        return graph

    def add(self, node: str, pcs: PCS, expert: str | None = None) -> None:
        """Puts one expert's PCS on a node, in any order. Its criteria become the node's children.

        Raises:
            InputError: if this expert has judged the node, or others judged other criteria.
        """
        if not isinstance(pcs, PCS):
            raise InputError(
                f"'{node}' was given a {type(pcs).__name__}. Pass a PCS, or use add_weights."
            )
        self._add(node, pcs._judgments, expert)

    def add_weights(
        self, node: str, weights: Mapping[str, float], expert: str | None = None
    ) -> None:
        """Gives a node children with these local weights, which are scaled to add up to 1."""
        findings = Findings()
        names, values = [], []
        for name, weight in _by_name(weights, f"the weights of '{node}'").items():
            with findings.catching(f"'{node}', the weight of '{name}'"):
                names.append(name)
                values.append(as_quantity(weight))
        findings.raise_problems()
        with findings.catching(f"'{node}'"):
            given = make_given_weights(names, on_one_footing(values))
        findings.raise_problems()
        self._add(node, given, expert)

    def add_labels(self, labels: Mapping[str, str]) -> None:
        """Gives criteria that are already in the hierarchy long names for tables and plots."""
        graph, checked = self._study.graph, _by_name(labels, "the labels")
        for name in checked:
            if name not in graph or name == self.goal:
                raise InputError(
                    f"'{name}' is not a criterion of the hierarchy.{did_you_mean(name, graph)} "
                    "Add a criterion before its label."
                )
        for name, label in checked.items():
            self._study.labels[name, None] = as_name(label, f"the label of '{name}'")

    def set_alternatives(
        self, values: pd.DataFrame, directions: Mapping[str, str] | None = None
    ) -> None:
        """Sets the alternatives to score: a row each, and a column for each leaf, by name.

        `directions` maps columns to "min" or "max" (the default); so does a row "direction".
        With a column "expert", each has their own rows. A rating may be a triangle (l, m, u).
        The ratings of an expert who was left out when the study was read do not count.
        """
        if not hasattr(values, "iloc") or values.ndim != 2:
            raise InputError("the alternatives are not a DataFrame. Give one with a column a leaf.")
        study = self._study
        study.alternatives = alternatives_from_frame(
            values, directions, study.experts, study.turned_away
        )

    def solve(
        self,
        model: str | None = None,
        *,
        aggregate: str | None = None,
        ties: bool | None = None,
        expert_weights: Mapping[str, float] | None = None,
        max_cr: float | None = None,
        drop_unacceptable: bool | None = None,
        normalisation: str | None = None,
        segments: Mapping[str, str] | None = None,
        seed: int | None = None,
        thresholds: str | None = None,
        judged_alternatives: bool | None = None,
    ) -> Result:
        """Solves every group and ranks the leaves. None keeps the file's setting or the default.

        `segments` gives experts their stakeholder groups. `seed` is for the Bayesian model.
        With `judged_alternatives`, the lowest level holds alternatives, which get scores, and the
        criteria just above them are ranked.

        Raises:
            InputError: for a cycle, a second goal, or a group that cannot be weighed.
        """
        study = self._study.snapshot().with_options(
            model=model,
            aggregate=aggregate,
            ties=ties,
            max_cr=max_cr,
            drop_unacceptable=drop_unacceptable,
            normalisation=normalisation,
            seed=seed,
            thresholds=thresholds,
            judged_alternatives=judged_alternatives,
        )
        if segments is not None:
            everyone = self._study.judges_and_raters
            study = replace(study, segments=_checked_segments(segments, everyone))
        # A file's weights are checked too, since experts may have been added after it was read.
        weights = _by_name(
            study.expert_weights if expert_weights is None else expert_weights, "expert_weights"
        )
        if weights or expert_weights is not None:
            checked = checked_expert_weights(weights, self._study.judges_and_raters)
            study = replace(study, expert_weights=checked)
        return Result(ResultTables(solve_study(study, structure_of(study, self._study.graph))))

    def _add(self, node: str, answer: Judgments | GivenWeights, expert: str | None) -> None:
        name = None if expert is None else as_name(expert, "the expert's name")
        try:
            self._study.add(as_name(node, "the node's name"), answer, name)
        except InputError as error:
            raise InputError(f"{name}: {error}" if name else str(error)) from None

    def __repr__(self) -> str:
        size = counted(len(self._study.graph) - 1, "criterion", "criteria")
        experts = counted(len(self._study.experts), "named expert")
        return f"<Hierarchy {self.goal!r}: {size}, {experts}>"


def _by_name(mapping: Mapping[str, object], what: str) -> dict[str, object]:
    if not hasattr(mapping, "items"):
        raise InputError(f"{what} are not keyed by name. Give a dict or a Series.")
    named = {as_name(name, f"a name in {what}"): value for name, value in mapping.items()}
    if len(named) < len(mapping):
        raise InputError(f"{what} hold one name twice. Keep one.")
    return named


def _checked_segments(segments: Mapping[str, str], experts: Sequence[str]) -> dict[str, str]:
    named, known = _by_name(segments, "segments"), set(experts)
    if unknown := [name for name in named if name not in known]:
        raise InputError(
            f"{quoted(unknown)} has a segment but no answers.{did_you_mean(unknown[0], experts)} "
            "Correct the name or remove it."
        )
    # An expert may be in no segment, which pandas writes as NaN.
    return {
        name: str(own)
        for name, own in named.items()
        if own is not None and own == own and tidy(str(own))
    }


def _public(answer: Judgments | GivenWeights) -> PCS | Mapping[str, float]:
    if isinstance(answer, Judgments):
        return PCS._of(answer)
    return dict(zip(answer.criteria, answer.weights, strict=True))
