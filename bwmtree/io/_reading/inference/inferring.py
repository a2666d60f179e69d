"""From a file's sheets to its groups of answers, asking where the file does not settle them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from bwmtree._errors import Findings
from bwmtree._text import listed, quoted
from bwmtree.io._format.addresses import Address, cell_name
from bwmtree.io._reading.evidence import has_end
from bwmtree.io._reading.groups.outlined import Tree
from bwmtree.io._reading.groups.part import Part
from bwmtree.io._reading.inference import experts, rounds
from bwmtree.io._reading.inference.answers import Answer, Group, groups_of
from bwmtree.io._reading.inference.asking import Asking
from bwmtree.io._reading.inference.criteria import Sifter
from bwmtree.io._reading.inference.namings import GAP, Naming, Split, namings
from bwmtree.io._reading.inference.readings import (
    Cell,
    candidates,
    cells_of,
    find_runs,
)
from bwmtree.io._reading.inference.recording import part_of
from bwmtree.io._reading.inference.rivals import area, best_readings, settle_rivals
from bwmtree.io._reading.inference.sides import Told
from bwmtree.io._reading.inference.strays import half_answers, strays
from bwmtree.io._reading.inference.vectors import is_skipped, settle_vectors
from bwmtree.io._reading.sheets.cells import Sheet


class Inference:
    def __init__(self, sheets: Sequence[Sheet], asking: Asking, findings: Findings) -> None:
        self._sheets, self._asking, self._findings = sheets, asking, findings
        self._decisions, self._known_problems = asking.decisions, len(findings.problems)
        self._order = {sheet: i for i, sheet in enumerate(sheets)}
        namer = partial(_by_outline, asking.tree) if asking.tree else namings
        self._runs = [run for sheet in sheets for run in find_runs(sheet, namer)]
        self._candidates = candidates(self._runs)
        self.readings = best_readings(self._candidates)
        self.groups: list[Group] = []
        self.blocks: dict[int, str] = {}  # the times of asking, each with its title or its place

    @property
    def sheets(self) -> list[Sheet]:
        """Those on which it found answers."""
        used = {
            v.run.view.sheet for own in self.readings for pair in own.whole for v in pair.vectors
        }
        return [sheet for sheet in self._sheets if sheet in used]

    @property
    def is_worth_showing(self) -> bool:
        """One group whose vectors are named leaves nothing to check."""
        return len(self.groups) > 1 or any(r.sides.told < Told.BY_NAME for r in self.readings)

    @property
    def has_even_blocks(self) -> bool:
        """Whether what is asked several times is asked equally often, in each group and sheet."""
        counts = set()
        for group in self.groups:
            blocks = defaultdict(set)
            for answer in group.answers:
                blocks[answer.sheet].add(answer.block)
            if any(len(own) > 1 for own in blocks.values()):
                counts |= {len(own) for own in blocks.values()}
        return len(counts) < 2

    def find_groups(self) -> bool:
        """Returns whether it could, without an open question."""
        settled = settle_rivals(self.readings, self._candidates, self._asking, self._findings)
        if settled is None:
            return False
        self.readings = settled
        self._taken: set[Cell] = set().union(*(reading.cells for reading in settled))
        pairs = [[*own.whole, *half_answers(own, self._taken)] for own in self.readings]
        for pair in (pair for own in pairs for pair in own if not (pair.x and pair.y)):
            self._taken.update(cells_of(pair.first))
        self.groups = groups_of(self.readings, pairs)
        answers = sorted((a for group in self.groups for a in group.answers), key=self._position)
        rounds.number_by_titles(self.groups, answers)
        experts.name_experts(self.groups, answers)
        for group in self.groups:
            rounds.number_by_place(group)
        for answer in answers:
            if answer.block and answer.block not in self.blocks:
                place = f"from cell {cell_name(answer.pair.first.start)}"
                self.blocks[answer.block] = answer.occasion or place
        return True

    def _position(self, answer: Answer) -> tuple[int, Address]:
        return self._order[answer.sheet], min(vector.start for vector in answer.pair.vectors)

    def keep_block(self, block: int) -> None:
        """A group that is asked only once holds for every block if others stand under it."""
        parents = {g.parent for g in self.groups if any(a.block == block for a in g.answers)}
        for group in self.groups:
            blocks = {answer.block for answer in group.answers}
            if len(blocks) == 1 and not parents.isdisjoint(group.criteria):
                continue
            if blocks == {None} and self.blocks and not self._holds_for(group, block):
                group.answers = []
            timed = {answer.sheet for answer in group.answers if answer.block}
            group.answers = [a for a in group.answers if a.block == block or a.sheet not in timed]
        self.groups = [group for group in self.groups if group.answers]

    def _holds_for(self, group: Group, block: int) -> bool:
        names, first = list(group.answers[0].x | group.answers[0].y), group.answers[0].pair.first
        text = f"{quoted(names)} are compared only once. Does that hold for block {block}?"
        answers = {"yes": "Yes, use it", "no": "No, it belongs to another block"}
        return (
            self._asking.ask(
                self._findings, "block", first, text, f"{names[0]} in block {block}", answers
            )
            != "no"
        )

    def parts(self) -> list[Part] | None:
        """None while a question is open."""
        known = self._known_problems
        self.groups = [group for group in self.groups if not is_skipped(group, self._decisions)]
        unsure = [group for group in self.groups if not group.answers[0].reading.is_plain]
        may_skip = len(self.groups) > 1
        if unsure and not settle_vectors(unsure, may_skip, self._asking, self._findings):
            return None
        self._ask_about_strays()
        sifters = [Sifter(group, self._decisions, self._findings) for group in self.groups]
        for sifter in sifters:
            sifter.sift()
        for group in self.groups:
            self._check_best_over_worst(group)
        if len(self._findings.problems) > known:
            return None
        judged = {name for group in self.groups for name in group.criteria}
        parts = []
        for group, sifter in zip(self.groups, sifters, strict=True):
            experts.number_turns(group)
            parts.append(part_of(group, sifter.respelt, judged - group.criteria, self._asking.tree))
        return parts

    def _check_best_over_worst(self, group: Group) -> None:
        def lacks_it(answer: Answer) -> bool:
            x, y = ({name: own.get(name) for name in answer.judged} for own in answer.vectors)
            return bool(answer.x and answer.y) and not (has_end(x) or has_end(y))

        if all(map(lacks_it, group.answers)):
            first = group.answers[0]
            self._findings.problem(
                first.sheet.location(first.pair.first.start),
                f"the judgments on {quoted(first.x)} have no 1, and none compares the best with "
                "the worst. Add that comparison to each answer: the method needs it.",
            )

    def _ask_about_strays(self) -> None:
        if found := list(strays(self.readings, self._runs, self._taken)):
            places = listed((area(vector, found[0]) for vector in found), 6)
            text = (
                f"The cells {places} look like judgments, but belong to no answer. If they are "
                "part of one, complete it or label it like the others; if they are words, give "
                "their numbers in a word list."
            )
            key = f"cells {area(found[0], found[0])}" + f" and {len(found) - 1} more" * (
                len(found) > 1
            )
            self._asking.ask(
                self._findings,
                "stray_steps",
                found[0],
                text,
                key,
                {"skip": "They are no answer: go on"},
            )


def _by_outline(tree: Tree, headings: Sequence[str]) -> Iterator[Naming]:
    """Each way to read the header, with the outline's names and without what it does not have."""
    mentions = {heading: own for heading in headings if (own := tree.mentioned(heading))}
    ways = [
        {h: Split(name, stem) for h, (typed, stem) in way.items() if (name := tree.match(typed))}
        for way in namings(headings)
    ]
    ways.append(
        {
            heading: Split(name, re.sub(f"(?i){re.escape(typed)}", GAP, heading).strip(GAP))
            for heading, (name, typed) in mentions.items()
        }
    )
    return (way for i, way in enumerate(ways) if way not in ways[:i])
