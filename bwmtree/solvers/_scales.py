"""The scales that turn a step from 1 to 9 into a ratio."""

import math
import re
import unicodedata
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from bwmtree._errors import InputError
from bwmtree._text import as_number, choose, words_of

STEPS = range(1, 10)
# Up to here the closed forms keep their accuracy in 64-bit floats.
GREATEST_RATIO = 1e9


class Scale(NamedTuple):
    name: str  # as the setting is written, so that it reads back
    values: tuple[float, ...]


_DDM = 6 * math.sqrt(2)
SCALES = {
    name: Scale(name, tuple(values))
    for name, values in {
        "saaty": [float(k) for k in STEPS],
        "salo-hamalainen": [(9 + k) / (11 - k) for k in STEPS],
        "lootsma": [2 ** ((k - 1) / 2) for k in STEPS],
        "donegan-dodd-mcmaster": [math.sqrt((_DDM + (k - 1)) / (_DDM - (k - 1))) for k in STEPS],
    }.items()
}
SAATY = SCALES["saaty"]

ScaleLike = str | Iterable[float] | None


def as_scale(scale: object) -> Scale | None:
    """A scale from its name or its nine values; None means ratios as typed."""
    if scale is None or isinstance(scale, Scale):
        return scale
    if isinstance(scale, str):
        if not re.match(r"[\s\[(]*\d", scale):
            unaccented = unicodedata.normalize("NFKD", "-".join(words_of(scale)))
            return SCALES[choose(unaccented.replace("\u0308", ""), SCALES, "scale")]
        items = re.split(r",?\s+|;\s*", scale.strip(" []()"))
        scale = items if len(items) > 1 else items[0].split(",")
    return _own_scale(list(scale) if isinstance(scale, Iterable) else [scale])


def _own_scale(items: list[object]) -> Scale:
    values = tuple(as_number(item) or 0.0 for item in items)
    rising = all(low < high <= GREATEST_RATIO for low, high in pairwise(values))
    if len(values) != len(STEPS) or values[0] != 1 or not rising:
        raise InputError(
            f"the scale {', '.join(map(str, items))} cannot be used. Give nine rising numbers "
            f"that start at 1, or one of {', '.join(SCALES)}."
        )
    if values == SAATY.values:
        return SAATY
    return Scale("; ".join(repr(value).removesuffix(".0") for value in values), values)
