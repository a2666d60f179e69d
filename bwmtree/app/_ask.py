"""Step 1: from an outline to questionnaires."""

import io
from html import escape
from pathlib import Path
from zipfile import ZipFile

import streamlit as st

from bwmtree._errors import BWMError, Findings, Notice
from bwmtree._progress import tracked
from bwmtree._text import listed
from bwmtree.app import _controls, _show
from bwmtree.app._answer import answer_here
from bwmtree.app._session import remembered
from bwmtree.hierarchy._study import Study
from bwmtree.io._questionnaire.form import questionnaire
from bwmtree.io._questionnaire.template import (
    blank_translation,
    expert_names,
    read_languages,
    targets_for,
)
from bwmtree.io._questionnaire.xlsform import xlsform_workbook
from bwmtree.io._reading.sheets.files import MemoryFile
from bwmtree.io._reading.sources.outline import Outline, read_outline
from bwmtree.solvers._scales import NAMED_SCALES, Scale

_EXAMPLE = """Choose a supplier :: Thank you for taking part.
  Cost :: All that we pay for a delivery.
    Price
    Freight
  Quality
  Risk"""
_DEEPEST_SHOWN = 20
Made = tuple[MemoryFile, list[Notice]]


def page() -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        st.subheader("Your criteria", anchor=False)
        text = st.text_area(
            "Type or paste the goal, and indent, number or bullet each criterion under its parent. "
            "After `::` you may add a description. To have alternatives compared under each "
            "criterion, indent them under a last line `Alternatives`, at the margin. Then click "
            "outside the box.",
            key="ask_outline",
            height=260,
            placeholder=_EXAMPLE,
        )
        if not text.strip():
            st.button(
                "Fill in this example",
                on_click=st.session_state.update,
                args=({"ask_outline": _EXAMPLE},),
            )
            st.caption("If you have the answers already, go straight to step 2.")
            return
        with st.expander("Scale and other options"):
            scale, options = _options()
    source = MemoryFile("The outline", text.encode("utf-8", "replace"))
    outline = remembered("outline", (source, options), lambda: read_outline(source, None, options))
    with right:
        st.subheader("The tree", anchor=False)
        if isinstance(outline, BWMError):
            _show.problems(outline)
            return
        tree = _branch(outline, outline.study.goal, None, set(), 0) + _alternatives(outline)
        _show.html(f"<ul>{tree}</ul>", "tree tall")
        if question := outline.segment_question:
            _show.text(
                f"Experts are also asked: {question.text} ({listed(question.choices)})", "note"
            )
        _show.notices(outline.study.notices)
    _questionnaires(outline, scale)
    st.subheader("Or answer here", anchor=False)
    if st.toggle("I am an expert myself, and will answer on this page", key="ask_here"):
        answer_here(outline, scale)


def _options() -> tuple[Scale, dict[str, object]]:
    scale = st.selectbox(
        "Scale: saaty is the usual 1 to 9, and guo-zhao is fuzzy", NAMED_SCALES, key="ask_scale"
    )
    computed = st.checkbox(
        "Give a verdict where no threshold is published, by a computed one",
        value=True,
        key="ask_computed",
    )
    separate = st.checkbox(
        "Criteria of one name under several parents are different things", key="ask_separate"
    )
    return NAMED_SCALES[scale], {
        "thresholds": "computed" if computed else "published",
        "repeated_names": "separate" if separate else "shared",
    }


def _branch(outline: Outline, name: str, parent: str | None, seen: set[str], depth: int) -> str:
    study: Study = outline.study
    item = f"<bdi>{escape(name)}</bdi>"
    if description := outline.description(name, parent):
        item += f' <bdi class="note">{escape(description)}</bdi>'
    has_criteria = name in study.groups and not outline.compares_alternatives(name)
    if has_criteria and (name in seen or depth > _DEEPEST_SHOWN):
        item += " …"
    elif has_criteria:
        seen.add(name)
        children = (_branch(outline, c, name, seen, depth + 1) for c in study.groups[name][0])
        item += f"<ul>{''.join(children)}</ul>"
    return f"<li>{item}</li>"


def _alternatives(outline: Outline) -> str:
    """Listed once, as they were typed."""
    leaf = next(filter(outline.compares_alternatives, outline.study.groups), None)
    if leaf is None:
        return ""
    items = (_branch(outline, name, leaf, set(), 0) for name in outline.study.groups[leaf][0])
    note = '<bdi class="note">compared under each lowest criterion</bdi>'
    return f"<li>Alternatives {note}<ul>{''.join(items)}</ul></li>"


def _questionnaires(outline: Outline, scale: Scale) -> None:
    st.subheader("Questionnaires", anchor=False)
    with st.expander("Ask in other languages"):
        tables = _translations(outline, scale)
    online, in_excel = st.columns(2, gap="medium", border=True)
    with online:
        st.markdown("**Online, through a link**")
        st.caption(
            "Upload this form to KoboToolbox or ODK Central, and send its link. Experts can answer "
            "on a phone, and that service then holds their answers. Bring its export to step 2."
        )
        inputs = outline, scale, tables
        _offer("Download the online form", remembered("form", inputs, lambda: _online(*inputs)))
    with in_excel:
        st.markdown("**In Excel**")
        st.caption("Experts see their weights as they type. Bring the returned files to step 2.")
        typed = st.text_area(
            "Your experts' names, one a line, or how many there are. Leave it empty for one file "
            "that you send to all.",
            key="ask_experts",
            height=100,
        )
        names = [line for line in typed.splitlines() if line.strip()]
        made = remembered("questionnaires", (inputs, names), lambda: _workbooks(*inputs, names))
        _offer("Download the questionnaires" if names else "Download the questionnaire", made)


def _offer(label: str, made: Made | BWMError) -> None:
    if isinstance(made, BWMError):
        _show.problems(made)
        return
    file, notices = made
    _show.notices(notices)
    _show.download(label, file.data, file.name, primary=True)


def _translations(outline: Outline, scale: Scale) -> list[MemoryFile]:
    st.caption(
        "Fill in the table's column *translation*, and drop it back here. The online form takes "
        "a table for each language; an empty one stands for English."
    )
    blank = remembered(
        "wording", (outline, scale), lambda: blank_translation(outline, scale, ".xlsx")
    )
    if isinstance(blank, bytes):
        _show.download("Download the table to translate", blank, "wording.xlsx")

    def take() -> None:
        uploads = st.session_state.wording_upload
        st.session_state.ask_wording = [MemoryFile(own.name, own.getvalue()) for own in uploads]

    st.file_uploader(
        _controls.label("wording"), key="wording_upload", accept_multiple_files=True, on_change=take
    )
    tables: list[MemoryFile] = st.session_state.get("ask_wording", [])
    if tables:
        _show.text(f"The questionnaires use {listed(table.name for table in tables)}.")
        st.button("Back to English", on_click=st.session_state.update, args=({"ask_wording": []},))
    return tables


def _online(outline: Outline, scale: Scale, tables: list[MemoryFile]) -> Made:
    findings = Findings()
    languages = read_languages(tables, outline, scale, None, True, findings)
    data = xlsform_workbook(outline, scale, languages, findings)
    return MemoryFile("form.xlsx", data), findings.notices


def _workbooks(outline: Outline, scale: Scale, tables: list[MemoryFile], names: list[str]) -> Made:
    findings = Findings()
    (wording,) = read_languages(tables, outline, scale, None, False, findings)
    if not names:
        data = questionnaire(outline, None, scale, wording)
        return MemoryFile("questionnaire.xlsx", data), findings.notices
    targets = targets_for(Path("questionnaire.xlsx"), expert_names(names))
    packed = io.BytesIO()
    with ZipFile(packed, "w") as archive:
        for path, expert in tracked(targets.items(), "Writing questionnaires", len(targets)):
            archive.writestr(path.name, questionnaire(outline, expert, scale, wording))
    return MemoryFile("questionnaires.zip", packed.getvalue()), findings.notices
