"""Strict JSON: unrounded, with null for what is undefined or infinite."""

import json
import math
from typing import Any

from bwmtree._table import Table
from bwmtree.analysis._across_experts import AcrossExperts
from bwmtree.analysis._tables import AnalysisTables
from bwmtree.hierarchy._tables import ResultTables
from bwmtree.io._writing.document import Document


def document_json(document: Document) -> str:
    tables = document.tables
    content: dict[str, Any] = {
        "ranking": tables.ranking.records(),
        "weights": tables.weights.records(),
        "groups": _finite(tables.groups),
        "experts": tables.experts.records(),
        "panel": tables.panel.records(),
        "notices": tables.notices.records(),
        "settings": tables.solved.study.settings.listed(),
    }
    if tables.fuzzy_weights:
        content["fuzzy_weights"] = tables.fuzzy_weights.records()
    if tables.alternatives:
        content["alternatives"] = tables.alternatives.records()
        content["wins"] = tables.wins.records() if tables.wins else None
    if document.analyses:
        content |= _across_experts(document.analyses.across_experts) | _analysis(document.analyses)
    return _dump(content)


def check_json(tables: ResultTables) -> str:
    return _dump(
        {
            "groups": _finite(tables.groups),
            "repairs": _finite(tables.repairs),
            "panel": tables.panel.records(),
            "notices": tables.notices.records(),
        }
    )


def _analysis(analyses: AnalysisTables) -> dict[str, Any]:
    names, sweep = analyses.tables.ranking.column("criterion"), analyses.sweep
    return {
        **_settled(analyses),
        "sweep": sweep
        and {
            "node": sweep.node,
            "parent": sweep.parent,
            "rankings": sweep.table().records(),
            "crossings": analyses.crossings and analyses.crossings.records(),
        },
        "monte_carlo": None
        if "monte_carlo" in analyses.not_run
        else {
            "seed": analyses.seed,
            "draws": analyses.draws,
            "rank_frequencies": [
                {"criterion": name, "shares": shares}
                for name, shares in zip(names, analyses.frequencies.tolist(), strict=True)
            ],
        },
        "leave_one_out": analyses.leave_one_out.records(),
        "by_model": analyses.by_model.records(),
        "by_aggregation": analyses.by_aggregation.records(),
        "stability": analyses.stability.records(),
        **_alternatives(analyses),
        "by_scale": analyses.by_scale.records(),
        "by_method": analyses.by_method.records(),
        "not_run": analyses.not_run | (analyses.methods.left_out if analyses.methods else {}),
    }


def _alternatives(analyses: AnalysisTables) -> dict[str, Any]:
    if not (ranking := analyses.tables.alternatives):
        return {}
    frequencies = None
    if "monte_carlo" not in analyses.not_run and analyses.alternative_frequencies is not None:
        rows = zip(
            ranking.column("alternative"), analyses.alternative_frequencies.tolist(), strict=True
        )
        frequencies = [{"alternative": name, "shares": shares} for name, shares in rows]
    return {
        "alternative_scenarios": analyses.alternative_scenarios.records(),
        "alternative_rank_frequencies": frequencies,
    }


def _settled(analyses: AnalysisTables) -> dict[str, Any]:
    if "unsettled" in analyses.not_run:  # an empty list would say that every pair is settled
        return dict.fromkeys(("unsettled", "unsettled_ties", "rank_bounds"))
    unsettled = analyses.unsettled.rows
    return {
        "unsettled": [[a, b] for a, b, above, below, _ in unsettled if above < below],
        "unsettled_ties": [[a, b] for a, b, above, below, _ in unsettled if above == below],
        "rank_bounds": analyses.rank_bounds.records(),
    }


def _across_experts(analyses: AcrossExperts) -> dict[str, Any]:
    content = {
        "confidence": analyses.confidence.intervals.records(),
        "pair_confidence": analyses.confidence.pairs().records(),
        "clear_by_chance": analyses.clear_by_chance,
        "local_confidence": analyses.local_confidence.records(),
        "by_segment": analyses.segments.rankings.records(),
        "segment_differences": analyses.segments.differences.records(),
    }
    if scores := analyses.score_confidence:
        content["alternative_confidence"] = scores.intervals.records()
        content["alternative_pair_confidence"] = scores.pairs().records()
    return content


def _finite(table: Table) -> list[dict[str, Any]]:
    rows = [
        tuple(None if value == math.inf else value for value in row) if math.inf in row else row
        for row in table.rows
    ]
    return Table(table.columns, rows).records()


def _dump(content: dict[str, Any]) -> str:
    # ASCII with escapes survives any console or pipe.
    return json.dumps(content, allow_nan=False, check_circular=False) + "\n"
