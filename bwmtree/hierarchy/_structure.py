"""The checked shape of a study, numbered for array work."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import networkx as nx
import numpy as np

from bwmtree._errors import Findings, InputError, Notice
from bwmtree._text import did_you_mean, quoted
from bwmtree.hierarchy._lowest_level import (
    Children,
    alternatives_problems,
    seeming_alternatives,
)
from bwmtree.solvers._system import Floats, Ints

if TYPE_CHECKING:
    from bwmtree.hierarchy._study import Graph, Study


class Group(NamedTuple):
    name: str
    node: int
    children: Ints


@dataclass(frozen=True)
class Structure:
    names: list[str]  # in reading order: depth first from the goal
    labels: list[str | None]
    groups: list[Group]  # every parent before its children
    parents: list[list[int]]
    leaves: Ints  # the criteria that are ranked
    # Under those, the nodes of alternatives that were judged by the method itself.
    alternatives: Ints = field(default_factory=lambda: np.empty(0, int))
    # Leaves that look like such alternatives, in a study that does not say so.
    seeming: tuple[str, ...] = ()

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: node for node, name in enumerate(self.names)}

    @cached_property
    def joins(self) -> list[int]:
        """The nodes with several parents: shared criteria, and judged alternatives."""
        return [node for node, parents in enumerate(self.parents) if len(parents) > 1]

    @cached_property
    def shared(self) -> list[int]:
        """The criteria with several parents."""
        return sorted(set(self.joins) - set(self.alternatives.tolist()))

    @cached_property
    def under_shared(self) -> set[int]:
        """The nodes that several paths lead to."""
        nodes = set(self.shared)
        for group in self.groups:
            if group.node in nodes:
                nodes.update(group.children.tolist())
        return nodes

    @cached_property
    def reading_order(self) -> list[int]:
        """Positions in `groups`, depth first from the goal."""
        return sorted(range(len(self.groups)), key=lambda position: self.groups[position].node)

    def find(self, name: str) -> int:
        if name not in self.index:
            raise InputError(
                f"'{name}' is not in the hierarchy.{did_you_mean(name, self.names)} "
                "Use a criterion's name."
            )
        return self.index[name]

    def propagate(self, local: Sequence[Floats], start: Floats | None = None) -> Floats:
        """Global weights, a row a node, from each group's local weights, a row a child."""
        weights = np.zeros((len(self.names), *local[0].shape[1:])) if start is None else start
        weights[0] = 1.0
        for group, shares in zip(self.groups, local, strict=True):
            weights[group.children] += weights[group.node] * shares
        return weights

    def notices(self) -> Iterator[Notice]:
        if self.seeming:
            yield Notice(
                "seeming_alternatives",
                f"{quoted(self.seeming)} stand under every criterion just above them. If they are "
                "alternatives, turn on the option judged_alternatives: they then get scores, and "
                "the criteria are ranked.",
            )
        can_be_separated = self.shared and not len(self.alternatives)
        leaves = set(self.leaves.tolist()) if can_be_separated else set()
        for node in self.shared:
            parents = quoted(self.names[parent] for parent in self.parents[node])
            remedy = (
                "set the option repeated_names to separate" if node in leaves else "rename them"
            )
            yield Notice(
                "shared_criterion",
                f"'{self.names[node]}' stands under {parents}. It is one criterion, whose "
                f"weights add up; if they are different things, {remedy}.",
            )


def shape_problems(graph: Graph, goal: str) -> Iterator[tuple[str, str]]:
    """Each node that keeps the graph from being one hierarchy, with the reason."""
    tops = [node for node, parents in graph.in_degree() if not parents and graph.out_degree(node)]
    if len(tops) > 1 and len({frozenset(graph.adj[node]) for node in tops}) == 1:
        yield tops[0], _unweighted(tops, list(graph.adj[tops[0]]))
        return
    if not graph.out_degree(goal):
        hint = did_you_mean(goal, graph)
        yield goal, f"the goal '{goal}' has no criteria.{hint} Add its judgments."
    for node, parents in graph.in_degree():
        if not parents and node != goal:
            hint = did_you_mean(node, [other for other in graph if other not in graph.adj[node]])
            yield (
                node,
                f"'{node}' has criteria but stands under nothing, so it would be a second goal "
                f"beside '{goal}'.{hint} Correct the name, or list it under a parent.",
            )
    if not nx.is_directed_acyclic_graph(graph):
        knot = next(part for part in nx.strongly_connected_components(graph) if len(part) > 1)
        start = next(node for node in graph if node in knot)
        cycle = [edge[0] for edge in nx.find_cycle(graph.subgraph(knot), start)]
        path = " > ".join(f"'{node}'" for node in [*cycle, cycle[0]])
        yield cycle[-1], f"{path} is a cycle. Remove one of these links, or rename a criterion."


def _unweighted(criteria: Sequence[str], compared: Sequence[str]) -> str:
    return (
        f"{quoted(compared)} are compared under each of {quoted(criteria)}, but these criteria "
        "have no weights yet. Add judgments of them under a goal, or give their weights, as in a "
        "second file with the columns criterion and weight. If alternatives were compared, also "
        "turn on the option judged_alternatives."
    )


def node_names(study: Study) -> dict[str, Sequence[str]]:
    """Each group's children, with repeated leaves kept apart if the study asks for it."""
    children: dict[str, Sequence[str]] = {name: group[0] for name, group in study.groups.items()}
    if study.settings.repeated_names == "shared" or study.settings.judged_alternatives:
        return children
    uses = Counter(name for names in children.values() for name in names)
    for parent, names in children.items():
        children[parent] = [
            f"{name} ({parent})" if uses[name] > 1 and name not in children else name
            for name in names
        ]
        taken = [
            new
            for old, new in zip(names, children[parent], strict=True)
            if new != old and new in uses
        ]
        if taken:
            raise InputError(
                f"keeping repeated names apart would make {quoted(taken)}, which is already a "
                "criterion. Rename one of them."
            )
    return children


def node_labels(study: Study) -> dict[str, str]:
    """A shared criterion that has several takes the first."""
    labels: dict[str, str] = {}
    if study.labels:
        for parent, nodes in node_names(study).items():
            for node, typed in zip(nodes, study.groups[parent][0], strict=True):
                if label := study.label(typed, parent):
                    labels.setdefault(node, label)
    return labels


def structure_of(study: Study, graph: Graph) -> Structure:
    """Numbers the nodes of a study whose graph this is.

    Raises:
        InputError: for a cycle, a second goal or a goal without criteria, and for judged
            alternatives that are not the same throughout.
    """
    children = node_names(study)
    index: dict[str, int] = {}
    pending = [study.goal]
    while pending:
        name = pending.pop()
        if name not in index:
            index[name] = len(index)
            pending.extend(reversed(children.get(name, ())))
    # In a tree, reading order already puts parents first.
    is_tree = sum(map(len, children.values())) == len(index) - 1
    try:
        order = [n for n in (index if is_tree else nx.topological_sort(graph)) if n in children]
    except nx.NetworkXUnfeasible:
        order = []
    if not order or not children.keys() <= index.keys():
        raise InputError(*(problem for _, problem in shape_problems(graph, study.goal)))
    parents: list[list[int]] = [[] for _ in index]
    groups = []
    for name in order:
        nodes = [index[child] for child in children[name]]
        for node in nodes:
            parents[node].append(index[name])
        groups.append(Group(name, index[name], np.array(nodes)))
    ends = np.array([node for name, node in index.items() if name not in children])
    structure = Structure(list(index), [*map(node_labels(study).get, index)], groups, parents, ends)
    if study.settings.judged_alternatives:
        leaves = np.array(sorted(parents[ends[0]]))
        structure = replace(structure, leaves=leaves, alternatives=ends)
        _check_judged(study, children, structure)
    elif not (is_tree or study.alternatives):
        structure = replace(structure, seeming=tuple(seeming_alternatives(children, study.goal)))
    return structure


def _check_judged(study: Study, children: Children, structure: Structure) -> None:
    findings = Findings()
    if study.alternatives:
        findings.problem(
            study.alternatives.location,
            "this table rates alternatives, but judged_alternatives says that they were compared "
            "under each criterion. Leave out the table or the setting.",
        )
    for parent, problem in alternatives_problems(children, study.goal):
        findings.problem(study.location(parent, next(iter(study.groups[parent][1]), None)), problem)
    findings.raise_problems()
    repeated = [structure.names[node] for node in structure.shared if node in structure.leaves]
    if repeated and study.settings.repeated_names == "separate":
        raise InputError(
            f"{quoted(repeated)} cannot be kept apart, since the alternatives are compared only "
            "once under each name. Rename them, or set the option repeated_names to shared."
        )
