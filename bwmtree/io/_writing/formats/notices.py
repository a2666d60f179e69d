"""Notices for a screen, where many of one kind become one line."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from bwmtree._errors import Notice
from bwmtree._text import tidy

_FEW, _MOST_OF_OTHER_KINDS = 3, 50
# Remarks on single answers. What was not read is never folded into a count so soon.
_SUMMARIES = {
    "own_comparison": "comparisons of a best or a worst with itself were taken as 1",
    "best_over_worst_once": "answers give best over worst once, which was taken for both vectors",
    "two_best_over_worst": "answers give two values for best over worst, and both were kept",
    "above_nine": "answers have a judgment above 9",
    "above_best_over_worst": "answers have a judgment above best over worst",
    "ratio_above_one": "answers have a consistency ratio above 1",
    "unacceptable": "answers are too inconsistent",
    "vector_reversed": "answers have a vector that looks reversed",
    "left_out": "unacceptable answers were left out",
    "tie_ignored": (
        "ties for the best or the worst were ignored, as the linear model has no tie rule"
    ),
    "not_tied": "declared bests or worsts are not tied in their judgments",
    "weights_rescaled": "sets of given weights were scaled to add up to 1",
    "skipped_group": "groups were not judged by every expert",
    "incomplete_skipped": "half-answered groups were left out",
    "identical_answers": "sets of experts gave identical answers, and none was taken for a copy",
    "no_best_or_worst": "answers without a best or a worst were left out",
    "not_a_response": "previews, tests or rejected responses were left out",
    "copy_skipped": "copies were counted once",
    "encoding_assumed": "files are not UTF-8, so their encoding was guessed",
    "layout": "notices say how a shape was read",
    "blank_parent": "files have empty parent cells",
    "total_row": "rows of totals were not read",
    "unused_column": "tables have columns that were not read",
    "solver_weights_differ": "Solver sheets show other weights than their judgments give",
    "solver_ratio_differs": "Solver sheets show another ratio or verdict than their judgments give",
}


def notices_text(notices: Iterable[Notice]) -> str:
    lines = notice_lines(notices, "--json and --out list every notice.")
    return "".join(f"notice: {line}\n" for line in lines)


def key_text(key: Mapping[str, str]) -> str:
    lines = "".join(f"  {code} = {tidy(name)}\n" for code, name in key.items())
    return lines and f"The key to the codes. Keep it to yourself:\n{lines}"


def notice_lines(notices: Iterable[Notice], where_all_are: str) -> list[str]:
    by_code = defaultdict(list)
    for notice in notices:
        by_code[notice.code].append(notice)
    lines, is_cut = [], False
    for code, alike in by_code.items():
        if code in _SUMMARIES and len(alike) > _FEW:
            lines.append(f"{len(alike):,} {_SUMMARIES[code]}. The first: {alike[0]}")
            is_cut = True
            continue
        lines += map(str, alike[:_MOST_OF_OTHER_KINDS])
        if rest := alike[_MOST_OF_OTHER_KINDS:]:
            lines.append(f"{len(rest):,} more like that.")
            is_cut = True
    if is_cut:
        lines.append(where_all_are)
    return list(map(tidy, lines))
