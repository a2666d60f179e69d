"""A study as it is put together: the DAG, with each inner node's answers on it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple, Protocol

import networkx as nx

from bwmtree._errors import InputError, Notice
from bwmtree._settings import Settings
from bwmtree._text import did_you_mean, name_key, quoted
from bwmtree.hierarchy._alternatives import Alternatives
from bwmtree.solvers._judgments import GivenWeights, Judgments
from bwmtree.solvers._panel import Answers

if TYPE_CHECKING:
    from pathlib import Path

    Graph = nx.DiGraph[str]

# By criterion and parent. Under the parent None stands the label for wherever it has no other.
Labels = dict[tuple[str, str | None], str]


class Origin(Protocol):
    """Where an answer was typed."""

    @property
    def file(self) -> str: ...

    def location(self, cell: tuple[str, str] | None = None) -> str:
        """The address of the answer or, given a criterion and a vector, of one judgment."""


class LeftOut(NamedTuple):
    """How many responses were in the files but do not count, by the reason."""

    marked: int = 0  # by the survey tool
    unmatched: int = 0
    condition: str = ""  # that those did not meet
    excluded: int = 0
    half_answered: int = 0  # these two count an expert's answers to single groups
    without_ends: int = 0


@dataclass
class StudyBuilder:
    goal: str
    settings: Settings = field(default_factory=Settings)
    graph: Graph = field(default_factory=nx.DiGraph)  # an inner node has `answers`
    labels: Labels = field(default_factory=dict)
    experts: dict[str, None] = field(default_factory=dict)  # in order of appearance
    expert_weights: dict[str, float] = field(default_factory=dict)
    alternatives: Alternatives | None = None
    origins: dict[tuple[str, str | None], Origin] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    sources: tuple[Path, ...] = ()
    folders: tuple[str, ...] = ()  # of its files, as notices give them
    segments: dict[str, str] = field(default_factory=dict)  # by expert
    left_out: LeftOut = field(default_factory=LeftOut)
    turned_away: frozenset[str] = frozenset()  # the keys of those left out when it was read
    particulars: dict[str, list[str]] = field(default_factory=dict)  # values, by column
    decisions: dict[str, str] = field(default_factory=dict)  # the answers to questions

    def __post_init__(self) -> None:
        self.graph.add_node(self.goal)

    @property
    def judges_and_raters(self) -> list[str]:
        return _judges_and_raters(self.experts, self.alternatives)

    def declare(self, parent: str, children: Sequence[str]) -> tuple[str, ...]:
        """Gives a node its children, or checks that it has these. Returns them in its order."""
        known = tuple(self.graph.adj[parent]) if parent in self.graph else ()
        if known:
            if known != children and set(known) != set(children):
                raise InputError(describe_mismatch(parent, children, known))
            return known
        if parent in children:
            raise InputError(
                f"'{parent}' is listed under itself, which is a cycle. Rename one of the two."
            )
        self.graph.add_node(parent, answers={})
        self.graph.add_edges_from([(parent, child) for child in children])
        return tuple(children)

    def answers(self, parent: str) -> Answers:
        answers: Answers = self.graph.nodes[parent]["answers"]
        return answers

    def add(self, parent: str, answer: Judgments | GivenWeights, expert: str | None) -> None:
        order = self.declare(parent, answer.criteria)
        self.add_in_order(parent, answer.reordered(order), expert)

    def add_in_order(
        self, parent: str, answer: Judgments | GivenWeights, expert: str | None
    ) -> None:
        answers = self.answers(parent)
        if expert in answers:
            by = "" if expert is None else f" by '{expert}'"
            raise InputError(
                f"'{parent}' is already judged{by}. Give each answer its own expert's name."
            )
        if answers and (expert is None or None in answers):
            raise InputError(
                f"'{parent}' has answers with and without an expert's name. Name every expert."
            )
        answers[expert] = answer
        if expert is not None:
            self.experts[expert] = None

    def snapshot(self) -> Study:
        groups = {
            node: (tuple(children), dict(self.answers(node)))
            for node, children in self.graph.adjacency()
            if children
        }
        everyone = set(self.judges_and_raters)
        return Study(
            self.goal,
            groups,
            dict(self.labels),
            self.settings,
            tuple(self.experts),
            dict(self.expert_weights),
            self.alternatives,
            self.origins,
            tuple(self.notices),
            self.sources,
            {name: segment for name, segment in self.segments.items() if name in everyone},
            self.left_out,
            self.folders,
            dict(self.decisions),
        )


@dataclass(frozen=True)
class Study:
    """A study's inputs at one moment, names as typed. Later additions do not reach it."""

    goal: str
    groups: dict[str, tuple[tuple[str, ...], Answers]]
    labels: Labels
    settings: Settings
    experts: tuple[str, ...]
    expert_weights: dict[str, float]
    alternatives: Alternatives | None
    origins: dict[tuple[str, str | None], Origin]
    notices: tuple[Notice, ...]
    sources: tuple[Path, ...]
    segments: dict[str, str]
    left_out: LeftOut
    folders: tuple[str, ...]
    decisions: dict[str, str]

    def with_options(self, **options: object) -> Study:
        settings = self.settings.updated(options)
        return self if settings is self.settings else replace(self, settings=settings)

    @property
    def judges_and_raters(self) -> list[str]:
        return _judges_and_raters(self.experts, self.alternatives)

    @property
    def has_fuzzy_answers(self) -> bool:
        answers = (answer for _, group in self.groups.values() for answer in group.values())
        return any(isinstance(answer, Judgments) and answer.is_fuzzy for answer in answers)

    def label(self, name: str, parent: str | None = None) -> str | None:
        return self.labels.get((name, parent)) or self.labels.get((name, None))

    def location(
        self, parent: str, expert: str | None, cell: tuple[str, str] | None = None
    ) -> str | None:
        origin = self.origins.get((parent, expert))
        return origin.location(cell) if origin else None


def describe_mismatch(parent: str, children: Sequence[str], known: Sequence[str]) -> str:
    present, expected = set(children), set(known)
    missing = [name for name in known if name not in present]
    extra = [name for name in children if name not in expected]
    faults = [f"{verb} {quoted(own)}" for verb, own in (("lacks", missing), ("adds", extra)) if own]
    hint = did_you_mean(extra[0], missing) if extra else ""
    return (
        f"this answer for '{parent}' {' and '.join(faults)}, unlike the others.{hint} "
        "Every expert judges the same criteria, or skips the whole group."
    )


def _judges_and_raters(experts: Collection[str], alternatives: Alternatives | None) -> list[str]:
    """All who can have an expert weight: those who judged, and then those who only rated."""
    judges = set(map(name_key, experts))
    raters = alternatives.raters if alternatives else []
    return [*experts, *(name for name in raters if name_key(name) not in judges)]
