"""How the study is solved and analysed. Each returns what differs from the files' settings."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from bwmtree._settings import Settings
from bwmtree.app import _controls
from bwmtree.hierarchy._result import Result
from bwmtree.hierarchy._study import StudyBuilder

_MODELS = {
    "nonlinear": "The original method. It also shows which ranks the judgments settle.",
    "linear": "Gives the weights of the BWM Excel Solver and of most published studies.",
    "multiplicative": "Being off by 1 counts for more at a judgment of 2 than at 8.",
    "bayesian": "Gives the probability that one criterion outweighs another, for a panel.",
    "fuzzy": "For answers in fuzzy terms or triangles.",
}
_AGGREGATES = {
    "auto": "Averages the judgments where all chose the same best and worst, and else the weights.",
    "judgments": "Averages the judgments. All must have chosen the same best and worst.",
    "geometric": "The geometric mean of the experts' weights.",
    "arithmetic": "The plain mean of the experts' weights, as in most published studies.",
}
_NORMALISATIONS = {
    "minmax": "Under each criterion the worst value becomes 0, and the best 1.",
    "max": "Each value as a share of the best.",
    "sum": "Each value as a share of the total.",
    "vector": "Each value divided by the root of the sum of squares, as in TOPSIS.",
    "none": "For values that are on one scale already.",
}


def model_choices(study: StudyBuilder) -> dict[str, Any]:
    settings = study.settings
    left, right = st.columns(2, gap="medium")
    with left:
        usual = "fuzzy" if study.snapshot().has_fuzzy_answers else settings.model
        model = _choose("model", _MODELS, usual)
    with right:
        if model in ("bayesian", "fuzzy"):
            aggregate = "auto"
            st.selectbox(_controls.label("aggregate"), ["By the model itself"], disabled=True)
        else:
            aggregate = _choose("aggregate", _AGGREGATES, settings.aggregate)
    return _changed(settings, model=model, aggregate=aggregate)


def are_alternatives_judged(settings: Settings) -> bool:
    return _switch("judged_alternatives", settings.judged_alternatives)


def scoring_choices(study: StudyBuilder, *, are_judged: bool) -> dict[str, Any]:
    normalisation = study.settings.normalisation
    if study.alternatives:
        normalisation = _choose("normalisation", _NORMALISATIONS, normalisation)
    return _changed(study.settings, judged_alternatives=are_judged, normalisation=normalisation)


def other_choices(settings: Settings) -> dict[str, Any]:
    drops = _switch("drop_unacceptable", settings.drop_unacceptable)
    computed = _switch("thresholds", settings.thresholds == "computed")
    ties = _switch("ties", settings.ties)
    left, right = st.columns(2, gap="medium")
    # Streamlit lets a number be cleared only if the widget's own default is None.
    key = f"solve_limit_{settings.max_cr}"
    st.session_state.setdefault(key, settings.max_cr)
    max_cr = left.number_input(
        _controls.label("max_cr"), 0.0, None, None, 0.05, "%g", key, placeholder="None"
    )
    seed = right.text_input(
        "Seed for whatever is drawn at random", str(settings.seed), key=f"solve_{settings.seed}"
    ).strip()
    return _changed(
        settings,
        drop_unacceptable=drops,
        thresholds="computed" if computed else "published",
        ties=ties,
        max_cr=max_cr,
        seed=settings.seed if seed in ("", str(settings.seed)) else seed,
    )


def swept_node(result: Result) -> dict[str, str]:
    """As the arguments of `Analysis`. Only a criterion with a sibling to make room is offered."""
    solved = result._tables.solved
    structure, offered = solved.structure, {}
    alternatives = set(structure.alternatives.tolist())
    for position in structure.reading_order:
        group, weights = structure.groups[position], solved.combined[position].weights
        for node in group.children.tolist():
            if node not in alternatives and weights[group.children != node].any():
                name, label = structure.names[node], structure.labels[node]
                title, arguments = f"{name}: {label}" if label else name, {"sweep": name}
                if len(structure.parents[node]) > 1:
                    title, arguments["parent"] = f"{title} (under {group.name})", group.name
                offered[title] = arguments
    if st.session_state.get("solve_sweep") not in offered:
        st.session_state.solve_sweep = None
    chosen = st.selectbox(
        "Whose weight to sweep from 0.1 to 0.9",
        offered,
        None,
        placeholder="The heaviest at the top level",
        key="solve_sweep",
    )
    return offered[chosen] if chosen else {}


def _changed(settings: Settings, **chosen: object) -> dict[str, Any]:
    return {name: value for name, value in chosen.items() if value != getattr(settings, name)}


def follow(options: Mapping[str, object]) -> None:
    """Sets the controls to an answer, which an earlier click on them would otherwise overrule."""
    for option, value in options.items():
        if isinstance(value, str | bool):
            st.session_state[_key(option, value)] = value


def _key(option: str, default: object) -> str:
    """With another default comes a new control, which starts from it."""
    return f"solve_{option, default}"


def _choose(option: str, helps: Mapping[str, str], default: str) -> str:
    position = list(helps).index(default)
    chosen = st.selectbox(_controls.label(option), helps, position, key=_key(option, default))
    st.caption(helps[chosen])
    return chosen


def _switch(option: str, default: bool) -> bool:
    return st.checkbox(_controls.label(option), default, key=_key(option, default))
