"""Step 3: the choices, then the ranking at once, and the slower analyses after it.

Work that may show progress is done inside a container. Otherwise what follows it would move,
and Streamlit would close the boxes that the user has opened.
"""

from collections.abc import Callable
from dataclasses import replace
from importlib.resources import files
from typing import Any

import streamlit as st

from bwmtree._errors import BWMError
from bwmtree._progress import tracked
from bwmtree.analysis._analysis import Analysis
from bwmtree.app import _choices, _controls, _show
from bwmtree.app._alternatives import edit_alternatives, forget_alternatives
from bwmtree.app._chapters import show_chapters
from bwmtree.app._downloads import chosen_anonymity, offer_command, offer_files
from bwmtree.app._experts import edit_experts
from bwmtree.app._questions import ask, list_decisions
from bwmtree.app._read import chosen_reading, study_of
from bwmtree.app._session import READ, go_to, remembered
from bwmtree.app._workspace import Reading, Run
from bwmtree.hierarchy._hierarchy import Hierarchy
from bwmtree.hierarchy._result import Result
from bwmtree.io._format.names import DEMO_CREDIT, DEMO_FILE
from bwmtree.io._writing.document import Document
from bwmtree.io._writing.sections.of_result import ranking_section, score_sections
from bwmtree.io._writing.sections.section import section


def page() -> None:
    reading = chosen_reading()
    if not reading.files:
        st.info("There are no answers yet.")
        st.button("Go to step 2", on_click=go_to, args=(READ,))
        return
    with st.container():
        study = with_alternatives = study_of(reading)
        if isinstance(study, BWMError) and (reading.alternatives or reading.has_rating_words):
            # The controls that put those right need a study to show.
            without = reading.without_alternatives()
            study = remembered("without_alternatives", without, without.study)
        if [file.data for file in reading.files] == [(files("bwmtree") / DEMO_FILE).read_bytes()]:
            _show.text(f"{DEMO_CREDIT} To start your own, remove its file in step 2.", "note")
        list_decisions()
    if isinstance(study, BWMError):
        _ways_back(reading, study)
        return
    changes, analysis_place = _chosen(study)
    with st.container():
        result = (
            with_alternatives
            if isinstance(with_alternatives, BWMError)
            else remembered("result", (study, changes), lambda: _solved(study, changes))
        )
    if isinstance(result, BWMError):
        ask(result)
        return
    with analysis_place:
        label = "Test how firm the ranking is, which takes longer"
        analyses = st.checkbox(label, True, key="solve_analyses")
        sweep = _choices.swept_node(result) if analyses else None
    if _show_results(result, sweep):
        offer_command(Run(reading, changes, sweep, chosen_anonymity()))


def _ways_back(reading: Reading, error: BWMError) -> None:
    st.info("Step 2 still has something to put right.")
    ask(error)
    with st.container(horizontal=True):
        st.button("Go to step 2", on_click=go_to, args=(READ,))
        if reading.controls["exclude"]:
            nobody: dict[str, list[str]] = {"read_exclude": []}
            st.button("Count every expert again", on_click=st.session_state.update, args=(nobody,))
        if reading.alternatives:
            st.button("Remove the alternatives", on_click=forget_alternatives)


def _chosen(study: Hierarchy) -> tuple[dict[str, Any], Any]:
    """Also the place for the choices that need a result."""
    builder = study._study
    changes = _choices.model_choices(builder)
    with st.expander(f"{_controls.EXPERTS}: who counts, their weights and their segments"):
        changes |= edit_experts(builder)
    with st.expander(f"{_controls.ALTERNATIVES} to rank by these criteria"):
        are_judged = _choices.are_alternatives_judged(builder.settings)
        with st.container():
            unfinished = edit_alternatives(builder, are_judged=are_judged)
        changes |= _choices.scoring_choices(builder, are_judged=are_judged)
    with (options := st.expander(_controls.OTHER_OPTIONS)):
        changes |= _choices.other_choices(builder.settings)
    with st.container():
        if unfinished:
            _show.text(unfinished, "box notable")
    return changes, options


def _solved(study: Hierarchy, changes: dict[str, Any]) -> Result:
    if "max_cr" in changes:  # to `solve`, None would mean the files' limit
        settings = replace(study._study.settings, max_cr=None)
        study = Hierarchy._of(replace(study._study, settings=settings))
    return study.solve(**changes)


def _show_results(result: Result, sweep: dict[str, str] | None) -> bool:
    tables = result._tables
    _show.text(tables.solved.study.goal, "heading")
    left, right = st.columns(2, gap="medium")
    with left, st.container(key="ranking"):
        for own in (*score_sections(tables)[:1], ranking_section(tables)):
            names = " ".join(c for c in own.table.columns if c not in ("lower", "upper"))
            _show.table(section(own.title, own.table.select(names), ""))
    with right:
        document = remembered("document", (result, sweep), lambda: _document(result, sweep))
        if isinstance(document, BWMError):
            _show.problems(document)
            return False
        _show.bullets("Findings", document.findings(), "findings")
    show_chapters(document, offer_files(document))
    _show.notices(tables.all_notices)
    return True


def _document(result: Result, sweep: dict[str, str] | None) -> Document:
    """Its slow parts are worked out here, while progress is shown."""
    analysis = None
    if sweep is not None:
        seed = result._tables.solved.study.settings.seed
        analysis = Analysis(result, seed=seed, sweep=sweep.get("sweep"), parent=sweep.get("parent"))
    document = Document(result, analysis)
    steps: list[Callable[[], object]] = [document.findings, lambda: document.chapters]
    if analyses := document.analyses:
        steps[:0] = lambda: analyses.across_experts.confidence, lambda: analyses.comparisons
    for step in tracked(steps, "Testing how firm the ranking is", len(steps)):
        step()
    return document
