"""Examples 1 to 6 of Ratandhara and Kumar: bwmtree and the earlier framework, beside the paper."""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np

from bwmtree import PCS, Hierarchy
from case_studies.comparison import Comparison
from case_studies.paper_examples import wu

PUBLISHED, PUBLISHED_WU = (
    json.loads(Path(__file__).with_name(name).read_text("utf-8"))
    for name in ("published.json", "published_wu.json")
)
VECTORS = ("best_to_others", "others_to_worst")


def show_ours(
    comparison: Comparison, systems: list[PCS], figures: dict[str, Any], ties: bool
) -> None:
    study = Hierarchy("Example")
    for number, pcs in enumerate(systems, 1):
        study.add("Example", pcs, f"E{number}")
    result = study.solve(aggregate="judgments", ties=ties)
    print(f"  bwmtree{'' if ties else ', ties=False'}")
    for key in ("epsilon", "consistency_ratio"):
        if key in figures:
            print(f"    {key}", comparison.cell(result.groups.loc[0, key], figures[key]))
    intervals = result.weights[["local_lower", "local_upper"]].to_numpy().tolist()
    show_weights(comparison, result.weights["local"].tolist(), intervals, figures)


def show_weights(
    comparison: Comparison, weights: list[float], intervals: list[Any], figures: dict[str, Any]
) -> None:
    print("       weight           lower            upper")
    for i, (weight, (lower, upper)) in enumerate(zip(weights, intervals, strict=True)):
        cells = comparison.cells(
            (weight, lower, upper), (figures["weights"][i], *figures["intervals"][i])
        )
        print(f"    c{i + 1} {cells}{' inverted' * (lower > upper)}")


def show_wu(
    comparison: Comparison, x: list[float], y: list[float], example: dict[str, Any]
) -> None:
    figures, earlier = PUBLISHED_WU[str(example["id"])], wu.solve(x, y)
    print("  Wu et al.\n    epsilon", comparison.cell(earlier.epsilon, example["wu_epsilon"]))
    if slip := figures.get("epsilon_for_c2"):
        intervals = " ".join(f"[{lower:.4f}, {upper:.4f}]" for lower, upper in earlier.intervals)
        print(f"    by the formula: {intervals}")
        print(f"    The paper's table follows from epsilon_3 = {slip} in place of epsilon* for c2:")
        earlier = wu.solve(x, y, slip)
    show_weights(comparison, earlier.weights, earlier.intervals, figures)


def compare(published: dict[str, Any]) -> int:
    comparison = Comparison(published["tolerance"])
    print("Computed here (published).")
    for example in published["examples"]:
        print(f"\nExample {example['id']}, {example['scale']} scale")
        answers = example.get("experts", [example])
        systems = [PCS(*map(answer.get, VECTORS), scale=example["scale"]) for answer in answers]
        show_ours(comparison, systems, example, ties=True)
        if "without_ties" in example:
            show_ours(comparison, systems, example["without_ties"], ties=False)
        if "wu_epsilon" in example:
            values = [[getattr(pcs, vector) for vector in VECTORS] for pcs in systems]
            x, y = (np.prod(values, axis=0) ** (1 / len(systems))).tolist()
            modified = PCS(x, y).solve().modified
            for vector in VECTORS:
                print(f"    modified {vector}")
                print("      ", comparison.cells(modified[vector], example[f"modified_{vector}"]))
            show_wu(comparison, x, y, example)
    return comparison.verdict()


if __name__ == "__main__":
    sys.exit(compare(PUBLISHED))
