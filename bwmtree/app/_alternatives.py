"""Alternatives that are typed or uploaded on the page."""

import streamlit as st

from bwmtree._errors import BWMError, Findings
from bwmtree._table import Table
from bwmtree._text import counted, listed, tidy
from bwmtree.app import _show
from bwmtree.app._alternative_files import typed_file, uploaded_file
from bwmtree.app._session import workspace
from bwmtree.hierarchy._structure import structure_of
from bwmtree.hierarchy._study import StudyBuilder
from bwmtree.io._reading.sheets.files import MemoryFile
from bwmtree.io._reading.sources.options import read_options

_MORE, _LESS = "more is better", "less is better"
_DIRECTIONS = {_MORE: "max", _LESS: "min"}


def edit_alternatives(study: StudyBuilder, *, are_judged: bool) -> str | None:
    """Returns why the typed ones are not ranked yet, if so."""
    held, state = workspace(), st.session_state
    before, unfinished = (held.alternatives, held.rating_words), None
    if held.uploaded_alternatives:
        held.alternatives = tuple(held.uploaded_alternatives.values())
        _show.text(f"The alternatives come from {listed(held.uploaded_alternatives)}.")
        st.button("Remove these alternatives", on_click=forget_alternatives)
    elif are_judged:
        held.alternatives = ()
        st.caption("Your experts compared the alternatives, so there are no values to give.")
    elif study.alternatives and not held.alternatives:
        count = counted(len(study.alternatives.names), "alternative")
        st.caption(f"Your files hold {count}. To change them, correct the file in step 2.")
    else:
        left, right = st.columns(2, gap="medium")
        typed = left.text_area("Type their names, one a line", key="solve_alternatives", height=100)
        right.file_uploader(
            "Or drop in a table with a row for each alternative, a column for each criterion, "
            "and a row *direction* of *min* or *max*",
            accept_multiple_files=True,
            key=f"alternatives_upload_{held.drops}",
            on_change=_take_tables,
        )
        names = list(dict.fromkeys(filter(None, map(tidy, typed.splitlines()))))
        held.alternatives = ()
        unfinished = _type_values(study, names) if names else None
    _show.problems(state.get("solve_upload_problems", ()))
    if not are_judged and (study.alternatives or held.alternatives or unfinished):
        _rating_words()
    if (held.alternatives, held.rating_words) != before:
        st.rerun()  # they are read with the files
    return unfinished


def forget_alternatives() -> None:
    held = workspace()
    held.uploaded_alternatives, held.alternatives = {}, ()


def _take_tables() -> None:
    held, state, findings = workspace(), st.session_state, Findings()
    tables = {}
    for number, upload in enumerate(state[f"alternatives_upload_{held.drops}"], 1):
        name = f"{number}/{upload.name}" if upload.name in tables else upload.name
        with findings.catching(name):
            tables[name] = uploaded_file(MemoryFile(name, upload.getvalue()))
    held.drops += 1  # a new key empties the box
    held.uploaded_alternatives = {} if findings.problems else tables
    state.solve_upload_problems = findings.problems


def _type_values(study: StudyBuilder, names: list[str]) -> str | None:
    """A row for each criterion, as there are usually more of those."""
    held = workspace()
    try:
        structure = structure_of(
            study.snapshot().with_options(judged_alternatives=False), study.graph
        )
    except BWMError:
        return None  # solving names the problem
    leaves = {structure.names[leaf]: structure.labels[leaf] for leaf in structure.leaves}
    shown = [f"{name}: {label}" if label else name for name, label in leaves.items()]
    owners = [None, *names]  # None has the directions
    columns = {f"value_{i}": st.column_config.TextColumn(name) for i, name in enumerate(names)}
    rows = [
        (title, *(held.typed_values.get((leaf, owner)) for owner in owners))
        for title, leaf in zip(shown, leaves, strict=True)
    ]
    st.caption("Say which way is better, and give each value: a number, or a word such as Good.")
    with st.container(key="alternatives_table"):
        edited = _show.editor(
            "alternatives",
            Table(("criterion", "direction", *columns), rows),
            disabled=["criterion"],
            column_config=columns
            | {"direction": st.column_config.SelectboxColumn(options=list(_DIRECTIONS))},
        )
    cells = {
        (leaf, owner): value
        for leaf, (_, *values) in zip(leaves, edited.rows, strict=True)
        for owner, value in zip(owners, values, strict=True)
    }
    held.typed_values |= cells
    undirected = [(leaf, None) for leaf in leaves if cells[leaf, None] is None]
    # Not by a callback, which would overwrite a direction that arrives together with the click.
    if undirected and st.button("More is better for all the rest"):
        held.typed_values |= dict.fromkeys(undirected, _MORE)
        st.rerun()
    if empty := sum(not tidy(value or "") for value in cells.values()):
        return (
            f"The alternatives are not ranked yet: their table has {counted(empty, 'empty cell')}."
        )
    directions = {leaf: _DIRECTIONS[cells[leaf, None]] for leaf in leaves}
    values = {name: [cells[leaf, name] for leaf in leaves] for name in names}
    held.alternatives = (typed_file(directions, values),)
    return None


def _rating_words() -> None:
    held = workspace()
    left, right = st.columns(2, gap="medium")
    with left, st.container(key="ratings_table"):
        st.markdown("**Words for ratings** (words), if you use any: Good may mean 7, or (5; 7; 9)")
        columns = {name: st.column_config.TextColumn() for name in held.rating_words.columns}
        held.rating_words = _show.editor(
            "ratings", held.rating_words, num_rows="dynamic", column_config=columns
        )
    right.file_uploader(
        "Or drop in a word list, with the columns *word* and *means*",
        key=f"ratings_upload_{held.drops}",
        on_change=_take_words,
    )


def _take_words() -> None:
    held, state, findings = workspace(), st.session_state, Findings()
    if upload := state[f"ratings_upload_{held.drops}"]:
        with findings.catching():
            words = read_options((), None, None, MemoryFile(upload.name, upload.getvalue())).words
            held.rating_words = held.rating_words._replace(rows=[*words.for_ratings().items()])
            held.drops += 1
    state.solve_upload_problems = findings.problems
