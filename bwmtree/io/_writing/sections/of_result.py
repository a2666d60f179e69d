"""The tables of a result, arranged for reading."""

from collections import defaultdict
from typing import Any

from bwmtree._table import Table
from bwmtree.hierarchy._tables import GroupRow, ResultTables
from bwmtree.io._writing.sections.section import Section, section
from bwmtree.io._writing.tree_rows import node_title
from bwmtree.solvers._models import MODELS


def result_sections(tables: ResultTables) -> list[Section]:
    """Those with something to show; the ranking first."""
    own_model = "" if tables.solved.draws is None else ", by the nonlinear model"
    sections = [
        ranking_section(tables),
        _hierarchy(tables),
        _intervals(tables),
        *fuzzy_sections(tables),
        _consistency(tables),
        panel_section(tables),
        section(
            "By expert",
            tables.experts,
            f"Each expert's own weights{own_model}. There is no global weight below a group they"
            f" skipped.{_about_alternatives(tables)}",
            _name_heading(tables),
        ),
        section(
            "Repairs",
            tables.repairs,
            "For each unacceptable answer, the fewest steps that would make it acceptable with the "
            "same best and worst, one value for best over worst, and no greater ε*. These are "
            "proposals for the expert; none has been applied. The ratio is the one that failed, "
            "and the message names it.",
            _name_heading(tables),
        ),
        *score_sections(tables),
        *win_sections(tables),
        section("Notices", tables.notices, "What was assumed, and what is unusual in the input."),
    ]
    return [found for found in sections if found.table.rows or found.title == "Notices"]


def _are_judged(tables: ResultTables) -> bool:
    return tables.solved.study.settings.judged_alternatives


def _name_heading(tables: ResultTables) -> dict[str, str]:
    return {"criterion": "Criterion or alternative"} if _are_judged(tables) else {}


def _about_alternatives(tables: ResultTables) -> str:
    if not _are_judged(tables):
        return ""
    return (
        " An alternative's local weight is its priority under that criterion, and its global weight"
        " is its score over all criteria."
    )


def _intervals(tables: ResultTables) -> Section:
    note = f"Every criterion's local and global weight, with {_bounds_of(tables)}."
    headings = _bound_headings(tables) | _name_heading(tables)
    return section("Intervals", tables.weights, note + _about_alternatives(tables), headings)


def _bounds_of(tables: ResultTables) -> str:
    if tables.solved.draws is not None:
        return "95% credible intervals"
    if not any(tables.assessed()):
        return "no range, since all weights were given"
    return "the least and the greatest value over all optimal weight sets of these answers"


def _bound_headings(tables: ResultTables) -> dict[str, str]:
    if tables.solved.draws is None:
        return {}
    return {
        f"{level}{end}": f"{end.capitalize()} credible bound{about}"
        for end in ("lower", "upper")
        for level, about in (("", ""), ("local_", ", local"), ("global_", ", global"))
    }


def ranking_section(tables: ResultTables) -> Section:
    return section(
        "Ranking",
        tables.ranking.select("rank criterion label weight lower upper"),
        f"The criteria by global weight, with {_bounds_of(tables)}. Equal weights share a rank.",
        _bound_headings(tables),
    )


def fuzzy_sections(tables: ResultTables) -> list[Section]:
    note = "Each local weight as a triangle. Its crisp value is (low + 4 × middle + high)/6."
    table = tables.fuzzy_weights
    return [section("Fuzzy weights", table, note, _name_heading(tables))] if table else []


def panel_section(tables: ResultTables) -> Section:
    return section(
        "Panel",
        tables.panel,
        "Who was read, and from which file. An answer is not used if its expert has weight 0, or "
        "if it is left out as unacceptable.",
    )


def score_sections(tables: ResultTables) -> list[Section]:
    if not tables.alternatives:
        return []
    method = tables.solved.study.settings.normalisation
    note = f"The alternatives' weighted sums (normalisation: {method})"
    if _are_judged(tables):
        note = "The sums of each alternative's priorities, times the criteria's global weights"
    has_bounds = tables.solved.study.settings.model != "fuzzy"
    note += f", with {_bounds_of(tables)}." if has_bounds else "."
    table = tables.alternatives.select("rank alternative score lower upper")
    return [section("Scores", table, note, _bound_headings(tables))]


def win_sections(tables: ResultTables) -> list[Section]:
    of_both = ", of the criteria and of the alternatives" if _are_judged(tables) else ""
    note = f"A win is certain if it holds under every optimal weight set{of_both}."
    return [section("Wins", tables.wins, note)] if tables.wins and tables.wins.rows else []


def _consistency(tables: ResultTables) -> Section:
    settings = tables.solved.study.settings
    max_cr = settings.max_cr
    has_computed = "computed" in tables.groups.filled("threshold_source")
    rule = (
        "the input-based CR is within its threshold and, where best over worst has two different "
        "answers, CR is within its own too. Without a threshold, inconsistent ones get no verdict"
    )
    if settings.judge_infinite_cr:
        rule += ", unless CR is infinite"
    if max_cr is not None:
        rule = f"CR is at most {max_cr:g}, the study's own limit"
    elif settings.model == "fuzzy":
        rule = "k is 0. No threshold is published for fuzzy ones, so the others get no verdict"
    elif has_computed:
        rule += ". A computed threshold is bwmtree's own, by the rule behind the published ones"
    columns = [
        "parent",
        "expert",
        "best",
        "worst",
        "epsilon",
        "consistency_ratio",
        "output_threshold",
        "input_consistency_ratio",
        "threshold",
        "acceptable",
        "ordinal_conflicts",
        "ordinal_ratio",
    ]
    panel = ""
    if tables.solved.study.experts:
        columns += ["share", "aggregate", "kendall_w", "unacceptable_answers"]
        panel = " A row without an expert is the panel's."
    if tables.solved.draws is not None:
        columns += ["effective_draws", "r_hat"]
    if has_computed:
        columns.insert(columns.index("acceptable"), "threshold_source")
    if max_cr is not None:  # beside its verdicts, the published thresholds would mislead
        columns = [name for name in columns if "threshold" not in name]
    table = tables.groups.select(columns)
    return section(
        "Consistency",
        table,
        f"Judgments are acceptable if {rule}.{panel}",
        {"parent": "Group", **_epsilon_heading(tables)},
    )


def _epsilon_heading(tables: ResultTables) -> dict[str, str]:
    return {"epsilon": MODELS[tables.solved.study.settings.model].symbol}


def _hierarchy(tables: ResultTables) -> Section:
    """A block a group, as in a paper's results table."""
    solved, structure = tables.solved, tables.solved.structure
    rank = dict(zip(structure.leaves.tolist(), solved.leaf_ranks.tolist(), strict=True))
    alternatives = set(structure.alternatives.tolist())
    experts_ratios = defaultdict(list)
    for row in tables.group_rows:
        if row.expert is not None and row.share and row.consistency_ratio is not None:
            experts_ratios[row.parent].append(row.consistency_ratio)
    rows: list[tuple[Any, ...]] = []
    for position in structure.reading_order:
        group, local = structure.groups[position], solved.combined[position].weights.tolist()
        whole = tables.wholes.get(group.name, GroupRow(group.name, None))
        before: tuple[Any, ...] = (
            node_title(solved, group.node),
            float(solved.weights[group.node]),
        )
        greatest = max(experts_ratios[group.name], default=None)
        after: tuple[Any, ...] = whole.epsilon, whole.consistency_ratio, whole.aggregate, greatest
        for node, share in zip(group.children.tolist(), local, strict=True):
            named = structure.names[node], structure.labels[node]
            weight = solved.weights[node]
            if node in alternatives:
                weight = share * solved.weights[group.node]
            rows.append((*before, *named, share, float(weight), rank.get(node), *after))
            before, after = (None,) * len(before), (None,) * len(after)
    table = Table.of(
        "category category_weight criterion label local global rank epsilon consistency_ratio "
        "aggregate greatest_cr",
        rows,
    )
    consistency = " and consistency" if any(tables.assessed()) else ""
    note = f"Each group with its weight{consistency}, and its criteria's weights and ranks."
    if any(row.expert is not None and row.share == 0 for row in tables.group_rows):
        note += " The experts' greatest CR is that of the answers that count."
    if alternatives:
        note += (
            " An alternative's local weight is its priority under that criterion, and its global"
            " weight is what this adds to its score."
        )
    return section("Hierarchy", table, note, _epsilon_heading(tables) | _name_heading(tables))
