"""Putting text and tables on the page.

Streamlit reads labels and messages as Markdown, so users' text goes only through these functions.
"""

from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import Any

import pandas as pd
import streamlit as st

from bwmtree._errors import BWMError, Notice, Question, located
from bwmtree._table import Table
from bwmtree._text import counted
from bwmtree.app._alternative_files import in_own_terms
from bwmtree.app._session import workspace
from bwmtree.io._writing.formats.notices import notice_lines
from bwmtree.io._writing.formats.report import table_html
from bwmtree.io._writing.sections.section import Section


def plain(message: str) -> str:
    """Every sentence of the library's passes through here."""
    return in_own_terms(message, workspace().alternatives)


def html(markup: str, kind: str = "") -> None:
    st.html(f'<div class="bwm {kind}">{markup}</div>')


def text(content: str, kind: str = "") -> None:
    html(f'<p dir="auto">{escape(content)}</p>', kind)


def bullets(title: str, lines: Iterable[str], kind: str) -> None:
    items = "".join(f"<li>{escape(plain(line))}</li>" for line in lines)
    if items:
        html(f"<strong>{escape(title)}</strong><ul>{items}</ul>", f"box {kind}")


def problems(found: BWMError | Sequence[str]) -> None:
    lines = [
        located(own.location, own.text) if isinstance(own, Question) else own
        for own in (found.args if isinstance(found, BWMError) else found)
    ]
    bullets(f"{counted(len(lines), 'problem')} to put right", lines, "bad")


def notices(found: Iterable[Notice]) -> None:
    lines = notice_lines(found, "The results workbook lists every notice.")
    bullets("Worth knowing", lines, "notable")


def heading(section: Section) -> None:
    html(f'<h3>{escape(section.title)}</h3><p class="note">{escape(plain(section.note))}</p>')


def table(section: Section) -> None:
    html(table_markup(section.trimmed()), "tall")


def table_markup(section: Section) -> str:
    if section.title == "Notices":  # the cells of other tables are names and numbers
        rows = [
            tuple(plain(cell) if isinstance(cell, str) else cell for cell in row)
            for row in section.table.rows
        ]
        section = section._replace(table=section.table._replace(rows=rows))
    return table_html(section)


def download(
    label: str, data: bytes | Callable[[], bytes], name: str, *, primary: bool = False
) -> None:
    """A function is called only on a click, and outside the page's own run."""
    kind: Any = "primary" if primary else "secondary"
    st.download_button(label, data, name, on_click="ignore", type=kind, icon=":material/download:")


def editor(name: str, current: Table, **options: Any) -> Table:
    """A table to edit. It starts afresh from `current` if that is not what it last returned."""
    state = st.session_state
    version, start, last = state.get(f"{name}_edits", (0, current, None))
    if last != current or f"{name}_{version}" not in state:
        version, start = version + 1, current
    frame = pd.DataFrame(list(start.rows), columns=list(start.columns), dtype=object)
    edited = st.data_editor(
        frame, key=f"{name}_{version}", hide_index=True, placeholder="", **options
    )
    rows = [
        tuple(None if pd.isna(cell) or cell == "" else cell for cell in row)
        for row in edited.itertuples(index=False)
    ]
    result = Table(current.columns, rows)
    state[f"{name}_edits"] = version, start, result
    return result
