"""Reading a study from files or a DataFrame."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from bwmtree._decisions import asking_with
from bwmtree._errors import Findings, InputError, Question
from bwmtree._settings import Settings
from bwmtree._text import name_key, quoted
from bwmtree.hierarchy._hierarchy import Hierarchy
from bwmtree.hierarchy._study import StudyBuilder
from bwmtree.hierarchy._typed_values import problems_of
from bwmtree.io._format.names import ALTERNATIVES, EXPERTS, SETTINGS, PathLike
from bwmtree.io._reading.sheets.cells import Sheet
from bwmtree.io._reading.sources.loading import load
from bwmtree.io._reading.sources.options import ReadOptions, read_options
from bwmtree.io._reading.study.assembly import Assembly
from bwmtree.io._reading.study.choosing import shared_values
from bwmtree.io._reading.study.left_out import with_earlier
from bwmtree.io._reading.study.lookalikes import note_identical_experts
from bwmtree.io._reading.study.panel import Panel, who_counts
from bwmtree.io._reading.study.raters import add_segments_of_raters, only_raters, read_alternatives
from bwmtree.io._reading.study.selection import selection_of
from bwmtree.io._reading.study.side_sheets import (
    experts_header,
    read_experts,
    read_settings,
)
from bwmtree.solvers._scales import ScaleLike, as_scale

if TYPE_CHECKING:
    import pandas as pd


def read(
    *sources: PathLike | Iterable[PathLike] | pd.DataFrame,
    scale: ScaleLike = None,
    sheet: str | Iterable[str] | None = None,
    repeated_names: str | None = None,
    encoding: str | None = None,
    map: PathLike | pd.DataFrame | None = None,
    words: PathLike | pd.DataFrame | Mapping[str, object] | None = None,
    incomplete: str = "error",
    block: int | None = None,
    exclude: str | Iterable[str] | None = None,
    where: Mapping[str, object] | None = None,
    segment: str | None = None,
    outline: PathLike | None = None,
    decide: Mapping[str, object] | None = None,
    drop_unacceptable: bool | None = None,
) -> Hierarchy:
    """Reads a study from files, folders or patterns such as "answers/*.xlsx", or a DataFrame.

    The layout is recognised, and several files make a panel. `scale` and `repeated_names`
    override the files' settings, `sheet` picks sheets, and `encoding` is for legacy CSV files.
    `map` says where the answers are in a file of any other shape (see `draft_map`), and `words`
    what the study's own words mean. `incomplete="skip"` leaves out half-answered groups.
    Where the same questions are asked several times, `block` picks one time, counted from 1.

    `exclude` leaves out experts, files or places such as "row 7". `where` keeps only the responses
    with a value, or one of several, in a column: `{"round": 2}`. `segment` names the column that
    gives each expert's stakeholder group. `drop_unacceptable` is the setting of `solve`, which here
    also leaves out answers without a best or a worst.

    `outline` is a file that lists the criteria under their parents, for answers that do not show
    their groups. `decide` holds the answers to questions.

    Raises:
        InputError: listing every problem with its file, sheet and cell. Where the files leave a
            doubt, its `questions` have choices, each with the `options` to call again with.
    """
    sheets = [sheet] if isinstance(sheet, str) else list(sheet or ())
    settings = {
        "scale": scale,
        "repeated_names": repeated_names,
        "drop_unacceptable": drop_unacceptable,
    }
    selection = selection_of(exclude, where, segment)
    given = {
        **settings,
        "sheet": sheets or None,
        "encoding": encoding,
        "map": map,
        "words": words,
        "incomplete": None if incomplete == "error" else incomplete,
        "block": block,
        "exclude": list(selection.excluded) or None,
        "where": where,
        "segment": segment,
        "outline": outline,
        "decide": decide,
    }
    with asking_with({name: value for name, value in given.items() if value is not None}):
        options = read_options(
            sheets, encoding, map, words, incomplete, block, selection, outline, decide
        )
        return Hierarchy._of(read_study(sources, options, settings))


def read_study(
    sources: Sequence[Any], options: ReadOptions, settings: Mapping[str, Any]
) -> StudyBuilder:
    """`settings` that are not None override those of the files."""
    findings = Findings()
    findings.notices += options.notices
    overrides = {name: value for name, value in settings.items() if value is not None}
    if "scale" in overrides:
        overrides["scale"] = as_scale(overrides["scale"])
    contents, files = load(sources, options, findings)
    if any(isinstance(problem, Question) for problem in findings.problems):
        findings.raise_problems()  # whatever else seems wrong may follow from what is unread
    if not contents.answers:
        findings.raise_problems()
        skipped = " ".join(map(str, findings.notices))
        raise InputError(f"there are no answers to solve. {skipped} Give a file that is filled in.")
    extras = {
        kind: [sheet for name, sheet in contents.extras if name == kind]
        for kind in (SETTINGS, EXPERTS, ALTERNATIVES)
    }
    given = read_settings(extras[SETTINGS], overrides, findings) | overrides
    scale, exact_names = given.pop("scale", None), given.pop("exact_names", False)
    selection = options.selection
    unread = [*contents.excluded, *only_raters(selection, extras[ALTERNATIVES], contents.answers)]
    panel = who_counts(contents.answers, extras[EXPERTS], selection, unread, findings)
    if len(panel.records) != sum(map(len, contents.answers)):  # it should show those who count
        said = {first: own.of(panel.records) for first, own in contents.overviews.items()}
        findings.notices = [new for old in findings.notices if (new := said.get(old, old))]
    if (tree := options.asking.tree) and not findings.problems:
        tree.check_all_judged(panel.records, findings)
        findings.raise_problems()
    assembly = Assembly(panel.records, Settings().updated(given), exact_names, findings)
    assembly.add_answers(
        scale, "scale" in overrides, contents.has_own_scale, options.skips_incomplete
    )
    study = assembly.study
    note_identical_experts(study, findings)
    if "scale" in overrides or extras[SETTINGS]:
        findings.notices = [n for n in findings.notices if n.code != "settings_lost"]
    study.alternatives = read_alternatives(
        extras[ALTERNATIVES], extras[EXPERTS], study, panel, selection, exact_names, findings
    )
    _describe_experts(study, panel, extras[EXPERTS], options, findings)
    study.left_out = with_earlier(study.left_out, extras[SETTINGS], findings)
    if findings.problems:
        _add_problems_of_alternatives(study, findings)
    findings.raise_problems()
    options.decisions.note_unused(findings)
    study.decisions = options.decisions.to_keep
    study.notices, study.sources = (
        findings.notices,
        tuple(file.resolve() for file in (*files, *options.files)),
    )
    study.folders = tuple({*contents.folders, *(str(file.parent) for file in options.files)})
    for records in contents.answers:
        for sheet in {records[0].sheet, records[0].y_sheet or records[0].sheet}:
            sheet.rows, sheet.uses = {}, []  # the study keeps them only for their addresses
    return study


def _describe_experts(
    study: StudyBuilder, panel: Panel, lists: list[Sheet], options: ReadOptions, findings: Findings
) -> None:
    codes = Counter(notice.code for notice in findings.notices)
    study.left_out = panel.left_out._replace(
        half_answered=codes["incomplete_skipped"], without_ends=codes["no_best_or_worst"]
    )
    study.turned_away = frozenset(panel.turned_away)
    if options.lists_particulars:
        study.particulars = shared_values(panel.particulars)
    has_served = any(map(panel.particulars.is_listed, options.selection.columns))
    unread = list(filter(experts_header, lists)) if has_served else lists
    read_experts(unread, study, panel.answered, findings)
    if (chosen := panel.segments) is not None and (column := options.selection.segment):
        people = study.judges_and_raters
        study.segments = {n: chosen[name_key(n)] for n in people if name_key(n) in chosen}
        add_segments_of_raters(study, column, lists, findings)
    elif study.segments and (without := [n for n in study.experts if n not in study.segments]):
        message = f"no segment is given for {quoted(without, 30)}, so in none."
        findings.notice("no_segment", None, f"{message} An empty cell does not mean 'as above'.")


def _add_problems_of_alternatives(study: StudyBuilder, findings: Findings) -> None:
    """They would come up on solving, which other problems now prevent."""
    if study.alternatives:
        graph, columns = study.graph, study.alternatives.columns
        leaves = [c for c in columns if c.name in graph and not graph.out_degree(c.name)]
        findings.problems.extend(problems_of(leaves))
