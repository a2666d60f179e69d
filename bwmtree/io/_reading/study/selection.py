"""The researcher's choice of respondents, as it was asked for."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from bwmtree._errors import InputError
from bwmtree._text import as_name

ONLY_EQUALS = (
    "Only = is supported. Give each value that is to count, as in round=1 and round=2, or leave "
    "people out by name with the option exclude."
)


@dataclass(frozen=True)
class Selection:
    excluded: tuple[str, ...] = ()
    where: Mapping[str, tuple[object, ...]] = field(default_factory=dict)  # any value of each
    segment: str | None = None

    @property
    def columns(self) -> list[str]:
        return [*self.where, *filter(None, [self.segment])]


def selection_of(exclude: object, where: object, segment: object) -> Selection:
    if where is not None and not isinstance(where, Mapping):
        raise InputError(f"where is {where!r}. Give columns and values, as in {{'round': 2}}.")
    names = () if exclude is None else _several(exclude)
    return Selection(
        tuple(as_name(name, "a name to exclude") for name in names),
        {as_name(column, "a column of where"): _several(v) for column, v in (where or {}).items()},
        None if segment is None else as_name(segment, "the segment's column"),
    )


def _several(given: object) -> tuple[object, ...]:
    return tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else (given,)


def conditions(texts: Iterable[str] | None) -> dict[str, list[str]]:
    """From texts such as `round=2`."""
    found: dict[str, list[str]] = {}
    for text in texts or ():
        column, sign, value = text.partition("=")
        if not sign and not set(text).isdisjoint("<>≠≤≥"):
            raise InputError(f"'{text}' cannot be used. {ONLY_EQUALS}")
        if not sign:
            raise InputError(f"'{text}' has no '='. Give a column and a value, such as round=2.")
        found.setdefault(column.strip(), []).append(value.removeprefix("=").strip())
    return found
