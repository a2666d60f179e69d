"""One question at a time, and the decisions that were taken."""

import streamlit as st

from bwmtree._errors import BWMError, Question, located
from bwmtree._text import counted
from bwmtree.app import _choices, _show
from bwmtree.app._mapping import show_sheet
from bwmtree.app._session import workspace
from bwmtree.app._workspace import Decision, Reading


def ask(error: BWMError, reading: Reading | None = None) -> None:
    """Shows the problems and the first question, beside its sheet if a reading is given."""
    _show.problems([own for own in error.args if not isinstance(own, Question)])
    questions = [own for own in error.args if isinstance(own, Question)]
    if not questions:
        return
    question, *later = questions
    left, right = st.columns(2, gap="medium")
    with left, st.container(key="question"):
        _show.text(_show.plain(located(question.location, question.text)), "box question")
        for number, choice in enumerate(question.choices):
            # A button's label is Markdown, so names stand beside it.
            with st.container(horizontal=True, vertical_alignment="center", key=f"choice_{number}"):
                decision = Decision(question, choice)
                key = f"choose_{hash(question)}_{number}"  # a double click must not answer the next
                st.button("Choose", key, on_click=_decide, args=(decision,), type="primary")
                _show.text(choice.text)
        if later:
            st.caption(f"{counted(len(later), 'more question')} may follow.")
    if reading:
        with right:
            show_sheet(reading, question.location)


def list_decisions() -> None:
    with st.container(key="decisions"):  # always there, so that what follows keeps its place
        for number, decision in enumerate(workspace().decisions):
            question, choice = decision
            with st.container(horizontal=True, vertical_alignment="center"):
                key = f"take_back_{hash(question)}_{number}"
                st.button("Take back", key, on_click=_take_back, args=(decision,))
                lines = question.text.splitlines()
                asked = next((line for line in lines if line.endswith("?")), lines[0])
                _show.text(f"{_show.plain(asked)} → {choice.text}", "note")


def _decide(decision: Decision) -> None:
    workspace().decisions.append(decision)
    _choices.follow(decision.choice.options)


def _take_back(decision: Decision) -> None:
    held = workspace()
    held.decisions = [own for own in held.decisions if own != decision]
