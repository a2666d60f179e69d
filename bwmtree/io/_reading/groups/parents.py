"""Puts groups under the parents that their titles or codes state, or that the researcher picks."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from bwmtree._decisions import Decisions, deciding
from bwmtree._errors import Choice, Findings, Question
from bwmtree._text import listed, name_key
from bwmtree.io._reading.groups.part import Part
from bwmtree.io._reading.groups.titles import Parents, mostly_same

_TOP, _LEFT_OUT = "(top level)", "(leave out)"
_ONE_BY_ONE = "parents", "one by one"


@dataclass(eq=False)
class _Group:
    criteria: list[str]
    parent: str | None
    parts: list[Part] = field(default_factory=list)  # none where a column gives its parent

    @property
    def key(self) -> str:
        return f"parent of {', '.join(self.criteria[:2])}"


def code_parent(name: str, criteria: Sequence[str]) -> str | None:
    """`C1`, or `C1 Economic`, for `C1.2 Price`."""
    code = re.match(r"(\S+)\.\d+\b", name.strip())
    pattern = code and re.compile(rf"{re.escape(code[1])}(?![.]?\w)", re.IGNORECASE)
    return next((other for other in criteria if pattern and pattern.match(other.strip())), None)


def put_under_parents(parts: list[Part], decisions: Decisions, findings: Findings) -> list[Part]:
    """Without the parts that the researcher leaves out."""
    if all(part.is_placed for part in parts):
        return parts
    groups = _groups(parts)
    criteria = [name for group in groups for name in group.criteria]
    _doubt_contradictions(groups)
    if len([group for group in groups if group.parent not in criteria]) > 1:
        _Asker(groups, decisions, findings).settle()
    for group in groups:
        for part in group.parts:
            part.put_under(None if group.parent == _TOP else group.parent)
    return [part for part in parts if part.parent != _LEFT_OUT]


def _groups(parts: list[Part]) -> list[_Group]:
    criteria = [name for part in parts for name in part.criteria]
    parents, groups = Parents(criteria), list[_Group]()
    for part in parts:
        if part.is_placed:
            links = dict.fromkeys((record.parent, record.criterion) for record in part.records)
            for parent in dict.fromkeys(parent for parent, _ in links):
                names = [name for above, name in links if above == parent]
                _add(groups, names, parent if parent in criteria else None)
            continue
        stated = (parents.stated_in(title, part.criteria) for title in part.titles)
        by_codes = {code_parent(name, criteria) for name in part.criteria}
        parent = part.parent or next(filter(None, stated), None)
        if parent is None and len(by_codes) == 1:
            parent = by_codes.pop()
        _add(groups, part.criteria, parent).parts.append(part)
    return groups


def _add(groups: list[_Group], criteria: list[str], parent: str | None) -> _Group:
    for group in groups:
        if group.parent == parent and mostly_same(group.criteria, criteria):
            return group
    groups.append(_Group(criteria, parent))
    return groups[-1]


def _doubt_contradictions(groups: list[_Group]) -> None:
    """Two groups cannot have one parent, nor can a group stand under itself."""
    claims = Counter(group.parent for group in groups)
    for group in groups:
        if group.parts and claims[group.parent] > 1:
            group.parent = None
    for group in groups:
        if group.parts and group.parent in _below(group, groups):
            group.parent = None


def _below(group: _Group, groups: list[_Group]) -> set[str]:
    names = set(group.criteria)
    while more := {n for own in groups if own.parent in names for n in own.criteria} - names:
        names |= more
    return names


class _Asker:
    def __init__(self, groups: list[_Group], decisions: Decisions, findings: Findings) -> None:
        self._groups, self._decisions, self._findings = groups, decisions, findings
        self._parents = Parents(name for group in groups for name in group.criteria)

    def settle(self) -> None:
        if len(unplaced := self._unplaced()) > 1 and not self._decisions.decided(
            _ONE_BY_ONE[0], _ONE_BY_ONE[1:]
        ):
            self._offer_all(unplaced)
        elif unplaced:
            self._ask(unplaced[0])
        else:
            return
        if len(self._unplaced()) < len(unplaced):  # a draft has guessed
            self.settle()

    def _unplaced(self) -> list[_Group]:
        """After the decisions so far, and without the top level."""
        for group in self._groups:
            if group.parts and group.parent is None:
                group.parent = self._decisions.decided(group.key, self._free(group))
        open_groups = [group for group in self._groups if group.parent is None]
        if all(group.parent != _TOP and (group.parts or group.parent) for group in self._groups):
            # Of those without a parent, the top level has the most under it, or else comes first.
            sizes = [len(_below(g, self._groups)) - len(g.criteria) for g in open_groups]
            open_groups = [g for i, g in enumerate(open_groups) if i != sizes.index(max(sizes))]
        return [group for group in open_groups if group.parts]

    def _free(self, group: _Group, taken: Sequence[str] = ()) -> list[str]:
        """Where it could stand, the likeliest first."""
        barred = {*taken, *(own.parent for own in self._groups), *_below(group, self._groups)}
        kept = (own for own in self._groups if own.parent != _LEFT_OUT)
        free = [name for own in kept for name in own.criteria if name not in barred]
        titles = (title for part in group.parts[:1] for title in part.titles)
        hints = [n for own in titles for n in self._parents.mentioned_in(own, group.criteria)]
        first = name_key(group.criteria[0])
        hints += (name for name in free if first.startswith(name_key(name)))
        ordered = dict.fromkeys([*(name for name in hints if name in free), *free])
        return [*ordered, _TOP, _LEFT_OUT]

    def _ask(self, group: _Group) -> None:
        words = {_TOP: "None: they are the top level", _LEFT_OUT: "Leave them out of the study"}
        self._decisions.ask(
            self._findings,
            "parent",
            group.parts[0].location,
            f"Which criterion do these stand under: {listed(group.criteria)}?",
            group.key,
            {name: words.get(name, name) for name in self._free(group)},
            self._single_sheets(),
        )

    def _offer_all(self, unplaced: list[_Group]) -> None:
        guesses: dict[_Group, str] = {}
        hinted = sorted(unplaced, key=lambda group: not self._is_hinted(group))
        for group in hinted:
            guesses[group] = self._free(group, list(guesses.values()))[0]
        lines = (
            f"  {'Top level' if parent in (None, _TOP) else f'Under {parent}'}: "
            f"{listed(g.criteria)}"
            for g in self._groups
            if (parent := guesses.get(g, g.parent)) != _LEFT_OUT
        )
        text = "Nothing says for certain which criterion each group stands under. Is this right?"
        decided = [deciding("", g.key, parent).options["decide"] for g, parent in guesses.items()]
        choices = [
            Choice("Yes", {"decide": {k: v for own in decided for k, v in own.items()}}),
            deciding("No: ask me about each group", *_ONE_BY_ONE),
            *self._single_sheets(),
        ]
        location = unplaced[0].parts[0].records[0].sheet.file
        question = Question("parent", "\n".join([text, *lines]), location, choices)
        self._decisions.offer(self._findings, question)

    def _is_hinted(self, group: _Group) -> bool:
        titles = group.parts[0].titles
        return any(self._parents.mentioned_in(title, group.criteria) for title in titles)

    def _single_sheets(self) -> list[Choice]:
        """Sheets with different criteria may be separate studies."""
        sheets = [[part.records[0].sheet.name for part in g.parts] for g in self._groups if g.parts]
        names = [name for own in sheets for name in set(own)]
        if len(set(names)) < len(names) or len(sheets) < 2:
            return []
        return [
            Choice(f"They are separate studies: read only {listed(own)}", {"sheet": own})
            for own in (list(dict.fromkeys(own)) for own in sheets)
        ]
