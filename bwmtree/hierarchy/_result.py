"""The public result of a hierarchy."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING

from bwmtree._errors import Findings, Notice
from bwmtree._text import counted, quoted
from bwmtree.hierarchy._scores import match_columns
from bwmtree.hierarchy._tables import ResultTables
from bwmtree.solvers._system import Floats

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """What `Hierarchy.solve` returns. Each DataFrame is a new copy; nothing is rounded."""

    _tables: ResultTables

    @property
    def ranking(self) -> pd.DataFrame:
        """A row a leaf, by rank, with its global weight and its exact or credible interval."""
        return self._tables.ranking.frame()

    @property
    def weights(self) -> pd.DataFrame:
        """A row a parent and child: local and global weights with their intervals."""
        return self._tables.weights.frame()

    @property
    def fuzzy_weights(self) -> pd.DataFrame | None:
        """Each local weight as a triangle (low, middle, high); None unless the model is fuzzy."""
        return self._tables.fuzzy_weights.frame() if self._tables.fuzzy_weights else None

    @property
    def groups(self) -> pd.DataFrame:
        """Consistency: a row a group and expert, and one with expert None for the group."""
        return self._tables.groups.frame()

    @property
    def experts(self) -> pd.DataFrame:
        """Each named expert's own local and global weights."""
        return self._tables.experts.frame()

    @property
    def panel(self) -> pd.DataFrame:
        """A row an expert: their file, segment and weight, and the groups answered and used."""
        return self._tables.panel.frame()

    @property
    def repairs(self) -> pd.DataFrame:
        """The smallest changes that would make each unacceptable answer acceptable."""
        return self._tables.repairs.frame()

    @property
    def alternatives(self) -> pd.DataFrame | None:
        """The alternatives by rank, with their scores and exact intervals; None without any."""
        return self._tables.alternatives.frame() if self._tables.alternatives else None

    @property
    def wins(self) -> pd.DataFrame | None:
        """Each pair of alternatives, and whether its order holds under every optimal weight set.

        None without alternatives, and under a model that has no such sets.
        """
        return self._tables.wins.frame() if self._tables.wins else None

    @property
    def notices(self) -> tuple[Notice, ...]:
        return self._tables.all_notices

    @property
    def settings(self) -> dict[str, object]:
        """The options that this result was solved with."""
        return self._tables.solved.study.settings.listed()

    def weights_for(self, columns: Iterable[str]) -> Floats:
        """The leaves' global weights in this order, for libraries that take them by position.

        Raises:
            InputError: unless the columns name every leaf, once each, and nothing else.
        """
        solved, names, findings = self._tables.solved, list(map(str, columns)), Findings()
        positions = match_columns(solved.structure, names, None, findings)
        if extra := [names[i] for i in sorted(set(range(len(names))) - set(positions))]:
            findings.problem(None, f"not a leaf of the hierarchy: {quoted(extra)}. Leave it out.")
        findings.raise_problems()
        leaf_at = dict(zip(positions, solved.structure.leaves.tolist(), strict=True))
        return solved.weights[[leaf_at[position] for position in range(len(names))]]

    def _summary(self) -> tuple[str, pd.DataFrame]:
        study = self._tables.solved.study
        frame = self.ranking.dropna(axis="columns", how="all").fillna({"label": ""})
        notices = counted(len(self.notices), "notice")
        return f"{study.goal} ({study.settings.model} model, {notices})", frame.round(4)

    def __repr__(self) -> str:
        heading, frame = self._summary()
        return f"{heading}\n{frame.to_string(index=False, max_rows=60)}"

    def _repr_html_(self) -> str:
        heading, frame = self._summary()
        return f"<p>{escape(heading)}</p>{frame.to_html(index=False, max_rows=60)}"
