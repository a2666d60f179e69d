"""The Best-Worst Method for whole criteria hierarchies, solved exactly.

The names in `__all__` are the public interface. Everything else is private.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from bwmtree._errors import BWMError, Choice, InputError, Notice, Question
from bwmtree._lazy import lazy_names as _lazy_names
from bwmtree._version import __version__ as __version__

__all__ = [
    "PCS",
    "Analysis",
    "BWMError",
    "BatchSolution",
    "Choice",
    "Hierarchy",
    "InputError",
    "Notice",
    "Question",
    "Repair",
    "Result",
    "Solution",
    "draft_map",
    "plot_consistency",
    "plot_hierarchy",
    "plot_rank_frequencies",
    "plot_ranking",
    "plot_sweep",
    "read",
    "solve_batch",
    "write",
    "write_questionnaire",
]

if TYPE_CHECKING:
    from bwmtree.analysis import Analysis
    from bwmtree.hierarchy import Hierarchy, Result
    from bwmtree.io import (
        draft_map,
        plot_consistency,
        plot_hierarchy,
        plot_rank_frequencies,
        plot_ranking,
        plot_sweep,
        read,
        write,
        write_questionnaire,
    )
    from bwmtree.solvers import PCS, BatchSolution, Repair, Solution, solve_batch
else:
    _HOMES = {
        name: package
        for package in ("solvers", "hierarchy", "analysis", "io")
        for name in _import_module(f"bwmtree.{package}").__all__
    }
    __getattr__, __dir__ = _lazy_names(__name__, _HOMES)
