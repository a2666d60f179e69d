"""The public pairwise comparison system."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from bwmtree._errors import InputError
from bwmtree._settings import Settings
from bwmtree._table import Table
from bwmtree._text import as_name, did_you_mean, quoted
from bwmtree.solvers._entries import parse_entry
from bwmtree.solvers._judgments import (
    BEST_TO_OTHERS,
    OTHERS_TO_WORST,
    Judgments,
    Vector,
    make_judgments,
)
from bwmtree.solvers._models.closed_forms import Solved, solve_system
from bwmtree.solvers._models.fitting import misfit
from bwmtree.solvers._repair import Change, propose
from bwmtree.solvers._scales import Scale, ScaleLike, as_scale
from bwmtree.solvers._solution import Solution, by_criterion
from bwmtree.solvers._system import System
from bwmtree.solvers._triangles import Triangle, crisp

if TYPE_CHECKING:
    import pandas as pd

Entry = float | str | Sequence[float]
Entries = Mapping[Any, Entry] | Iterable[Entry]
_DEFAULTS = Settings()
_NOT_VECTORS = (str, bytes, set, frozenset)


class PCS:
    """One expert's comparisons of the best criterion with the others, and of those with the worst.

    Give the two vectors keyed by criterion, or as sequences with `criteria`. Without `scale`,
    numbers are ratios and words are Saaty's; with one (a name or nine values), entries are its
    steps 1 to 9 or their words. `best` and `worst` are found from the judgments unless declared.
    For the fuzzy model, entries are triangles such as (1.5, 2, 2.5), or steps of a fuzzy scale.

    Raises:
        InputError: listing every entry that cannot be used.

    >>> pcs = PCS({"Cost": 1, "Quality": 2, "Risk": 8}, {"Cost": 8, "Quality": 5, "Risk": 1})
    >>> round(pcs.solve().epsilon, 2)
    0.26
    """

    __slots__ = ("_judgments",)

    def __init__(
        self,
        best_to_others: Entries,
        others_to_worst: Entries,
        criteria: Iterable[str] | None = None,
        *,
        best: str | Iterable[str] | None = None,
        worst: str | Iterable[str] | None = None,
        scale: ScaleLike = None,
    ) -> None:
        steps = as_scale(scale)
        bests, worsts = _declared(best), _declared(worst)
        names = None if criteria is None else _names(criteria)
        x = _keyed(best_to_others, names, BEST_TO_OTHERS)
        names = names or _names(x)
        y = _keyed(others_to_worst, names, OTHERS_TO_WORST)
        problems: list[str] = []
        x_entries = _parse(x, names, steps, BEST_TO_OTHERS, problems)
        y_entries = _parse(y, names, steps, OTHERS_TO_WORST, problems)
        if problems:
            raise InputError(*problems)
        self._judgments = make_judgments(names, x_entries, y_entries, steps, bests, worsts)

    @classmethod
    def _of(cls, judgments: Judgments) -> PCS:
        pcs = cls.__new__(cls)
        pcs._judgments = judgments
        return pcs

    @property
    def criteria(self) -> tuple[str, ...]:
        return self._judgments.criteria

    @property
    def best_to_others(self) -> pd.Series[float]:
        """The ratios, after the scale is applied; for triangles, their crisp values."""
        return by_criterion(_crisp_values(self._judgments.x), self.criteria, BEST_TO_OTHERS)

    @property
    def others_to_worst(self) -> pd.Series[float]:
        """The ratios, after the scale is applied; for triangles, their crisp values."""
        return by_criterion(_crisp_values(self._judgments.y), self.criteria, OTHERS_TO_WORST)

    @property
    def best(self) -> tuple[str, ...]:
        """The best criterion and those tied with it."""
        return self._judgments.references(ties=True)[0]

    @property
    def worst(self) -> tuple[str, ...]:
        """The worst criterion and those tied with it."""
        return self._judgments.references(ties=True)[1]

    def solve(
        self,
        model: str = "nonlinear",
        *,
        ties: bool = True,
        max_cr: float | None = None,
        thresholds: str = "computed",
    ) -> Solution:
        """Solves by the `nonlinear`, `linear`, `multiplicative` or `fuzzy` model.

        With `ties`, several best or worst criteria get identical weights. `max_cr` replaces the
        thresholds with a bound on the consistency ratio. Where none is published, one is computed,
        for any scale and up to 20 criteria, unless `thresholds="published"`.
        """
        settings = _DEFAULTS
        if (model, ties, max_cr, thresholds) != ("nonlinear", True, None, "computed"):
            options = {"model": model, "ties": ties, "max_cr": max_cr, "thresholds": thresholds}
            settings = settings.updated(options)
        if problem := misfit(self._judgments, settings.model):
            raise InputError(problem)
        if settings.model == "fuzzy":
            from bwmtree.solvers._models.fuzzy_ranges import solve

            columns = solve([self._judgments], settings.ties)
            solved = Solved._make(None if part is None else part[..., 0] for part in columns)
        else:
            solved = solve_system(System.of(self._judgments), settings.model, settings.ties)
        return Solution(self._judgments, solved, settings)

    def repair(self, *, max_cr: float | None = None, thresholds: str = "computed") -> Repair | None:
        """The smallest change that makes unacceptable judgments acceptable; otherwise None.

        It gives best over worst one value, and does not raise ε*.
        """
        solution = self.solve(
            "fuzzy" if self._judgments.is_fuzzy else "nonlinear",
            max_cr=max_cr,
            thresholds=thresholds,
        )
        if solution.acceptable is not False:
            return None
        proposal = propose(self._judgments, solution._consistency, solution._settings)
        repaired = None if proposal.repaired is None else PCS._of(proposal.repaired)
        return Repair(proposal.at_fault, repaired, str(proposal), proposal.changes)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PCS) and self._judgments == other._judgments

    def __hash__(self) -> int:
        return hash(self._judgments)

    def __repr__(self) -> str:
        j = self._judgments
        x, y = (
            ", ".join(f"{name!r}: {entry:g}" for name, entry in zip(j.criteria, v, strict=True))
            for v in (j.x_entries, j.y_entries)
        )
        scale = f", scale={j.scale.name!r}" if j.scale else ""
        return f"PCS(best_to_others={{{x}}}, others_to_worst={{{y}}}{scale})"


@dataclass(frozen=True, repr=False)
class Repair:
    """A proposal from `PCS.repair`. `pcs` is None where no change in whole steps will do."""

    at_fault: tuple[str, ...]
    pcs: PCS | None
    _message: str
    _changes: tuple[Change, ...]

    @property
    def changes(self) -> pd.DataFrame:
        """A row a changed judgment: criterion, judgment, current, proposed."""
        return Table(Change._fields, self._changes).frame()

    def __repr__(self) -> str:
        return self._message


def _crisp_values(judgments: Vector) -> Vector:
    return tuple(crisp(*j.corners) if isinstance(j, Triangle) else j for j in judgments)


def _names(criteria: Iterable[object]) -> tuple[str, ...]:
    names = tuple([as_name(name, "a criterion's name") for name in criteria])
    if not names:
        raise InputError("there are no criteria. Give at least one.")
    if len(set(names)) < len(names):
        repeated = [name for name, count in Counter(names).items() if count > 1]
        raise InputError(f"{quoted(repeated)} is listed twice. Give each criterion its own name.")
    return names


def _declared(names: object) -> tuple[str, ...]:
    if names is None:
        return ()
    if isinstance(names, str) or not isinstance(names, Iterable):
        return (str(names),)
    return tuple(dict.fromkeys(map(str, names)))


def _keyed(entries: Any, names: tuple[str, ...] | None, vector: str) -> dict[str, object]:
    if hasattr(entries, "items") and not _numbered_series(entries, names):
        keyed = {str(name): entry for name, entry in entries.items()}
        if len(keyed) < len(entries):
            _names(name for name, _ in entries.items())
        return keyed
    if isinstance(entries, _NOT_VECTORS) or not isinstance(entries, Iterable):
        raise InputError(f"{vector} is {entries!r}. Give a dict by criterion, or a list.")
    values = list(entries)
    if names is None:
        names = tuple(f"c{i + 1}" for i in range(len(values)))
    if len(values) != len(names):
        raise InputError(
            f"{vector} has {len(values)} judgments for {len(names)} criteria. Give one for each."
        )
    return dict(zip(names, values, strict=True))


def _numbered_series(entries: Any, names: tuple[str, ...] | None) -> bool:
    """A DataFrame's column whose index is row numbers, not names."""
    index = getattr(entries, "index", None)
    return (
        bool(names)
        and index is not None
        and index.dtype.kind == "i"
        and (set(map(str, index)) != set(names or ()))
    )


def _parse(
    entries: dict[str, object],
    names: tuple[str, ...],
    scale: Scale | None,
    vector: str,
    problems: list[str],
) -> list[float]:
    parsed = []
    for name in names:
        try:
            parsed.append(parse_entry(entries.pop(name, None), scale))
        except InputError as error:
            problems.append(f"{vector}, '{name}': {error}")
    for name in entries:
        problems.append(
            f"{vector}: '{name}' is not one of the criteria.{did_you_mean(name, names)} "
            "Use the same names in both vectors."
        )
    return parsed
