"""Step 2: from returned files to a panel."""

from typing import Any

import streamlit as st

from bwmtree._errors import BWMError, Findings, InputError
from bwmtree._text import counted, listed
from bwmtree.app import _controls, _show
from bwmtree.app._experts import typed_weights
from bwmtree.app._mapping import edit_map
from bwmtree.app._outline import chosen_outline, edit_outline
from bwmtree.app._questions import ask, list_decisions
from bwmtree.app._session import RESULTS, forget_files, go_to, remembered, workspace
from bwmtree.app._uploads import MOST_FILES, TOTAL_MEGABYTES, UPLOAD_MEGABYTES, with_uploads
from bwmtree.app._workspace import NO_WORDS, Reading
from bwmtree.hierarchy._hierarchy import Hierarchy
from bwmtree.io._reading.sheets.files import MemoryFile
from bwmtree.io._writing.formats.terminal import reading_text
from bwmtree.io._writing.sections.of_result import panel_section
from bwmtree.solvers._scales import NAMED_SCALES


def chosen_reading() -> Reading:
    state, held = st.session_state, workspace()
    controls = {
        "sheet": tuple(state.get("read_sheets", ())),
        "exclude": tuple(state.get("read_exclude", ())),
        "where": tuple(state.get("read_where", ())),
        "incomplete": "skip" if state.get("read_skip") else None,
        "scale": state.get("read_scale"),
        "repeated_names": state.get("read_repeated"),
        "drop_unacceptable": state.get("read_drop") or None,
        "segment": state.get("read_segment"),
        "encoding": state.get("read_encoding", "").strip() or None,
        "block": state.get("read_block"),
    }
    return Reading(
        tuple(held.files),
        held.blocks if state.get("read_by_map") else None,
        held.words if state.get("read_by_map") or not held.words_await_map else NO_WORDS,
        controls,
        tuple(decision.choice for decision in held.decisions),
        chosen_outline(),
        held.alternatives,
        held.rating_words,
    )


def study_of(reading: Reading) -> Hierarchy | BWMError:
    return remembered("plain" if reading.blocks is None else "mapped", reading, reading.study)


def page() -> None:
    held = workspace()
    _files()
    if not held.files:
        return
    with st.expander(_controls.READING):
        _options()
    who_counts = st.expander(_controls.WHO_COUNTS)
    with st.expander(_controls.label("outline")):
        edit_outline()
    reading = chosen_reading()._replace(blocks=None)
    if held.words_await_map:
        reading = reading._replace(words=NO_WORDS)
    is_unread = isinstance(study_of(reading), BWMError)
    shows_map = st.session_state.get("read_by_map") or st.toggle(
        _controls.label("map"), key="read_shows_map"
    )
    if shows_map:
        edit_map(reading, is_unread=is_unread)
    reading = chosen_reading()
    is_preview = shows_map and reading.blocks is None and (is_unread or held.is_map_edited)
    st.subheader("What this map would read" if is_preview else "What was read", anchor=False)
    study = study_of(
        reading._replace(blocks=held.blocks, words=held.words) if is_preview else reading
    )
    with who_counts:
        _who_counts(study)
    list_decisions()
    if isinstance(study, BWMError):
        ask(study, None if shows_map else reading)
        st.caption(
            "Correct a file in your spreadsheet and drop it in again, or see the options above. "
            "To say yourself where the answers are, turn on **Show which cells are read**."
        )
        if reading.alternatives:
            st.caption("The alternatives that you gave in step 3 are corrected there.")
        return
    _panel(study)
    if is_preview:
        st.caption("If this is right, tick the box above to go on.")
    else:  # even if it cannot be solved yet, since the choices there may put that right
        st.button("Go to the results", type="primary", on_click=go_to, args=(RESULTS,))


def _files() -> None:
    held = workspace()
    st.subheader("Your experts' files", anchor=False)
    st.file_uploader(
        "Drop in questionnaires, your own sheets or a form's export, or a zip of them",
        accept_multiple_files=True,
        key=f"drop_{held.drops}",
        on_change=_take_uploads,
    )
    _show.problems(held.drop_findings.problems)
    _show.notices(held.drop_findings.notices)
    if not held.files:
        st.caption(
            f"Excel, OpenDocument, CSV or JSON. Up to {UPLOAD_MEGABYTES} MB a file, and "
            f"{MOST_FILES:,} files or {TOTAL_MEGABYTES} MB in all, unpacked. They stay in "
            "memory while bwmtree runs, even if you reload this page."
        )
        return
    names = [file.name for file in held.files]
    with st.container(horizontal=True, vertical_alignment="center"):
        _show.text(f"{counted(len(names), 'file')}: {listed(names, 3)}")
        st.selectbox(
            "Remove one",
            names,
            None,
            placeholder="Remove one",
            key="removed",
            on_change=_remove,
            label_visibility="collapsed",
            width=220,
        )
        st.button("Remove all", on_click=forget_files)


def _take_uploads() -> None:
    held = workspace()
    uploads = st.session_state[f"drop_{held.drops}"]
    held.drop_findings, held.drops = Findings(), held.drops + 1  # a new key empties the box
    files = [MemoryFile(upload.name, upload.getvalue()) for upload in uploads]
    held.files = with_uploads(held.files, files, held.drop_findings)


def _remove() -> None:
    held = workspace()
    held.files = [file for file in held.files if file.name != st.session_state.removed]
    held.drop_findings, st.session_state.removed = Findings(), None
    if not held.files:
        forget_files()


def _options() -> None:
    st.checkbox(_controls.label("incomplete"), key="read_skip")
    left, right = st.columns(2)
    as_in_files = "As in the files"
    left.selectbox(
        _controls.label("scale"),
        NAMED_SCALES,
        None,
        placeholder=as_in_files,
        accept_new_options=True,
        key="read_scale",
    )
    right.selectbox(
        _controls.label("repeated_names"),
        ("shared", "separate"),
        None,
        placeholder=as_in_files,
        key="read_repeated",
    )
    left.multiselect(
        _controls.label("sheet"),
        (),
        placeholder="Type a sheet's name",
        accept_new_options=True,
        key="read_sheets",
    )
    right.text_input(
        _controls.label("encoding"),
        placeholder="Such as cp1250",
        key="read_encoding",
    )
    left.number_input(
        _controls.label("block"),
        min_value=1,
        value=None,
        key="read_block",
    )


def _who_counts(study: Hierarchy | BWMError) -> None:
    """The lists offer what the files hold, and keep it while a choice narrows the panel."""
    offered = workspace().offered
    if isinstance(study, Hierarchy):
        offered.add(study._study.experts, study._study.particulars)
    elif isinstance(study, InputError):
        choices = (choice for question in study.questions for choice in question.choices)
        offered.add((name for own in choices for name in own.options.get("exclude", ())), {})
    left, right = st.columns(2)
    typed: dict[str, Any] = {"accept_new_options": True, "placeholder": "Choose or type"}
    left.multiselect(_controls.label("exclude"), offered.experts, key="read_exclude", **typed)
    right.multiselect(_controls.label("where"), offered.conditions, key="read_where", **typed)
    left.selectbox(
        _controls.label("segment"),
        offered.columns,
        None,
        key="read_segment",
        **typed,
    )
    right.checkbox(
        "Leave out answers that are too inconsistent, or have no best or worst", key="read_drop"
    )


def _panel(study: Hierarchy) -> None:
    model = "fuzzy" if study._study.snapshot().has_fuzzy_answers else "nonlinear"
    weights = typed_weights(study._study)
    result = remembered(
        "panel",
        (study, weights),
        lambda: study.solve(
            model, aggregate="auto", drop_unacceptable=False, expert_weights=weights
        ),
    )
    if weights:
        st.caption(
            f"The experts' weights are as you typed them in step 3, under {_controls.EXPERTS}."
        )
    if isinstance(result, BWMError):
        ask(result)
        return
    panel = panel_section(result._tables)
    experts = counted(len(panel.table.rows), "expert")
    _show.text(f"{experts}. Check that these are the people you asked.", "box good")
    left, right = st.columns(2, gap="medium")
    with left:
        _show.table(panel)
    with right:
        _show.text(reading_text(study._study.snapshot()), "typed tall")
    _show.notices(result._tables.all_notices)
