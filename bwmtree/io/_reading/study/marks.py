"""Responses that the survey tool has marked as previews, tests or rejected."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from bwmtree._errors import Findings
from bwmtree._text import as_number, quoted
from bwmtree.io._reading.sheets.cells import Value, text_of
from bwmtree.io._reading.study.particulars import Particulars
from bwmtree.io._reading.study.responses import Response, content_of
from bwmtree.io._reading.study.selection import Selection
from bwmtree.io._reading.words.lexicon import header_key, is_one_of

# In Qualtrics' export of numeric values: previews, tests and spam.
_QUALTRICS_STATUS = frozenset((1, 2, 8, 9, 12, 17))
_OF_QUALTRICS = ("responseid", "distributionchannel")  # headings by which an export is known
_OF_TOOLS = (*_OF_QUALTRICS, "recordeddate", "ipaddress", "submissionid", "uuid")


class _Mark(NamedTuple):
    heading: str
    text: str
    is_certain: bool  # that a survey tool made it


def without_marked(
    responses: Sequence[Response],
    particulars: Particulars,
    selection: Selection,
    findings: Findings,
) -> tuple[list[Response], int]:
    """Previews, tests and rejected responses, unless the user chooses by that very column."""
    chosen_by, used = (set(map(header_key, own)) for own in (selection.where, selection.columns))
    doubts: dict[str, list[str]] = defaultdict(list)
    marked: dict[tuple[str, Hashable], tuple[str, Response]] = {}
    for response in responses:
        for own in (response, *response.twins):
            marks = list(_marks(particulars.beside(own), selection.segment))
            if any(header_key(mark.heading) in chosen_by for mark in marks):
                continue
            for mark in marks:
                if mark.is_certain:
                    marked.setdefault(
                        (response.key, content_of(response.records)), (mark.text, own)
                    )
                elif own is response and header_key(mark.heading) not in used:
                    doubts[mark.text].append(response.name or response.location)
    for text, whose in doubts.items():
        message = (
            f"the response of {quoted(whose, 30)} was counted although {text}, since no survey "
            "tool seems to have marked it so. To leave it out, use the option where or the "
            "option exclude."
        )
        findings.notice("may_be_no_response", None, message)
    names = {name for name, _ in marked}
    kept, counted = [], set()
    for response in responses:
        # A response that was rejected later is still unmarked in an earlier export.
        key = response.key, response.key in names and content_of(response.records)
        if key not in marked:
            kept.append(response)
        elif not response.is_blank:
            counted.add(key)
            why, source = marked[key]
            _check_approvals(response, source, why, particulars, findings)
            place = "" if source is response else f" in {source.location}"
            message = f"left out, since{place} {why}."
            findings.notice("not_a_response", response.location, message)
    return kept, len(counted)


def _check_approvals(
    response: Response, source: Response, why: str, particulars: Particulars, findings: Findings
) -> None:
    """A review can be changed either way, and exports do not say which came later."""
    for own in (response, *response.twins):
        cells = particulars.beside(own).items()
        if own is not source and any(
            is_one_of(heading, "status") and is_one_of(value, "approved")
            for heading, value in cells
        ):
            findings.problem(
                own.location,
                f"this response is approved here, but in {source.location} {why}. Give only the "
                "later export, or make the two agree.",
            )


def _marks(cells: dict[str, Value], segment: str | None) -> Iterator[_Mark]:
    keys = set(map(header_key, cells))
    for heading, value in cells.items():
        key = header_key(heading)
        if is_one_of(heading, "status") and is_one_of(value, "no response"):
            # A researcher may have a column Status too, with groups such as Test and Control.
            is_by_tool = key != "status" or not keys.isdisjoint(_OF_TOOLS)
            is_group = key == header_key(segment or "") and header_key(value) == "test"
            is_tools_word = "survey" in header_key(value)
            is_certain = is_tools_word or (is_by_tool and not is_group)
            yield _Mark(heading, f"its {heading} is '{value}'", is_certain)
        is_code = key in ("status", "responsetype") and not keys.isdisjoint(_OF_QUALTRICS)
        if is_code and as_number(value) in _QUALTRICS_STATUS:
            what = "Qualtrics' code for a preview, test or spam"
            yield _Mark(heading, f"its {heading} is {text_of(value)}, {what}", True)
