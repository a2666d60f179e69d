"""The input workbook and the results workbook."""

from typing import Any

from bwmtree._table import Table
from bwmtree.hierarchy._study import Study
from bwmtree.io._format.own_output import ABOUT
from bwmtree.io._writing.document import Document
from bwmtree.io._writing.formats.table_sheets import (
    NAVY,
    Workbook,
    fits_a_sheet,
    require_fit,
    write_text,
)
from bwmtree.io._writing.input_tables import input_tables
from bwmtree.io._writing.sections.section import Section

_BARS = 40
_ROWS_KEPT = 100_000
_ABOUT_WIDTH = 110


def input_workbook(study: Study) -> bytes:
    workbook = Workbook()
    _add_inputs(workbook, input_tables(study))
    return workbook.finish()


def results_workbook(document: Document) -> bytes:
    workbook, inputs = Workbook(), input_tables(document.tables.solved.study)
    for name, table in inputs.items():  # before the long work; inputs are never cut
        require_fit(name, table)
    sections = [_cut_to_fit(section.trimmed()) for section in document.shown_sections()]
    for section in sections:
        blocks = section.title == "Hierarchy"
        sheet = workbook.add_table(section.title, section.table, section.headings, blocks=blocks)
        if section is sections[0]:
            _add_chart(workbook, sheet, section)
    _add_about(workbook, document, sections)
    _add_inputs(workbook, inputs)
    return workbook.finish()


def _cut_to_fit(section: Section) -> Section:
    table = section.table
    if fits_a_sheet(table):
        return section
    said = (
        f"Cut after {_ROWS_KEPT:,} of {len(table.rows):,} rows, which is more than a sheet can "
        "hold. CSV files have them all."
    )
    rows = [*table.rows[:_ROWS_KEPT], (said, *[None] * (len(table.columns) - 1))]
    return section._replace(table=table._replace(rows=rows), note=f"{section.note} {said}")


def _add_inputs(workbook: Workbook, inputs: dict[str, Table]) -> None:
    for name, table in inputs.items():
        workbook.add_table(name, table).set_tab_color("#FFD966")


def _add_chart(workbook: Workbook, sheet: Any, ranking: Section) -> None:
    table = ranking.table
    bars = min(len(table.rows), _BARS)
    labelled = "label" in table.columns and all(table.column("label")[:bars])

    def cells(name: str) -> list[object]:
        column = table.columns.index(name)
        return [ranking.title, 1, column, bars, column]

    chart = workbook.book.add_chart({"type": "bar"})
    chart.add_series(
        {
            "name": "Global weight",
            "categories": cells("label" if labelled else "criterion"),
            "values": cells("weight"),
            "fill": {"color": NAVY},
            "gap": 40,
            "data_labels": {"value": True, "num_format": "0.000", "font": {"size": 8}},
        }
    )
    title = "Global weights" if bars == len(table.rows) else f"The {bars} greatest global weights"
    chart.set_title({"name": title, "name_font": {"size": 12}})
    chart.set_y_axis({"reverse": True, "interval_unit": 1, "num_font": {"size": 9}})
    grid = {"visible": True, "line": {"color": "#DDDDDD"}}
    chart.set_x_axis({"min": 0, "num_format": "0.00", "major_gridlines": grid})
    chart.set_legend({"none": True})
    chart.set_size({"width": 760, "height": 130 + 20 * bars})
    sheet.insert_chart(1, len(table.columns) + 1, chart)


def _add_about(workbook: Workbook, document: Document, sections: list[Section]) -> None:
    sheet = workbook.book.add_worksheet(ABOUT)
    rows = [
        ("Goal", document.title),
        *(("" if i else "Findings", finding) for i, finding in enumerate(document.findings())),
        *(
            ("" if i else question, sentence)
            for question, own in document.remarks()
            for i, sentence in enumerate(own)
        ),
        ("Methods", document.methods()),
        *((section.title, section.note) for section in sections),
        ("Yellow tabs", "The inputs and settings: solving this workbook gives the same numbers."),
    ]
    sheet.set_column(0, 0, 30)
    sheet.set_column(1, 1, _ABOUT_WIDTH)
    for number, (topic, text) in enumerate(rows):
        write_text(sheet, number, 0, topic, workbook.style(bold=True, valign="top"))
        write_text(sheet, number, 1, text, workbook.style(text_wrap=True, valign="top"))
        sheet.set_row(number, 6 + 15 * (1 + len(text) // _ABOUT_WIDTH))
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
