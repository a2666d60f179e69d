"""A table as people see it: with a title, headings and an explanation."""

import math
from typing import NamedTuple

from bwmtree._table import Table
from bwmtree.io._format.own_output import slug

_HEADINGS = {
    "lower": "Least",
    "upper": "Greatest",
    "local": "Local weight",
    "local_lower": "Least local",
    "local_upper": "Greatest local",
    "global": "Global weight",
    "global_lower": "Least global",
    "global_upper": "Greatest global",
    "category_weight": "Weight",
    "consistency_ratio": "CR",
    "input_consistency_ratio": "Input-based CR",
    "threshold": "Input-based threshold",
    "output_threshold": "CR threshold",
    "kendall_w": "Kendall's W",
    "r_hat": "R-hat",
    "ratio_before": "Ratio before",
    "ratio_after": "Ratio after",
    "greatest_cr": "Experts' greatest CR",
    "above_rank": "Its rank",
    "below_rank": "Its rank",
}


class Section(NamedTuple):
    title: str  # also a sheet's name
    table: Table
    note: str
    headings: tuple[str, ...]

    @property
    def slug(self) -> str:
        return slug(self.title)

    def trimmed(self) -> "Section":
        table = self.table.without_empty_columns()
        heading = dict(zip(self.table.columns, self.headings, strict=True))
        return self._replace(table=table, headings=tuple(heading[name] for name in table.columns))

    def text_columns(self) -> list[bool]:
        """Text goes to the left and numbers to the right."""
        firsts = (next(self.table.filled(name), None) for name in self.table.columns)
        return [isinstance(value, str | tuple | bool) for value in firsts]


def section(title: str, table: Table, note: str, headings: dict[str, str] | None = None) -> Section:
    known = _HEADINGS | (headings or {})
    shown = (known.get(name) or name.replace("_", " ").capitalize() for name in table.columns)
    return Section(title, table, note, tuple(shown))


def display(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return ", ".join(value)
    if isinstance(value, float):
        return "∞" if math.isinf(value) else f"{value:.1e}" if is_tiny(value) else f"{value:z.4f}"
    return str(value)


def is_tiny(number: float) -> bool:
    """Real, but lost at four decimals. Anything smaller is rounding noise."""
    return 1e-13 < abs(number) < 5e-5
