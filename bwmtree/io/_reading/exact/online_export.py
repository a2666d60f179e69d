"""The online form's responses, as KoboToolbox and ODK Central export them."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from bwmtree._decisions import Decisions
from bwmtree._errors import Findings, InputError
from bwmtree._text import as_number, name_key, quoted
from bwmtree.io._format import online_form as form
from bwmtree.io._format.addresses import Address
from bwmtree.io._format.online_form import CarriedStudy
from bwmtree.io._reading.exact.export_answers import AS_XML, ExportRow, Offered
from bwmtree.io._reading.exact.export_columns import Columns, is_header
from bwmtree.io._reading.exact.export_versions import Versions, other_headings
from bwmtree.io._reading.records import DASHES, Record, name_at
from bwmtree.io._reading.sheets.cells import Book, Row, Sheet, text_of
from bwmtree.io._reading.submission import Submission, form_difference
from bwmtree.io._reading.words.lexicon import is_one_of

_EXPORT_AGAIN = "Export again with all fields, and leave those columns as they are."
_AFTER_SEPARATOR = re.compile(f'[;,]"?{form.CARRIED.pattern}', re.IGNORECASE)


def is_the_form(book: Book) -> bool:
    """Whether this is the workbook that is uploaded to the service."""
    if not {"survey", "choices"} <= book.keys():
        return False
    return any(f"{form.STUDY}1" in row.values() for row in book["survey"]().rows.values())


def is_export(sheet: Sheet) -> bool:
    return any(len(row) > 2 and (is_header(row) or _carried(row)) for _, row in sheet.top_rows())


def _carried(row: Row) -> dict[int, str]:
    """The cells that carry the study, by which a response is known wherever it stands."""
    return {
        column: value
        for column, value in row.items()
        if isinstance(value, str) and len(value) > 17 and form.CARRIED.match(value)
    }


def _check_headings(sheet: Sheet, tables: Mapping[int, list[int]]) -> None:
    headers = {number: header for header, own in tables.items() for number in own}
    for number, row in sheet.rows.items():
        if not (columns := _carried(row)):
            continue
        if number not in headers:
            raise InputError(
                f"row {number} is a response to the online form, but has no headings above it, as "
                "after sorting them with the rows. Put the row of headings first, or export again."
            )
        headings = sheet.rows[headers[number]]
        own = {column for column, text in headings.items() if form.STUDY in text_of(text)}
        if own and not own >= columns.keys():
            raise InputError(
                f"row {number} does not fit the headings of row {headers[number]}, as when another "
                "export is pasted under them. Give each export as a file of its own."
            )


def _has_unsplit_columns(sheet: Sheet, findings: Findings) -> bool:
    cells = (cell for _, row in sheet.top_rows() for cell in row.values())
    if found := any(isinstance(cell, str) and _AFTER_SEPARATOR.search(cell) for cell in cells):
        findings.problem(
            sheet.location(),
            "this is an export of the online form, but its columns have run together, as when a "
            "spreadsheet opens a CSV file with the wrong separator. Give the file as it was "
            "downloaded, or export it again as XLS.",
        )
    return found


def read(sheet: Sheet, findings: Findings, decisions: Decisions) -> list[Record] | None:
    if _has_unsplit_columns(sheet, findings):
        return []
    if not is_export(sheet):
        return None
    # Two exports may have been pasted under each other, each with its headings.
    tables: dict[int, list[int]] = {}
    for number, row in sheet.rows.items():
        if len(row) > 2 and is_header(row):
            tables[number] = []
        elif tables:
            tables[next(reversed(tables))].append(number)
    numbers = [number for own in tables.values() for number in own]
    with findings.catching(sheet.location()):
        _check_headings(sheet, tables)
        if not numbers:
            message = "an export of the online form that has no responses yet, so skipped."
            findings.notice("blank_copy", sheet.location(), message)
            return []
        export = _Export(sheet, _studies(sheet, numbers), decisions, findings)
        read = [export.table(header, own) for header, own in tables.items() if own]
        return [record for own in read for record in own] if all(read) else []
    return []


class _CarriedSettings(Sheet):
    def location(self, address: Address | None = None) -> str:
        return f"{self.file}, in the settings of its form"


def settings(records: Sequence[Record]) -> Sheet | None:
    first = records[0]
    if first.submission is None:
        return None
    pairs = enumerate(first.submission.study.settings.items(), 1)
    rows: dict[int, Row] = {number: {0: name, 1: value} for number, (name, value) in pairs}
    return _CarriedSettings(first.sheet.file, first.sheet.name, rows)


def _studies(sheet: Sheet, numbers: Sequence[int]) -> dict[int, CarriedStudy]:
    """By row. One that carries none, as when typed in by hand, has that of the last that does."""
    texts = {number: tuple(_carried(sheet.rows[number]).values()) for number in numbers}
    by_checksum = {
        _checksum(own): study
        for own in dict.fromkeys(texts.values())
        if own and (study := form.carried_study(own))
    }
    if not by_checksum:
        fault = "changed or cut short" if any(texts.values()) else "missing or empty"
        raise InputError(
            f"this is an export of the online form, but its columns {form.STUDY}1 and so on, which "
            f"hold the criteria and the settings, are {fault}. {_EXPORT_AGAIN}"
        )
    first_rows = {_checksum(texts[n]): n for n in reversed(numbers) if texts[n]}
    (first, top), *others = sorted(first_rows.items(), key=lambda item: item[1])
    for checksum, number in ((first, top), *others):
        if checksum not in by_checksum:
            raise InputError(
                f"in row {number}, the columns {form.STUDY}1 and so on are changed or cut short, "
                f"and are not those of the other rows. {_EXPORT_AGAIN}"
            )
        if difference := form_difference(by_checksum[first], by_checksum[checksum]):
            raise InputError(
                f"rows {top} and {number} answer two different forms: {difference}. Only one "
                "form's responses can be solved together. Kobo's labels fit only the newer, so "
                "delete the other's rows only in an export with 'XML values and headers'."
            )
    usual = by_checksum[others[-1][0] if others else first]
    typed = next((number for number in numbers if not texts[number]), None)
    if typed and len(_in_its_order(usual, by_checksum.values())) < len(by_checksum):
        raise InputError(
            f"row {typed} does not say which version of the form it answers, and they list the "
            f"criteria in different orders. Copy the cells {form.STUDY}1 and so on into it, from a "
            f"row of its version. If the headings are labels, do this first: {AS_XML}"
        )
    return {n: by_checksum[_checksum(own)] if own else usual for n, own in texts.items()}


def _in_its_order(study: CarriedStudy, studies: Iterable[CarriedStudy]) -> list[CarriedStudy]:
    """Itself, and then the versions in which each field stands for the same criteria."""
    others = (other for other in studies if other is not study)
    return [study, *(own for own in others if not form_difference(study, own, in_order=True))]


def _checksum(texts: Sequence[str]) -> str:
    return next(found[2].lower() for text in texts if (found := form.CARRIED.match(text)))


class _Export:
    def __init__(
        self,
        sheet: Sheet,
        studies: Mapping[int, CarriedStudy],
        decisions: Decisions,
        findings: Findings,
    ) -> None:
        self._decisions = decisions
        self._sheet, self._by_row, self._findings = sheet, studies, findings
        self._studies = list({id(study): study for study in studies.values()}.values())
        self._offered = {
            id(study): Offered(_in_its_order(study, self._studies)) for study in self._studies
        }
        self._turns: Counter[str] = Counter()
        sheet.rows = dict(sheet.rows)  # some are rewritten, and other copies of it share them

    def table(self, header: int, numbers: list[int]) -> list[Record]:
        """Nothing, while a question about it is open."""
        sheet, studies = self._sheet, {number: self._by_row[number] for number in numbers}
        first = studies[numbers[0]]
        # The later ones prevail where a label is in several, and the first gives the groups.
        versions = [first, *self._studies, *_in_its_order(first, self._studies)]
        columns = Columns(sheet.rows[header], versions)
        doubts = Versions(sheet, header, columns, studies, self._decisions, self._findings)
        if not doubts.settle_headings():
            return []
        if lost := list(columns.lost_groups(first)):
            raise InputError(
                f"there are no columns for the questions under {quoted(lost)}. They were deleted, "
                "or their headings were changed, as when Excel garbles the letters of a CSV file. "
                "Export again with all fields, as XLS or with XML values and headers."
            )
        self._find_segments(columns, numbers)
        if (segments := doubts.segments()) is None:
            return []
        responses = [self._response(n, columns, segments.get(n)) for n in numbers]
        is_faulty = any(record.faults or record.gaps for own in responses for record in own)
        if is_faulty and columns.has_labels and columns.lacking:
            # After a criterion was removed, the answers are shifted and only seem to be faulty.
            raise other_headings(f"no column fits its questions {quoted(columns.lacking)}")
        filled = set().union(*(sheet.rows[number] for number in numbers))
        empty = sheet.rows[header].keys() - filled
        known = columns.of_form | set(columns.of_service.values()) | empty
        answers = columns.of_answers
        hidden = answers | columns.notes_among(empty)
        known |= self._show_people(header, [own[0] for own in responses], columns)
        # Without their headings, the form's own columns are none to choose respondents by.
        sheet.rows[header] = {c: v for c, v in sheet.rows[header].items() if c not in hidden}
        sheet.use([header, *numbers], known, "name")
        sheet.use(numbers, answers, "judgment")
        return [record for own in responses for record in own]

    def _find_segments(self, columns: Columns, numbers: list[int]) -> None:
        """Under another heading, their column is still known by its codes s1, s2 and so on."""
        if columns.of.get(form.SEGMENT):
            return
        codes = {code for study in self._studies for code in study.choices.get(form.SEGMENT, ())}
        rows = [self._sheet.rows[number] for number in numbers]
        others = set().union(*rows) - columns.of_form if codes else set()
        fitting = [c for c in others if all(row[c] in codes for row in rows if c in row)]
        if len(fitting) == 1:
            columns.of[form.SEGMENT] = fitting

    def _response(self, number: int, columns: Columns, segment: str | None) -> list[Record]:
        sheet, study = self._sheet, self._by_row[number]
        row = ExportRow(sheet, number, columns, self._offered[id(study)], self._findings)
        name = None
        if row.cell(form.NAME) is not None:
            name = name_at(sheet, row.at(form.NAME), self._findings)
        if name is None or name in DASHES or is_one_of(name, "nobody"):
            name = f"{sheet.name} row {number}"
        at = number, 0
        person = Record(sheet, name, None, "", at, None, at, None, at)._replace(
            segment=segment or row.segment(),
            turn=self._turns[name_key(name)],
            submission=_submission(sheet.rows[number], columns, study),
        )
        self._turns[name_key(name)] += 1
        return row.records(person)

    def _show_people(self, header: int, people: Sequence[Record], columns: Columns) -> set[int]:
        """Every kind of export gets the same headings and segments. Returns the added columns."""
        rows = self._sheet.rows
        headings = rows[header] = dict(rows[header])
        headings.update(dict.fromkeys(columns.of.get(form.NAME, ()), form.NAME))
        own = set(columns.of.get(form.SEGMENT, ()))
        if own and form.SEGMENT not in headings.values():
            added = 1 + max(max(row) for row in rows.values() if row)
            headings[added] = form.SEGMENT
            own.add(added)
        for person in people:
            if person.segment:
                rows[person.at[0]] = rows[person.at[0]] | dict.fromkeys(own, person.segment)
        return own


def _submission(row: Row, columns: Columns, study: CarriedStudy) -> Submission:
    own = {
        name: text_of(row[column]).strip().removeprefix("uuid:")
        for name, column in columns.of_service.items()
        if column in row
    }
    original = own.get("KEY") or own.get("rootUuid")
    version = own.get("instanceID") or own.get("_uuid")
    replaced = own.get("deprecatedID")
    ids = {original, version, replaced}
    if not original and "_id" in own:  # it outlasts edits too, but each server counts for itself
        ids.add(f"_id {own['_id']}")
    edits = as_number(own.get("Edits"))
    if edits is None and original and version:
        edits = float(original != version)
    return Submission(study, frozenset(filter(None, ids)), version, replaced, edits)
