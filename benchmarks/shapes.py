"""Shapes that are recognised by their content, against the same answers as a judgments table."""

import csv
import tempfile
from pathlib import Path

from benchmarks.measure import process_peak_bytes, python, seconds
from benchmarks.rows import Rows, aim_text, longer
from benchmarks.workloads import random_rows, tree_of

QUESTIONS = "compare the best with the others", "compare the others with the worst"


class Panel:
    def __init__(self, experts: int, groups: dict[str, list[str]]) -> None:
        self.groups, self.experts = groups, [f"Person {k}" for k in range(experts)]
        self.vectors = {
            parent: [vector.astype(int).tolist() for vector in random_rows(experts, len(own), seed)]
            for seed, (parent, own) in enumerate(groups.items())
        }

    def row(self, k: int, side: int) -> list[int]:
        return [step for vectors in self.vectors.values() for step in vectors[side][k]]

    def table(self) -> list[list]:
        rows = [["expert", "parent", "criterion", "best_to_others", "others_to_worst"]]
        for k, expert in enumerate(self.experts):
            for parent, (x, y) in self.vectors.items():
                own = zip(self.groups[parent], x[k], y[k], strict=True)
                rows += [[expert, parent, *row] for row in own]
        return rows

    def two_rows(self) -> list[list]:
        """With several groups, they stand side by side under their parents."""
        titles = [text for p, own in self.groups.items() for text in [p, *[""] * (len(own) - 1)]]
        names = [name for own in self.groups.values() for name in own]
        rows = [["", "", *titles]] * (len(self.groups) > 1) + [["Expert", "Vector", *names]]
        for k, expert in enumerate(self.experts):
            rows += [[expert, "BO", *self.row(k, 0)], [expert, "OW", *self.row(k, 1)]]
        return rows

    def form(self) -> list[list]:
        asked = [(parent, side) for parent in self.groups for side in range(2)]
        header = [
            f"{p}: {QUESTIONS[side]} [{name}]" for p, side in asked for name in self.groups[p]
        ]
        return [["Name", *header]] + [
            [expert, *(step for parent, side in asked for step in self.vectors[parent][side][k])]
            for k, expert in enumerate(self.experts)
        ]

    def comparisons(self) -> list[list]:
        """A row for each."""
        rows = [["Expert", "Parent", "Side", "Criterion", "Score"]]
        for expert, parent, name, *steps in self.table()[1:]:
            rows += [
                [expert, parent, side, name, step]
                for side, step in zip(("BO", "OW"), steps, strict=True)
            ]
        return [rows[0], *sorted(rows[1:], key=lambda row: row[:3])]

    def tables(self) -> list[list]:
        """One for each expert and group, under their names."""
        rows = []
        for k, expert in enumerate(self.experts):
            for parent, (x, y) in self.vectors.items():
                rows += [
                    [expert],
                    [parent],
                    ["", *self.groups[parent]],
                    ["BO", *x[k]],
                    ["OW", *y[k]],
                    [],
                ]
        return rows

    def matrices(self) -> list[list]:
        """Stacked, with the experts across."""
        rows = []
        for parent, vectors in self.vectors.items():
            for title, vector in zip(("Best to others", "Others to worst"), vectors, strict=True):
                rows += [[f"{parent}: {title}"], ["", *self.experts]]
                rows += [*zip(self.groups[parent], *vector, strict=True), []]
        return rows


def shapes() -> Rows:
    many, wide = Panel(300, tree_of(30)), Panel(30, tree_of(300))
    flat = Panel(5000, {"Goal": [f"Leaf {i}" for i in range(9)]})
    for work, panel, shape in (
        ("Groups side by side, 30 leaves × 300 experts", many, many.two_rows),
        ("The same as matrices, with the experts across", many, many.matrices),
        ("The same in a row for each comparison", many, many.comparisons),
        ("The same in a table for each expert and group", many, many.tables),
        ("A form's export, 300 leaves × 30 experts", wide, wide.form),
        ("The same as matrices, with the experts across", wide, wide.matrices),
        ("Two rows an expert, 9 leaves × 5,000 experts", flat, flat.two_rows),
    ):
        with tempfile.TemporaryDirectory() as folder:
            commands = []
            for name, rows in (("shape.csv", shape()), ("table.csv", panel.table())):
                with Path(folder, name).open("w", newline="", encoding="utf-8") as file:
                    csv.writer(file).writerows(rows)
                commands.append(("-m", "bwmtree", "solve", Path(folder, name), "--json"))
            times = seconds(*(python(*command) for command in commands), rounds=3)
            ours, theirs = (process_peak_bytes(*command) for command in commands)
        yield longer(f"{work}, CSV to `--json`", "as a judgments table", *times, 3)
        if ours and theirs:
            sizes = f"{ours / 1e6:.0f} MB", f"the same, {theirs / 1e6:.0f} MB"
            aim = aim_text("at most 2", ours <= 2 * theirs)
            yield "Its memory", *sizes, f"{ours / theirs:.3g} times as much", aim
