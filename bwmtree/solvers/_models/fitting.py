"""Whether judgments are of the kind that a model takes."""

from bwmtree.solvers._judgments import Judgments
from bwmtree.solvers._triangles import Triangle


def misfit(answer: Judgments, model: str) -> str | None:
    """What is wrong, and what to do about it."""
    if model != "fuzzy":
        if not answer.is_fuzzy:
            return None
        return (
            f"these judgments are fuzzy, and the {model} model takes plain numbers. Set the "
            "option model to fuzzy, or give one number for each judgment."
        )
    plain = [value for value in answer.x + answer.y if type(value) is not Triangle and value != 1]
    if not plain:
        return None
    return (
        f"{plain[0]:g} is a plain number, and the fuzzy model takes triangles. Say which triangle"
        " each step stands for with the option scale (guo-zhao for steps 1 to 5, or your own), or"
        " use another model."
    )
