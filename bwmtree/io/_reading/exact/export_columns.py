"""Which of the online form's fields each column of an export holds.

A heading ends in the field's name or in one of its labels. Before that may stand the groups that
it is in, and a separator of the researcher's choice.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

from bwmtree._text import tidy
from bwmtree.io._format import online_form as form
from bwmtree.io._format.online_form import CarriedStudy, GroupFields
from bwmtree.io._reading.sheets.cells import Row, text_of

_CALCULATED = re.compile(rf"(?:g\d+_calc_\w+|{form.STUDY}\d+)$")
_OF_THE_FORM = re.compile(rf"{form.STUDY}\d|g\d+_calc_(?:best|worst)_name", re.IGNORECASE)
_JUDGMENTS = re.compile(r"g1_best_over_worst$"), re.compile(r"g1_c\d+_over_worst$")
# Kobo's form builder gives this label to calculations without one, which older forms have.
_UNLABELLED = re.compile(r"(?:^|[^\w\s] ?)calculation$")
_PEOPLE = (form.NAME, form.SEGMENT)
# What Kobo and Central add to each response.
_OF_THE_SERVICE = re.compile(
    r"(?:meta.*?)?(instanceID|rootUuid|deprecatedID)"
    r"|(_id|_uuid|_submission_time|_validation_status|_status|_submitted_by|__version__|_index"
    r"|SubmissionDate|KEY|SubmitterID|SubmitterName|AttachmentsPresent|AttachmentsExpected|Status"
    r"|ReviewState|DeviceID|Edits|FormVersion)"
)


def is_header(row: Row) -> bool:
    texts = [value for value in row.values() if isinstance(value, str) and "_" in value]
    return any(map(_OF_THE_FORM.search, texts)) or all(
        any(map(pattern.search, texts)) for pattern in _JUDGMENTS
    )


def questions_of(fields: GroupFields, size: int) -> Iterator[str]:
    """In the form's order."""
    if size > 1:
        yield fields.best
    if size == 2:
        yield fields.best_over_worst
    if size > 2:
        yield from (fields.worst, fields.best_over_worst)
        yield from map(fields.best_over, range(1, size + 1))
        yield from map(fields.over_worst, range(1, size + 1))


class Columns:
    """`studies` are those that the rows carry: a form may be deployed again in other words."""

    def __init__(self, header: Row, studies: Sequence[CarriedStudy]) -> None:
        self.of: dict[str, list[int]] = defaultdict(list)  # by field
        self._header = header
        self.of_service: dict[str, int] = {}
        self.labelled: set[int] = set()  # their values are labels too
        self._labels = {
            own: field
            for study in studies
            for field, fingerprints in study.fingerprints.items()
            for own in fingerprints
        }
        self.asked = [
            field
            for number, group in enumerate(studies[0].groups, 1)
            for field in questions_of(GroupFields(number), len(group.criteria))
        ]
        self._names = {*self.asked, *(field for study in studies for field in study.fingerprints)}
        lengths = {int(own.partition(":")[0]) for own in self._labels}
        self._lengths = sorted(lengths.union(map(len, self._names)), reverse=True)
        prefixes = {}
        for column, heading in header.items():
            if (prefix := self._add(column, tidy(text_of(heading)))) is not None:
                prefixes[column] = prefix
        self._drop_lookalikes(prefixes)
        self._add_unlabelled(studies[0])
        self.lacking = [field for field in self.asked if not self.of.get(field)]
        self.has_labels = any(self.labelled.intersection(self.of.get(f, ())) for f in self.asked)

    def _add(self, column: int, heading: str) -> str | None:
        """Returns what stands before the field, if it is one of the form's."""
        if found := _OF_THE_SERVICE.fullmatch(heading):
            self.of_service[found[1] or found[2]] = column
            return None
        if found := _CALCULATED.search(heading):
            self.of[found[0]].append(column)
            return None
        for length in (own for own in self._lengths if 0 < own <= len(heading)):
            end = heading[-length:]
            field = end if end in self._names else self._labels.get(form.fingerprint(end))
            if field and end[0] != " ":
                self.of[field].append(column)
                if field != end:
                    self.labelled.add(column)
                return heading[:-length]
        return None

    def _drop_lookalikes(self, prefixes: dict[int, str]) -> None:
        """A question that the researcher added may end as a short one does: `market_segment`."""
        short = [field for field in self.of if not re.match(r"g\d+_", field)]
        others = prefixes.keys() - {column for field in short for column in self.of[field]}
        ends = Counter(prefixes[column][-1:] for column in others)
        separator = max(ends, key=ends.__getitem__, default="")
        for field in (own for own in short if not _CALCULATED.match(own)):
            fitting = [c for c in self.of[field] if prefixes[c][-1:] in ("", separator)]
            least = min((len(prefixes[column]) for column in fitting), default=0)
            self.of[field] = [column for column in fitting if len(prefixes[column]) == least]

    def _add_unlabelled(self, study: CarriedStudy) -> None:
        """The two before a group's first comparison repeat its best and its worst."""
        others = self._header.keys() - self.of_form
        own = {c for c in others if _UNLABELLED.search(text_of(self._header[c]))}
        for fields in map(GroupFields, range(1, len(study.groups) + 1)):
            for first in self.of.get(fields.best_over_worst, ()):
                if {first - 2, first - 1} <= own:
                    self.of[fields.calculated("best_name")].append(first - 2)
                    self.of[fields.calculated("worst_name")].append(first - 1)
        self.of[GroupFields(0).calculated("unlabelled")] += own

    def lost_groups(self, study: CarriedStudy) -> Iterator[str]:
        """Those with none of their columns, which would pass for groups that everybody skipped."""
        for number, group in enumerate(study.groups, 1):
            asked = list(questions_of(GroupFields(number), len(group.criteria)))
            if asked and self.of.keys().isdisjoint(asked):
                yield group.parent

    def notes_among(self, empty: set[int]) -> set[int]:
        """Under their labels: the introduction, just before the name, and the coloured verdicts."""
        before_name = {column - 1 for column in self.of.get(form.NAME, ())}
        return {
            column
            for column in empty - self.of_form - set(self.of_service.values())
            if column in before_name or "<span style=" in text_of(self._header[column])
        }

    @cached_property
    def of_answers(self) -> set[int]:
        """With those that the form calculates."""
        return {column for field, own in self.of.items() if field not in _PEOPLE for column in own}

    @property
    def of_form(self) -> set[int]:
        return {column for own in self.of.values() for column in own}
