"""The online questionnaire: an XLSForm (https://xlsform.org) for KoboToolbox or ODK Central."""

import zlib
from collections.abc import Sequence

from bwmtree._errors import Findings, InputError
from bwmtree._text import name_key, tidy
from bwmtree.io._format.lengths import LONGEST_CELL, excel_length
from bwmtree.io._format.online_form import SEGMENT, CarriedGroup, study_fields
from bwmtree.io._questionnaire.questions import Questions, carried_settings, questions_of
from bwmtree.io._questionnaire.wording import Wording
from bwmtree.io._questionnaire.xlsform_survey import Row, calculations, choice_lists, survey_rows
from bwmtree.io._questionnaire.xlsform_text import language_names, literal
from bwmtree.io._reading.sources.outline import Outline
from bwmtree.io._writing.formats.table_sheets import Workbook, write_text
from bwmtree.solvers._scales import Scale

_TRANSLATED = ("label", "hint", "constraint_message")
Cells = list[list[str]]  # a sheet's rows, the headings first
Lists = dict[str, dict[str, list[str]]]  # the labels in each language, by list and value


def xlsform_workbook(
    outline: Outline, scale: Scale, languages: Sequence[Wording], findings: Findings
) -> bytes:
    """The form opens in the first language."""
    names = language_names(languages, findings)
    asked = [questions_of(outline, scale, wording) for wording in languages]
    surveys = [
        _with_distinct_labels(survey_rows(questions, wording, scale, outline.study.settings))
        for questions, wording in zip(asked, languages, strict=True)
    ]
    rows, lists = list(zip(*surveys, strict=True)), _lists(asked)
    groups = [
        CarriedGroup(own.parent, [c.name for c in own.criteria], [c.label for c in own.criteria])
        for own in asked[0].groups
    ]
    rows += [(row,) * len(names) for row in _carried(outline, scale, groups, rows, lists)]
    survey = _survey_sheet(rows, names)
    choices = [["list_name", "name", *(f"label::{name}" for name in names)]]
    choices += [[name, value, *own] for name in lists for value, own in lists[name].items()]
    # A server takes a reworded form for a new version, and another hierarchy for another form.
    settings = {
        "form_title": literal(asked[0].title),
        "form_id": f"bwmtree_{_checksum(groups)}",
        "version": f"v{_checksum([survey, choices, asked[0].title])}",
        "default_language": names[0],
        "style": "pages",
    }
    return _workbook(
        {"survey": survey, "choices": choices, "settings": [[*settings], [*settings.values()]]}
    )


def _with_distinct_labels(rows: list[Row]) -> list[Row]:
    """An export may name its columns by their labels alone."""
    taken, distinct = set(), []
    for row in rows:
        label, copy = row.label, 1
        while row.is_question and name_key(label) in taken:
            copy += 1
            label = f"{row.label} ({copy})"
        taken.add(name_key(label))
        distinct.append(row._replace(label=label))
    return distinct


def _lists(asked: Sequence[Questions]) -> Lists:
    each = [choice_lists(questions) for questions in asked]
    lists = {
        name: {value: [own[name][value] for own in each] for value in values}
        for name, values in each[0].items()
    }
    for choices in lists.values():
        values: dict[str, str] = {}
        for value, label in ((value, label) for value, own in choices.items() for label in own):
            if values.setdefault(name_key(label), value) != value:
                raise InputError(
                    f"'{tidy(label)}' would stand for two choices of one question, in one language "
                    "or in two, and an export could not tell them apart. Reword one of them."
                )
    return lists


def _carried(
    outline: Outline,
    scale: Scale,
    groups: Sequence[CarriedGroup],
    rows: Sequence[Sequence[Row]],
    lists: Lists,
) -> list[Row]:
    """The fields that let an export be read without the outline."""
    labels = {row[0].name: [own.label for own in row] for row in rows if row[0].is_question}
    choices = {row.name: lists[row.choices] for row, *_ in rows if row.choices}
    if segment := outline.segment_question:
        shown = zip(segment.choices, choices[SEGMENT].items(), strict=True)
        choices[SEGMENT] = {value: [text, *own] for text, (value, own) in shown}
    table = carried_settings(outline.study, scale)
    settings = {name: str(value) for name, value in table.rows if value is not None}
    fields = study_fields(groups, settings, labels, choices)
    return calculations({name: f"'{text}'" for name, text in fields.items()})


def _survey_sheet(rows: Sequence[Sequence[Row]], languages: Sequence[str]) -> Cells:
    """`rows` holds each row in each language."""
    columns: dict[str, tuple[str, int]] = {}
    for field in Row._fields:
        if field in _TRANSLATED:
            columns |= {f"{field}::{name}": (field, i) for i, name in enumerate(languages)}
        else:
            columns[field] = (field, 0)
    return [[*columns], *([getattr(row[i], f) for f, i in columns.values()] for row in rows)]


def _checksum(content: object) -> str:
    return f"{zlib.crc32(ascii(content).encode()):08x}"


def _workbook(sheets: dict[str, Cells]) -> bytes:
    workbook = Workbook()
    heading, plain = workbook.style(bold=True), workbook.style(num_format="@")
    for name, rows in sheets.items():
        sheet = workbook.book.add_worksheet(name)
        sheet.set_column(0, len(rows[0]) - 1, 28)
        sheet.freeze_panes(1, 0)
        for number, row in enumerate(rows):
            if max(map(excel_length, row)) > LONGEST_CELL:
                raise InputError(
                    f"the online form's row '{row[1]}' needs more than a cell can hold. Split the "
                    "largest group into smaller ones, or shorten the longest descriptions."
                )
            for column, text in enumerate(row):
                if text:
                    write_text(sheet, number, column, text, plain if number else heading)
    return workbook.finish()
