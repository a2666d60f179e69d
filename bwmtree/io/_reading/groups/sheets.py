"""Whether a file's sheets are its experts or its groups."""

from collections import defaultdict
from collections.abc import Sequence

from bwmtree.io._reading.groups.part import Part
from bwmtree.io._reading.sheets.cells import Sheet
from bwmtree.io._reading.words.mentions import named_in, without_name


def tell_sheets_apart(parts: Sequence[Part]) -> None:
    """Sheets that hold different groups are one expert's. `E1 Main` and `E1 Cost` are E1's."""
    parents: dict[Sheet, set[str | None]] = defaultdict(set)
    for part in parts if len(parts) > 1 else ():
        for record in part.records:
            parents[record.sheet].add(record.parent)
    held = [parent for own in parents.values() for parent in own]
    rests = [
        rest
        for sheet, own in parents.items()
        if len(own) == 1 and (rest := without_name(sheet.name, *own)) != sheet.name
    ]
    if len(parents) < 2 or not (rests or len(set(held)) == len(held)):
        return
    experts = {sheet: named_in(sheet.name, filter(None, rests)) for sheet in parents}
    has_repeats = len(set(held)) < len(held)
    if has_repeats and not all(experts.values()):
        return
    for sheet in parents:
        sheet.stands_for_expert = False
    for part in parts if has_repeats else ():
        part.records = [r._replace(expert=r.expert or experts[r.sheet]) for r in part.records]
