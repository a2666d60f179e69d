"""One expert's records for one group, parsed into judgments or given weights."""

from dataclasses import dataclass
from functools import cache

from bwmtree._errors import Findings, InputError
from bwmtree._quantities import as_quantity, on_one_footing
from bwmtree._text import as_number
from bwmtree.io._reading.records import DASHES, Record, as_judgment
from bwmtree.io._reading.sheets.cells import Recoded, Value, require_readable, text_of
from bwmtree.io._reading.study import gaps
from bwmtree.io._reading.study.vocabulary import Vocabulary, is_word
from bwmtree.solvers._entries import DATE_ADVICE, parse_entry
from bwmtree.solvers._judgments import (
    BEST_TO_OTHERS,
    OTHERS_TO_WORST,
    VECTORS,
    GivenWeights,
    Judgments,
    WithoutEnds,
    make_given_weights,
    make_judgments,
)
from bwmtree.solvers._scales import STEPS, Scale

# Excel's numbers for the days of 2000 to 2099: a date that has lost its format.
_DATE_SERIALS = range(36_526, 73_051)


@cache
def _plain_steps(last: int) -> dict[object, float]:
    return {form(step): float(step) for step in STEPS[:last] for form in (float, str)}


class HalfAnswered(Exception):
    """Its arguments say where an answer has gaps."""


@dataclass(slots=True)
class TypedAnswer:
    """Records by criterion. It stays with the study, as the answer's origin."""

    records: dict[str, Record]

    @property
    def file(self) -> str:
        return next(iter(self.records.values())).sheet.file

    def location(self, cell: tuple[str, str] | None = None) -> str:
        if cell is None:
            first = next(iter(self.records.values()))
            return first.sheet.location(first.at)
        record = self.records[cell[0]]
        if cell[1] == BEST_TO_OTHERS:
            return record.sheet.location(record.x_at)
        return (record.y_sheet or record.sheet).location(record.y_at)

    @property
    def is_blank(self) -> bool:
        return all(record.is_blank for record in self.records.values())

    def parse(
        self, criteria: tuple[str, ...], scale: Scale | None, words: Vocabulary, findings: Findings
    ) -> Judgments | GivenWeights | None:
        """The answer in this order of criteria, or None if its problems have been noted."""
        records = [self.records[name] for name in criteria]
        first = next(iter(self.records.values()))
        if first.faults and first.submission:
            return None  # whatever else seems wrong follows from those
        if first.gaps:
            raise HalfAnswered(*first.gaps)
        if {record.weight for record in records} != {None}:
            return self._weights(criteria, records, findings)
        return self._judgments(criteria, records, scale, words, findings)

    def _weights(
        self, criteria: tuple[str, ...], records: list[Record], findings: Findings
    ) -> GivenWeights | None:
        if any(record.is_judged for record in records):
            raise InputError(
                "this group has both judgments and weights. Clear one of them or, if the weights "
                "are earlier results, rename their column."
            )
        weights = []
        for record in records:
            if record.weight is None:
                raise HalfAnswered(
                    f"{record.sheet.location(record.weight_at)}: the weight is missing"
                )
            with findings.catching(record.sheet.location(record.weight_at)):
                require_readable(record.weight)
                weights.append(as_quantity(record.weight, record.sheet.decimal_mark))
        if len(weights) < len(records):
            return None
        return make_given_weights(criteria, on_one_footing(weights))

    def _judgments(
        self,
        criteria: tuple[str, ...],
        records: list[Record],
        scale: Scale | None,
        words: Vocabulary,
        findings: Findings,
    ) -> Judgments | None:
        steps = _plain_steps(len(scale.values if scale else STEPS))
        x = [steps.get(record.x, 0.0) for record in records]
        y = [steps.get(record.y, 0.0) for record in records]
        best: tuple[str, ...] = ()
        worst: tuple[str, ...] = ()
        if len(records) == 1 or {record.role for record in records} != {None}:
            best, worst = self._declared(criteria, records)
            alone = criteria if len(records) == 1 else ()
            for names, vector, entries in (
                (best or alone, BEST_TO_OTHERS, x),
                (worst or alone, OTHERS_TO_WORST, y),
            ):
                for name in names:
                    entries[criteria.index(name)] = 1.0
                    self._note_own_comparison(name, vector, findings)
        if 0.0 in x or 0.0 in y:
            empty = []
            for vector, entries in zip(VECTORS, (x, y), strict=True):
                for i, (name, record) in enumerate(zip(criteria, records, strict=True)):
                    value = record.x if vector == BEST_TO_OTHERS else record.y
                    if not entries[i] and value in DASHES:
                        empty.append((name, vector))
                    elif not entries[i]:
                        entries[i] = self._entry(value, (name, vector), scale, words, findings)
            is_faulty = x.count(0.0) + y.count(0.0) > len(empty)
            if empty:
                return self._with_gaps(
                    criteria, (x, y), (best, worst), empty, is_faulty, scale, findings
                )
            if is_faulty:
                return None
        return make_judgments(criteria, x, y, scale, best, worst)

    def _with_gaps(
        self,
        criteria: tuple[str, ...],
        entries: tuple[list[float], list[float]],
        declared: tuple[tuple[str, ...], tuple[str, ...]],
        empty: list[tuple[str, str]],
        is_faulty: bool,
        scale: Scale | None,
        findings: Findings,
    ) -> Judgments | None:
        # A faulty cell has its own message, and must not pass for a gap.
        x, y = (
            [
                None if (name, vector) in empty else step or 2.0
                for name, step in zip(criteria, own, strict=True)
            ]
            for vector, own in zip(VECTORS, entries, strict=True)
        )
        bests, worsts = ([criteria.index(name) for name in names] for names in declared)
        ends = gaps.implied_ends(x, y, bests, worsts)
        if ends is None:
            raise HalfAnswered(
                *(f"{self.location(cell)}: '{cell[0]}' has no {cell[1]}" for cell in empty)
            )
        if is_faulty:
            return None
        best, worst = (criteria[end] for end in ends)
        for cell in empty:
            if cell in ((best, BEST_TO_OTHERS), (worst, OTHERS_TO_WORST)):
                role = "best" if cell[0] == best else "worst"
                message = f"'{cell[0]}' has no {cell[1]}, so it was taken as the {role}."
                findings.notice("own_comparison", self.location(cell), message)
            else:
                message = f"'{best}' over '{worst}' is given once, and was taken for both vectors."
                findings.notice("best_over_worst_once", self.location(cell), message)
        return make_judgments(
            criteria,
            *gaps.filled(x, y, *ends),
            scale,
            declared[0] or (best,),
            declared[1] or (worst,),
        )

    def _declared(
        self, criteria: tuple[str, ...], records: list[Record]
    ) -> tuple[tuple[str, ...], tuple[str, ...]]:
        roles = dict(zip(criteria, (record.role for record in records), strict=True))
        best, worst = (tuple(n for n in criteria if roles[n] == role) for role in ("best", "worst"))
        for name in criteria:
            if roles[name] == "both" and len(criteria) > 1:
                raise WithoutEnds.of(
                    f"'{name}' is chosen as both the best and the worst.", "Change one."
                )
        # Swapped, the best has its 1 among the others-to-worst, and the worst the other way round.
        ends = [(r.x, r.y) if r.role == "best" else (r.y, r.x) for r in records if r.role]
        if len(criteria) > 1 and all(
            (as_judgment(own) or 1) > 1 and as_judgment(other) == 1 for own, other in ends
        ):
            raise WithoutEnds.of(
                f"the two vectors seem swapped: the best should have 1 in {BEST_TO_OTHERS} and the "
                f"worst in {OTHERS_TO_WORST}, but it is the other way round.",
                "Exchange the vectors, or the best and the worst.",
            )
        return best, worst

    def _note_own_comparison(self, name: str, vector: str, findings: Findings) -> None:
        record = self.records[name]
        typed = record.x if vector == BEST_TO_OTHERS else record.y
        if typed is None:  # a form may not ask it at all, so no cell is named
            role = "best" if vector == BEST_TO_OTHERS else "worst"
            message = f"'{name}' is the {role}, so its {vector} was taken as 1."
            findings.notice("own_comparison", self.location(), message)
        elif as_judgment(typed) != 1:
            means = " as the word list reads it" if isinstance(typed, Recoded) else ""
            findings.notice(
                "own_comparison",
                self.location((name, vector)),
                f"'{name}' is compared with itself here, so 1 was taken in place of "
                f"{text_of(typed)}{means}.",
            )

    def _entry(
        self,
        value: Value | None,
        cell: tuple[str, str],
        scale: Scale | None,
        words: Vocabulary,
        findings: Findings,
    ) -> float:
        """The entry, or 0 if its problem has been noted."""
        is_first = not is_word(value) or words.is_new(str(value), lambda: self.location(cell))
        try:
            require_readable(value, judgment=True)
            number = as_number(value) or 0.0
            if number.is_integer() and int(number) in _DATE_SERIALS:
                raise InputError(f"{number:g} {DATE_ADVICE}")
            return parse_entry(value, scale)
        except InputError as error:
            if is_first:  # an unknown word may fill a thousand cells
                findings.absorb(self.location(cell), error)
            return 0.0
