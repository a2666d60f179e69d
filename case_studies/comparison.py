"""Prints our figures beside the published ones, and keeps count of those that differ."""

import math
from collections.abc import Iterable


class Comparison:
    def __init__(self, tolerance: float) -> None:
        self.tolerance = tolerance
        self.compared = self.different = 0

    def cell(self, ours: float, published: float) -> str:
        """Ours, then the published figure in brackets; `!` marks a difference."""
        agrees = math.isclose(ours, published, rel_tol=0, abs_tol=self.tolerance)
        self.compared += 1
        self.different += not agrees
        shape = "2d" if isinstance(ours, int) else ".4f"
        return f"{ours:{shape}} ({published:{shape}}){' ' if agrees else '!'}"

    def cells(self, ours: Iterable[float], published: Iterable[float]) -> str:
        return " ".join(self.cell(a, b) for a, b in zip(ours, published, strict=True))

    def verdict(self) -> int:
        """Prints the count and returns the exit code."""
        print(f"\n{self.different} of {self.compared} figures differ by over {self.tolerance:g}.")
        return 1 if self.different else 0
