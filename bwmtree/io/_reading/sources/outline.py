"""What to ask about, from a typed list or a table of parent and criterion."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from bwmtree._errors import Findings, InputError
from bwmtree._settings import Settings
from bwmtree._text import name_key, tidy
from bwmtree.hierarchy._structure import structure_of
from bwmtree.hierarchy._study import Study, StudyBuilder
from bwmtree.io._format.names import JUDGMENTS
from bwmtree.io._reading.exact import long_table
from bwmtree.io._reading.records import Record
from bwmtree.io._reading.sheets.cells import Sheet, Value, text_of
from bwmtree.io._reading.sheets.files import TABLE_SUFFIXES, Source, open_book, read_text
from bwmtree.io._reading.study.assembly import Assembly
from bwmtree.io._reading.study.listed_alternatives import (
    is_heading,
    take_alternatives,
    under_each_leaf,
)
from bwmtree.io._reading.study.outline_lines import outline_lines
from bwmtree.io._reading.study.outline_nesting import QUESTION_MARKS, parents_of, without_goal_label
from bwmtree.io._reading.words.lexicon import header_key, meaning

_INTRODUCTION = (0, 0)
_NO_CRITERIA = (
    "no criteria were found. Give a text file with a criterion a line, indented under its parent, "
    "or a table with the columns parent and criterion."
)
Paragraphs = defaultdict[tuple[int, int], list[str]]  # by the cell of the criterion


class SegmentQuestion(NamedTuple):
    text: str
    choices: list[str]


@dataclass(frozen=True)
class Outline:
    study: Study  # without answers, and with its groups in reading order
    introduction: list[str] = field(default_factory=list)
    # By the keys of the criterion and then of its parent.
    descriptions: dict[str, dict[str, str]] = field(default_factory=dict)
    segment_question: SegmentQuestion | None = None

    def compares_alternatives(self, parent: str) -> bool:
        groups = self.study.groups
        return self.study.settings.judged_alternatives and groups[parent][0][0] not in groups

    def description(self, name: str, parent: str | None = None) -> str | None:
        by_parent = self.descriptions.get(name_key(name), {})
        if parent and (own := by_parent.get(name_key(parent))):
            return own
        settings = self.study.settings
        is_shared = settings.repeated_names == "shared" or settings.judged_alternatives
        is_one_node = is_shared or name in self.study.groups
        return next(iter(by_parent.values()), None) if is_one_node else None


def outline_of(source: StudyBuilder, options: Mapping[str, object]) -> Outline:
    study = source.snapshot().with_options(**options)
    structure = structure_of(study, source.graph)
    names = [structure.groups[position].name for position in structure.reading_order]
    for parent in names:
        children = study.groups[parent][0]
        if len(set(map(name_key, children))) < len(children):
            raise InputError(
                f"criteria of '{parent}' differ only in case or spaces, which a spreadsheet's "
                "drop-down cannot tell apart. Rename them."
            )
    return Outline(
        replace(
            study,
            groups={name: (study.groups[name][0], {}) for name in names},
            experts=(),
            segments={},
            notices=(*study.notices, *structure.notices()),
        )
    )


def read_outline(path: Source, encoding: str | None, options: Mapping[str, object]) -> Outline:
    findings = Findings()
    records: list[Record] = []
    texts: Paragraphs = defaultdict(list)
    with findings.catching(str(path)):
        read = _table if path.suffix.lower() in TABLE_SUFFIXES else _typed
        records = read(path, encoding, texts, findings)
        if not records and not findings.problems:
            raise InputError(_NO_CRITERIA)
    if not records:
        findings.raise_problems()
    records, question = _take_question(records)
    records, alternatives = take_alternatives(records, options.get("judged_alternatives"), findings)
    records = _without_goal_line(records, texts) if read is _typed else records
    if alternatives:
        options = {**options, "judged_alternatives": True}
        records += under_each_leaf(records, alternatives)
    study = Assembly(records, Settings(), False, findings).study
    findings.raise_problems()
    study.notices = findings.notices
    study.sources = (path.resolve(),) if isinstance(path, Path) else ()
    descriptions: dict[str, dict[str, str]] = defaultdict(dict)
    for record in records:
        if paragraphs := texts[record.at]:
            parent = name_key(record.parent or study.goal)
            descriptions[name_key(record.criterion)].setdefault(parent, "\n".join(paragraphs))
    asked = outline_of(study, options).study
    return Outline(asked, texts[_INTRODUCTION], dict(descriptions), question)


def _take_question(records: list[Record]) -> tuple[list[Record], SegmentQuestion | None]:
    """After the goal, a question at the margin asks for the expert's stakeholder group.

    Choose a site
      Cost
      Access
    Where do you work?
      In a clinic
      In an office
    """
    criteria = {record.criterion for record in records}
    roots = (
        r.criterion if r.parent is None else r.parent for r in records if r.parent not in criteria
    )
    tops = [name for name in dict.fromkeys(roots) if not is_heading(name)]
    if len(tops) != 2 or not tidy(tops[1]).endswith(QUESTION_MARKS):
        return records, None
    choices = [tidy(record.criterion) for record in records if record.parent == tops[1]]
    rest = [r for r in records if r.parent != tops[1] and (r.parent or r.criterion != tops[1])]
    has_criteria = any(record.parent == tops[0] for record in rest)
    if len(choices) < 2 or not has_criteria or any(tidy(r.parent or "") in choices for r in rest):
        return records, None
    return rest, SegmentQuestion(tidy(tops[1]), list(dict.fromkeys(choices)))


def _table(
    path: Source, encoding: str | None, texts: Paragraphs, findings: Findings
) -> list[Record]:
    with open_book(path, encoding, findings) as book:
        for name in sorted(book, key=lambda own: name_key(own) != name_key(JUDGMENTS)):
            sheet = book[name]()
            described = _take_texts(sheet, texts)
            if (records := long_table.read(sheet, findings, outline=True)) is not None:
                texts |= {r.at: [described[r.at[0]]] for r in records if r.at[0] in described}
                return records
    return []


def _take_texts(sheet: Sheet, texts: Paragraphs) -> dict[int, str]:
    """Moves the introduction to `texts`, and returns the descriptions by row.

    Alone, a column 'description' holds labels, as it does in a judgments table.
    """
    for number, header in sheet.top_rows():
        if not {"criterion", "subcriterion"} & set(map(meaning, header.values())):
            continue
        columns = {header_key(heading): column for column, heading in header.items()}
        has_labels = sum(meaning(heading) == "label" for heading in header.values()) > 1
        described = columns.get("definition", columns.get("description") if has_labels else None)
        introduction = _take_column(sheet, number, columns.get("introduction"))
        descriptions = _take_column(sheet, number, described)
        sheet.rows = {n: row for n, row in sheet.rows.items() if row}
        paragraphs = (text for n, text in introduction.items() if n != number)
        texts[_INTRODUCTION] = list(dict.fromkeys(paragraphs))
        return descriptions
    return {}


def _take_column(sheet: Sheet, header: int, column: int | None) -> dict[int, str]:
    """Removes a column from its header down, and returns its texts by row."""
    if column is None:
        return {}
    rows = sheet.rows_below(header - 1)
    return {number: _paragraphs(row.pop(column)) for number, row in rows if column in row}


def _paragraphs(cell: Value) -> str:
    return "\n".join(filter(None, map(tidy, text_of(cell).splitlines())))


def _typed(
    path: Source, encoding: str | None, texts: Paragraphs, findings: Findings
) -> list[Record]:
    sheet = Sheet(str(path), Path(path.name).stem, {}, separator="")
    lines = outline_lines(read_text(path, encoding, findings))
    at = _INTRODUCTION
    for line in lines:
        at = (line.number, 0) if line.name else at
        if line.description:
            texts[at].append(line.description)
    records = []
    for line, parent in parents_of([own for own in lines if own.name], sheet, findings).items():
        at, above = (line.number, 0), without_goal_label(parent.name) if parent else None
        name = without_goal_label(line.name)
        records.append(Record(sheet, None, above, name, at, None, at, None, at))
    return records


def _without_goal_line(records: list[Record], texts: Paragraphs) -> list[Record]:
    """One line at the margin is the goal; several are the top level."""
    if sum(record.parent is None for record in records) != 1:
        return records
    goal, *criteria = records
    if not criteria:
        raise InputError(f"{goal.sheet.location()}: {_NO_CRITERIA}")
    texts[_INTRODUCTION] += texts[goal.at]
    return criteria
