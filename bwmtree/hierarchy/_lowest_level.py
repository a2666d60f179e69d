"""Whether the lowest level of a hierarchy can be alternatives, compared under each criterion."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping

from bwmtree._text import did_you_mean, quoted

Children = Mapping[str, Collection[str]]  # of each inner node


def lowest_groups(children: Children) -> dict[str, Collection[str]]:
    """The groups that have no group below them."""
    return {p: names for p, names in children.items() if not any(n in children for n in names)}


def alternatives_problems(children: Children, goal: str) -> Iterator[tuple[str, str]]:
    """Each group that keeps the lowest level from being alternatives, with the reason."""
    lowest = lowest_groups(children)
    if goal in lowest:
        yield (
            goal,
            "the option judged_alternatives is on, but nothing is compared under "
            f"{quoted(lowest[goal])}. Compare the alternatives under each criterion, or turn it "
            "off.",
        )
        return
    counts = Counter(map(frozenset, lowest.values()))
    model = max(lowest, key=lambda parent: (counts[frozenset(lowest[parent])], len(lowest[parent])))
    usual = lowest[model]
    for parent, names in children.items():
        ends = [name for name in names if name not in children]
        extra = [name for name in ends if name not in usual]
        missing = [name for name in usual if name not in names]
        if parent in lowest and len(extra) < len(names):
            faults = [
                f"{v} {quoted(own)}" for v, own in (("lacks", missing), ("adds", extra)) if own
            ]
            if faults:
                hint = did_you_mean(extra[0], missing) if extra else ""
                yield (
                    parent,
                    f"'{parent}' {' and '.join(faults)}, unlike '{model}'.{hint} Judged "
                    "alternatives must be the same under every lowest criterion.",
                )
        elif extra:
            yield (
                parent,
                f"the alternatives {quoted(usual)} are compared under '{model}', but not under "
                f"{quoted(extra)} of '{parent}'. Compare the same ones under every lowest "
                "criterion, or turn off the option judged_alternatives.",
            )
        elif ends:
            yield (
                parent,
                f"'{parent}' has criteria under it, and beside them the alternatives "
                f"{quoted(ends)}. Compare alternatives under the lowest criteria only.",
            )


def seeming_alternatives(children: Children, goal: str) -> Collection[str]:
    """Names that are compared under every lowest criterion and nowhere else, if there are any."""
    lowest = list(lowest_groups(children).values())
    if len(lowest) < 2 or len(lowest[0]) < 2 or any(alternatives_problems(children, goal)):
        return ()
    return lowest[0]
