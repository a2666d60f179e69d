"""The files to take away, each made when it is asked for, and the command that repeats them."""

from collections.abc import Callable
from functools import partial
from pathlib import PurePath
from threading import Lock
from typing import cast

import streamlit as st

from bwmtree._errors import BWMError
from bwmtree._table import Table
from bwmtree.app import _show
from bwmtree.app._mapping import offer_map
from bwmtree.app._session import remembered
from bwmtree.app._workspace import REPORT_FILE, RESULTS_FILE, WORD_FILE, Run
from bwmtree.io._writing.anonymity import Edition, editor_for
from bwmtree.io._writing.document import Document
from bwmtree.io._writing.formats.report import report
from bwmtree.io._writing.formats.table_sheets import require_fit
from bwmtree.io._writing.formats.word import word_document
from bwmtree.io._writing.formats.workbook import results_workbook
from bwmtree.io._writing.input_tables import input_tables
from bwmtree.io._writing.plots.export import pictures
from bwmtree.io._writing.sections.section import section

_DRAWING = Lock()  # matplotlib's settings are shared by all browser tabs


def drawn(draw: Callable[[], bytes]) -> bytes:
    with _DRAWING:
        return draw()


def chosen_anonymity() -> bool | None:
    if st.session_state.solve_anonymous:
        return True
    return False if st.session_state.solve_names else None


def offer_files(document: Document) -> Document | None:
    """Returns the report's document, whose figures may be given away too."""
    buttons = st.container(horizontal=True, vertical_alignment="center")
    with st.container():
        is_anonymous = st.checkbox(
            "Anonymous: in all downloads, call the experts E1, E2 and so on, and name no file",
            key="solve_anonymous",
        )
        st.checkbox("Name the experts in the Word file", key="solve_names", disabled=is_anonymous)
        editions: dict[str, Document] = {}
        key: dict[str, str] = {}
        for name in (WORD_FILE, RESULTS_FILE, REPORT_FILE):
            edit = editor_for(PurePath(name).suffix, chosen_anonymity())
            made: Edition | BWMError = remembered(edit.__name__, document, partial(edit, document))
            if isinstance(made, BWMError):
                _show.problems(made)
                return None
            editions[name] = made.document
            key |= made.key
        if key:
            with st.expander("The key to the codes in the downloads. Keep it to yourself", True):
                _show.table(section("Key", Table.of("code name", list(key.items())), ""))
        book = editions[RESULTS_FILE]
        too_large = remembered("fit", book, partial(_require_fit, book))
        _show.problems(too_large or ())
        made_so_far = cast(
            dict[str, bytes], remembered("downloads", (document, chosen_anonymity()), dict)
        )

    def offer(
        label: str, name: str, make: Callable[[Document], bytes], *, primary: bool = False
    ) -> None:
        def once() -> bytes:
            if name not in made_so_far:
                made_so_far[name] = make(editions[name])
            return made_so_far[name]

        _show.download(label, once, name, primary=primary)

    with buttons:
        offer("Download the Word file", WORD_FILE, _word_file, primary=True)
        if not too_large:
            offer("Download the workbook", RESULTS_FILE, results_workbook, primary=True)
        offer("Download the report", REPORT_FILE, _report_file)
    return editions[REPORT_FILE]


def _word_file(document: Document) -> bytes:
    return drawn(partial(word_document, document))


def _report_file(document: Document) -> bytes:
    return drawn(lambda: report(document).encode("utf-8", "replace"))


def _require_fit(document: Document) -> None:
    """Checked beforehand, since a download cannot say why it fails."""
    for name, table in input_tables(document.tables.solved.study).items():
        require_fit(name, table)


def offer_figure(document: Document, name: str) -> None:
    def figure(kind: str) -> bytes:
        (picture,) = (own for own in pictures(document) if own.name == name)
        return drawn(partial(picture.render, kind))

    with st.container(horizontal=True, key=f"figure_{name}"):
        for kind in ("png", "svg"):
            _show.download(kind.upper(), partial(figure, kind), f"{name}.{kind}")


def offer_command(run: Run) -> None:
    st.subheader("To repeat this run", anchor=False)
    reading = run.reading
    needs_map = reading.uses_map_file and not run.starts_from_workbook
    outline = None if run.starts_from_workbook else reading.outline
    if run.starts_from_workbook:
        st.caption(
            "The downloaded workbook holds the answers that count, and all your choices. In its "
            "folder, this gives the same numbers:"
        )
    else:
        needs = "your files" + " and the downloaded map" * needs_map
        needs += " and the outline" * bool(outline)
        has_zip = any(file.is_from_folder for file in reading.files)
        unpack = " Unpack each zip into a folder of its name." if has_zip else ""
        st.caption(f"Run this in a folder with {needs}.{unpack}")
    st.code(run.command(), language=None, wrap_lines=True)
    with st.container(horizontal=True):
        _show.download("Download the command", f"{run.command()}\n".encode(), "command.txt")
        if needs_map:
            offer_map(reading)
        if outline:
            _show.download("Download the outline", outline.data, outline.name)
