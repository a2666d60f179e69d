"""Responses to the online form, which the service's own ids tell apart across exports."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

from bwmtree._errors import Findings, InputError
from bwmtree._text import letters_of
from bwmtree.io._reading.study.choosing import shown
from bwmtree.io._reading.study.copies import in_two_segments, repeated
from bwmtree.io._reading.study.particulars import Particulars
from bwmtree.io._reading.study.responses import Response, content_of
from bwmtree.io._reading.submission import form_difference

Conflict = tuple[Response, Response, str]  # the later, the earlier, and what is the matter


def check_one_form(responses: Sequence[Response]) -> None:
    found = {own.sheet: own.first.submission.study for own in responses if own.first.submission}
    exports = list(found.items())
    for sheet, study in exports[1:]:
        if difference := form_difference(exports[0][1], study):
            raise InputError(
                f"{exports[0][0].location()} and {sheet.location()} are exports of two different "
                f"forms: {difference}. Solve them one at a time."
            )


def once_each(
    responses: Sequence[Response],
    particulars: Particulars,
    columns: Sequence[str],
    findings: Findings,
) -> tuple[list[Response], list[Conflict]]:
    """`columns` are those that the user chooses by. The copy that has them filled is kept."""

    def chosen_by(response: Response) -> list[str]:
        return [shown((particulars.values(response, c) or [None])[0]) for c in columns]

    conflicts = []
    for alike in _with_one_id(responses):
        current = _without_earlier_edits(alike, findings)
        current.sort(key=lambda own: (chosen_by(own).count(""), own.is_anonymous))
        kept, *others = current
        for other in others:
            kept.twins.append(other)
            if what := _difference(kept, other):
                other.twins.append(kept)
                conflicts.append((other, kept, what))
                continue
            other.is_copy = True
            repeated(other, kept, findings)
            for column, *values in zip(columns, chosen_by(kept), chosen_by(other), strict=True):
                if all(values) and len(set(map(letters_of, values))) > 1:
                    message = f"its {column} is '{values[1]}', but '{values[0]}' was taken from"
                    findings.notice("copy_skipped", other.location, f"{message} {kept.location}.")
            _take_particulars(kept, other)
    kept_ones = [response for response in responses if not response.is_copy]
    return kept_ones, conflicts


def namesakes(responses: Sequence[Response]) -> Iterator[Conflict]:
    """Two submissions are never joined, even where they answer different groups."""
    by_name: dict[str, list[Response]] = defaultdict(list)
    for response in responses:
        if not response.is_blank:
            by_name[response.key].append(response)
    for first, *others in by_name.values():
        for other in others:
            is_online = first.first.submission or other.first.submission
            if not is_online or other in first.twins:
                continue
            is_alike = content_of(first.records) == content_of(other.records)
            if not is_alike or in_two_segments(first, other):
                yield other, first, f"'{other.name}' is repeated"


def id_conflict(earlier: Response, difference: str) -> str:
    return (
        f"by its id, this is the response at {earlier.location}, but with {difference}. Only one "
        "can count. If you corrected one, exclude the other. If they are two experts, clear the "
        "ids (such as _id, _uuid, rootUuid, KEY and instanceID) in the row that you added."
    )


def _with_one_id(responses: Sequence[Response]) -> Iterator[list[Response]]:
    by_id: dict[str, list[Response]] = {}
    for response in responses:
        known = {id(by_id[own]): by_id[own] for own in response.ids if own in by_id}
        alike = [*(other for own in known.values() for other in own), response]
        by_id.update({own: alike for member in alike for own in member.ids})
    return (alike for alike in {id(own): own for own in by_id.values()}.values() if len(alike) > 1)


def _without_earlier_edits(alike: list[Response], findings: Findings) -> list[Response]:
    submissions = {own: own.first.submission for own in alike if own.first.submission}
    for response, submission in submissions.items():
        edits = (o for o in alike if not o.is_copy and submissions[o].is_edit_of(submission))
        if later := next((own for own in edits if own is not response), None):
            response.is_copy = True
            message = f"left out, since it was edited later: {later.location} counts in its place."
            findings.notice("copy_skipped", response.location, message)
    return [response for response in alike if not response.is_copy]


def _difference(kept: Response, other: Response) -> str | None:
    def answers(response: Response) -> Hashable:
        # Each fault names its own cell, so a faulty copy never passes for another.
        faults = [fault for record in response.records for fault in record.faults]
        roles = {(r.parent, r.criterion, r.role) for r in response.records if r.role}
        return content_of(response.records), frozenset(roles), tuple(faults)

    if answers(kept) != answers(other):
        return "other answers"
    if not (kept.is_anonymous or other.is_anonymous) and kept.key != other.key:
        return "another name"
    return "another segment" if in_two_segments(kept, other) else None


def _take_particulars(kept: Response, other: Response) -> None:
    """A name or a segment that was filled in in only one of the copies."""
    if kept.is_anonymous and not other.is_anonymous:
        kept.records = [record._replace(expert=other.first.expert) for record in kept.records]
    if other.first.segment and not kept.first.segment:
        kept.records = [record._replace(segment=other.first.segment) for record in kept.records]
