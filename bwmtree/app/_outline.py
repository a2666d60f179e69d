"""The researcher's outline, for files that do not show their groups."""

import streamlit as st

from bwmtree.app import _show
from bwmtree.app._session import workspace
from bwmtree.app._workspace import OUTLINE_FILE
from bwmtree.io._reading.sheets.files import MemoryFile


def chosen_outline() -> MemoryFile | None:
    text = st.session_state.get("read_outline", "")
    pasted = MemoryFile(OUTLINE_FILE, text.encode("utf-8", "replace")) if text.strip() else None
    return workspace().dropped_outline or pasted


def edit_outline() -> None:
    if dropped := workspace().dropped_outline:
        with st.container(horizontal=True, vertical_alignment="center"):
            _show.text(f"The outline is {dropped.name}.")
            st.button("Remove the outline", on_click=_remove)
        return
    left, right = st.columns(2, gap="medium")
    left.text_area(
        "Paste your criteria, indented, numbered or with bullets. Then click outside the box.",
        key="read_outline",
        height=200,
    )
    right.file_uploader("Or drop it in, as text or a table", key="outline_upload", on_change=_take)


def _take() -> None:
    if upload := st.session_state.outline_upload:
        workspace().dropped_outline = MemoryFile(upload.name, upload.getvalue())


def _remove() -> None:
    workspace().dropped_outline = None
