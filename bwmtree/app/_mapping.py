"""A file coloured by its map, with the map and the words to correct."""

from collections.abc import Sequence
from html import escape
from typing import Any

import streamlit as st

from bwmtree._errors import BWMError, Findings
from bwmtree._table import Table
from bwmtree._text import name_key
from bwmtree.app import _controls, _show
from bwmtree.app._session import remembered, workspace
from bwmtree.app._workspace import MAP_FILE, NO_MAP, Reading
from bwmtree.io._format.addresses import column_letters
from bwmtree.io._format.draft import Draft, SeenSheet
from bwmtree.io._reading.drafting import draft
from bwmtree.io._reading.maps.blocks import HOLDS, map_table, swapped
from bwmtree.io._reading.maps.words import Words
from bwmtree.io._reading.sheets.files import MemoryFile
from bwmtree.io._reading.sources.file_search import among_memory_files
from bwmtree.io._reading.sources.options import read_options
from bwmtree.io._writing.formats.draft_workbook import MAP_HELP, ROLES, draft_workbook
from bwmtree.io._writing.sections.section import section

_ROWS_SHOWN, _COLUMNS_SHOWN, _LETTERS_SHOWN = 60, 200, 60


def _drafted(name: str, reading: Reading) -> Draft | BWMError:
    return remembered(name, reading, lambda: draft(reading.files, reading.options()))


def offer_map(reading: Reading) -> None:
    seen = _drafted("seen", reading)
    if isinstance(seen, Draft):
        data = remembered("map_file", reading, lambda: draft_workbook(seen))
        if isinstance(data, bytes):
            _show.download("Download the map", data, MAP_FILE)


def show_sheet(reading: Reading, location: str | None) -> None:
    """The file that a location lies in, or else the only one, coloured as it seems to be meant."""
    tables = among_memory_files(reading.files, Findings())
    files = [file for file in reading.files if file in tables]
    if len(files) > 1:
        files = [file for file in files if f"{location},".startswith(f"{file},")]
    if files and isinstance(seen := _drafted("asked", reading._replace(files=(files[0],))), Draft):
        _colours(seen.sheets)


def edit_map(reading: Reading, *, is_unread: bool) -> None:
    held = workspace()
    st.subheader("Where the answers are", anchor=False)
    tables = among_memory_files(held.files, Findings())
    files = {f.name: f for f in held.files if f in tables}
    if not files:
        return
    name = st.selectbox("File to show", files) if len(files) > 1 else next(iter(files))
    one = reading._replace(files=(files[name],), words=held.words)
    guess = _drafted("guess", one)
    # Until the user edits or confirms the map, it follows the file and the words.
    is_untouched = not held.is_map_edited
    is_open = held.blocks is None or (is_untouched and not st.session_state.get("read_by_map"))
    if is_open and isinstance(guess, Draft) and guess.blocks != held.blocks:
        held.blocks, held.first_draft = guess.blocks, guess
        are_guessed = any(means for _, means in _add_new_words(guess.words))
        held.words_await_map |= is_unread and are_guessed
    if held.first_draft is None:
        return  # the reading below names the problem
    if is_unread and isinstance(guess, Draft):
        title = "Please check bwmtree's guess at this file."
        _show.bullets(title, guess.notes, "notable")
    picture = st.container()
    _tables()
    mapped = one._replace(blocks=held.blocks, words=held.words)
    seen = _drafted("seen", mapped)
    with picture:
        if isinstance(seen, Draft):
            _colours(seen.sheets)
        elif isinstance(guess, Draft):
            _colours(
                [
                    SeenSheet(s.name, {at: (text, None) for at, (text, _) in s.cells.items()})
                    for s in guess.sheets
                ]
            )
    if isinstance(seen, Draft) and _add_new_words(seen.words):
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.checkbox("**The colours are right: read all my files by this map**", key="read_by_map")
        offer_map(mapped)


def _tables() -> None:
    held = workspace()
    left, right = st.columns([5, 2], gap="medium")
    with left:
        st.markdown(
            "**The map** has a row for each block of cells. Double-click a cell to change it."
        )
        blocks = held.blocks or NO_MAP
        known = dict.fromkeys([*HOLDS, *filter(None, blocks.column("holds"))])
        columns = {name: st.column_config.TextColumn() for name in blocks.columns}
        columns["holds"] = st.column_config.SelectboxColumn(options=list(known))
        with st.container(key="map_table"):
            held.blocks = _show.editor("map", blocks, num_rows="dynamic", column_config=columns)
        with st.container(horizontal=True):
            st.button("Swap the two vectors", on_click=_swap)
            st.button("Guess again", on_click=_guess_again)
            with st.popover("Use a saved map"):
                st.file_uploader("A map that you downloaded", key="saved_map", on_change=_load)
    with right:
        st.markdown(f"**{_controls.label('words')}**")
        columns = {name: st.column_config.TextColumn() for name in held.words.columns}
        with st.container(key="words_table"):
            held.words = _show.editor(
                "words", held.words, num_rows="dynamic", column_config=columns
            )
        with st.popover("Use a word list"):
            st.file_uploader(
                "A table with the columns *word* and *means*",
                key="word_list",
                on_change=_load_words,
            )
    with st.expander("How to write a map"):
        _show.table(section("Help", Table.of("entry meaning", MAP_HELP), ""))


def _guess_again() -> None:
    workspace().blocks = None
    st.session_state.read_by_map = False  # what was confirmed was another map


def _swap() -> None:
    held = workspace()
    blocks = held.blocks or NO_MAP
    rows = [
        (sheet, cells, holds and swapped(holds), *rest)
        for sheet, cells, holds, *rest in blocks.rows
    ]
    held.blocks = blocks._replace(rows=rows)


def _load() -> None:
    held, upload = workspace(), st.session_state.saved_map
    held.drop_findings = Findings()
    if upload:
        with held.drop_findings.catching():
            saved = read_options((), None, MemoryFile(upload.name, upload.getvalue()), None)
            held.blocks = map_table(saved.blocks)
            _keep_words(saved.words)


def _load_words() -> None:
    held, upload = workspace(), st.session_state.word_list
    held.drop_findings = Findings()
    if upload:
        with held.drop_findings.catching():
            file = MemoryFile(upload.name, upload.getvalue())
            _keep_words(read_options((), None, None, file).words)


def _keep_words(words: Words) -> None:
    held = workspace()
    held.words = held.words._replace(rows=words.items())
    if words.ratings:
        held.rating_words = held.rating_words._replace(rows=list(words.ratings.items()))


def _add_new_words(met: Table) -> list[tuple[Any, ...]]:
    """Returns the rows that were not yet in the table."""
    held = workspace()
    listed = {name_key(word) for word, _ in held.words.rows if word}
    new = [row for row in met.rows if name_key(row[0]) not in listed]
    held.words = held.words._replace(rows=[*held.words.rows, *new])
    return new


def _colours(sheets: Sequence[SeenSheet]) -> None:
    if not sheets:
        return
    by_name = {sheet.name: sheet for sheet in sheets}
    sheet = by_name[st.selectbox("Sheet to show", by_name)] if len(sheets) > 1 else sheets[0]
    key = "".join(
        f'<span style="background:{colour}">{meaning}</span> ' for colour, meaning in ROLES.values()
    )
    _show.html(f"{key}<span>not read</span>", "key")
    rows, columns = (sorted({at[axis] for at in sheet.cells}) for axis in (0, 1))

    def cell(row: int, column: int) -> str:
        text, role = sheet.cells.get((row, column), ("", None))
        look = f' style="background:{ROLES[role][0]}"' if role in ROLES else ' class="note"'
        shown = text if len(text) <= _LETTERS_SHOWN else f"{text[:25]} … {text[-30:]}"
        return f'<td{look} title="{escape(text)}">{escape(shown)}</td>'

    head = "".join(f"<th>{column_letters(column)}</th>" for column in columns[:_COLUMNS_SHOWN])
    body = "".join(
        f"<tr><th>{row}</th>{''.join(cell(row, c) for c in columns[:_COLUMNS_SHOWN])}</tr>"
        for row in rows[:_ROWS_SHOWN]
    )
    _show.html(f"<table><tr><th></th>{head}</tr>{body}</table>", "sheet tall")
    if len(rows) > _ROWS_SHOWN or len(columns) > _COLUMNS_SHOWN:
        st.caption(f"Up to {_ROWS_SHOWN} rows and {_COLUMNS_SHOWN} columns are shown.")
