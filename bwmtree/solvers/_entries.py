"""One judgment as it was entered: a number, words, or both."""

import re
from collections.abc import Iterable, Sized
from functools import lru_cache
from math import inf

from bwmtree._errors import InputError
from bwmtree._text import as_number, name_key, words_of
from bwmtree.solvers._scales import GREATEST_RATIO, GUO_ZHAO, STEPS, Scale
from bwmtree.solvers._triangles import INTERVAL_ADVICE, TERMS, Triangle, corners_in, step_of_term

STEP_WORDS = (
    "equal",
    "between equal and moderate",
    "moderate",
    "between moderate and strong",
    "strong",
    "between strong and very strong",
    "very strong",
    "between very strong and extreme",
    "extreme",
)
DATE_ADVICE = (
    "is a date: Excel turns a fraction such as 1/3 into one. Judgments run from 1 up, "
    "so type how many times the more important criterion outweighs the other."
)
_STEP_OF_WORD = {
    **dict.fromkeys(("equal", "equally", "indifference", "indifferent"), 1),
    **dict.fromkeys(("moderate", "moderately"), 3),
    **dict.fromkeys(("strong", "strongly"), 5),
    **dict.fromkeys(("verystrong", "verystrongly"), 7),
    **dict.fromkeys(("extreme", "extremely", "absolute", "absolutely"), 9),
}
_FILLER = re.compile(
    r"more|important|importance|than|as|to|and|of|is|between|somewhat|intermediate"
    r"|preference|preferred|preferable"
)
_FRACTION = re.compile(r"(\d+) ?[/\N{FRACTION SLASH}] ?(\d+)")
_INTERVAL = re.compile(r"\d ?(-|\N{EN DASH}|to|~) ?\d")
_NUMBER_AND_WORDS = re.compile(r"(\d) ?([-\N{EN DASH}\N{EM DASH}:=.()]?) ?(\D+)")
_WORDS_AND_NUMBER = re.compile(r"(\D+?) ?\((\d)\)")
_DATE = re.compile(
    r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}([ t].*)?|\d{1,2}[-/][^\W\d]{3,4}\.?|[^\W\d]{3,4}-\d\d?"
    r"|\d{1,2}[-. ]+(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*"
)
_WHOLE_STEPS: dict[object, float] = {step: float(step) for step in STEPS}


def parse_entry(value: object, scale: Scale | None) -> float:
    """The step that an entry names, its triangle or, without a scale, the ratio."""
    last = len(scale.values if scale else STEPS)
    if type(value) in (int, float) and _WHOLE_STEPS.get(value, inf) <= last:
        return _WHOLE_STEPS[value]
    if (
        isinstance(value, Sized)
        and isinstance(value, Iterable)
        and not isinstance(value, str)
        and len(value) == 3
    ):
        number: float | None = Triangle.of(list(value))
    elif isinstance(value, str):
        number = _from_terms(value) if scale == GUO_ZHAO else _from_text(value)
    else:
        number = as_number(value)
    if isinstance(number, Triangle):
        return number
    if number is None:
        if scale == GUO_ZHAO and value is not None:
            raise InputError(
                f"'{value}' is not a judgment. Give one of {', '.join(TERMS)} important, or EI, WI,"
                " FI, VI or AI."
            )
        if isinstance(value, str) and step_of_term(value):
            raise InputError(
                f"'{value}' is a term of the fuzzy scale. Set the option scale to guo-zhao, and "
                "the option model to fuzzy."
            )
        if value is None:
            raise InputError("the judgment is missing. Give a number from 1 to 9.")
        raise InputError(
            f"'{value}' is not a judgment. Give a number from 1 to 9, or one of "
            f"{', '.join(STEP_WORDS[::2])}."
        )
    if number < 1:
        raise InputError(
            f"the judgment {number:g} is under 1. Judgments say how many times more important "
            "the best is, or a criterion is than the worst, so 1 (equal) is the least. "
            "Correct it, or choose another best or worst."
        )
    if scale is not None and _WHOLE_STEPS.get(number, inf) > last:
        raise InputError(
            f"{number:g} is not a step of the scale ({scale.name}). Give a whole step from "
            f"1 to {last}. Other ratios are read only in a study that has no scale."
        )
    if number > GREATEST_RATIO:
        raise InputError(f"{number:g} is too large a ratio. Give at most {GREATEST_RATIO:g}.")
    return number


@lru_cache(maxsize=4096)
def _from_text(entry: str) -> float | None:
    text = name_key(entry)
    if (number := as_number(text)) is not None:
        return number
    if fraction := _FRACTION.fullmatch(text):
        above, below = map(as_number, fraction.groups())
        return above / below if above is not None and below else None
    if corners := corners_in(text):
        return Triangle.of(corners)
    if _DATE.fullmatch(text):
        raise InputError(f"'{entry}' {DATE_ADVICE}")
    if _INTERVAL.fullmatch(text):
        raise InputError(f"'{entry}' {INTERVAL_ADVICE}")
    if both := _NUMBER_AND_WORDS.fullmatch(text):
        return _number_with_words(entry, float(both[1]), both[3], separated=bool(both[2]))
    if both := _WORDS_AND_NUMBER.fullmatch(text):
        return _number_with_words(entry, float(both[2]), both[1], separated=True)
    return _from_words(text)


@lru_cache(maxsize=4096)
def _from_terms(entry: str) -> float | None:
    """Saaty's words are not taken: here, `absolutely` is the fifth step and not the ninth."""
    text = name_key(entry)
    if not any(map(str.isalpha, text)):
        return _from_text(entry)
    digits, step = re.findall(r"\d+", text), step_of_term(re.sub(r"\d+", " ", text))
    if len(digits) == 1 and step not in (None, int(digits[0])):
        raise InputError(
            f"'{entry}' contradicts itself: that term is step {step}. Keep the one you mean."
        )
    if len(digits) == 1 and (step or ((both := _NUMBER_AND_WORDS.fullmatch(text)) and both[2])):
        return float(digits[0])
    return float(step) if step else None


def _number_with_words(entry: str, number: float, words: str, separated: bool) -> float | None:
    worded = _from_words(words)
    if worded is None:
        # Other questionnaires have other words, in other languages: the number decides.
        return number if separated and "less" not in words_of(words) else None
    if abs(worded - number) > 1:
        raise InputError(
            f"'{entry}' contradicts itself: those words mean {worded:g}. Keep the one you mean."
        )
    return number


def _from_words(text: str) -> float | None:
    words = " ".join(words_of(text)).replace("very strong", "verystrong").split()
    steps = [_STEP_OF_WORD.get(word, 0) for word in words if not _FILLER.fullmatch(word)]
    if not steps or 0 in steps:
        return None
    if len(steps) == 1 and not {"between", "somewhat"} & set(words):
        return float(steps[0])
    if len(steps) == 2 and abs(steps[0] - steps[1]) == 2:
        return sum(steps) / 2
    return None
