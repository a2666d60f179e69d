"""What an empty expert or parent cell means."""

from collections import defaultdict

import networkx as nx

from bwmtree._errors import Findings
from bwmtree._text import name_key
from bwmtree.io._reading.records import Record, as_judgment

Names = list[str | None]
_ASSUMED = {
    "typed_once": "empty parent cells were taken to repeat the name above them.",
    "top_level": "empty parent cells were taken to mark the top level.",
    "both": "empty parent cells were taken to mark the top level at first, and after a name to "
    "repeat it.",
}


def fill_experts(experts: Names, parents: Names) -> Names:
    """A blank repeats the name above, unless every row is named and a new group starts unnamed."""
    if None not in experts:
        return experts
    filled = list(experts)
    for i in range(1, len(experts)):
        if experts[i] is None:
            every_row_named = (
                i > 1 and experts[i - 1] is not None and experts[i - 1] == experts[i - 2]
            )
            new_group = parents[i] not in (None, parents[i - 1])
            filled[i] = None if every_row_named and new_group else filled[i - 1]
    return filled


def fill_parents(records: list[Record], column: int, findings: Findings) -> list[Record]:
    """Reads blanks as the name above or as the top level, whichever the file bears out.

    Where it bears out both or neither, that is a problem and there are no records.
    """
    typed = [record.parent for record in records]
    repeated = _repeated_downwards(records)
    location = records[0].sheet.location((records[typed.index(None)].at[0], column))
    readings = {"top_level": typed}
    if repeated != typed and not _blank_ends_a_typed_run(records):
        readings["both" if typed[0] is None else "typed_once"] = repeated
    fitting = [name for name, parents in readings.items() if _is_one_hierarchy(records, parents)]
    if len(fitting) > 1:
        fitting = [name for name in fitting if _groups_are_whole(records, readings[name])]
    elif not fitting and (repeated == typed or "typed_once" in readings):
        fitting = [list(readings)[-1]]  # the fault lies elsewhere, and is reported there
    if len(fitting) != 1:
        findings.problem(
            location,
            "the parent is empty, and the file does not show whether that means the top level or "
            "the same as above. Type the parent in every row; for the top level, the goal's name.",
        )
        return []
    findings.notice("blank_parent", location, _ASSUMED[fitting[0]])
    parents = readings[fitting[0]]
    return [record._replace(parent=parent) for record, parent in zip(records, parents, strict=True)]


def _repeated_downwards(records: list[Record]) -> Names:
    starts_blank = records[0].parent is None
    filled: Names = []
    for i, record in enumerate(records):
        restarts = starts_blank and (i == 0 or record.expert != records[i - 1].expert)
        filled.append(record.parent if record.parent is not None or restarts else filled[-1])
    return filled


def _blank_ends_a_typed_run(records: list[Record]) -> bool:
    """Someone who types a parent on row after row does not then type it once."""
    rows = [(record.expert, record.parent and name_key(record.parent)) for record in records]
    for i in range(2, len(rows)):
        if rows[i] == (rows[i - 1][0], None) and rows[i - 1][1] and rows[i - 1] == rows[i - 2]:
            following = next((rows[j] for j in range(i, len(rows)) if rows[j][1]), None)
            if following != rows[i - 1]:
                return True
    return False


def _is_one_hierarchy(records: list[Record], parents: Names) -> bool:
    links = [
        (name_key(p or ""), name_key(r.criterion)) for r, p in zip(records, parents, strict=True)
    ]
    if len({(r.expert, link) for r, link in zip(records, links, strict=True)}) < len(links):
        return False
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_edges_from(set(links))
    goals = [node for node, above in graph.in_degree() if not above]
    return len(goals) == 1 and nx.is_directed_acyclic_graph(graph)


def _groups_are_whole(records: list[Record], parents: Names) -> bool:
    """Whether each judged group has a best and a worst."""
    groups = defaultdict(list)
    for record, parent in zip(records, parents, strict=True):
        groups[record.expert, name_key(parent or "")].append(record)
    for group in groups.values():
        if not any(record.is_judged for record in group):
            continue
        has_best = any(r.role == "best" or as_judgment(r.x) == 1 for r in group)
        has_worst = any(r.role == "worst" or as_judgment(r.y) == 1 for r in group)
        if not (has_best and has_worst):
            return False
    return True
