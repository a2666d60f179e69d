"""Records to a study, reporting every problem with its cell."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain, groupby, islice
from operator import attrgetter

import networkx as nx

from bwmtree._errors import Findings, InputError
from bwmtree._progress import tracked
from bwmtree._settings import Settings
from bwmtree._text import listed, quoted, tidy
from bwmtree.hierarchy._notices import whose
from bwmtree.hierarchy._solving import unjudged
from bwmtree.hierarchy._structure import shape_problems
from bwmtree.hierarchy._study import StudyBuilder, describe_mismatch
from bwmtree.io._format.spellings import spellings
from bwmtree.io._reading import evidence, limits
from bwmtree.io._reading.records import Record
from bwmtree.io._reading.study.solver_figures import compare_with_solver
from bwmtree.io._reading.study.typed_answers import HalfAnswered, TypedAnswer
from bwmtree.io._reading.study.vocabulary import Vocabulary
from bwmtree.io._reading.study.ways_out import FaultyAnswers
from bwmtree.solvers._judgments import WithoutEnds
from bwmtree.solvers._scales import Scale, as_scale

_CRITERION, _PARENT, _LABEL, _SEGMENT = map(attrgetter, ("criterion", "parent", "label", "segment"))
_OWNER = attrgetter("sheet", "expert", "parent")
_TWO_GROUPS = 4  # the fewest criteria that they can have
DEFAULT_GOAL = "Goal"
Groups = dict[str, dict[str | None, TypedAnswer]]  # by parent, then by expert


class Assembly:
    """Builds the shape at once; `add_answers` then parses the judgments."""

    def __init__(
        self, records: list[Record], settings: Settings, exact_names: bool, findings: Findings
    ) -> None:
        self._findings, self._exact = findings, exact_names
        limits.check_rows(len(records) + 1)
        typed = chain(map(_CRITERION, records), dict.fromkeys(map(_PARENT, records)))
        self._names = spellings(typed, exact_names, findings)
        limits.refuse_above(limits.NODES, len(set(self._names.values())), "nodes")
        self._experts = spellings(
            [r.expert or r.sheet.expert for r in records], exact_names, findings
        )
        self._has_parents = any(map(_PARENT, records))
        self._faulty = FaultyAnswers()
        for record in filter(attrgetter("faults"), records):
            findings.problems += record.faults
            self._faulty.others.append(record.owner)
        known_problems = len(findings.problems)
        self._groups = self._group(records)
        self._children = {parent: _usual_criteria(group) for parent, group in self._groups.items()}
        self.study = self._shape(settings)
        if any(map(_LABEL, records)):
            self._add_labels()
        if any(map(_SEGMENT, records)):
            self._add_segments(records)
        if len(findings.problems) > known_problems:  # merging may be their cause
            findings.problems += [
                n.message for n in findings.notices if n.code == "spellings_merged"
            ]

    def _group(self, records: list[Record]) -> Groups:
        names, experts = self._names, self._experts
        top = self._name_of_top(records)
        groups: Groups = defaultdict(dict)
        for (sheet, expert, parent), run in groupby(records, _OWNER):
            expert = expert or sheet.expert
            group = groups[top if parent is None else names[parent]]
            rows = group.setdefault(expert and experts[expert], TypedAnswer({})).records
            for record in run:
                if (first := rows.setdefault(names[record.criterion], record)) is not record:
                    self._findings.problem(
                        record.sheet.location(record.at),
                        f"'{names[record.criterion]}' is repeated for the same parent and expert "
                        f"(first at {first.sheet.location(first.at)}). Delete one, or tell the "
                        "answers apart by the expert's name.",
                    )
        return groups

    def _name_of_top(self, records: list[Record]) -> str:
        """The parent of rows that name none: the goal, if another file gives its name."""
        names = self._names
        links = dict.fromkeys(map(attrgetter("parent", "criterion"), records))
        top = {names[criterion] for parent, criterion in links if parent is None}
        if top:
            criteria = {names[criterion] for _, criterion in links}
            for typed, criterion in links:
                parent = typed and names[typed]
                if parent and parent not in criteria and names[criterion] in top:
                    return parent
            if DEFAULT_GOAL in criteria:
                return f"{DEFAULT_GOAL} (top level)"
        return DEFAULT_GOAL

    def _location(self, parent: str) -> str:
        return next(iter(self._groups[parent].values())).location()

    def _shape(self, settings: Settings) -> StudyBuilder:
        study = StudyBuilder(next(iter(self._groups)), settings)
        for parent, children in self._children.items():
            with self._findings.catching(self._location(parent)):
                study.declare(parent, children)
        graph = study.graph
        roots = [node for node, parents in graph.in_degree() if not parents]
        if roots:
            # Of several, the one with the most under it is meant; the others are mostly typos.
            study.goal = max(roots[:50], key=lambda root: len(nx.descendants(graph, root)))
        problems = list(shape_problems(graph, study.goal))
        for node, problem in problems:
            if graph.out_degree(node):
                self._findings.problem(self._location(node), problem)
        if not problems:
            levels = sum(1 for _ in nx.topological_generations(graph)) - 1
            limits.refuse_above(limits.LEVELS, levels, "levels")
        return study

    def _add_labels(self) -> None:
        labels = self.study.labels
        found: dict[str, dict[str, str]] = defaultdict(dict)  # by criterion, then by parent
        for parent, group in self._groups.items():
            for answer in group.values():
                for name, record in answer.records.items():
                    if record.label is not None:
                        found[name].setdefault(
                            parent, record.label if self._exact else tidy(record.label)
                        )
        for name, by_parent in found.items():
            labels[name, None] = next(iter(by_parent.values()))
            if len(set(by_parent.values())) > 1:
                labels.update({(name, parent): label for parent, label in by_parent.items()})

    def _add_segments(self, records: list[Record]) -> None:
        typed = {(r.expert or r.sheet.expert, r.segment): r for r in records if r.segment}
        names = spellings([segment for _, segment in typed], self._exact, self._findings)
        found: dict[str, dict[str, Record]] = defaultdict(dict)
        for (expert, segment), record in typed.items():
            if expert is not None:
                found[self._experts[expert]][names[segment]] = record
        for expert, segments in found.items():
            (segment, record), *others = segments.items()
            if others:
                self._findings.notice(
                    "several_segments",
                    record.sheet.location(record.at),
                    f"'{expert}' is put in {quoted(segments)}, and so in no segment. Keep one.",
                )
            else:
                self.study.segments[expert] = segment

    def add_answers(
        self,
        scale: Scale | None,
        scale_overrides: bool,
        has_own_scale: bool,
        skips_incomplete: bool,
    ) -> None:
        study, findings, words = self.study, self._findings, Vocabulary(has_own_scale)
        answered: set[str | None] = set()
        begun: set[str | None] = set()
        for parent, group in tracked(self._groups.items(), "Checking answers", len(self._groups)):
            if parent not in study.graph or not study.graph.out_degree(parent):
                continue  # listed under itself, which is reported
            children = self._children[parent]
            answers = {expert: typed for expert, typed in group.items() if not typed.is_blank}
            begun.update(answers)
            without_ends: dict[str | None, WithoutEnds] = {}
            problems_before = len(findings.problems)
            for expert, typed in list(answers.items()):
                known_problems = len(findings.problems)
                try:
                    _check_criteria(typed, parent, children)
                    own = None if scale_overrides else _own_scale(typed)
                    if answer := typed.parse(children, own or scale, words, findings):
                        study.add_in_order(parent, answer, expert)
                        study.origins[parent, expert] = typed
                        compare_with_solver(typed.records, answer, findings)
                except WithoutEnds as error:
                    without_ends[expert] = error
                except InputError as error:
                    findings.absorb(typed.location(), error)
                except HalfAnswered as gaps:
                    self._note_gaps(gaps.args, parent, expert, skips_incomplete)
                    if skips_incomplete:
                        del answers[expert]
                    continue  # gaps have a question of their own
                if len(findings.problems) > known_problems:
                    self._faulty.others.append(expert)
            self._note_without_ends(parent, without_ends, len(answers))
            answered.update(answers.keys() - without_ends.keys())
            self._note_merged(parent, group, is_faulty=len(findings.problems) > problems_before)
            if not answers and len(children) > 1:
                findings.problem(self._location(parent), unjudged(parent, children))
        words.check(findings)
        everyone = dict.fromkeys(self._experts.values())
        findings.problems += self._faulty.questions(begun)
        study.experts = {expert: None for expert in everyone if expert in answered}
        if silent := [expert for expert in everyone if expert not in begun]:
            findings.notice(
                "blank_copy", None, f"no answers from {quoted(silent, 200)}, so skipped."
            )

    def _note_merged(
        self, parent: str, group: dict[str | None, TypedAnswer], *, is_faulty: bool
    ) -> None:
        """A block that was copied for another group may have kept the parent of the first."""
        children = self._children[parent]
        if len(children) < _TWO_GROUPS or not self._has_parents:
            return
        whole = (a.records for a in group.values() if a.records.keys() == set(children))
        answers = [[own[name] for name in children] for own in islice(whole, evidence.SAMPLE)]
        if cut := evidence.seam(list(map(evidence.vectors_of, answers))):
            second = answers[0][cut]
            location = second.sheet.location(second.at)
            message = (
                f"{quoted(children, 12)} all stand under '{parent}', so they were read as one "
                "group, yet the earlier and the later ones each have a best and a worst of their "
                f"own. If another group begins at or near '{children[cut]}', correct its parent; "
                "if these are ties, nothing is wrong."
            )
            self._findings.notice("one_flat_group", location, message)
            if is_faulty:  # it may be the cause
                self._findings.problem(location, message)

    def _note_without_ends(
        self, parent: str, errors: dict[str | None, WithoutEnds], answers: int
    ) -> None:
        # Where most answers have none, the fault lies in how the file was read.
        may_drop = 2 * len(errors) <= answers
        for expert, error in errors.items():
            location = self._groups[parent][expert].location()
            if may_drop and self.study.settings.drop_unacceptable:
                message = f"{whose(parent, expert)}: left out. {location}: {error.cause}"
                self._findings.notice("no_best_or_worst", None, message)
            else:
                self._findings.absorb(location, error)
                (self._faulty.without_ends if may_drop else self._faulty.others).append(expert)

    def _note_gaps(self, gaps: Sequence[str], parent: str, expert: str | None, skips: bool) -> None:
        if skips:
            message = f"{whose(parent, expert)}: half answered, so left out ({listed(gaps, 3)})."
            self._findings.notice("incomplete_skipped", None, message)
            return
        self._faulty.half_answered.append(expert)
        self._findings.problems += (
            f"{gap}, so its group is half answered. Fill it in, or empty the whole group."
            for gap in gaps
        )


def _check_criteria(typed: TypedAnswer, parent: str, children: tuple[str, ...]) -> None:
    missing = [name for name in children if name not in typed.records]
    if len(typed.records) + len(missing) > len(children):
        raise InputError(describe_mismatch(parent, list(typed.records), children))
    if missing:
        raise HalfAnswered(
            f"{typed.location()}: this answer for '{parent}' lacks {quoted(missing)}"
        )


def _own_scale(typed: TypedAnswer) -> Scale | None:
    names = {record.scale for record in typed.records.values()} - {None}
    if len(names) > 1:
        raise InputError(f"this group has the scales {quoted(sorted(map(str, names)))}. Keep one.")
    return as_scale(names.pop()) if names else None


def _usual_criteria(group: dict[str | None, TypedAnswer]) -> tuple[str, ...]:
    """What most experts judged, so that the odd one out gets the message."""
    answers = [answer for answer in group.values() if not answer.is_blank] or list(group.values())
    sets = [frozenset(answer.records) for answer in answers]
    counts = Counter(sets)
    usual = max(counts, key=lambda names: (counts[names], len(names)))
    return tuple(answers[sets.index(usual)].records)
