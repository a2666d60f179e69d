"""From a file's sheets to its groups of answers, asking where the file does not settle them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import inf

from bwmtree._decisions import Decisions, deciding
from bwmtree._errors import Choice, Findings
from bwmtree._text import counted, listed, quoted
from bwmtree.io._format.addresses import Address, cell_name
from bwmtree.io._reading.evidence import has_end, step_or_end
from bwmtree.io._reading.groups.outlined import Tree
from bwmtree.io._reading.groups.part import Part
from bwmtree.io._reading.inference import experts, rounds
from bwmtree.io._reading.inference.answers import Answer, Group, groups_of
from bwmtree.io._reading.inference.criteria import Sifter
from bwmtree.io._reading.inference.namings import GAP, Naming, Split, namings
from bwmtree.io._reading.inference.pairing import Pair
from bwmtree.io._reading.inference.readings import (
    SOUND,
    Cell,
    Reading,
    best_cover,
    candidates,
    cells_of,
    find_runs,
)
from bwmtree.io._reading.inference.recording import part_of
from bwmtree.io._reading.inference.runs import Vector
from bwmtree.io._reading.inference.sides import Told
from bwmtree.io._reading.inference.strays import half_answers, strays
from bwmtree.io._reading.sheets.cells import Sheet

_CLOSE = 0.7  # the share of the best score from which another reading is a doubt
_WORTH_OFFERING = 0.4
_MOST_SHOWN = 12
_NO_JUDGMENTS = "(no judgments)"


@dataclass
class Asking:
    """What the files of one study share while they are read."""

    decisions: Decisions = field(default_factory=Decisions)
    tree: Tree | None = None
    # By two labels that the researcher was asked about: the one of best-to-others, if known yet.
    labels: dict[frozenset[str], str | None] = field(default_factory=dict)


class Inference:
    def __init__(self, sheets: Sequence[Sheet], asking: Asking, findings: Findings) -> None:
        self._sheets, self._asking, self._findings = sheets, asking, findings
        self._decisions, self._known_problems = asking.decisions, len(findings.problems)
        self._order = {sheet: i for i, sheet in enumerate(sheets)}
        namer = partial(_by_outline, asking.tree) if asking.tree else namings
        self._runs = [run for sheet in sheets for run in find_runs(sheet, namer)]
        self._candidates = candidates(self._runs)
        self._taken: set[Cell] = set()
        self.readings = self._best(self._candidates)
        self.groups: list[Group] = []
        self.blocks: dict[int, str] = {}  # the times of asking, each with its title or its place

    @property
    def sheets(self) -> list[Sheet]:
        """Those on which it found answers."""
        used = {sheet for sheet, _ in self._taken}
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

    def _best(self, offered: list[Reading]) -> list[Reading]:
        """Each of the others, if it gives another result, is a rival of one that it lost to."""
        chosen = best_cover(offered) if offered else []
        if any(
            map(_is_plain, chosen)
        ):  # then other numbers must be beyond chance to be asked about
            chosen = [own for own in chosen if own.sides.told or own.is_beyond_chance]
        self._taken = set().union(*(own.cells for own in chosen))
        for reading in chosen:
            reading.rivals = []
        for reading in (own for own in offered if own not in chosen):
            beaten = [own for own in chosen if not own.cells.isdisjoint(reading.cells)]
            reading.closeness = reading.score / (sum(own.score for own in beaten) or inf)
            if reading.closeness >= _WORTH_OFFERING and _mixes(reading, beaten):
                beaten[0].rivals.append(reading)
        return chosen

    def find_groups(self) -> bool:
        """Returns whether it could, without an open question."""
        if not self._settle_rivals():
            return False
        pairs = [[*own.whole, *half_answers(own, self._taken)] for own in self.readings]
        for pair in (pair for own in pairs for pair in own if not (pair.x and pair.y)):
            self._taken.update(cells_of(pair.first))
        self.groups = groups_of(self.readings, pairs)
        answers = sorted((a for group in self.groups for a in group.answers), key=self._position)
        self.blocks = rounds.number_by_titles(self.groups, answers)
        experts.name_experts(self.groups, answers)
        for group in self.groups:
            rounds.number_by_place(group)
        for answer in answers:
            if answer.block and answer.block not in self.blocks:
                self.blocks[answer.block] = f"from cell {cell_name(answer.pair.first.start)}"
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
        return self._ask("block", first, text, f"{names[0]} in block {block}", answers) != "no"

    def parts(self) -> list[Part] | None:
        """None while a question is open."""
        known = self._known_problems
        if not self._settle_vectors():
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
            parts.append(part_of(group, sifter.respelt, judged - group.criteria))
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

    def _settle_rivals(self) -> bool:
        settled: set[Reading] = set()
        while reading := next((r for r in self.readings if r.rivals and r not in settled), None):
            key, ways = _rivals_key(reading), _ways(reading)
            close = [r for r in reading.rivals if r.closeness >= _CLOSE]
            if close and (reading.sides.told <= close[0].sides.told or not _is_plain(reading)):
                text = "These numbers can be read in several ways. Which is right?"
                words = {value: _described(own) for value, own in ways.items()}
                said = self._ask("reading", reading.whole[0].first, text, key, words)
                if said is None:
                    return False
            else:
                said = self._decisions.decided(key, ways)
            chosen = ways.get(said or "", reading)
            settled.add(chosen)
            if chosen is not reading:
                cells = chosen.cells
                rest = (own for own in self._candidates if cells.isdisjoint(own.cells))
                self._candidates = [chosen, *rest]
                self.readings = self._best(self._candidates)
        return True

    def _settle_vectors(self) -> bool:
        """One answer settles all that are labelled like it, or else stand like it."""
        while unsure := [g for g in self.groups if not _is_plain(g.answers[0].reading)]:
            answer = next((a for a in unsure[0].answers if _ends(a)), unsure[0].answers[0])
            labels = answer.reading.sides.labels
            known = self._asking.labels
            if frozenset(labels) in known:
                if known[frozenset(labels)] is None:
                    return False  # the question stands for an earlier file
                is_swapped: bool | None = known[frozenset(labels)] != labels[0]
            else:
                said = self._ask_about_vectors(answer, unsure)
                if said == _NO_JUDGMENTS:
                    self.groups.remove(unsure[0])
                    continue
                is_swapped = None if said is None else said != (_ends(answer) or [said])[0]
                if labels and all(labels):
                    known[frozenset(labels)] = None if said is None else labels[bool(is_swapped)]
            if is_swapped is None:
                return False
            for answer in (answer for group in unsure for answer in group.answers):
                if is_swapped != (bool(labels) and answer.reading.sides.labels == labels[::-1]):
                    answer.pair, answer.x, answer.y = Pair(*answer.pair[::-1]), answer.y, answer.x
            break
        return True

    def _ask_about_vectors(self, answer: Answer, unsure: list[Group]) -> str | None:
        first, second = _ends(answer) or (next(iter(answer.x or answer.y)), "another criterion")
        is_only = len({own.sheet for own in unsure[0].answers}) == 1
        who = answer.expert or (_stem(answer.sheet) if is_only else answer.sheet.name)
        lines = [
            f"  {f'Under {group.parent}: ' if group.parent else ''}"
            f"{listed(group.answers[0].x | group.answers[0].y, _MOST_SHOWN)} "
            f"({counted(len(group.answers), 'answer')}{_by_whom(group)})"
            for group in unsure[:_MOST_SHOWN]
        ]
        text = "\n".join(
            [
                "These criteria were found, but no plain label says which numbers compare the "
                "best with the others:",
                *lines,
                f"Which mattered most to {who}: {first} or {second}?",
            ]
        )
        answers = {first: first, second: second}
        if len(self.groups) > 1:
            answers[_NO_JUDGMENTS] = f"The numbers for {listed(answer.x, 3)} are no judgments"
        key, ways = _rivals_key(answer.reading), list(_ways(answer.reading).items())[1:]
        others = [deciding(f"Neither. {_described(own)}", key, value) for value, own in ways]
        others = [] if self._decisions.decided(key, _ways(answer.reading)) else others
        fact = f"most important to {who}" + f" beside {second}" * (unsure[0] is not self.groups[0])
        return self._ask("vectors", answer.pair.first, text, fact, answers, others)

    def _ask_about_strays(self) -> None:
        if found := list(strays(self.readings, self._runs, self._taken)):
            places = listed((_area(vector, found[0]) for vector in found), 6)
            text = (
                f"The cells {places} look like judgments, but belong to no answer. If they are "
                "part of one, complete it or label it like the others; if they are words, give "
                "their numbers in a word list."
            )
            key = f"cells {_area(found[0], found[0])}" + f" and {len(found) - 1} more" * (
                len(found) > 1
            )
            self._ask("stray_steps", found[0], text, key, {"skip": "They are no answer: go on"})

    def _ask(
        self,
        code: str,
        at: Vector,
        text: str,
        key: str,
        answers: dict[str, str],
        others: Sequence[Choice] = (),
    ) -> str | None:
        location = at.run.view.sheet.location(at.start)
        return self._decisions.ask(self._findings, code, location, text, key, answers, others)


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


def _mixes(reading: Reading, others: list[Reading]) -> bool:
    """Whether most of its answers have cells of several of theirs, and so another result."""

    def cells(pair: Pair) -> Iterator[Cell]:
        return (cell for vector in pair.vectors for cell in cells_of(vector))

    owners = {cell: pair for own in others for pair in own.whole for cell in cells(pair)}
    met = [set(filter(None, map(owners.get, cells(pair)))) for pair in reading.whole[:_MOST_SHOWN]]
    return 2 * sum(len(own) > 1 for own in met) > len(met)


def _is_plain(reading: Reading) -> bool:
    told = reading.sides.told
    return told is Told.BY_NAME or (told is Told.IN_PASSING and reading.quality >= SOUND)


def _ends(answer: Answer) -> tuple[str, str] | None:
    """The criterion that has its 1 in the first vector, and the one that has it in the second."""
    steps = {
        name: [step_or_end(own.get(name)) for own in (answer.x, answer.y)] for name in answer.judged
    }
    ordered = sorted(sorted(steps), key=lambda name: steps[name][0] / steps[name][1])
    is_clear = steps[ordered[0]][0] == 1 == steps[ordered[-1]][1] and len(ordered) > 1
    return (ordered[0], ordered[-1]) if is_clear and answer.x and answer.y else None


def _stem(sheet: Sheet) -> str:
    return f"the expert in {sheet.file.replace(chr(92), '/').rpartition('/')[2]}"


def _by_whom(group: Group) -> str:
    names = dict.fromkeys(answer.expert or answer.sheet.name for answer in group.answers)
    return f", by {listed(names, 4)}" if len(names) > 1 else ""


def _area(vector: Vector, beside: Vector) -> str:
    cells = vector.run.addresses(vector.line).values()
    sheet = vector.run.view.sheet
    area = ":".join(map(cell_name, dict.fromkeys((min(cells), max(cells)))))
    return area if sheet is beside.run.view.sheet else f"{sheet.name}!{area}"


def _ways(reading: Reading) -> dict[str, Reading]:
    """It and its rivals, by the cells of their first answers."""
    ways: dict[str, Reading] = {}
    for own in (reading, *reading.rivals[:3]):
        first = own.whole[0].first
        ways.setdefault(" and ".join(_area(v, first) for v in own.whole[0].vectors), own)
    return ways


def _rivals_key(reading: Reading) -> str:
    first = reading.whole[0].first
    return f"first answer near {cell_name(first.start)} of {first.run.view.sheet.name}"


def _described(reading: Reading) -> str:
    pair = reading.whole[0]
    cells = " and ".join(_area(vector, pair.first) for vector in pair.vectors)
    return (
        f"The criteria are {quoted(pair.first.run.places, 6)}, and one of "
        f"{counted(len(reading.whole), 'answer')} is in {cells}"
    )
