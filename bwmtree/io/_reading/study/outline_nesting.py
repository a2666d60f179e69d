"""Which line of a typed outline stands under which.

Indentation decides. Where it is equal, a line joins the level above it that is marked alike, and
any other mark opens a new level:

    1. Cost
    a) Price
    b) Freight
    2. Quality
"""

import re
from collections import defaultdict
from collections.abc import Collection
from itertools import pairwise

from bwmtree._errors import Findings
from bwmtree._text import tidy
from bwmtree.io._reading.sheets.cells import Sheet
from bwmtree.io._reading.study.listed_alternatives import is_heading
from bwmtree.io._reading.study.outline_lines import HEADING, PLAIN, Line, Mark

QUESTION_MARKS = ("?", "؟", "？")
_GOAL_LABEL = re.compile(r"^goal\s*:\s*(?=\S)", re.IGNORECASE)
_CODE = re.compile(r"[A-Za-z]{1,4}\d+(?:\.\d+)*\b|[A-Z]{1,4}\b")
_DASHES = ("-", "*", "+")  # which Markdown takes for one and the same bullet
_INDENT_IT = "Indent each line under its parent."
_MARK_THE_GOAL = (
    "If it is the goal, begin it with 'Goal:'. If it is a criterion, add such a line above it."
)
_TAKEN_FOR_CRITERION = "was taken for a criterion. If it is the goal, indent all the others."
Parents = dict[Line, Line | None]


def parents_of(lines: list[Line], sheet: Sheet, findings: Findings) -> Parents:
    """In the order of the lines. Whatever could be meant in two ways is a problem."""
    return _Nesting(lines, sheet, findings).parents


def without_goal_label(name: str) -> str:
    return _GOAL_LABEL.sub("", name)


class _Nesting:
    def __init__(self, lines: list[Line], sheet: Sheet, findings: Findings) -> None:
        self._sheet, self._findings = sheet, findings
        self._asides = _asides(lines)
        self.parents: Parents = {}
        known_problems = len(findings.problems)
        ancestors: list[Line] = []
        for line in lines:
            self._close_levels(line, ancestors)
            self.parents[line] = ancestors[-1] if ancestors else None
            ancestors.append(line)
        for parent, siblings in self._groups().items():
            self._check_numbers(parent, siblings)
            self._check_only_child(parent, siblings)
            self._nest_by_codes(siblings)
        if lines and len(findings.problems) == known_problems:
            self._find_goal()

    def _groups(self) -> dict[Line | None, list[Line]]:
        groups = defaultdict(list)
        for line, parent in self.parents.items():
            groups[parent].append(line)
        return groups

    def _tops(self) -> list[Line]:
        return [line for line in self._groups()[None] if line not in self._asides]

    def _problem(self, line: Line, message: str) -> None:
        location = self._sheet.location((line.number, 0))
        self._findings.problem(location, f"'{tidy(line.name)}' {message}")

    def _close_levels(self, line: Line, ancestors: list[Line]) -> None:
        """Leaves the line's own ancestors."""
        if line in self._asides:
            ancestors.clear()
        if line.mark.style == HEADING:
            ancestors[:] = [own for own in ancestors if own.indent < line.indent]
            return
        has_closed = bool(ancestors) and ancestors[-1].indent > line.indent
        ancestors[:] = [own for own in ancestors if own.indent <= line.indent]
        in_line = [own for own in ancestors if own.indent == line.indent]
        if alike := [own for own in in_line if own.mark.style == line.mark.style]:
            del ancestors[ancestors.index(alike[0]) :]
        elif has_closed and not in_line:
            self._problem(
                line, "is not in line with any level above it. Indent it like its siblings."
            )
        elif in_line and (has_closed or line.mark.style == PLAIN):
            self._problem(
                line,
                f"is in line with '{tidy(in_line[-1].name)}' but not marked like it, so its level "
                "is unclear. Number or bullet it like its siblings, or indent it under its parent.",
            )

    def _check_numbers(self, parent: Line | None, siblings: list[Line]) -> None:
        numbered = [line for line in siblings if line.mark.place]
        if {line.mark.place for line in numbered} <= {(1,)}:  # Markdown allows a 1 for each
            return
        misfits = [
            line for before, line in pairwise(numbered) if not _follows(line.mark, before.mark)
        ]
        if parent and not _may_begin(numbered[0].mark, parent.mark):
            misfits.insert(0, numbered[0])
        for line in misfits:
            message = "has a number or letter that does not fit where it stands. Correct that."
            self._problem(line, f"{message} If the levels were lost, indent each under its parent.")

    def _check_only_child(self, parent: Line | None, children: list[Line]) -> None:
        """Without indentation, a group of one is more likely a slip in the marks."""
        child, *others = children
        if others or parent is None or parent.indent != child.indent:
            return
        is_slip = {parent.mark.style, child.mark.style} <= set(_DASHES)
        is_first = parent is next(iter(self.parents))
        has_siblings = is_first and len(self._tops()) > 1
        if is_slip or (parent.mark.style == PLAIN and child.mark.style and has_siblings):
            self._problem(child, f"would stand alone under '{tidy(parent.name)}'. {_INDENT_IT}")

    def _nest_by_codes(self, siblings: list[Line]) -> None:
        coded = {line: code for line in siblings if (code := _code(line))}
        codes = set(coded.values())
        seen: dict[str, Line] = {}
        orphans, has_nested = [], False
        for line, code in coded.items():
            if parent := seen.get(_code_above(code, seen, codes)):
                self.parents[line], has_nested = parent, True
            elif "." in code:
                orphans.append(line)
            seen[code] = line
        for line in orphans if has_nested else ():
            self._problem(line, "has a code whose parent is not listed above it. Add that line.")

    def _find_goal(self) -> None:
        """The categories may stand at the margin too, under the goal."""
        groups, (first, *rest) = self._groups(), self._tops()
        is_named = tidy(first.name).casefold() == "goal" or _GOAL_LABEL.match(first.name)
        is_listed = first.mark.style not in (PLAIN, HEADING) or first.mark.place or _is_coded(first)
        if not rest or (is_listed and not is_named):
            return
        categories = [line for line in rest if line in groups]
        if first in groups:
            if is_named:
                self._problem(rest[0], f"stands beside the goal. {_INDENT_IT}")
            elif not categories and groups[first][0].indent == first.indent:
                self._notice(first, _TAKEN_FOR_CRITERION)
        elif is_named or _stands_out(first, rest):
            self.parents.update(dict.fromkeys(rest, first))
        elif categories == rest and len(rest) > 1:
            self.parents.update(dict.fromkeys(rest, first))
            self._notice(first, "was taken for the goal. If it is a criterion, add the goal above.")
        elif categories:
            self._problem(first, f"could be the goal or a criterion. {_MARK_THE_GOAL}")
        elif len(first.name.split()) > max(2, *(len(line.name.split()) for line in rest)):
            self._notice(first, _TAKEN_FOR_CRITERION)

    def _notice(self, line: Line, message: str) -> None:
        location = self._sheet.location((line.number, 0))
        self._findings.notice("first_line", location, f"'{tidy(line.name)}' {message}")


def _asides(lines: list[Line]) -> set[Line]:
    """What stands beside the goal: the alternatives' heading, and one question with its choices."""
    at_margin = [
        (line, below)
        for line, below in pairwise(lines[1:])
        if (line.indent, line.mark.style) == (0, PLAIN)
    ]
    heads = [line for line, below in at_margin if below.indent > 0 or below.mark.style]
    questions = [line for line, _ in at_margin if tidy(line.name).endswith(QUESTION_MARKS)]
    asides = {line for line in heads if is_heading(line.name)}
    last = [line for line in heads if line not in asides][-1:]
    return asides | set(last if questions == last else ())


def _follows(mark: Mark, before: Mark) -> bool:
    return mark.place[:-1] == before.place[:-1] and mark.place > before.place


def _may_begin(mark: Mark, above: Mark) -> bool:
    """2.1 belongs under 2. And 3. under 2. is its sibling with a stray space or bracket."""
    *prefix, last = mark.place
    if prefix:
        is_numbered = above.place and (above.style == HEADING or "1" in above.style)
        return not is_numbered or above.place == tuple(prefix)
    return above.style.strip("().") != mark.style.strip("().") or above.place != (last - 1,)


def _code(line: Line) -> str | None:
    found = _CODE.match(line.name)
    return found[0] if found else None


def _code_above(code: str, earlier: Collection[str], codes: Collection[str]) -> str:
    """C1.1 goes under C1. So does C11, unless it counts on from C9 or C10."""
    if "." in code:
        return code.rpartition(".")[0]
    stem, letters = code[:-1], code.rstrip("0123456789")
    counts_on = stem != letters and (f"{letters}9" in earlier or f"{stem}0" in codes)
    return stem if code != letters and f"{stem}1" in codes and not counts_on else ""


def _is_coded(line: Line) -> bool:
    """As the first of a list is: C1, but not CO2."""
    return (_code(line) or "").endswith("1")


def _stands_out(first: Line, rest: list[Line]) -> bool:
    """The others are all headings, or all have codes."""
    are_coded = len(rest) > 1 and _is_coded(rest[0]) and all(map(_code, rest))
    return are_coded or all(line.mark.style != first.mark.style for line in rest)
