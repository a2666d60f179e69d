"""Finds a file's answers: exact formats by their signature, and all else by the one inference."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from bwmtree._decisions import Decisions, Guesses
from bwmtree._errors import Choice, Findings, Notice, Question
from bwmtree._text import quoted
from bwmtree.io._reading.exact import excel_solver, long_table, online_export, questionnaire
from bwmtree.io._reading.groups.dividing import divided
from bwmtree.io._reading.groups.parents import put_under_parents
from bwmtree.io._reading.groups.part import Part
from bwmtree.io._reading.groups.sheets import tell_sheets_apart
from bwmtree.io._reading.inference.asking import Asking
from bwmtree.io._reading.inference.diagnosis import lists_for_judgments
from bwmtree.io._reading.inference.inferring import Inference
from bwmtree.io._reading.inference.rounds import number_in
from bwmtree.io._reading.records import Record
from bwmtree.io._reading.sheets.cells import Sheet

UNEVEN_BLOCKS = (
    "the questions are not asked equally often in every sheet and file, so a block may not be "
    "the same round in all. Number the rounds in their titles, as in 'Round 2'."
)
_EARLIER_RESULTS = (
    "weights without judgments were taken for earlier results, so not read. To use them, name "
    "every sheet in the option sheet"
)


class Request(NamedTuple):
    asking: Asking
    block: int | None = None
    names_sheets: bool = False  # so that each of them counts
    chooses_rows: bool = False  # by a column, which may be the round


@dataclass
class Found:
    parts: list[Part] = field(default_factory=list)
    read: list[Sheet] = field(default_factory=list)
    inferred: list[Sheet] = field(default_factory=list)  # where the reading is worth checking
    unknown: list[Sheet] = field(default_factory=list)
    passed_over: dict[Sheet, tuple[str, str]] = field(default_factory=dict)  # a code, and why
    blocks: dict[int, str] = field(default_factory=dict)
    is_open: bool = False  # a question or a problem keeps its answers from being read

    @property
    def records(self) -> list[Record]:
        return [record for part in self.parts for record in part.records]


class _Exact(NamedTuple):
    sheet: Sheet
    records: list[Record]
    findings: Findings
    is_certain: bool = True  # or else the inference may know better


def _by_signature(sheet: Sheet, decisions: Decisions | None = None) -> _Exact | None:
    """Without `decisions` it only looks at what kind of sheet this is, and asks nothing."""
    export = partial(online_export.read, decisions=decisions or Guesses(Decisions()))
    for read in (questionnaire.read, export, excel_solver.read, long_table.read):
        own, findings = sheet.fresh(), Findings()
        if (records := read(own, findings)) is not None:
            is_table = read is long_table.read
            return _Exact(
                own, records, findings, not (is_table and long_table.may_be_several(own, records))
            )
    return None


def holds_judgments(sheet: Sheet) -> bool:
    if (exact := _by_signature(sheet)) and any(record.is_judged for record in exact.records):
        return True
    return any(own.sides.told for own in Inference([sheet.fresh()], Asking(), Findings()).readings)


def holds_weights(sheets: Sequence[Sheet]) -> bool:
    """Given weights are more than a map can say, so such a file is read beside the mapped ones."""
    exact = _by_signature(sheets[0]) if len(sheets) == 1 else None
    has_weights = exact and any(record.weight is not None for record in exact.records)
    return bool(has_weights) and not holds_judgments(sheets[0])


def is_numbered(blocks: dict[int, str]) -> bool:
    """Whether their titles give their numbers."""
    return all(number_in(title) == number for number, title in blocks.items())


def find_answers(sheets: Sequence[Sheet], request: Request, findings: Findings) -> Found:
    known, asking = len(findings.problems), request.asking
    filled = [sheet for sheet in sheets if sheet.rows]
    exact = {sheet: own for sheet in filled if (own := _by_signature(sheet, asking.decisions))}
    others = [sheet for sheet in filled if not (sheet in exact and exact[sheet].is_certain)]
    inference = Inference(others, asking, findings)
    if asking.tree and not (inference.readings or exact):
        # With the names as they are typed, the message can say which the outline lacks.
        inference = Inference(others, replace(asking, tree=None), findings)
    inferred = inference.sheets
    exact = {sheet: own for sheet, own in exact.items() if sheet not in inferred}
    found = Found(unknown=[sheet for sheet in others if sheet not in {*inferred, *exact}])
    if inferred and any(record.is_judged for own in exact.values() for record in own.records):
        inferred = _beside_exact(inferred, found, request, findings)
    if inferred:
        _take_inferred(inference, found, request, findings)
    if len(findings.problems) > known:
        return Found(is_open=True)
    _take_exact(list(exact.values()), found, request, findings)
    found.parts.sort(key=lambda part: [s.name for s in sheets].index(part.records[0].sheet.name))
    known = len(findings.problems)
    if lists := lists_for_judgments(found.records):
        findings.problem(sheets[0].file, lists)
    elif asking.tree:
        for part in found.parts:
            asking.tree.place(part, findings)
    else:
        parts = [own for part in found.parts for own in divided(part, asking.decisions, findings)]
        if len(findings.problems) == known:
            found.parts = put_under_parents(parts, asking.decisions, findings)
    if len(findings.problems) > known:
        return Found(is_open=True)
    tell_sheets_apart(found.parts)
    return found


def _beside_exact(
    inferred: list[Sheet], found: Found, request: Request, findings: Findings
) -> list[Sheet]:
    """Next to answers in an exact format, a table of another shape is often their summary."""
    names = quoted(sheet.name for sheet in inferred)
    said = request.names_sheets or request.asking.decisions.ask(
        findings,
        "further_sheets",
        inferred[0].file,
        f"Judgments in another layout stand on {names}. Are they further answers?",
        f"sheet {inferred[0].name} counts",
        {"no": "No, a copy or a summary: leave them out", "yes": "Yes, count them too"},
    )
    if said in (True, "yes"):
        return inferred
    found.passed_over |= dict.fromkeys(inferred, ("unused_sheet", "not read, as you decided"))
    return []


def _take_inferred(
    inference: Inference, found: Found, request: Request, findings: Findings
) -> None:
    if not inference.find_groups():
        return
    found.blocks, block, sheets = inference.blocks, request.block, inference.sheets
    if len(found.blocks) > 1 and not (block or request.chooses_rows):
        choices = [
            Choice(f"Block {n}, {own}", {"block": n}) for n, own in sorted(found.blocks.items())
        ]
        text = f"The same questions are asked {len(choices)} times. Which time is to count?"
        question = Question("block", text, sheets[0].location(), choices)
        if not (guess := request.asking.decisions.offer(findings, question)):
            return
        block = guess.options["block"]
    if block:
        if not is_numbered(found.blocks) and not inference.has_even_blocks:
            findings.problem(sheets[0].file, UNEVEN_BLOCKS)
        if len(found.blocks) > 1 and block in found.blocks:
            message = f"read block {block} of {len(found.blocks)}: {found.blocks[block]}."
            findings.notice("layout", sheets[0].file, message)
        inference.keep_block(block)
    found.parts += inference.parts() or ()
    found.read += (sheet for sheet in sheets if sheet.uses)
    found.inferred += found.read if inference.is_worth_showing else ()
    reason = (
        f"not read, as there is no block {block} there" if block else "not read, as you decided"
    )
    found.passed_over |= {s: ("unread_judgments", reason) for s in sheets if not s.uses}


def _take_exact(sheets: list[_Exact], found: Found, request: Request, findings: Findings) -> None:
    has_judgments = found.parts or any(r.is_judged for own in sheets for r in own.records)
    for sheet, records, own, _ in sheets:
        findings.problems += own.problems
        findings.notices += (
            Notice(n.code, n.message, n.location or sheet.location()) for n in own.notices
        )
        if own.problems and not records:
            found.is_open = True
        elif all(record.is_blank for record in records):
            is_explained = own.notices and not records
            found.read += [sheet] if is_explained else []
            found.passed_over |= (
                {}
                if is_explained
                else {sheet: ("blank_copy", "a blank copy with no answers, so skipped")}
            )
        elif has_judgments and not (request.names_sheets or any(r.is_judged for r in records)):
            found.passed_over[sheet] = "unused_sheet", _EARLIER_RESULTS
        else:
            found.read.append(sheet)
            found.parts.append(Part(records, [sheet.name], any(r.parent for r in records)))
