"""A reading in plain words, so that a person can spot a wrong parent or swapped vectors."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from bwmtree._errors import Notice
from bwmtree._text import counted, quoted
from bwmtree.io._reading.evidence import entry_of
from bwmtree.io._reading.records import Record
from bwmtree.io._reading.sheets.cells import Sheet

_MOST_GROUPS = 40


class Overview(NamedTuple):
    location: str
    sheets: Sequence[Sheet]

    def of(self, records: Iterable[Record]) -> Notice | None:
        """None where none of these records are from its sheets."""
        own = [record for record in records if record.sheet in self.sheets]
        if all(record.is_blank for record in own):
            return None
        return Notice("layout", f"read as {_summary(own)}", self.location)


def _summary(records: Sequence[Record]) -> str:
    groups: dict[str | None, dict[str, None]] = defaultdict(dict)
    for record in records:
        groups[record.parent][record.criterion] = None
    criteria = {name for own in groups.values() for name in own}
    listing = [
        f"under '{parent}': {quoted(own)}" if parent else f"the top level: {quoted(own)}"
        for parent, own in sorted(groups.items(), key=lambda group: group[0] in criteria)
    ]
    more = f"; and {len(listing) - _MOST_GROUPS} more" if len(listing) > _MOST_GROUPS else ""
    experts = counted(len({record.expert for record in records if not record.is_blank}), "expert")
    return (
        f"{experts}, and {counted(len(groups), 'group')} ("
        f"{'; '.join(listing[:_MOST_GROUPS])}{more}).{_one_answer(records)}"
    )


def _one_answer(records: Sequence[Record]) -> str:
    first = next((record for record in records if record.is_judged), None)
    if first is None:
        return ""
    answer = [r for r in records if r.expert == first.expert and r.parent == first.parent]

    def end(role: str, own: str, other: str) -> str:
        def rank(record: Record) -> tuple[bool, float, float]:
            steps = [entry_of(getattr(record, vector)) for vector in (own, other)]
            return record.role == role, -(steps[0] or 1), steps[1] or 99

        return max(answer, key=rank).criterion

    who = f"'{first.expert}'" if first.expert else "the expert"
    where = f" under '{first.parent}'" if first.parent else ""
    return (
        f" For {who}, '{end('best', 'x', 'y')}' is the most important{where} and "
        f"'{end('worst', 'y', 'x')}' the least. If it is the other way round, the two vectors "
        "are swapped, and so is the ranking."
    )
