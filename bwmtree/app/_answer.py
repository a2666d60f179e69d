"""One person's answers on the page, with live weights and the verdict."""

from dataclasses import replace
from pathlib import Path

import streamlit as st

from bwmtree._errors import Findings, InputError
from bwmtree._table import Table
from bwmtree.app import _show
from bwmtree.app._session import READ, go_to, workspace
from bwmtree.app._uploads import with_uploads
from bwmtree.hierarchy._study import StudyBuilder
from bwmtree.io._questionnaire.questions import AskedGroup, questions_of
from bwmtree.io._questionnaire.template import targets_for
from bwmtree.io._questionnaire.wording import ENGLISH, Wording
from bwmtree.io._reading.sheets.files import MemoryFile
from bwmtree.io._reading.sources.outline import Outline
from bwmtree.io._writing.formats.workbook import input_workbook
from bwmtree.io._writing.sections.section import display, section
from bwmtree.solvers._pcs import PCS
from bwmtree.solvers._scales import Scale


def answer_here(outline: Outline, scale: Scale) -> None:
    asked = outline.study
    settings = replace(asked.settings, model="fuzzy" if scale.is_fuzzy else "nonlinear")
    study = StudyBuilder(asked.goal, settings)
    name = st.text_input(ENGLISH["your_name"], key="ask_name").strip() or "Me"
    questions = questions_of(outline, scale, Wording())
    for explanation in questions.explanations:
        st.caption(explanation)
    for group in questions.groups:
        parent, children = group.parent, group.children
        study.declare(parent, children)
        if len(children) > 1:
            with st.container(border=True):
                _show.text(group.title, "heading")
                if pcs := _group(outline, group, scale, questions.choices):
                    _verdict(pcs, settings.model, settings.thresholds, group)
                    study.add(parent, pcs._judgments, name)
    if study.experts:
        (path,) = targets_for(Path("answers.xlsx"), [name])
        file = MemoryFile(path.name, input_workbook(study.snapshot()))
        with st.container(horizontal=True):
            st.button("Add my answers to the panel", type="primary", on_click=_add, args=(file,))
            _show.download("Download my answers", file.data, file.name)


def _add(file: MemoryFile) -> None:
    held = workspace()
    held.drop_findings = Findings()
    held.files = with_uploads(held.files, [file], held.drop_findings)
    go_to(READ)


def _group(outline: Outline, group: AskedGroup, scale: Scale, choices: list[str]) -> PCS | None:
    parent, children, texts = group.parent, group.children, group.texts
    for name in children:
        if description := outline.description(name, parent):
            _show.text(f"{name}: {description}", "note")
    best, worst = (
        column.selectbox(
            texts[f"which_{end}"].replace(".", "\\.", 1), children, None, key=f"ask_{end, parent}"
        )
        for column, end in zip(st.columns(2), ("best", "worst"), strict=True)
    )
    if best is None or worst is None or best == worst:
        st.caption(texts["same" if best and worst else "start"])
        return None
    vectors = []
    for column, end, question in zip(
        st.columns(2), (best, worst), ("best_over", "over_worst"), strict=True
    ):
        with column:
            _show.text(texts[question].replace("{criterion}", end))
            vectors.append(
                [
                    1
                    if name == end
                    else _step(name, choices, f"ask_{question, parent, end, name, scale.is_fuzzy}")
                    for name in children
                ]
            )
    if missing := sum(vector.count(0) for vector in vectors):
        st.caption(texts["unanswered"].replace("{count}", str(missing)))
        return None
    try:
        return PCS(vectors[0], vectors[1], children, best=best, worst=worst, scale=scale.name)
    except InputError as error:
        _show.problems(error)
        return None


def _step(name: str, choices: list[str], key: str) -> int:
    """0 while unanswered."""
    with st.container(horizontal=True, vertical_alignment="center"):
        _show.text(name)
        chosen = st.selectbox(
            "Judgment", choices, None, key=key, label_visibility="collapsed", width=270
        )
    return choices.index(chosen) + 1 if chosen else 0


def _verdict(pcs: PCS, model: str, thresholds: str, group: AskedGroup) -> None:
    solution = pcs.solve(model, thresholds=thresholds)
    rows = list(zip(pcs.criteria, solution.weights.tolist(), strict=True))
    headings = {key: group.texts[key] for key in ("criterion", "weight")}
    _show.table(section("Weights", Table.of("criterion weight", rows), "", headings))
    ratio = f"{ENGLISH['ratio']}: {display(solution.consistency_ratio)}."
    if solution.acceptable:
        _show.text(f"{ENGLISH['acceptable']} {ratio}", "box good")
    elif repair := pcs.repair(thresholds=thresholds):
        _show.text(f"Too inconsistent: {repair}.", "box bad")
    else:
        _show.text(ratio)
        _show.notices(solution.notices)
