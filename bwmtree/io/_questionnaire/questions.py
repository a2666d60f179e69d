"""Which groups a questionnaire asks about, and in which words, whatever its layout."""

from typing import NamedTuple

from bwmtree._errors import InputError
from bwmtree._table import Table
from bwmtree._text import name_key, quoted, tidy
from bwmtree.hierarchy._study import Study
from bwmtree.io._questionnaire.wording import Wording
from bwmtree.io._reading.sources.outline import Outline, SegmentQuestion
from bwmtree.io._reading.study.assembly import DEFAULT_GOAL
from bwmtree.io._writing.input_tables import settings_table
from bwmtree.io._writing.tree_rows import titled
from bwmtree.solvers._scales import Scale

_CARRIED = ("max_cr", "repeated_names", "thresholds", "judged_alternatives")


class AskedCriterion(NamedTuple):
    name: str  # as the study has it, and so is its label
    label: str | None
    shown: str
    description: str | None


class AskedGroup(NamedTuple):
    parent: str
    title: str
    description: str | None
    criteria: list[AskedCriterion]
    of_alternatives: bool
    texts: dict[str, str]  # by the wording's keys; of preference if alternatives are compared

    @property
    def children(self) -> tuple[str, ...]:
        return tuple(criterion.name for criterion in self.criteria)


class Questions(NamedTuple):
    """In one language."""

    title: str
    introduction: list[str]
    segment: SegmentQuestion | None
    explanations: list[str]  # of how to compare, where both vectors are shown side by side
    choices: list[str]  # for each judgment
    groups: list[AskedGroup]  # the criteria first, then the alternatives under each


def questions_of(outline: Outline, scale: Scale, wording: Wording) -> Questions:
    study, said = outline.study, wording.translated
    texts, preference = wording.texts, wording.for_alternatives().texts

    def shown(name: str, parent: str | None = None) -> str:
        if name == study.goal == DEFAULT_GOAL:
            return texts["goal"]
        return said(titled(name, study.label(name, parent)))

    def described(name: str, parent: str | None = None) -> str | None:
        return (text := outline.description(name, parent)) and said(text)

    groups = []
    for parent, (children, _) in study.groups.items():
        criteria = [
            AskedCriterion(
                name, study.label(name, parent), shown(name, parent), described(name, parent)
            )
            for name in children
        ]
        _check_distinct([criterion.shown for criterion in criteria])
        title, of_alternatives = shown(parent), outline.compares_alternatives(parent)
        if of_alternatives:
            title = preference["title"].replace("{group}", title)
        own = preference if of_alternatives else texts
        groups.append(AskedGroup(parent, title, described(parent), criteria, of_alternatives, own))
    explanations = [
        texts["how_to_compare"],
        texts["fuzzy_meaning" if scale.is_fuzzy else "meaning"],
    ]
    if study.settings.judged_alternatives:
        explanations.append(preference["how_to_compare"])
    if segment := outline.segment_question:
        segment = SegmentQuestion(said(segment.text), list(map(said, segment.choices)))
        _check_distinct(segment.choices)
    return Questions(
        shown(study.goal),
        list(map(said, outline.introduction)),
        segment,
        explanations,
        wording.choices(scale, study.settings.judged_alternatives),
        sorted(groups, key=lambda group: group.of_alternatives),
    )


def _check_distinct(texts: list[str]) -> None:
    if len(set(map(name_key, texts))) < len(texts):
        raise InputError(
            f"two of {quoted(texts, 30)} read the same, so an expert could not choose between "
            "them. Make their translations differ."
        )


def own_texts(outline: Outline, scale: Scale) -> list[str]:
    """All that the researcher wrote and an expert sees, for a translator."""
    questions, study = questions_of(outline, scale, Wording()), outline.study
    texts: list[str | None] = [None if study.goal == DEFAULT_GOAL else questions.title]
    texts += questions.introduction
    texts += [questions.segment.text, *questions.segment.choices] if questions.segment else []
    for group in questions.groups:
        texts += [text for own in group.criteria for text in (own.shown, own.description)]
    return list({tidy(text): text for text in texts if text}.values())


def carried_settings(study: Study, scale: Scale) -> Table:
    """Those that bear on what the expert sees. The others are left to whoever solves it."""
    settings = {name: getattr(study.settings, name) for name in _CARRIED}
    if scale.is_fuzzy:
        settings["model"] = "fuzzy"
    return settings_table(study, scale=scale.name, **settings)
