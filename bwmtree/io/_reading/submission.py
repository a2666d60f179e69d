"""What is known of a response to the online form, apart from its answers."""

from dataclasses import dataclass

from bwmtree._text import name_key, quoted
from bwmtree.io._format.online_form import CarriedStudy

_OMITTED_IN_FORMAT_3 = {"thresholds": "published", "judged_alternatives": "False"}


@dataclass(frozen=True, eq=False)
class Submission:
    study: CarriedStudy
    ids: frozenset[str]  # none in a row that was typed in
    version: str | None  # the id that changes with each edit on the service
    replaced: str | None  # the version before
    edits: float | None  # at least so many

    def is_edit_of(self, other: "Submission") -> bool:
        if self.replaced and self.replaced == other.version:
            return True
        return self.edits is not None and other.edits is not None and self.edits > other.edits


def form_difference(
    first: CarriedStudy, second: CarriedStudy, *, in_order: bool = False
) -> str | None:
    """The first thing in their hierarchies or settings that differs, in words."""
    ours, theirs = (
        {name_key(group.parent): group for group in study.groups} for study in (first, second)
    )
    for key, group in (ours | theirs).items():
        if key not in ours or key not in theirs:
            return f"only the {'first' if key in ours else 'second'} has the group '{group.parent}'"
        names = [list(map(name_key, own[key].criteria)) for own in (ours, theirs)]
        if names[0] != names[1] and (in_order or sorted(names[0]) != sorted(names[1])):
            return (
                f"under '{group.parent}', the first has {quoted(ours[key].criteria, 30)} and the "
                f"second {quoted(theirs[key].criteria, 30)}"
            )
    if in_order and list(ours) != list(theirs):
        return "their groups are in another order"
    settings = [{**_OMITTED_IN_FORMAT_3, **study.settings} for study in (first, second)]
    for name in settings[0] | settings[1]:
        one, other = (own.get(name, "not set") for own in settings)
        if one != other and name != "format":
            return f"{name} is {one} in the first and {other} in the second"
    return None
