"""The Best-Worst Method for whole criteria hierarchies, solved exactly.

The names in `__all__` are the public interface. Everything else is private.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from bwmtree._errors import BWMError, InputError, Notice

__version__ = "0.1.0"
__all__ = [
    "PCS",
    "Analysis",
    "BWMError",
    "BatchSolution",
    "Hierarchy",
    "InputError",
    "Notice",
    "Repair",
    "Result",
    "Solution",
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

# Loaded on first use, so that `bwmtree --help` starts at once.
_HOMES = {
    "PCS": "solvers._pcs",
    "Repair": "solvers._pcs",
    "Solution": "solvers._solution",
    "BatchSolution": "solvers._batch",
    "solve_batch": "solvers._batch",
    "Hierarchy": "hierarchy._hierarchy",
    "Result": "hierarchy._result",
    "Analysis": "hierarchy._analysis",
    "read": "io._read",
    "write": "io._write",
    "write_questionnaire": "io._questionnaire.template",
    "plot_consistency": "io._plots.grids",
    "plot_rank_frequencies": "io._plots.grids",
    "plot_hierarchy": "io._plots.tree",
    "plot_ranking": "io._plots.ranking",
    "plot_sweep": "io._plots.sweep",
}

if TYPE_CHECKING:
    from bwmtree.hierarchy._analysis import Analysis
    from bwmtree.hierarchy._hierarchy import Hierarchy
    from bwmtree.hierarchy._result import Result
    from bwmtree.io._plots.grids import plot_consistency, plot_rank_frequencies
    from bwmtree.io._plots.ranking import plot_ranking
    from bwmtree.io._plots.sweep import plot_sweep
    from bwmtree.io._plots.tree import plot_hierarchy
    from bwmtree.io._questionnaire.template import write_questionnaire
    from bwmtree.io._read import read
    from bwmtree.io._write import write
    from bwmtree.solvers._batch import BatchSolution, solve_batch
    from bwmtree.solvers._pcs import PCS, Repair
    from bwmtree.solvers._solution import Solution
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'bwmtree' has no attribute '{name}'")
        globals()[name] = getattr(_import_module(f"bwmtree.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
