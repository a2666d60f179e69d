"""From the records of any layout or map to those of the people who count."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from bwmtree._errors import Findings
from bwmtree._text import name_key
from bwmtree.hierarchy._study import LeftOut
from bwmtree.io._reading.records import Record
from bwmtree.io._reading.sheets.cells import Sheet
from bwmtree.io._reading.study.choosing import check_columns, condition_text, matching, segments_of
from bwmtree.io._reading.study.copies import Repeats, addresses, conflict, forget_guessed_names
from bwmtree.io._reading.study.exclusions import are_places, excluded_ones, note_excluded
from bwmtree.io._reading.study.lookalikes import (
    note_nameless_sheets,
    note_shared_labels,
    note_similar_names,
)
from bwmtree.io._reading.study.marks import without_marked
from bwmtree.io._reading.study.overlaps import without_overlaps
from bwmtree.io._reading.study.particulars import Particulars
from bwmtree.io._reading.study.responses import (
    Response,
    give_names,
    name_of_its_own,
    responses_of,
)
from bwmtree.io._reading.study.selection import Selection
from bwmtree.io._reading.study.submissions import (
    Conflict,
    check_one_form,
    id_conflict,
    namesakes,
    once_each,
)
from bwmtree.io._reading.study.summaries import without_summaries
from bwmtree.io._reading.study.ways_out import which_counts

_EDITED = "this seems to be a response of another export"


class Panel(NamedTuple):
    records: list[Record]
    left_out: LeftOut
    answered: set[str]  # the keys of the names of all who answered, counted or not
    counted: set[str]  # those of them who count, even if their answers are later dropped
    turned_away: set[str]  # the keys of the others, and of their addresses
    unmatched: set[str]  # those of the others against whom there is nothing but `where`
    segments: dict[str, str] | None  # by such a key, if a column was chosen for them
    particulars: Particulars


def who_counts(
    tables: Sequence[list[Record]],
    lists: Sequence[Sheet],
    selection: Selection,
    unread: Collection[str],
    findings: Findings,
) -> Panel:
    """`lists` are the sheets Experts. `unread` are excluded names whose files were not read."""
    return _Sifting(responses_of(tables), lists, selection, findings).panel(unread)


class _Sifting:
    """Each step narrows `_kept`. Their order matters, and `panel` gives the reasons."""

    def __init__(
        self,
        everyone: list[Response],
        lists: Sequence[Sheet],
        selection: Selection,
        findings: Findings,
    ) -> None:
        self._everyone = self._kept = everyone
        self._selection, self._findings = selection, findings
        self._particulars = Particulars(everyone, lists)
        self._choices = Findings()  # on the selection; its problems stop the reading at once
        self._excluded: list[Response] = []
        self._unmatched: set[Response] = set()
        self._conflicts: list[Conflict] = []
        forget_guessed_names(everyone, self._particulars)
        give_names(everyone)

    def panel(self, unread: Collection[str]) -> Panel:
        everyone, selection, findings = self._everyone, self._selection, self._findings
        all_records, remarks = _records(everyone), Findings()
        # A row of means was worked out before anybody was left out, so it fits only them all.
        people = self._kept = _without_summaries(everyone, remarks)
        names = [name for name in selection.excluded if name not in unread]
        # A row or a file goes before copies are merged, so that its twin elsewhere still counts.
        places = are_places(names, everyone)
        self._exclude(places, everyone)
        self._merge_exports()
        self._kept, marked = without_marked(self._kept, self._particulars, selection, findings)
        # Rounds are picked before repeats are looked for, as an expert may answer alike in two.
        unmatched = self._choose()
        self._count_repeats_once()
        # People go last, under the names that the panel shows once its copies are gone.
        self._exclude([name for name in names if name not in places], self._named())
        self._check_choices(marked)
        self._note_other_responses()
        self._kept = _without_conflicts(self._kept, self._conflicts, findings)
        if unmatched or len(self._kept) < len(people):  # a mean may be of only those who count
            remarks.notices = [notice for notice in remarks.notices if notice.code == "total_row"]
            remarks.problems = []
            self._kept = _without_summaries(self._kept, remarks)
        findings.extend(remarks)
        note_similar_names(self._kept, findings)
        note_shared_labels(self._kept, self._particulars, findings)
        note_nameless_sheets(self._kept, findings)
        records = _records(self._kept)
        if marked or unmatched or self._excluded:
            records += _unanswered_groups(records, all_records)
        count = note_excluded(self._excluded, self._kept, unread, findings)
        column, gone = selection.segment, (*unread, *names)
        answered = {own.key for own in everyone if not own.is_blank} | set(map(name_key, gone))
        counted = {own.key for own in self._kept if not own.is_blank}
        rest = {own.key for own in everyone if own not in self._unmatched and not own.is_blank}
        return Panel(
            records,
            LeftOut(marked, unmatched, condition_text(selection), count),
            answered,
            counted,
            (answered - counted) | self._addresses_left_out(),
            {own.key for own in self._unmatched} - rest - set(map(name_key, gone)),
            segments_of(self._kept, self._particulars, column, findings) if column else None,
            self._particulars,
        )

    def _addresses_left_out(self) -> set[str]:
        """Ratings may stand under an address where the judgments stand under a name."""

        def keys(responses: Collection[Response]) -> set[str]:
            return {name_key(a) for own in responses for a in addresses(own, self._particulars)}

        found = keys(set(self._everyone).difference(self._kept))
        return found and found - keys(self._kept)

    def _named(self) -> list[Response]:
        """All but the copies, which would otherwise lengthen the others' names."""
        named = [response for response in self._everyone if not response.is_copy]
        give_names(named)
        return named

    def _exclude(self, names: list[str], among: list[Response]) -> None:
        found = excluded_ones(names, among, self._particulars, self._choices)
        self._excluded += [own for own in self._kept if own in found and not own.is_blank]
        self._kept = [own for own in self._kept if own not in found]
        self._unmatched.difference_update(found)

    def _merge_exports(self) -> None:
        particulars, findings = self._particulars, self._findings
        kept, edited = without_overlaps(self._kept, particulars, findings)
        check_one_form(kept)
        self._kept, self._conflicts = once_each(
            kept, particulars, self._selection.columns, findings
        )
        self._conflicts += [(later, earlier, _EDITED) for later, earlier in edited]
        self._named()

    def _choose(self) -> int:
        """By `where`. Returns how many responses that leaves out."""
        selection, before = self._selection, set(self._kept)
        if not (check_columns(selection, self._particulars, self._choices) and selection.where):
            return 0
        self._kept, unmatched = matching(self._kept, self._particulars, selection, self._choices)
        # Of two versions of one response, `where` must not quietly pick the one that fits it.
        for later, earlier, _ in self._conflicts:
            dropped = [own for own in (later, earlier) if own not in self._kept]
            if len(dropped) == 1 and before >= {later, earlier}:
                self._kept += dropped
        self._unmatched = before.difference(self._kept)
        return unmatched

    def _count_repeats_once(self) -> None:
        self._conflicts += namesakes(self._kept)
        repeats = Repeats(self._kept, self._particulars)
        self._kept = repeats.count_once(self._findings)
        self._conflicts += repeats.conflicts

    def _note_other_responses(self) -> None:
        """Excluding a name may have been meant for all that its bearer sent in."""
        for later, earlier, _ in self._conflicts:
            for gone, other in ((later, earlier), (earlier, later)):
                if gone in self._excluded and other in self._kept:
                    message = f"this still counts, though it seems to be by '{gone.name}' too."
                    self._findings.notice("excluded", other.location, message)

    def _check_choices(self, marked: int) -> None:
        choices = self._choices
        if not choices.problems and all(own.is_blank for own in self._kept):
            if self._excluded:
                choices.problem(None, "every expert is excluded, so there is nothing to solve.")
            elif marked:
                choices.problem(None, "every response is a preview, a test or rejected.")
        self._findings.extend(choices)
        if choices.problems:
            self._findings.raise_problems()


def _records(responses: Sequence[Response]) -> list[Record]:
    return [record for response in responses for record in response.named_records()]


def _without_conflicts(
    kept: list[Response], conflicts: Sequence[Conflict], findings: Findings
) -> list[Response]:
    counting = set(kept)
    firsts, seconds = [], []
    for later, earlier, reason in conflicts:
        if later in counting and earlier in counting:
            word = id_conflict if later.ids and earlier in later.twins else conflict
            findings.problem(later.location, word(earlier, reason))
            firsts.append(name_of_its_own(earlier, kept))
            seconds.append(name_of_its_own(later, kept))
            counting.remove(later)
    if seconds:
        findings.problems.append(which_counts(firsts, seconds))
    return [response for response in kept if response in counting]


def _without_summaries(responses: list[Response], findings: Findings) -> list[Response]:
    named = [response.named_records() for response in responses]
    records = [record for own in named for record in own]
    # Each was sent in by somebody. A row of means may have an id too, but nothing is chosen in it.
    if all(own.ids and any(record.role for record in own.records) for own in responses):
        return responses
    kept = without_summaries(records, findings)
    if len(kept) == len(records):
        return responses
    stays, people = set(map(id, kept)), []
    for response, own in zip(responses, named, strict=True):
        if rest := [r for r, same in zip(response.records, own, strict=True) if id(same) in stays]:
            response.records = rest
            people.append(response)
    return people


def _unanswered_groups(records: list[Record], all_records: list[Record]) -> list[Record]:
    """Empty ones for the groups that only those left out have judged, which must not vanish."""
    parents = {name_key(record.parent or "") for record in records}
    criteria = {name_key(record.criterion) for record in records}
    lost = {
        (name_key(record.parent or ""), name_key(record.criterion)): record
        for record in all_records
        if name_key(record.parent or "") not in parents
    }
    wanted = {parent for parent, name in lost if parent in criteria or name in parents}
    sheet, expert = records[0].sheet, records[0].expert
    return [
        Record(sheet, expert, r.parent, r.criterion, r.at, None, r.x_at, None, r.y_at)
        for (parent, _), r in lost.items()
        if parent in wanted
    ]
