"""The options of a study, checked in one place whether they come from a sheet, flag or call."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

from bwmtree._errors import InputError
from bwmtree._text import as_number, choose, name_key

CHOICES = {
    "model": ("nonlinear", "linear", "multiplicative", "bayesian", "fuzzy"),
    "thresholds": ("computed", "published"),
    "aggregate": ("auto", "judgments", "geometric", "arithmetic"),
    "repeated_names": ("shared", "separate"),
    "normalisation": ("minmax", "max", "sum", "vector", "none"),
}
_SWITCH = {
    **dict.fromkeys(("true", "yes", "on", "1", "1.0"), True),
    **dict.fromkeys(("false", "no", "off", "0", "0.0"), False),
}


@dataclass(frozen=True, slots=True)
class Settings:
    model: str = "nonlinear"
    aggregate: str = "auto"
    ties: bool = True
    max_cr: float | None = None
    drop_unacceptable: bool = False
    repeated_names: str = "shared"
    normalisation: str = "minmax"
    seed: int = 0
    thresholds: str = "computed"
    judged_alternatives: bool = False
    judge_infinite_cr: bool = True  # off only for older workbooks: see `omitted_before_format_4`

    def listed(self) -> dict[str, Any]:
        """By name, as results give them. The switch for older workbooks shows only when off."""
        settings = asdict(self)
        if self.judge_infinite_cr:
            del settings["judge_infinite_cr"]
        return settings

    def updated(self, options: Mapping[str, object]) -> "Settings":
        """A copy with every option that is not None."""
        changes = {
            name: check_setting(name, value) for name, value in options.items() if value is not None
        }
        return replace(self, **changes) if changes else self


def omitted_before_format_4(stored: Mapping[str, object]) -> dict[str, object]:
    """The defaults of formats 1 to 3 where they are not today's, so that their numbers stay."""
    omitted: dict[str, object] = {"thresholds": "published"}
    # They gave an infinite CR no verdict, so that such an answer was not dropped.
    if stored.get("drop_unacceptable") and "max_cr" not in stored:
        omitted["judge_infinite_cr"] = False
    return omitted


def check_setting(name: str, value: object) -> Any:
    if name in CHOICES:
        return choose(value, CHOICES[name], name)
    if name == "max_cr":
        bound = as_number(value)
        if bound is None or bound < 0:
            raise InputError(f"max_cr is '{value}'. Give a number from 0 up, such as 0.25.")
        return bound
    if name == "seed":
        text = str(value).strip().removesuffix(".0")
        if not (text.isascii() and text.isdigit()):
            raise InputError(f"seed is {value}. Give a whole number from 0 up.")
        return int(text)
    switch = _SWITCH.get(name_key(str(value)))
    if switch is None:
        raise InputError(f"{name} is '{value}'. Give true or false.")
    return switch
